#include "simulate/passive_study.h"

#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_statistics_double.h>

static ck_two_stage two_stage(const ck_passive_request *request, ck_series_string string)
{
    return ck_compare_two_stage(string, request->sub_pack_sizes, request->sub_packs,
                                request->bleeder.voltage_v, request->charge.curve);
}

static void sweep(const ck_passive_request *request, double strongest_mah, ck_sweep_point *points)
{
    double *capacity_mah = ck_alloc(request->string.count, sizeof *capacity_mah);
    ck_series_string string = {capacity_mah, request->string.count};
    for (size_t i = 0; i < request->sweep_count; i++) {
        ck_disperse(strongest_mah, request->sweep_pct[i] / 100, capacity_mah, string.count);
        ck_two_stage losses = two_stage(request, string);
        points[i] = (ck_sweep_point){.dispersion_pct = request->sweep_pct[i],
                                     .loss_wh = losses.whole_loss_wh,
                                     .loss_pct = 100 * losses.whole_loss_wh /
                                                 (losses.stored_wh + losses.whole_loss_wh),
                                     .split_loss_wh = losses.as_wired.loss_wh};
        for (int rule = 0; rule < CK_BLEEDING_RULES; rule++)
            points[i].time_s[rule] = ck_full_balance(string, &request->bleeder, (ck_bleed_rule)rule).time_s;
    }
    free(capacity_mah);
}

static void store(const ck_passive_request *request, double capacity_mah, ck_storage_case *cases)
{
    static const double SOC_PCT[CK_STORAGE_CASES] = {100, 50, 30}, DAYS_A_MONTH = 30;
    for (size_t i = 0; i < CK_STORAGE_CASES; i++) {
        double stored_mah = capacity_mah * SOC_PCT[i] / 100;
        ck_storage storage = {fmax(0, stored_mah - request->keep_mah),
                              capacity_mah * request->self_discharge_pct_month / 100 / DAYS_A_MONTH};
        cases[i] = (ck_storage_case){SOC_PCT[i], stored_mah, ck_storage_days(storage, request->drain_ma),
                                     ck_storage_drain_ma(storage, request->storage_days)};
    }
}

void ck_study_passive(const ck_passive_request *request, ck_passive_study *study)
{
    ck_series_string string = request->string;
    double group_v =
        isnan(request->charger_v) ? request->bleeder.voltage_v : request->charger_v / (double)string.count;
    *study = (ck_passive_study){
        .session = ck_bleed_for(&request->bleeder, request->session_s, request->charge.charge_a, group_v),
        .switch_heat =
            ck_heat_of_switch(request->switch_mohm, request->switch_a, request->switch_kelvin_per_watt),
        .ma_per_ah = NAN};
    if (string.count == 0)
        return;
    double weakest_mah, strongest_mah;
    gsl_stats_minmax(&weakest_mah, &strongest_mah, string.capacity_mah, 1, string.count);
    study->ma_per_ah = 1e6 * request->bleeder.current_a / strongest_mah;
    store(request, weakest_mah, study->storage);
    if (string.count == 1)
        return;
    for (int rule = 0; rule < CK_BLEEDING_RULES; rule++)
        study->full[rule] = ck_full_balance(string, &request->bleeder, (ck_bleed_rule)rule);
    for (int rule = 0; rule <= CK_BLEED_NONE; rule++)
        study->charges[rule] =
            ck_charge_and_bleed(string, &request->bleeder, (ck_bleed_rule)rule, &request->charge);
    study->two_stage = two_stage(request, string);
    sweep(request, strongest_mah, study->sweep);
}

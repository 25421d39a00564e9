/* Everything that `balance passive` finds out. A figure that was not asked for is NaN. */
#ifndef CK_SIMULATE_PASSIVE_STUDY_H
#define CK_SIMULATE_PASSIVE_STUDY_H

#include "simulate/passive.h"

typedef struct {
    double delivered_wh, taken_wh;
} ck_energy_trial;

typedef struct {
    ck_bleeder bleeder;
    ck_series_string string; /* With no groups, only the parts are sized. */
    ck_charge_setup charge;
    const size_t *sub_pack_sizes;
    size_t sub_packs;
    double transformer_loss_pct;
    ck_energy_trial measured_whole, measured_split;
    const double *sweep_pct;
    size_t sweep_count;
    double session_s, charger_v;
    double switch_mohm, switch_a, switch_kelvin_per_watt;
    double drain_ma, storage_days, keep_mah, self_discharge_pct_month;
} ck_passive_request;

enum { CK_MAX_SWEEP = 200, CK_STORAGE_CASES = 3, CK_BLEEDING_RULES = CK_BLEED_NONE };

typedef struct {
    double dispersion_pct, loss_wh, loss_pct, split_loss_wh, time_s[CK_BLEEDING_RULES];
} ck_sweep_point;

typedef struct {
    double soc_pct, stored_mah;
    double days;     /* At the request's drain. */
    double drain_ma; /* For the request's time. */
} ck_storage_case;

typedef struct {
    ck_bleed_session session;
    ck_switch_heat switch_heat;
    double ma_per_ah;
    ck_bleed_cost full[CK_BLEEDING_RULES];
    ck_charge_result charges[CK_BLEEDING_RULES + 1]; /* Both are indexed by ck_bleed_rule. */
    ck_two_stage two_stage;
    ck_sweep_point sweep[CK_MAX_SWEEP];
    ck_storage_case storage[CK_STORAGE_CASES];
} ck_passive_study;

void ck_study_passive(const ck_passive_request *request, ck_passive_study *study);

#endif

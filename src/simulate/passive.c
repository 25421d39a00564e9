#include "simulate/passive.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "core/number.h"
#include "simulate/random_assembly.h"

void ck_disperse(double strongest_mah, double dispersion, double *capacity_mah, size_t count)
{
    size_t *order = ck_alloc(count, sizeof *order);
    ck_random_order(1, order, count);
    for (size_t i = 0; i < count; i++)
        capacity_mah[i] =
            strongest_mah * (1 - (count == 1 ? 0 : dispersion * (double)order[i] / (double)(count - 1)));
    free(order);
}

static double excess_mah(ck_series_string string)
{
    double strongest_mah = gsl_stats_max(string.capacity_mah, 1, string.count), sum_mah = 0;
    for (size_t i = 0; i < string.count; i++)
        sum_mah += strongest_mah - string.capacity_mah[i];
    return sum_mah;
}

double ck_bleed_loss_wh(ck_series_string string, double voltage_v)
{
    return voltage_v * excess_mah(string) / 1000;
}

ck_bleed_cost ck_full_balance(ck_series_string string, const ck_bleeder *bleeder, ck_bleed_rule rule)
{
    double weakest_mah, strongest_mah, channels = 0;
    gsl_stats_minmax(&weakest_mah, &strongest_mah, string.capacity_mah, 1, string.count);
    for (size_t i = 0; i < string.count; i++)
        channels += string.capacity_mah[i] < strongest_mah;
    bool in_turn = rule == CK_BLEED_HIGHEST;
    return (ck_bleed_cost){
        .loss_wh = ck_bleed_loss_wh(string, bleeder->voltage_v),
        .peak_heat_w = (in_turn ? fmin(1, channels) : channels) * bleeder->voltage_v * bleeder->current_a,
        .time_s = 3.6 * (in_turn ? excess_mah(string) : strongest_mah - weakest_mah) /
                  (bleeder->current_a * bleeder->duty),
    };
}

static ck_split_cost split_cost(const double *capacity_mah, const size_t *sizes, size_t sub_packs,
                                double voltage_v, const ck_two_stage *whole)
{
    ck_split_cost cost = {0};
    for (size_t i = 0; i < sub_packs; capacity_mah += sizes[i++])
        cost.loss_wh += ck_bleed_loss_wh((ck_series_string){capacity_mah, sizes[i]}, voltage_v);
    cost.break_even_wh = fmax(0, whole->whole_loss_wh - cost.loss_wh);
    cost.break_even_pct = 100 * cost.break_even_wh / (whole->stored_wh + whole->whole_loss_wh);
    return cost;
}

ck_two_stage ck_compare_two_stage(ck_series_string string, const size_t *sizes, size_t sub_packs,
                                  double voltage_v, const ck_ocv_curve *curve)
{
    double total_ah = (double)string.count * gsl_stats_mean(string.capacity_mah, 1, string.count) / 1000;
    ck_two_stage result = {.stored_wh = total_ah * ck_ocv_energy(curve, 1),
                           .whole_loss_wh = ck_bleed_loss_wh(string, voltage_v)};
    double *sorted_mah = ck_alloc(string.count, sizeof *sorted_mah);
    memcpy(sorted_mah, string.capacity_mah, string.count * sizeof *sorted_mah);
    qsort(sorted_mah, string.count, sizeof *sorted_mah, ck_compare_doubles);
    result.as_wired = split_cost(string.capacity_mah, sizes, sub_packs, voltage_v, &result);
    result.sorted = split_cost(sorted_mah, sizes, sub_packs, voltage_v, &result);
    free(sorted_mah);
    return result;
}

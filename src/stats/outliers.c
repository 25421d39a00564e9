#include "stats/outliers.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "stats/sort.h"

static const double FENCE_SDS = 3.5;
static const double MAD_PER_SD = 0.6745, MEAN_DEVIATION_PER_SD = 0.7979;
/* Where most readings are the same, one step of the meter's last digit must not make an outlier. */
static const double LEAST_FENCE_SHARE = 0.01;

/* Walks outwards from the median, which meets the deviations in ascending order. */
static double median_deviation(const double *sorted, size_t count, double median)
{
    size_t below = count / 2, above = count / 2;
    double previous = 0, current = 0;
    for (size_t taken = 0; taken <= count / 2; taken++) {
        previous = current;
        if (above == count || (below > 0 && median - sorted[below - 1] < sorted[above] - median))
            current = median - sorted[--below];
        else
            current = sorted[above++] - median;
    }
    return count % 2 ? current : (previous + current) / 2;
}

ck_fences ck_outlier_fences_sorted(const double *sorted, size_t count)
{
    ck_fences fences = {NAN, NAN, NAN, NAN};
    if (count > 0)
        fences.median = gsl_stats_median_from_sorted_data(sorted, 1, count);
    if (count < CK_OUTLIER_LEAST_VALUES)
        return fences;
    fences.robust_sd = median_deviation(sorted, count, fences.median) / MAD_PER_SD;
    double reach = FENCE_SDS * fences.robust_sd;
    if (fences.robust_sd == 0) {
        fences.robust_sd = gsl_stats_absdev_m(sorted, 1, count, fences.median) / MEAN_DEVIATION_PER_SD;
        reach = fmax(FENCE_SDS * fences.robust_sd, LEAST_FENCE_SHARE * fabs(fences.median));
    }
    fences.low = fences.median - reach;
    fences.high = fences.median + reach;
    return fences;
}

ck_fences ck_outlier_fences(const double *values, size_t count)
{
    ck_sorted sorted = ck_sort_known(values, count);
    ck_fences fences = ck_outlier_fences_sorted(sorted.items, sorted.count);
    free(sorted.items);
    return fences;
}

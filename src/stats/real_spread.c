/* The range of independent normal variables with different means, by integration over the smallest of them.
 */
#include "stats/channels.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* In sd about the lowest mean. The integrands are smooth and vanish at both ends, so even steps do well. */
static const double REACH = 7, STEP = 0.2;
enum { STEPS = 71, BISECTIONS = 20 };

static double above(double z)
{
    return erfc(z / M_SQRT2) / 2;
}

/* The density of "the smallest is x, and all the others lie within `width` above it". */
static double smallest_at(const double *means, size_t count, double x, double width)
{
    double all_inside = 1, density = 0;
    for (size_t i = 0; i < count; i++) {
        double z = x - means[i], inside = above(z) - above(z + width);
        density = density * inside + all_inside * exp(-z * z / 2) / sqrt(2 * M_PI);
        all_inside *= inside;
    }
    return density;
}

/* The integral over x of that density, times x if `weighted`. */
static double integrate(const double *means, size_t count, double width, bool weighted)
{
    double lowest = gsl_stats_min(means, 1, count), sum = 0;
    for (int step = 0; step < STEPS; step++) {
        double x = lowest - REACH + step * STEP;
        sum += STEP * smallest_at(means, count, x, width) * (weighted ? x - lowest : 1);
    }
    return weighted ? lowest + sum : sum;
}

static double range_quantile(const double *means, size_t count, double range, double share)
{
    double low = range, high = range + 2 * REACH;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(integrate(means, count, middle, false) < share ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

ck_real_spread ck_expected_spread(const double *group_mah, size_t series, size_t parallel,
                                  double repeatability_mah)
{
    if (isnan(repeatability_mah))
        return (ck_real_spread){NAN, NAN};
    if (series < 2)
        return (ck_real_spread){0, 0};
    double lowest_mah, highest_mah, sd_mah = repeatability_mah * sqrt((double)parallel);
    gsl_stats_minmax(&lowest_mah, &highest_mah, group_mah, 1, series);
    double computed_mah = highest_mah - lowest_mah;
    if (sd_mah <= 1e-9 * computed_mah)
        return (ck_real_spread){computed_mah, computed_mah};

    double *means = ck_alloc(series, sizeof *means);
    for (size_t i = 0; i < series; i++)
        means[i] = (group_mah[i] - lowest_mah) / sd_mah;
    double p95 = range_quantile(means, series, computed_mah / sd_mah, 0.95);
    double smallest = integrate(means, series, INFINITY, true);
    for (size_t i = 0; i < series; i++)
        means[i] = -means[i];
    double largest = -integrate(means, series, INFINITY, true);
    free(means);
    return (ck_real_spread){(largest - smallest) * sd_mah, p95 * sd_mah};
}

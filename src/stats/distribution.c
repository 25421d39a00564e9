#include "stats/distribution.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "core/memory.h"

enum { LEAST_CLUSTER = 3, LEAST_FOR_CLUSTERS = 12 };
static const double DRAWN_SDS = 12;

/* The least of 1, 2 or 5 times a power of ten that is not below `width`. */
static double round_width(double width)
{
    static const double steps[] = {1, 2, 5};
    double decade = pow(10, floor(log10(width)));
    for (size_t i = 0; i < CK_COUNT(steps); i++)
        if (steps[i] * decade >= width * (1 - 1e-9))
            return steps[i] * decade;
    return 10 * decade;
}

/* Bins finer than the readings themselves would leave a comb of empty ones. */
static double finest_step(ck_sorted values)
{
    double step = INFINITY;
    for (size_t i = 1; i < values.count; i++)
        if (values.items[i] > values.items[i - 1])
            step = fmin(step, values.items[i] - values.items[i - 1]);
    return step;
}

/* A reading on an edge must not slip below it by rounding. */
static double bin_number(double value, double width)
{
    return floor(value / width + 1e-6);
}

static ck_histogram histogram_of(ck_sorted values, ck_fences fences)
{
    ck_histogram histogram = {0};
    if (values.count < 2)
        return histogram;
    double reach = DRAWN_SDS * fences.robust_sd;
    while (values.items[histogram.below] < fences.median - reach)
        histogram.below++;
    while (values.items[values.count - 1 - histogram.above] > fences.median + reach)
        histogram.above++;
    if (values.items[histogram.below] == values.items[values.count - 1 - histogram.above])
        histogram.below = histogram.above = 0;
    ck_sorted drawn = {values.items + histogram.below, values.count - histogram.below - histogram.above};
    double low = drawn.items[0], high = drawn.items[drawn.count - 1];
    if (!(high - low > 1e-9 * fabs(high)))
        return (ck_histogram){0};

    double wanted_bins = fmin(CK_MOST_BINS - 2, 2 + 2 * sqrt((double)drawn.count));
    histogram.width =
        round_width(fmax((high - low) / wanted_bins, fmin(finest_step(drawn), (high - low) / 4)));
    double first = bin_number(low, histogram.width);
    histogram.start = first * histogram.width;
    histogram.bins = (size_t)(bin_number(high, histogram.width) - first) + 1;
    for (size_t i = 0; i < drawn.count; i++)
        histogram.counts[(size_t)(bin_number(drawn.items[i], histogram.width) - first)]++;
    return histogram;
}

/* The cut that explains most variance (Otsu), leaving at least `least` values on each side. */
static size_t best_cut(ck_sorted values, size_t least)
{
    double mean = gsl_stats_mean(values.items, 1, values.count), sum = 0, most = -1;
    size_t best = least;
    for (size_t cut = 1; cut + least <= values.count; cut++) {
        sum += values.items[cut - 1] - mean;
        double explained = sum * sum / ((double)cut * (double)(values.count - cut));
        if (cut >= least && explained > most) {
            most = explained;
            best = cut;
        }
    }
    return best;
}

/* The halves of a normal lot stand 2.7 of their own sd apart, and those of a flat or a long-tailed one 3.5.
 * The margin above that covers chance in small lots. */
static bool stand_apart(ck_sorted values, size_t cut)
{
    const double *low = values.items, *high = values.items + cut;
    size_t high_count = values.count - cut;
    double gap = gsl_stats_mean(high, 1, high_count) - gsl_stats_mean(low, 1, cut);
    double sd = sqrt(gsl_stats_pvariance(low, 1, cut, high, 1, high_count));
    return gap > sd * (3.6 + 6 / sqrt((double)values.count));
}

static ck_clusters clusters_of(ck_sorted values, double least_gap)
{
    if (values.count < LEAST_FOR_CLUSTERS)
        return (ck_clusters){0};
    /* A few dead cells are outliers, not a second kind of cell. */
    size_t trimmed = values.count / 50;
    ck_sorted core = {values.items + trimmed, values.count - 2 * trimmed};
    size_t cut = best_cut(core, trimmed > LEAST_CLUSTER ? trimmed : LEAST_CLUSTER);
    ck_clusters clusters = {.low_count = trimmed + cut, .high_count = values.count - trimmed - cut};
    clusters.low_median = gsl_stats_median_from_sorted_data(values.items, 1, clusters.low_count);
    clusters.high_median =
        gsl_stats_median_from_sorted_data(values.items + clusters.low_count, 1, clusters.high_count);
    clusters.found = clusters.high_median - clusters.low_median > least_gap && stand_apart(core, cut);
    return clusters;
}

ck_distribution ck_distribution_of(ck_sorted values, double least_gap_pct)
{
    ck_distribution result = {.summary = ck_summary_of(values),
                              .fences = ck_outlier_fences_sorted(values.items, values.count)};
    for (size_t i = 0; i < values.count; i++) {
        result.low_outliers += values.items[i] < result.fences.low;
        result.high_outliers += values.items[i] > result.fences.high;
    }
    result.histogram = histogram_of(values, result.fences);
    result.clusters = clusters_of(values, least_gap_pct / 100 * result.summary.median);
    return result;
}

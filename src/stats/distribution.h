/* Everything that is said about one quantity in one lot. */
#ifndef CK_STATS_DISTRIBUTION_H
#define CK_STATS_DISTRIBUTION_H

#include "stats/outliers.h"
#include "stats/summary.h"

enum { CK_MOST_BINS = 24 };

/* Bins have round edges, and hold their lower edge. */
typedef struct {
    size_t bins; /* 0 where there is no spread to draw. */
    double start, width;
    size_t counts[CK_MOST_BINS];
    size_t below, above; /* Values so far out that their bins would squeeze the rest into one. */
} ck_histogram;

/* Two clusters, too far apart to be the two halves of one. */
typedef struct {
    bool found;
    size_t low_count, high_count;
    double low_median, high_median;
} ck_clusters;

typedef struct {
    ck_summary summary;
    ck_fences fences;
    size_t low_outliers, high_outliers;
    ck_histogram histogram;
    ck_clusters clusters;
} ck_distribution;

/* Clusters closer than `least_gap_pct` of the median are not worth a word. */
ck_distribution ck_distribution_of(ck_sorted values, double least_gap_pct);

#endif

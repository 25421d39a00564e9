/* Robust outliers: a modified z-score above 3.5 (Iglewicz and Hoaglin), from the median and the MAD. */
#ifndef CK_STATS_OUTLIERS_H
#define CK_STATS_OUTLIERS_H

#include <stdbool.h>
#include <stddef.h>

enum { CK_OUTLIER_LEAST_VALUES = 5 };

/* `low` and `high` are NaN where there are too few values to tell. */
typedef struct {
    double median, robust_sd, low, high;
} ck_fences;

/* In any order; NaN is skipped. */
ck_fences ck_outlier_fences(const double *values, size_t count);
ck_fences ck_outlier_fences_sorted(const double *sorted, size_t count);

/* False for NaN. */
static inline bool ck_is_outlier(ck_fences fences, double value)
{
    return value < fences.low || value > fences.high;
}

#endif

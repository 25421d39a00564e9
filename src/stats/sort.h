/* Sorting in linear time: most of the work on a large lot is here. */
#ifndef CK_STATS_SORT_H
#define CK_STATS_SORT_H

#include <stddef.h>

/* The values that are not NaN, ascending. Release `items` with free(). */
typedef struct {
    double *items;
    size_t count;
} ck_sorted;

ck_sorted ck_sort_known(const double *values, size_t count);

/* Replaces each value, none NaN, by its rank from 1. Equal values share their mean rank. */
void ck_replace_by_ranks(double *values, size_t count);

#endif

#ifndef CK_STATS_SUMMARY_H
#define CK_STATS_SUMMARY_H

#include <cellkit/stats.h>

#include "stats/sort.h"

ck_summary ck_summary_of(ck_sorted values);

/* Why some of its figures are NaN, or NULL if none is for want of data. */
const char *ck_summary_gap(const ck_summary *summary);

#endif

/* How alike a pack's worth of cells can be, and is likely to be. Each needs 1 <= cells <= values.count. */
#ifndef CK_STATS_WINDOW_H
#define CK_STATS_WINDOW_H

#include "stats/sort.h"

/* Where the narrowest run of `cells` values starts; the highest of equally narrow ones. */
size_t ck_tightest_start(ck_sorted values, size_t cells);

/* The share of all draws of `cells` values that span no more than `width`. */
double ck_chance_within(ck_sorted values, size_t cells, double width);

#endif

#ifndef CK_STATS_CORRELATION_H
#define CK_STATS_CORRELATION_H

#include <cellkit/stats.h>

enum { CK_CORRELATION_LEAST_PAIRS = 3 };

/* Pairs with a NaN are skipped. */
ck_correlation ck_correlation_of(const double *x, const double *y, size_t count);

#endif

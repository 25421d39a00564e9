#include "stats/window.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "core/memory.h"

/* Decimal readings are not exact in binary: 3.3 - 3.1 must count as 0.2. */
static double rounding_slack(double value)
{
    return 1e-12 * fabs(value);
}

size_t ck_tightest_start(ck_sorted values, size_t cells)
{
    size_t best = 0;
    double narrowest = INFINITY;
    for (size_t start = 0; start + cells <= values.count; start++) {
        double width = values.items[start + cells - 1] - values.items[start];
        if (width <= narrowest + rounding_slack(values.items[start]))
            best = start;
        narrowest = fmin(narrowest, width);
    }
    return best;
}

/* A draw has one first value in sorted order. If m later values lie within the width of it, C(m, cells - 1)
 * good draws begin there. Each term is kept as a share of all C(count, cells) draws, so nothing overflows. */
double ck_chance_within(ck_sorted values, size_t cells, double width)
{
    size_t count = values.count;
    uint32_t *starts_with_reach = ck_alloc(count, sizeof *starts_with_reach);
    for (size_t first = 0, last = 0; first < count; first++) {
        double top = values.items[first] + width + rounding_slack(values.items[first]);
        while (last + 1 < count && values.items[last + 1] <= top)
            last++;
        starts_with_reach[last - first]++;
    }
    double chance = 0, share = (double)cells / (double)count;
    for (size_t reach = count - 1; share >= DBL_MIN; reach--) {
        chance += share * starts_with_reach[reach];
        if (reach == cells - 1)
            break;
        share *= (double)(reach + 1 - cells) / (double)reach;
    }
    if (cells == 1 || starts_with_reach[count - 1] > 0)
        chance = 1;
    free(starts_with_reach);
    return fmin(chance, 1);
}

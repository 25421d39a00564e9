/* The baseline: snake order, then a plain pair-swap annealer. Reads "S P steps bound" and the capacities,
 * strongest first; prints each cell's group. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/memory.h"
#include "core/random.h"

static double read_number(void)
{
    char word[64];
    return scanf("%63s", word) == 1 ? strtod(word, NULL) : 0;
}

static double spread_of(const double *sums_mah, size_t series)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t group = 0; group < series; group++) {
        least = sums_mah[group] < least ? sums_mah[group] : least;
        most = sums_mah[group] > most ? sums_mah[group] : most;
    }
    return most - least;
}

int main(void)
{
    size_t series = (size_t)read_number(), count = series * (size_t)read_number(),
           steps = (size_t)read_number();
    double bound_mah = read_number(), best_mah = INFINITY;
    if (!series || !count)
        return 2;
    ck_arena arena = {0};
    double *mah = ck_arena_alloc(&arena, count, sizeof *mah),
           *sums_mah = ck_arena_alloc(&arena, series, sizeof *sums_mah);
    size_t *group = ck_arena_alloc(&arena, count, sizeof *group),
           *best = ck_arena_alloc(&arena, count, sizeof *best);
    for (size_t i = 0; i < count; i++) {
        group[i] = i / series % 2 ? series - 1 - i % series : i % series;
        sums_mah[group[i]] += mah[i] = read_number();
    }
    ck_random random = {1};
    double heat = pow((mah[0] - mah[count - 1]) / 20, 2) + 1,
           cooling = pow(0.05 / heat, 1 / (double)(steps + 1));
    for (size_t step = 0, moved = 1; step <= steps && best_mah > bound_mah; step++, heat *= cooling) {
        if (moved && spread_of(sums_mah, series) < best_mah) {
            best_mah = spread_of(sums_mah, series);
            for (size_t i = 0; i < count; i++)
                best[i] = group[i];
        }
        size_t a = ck_random_below(&random, count), b = ck_random_below(&random, count), from = group[a],
               to = group[b];
        double shift_mah = mah[a] - mah[b],
               rise = 2 * shift_mah * (sums_mah[to] - sums_mah[from] + shift_mah);
        moved = from != to && (rise <= 0 || (rise < 20 * heat && (double)ck_random_below(&random, 1 << 30) <
                                                                     exp(-rise / heat) * (1 << 30)));
        if (moved) {
            sums_mah[from] -= shift_mah;
            sums_mah[to] += shift_mah;
            group[a] = to;
            group[b] = from;
        }
    }
    for (size_t i = 0; i < count; i++)
        printf("%zu\n", best[i]);
    ck_arena_free(&arena);
    return 0;
}

/* Times ck_simulate alone. Reads "series parallel points amperes cutoff_v r1_ratio tau_s", the curve's points
 * (soc, volts) and the cells (mAh, mohm); prints CPU seconds a run, and time steps. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <cellkit/simulate.h>

#include "core/memory.h"
#include "core/number.h"

static double next_number(void)
{
    char word[64];
    double value;
    if (scanf("%63s", word) != 1 || !ck_parse_number(word, &value))
        exit(2);
    return value;
}

static ck_sim_setup read_setup(ck_arena *arena)
{
    size_t series = (size_t)next_number(), parallel = (size_t)next_number(), points = (size_t)next_number();
    size_t count = series * parallel;
    double *amperes = ck_arena_alloc(arena, 1 + 2 * points + 4 * count, sizeof(double));
    double *soc = amperes + 1, *volts = soc + points, *mah = volts + points;
    double *r0_mohm = mah + count, *r1_mohm = r0_mohm + count, *tau_s = r1_mohm + count;
    *amperes = next_number();
    double cutoff_v = next_number(), r1_ratio = next_number(), every_tau_s = next_number();
    for (size_t i = 0; i < points; i++) {
        soc[i] = next_number();
        volts[i] = next_number();
    }
    for (size_t i = 0; i < count; i++) {
        mah[i] = next_number();
        r0_mohm[i] = next_number();
        r1_mohm[i] = r1_ratio * r0_mohm[i];
        tau_s[i] = every_tau_s;
    }
    return (ck_sim_setup){sizeof(ck_sim_setup),
                          series,
                          parallel,
                          mah,
                          r0_mohm,
                          r1_mohm,
                          tau_s,
                          soc,
                          volts,
                          points,
                          .start_soc = 1,
                          .cutoff_v = cutoff_v,
                          .drawn = amperes,
                          .step_count = 1};
}

int main(void)
{
    ck_arena arena = {0};
    ck_sim_setup setup = read_setup(&arena);
    ck_simulation *result = NULL;
    ck_error err;
    clock_t start = clock();
    int runs = 0;
    do {
        ck_simulation_free(result);
        if (ck_simulate(&setup, &result, &err) != CK_OK) {
            fprintf(stderr, "%s\n", err.message);
            return 2;
        }
        runs++;
    } while (clock() - start < CLOCKS_PER_SEC / 4);
    printf("%g %zu\n", (double)(clock() - start) / CLOCKS_PER_SEC / runs, result->time_steps);
    ck_simulation_free(result);
    ck_arena_free(&arena);
    return 0;
}

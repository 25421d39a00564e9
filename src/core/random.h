/* SplitMix64: the same sequence for a seed on every machine, and cheap enough for inner loops. */
#ifndef CK_CORE_RANDOM_H
#define CK_CORE_RANDOM_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state; /* Start it at the seed. */
} ck_random;

static inline uint64_t ck_random_bits(ck_random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
    return bits ^ bits >> 31;
}

/* In [0, bound), for a bound below 2^32. */
static inline size_t ck_random_below(ck_random *random, size_t bound)
{
    return (size_t)((ck_random_bits(random) >> 32) * bound >> 32);
}

/* In [0, 1). */
static inline double ck_random_unit(ck_random *random)
{
    return (double)(ck_random_bits(random) >> 11) * 0x1p-53;
}

static inline double ck_random_normal(ck_random *random)
{
    double radius = sqrt(-2 * log(1 - ck_random_unit(random)));
    return radius * cos(2 * M_PI * ck_random_unit(random));
}

#endif

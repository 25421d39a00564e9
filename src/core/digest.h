/* A 64-bit fingerprint that tells whether content has been seen before. Start from 0. Databases keep these,
 * so the arithmetic must not change. It is no defence against forgery. */
#ifndef CK_CORE_DIGEST_H
#define CK_CORE_DIGEST_H

#include <math.h>
#include <stdint.h>
#include <string.h>

static inline void ck_digest_word(uint64_t *digest, uint64_t word)
{
    uint64_t mixed = (*digest ^ word) * 0x9E3779B97F4A7C15u + 1;
    mixed = (mixed ^ mixed >> 32) * 0xBF58476D1CE4E5B9u;
    *digest = mixed ^ mixed >> 29;
}

static inline void ck_digest_number(uint64_t *digest, double number)
{
    uint64_t bits = UINT64_MAX;
    double without_negative_zero = number + 0.0;
    if (!isnan(number))
        memcpy(&bits, &without_negative_zero, sizeof bits);
    ck_digest_word(digest, bits);
}

static inline void ck_digest_text(uint64_t *digest, const char *text)
{
    for (; text && *text; text++)
        ck_digest_word(digest, (unsigned char)*text);
    ck_digest_word(digest, 0);
}

#endif

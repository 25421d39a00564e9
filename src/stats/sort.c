#include "stats/sort.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "core/memory.h"

enum { DIGIT_BITS = 11, DIGIT_VALUES = 1 << DIGIT_BITS };

/* A digit of a key that orders as the doubles do. */
static size_t digit_of(double value, int shift)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t key = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    return (size_t)(key >> shift) % DIGIT_VALUES;
}

/* A radix sort, least significant digit first. `tags`, if any, move with their values. */
static void sort_with_tags(double *values, uint32_t *tags, size_t count)
{
    double *moved = ck_alloc(count, sizeof *moved);
    uint32_t *moved_tags = ck_alloc(tags ? count : 0, sizeof *moved_tags);
    for (int shift = 0; count > 1 && shift < 64; shift += DIGIT_BITS) {
        size_t next[DIGIT_VALUES + 1] = {0};
        for (size_t i = 0; i < count; i++)
            next[digit_of(values[i], shift) + 1]++;
        if (next[digit_of(values[0], shift) + 1] == count)
            continue;
        for (size_t digit = 1; digit < DIGIT_VALUES; digit++)
            next[digit] += next[digit - 1];
        for (size_t i = 0; i < count; i++) {
            size_t place = next[digit_of(values[i], shift)]++;
            moved[place] = values[i];
            if (tags)
                moved_tags[place] = tags[i];
        }
        memcpy(values, moved, count * sizeof *values);
        if (tags)
            memcpy(tags, moved_tags, count * sizeof *tags);
    }
    free(moved);
    free(moved_tags);
}

ck_sorted ck_sort_known(const double *values, size_t count)
{
    ck_sorted sorted = {ck_alloc(count, sizeof(double)), 0};
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sorted.items[sorted.count++] = values[i];
    sort_with_tags(sorted.items, NULL, sorted.count);
    return sorted;
}

void ck_replace_by_ranks(double *values, size_t count)
{
    double *sorted = memcpy(ck_alloc(count, sizeof *sorted), values, count * sizeof *values);
    uint32_t *origins = ck_alloc(count, sizeof *origins);
    for (size_t i = 0; i < count; i++)
        origins[i] = (uint32_t)i;
    sort_with_tags(sorted, origins, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && sorted[end] == sorted[first])
            end++;
        for (size_t i = first; i < end; i++)
            values[origins[i]] = (double)(first + end + 1) / 2;
    }
    free(sorted);
    free(origins);
}

/* Simulated batches, and the answers that trying every grouping gives. None of it uses the search's code. */
#ifndef CK_TESTS_MATCH_BATCHES_H
#define CK_TESTS_MATCH_BATCHES_H

#include <cellkit/match.h>

#include "core/random.h"

enum { BATCH_MAX_CELLS = 1024 };

typedef enum {
    BATCH_NEW,
    BATCH_SALVAGED,
    BATCH_TIES,
    BATCH_FIVES,
    BATCH_NEARLY_ROUND, /* Tens, but for a few. */
    BATCH_TENTHS,
    BATCH_LONG_FRACTIONS,
    BATCH_OUTLIERS,
    BATCH_TWO_LOTS,
    BATCH_KINDS,
} batch_kind;

typedef struct {
    size_t count;
    double capacity_mah[BATCH_MAX_CELLS], resistance_mohm[BATCH_MAX_CELLS];
} batch;

batch batch_draw(batch_kind kind, size_t count, ck_random *random);

ck_match_options batch_options(size_t series, size_t parallel);

/* Fails the test unless there is a plan. */
ck_plan *batch_match(const batch *cells, const ck_match_options *options);

typedef struct {
    double spread_mah;
    double resistance_range_mohm; /* The least among groupings at that spread, or within the tolerance. */
} brute_answer;

/* Tries every grouping of all the batch's cells that keeps the options' pins. */
brute_answer brute_force(const batch *cells, const ck_match_options *options);

#endif

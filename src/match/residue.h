/* Divisibility, for readings that are round numbers but for a few. */
#ifndef CK_MATCH_RESIDUE_H
#define CK_MATCH_RESIDUE_H

#include "match/layout.h"
#include "match/meter.h"

/* Given a valid lower bound on the spread, returns one at least as high. */
int64_t ck_residue_bound(const ck_layout *layout, int64_t bound, ck_meter *meter);

#endif

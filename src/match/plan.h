/* Inside a ck_plan. */
#ifndef CK_MATCH_PLAN_H
#define CK_MATCH_PLAN_H

#include <cellkit/match.h>

struct ck_plan {
    size_t cell_count, pack_count;
    ck_match_place *places;
    ck_match_pack *packs;
    /* What the packs point into, pack after pack. */
    size_t *cells;
    double *group_capacity_mah, *group_resistance_mohm;
    bool interrupted;
};

ck_plan *ck_plan_new(size_t cell_count, size_t pack_count, size_t series, size_t parallel);

#endif

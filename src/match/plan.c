#include "match/plan.h"

#include <math.h>
#include <stdlib.h>

#include "core/memory.h"

ck_plan *ck_plan_new(size_t cell_count, size_t pack_count, size_t series, size_t parallel)
{
    ck_plan *plan = ck_alloc(1, sizeof *plan);
    *plan = (ck_plan){.cell_count = cell_count,
                      .pack_count = pack_count,
                      .places = ck_alloc(cell_count, sizeof(ck_match_place)),
                      .packs = ck_alloc(pack_count, sizeof(ck_match_pack)),
                      .cells = ck_alloc(pack_count * series * parallel, sizeof(size_t)),
                      .group_capacity_mah = ck_alloc(pack_count * series, sizeof(double)),
                      .group_resistance_mohm = ck_alloc(pack_count * series, sizeof(double))};
    for (size_t cell = 0; cell < cell_count; cell++)
        plan->places[cell] = (ck_match_place){CK_CELL_TOO_WEAK, CK_MATCH_ANY, CK_MATCH_ANY};
    for (size_t pack = 0; pack < pack_count; pack++)
        plan->packs[pack] =
            (ck_match_pack){.series = series,
                            .parallel = parallel,
                            .cells = plan->cells + pack * series * parallel,
                            .group_capacity_mah = plan->group_capacity_mah + pack * series,
                            .group_resistance_mohm = plan->group_resistance_mohm + pack * series,
                            .hint_tolerance_mah = NAN,
                            .hint_resistance_spread_pct = NAN};
    return plan;
}

size_t ck_plan_pack_count(const ck_plan *plan)
{
    return plan ? plan->pack_count : 0;
}

const ck_match_pack *ck_plan_pack(const ck_plan *plan, size_t pack)
{
    return pack < ck_plan_pack_count(plan) ? &plan->packs[pack] : NULL;
}

const ck_match_place *ck_plan_place(const ck_plan *plan, size_t cell)
{
    return plan && cell < plan->cell_count ? &plan->places[cell] : NULL;
}

bool ck_plan_interrupted(const ck_plan *plan)
{
    return plan && plan->interrupted;
}

void ck_plan_free(ck_plan *plan)
{
    if (!plan)
        return;
    free(plan->places);
    free(plan->packs);
    free(plan->cells);
    free(plan->group_capacity_mah);
    free(plan->group_resistance_mohm);
    free(plan);
}

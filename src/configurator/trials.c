/* Whether the winner still wins when weights and prices move. The choice of MOSFETs is held. */
#include <math.h>
#include <stdlib.h>

#include "configurator/score.h"

static const double MOVE = CK_TRIAL_PERCENT / 100.0;
enum { WINNERS_CELL = CK_COST_ITEMS, PRICE_FACTORS };

/* A candidate that some set of prices could make feasible. */
typedef struct {
    const ck_candidate *candidate;
    double values[CK_CRITERIA], merits[CK_CRITERIA];
    bool affordable;
} contender;

typedef struct {
    ck_configuration *result;
    contender *items; /* The winner is first. */
    size_t count;
} contest;

static contest gather(ck_configuration *result)
{
    contest all = {result, ck_alloc(result->count, sizeof(contender)), 0};
    for (const ck_candidate *each = result->candidates; each < result->candidates + result->count; each++) {
        if (each->broken.count > 1 ||
            (each->broken.count == 1 && each->broken.items[0].kind != CK_LIMIT_COST))
            continue;
        contender *entry = &all.items[all.count++];
        entry->candidate = each;
        for (ck_criterion by = 0; by < CK_CRITERIA; by++)
            entry->values[by] = ck_criterion_value(result->brief, each, by);
    }
    return all;
}

static void reprice(const contest *all, const double factors[PRICE_FACTORS])
{
    const ck_configuration *result = all->result;
    contender *end = all->items + all->count;
    for (contender *entry = all->items; entry < end; entry++) {
        const ck_candidate *candidate = entry->candidate;
        double cost = 0;
        for (int item = 0; item < CK_COST_ITEMS; item++) {
            bool own = item == CK_COST_CELLS && candidate->cell == result->candidates->cell;
            cost += candidate->costs[item] * factors[own ? WINNERS_CELL : item];
        }
        entry->values[CK_BY_COST] = cost;
        entry->values[CK_BY_LIFE_COST] = cost / candidate->life_kwh;
        entry->affordable = !ck_exceeds(cost, result->brief->max_cost);
    }
    for (ck_criterion by = 0; by < CK_CRITERIA; by++) {
        bool moves = by == CK_BY_COST || by == CK_BY_LIFE_COST || !isnan(result->brief->max_cost);
        if (result->max_points[by] == 0 || (!moves && result->trial_count > 0))
            continue;
        double best = NAN;
        for (const contender *entry = all->items; entry < end; entry++)
            if (entry->affordable)
                best = ck_better_value(by, best, entry->values[by]);
        for (contender *entry = all->items; entry < end; entry++)
            entry->merits[by] = ck_merit(by, entry->values[by], best);
    }
}

static const ck_candidate *best_with(const contest *all, const double weights[CK_CRITERIA])
{
    const ck_candidate *best = NULL;
    double best_score = -1;
    for (const contender *entry = all->items; entry < all->items + all->count; entry++) {
        double score = 0;
        for (int by = 0; by < CK_CRITERIA; by++)
            score += weights[by] * entry->merits[by];
        if (entry->affordable && score > best_score + 1e-9) {
            best = entry->candidate;
            best_score = score;
        }
    }
    return best;
}

static void try_one_move(const contest *all, ck_trial trial)
{
    ck_configuration *result = all->result;
    double prices[PRICE_FACTORS], weights[CK_CRITERIA];
    for (int item = 0; item < PRICE_FACTORS; item++) {
        bool moved =
            trial.kind == CK_MOVE_PRICE && trial.which == (item == WINNERS_CELL ? CK_COST_CELLS : item);
        prices[item] =
            moved || (trial.kind == CK_MOVE_WINNERS_CELL_PRICE && item == WINNERS_CELL) ? trial.factor : 1;
    }
    for (int by = 0; by < CK_CRITERIA; by++)
        weights[by] =
            result->max_points[by] * (trial.kind == CK_MOVE_WEIGHT && trial.which == by ? trial.factor : 1);
    reprice(all, prices);
    trial.winner = best_with(all, weights);
    result->trials[result->trial_count++] = trial;
}

/* The score is linear in the weights, so a rival's best case has each weight up where it leads and down where
 * it trails. Returns its lead then. */
static double best_case(const contest *all, const contender *rival, double weights[CK_CRITERIA])
{
    double lead = 0;
    for (int by = 0; by < CK_CRITERIA; by++) {
        double gap = rival->merits[by] - all->items->merits[by];
        weights[by] = all->result->max_points[by] * (gap > 0 ? 1 + MOVE : 1 - MOVE);
        lead += weights[by] * gap;
    }
    return lead;
}

/* Every corner of the prices, with the weights that most favour each rival. */
static const ck_candidate *winner_at_worst(const contest *all)
{
    const ck_candidate *winner = all->items->candidate;
    double greatest_lead = 1e-9;
    for (unsigned corner = 0; corner < 1u << PRICE_FACTORS; corner++) {
        double prices[PRICE_FACTORS], weights[CK_CRITERIA];
        for (int item = 0; item < PRICE_FACTORS; item++)
            prices[item] = corner >> item & 1 ? 1 + MOVE : 1 - MOVE;
        reprice(all, prices);
        if (!all->items->affordable)
            return best_with(all, all->result->max_points);
        const contender *strongest = NULL;
        for (const contender *rival = all->items + 1; rival < all->items + all->count; rival++) {
            double lead = rival->affordable ? best_case(all, rival, weights) : 0;
            if (lead > greatest_lead) {
                greatest_lead = lead;
                strongest = rival;
            }
        }
        if (strongest) {
            best_case(all, strongest, weights);
            winner = best_with(all, weights);
        }
    }
    return winner;
}

static void try_both_ways(const contest *all, ck_trial trial)
{
    trial.factor = 1 - MOVE;
    try_one_move(all, trial);
    trial.factor = 1 + MOVE;
    try_one_move(all, trial);
}

void ck_run_trials(ck_configuration *result)
{
    contest all = gather(result);
    for (int by = 0; by < CK_CRITERIA; by++)
        if (result->max_points[by] > 0)
            try_both_ways(&all, (ck_trial){.kind = CK_MOVE_WEIGHT, .which = by});
    for (int item = 0; item < CK_COST_ITEMS; item++)
        try_both_ways(&all, (ck_trial){.kind = CK_MOVE_PRICE, .which = item});
    if (result->parts.cell_count > 1)
        try_both_ways(&all, (ck_trial){.kind = CK_MOVE_WINNERS_CELL_PRICE});
    ck_trial together = {.kind = CK_MOVE_ALL_AGAINST, .factor = NAN, .winner = winner_at_worst(&all)};
    result->trials[result->trial_count++] = together;
    free(all.items);
}

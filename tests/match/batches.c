#include "support/check.h"

#include "batches.h"

static double salvaged_mah(ck_random *random)
{
    for (;;) {
        double mah = 2330 + 290 * ck_random_normal(random);
        if (mah >= 1400 && mah <= 2700)
            return mah;
    }
}

static double draw_mah(batch_kind kind, ck_random *random)
{
    double fresh = round(3240 + 22 * ck_random_normal(random)), salvaged = salvaged_mah(random);
    size_t die = ck_random_below(random, 6);
    switch (kind) {
    case BATCH_NEW: return fresh;
    case BATCH_TIES: return 2000 + 37 * (double)(die % 3) + floor((double)die / 5);
    case BATCH_FIVES: return 5 * round(salvaged / 5);
    case BATCH_NEARLY_ROUND: return die ? 10 * round(fresh / 10) : fresh;
    case BATCH_TENTHS: return round(10 * salvaged) / 10;
    case BATCH_LONG_FRACTIONS: return salvaged;
    case BATCH_OUTLIERS: return die ? fresh : round(2 * salvaged - 1900);
    case BATCH_TWO_LOTS: return die % 2 ? fresh : fresh - 700;
    default: return round(salvaged);
    }
}

batch batch_draw(batch_kind kind, size_t count, ck_random *random)
{
    batch cells = {.count = count};
    assert_true(count <= BATCH_MAX_CELLS);
    for (size_t i = 0; i < count; i++) {
        cells.capacity_mah[i] = draw_mah(kind, random);
        double mohm = 55 * exp((2250 - cells.capacity_mah[i]) / 1400 + 0.11 * ck_random_normal(random));
        cells.resistance_mohm[i] = kind == BATCH_TIES ? 10 * round(mohm / 10) : round(10 * mohm) / 10;
    }
    return cells;
}

ck_match_options batch_options(size_t series, size_t parallel)
{
    return (ck_match_options){
        .struct_size = sizeof(ck_match_options), .series = series, .parallel = parallel};
}

ck_plan *batch_match(const batch *cells, const ck_match_options *options)
{
    ck_plan *plan;
    ck_error err;
    assert_ok(ck_match(cells->capacity_mah, cells->resistance_mohm, cells->count, options, &plan, &err), err);
    return plan;
}

enum { BRUTE_MAX_CELLS = 24 };

typedef struct {
    const batch *cells;
    const ck_match_options *options;
    size_t pinned_to[BRUTE_MAX_CELLS], filled[BRUTE_MAX_CELLS];
    bool has_pin[BRUTE_MAX_CELLS];
    double sum_mah[BRUTE_MAX_CELLS], conductance[BRUTE_MAX_CELLS];
    brute_answer best;
} trial;

static void judge(trial *t)
{
    double weakest = INFINITY, strongest = 0, least = INFINITY, most = 0;
    for (size_t group = 0; group < t->options->series; group++) {
        weakest = t->sum_mah[group] < weakest ? t->sum_mah[group] : weakest;
        strongest = t->sum_mah[group] > strongest ? t->sum_mah[group] : strongest;
        least = t->conductance[group] < least ? t->conductance[group] : least;
        most = t->conductance[group] > most ? t->conductance[group] : most;
    }
    double spread_mah = strongest - weakest, range_mohm = 1 / least - 1 / most;
    double worse_by =
        fmax(spread_mah, t->options->tolerance_mah) - fmax(t->best.spread_mah, t->options->tolerance_mah);
    if (worse_by < -1e-9 || (worse_by < 1e-9 && range_mohm < t->best.resistance_range_mohm))
        t->best.resistance_range_mohm = range_mohm;
    t->best.spread_mah = fmin(t->best.spread_mah, spread_mah);
}

static void place(trial *t, size_t cell)
{
    if (cell == t->cells->count) {
        judge(t);
        return;
    }
    bool tried_an_empty_group = false;
    for (size_t group = 0; group < t->options->series; group++) {
        bool is_empty = t->filled[group] == 0 && !t->has_pin[group];
        if (t->filled[group] == t->options->parallel || (is_empty && tried_an_empty_group) ||
            (t->pinned_to[cell] != CK_MATCH_ANY && t->pinned_to[cell] != group))
            continue;
        tried_an_empty_group |= is_empty;
        double sum_mah = t->sum_mah[group], conductance = t->conductance[group];
        t->sum_mah[group] += t->cells->capacity_mah[cell];
        t->conductance[group] += 1 / t->cells->resistance_mohm[cell];
        t->filled[group]++;
        place(t, cell + 1);
        t->filled[group]--;
        t->sum_mah[group] = sum_mah;
        t->conductance[group] = conductance;
    }
}

brute_answer brute_force(const batch *cells, const ck_match_options *options)
{
    assert_true(cells->count <= BRUTE_MAX_CELLS && cells->count == options->series * options->parallel);
    trial t = {.cells = cells, .options = options, .best = {INFINITY, INFINITY}};
    for (size_t cell = 0; cell < cells->count; cell++)
        t.pinned_to[cell] = CK_MATCH_ANY;
    for (size_t i = 0; i < options->pin_count; i++) {
        t.pinned_to[options->pins[i].cell] = options->pins[i].group;
        t.has_pin[options->pins[i].group] = true;
    }
    place(&t, 0);
    return t.best;
}

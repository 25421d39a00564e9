/* Alexander's two-stage diagonally implicit Runge-Kutta method: second order, and L-stable, so that cells in
 * parallel do not ring however long the step. In a stage every cell is a source behind a resistance, so that
 * groups and the pack reduce to one such pair without a matrix, at a cost in proportion to the cells. */
#include "simulate/circuit.h"

#include <math.h>

enum { MAX_RELINEARISATIONS = 16 };
static const double CURVE_TOLERANCE_V = 5e-5;

struct ck_circuit_line {
    double intercept_v, slope_v, least_soc, most_soc;
};

struct ck_circuit_branch {
    double per_coulomb, r0_ohm, r1_ohm;
    size_t segment;
    struct ck_circuit_line ocv;
    double kept; /* The part of its polarisation that outlasts a stage. */
    /* In a stage: soc = soc_0 - soc_per_a * i, and polarisation = polarisation_0_v + polarisation_ohm * i. */
    double soc_0, soc_per_a, polarisation_0_v, polarisation_ohm;
    double source_v, siemens;
};

struct ck_circuit_source {
    double source_v, ohm;
};

typedef struct ck_circuit_line line;
typedef struct ck_circuit_branch branch;
typedef struct ck_circuit_source source;

static ck_circuit_state new_state(const ck_circuit *circuit, ck_arena *arena)
{
    return (ck_circuit_state){.cells = ck_arena_alloc(arena, circuit->cell_count, sizeof(ck_circuit_cell)),
                              .group_v = ck_arena_alloc(arena, circuit->setup->series, sizeof(double))};
}

ck_circuit ck_circuit_new(const ck_sim_setup *setup, ck_arena *arena)
{
    ck_circuit circuit = {
        .setup = setup,
        .curve = {.soc = setup->ocv_soc, .voltage_v = setup->ocv_v, .count = setup->ocv_count},
        .cell_count = setup->series * setup->parallel,
        .stage_s = NAN};
    circuit.now = new_state(&circuit, arena);
    circuit.stage = new_state(&circuit, arena);
    circuit.next = new_state(&circuit, arena);
    circuit.lines = ck_arena_alloc(arena, setup->ocv_count, sizeof(line));
    circuit.branches = ck_arena_alloc(arena, circuit.cell_count, sizeof(branch));
    circuit.sources = ck_arena_alloc(arena, setup->series, sizeof(source));
    for (size_t at = 0; at + 1 < setup->ocv_count; at++) {
        double slope_v = ck_ocv_slope(&circuit.curve, at);
        circuit.lines[at] = (line){setup->ocv_v[at] - slope_v * setup->ocv_soc[at], slope_v,
                                   at == 0 ? -INFINITY : setup->ocv_soc[at],
                                   at + 2 == setup->ocv_count ? INFINITY : setup->ocv_soc[at + 1]};
    }
    for (size_t i = 0; i < circuit.cell_count; i++) {
        circuit.now.cells[i].soc = setup->start_soc;
        circuit.branches[i] = (branch){.per_coulomb = 1 / (3.6 * setup->capacity_mah[i]),
                                       .r0_ohm = setup->r0_mohm[i] / 1000,
                                       .r1_ohm = setup->r1_mohm[i] / 1000,
                                       .ocv = circuit.lines[0]};
    }
    return circuit;
}

static bool is_on_line(const branch *b, double soc)
{
    return soc >= b->ocv.least_soc && soc <= b->ocv.most_soc;
}

static void find_conductance(branch *b)
{
    b->siemens = 1 / (b->r0_ohm + b->polarisation_ohm + b->ocv.slope_v * b->soc_per_a);
}

static void move_to_line(const ck_circuit *circuit, branch *b, double soc)
{
    b->segment = ck_ocv_segment(&circuit->curve, soc, b->segment);
    b->ocv = circuit->lines[b->segment];
    find_conductance(b);
}

/* Both stages of a step are of one length, and so are most steps of a logged profile. */
static void set_stage_length(ck_circuit *circuit, double stage_s)
{
    if (stage_s == circuit->stage_s)
        return;
    circuit->stage_s = stage_s;
    double tau_s = 0, kept = 0;
    for (size_t i = 0; i < circuit->cell_count; i++) {
        if (circuit->setup->tau_s[i] != tau_s) {
            tau_s = circuit->setup->tau_s[i];
            kept = tau_s / (tau_s + stage_s);
        }
        branch *b = &circuit->branches[i];
        b->kept = kept;
        b->soc_per_a = stage_s * b->per_coulomb;
        b->polarisation_ohm = (1 - kept) * b->r1_ohm;
        find_conductance(b);
    }
}

/* The stage starts `reach` times as far from the present as `guide` is, whose currents are a first guess. */
static void begin_stage(ck_circuit *circuit, const ck_circuit_state *guide, double reach)
{
    const ck_circuit_cell *now = circuit->now.cells, *ahead = guide->cells;
    for (branch *b = circuit->branches, *end = b + circuit->cell_count; b < end; b++, now++, ahead++) {
        b->soc_0 = now->soc + reach * (ahead->soc - now->soc);
        b->polarisation_0_v =
            b->kept * (now->polarisation_v + reach * (ahead->polarisation_v - now->polarisation_v));
        double likely_soc = b->soc_0 - b->soc_per_a * ahead->current_a;
        if (!is_on_line(b, likely_soc))
            move_to_line(circuit, b, likely_soc);
    }
}

static source reduce_group(branch *branches, size_t count)
{
    double short_circuit_a = 0, siemens = 0;
    for (branch *b = branches; b < branches + count; b++) {
        b->source_v = b->ocv.intercept_v + b->ocv.slope_v * b->soc_0 - b->polarisation_0_v;
        short_circuit_a += b->source_v * b->siemens;
        siemens += b->siemens;
    }
    double ohm = 1 / siemens;
    return (source){short_circuit_a * ohm, ohm};
}

/* A BMS takes no more returned current than keeps every group within its full voltage. */
static void limit_charging(const ck_circuit *circuit, ck_circuit_state *state)
{
    double full_v = circuit->curve.voltage_v[circuit->curve.count - 1];
    for (size_t group = 0; group < circuit->setup->series; group++) {
        double limit_a = fmin(0, (circuit->sources[group].source_v - full_v) / circuit->sources[group].ohm);
        if (state->current_a < limit_a) {
            state->current_a = limit_a;
            state->charge_limited = true;
        }
    }
}

static void find_pack_current(ck_circuit *circuit, double drawn, ck_circuit_state *state)
{
    const ck_sim_setup *setup = circuit->setup;
    source pack = {0, 0};
    for (size_t group = 0; group < setup->series; group++) {
        circuit->sources[group] = reduce_group(circuit->branches + group * setup->parallel, setup->parallel);
        pack.source_v += circuit->sources[group].source_v;
        pack.ohm += circuit->sources[group].ohm;
    }
    state->current_a = drawn;
    state->overloaded = state->charge_limited = false;
    if (setup->demand == CK_SIM_POWER_W) {
        double discriminant = pack.source_v * pack.source_v - 4 * pack.ohm * drawn;
        state->overloaded = discriminant < 0;
        state->current_a = state->overloaded ? pack.source_v / (2 * pack.ohm)
                                             : 2 * drawn / (pack.source_v + sqrt(discriminant));
    }
    if (state->current_a < 0)
        limit_charging(circuit, state);
    state->voltage_v = pack.source_v - pack.ohm * state->current_a;
}

/* False if the cell has left the line that stood for its curve. */
static bool place_cell(const ck_circuit *circuit, branch *b, double group_v, ck_circuit_cell *cell)
{
    double current_a = (b->source_v - group_v) * b->siemens, soc = b->soc_0 - b->soc_per_a * current_a;
    double assumed_v = b->ocv.intercept_v + b->ocv.slope_v * soc;
    *cell = (ck_circuit_cell){soc, assumed_v, b->polarisation_0_v + b->polarisation_ohm * current_a,
                              current_a, b->segment};
    if (is_on_line(b, soc))
        return true;
    move_to_line(circuit, b, soc);
    cell->segment = b->segment;
    cell->ocv_v = b->ocv.intercept_v + b->ocv.slope_v * soc;
    return fabs(assumed_v - cell->ocv_v) < CURVE_TOLERANCE_V;
}

static void solve_stage(ck_circuit *circuit, double drawn, ck_circuit_state *state)
{
    size_t parallel = circuit->setup->parallel;
    bool settled = false;
    for (int round = 0; !settled && round < MAX_RELINEARISATIONS; round++) {
        find_pack_current(circuit, drawn, state);
        settled = true;
        for (size_t group = 0; group < circuit->setup->series; group++) {
            double group_v =
                circuit->sources[group].source_v - circuit->sources[group].ohm * state->current_a;
            state->group_v[group] = group_v;
            for (size_t i = group * parallel; i < (group + 1) * parallel; i++)
                settled &= place_cell(circuit, &circuit->branches[i], group_v, &state->cells[i]);
        }
    }
}

void ck_circuit_try(ck_circuit *circuit, double drawn, double step_s)
{
    set_stage_length(circuit, CK_CIRCUIT_GAMMA * step_s);
    begin_stage(circuit, &circuit->now, 0);
    if (step_s > 0) {
        solve_stage(circuit, drawn, &circuit->stage);
        begin_stage(circuit, &circuit->stage, 1 / CK_CIRCUIT_GAMMA - 1);
    }
    solve_stage(circuit, drawn, &circuit->next);
}

void ck_circuit_accept(ck_circuit *circuit)
{
    ck_circuit_state past = circuit->now;
    circuit->now = circuit->next;
    circuit->next = past;
}

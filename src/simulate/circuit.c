/* Alexander's two-stage diagonally implicit Runge-Kutta method: second order, and L-stable, so that cells in
 * parallel do not ring however long the step. In a stage every cell is a source behind a resistance, so that
 * groups and the pack reduce to one such pair without a matrix, at a cost in proportion to the cells. */
#include "simulate/circuit.h"

#include <math.h>

enum { MAX_RELINEARISATIONS = 16 };
static const double CURVE_TOLERANCE_V = 1e-5;

struct ck_circuit_line {
    double intercept_v, slope_v;
};

struct ck_circuit_branch {
    double per_coulomb, r0_ohm, r1_ohm;
    size_t segment;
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
        .cell_count = setup->series * setup->parallel};
    circuit.now = new_state(&circuit, arena);
    circuit.stage = new_state(&circuit, arena);
    circuit.next = new_state(&circuit, arena);
    circuit.lines = ck_arena_alloc(arena, setup->ocv_count, sizeof(line));
    circuit.branches = ck_arena_alloc(arena, circuit.cell_count, sizeof(branch));
    circuit.sources = ck_arena_alloc(arena, setup->series, sizeof(source));
    for (size_t at = 0; at + 1 < setup->ocv_count; at++) {
        double slope_v = ck_ocv_slope(&circuit.curve, at);
        circuit.lines[at] = (line){setup->ocv_v[at] - slope_v * setup->ocv_soc[at], slope_v};
    }
    for (size_t i = 0; i < circuit.cell_count; i++) {
        circuit.now.cells[i].soc = setup->start_soc;
        circuit.branches[i] = (branch){.per_coulomb = 1 / (3.6 * setup->capacity_mah[i]),
                                       .r0_ohm = setup->r0_mohm[i] / 1000,
                                       .r1_ohm = setup->r1_mohm[i] / 1000};
    }
    return circuit;
}

/* The stage starts `reach` times as far from the present as `guide` is, whose currents are a first guess. */
static void begin_stage(ck_circuit *circuit, const ck_circuit_state *guide, double reach, double stage_s)
{
    for (size_t i = 0; i < circuit->cell_count; i++) {
        const ck_circuit_cell *now = &circuit->now.cells[i], *ahead = &guide->cells[i];
        branch *b = &circuit->branches[i];
        double kept = circuit->setup->tau_s[i] / (circuit->setup->tau_s[i] + stage_s);
        b->soc_0 = now->soc + reach * (ahead->soc - now->soc);
        b->soc_per_a = stage_s * b->per_coulomb;
        b->polarisation_0_v =
            kept * (now->polarisation_v + reach * (ahead->polarisation_v - now->polarisation_v));
        b->polarisation_ohm = (1 - kept) * b->r1_ohm;
        b->segment = ck_ocv_segment(&circuit->curve, b->soc_0 - b->soc_per_a * ahead->current_a, b->segment);
    }
}

static source reduce_group(const line *lines, branch *branches, size_t count)
{
    double short_circuit_a = 0, siemens = 0;
    for (branch *b = branches; b < branches + count; b++) {
        line ocv = lines[b->segment];
        b->source_v = ocv.intercept_v + ocv.slope_v * b->soc_0 - b->polarisation_0_v;
        b->siemens = 1 / (b->r0_ohm + b->polarisation_ohm + ocv.slope_v * b->soc_per_a);
        short_circuit_a += b->source_v * b->siemens;
        siemens += b->siemens;
    }
    return (source){short_circuit_a / siemens, 1 / siemens};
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
        circuit->sources[group] =
            reduce_group(circuit->lines, circuit->branches + group * setup->parallel, setup->parallel);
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
    cell->current_a = (b->source_v - group_v) * b->siemens;
    cell->soc = b->soc_0 - b->soc_per_a * cell->current_a;
    cell->polarisation_v = b->polarisation_0_v + b->polarisation_ohm * cell->current_a;
    line assumed = circuit->lines[b->segment];
    b->segment = ck_ocv_segment(&circuit->curve, cell->soc, b->segment);
    cell->ocv_v = circuit->lines[b->segment].intercept_v + circuit->lines[b->segment].slope_v * cell->soc;
    return fabs(assumed.intercept_v + assumed.slope_v * cell->soc - cell->ocv_v) < CURVE_TOLERANCE_V;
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
    begin_stage(circuit, &circuit->now, 0, CK_CIRCUIT_GAMMA * step_s);
    if (step_s > 0) {
        solve_stage(circuit, drawn, &circuit->stage);
        begin_stage(circuit, &circuit->stage, 1 / CK_CIRCUIT_GAMMA - 1, CK_CIRCUIT_GAMMA * step_s);
    }
    solve_stage(circuit, drawn, &circuit->next);
}

void ck_circuit_accept(ck_circuit *circuit)
{
    ck_circuit_state past = circuit->now;
    circuit->now = circuit->next;
    circuit->next = past;
}

/* The pack's equations, advanced one step of time at a time. Discharging current is positive here. */
#ifndef CK_SIMULATE_CIRCUIT_H
#define CK_SIMULATE_CIRCUIT_H

#include <cellkit/simulate.h>

#include "core/ocv.h"

typedef struct {
    double soc, ocv_v, polarisation_v, current_a;
    size_t segment; /* Of the curve. */
} ck_circuit_cell;

typedef struct {
    ck_circuit_cell *cells;
    double *group_v;
    double current_a, voltage_v;
    bool overloaded, charge_limited;
} ck_circuit_state;

typedef struct {
    const ck_sim_setup *setup;
    ck_ocv_curve curve;
    size_t cell_count;
    /* A step leads from `now` by way of `stage` to `next`. */
    ck_circuit_state now, stage, next;
    double stage_s;
    struct ck_circuit_line *lines;
    struct ck_circuit_branch *branches;
    struct ck_circuit_source *sources;
} ck_circuit;

/* Integrals over a step weigh `next` by this and `stage` by the rest: 1 - 1/sqrt(2). */
#define CK_CIRCUIT_GAMMA 0.29289321881345248

/* At rest. The setup must be valid, and lasts as long as the circuit, which lives in `arena`. */
ck_circuit ck_circuit_new(const ck_sim_setup *setup, ck_arena *arena);

/* Fills `stage` and `next`. A step of 0 s gives the instant after a change of load. */
void ck_circuit_try(ck_circuit *circuit, double drawn, double step_s);

/* Makes `next` the present. */
void ck_circuit_accept(ck_circuit *circuit);

#endif

/* Winding a given stator for a pack's voltage. */
#ifndef CK_CONFIGURATOR_WINDING_H
#define CK_CONFIGURATOR_WINDING_H

#include "configurator/brief.h"

typedef struct {
    double conductors;  /* In a slot. */
    double turns;       /* In series in a phase. */
    double turns_error; /* Whole turns over the ideal number, less one. */
    double phase_a, strands, wire_mm, slot_fill, loading_ka_m, copper_loss_w;
} ck_winding;

/* The rms phase current that takes this power at the brief's modulation and power factor. */
double ck_phase_current_a(const ck_brief *brief, double power_w, double bus_v);

/* The brief's, or one that suits the power. */
double ck_stack_length_m(const ck_brief *brief, double power_w);

ck_winding ck_wind(const ck_brief *brief, double power_w, double bus_v);

#endif

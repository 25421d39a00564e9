/* Everything outside the microcontroller: a cell, the current sink, a TP4056 and the holder. It shares no
 * code with the firmware or with cellkit's emulators. */
#ifndef RIG_CIRCUIT_H
#define RIG_CIRCUIT_H

#include <stdbool.h>

typedef struct {
    /* Settings. */
    double capacity_mah, soc, cell_ohm;
    double inserted; /* 0 or 1. */
    double knob_a, charger_a, charger_v;
    double bleed_ohm; /* Across the holder. */

    /* What happens. */
    bool load_on, charger_on, charger_done;
    double holder_v, current_a;
    double drawn_mah, charged_mah;
    double load_s, charger_s, both_s;
} circuit;

circuit circuit_default(void);
void circuit_advance(circuit *bench, double seconds);

#endif

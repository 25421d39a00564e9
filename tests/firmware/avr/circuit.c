#include "circuit.h"

#include <math.h>
#include <stddef.h>

static const double HOLDER_FARAD = 10e-6; /* The charger's output capacitor. */
static const double SHUNT_OHM = 1;

circuit circuit_default(void)
{
    return (circuit){.capacity_mah = 3000,
                     .soc = 1,
                     .cell_ohm = 0.05,
                     .inserted = 1,
                     .knob_a = 1,
                     .charger_a = 1,
                     .charger_v = 4.2,
                     .bleed_ohm = 47e3};
}

/* Straight lines between these points, continued past the ends. */
static double open_circuit_v(double soc)
{
    static const double socs[] = {0, 0.05, 0.2, 0.5, 0.9, 1}, volts[] = {2.5, 3.15, 3.5, 3.7, 4.1, 4.2};
    size_t i = 0;
    while (i + 2 < sizeof socs / sizeof *socs && soc > socs[i + 1])
        i++;
    return volts[i] + (soc - socs[i]) * (volts[i + 1] - volts[i]) / (socs[i + 1] - socs[i]);
}

/* Constant current, then constant voltage, then nothing from a tenth of the current until its power is cut.
 */
static double charger_current_a(circuit *bench, double rest_v)
{
    double current_a = fmin(bench->charger_a, (bench->charger_v - rest_v) / bench->cell_ohm);
    bench->charger_done = bench->charger_on && (bench->charger_done || current_a < bench->charger_a / 10);
    return bench->charger_on && !bench->charger_done ? current_a : 0;
}

static void advance_cell(circuit *bench, double seconds)
{
    double rest_v = open_circuit_v(bench->soc);
    double in_a = charger_current_a(bench, rest_v);
    double out_a = bench->load_on ? fmax(0, fmin(bench->knob_a, rest_v / (SHUNT_OHM + bench->cell_ohm))) : 0;
    bench->current_a = in_a - out_a;
    bench->holder_v = rest_v + bench->current_a * bench->cell_ohm;
    bench->soc += bench->current_a * seconds / 3.6 / bench->capacity_mah;
    bench->charged_mah += in_a * seconds / 3.6;
    bench->drawn_mah += out_a * seconds / 3.6;
}

static void advance_empty_holder(circuit *bench, double seconds)
{
    double drain_a = bench->holder_v / bench->bleed_ohm + (bench->load_on ? bench->knob_a : 0);
    bench->current_a = 0;
    bench->holder_v =
        bench->charger_on ? bench->charger_v : fmax(0, bench->holder_v - drain_a * seconds / HOLDER_FARAD);
}

void circuit_advance(circuit *bench, double seconds)
{
    if (bench->inserted > 0)
        advance_cell(bench, seconds);
    else
        advance_empty_holder(bench, seconds);
    bench->load_s += bench->load_on ? seconds : 0;
    bench->charger_s += bench->charger_on ? seconds : 0;
    bench->both_s += bench->load_on && bench->charger_on ? seconds : 0;
}

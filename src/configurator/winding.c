#include "configurator/winding.h"

#include <math.h>

static const double HOT_COPPER_OHM_MM2_M = 0.021; /* At 75 °C. */
static const double DESIGN_LOADING_SHARE = 0.8;
/* Wire is drawn to the R40 series: forty diameters a decade. */
static const double WIRE_SIZES_PER_DECADE = 40;

static double back_emf_v(const ck_brief *brief, double bus_v)
{
    return brief->modulation * bus_v / (2 * M_SQRT2) * brief->power_factor;
}

double ck_phase_current_a(const ck_brief *brief, double power_w, double bus_v)
{
    return power_w / (3 * back_emf_v(brief, bus_v));
}

/* E = 4.44 f N kw Φ, for one turn on a stack one metre long. */
static double emf_per_turn_v_m(const ck_stator *stator)
{
    double frequency_hz = stator->pole_pairs * stator->rpm / 60;
    double flux_wb_m = stator->flux_density_t * stator->diameter_m / stator->pole_pairs;
    return M_SQRT2 * M_PI * frequency_hz * stator->winding_factor * flux_wb_m;
}

double ck_stack_length_m(const ck_brief *brief, double power_w)
{
    const ck_stator *stator = &brief->stator;
    if (!isnan(stator->length_m))
        return stator->length_m;
    double ampere_turns =
        DESIGN_LOADING_SHARE * stator->max_loading_ka_m * 1000 * M_PI * stator->diameter_m / 6;
    return power_w / (3 * ampere_turns * emf_per_turn_v_m(stator));
}

static double wire_size(double diameter_mm)
{
    return WIRE_SIZES_PER_DECADE * log10(diameter_mm);
}

static double wire_diameter_mm(double size)
{
    return pow(10, size / WIRE_SIZES_PER_DECADE);
}

/* The strands of standard wire that give `copper_mm2` in the least room; more than the limit only if the
 * thickest wire needs more. Returns that room. */
static double choose_wire(const ck_stator *stator, double copper_mm2, ck_winding *winding)
{
    double thickest_mm = wire_diameter_mm(floor(wire_size(stator->max_wire_m * 1000) + 0.1));
    double fewest = ceil(copper_mm2 / (M_PI_4 * thickest_mm * thickest_mm)), least_mm2 = INFINITY;
    for (int more = 0; more == 0 || fewest + more <= stator->max_strands; more++) {
        double strands = fewest + more;
        double bare_mm = wire_diameter_mm(ceil(wire_size(sqrt(copper_mm2 / strands / M_PI_4)) - 1e-9));
        double room_mm2 = strands * M_PI_4 * pow(bare_mm + 2000 * stator->enamel_m, 2);
        if (room_mm2 < least_mm2) {
            least_mm2 = room_mm2;
            winding->strands = strands;
            winding->wire_mm = bare_mm;
        }
    }
    return least_mm2;
}

static double phase_ohm(const ck_stator *stator, double length_m, const ck_winding *winding)
{
    double span_m = M_PI * stator->diameter_m / fmin(stator->slots, 2 * stator->pole_pairs);
    double turn_m = 2 * length_m + M_PI * span_m; /* With a half circle at each end. */
    double copper_mm2 = stator->paths * winding->strands * M_PI_4 * winding->wire_mm * winding->wire_mm;
    return HOT_COPPER_OHM_MM2_M * winding->turns * turn_m / copper_mm2;
}

ck_winding ck_wind(const ck_brief *brief, double power_w, double bus_v)
{
    const ck_stator *stator = &brief->stator;
    double length_m = ck_stack_length_m(brief, power_w);
    double ideal_turns = back_emf_v(brief, bus_v) / (emf_per_turn_v_m(stator) * length_m);
    double conductors_per_turn = 6 * stator->paths / stator->slots;

    ck_winding winding = {0};
    winding.conductors = stator->layers * fmax(1, round(ideal_turns * conductors_per_turn / stator->layers));
    winding.turns = winding.conductors / conductors_per_turn;
    winding.turns_error = winding.turns / ideal_turns - 1;
    /* Too few turns give less EMF, so the power takes more current. Too many cost speed instead. */
    winding.phase_a = ck_phase_current_a(brief, power_w, bus_v) / fmin(1, 1 + winding.turns_error);
    double room_mm2 =
        choose_wire(stator, winding.phase_a / stator->paths / stator->current_density_a_mm2, &winding);
    winding.slot_fill = winding.conductors * room_mm2 / (stator->slot_area_m2 * 1e6);
    winding.loading_ka_m = 6 * winding.turns * winding.phase_a / (M_PI * stator->diameter_m) / 1000;
    winding.copper_loss_w = 3 * winding.phase_a * winding.phase_a * phase_ohm(stator, length_m, &winding);
    return winding;
}

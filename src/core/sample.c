#include "core/sample.h"

#include <math.h>

void ck_integral_add(ck_integral *integral, const ck_sample *sample)
{
    const ck_sample *last = &integral->last;
    double interval_s = integral->started ? fmax(sample->time_s - last->time_s, 0) : 0;
    if (sample->after_gap) {
        integral->gap_s += interval_s;
    } else {
        double current_a = (last->current_a + sample->current_a) / 2;
        double power_w = (last->current_a * last->voltage_v + sample->current_a * sample->voltage_v) / 2;
        integral->charge_mah += current_a * interval_s / 3.6;
        integral->energy_wh += power_w * interval_s / 3600;
        integral->covered_s += interval_s;
    }
    integral->last = *sample;
    integral->started = true;
}

double ck_integral_mean_voltage_v(const ck_integral *integral)
{
    return integral->charge_mah != 0 ? 1000 * integral->energy_wh / integral->charge_mah : NAN;
}

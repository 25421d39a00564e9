#include "sensing.h"

enum { FULL_SCALE = 1024, REAL_CHANGE = 30 };

/* An input and the band gap are both measured against the supply, which cancels in their ratio. */
static uint16_t against_bandgap(uint32_t sum, uint32_t bandgap_sum, uint16_t bandgap_mv)
{
    if (bandgap_sum == 0)
        return UINT16_MAX;
    uint32_t millivolts = (sum * bandgap_mv + bandgap_sum / 2) / bandgap_sum;
    return millivolts > UINT16_MAX ? UINT16_MAX : (uint16_t)millivolts;
}

uno_inputs uno_convert(uno_sums sums, uint16_t bandgap_mv)
{
    return (uno_inputs){
        .cell_mv =
            against_bandgap(sums.cell * UNO_BANDGAP_SAMPLES / UNO_CELL_SAMPLES, sums.bandgap, bandgap_mv),
        /* Across the 1 ohm shunt a millivolt is a milliampere. */
        .knob_ma =
            against_bandgap(sums.knob * UNO_BANDGAP_SAMPLES / UNO_KNOB_SAMPLES, sums.bandgap, bandgap_mv),
        .supply_mv = against_bandgap((uint32_t)FULL_SCALE * UNO_BANDGAP_SAMPLES, sums.bandgap, bandgap_mv),
    };
}

void uno_window_add(uno_window *window, uint16_t value)
{
    int32_t change = (int32_t)value - uno_window_mean(window);
    if (change > REAL_CHANGE || change < -REAL_CHANGE)
        *window = (uno_window){.count = 0};
    window->values[window->next] = value;
    window->next = (uint8_t)((window->next + 1) % UNO_WINDOW_TICKS);
    if (window->count < UNO_WINDOW_TICKS)
        window->count++;
}

uint16_t uno_window_mean(const uno_window *window)
{
    if (window->count == 0)
        return 0;
    uint32_t sum = window->count / 2u;
    for (uint8_t i = 0; i < window->count; i++)
        sum += window->values[i];
    return (uint16_t)(sum / window->count);
}

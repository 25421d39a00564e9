/* From sums of conversions to millivolts, whatever the supply voltage. */
#ifndef UNO_SENSING_H
#define UNO_SENSING_H

#include <stdint.h>

/* Conversions of each input in one tick. */
enum { UNO_BANDGAP_SAMPLES = 128, UNO_CELL_SAMPLES = 128, UNO_KNOB_SAMPLES = 64 };

/* 10-bit conversions against the supply, added up. */
typedef struct {
    uint32_t bandgap, cell, knob;
} uno_sums;

typedef struct {
    uint16_t cell_mv, knob_ma, supply_mv;
} uno_inputs;

uno_inputs uno_convert(uno_sums sums, uint16_t bandgap_mv);

/* The mean of the last few values. Start from {0}. */
enum { UNO_WINDOW_TICKS = 8 };
typedef struct {
    uint16_t values[UNO_WINDOW_TICKS];
    uint8_t count, next;
} uno_window;

/* A value far from the mean starts the window afresh, so that a real change shows at once. */
void uno_window_add(uno_window *window, uint16_t value);
uint16_t uno_window_mean(const uno_window *window); /* 0 while it is empty. */

#endif

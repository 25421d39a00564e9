/* What the tester does and when it stops. No registers: each tick, inputs come in and an output goes out. */
#ifndef UNO_TESTER_H
#define UNO_TESTER_H

#include <stdbool.h>

#include "sensing.h"

enum {
    UNO_TICKS_PER_S = 20,
    UNO_SILENCE_S = 5,
    UNO_LEAST_MA = 20,
    UNO_MOST_MA = 1200,
    UNO_LEAST_MV = 2500,
    UNO_MOST_MV = 4400, /* 4.2 V on a board that reads 5 % high. */
};
#define UNO_MOST_S 172800UL

/* What is running, or why nothing is. */
typedef enum {
    UNO_RESET,
    UNO_DISCHARGING,
    UNO_CHARGING,
    UNO_STOPPED,
    UNO_CUTOFF,
    UNO_FULL,
    UNO_TIME,
    UNO_SILENCE,
    UNO_NO_CELL,
    UNO_LOW,
    UNO_HIGH,
    UNO_KNOB,
    UNO_SUPPLY,
    UNO_STALLED,
    UNO_STATES
} uno_state;

/* One value, so that the load and the charger cannot both be on. */
typedef enum { UNO_ALL_OFF, UNO_LOAD_ON, UNO_CHARGER_ON } uno_output;

typedef struct {
    bool charge;
    uint16_t limit_mv;  /* The cut-off, or the voltage that the charger ends at. */
    uint16_t wanted_ma; /* Of a discharge. */
    uint32_t most_s;
} uno_order;

/* Start from {0}, which is off. */
typedef struct {
    uno_state state;
    uno_output output;
    uno_order order;
    uno_inputs inputs;
    uno_window cell_mv, knob_ma, paused_mv;
    uint32_t ticks, drawn_ma_ticks; /* Since the start. */
    uint16_t silent_ticks;
    uint8_t streak; /* Of ticks below the cut-off, or of pauses that made no difference. */
} uno_tester;

bool uno_is_running(const uno_tester *tester);

/* Starts tester->order, or sets the state that says why not. */
void uno_start(uno_tester *tester);
void uno_stop(uno_tester *tester, uno_state why);

/* `inputs` were measured with tester->output as it stands. */
void uno_tick(uno_tester *tester, uno_inputs inputs);

uint32_t uno_drawn_uah(const uno_tester *tester);

#endif

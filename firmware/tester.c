#include "tester.h"

enum {
    NO_CELL_MV = 1000,
    LEAST_CHARGEABLE_MV = 2000,
    COLLAPSE_MV = 700, /* No cell falls this far at once; a capacitor or a lost contact does. */
    LEAST_SUPPLY_MV = 4400,
    MOST_SUPPLY_MV = 5800,
    CHARGER_TOLERANCE_MV = 70, /* The TP4056's 1.5 %, and a little noise. */
    CUTOFF_TICKS = 2,          /* One low tick may be a cell on its way out of the holder. */
    /* The charger pauses at the end of each cycle. */
    CYCLE_TICKS = 4 * UNO_TICKS_PER_S,
    PAUSE_TICKS = 5,
    NO_STEP_MV = 2,
    PAUSES_UNTIL_FULL = 3,
    PAUSES_UNTIL_STALLED = 75,
};

bool uno_is_running(const uno_tester *tester)
{
    return tester->state == UNO_DISCHARGING || tester->state == UNO_CHARGING;
}

/* A reading never mixes ticks from before and after a start or a stop. */
static void enter(uno_tester *tester, uno_state state, uno_output output)
{
    tester->state = state;
    tester->output = output;
    tester->cell_mv = (uno_window){.count = 0};
}

void uno_stop(uno_tester *tester, uno_state why)
{
    enter(tester, why, UNO_ALL_OFF);
}

/* Within 5 % and 10 mA of what is wanted, and never above what the circuit can carry. */
static bool knob_is_right(uint16_t knob_ma, uint16_t wanted_ma)
{
    uint16_t tolerance_ma = (uint16_t)(wanted_ma / 20 + 10);
    return knob_ma <= UNO_MOST_MA && knob_ma <= wanted_ma + tolerance_ma &&
           knob_ma + tolerance_ma >= wanted_ma;
}

/* The first limit that is broken, else `otherwise`. */
static uno_state broken_limit(const uno_tester *tester, uno_state otherwise)
{
    const uno_inputs *inputs = &tester->inputs;
    const uno_order *order = &tester->order;
    if (inputs->supply_mv < LEAST_SUPPLY_MV || inputs->supply_mv > MOST_SUPPLY_MV)
        return UNO_SUPPLY;
    if (inputs->cell_mv < NO_CELL_MV)
        return UNO_NO_CELL;
    if (inputs->cell_mv > (order->charge ? order->limit_mv : (uint16_t)UNO_MOST_MV) + CHARGER_TOLERANCE_MV)
        return UNO_HIGH;
    if (!order->charge && !knob_is_right(inputs->knob_ma, order->wanted_ma))
        return UNO_KNOB;
    if (tester->ticks >= order->most_s * UNO_TICKS_PER_S)
        return UNO_TIME;
    return tester->silent_ticks >= UNO_SILENCE_S * UNO_TICKS_PER_S ? UNO_SILENCE : otherwise;
}

void uno_start(uno_tester *tester)
{
    bool charge = tester->order.charge;
    uno_state running = charge ? UNO_CHARGING : UNO_DISCHARGING;
    tester->ticks = tester->drawn_ma_ticks = 0;
    tester->silent_ticks = tester->streak = 0;
    bool low = tester->inputs.cell_mv <= (charge ? (uint16_t)LEAST_CHARGEABLE_MV : tester->order.limit_mv);
    uno_state state = broken_limit(tester, low ? UNO_LOW : running);
    enter(tester, state, state != running ? UNO_ALL_OFF : charge ? UNO_CHARGER_ON : UNO_LOAD_ON);
}

static uno_state discharge(uno_tester *tester)
{
    uint16_t cell_mv = tester->inputs.cell_mv;
    if (cell_mv < tester->order.limit_mv - COLLAPSE_MV)
        return UNO_NO_CELL;
    tester->streak = cell_mv <= tester->order.limit_mv ? (uint8_t)(tester->streak + 1) : 0;
    return tester->streak >= CUTOFF_TICKS ? UNO_CUTOFF : UNO_DISCHARGING;
}

/* The charge current is not measured, but while any flows the voltage steps down in a pause. */
static uno_state end_pause(uno_tester *tester)
{
    uint16_t paused_mv = uno_window_mean(&tester->paused_mv);
    int32_t step_mv = (int32_t)uno_window_mean(&tester->cell_mv) - paused_mv;
    tester->streak = step_mv <= NO_STEP_MV && step_mv >= -NO_STEP_MV ? (uint8_t)(tester->streak + 1) : 0;
    tester->output = UNO_CHARGER_ON;
    if (tester->streak < PAUSES_UNTIL_FULL || paused_mv < tester->order.limit_mv - CHARGER_TOLERANCE_MV)
        return tester->streak >= PAUSES_UNTIL_STALLED ? UNO_STALLED : UNO_CHARGING;
    if (tester->inputs.knob_ma > UNO_MOST_MA)
        return UNO_FULL;
    /* With nothing to drain it, the charger's capacitor passes for a full cell. One tick of load tells. */
    tester->output = UNO_LOAD_ON;
    return UNO_CHARGING;
}

/* An empty holder stays near 4.2 V while the charger is on, so it too shows only in a pause. */
static uno_state charge(uno_tester *tester)
{
    uint8_t phase = (uint8_t)(tester->ticks % CYCLE_TICKS);
    if (tester->output == UNO_CHARGER_ON) {
        if (phase == CYCLE_TICKS - PAUSE_TICKS) {
            tester->output = UNO_ALL_OFF;
            tester->paused_mv = (uno_window){.count = 0};
        }
        return UNO_CHARGING;
    }
    if ((int32_t)uno_window_mean(&tester->cell_mv) - tester->inputs.cell_mv > COLLAPSE_MV)
        return UNO_NO_CELL;
    if (tester->output == UNO_LOAD_ON)
        return UNO_FULL;
    uno_window_add(&tester->paused_mv, tester->inputs.cell_mv);
    return phase == 0 ? end_pause(tester) : UNO_CHARGING;
}

void uno_tick(uno_tester *tester, uno_inputs inputs)
{
    tester->inputs = inputs;
    uno_window_add(&tester->knob_ma, inputs.knob_ma);
    if (tester->state != UNO_CHARGING || tester->output == UNO_CHARGER_ON)
        uno_window_add(&tester->cell_mv, inputs.cell_mv);
    if (!uno_is_running(tester))
        return;
    tester->ticks++;
    tester->silent_ticks++;
    if (tester->state == UNO_DISCHARGING)
        tester->drawn_ma_ticks += inputs.knob_ma;
    uno_state state = broken_limit(tester, tester->state);
    if (state == tester->state)
        state = tester->order.charge ? charge(tester) : discharge(tester);
    if (state != tester->state)
        uno_stop(tester, state);
}

uint32_t uno_drawn_uah(const uno_tester *tester)
{
    return tester->drawn_ma_ticks / (UNO_TICKS_PER_S * 36 / 10);
}

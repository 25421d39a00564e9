#include "board.h"
#include "protocol.h"

_Static_assert(BANDGAP_MV >= 1000 && BANDGAP_MV <= 1200, "the band gap lies between 1000 and 1200 mV");
_Static_assert(CHARGER_MA >= 0 && CHARGER_MA <= 1200, "a TP4056 gives about 1000 mA at most");

/* A flood of bytes must not hold up the limits. */
enum { MOST_BYTES_PER_TICK = 2 * UNO_LINE_BYTES };

static bool take_command(uno_session *session)
{
    char byte;
    for (uint8_t taken = 0; taken < MOST_BYTES_PER_TICK && board_read(&byte); taken++)
        if (uno_receive(session, byte))
            return true;
    return false;
}

int main(void)
{
    static uno_session session = {.charger_ma = CHARGER_MA};
    board_init();
    uno_greet(&session);
    board_write(session.reply);
    for (;;) {
        board_await_tick();
        uno_tick(&session.tester, uno_convert(board_measure(), BANDGAP_MV));
        bool answered = take_command(&session);
        board_switch(session.tester.output);
        if (answered)
            board_write(session.reply);
    }
}

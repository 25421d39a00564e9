/* The ATmega328P's registers, and nothing else. */
#ifndef UNO_BOARD_H
#define UNO_BOARD_H

#include "tester.h"

/* Switches everything off, then starts the watchdog, the tick, the converter and the serial port. */
void board_init(void);

/* Sleeps until the next tick, and feeds the watchdog. */
void board_await_tick(void);

uno_sums board_measure(void); /* Takes 37 ms of the tick's 50. */
void board_switch(uno_output output);

bool board_read(char *byte); /* False if none is waiting. */
void board_write(const char *text);

#endif

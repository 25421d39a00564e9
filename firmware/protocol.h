/* The tester's side of the line protocol in docs/arduino.md. */
#ifndef UNO_PROTOCOL_H
#define UNO_PROTOCOL_H

#include "tester.h"

enum { UNO_LINE_BYTES = 64 };

/* Start from {0} with charger_ma set. */
typedef struct {
    uno_tester tester;
    uint16_t charger_ma; /* What the charger's resistor sets; 0 if there is no charger. */
    bool armed;          /* tester.order has been set and not yet used. */
    char line[UNO_LINE_BYTES];
    uint8_t length;
    char reply[UNO_LINE_BYTES]; /* A whole line, with its ending. */
} uno_session;

/* Puts the identity in `reply`. */
void uno_greet(uno_session *session);

/* True when `byte` ends a command, which has then been carried out and answered in `reply`. Let a tick pass
 * before the next byte, so that a reading always shows the effect of the command before it. */
bool uno_receive(uno_session *session, char byte);

#endif

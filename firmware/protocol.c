#include "protocol.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define IDENTITY "cellkit-uno 1.0.0"
enum { PROTOCOL = 1, MOST_NUMBERS = 3, MOST_DIGITS = 9, TRAILER_BYTES = sizeof "*00\r\n" };

static const char *const state_words[UNO_STATES] = {
    [UNO_RESET] = "reset",     [UNO_DISCHARGING] = "discharging",
    [UNO_STOPPED] = "stopped", [UNO_CHARGING] = "charging",
    [UNO_CUTOFF] = "cutoff",   [UNO_FULL] = "full",
    [UNO_TIME] = "time",       [UNO_SILENCE] = "silence",
    [UNO_NO_CELL] = "nocell",  [UNO_LOW] = "low",
    [UNO_HIGH] = "high",       [UNO_KNOB] = "knob",
    [UNO_SUPPLY] = "supply",   [UNO_STALLED] = "stalled",
};

static unsigned checksum(const char *body)
{
    unsigned sum = 0;
    while (*body)
        sum ^= (unsigned char)*body++;
    return sum;
}

__attribute__((format(printf, 2, 3))) static void answer(uno_session *session, const char *format, ...)
{
    char *body = session->reply + 1;
    session->reply[0] = '$';
    va_list args;
    va_start(args, format);
    vsnprintf(body, UNO_LINE_BYTES - TRAILER_BYTES, format, args);
    va_end(args);
    snprintf(body + strlen(body), TRAILER_BYTES, "*%02X\r\n", checksum(body) & 0xFF);
}

static void refuse(uno_session *session, const char *why)
{
    answer(session, "ERR %s", why);
}

void uno_greet(uno_session *session)
{
    answer(session, "ID %d " IDENTITY " %d %u", PROTOCOL, UNO_MOST_MA, (unsigned)session->charger_ma);
}

static void report(uno_session *session)
{
    const uno_tester *tester = &session->tester;
    /* The window is empty in the tick that ends a test, which then reports the voltage that ended it. */
    uint16_t cell_mv = tester->cell_mv.count ? uno_window_mean(&tester->cell_mv) : tester->inputs.cell_mv;
    answer(session, "READ %s %u %u %lu %u", state_words[tester->state], (unsigned)cell_mv,
           (unsigned)uno_window_mean(&tester->knob_ma), (unsigned long)uno_drawn_uah(tester),
           (unsigned)tester->inputs.supply_mv);
}

static void arm(uno_session *session, bool charge, uint32_t limit_mv, uint32_t wanted_ma, uint32_t most_s)
{
    session->armed = false;
    if (uno_is_running(&session->tester)) {
        refuse(session, "busy");
    } else if (limit_mv < UNO_LEAST_MV || limit_mv > UNO_MOST_MV || wanted_ma < UNO_LEAST_MA ||
               wanted_ma > UNO_MOST_MA || most_s < 1 || most_s > UNO_MOST_S) {
        refuse(session, "range");
    } else {
        session->tester.order = (uno_order){.charge = charge,
                                            .limit_mv = (uint16_t)limit_mv,
                                            .wanted_ma = (uint16_t)wanted_ma,
                                            .most_s = most_s};
        session->armed = true;
        if (charge)
            answer(session, "CHG %lu %lu", (unsigned long)limit_mv, (unsigned long)most_s);
        else
            answer(session, "DIS %lu %lu %lu", (unsigned long)limit_mv, (unsigned long)wanted_ma,
                   (unsigned long)most_s);
    }
}

/* An order serves once, so a repeated ON never restarts a test that has ended. */
static void switch_on(uno_session *session)
{
    bool armed = session->armed;
    session->armed = false;
    if (armed)
        uno_start(&session->tester);
    if (uno_is_running(&session->tester))
        answer(session, "ON");
    else
        refuse(session, armed ? state_words[session->tester.state] : "order");
}

static void switch_off(uno_session *session)
{
    session->armed = false;
    if (uno_is_running(&session->tester))
        uno_stop(&session->tester, UNO_STOPPED);
    answer(session, "OFF");
}

/* Whether `body` is `word` followed by exactly `count` numbers. */
static bool matches(const char *body, const char *word, uint8_t count, uint32_t *numbers)
{
    if (strncmp(body, word, strlen(word)) != 0)
        return false;
    body += strlen(word);
    for (uint8_t i = 0; i < count; i++) {
        if (*body++ != ' ')
            return false;
        size_t digits = strspn(body, "0123456789");
        if (digits == 0 || digits > MOST_DIGITS)
            return false;
        for (numbers[i] = 0; digits > 0; digits--)
            numbers[i] = numbers[i] * 10 + (uint32_t)(*body++ - '0');
    }
    return *body == '\0';
}

static void obey(uno_session *session, const char *body)
{
    uint32_t numbers[MOST_NUMBERS];
    if (matches(body, "READ", 0, numbers)) {
        report(session);
    } else if (matches(body, "OFF", 0, numbers)) {
        switch_off(session);
    } else if (matches(body, "ON", 0, numbers)) {
        switch_on(session);
    } else if (matches(body, "ID", 0, numbers)) {
        uno_greet(session);
    } else if (matches(body, "DIS", 3, numbers)) {
        arm(session, false, numbers[0], numbers[1], numbers[2]);
    } else if (matches(body, "CHG", 2, numbers) && session->charger_ma > 0) {
        arm(session, true, numbers[0], UNO_MOST_MA, numbers[1]);
    } else {
        refuse(session, "command");
        return;
    }
    session->tester.silent_ticks = 0;
}

/* Cuts the checksum off `body` and says whether it is right. */
static bool take_checksum(char *body)
{
    char *star = strchr(body, '*'), expected[sizeof "00"];
    if (!star)
        return false;
    *star = '\0';
    snprintf(expected, sizeof expected, "%02X", checksum(body) & 0xFF);
    return strcmp(star + 1, expected) == 0;
}

bool uno_receive(uno_session *session, char byte)
{
    if (byte == '$')
        session->length = 0;
    else if (session->length == 0)
        return false;
    if (byte != '\n' && byte != '\r') {
        session->line[session->length] = byte;
        /* An overlong line is dropped whole. */
        session->length = (uint8_t)((session->length + 1) % UNO_LINE_BYTES);
        return false;
    }
    session->line[session->length] = '\0';
    session->length = 0;
    if (take_checksum(session->line + 1))
        obey(session, session->line + 1);
    else
        refuse(session, "checksum");
    return true;
}

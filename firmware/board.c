#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#define CLOCK_HZ 16000000UL
#define BAUD 115200UL

enum {
    CHARGER_OFF_PIN = _BV(PB0), /* D8 */
    LOAD_ON_PIN = _BV(PB1),     /* D9 */
    CELL_INPUT = 0,             /* A0 */
    KNOB_INPUT = 1,             /* A1 */
    BANDGAP_INPUT = 14,
    /* Conversions to throw away after a change of input. The band gap is a weak source and settles slowly. */
    PIN_SETTLING = 2,
    BANDGAP_SETTLING = 12,
    RESET_AFTER_250_MS = _BV(WDE) | _BV(WDP2),
    TIMER_PRESCALER = 64,
    INBOX_BYTES = 128,
};

static volatile bool ticked, converted;
static volatile char inbox[INBOX_BYTES];
static volatile uint8_t inbox_head, inbox_tail;

ISR(TIMER1_COMPA_vect, ISR_BLOCK)
{
    ticked = true;
}

ISR(ADC_vect, ISR_BLOCK)
{
    converted = true;
}

/* A byte that does not fit is dropped, and its line then fails the checksum. */
ISR(USART_RX_vect, ISR_BLOCK)
{
    uint8_t next = (uint8_t)((inbox_head + 1) % INBOX_BYTES);
    inbox[inbox_head] = (char)UDR0;
    if (next != inbox_tail)
        inbox_head = next;
}

/* One write moves both pins. */
void board_switch(uno_output output)
{
    PORTB = (uint8_t)((output == UNO_LOAD_ON ? LOAD_ON_PIN : 0) |
                      (output == UNO_CHARGER_ON ? 0 : CHARGER_OFF_PIN));
}

/* The second write must come within four cycles of the first. */
static void set_watchdog(uint8_t mode)
{
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = mode;
}

void board_init(void)
{
    /* Levels before directions: the other way round, D8 would pulse low and start the charger. */
    board_switch(UNO_ALL_OFF);
    DDRB = CHARGER_OFF_PIN | LOAD_ON_PIN;

    /* After it has fired, the watchdog is still running, at 16 ms. */
    MCUSR = 0;
    set_watchdog(0);
    set_watchdog(RESET_AFTER_250_MS);

    TCCR1A = 0;
    TCCR1B = _BV(WGM12) | _BV(CS11) | _BV(CS10);
    OCR1A = CLOCK_HZ / TIMER_PRESCALER / UNO_TICKS_PER_S - 1;
    TCNT1 = 0; /* The bootloader uses this timer. */
    TIMSK1 = _BV(OCIE1A);

    DIDR0 = _BV(ADC0D) | _BV(ADC1D);
    ADMUX = _BV(REFS0);
    ADCSRA = _BV(ADEN) | _BV(ADIE) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);

    UCSR0A = _BV(U2X0);
    UBRR0 = (CLOCK_HZ / 8 + BAUD / 2) / BAUD - 1;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

    SMCR = _BV(SE); /* Idle sleep, in which the timer and the serial port run on. */
    sei();
}

/* The instruction after sei() runs before any interrupt, so none can come between test and sleep. */
static void sleep_until(volatile bool *event)
{
    cli();
    while (!*event) {
        sei();
        sleep_cpu();
        cli();
    }
    *event = false;
    sei();
}

void board_await_tick(void)
{
    sleep_until(&ticked);
    __asm__ volatile("wdr");
}

static uint32_t sum_conversions(uint8_t count)
{
    uint32_t sum = 0;
    while (count-- > 0) {
        ADCSRA |= _BV(ADSC);
        sleep_until(&converted);
        sum += ADC;
    }
    return sum;
}

static uint32_t oversample(uint8_t input, uint8_t settling, uint8_t count)
{
    ADMUX = _BV(REFS0) | input;
    sum_conversions(settling);
    return sum_conversions(count);
}

uno_sums board_measure(void)
{
    uno_sums sums;
    sums.bandgap = oversample(BANDGAP_INPUT, BANDGAP_SETTLING, UNO_BANDGAP_SAMPLES);
    sums.knob = oversample(KNOB_INPUT, PIN_SETTLING, UNO_KNOB_SAMPLES);
    sums.cell = oversample(CELL_INPUT, PIN_SETTLING, UNO_CELL_SAMPLES);
    return sums;
}

bool board_read(char *byte)
{
    if (inbox_tail == inbox_head)
        return false;
    *byte = inbox[inbox_tail];
    inbox_tail = (uint8_t)((inbox_tail + 1) % INBOX_BYTES);
    return true;
}

void board_write(const char *text)
{
    while (*text) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text++;
    }
}

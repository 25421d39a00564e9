#include "chip.h"

#include <stdlib.h>

#include <avr_adc.h>
#include <avr_uart.h>
#include <sim_hex.h>

enum { CLOCK_HZ = 16000000, DDRB = 0x24, PORTB = 0x25, D8 = 1, D9 = 2, SPARE_FLASH = 0x7000 };
static const double SIMAVR_BANDGAP_V = 1.1;

static void pass_time(chip *uno, double seconds)
{
    circuit_advance(&uno->bench, seconds);
    uno->now_s += seconds;
}

/* A pin that is not driven is held off by its resistor. */
static void catch_up(chip *uno)
{
    const avr_t *avr = uno->avr;
    if (avr->cycle > uno->counted_cycle)
        pass_time(uno, (double)(avr->cycle - uno->counted_cycle) / CLOCK_HZ);
    uno->counted_cycle = avr->cycle;
    uno->bench.load_on = avr->data[DDRB] & avr->data[PORTB] & D9;
    uno->bench.charger_on = avr->data[DDRB] & ~avr->data[PORTB] & D8;
}

/* simavr's band gap is fixed, so another one is had by scaling every other voltage. */
static uint32_t millivolts(chip *uno, double volts, double noise_v)
{
    double noisy_v = volts + noise_v * sqrt(12) * (ck_random_unit(&uno->random) - 0.5);
    return (uint32_t)lround(fmax(0, noisy_v) * SIMAVR_BANDGAP_V / uno->bandgap_v * 1000);
}

/* The converter's noise is put on its reference, the one way to have it on the band gap too. */
static void on_conversion(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)value;
    chip *uno = context;
    avr_irq_t *inputs = irq - ADC_IRQ_OUT_TRIGGER;
    catch_up(uno);
    uno->avr->avcc = millivolts(uno, uno->supply_v, uno->noise_v * uno->supply_v / uno->bandgap_v);
    avr_raise_irq(inputs + ADC_IRQ_ADC0, millivolts(uno, uno->bench.holder_v, 0));
    avr_raise_irq(inputs + ADC_IRQ_ADC1, millivolts(uno, uno->bench.knob_a, 0));
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    chip *uno = context;
    if (uno->sent_count < sizeof uno->sent)
        uno->sent[uno->sent_count++] = (char)value;
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr;
    (void)cycles;
}

static bool load_hex(avr_t *avr, const char *path)
{
    ihex_chunk_p chunks = NULL;
    int count = read_ihex_chunks(path, &chunks);
    for (int i = 0; i < count; i++)
        avr_loadcode(avr, chunks[i].data, chunks[i].size, chunks[i].baseaddr);
    return count > 0;
}

bool chip_open(chip *uno, const char *hex_path)
{
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    *uno = (chip){.avr = avr, .bench = circuit_default(), .supply_v = 5, .bandgap_v = 1.1, .noise_v = 0.002};
    if (!avr || avr_init(avr) != 0 || !load_hex(avr, hex_path))
        return false;
    avr->frequency = CLOCK_HZ;
    avr->sleep = skip_sleep;
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), on_conversion,
                            uno);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte, uno);
    uint32_t no_console_or_sleep = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console_or_sleep);
    return true;
}

/* The pins are looked at after every instruction, so not even a glitch goes unseen. */
void chip_run_until(chip *uno, double time_s)
{
    if (uno->now_s < uno->boots_at_s)
        pass_time(uno, fmax(0, fmin(time_s, uno->boots_at_s) - uno->now_s));
    avr_t *avr = uno->avr;
    while (uno->now_s < time_s - 1e-9) {
        uint8_t directions = avr->data[DDRB], levels = avr->data[PORTB];
        avr_cycle_count_t until = avr->cycle + CLOCK_HZ / 1000;
        while (avr->cycle < until && directions == avr->data[DDRB] && levels == avr->data[PORTB]) {
            int state = avr_run(avr);
            if (state == cpu_Done || state == cpu_Crashed)
                abort();
        }
        catch_up(uno);
    }
}

void chip_receive(chip *uno, const char *bytes, size_t count)
{
    avr_irq_t *input = avr_io_getirq(uno->avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
    for (size_t i = 0; i < count && uno->now_s >= uno->boots_at_s; i++) {
        avr_raise_irq(input, (uint8_t)bytes[i]);
        if (i % 32 == 31) /* Let simavr's short queue empty. */
            chip_run_until(uno, uno->now_s + 0.007);
    }
}

void chip_reset(chip *uno, double bootloader_s)
{
    avr_reset(uno->avr);
    catch_up(uno);
    uno->boots_at_s = uno->now_s + bootloader_s;
}

void chip_hang(chip *uno)
{
    avr_t *avr = uno->avr;
    while (avr->state != cpu_Sleeping)
        avr_run(avr);
    uint8_t jump_to_itself[] = {0xFF, 0xCF};
    avr_loadcode(avr, jump_to_itself, sizeof jump_to_itself, SPARE_FLASH);
    avr->pc = SPARE_FLASH;
}

/* An ATmega328P in simavr, running a hex file, wired to the circuit. */
#ifndef RIG_CHIP_H
#define RIG_CHIP_H

#include <stddef.h>

#include <sim_avr.h>

#include "circuit.h"
#include "core/random.h"

typedef struct {
    avr_t *avr;
    circuit bench;
    double supply_v, bandgap_v, noise_v;
    double now_s;
    double boots_at_s; /* Until then the bootloader has the chip: the pins float, and bytes are lost. */
    avr_cycle_count_t counted_cycle;
    ck_random random;
    char sent[4096]; /* By the firmware; the caller empties it. */
    size_t sent_count;
} chip;

bool chip_open(chip *uno, const char *hex_path);
void chip_run_until(chip *uno, double time_s);
void chip_receive(chip *uno, const char *bytes, size_t count);
void chip_reset(chip *uno, double bootloader_s);

/* Traps the program in a loop, with the pins as they are and its interrupts still running. */
void chip_hang(chip *uno);

#endif

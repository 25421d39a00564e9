/* rig FILE.hex: the tester on a simulated bench. Each line of standard input is answered by one line of JSON.
 *
 *   set NAME VALUE   change the circuit
 *   send HEX         bytes for the firmware
 *   run SECONDS      as fast as possible; the answer holds what the firmware has sent
 *   reset SECONDS    with that long in the bootloader
 *   hang             trap the program in a loop
 *   plug             from now on run in real time behind a pseudo-terminal, and reset when that is opened
 *   state
 */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include <sim_hex.h>

#include "chip.h"

static const double BOOTLOADER_S = 1.5;
enum { LINE_BYTES = 2048, POLL_MS = 10 };

typedef struct {
    chip uno;
    int terminal; /* -1 until it is plugged in. */
    bool host_attached;
    double epoch_s;
} rig;

static double monotonic_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool set(chip *uno, const char *name, double value)
{
    circuit *bench = &uno->bench;
    const struct {
        const char *name;
        double *value;
    } settings[] = {
        {"capacity_mah", &bench->capacity_mah},
        {"soc", &bench->soc},
        {"cell_ohm", &bench->cell_ohm},
        {"inserted", &bench->inserted},
        {"knob_a", &bench->knob_a},
        {"charger_a", &bench->charger_a},
        {"charger_v", &bench->charger_v},
        {"bleed_ohm", &bench->bleed_ohm},
        {"supply_v", &uno->supply_v},
        {"bandgap_v", &uno->bandgap_v},
        {"noise_v", &uno->noise_v},
    };
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        if (strcmp(name, settings[i].name) == 0) {
            *settings[i].value = value;
            return true;
        }
    }
    return false;
}

static bool plug(rig *self)
{
    self->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    struct termios mode;
    if (self->terminal < 0 || unlockpt(self->terminal) != 0 || tcgetattr(self->terminal, &mode) != 0)
        return false;
    cfmakeraw(&mode);
    tcsetattr(self->terminal, TCSANOW, &mode);
    /* Once it has been opened and closed, a hang-up means that nobody has it open. */
    close(open(ptsname(self->terminal), O_RDWR | O_NOCTTY));
    self->epoch_s = monotonic_s() - self->uno.now_s;
    return true;
}

static void serve_terminal(rig *self)
{
    chip *uno = &self->uno;
    chip_run_until(uno, monotonic_s() - self->epoch_s);
    struct pollfd terminal = {.fd = self->terminal, .events = POLLIN};
    bool attached = poll(&terminal, 1, 0) >= 0 && !(terminal.revents & POLLHUP);
    if (attached && !self->host_attached)
        chip_reset(uno, BOOTLOADER_S);
    else if (attached && uno->sent_count > 0 && write(self->terminal, uno->sent, uno->sent_count) < 0)
        perror("rig");
    uno->sent_count = 0;
    self->host_attached = attached;
    char bytes[LINE_BYTES];
    ssize_t count = read(self->terminal, bytes, sizeof bytes);
    if (count > 0)
        chip_receive(uno, bytes, (size_t)count);
}

static bool obey(rig *self, char *line)
{
    chip *uno = &self->uno;
    const char *verb = strsep(&line, " \n"), *operand = line ? strsep(&line, " \n") : "";
    uint8_t bytes[LINE_BYTES];
    if (strcmp(verb, "set") == 0)
        return line && set(uno, operand, strtod(line, NULL));
    if (strcmp(verb, "plug") == 0)
        return plug(self);
    if (strcmp(verb, "send") == 0)
        chip_receive(uno, (const char *)bytes, (size_t)read_hex_string(operand, bytes, sizeof bytes));
    else if (strcmp(verb, "run") == 0)
        chip_run_until(uno, uno->now_s + strtod(operand, NULL));
    else if (strcmp(verb, "reset") == 0)
        chip_reset(uno, strtod(operand, NULL));
    else if (strcmp(verb, "hang") == 0)
        chip_hang(uno);
    else
        return strcmp(verb, "state") == 0;
    return true;
}

static void print_state(rig *self)
{
    chip *uno = &self->uno;
    const circuit *bench = &uno->bench;
    printf("{\"time_s\":%.6f,\"load\":%d,\"charger\":%d,\"load_s\":%.9f,\"charger_s\":%.9f,\"both_s\":%.9f,",
           uno->now_s, bench->load_on, bench->charger_on, bench->load_s, bench->charger_s, bench->both_s);
    printf(
        "\"holder_v\":%.5f,\"soc\":%.6f,\"drawn_mah\":%.6f,\"charged_mah\":%.6f,\"port\":\"%s\",\"sent\":\"",
        bench->holder_v, bench->soc, bench->drawn_mah, bench->charged_mah,
        self->terminal < 0 ? "" : ptsname(self->terminal));
    for (size_t i = 0; i < uno->sent_count; i++)
        printf("\\u%04x", (uint8_t)uno->sent[i]);
    uno->sent_count = 0;
    puts("\"}");
    fflush(stdout);
}

int main(int argc, char **argv)
{
    static rig self = {.terminal = -1};
    if (argc != 2 || !chip_open(&self.uno, argv[1])) {
        fputs("usage: rig FILE.hex\n", stderr);
        return 2;
    }
    setvbuf(stdin, NULL, _IONBF, 0); /* So that poll sees every line. */
    for (char line[LINE_BYTES];;) {
        struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
        bool commanded = poll(&input, 1, self.terminal < 0 ? -1 : POLL_MS) > 0;
        if (self.terminal >= 0)
            serve_terminal(&self);
        if (!commanded)
            continue;
        if (!fgets(line, sizeof line, stdin))
            return 0;
        if (!obey(&self, line)) {
            fprintf(stderr, "rig: cannot %s\n", line);
            return 2;
        }
        print_state(&self);
    }
}

#include <string.h>

#include "measure/bms/emulated_pack.h"

enum { REQUEST_BYTES = 7, HEADER_BYTES = 4, GROUP_LOW_BIT = 1 << 1, DISCHARGE_HOT_BIT = 1 << 6 };

static uint8_t *put_basics(const ck_emulator *emulator, uint8_t *end)
{
    const ck_emulated_pack *pack = emulator->state;
    double soc = fmax(0, pack->groups[0].soc), nominal_mah = fmin(655350, ck_emulated_pack_mah(pack));
    end = ck_emulated_put_word(end, ck_emulated_pack_v(emulator) * 100);
    end = ck_emulated_put_word(end, pack->current_a * 100);
    end = ck_emulated_put_word(end, soc * nominal_mah / 10);
    end = ck_emulated_put_word(end, nominal_mah / 10);
    end += 8; /* Cycles, date and balancing. */
    end = ck_emulated_put_word(end, (pack->empty ? GROUP_LOW_BIT : 0) | (pack->hot ? DISCHARGE_HOT_BIT : 0));
    *end++ = 0x10; /* Version. */
    *end++ = (uint8_t)lround(soc * 100);
    *end++ = pack->empty || pack->hot ? 1 : 3;
    *end++ = (uint8_t)pack->series;
    *end++ = 1;
    return ck_emulated_put_word(end, 2731 + pack->temperature_c * 10);
}

static void answer(ck_emulator *emulator, uint8_t request)
{
    static const char model[] = "SIMULATED";
    uint8_t frame[HEADER_BYTES + 2 * CK_BMS_MAX_GROUPS + 3] = {0xDD, request}, *end = frame + HEADER_BYTES;
    if (request == 3)
        end = put_basics(emulator, end);
    else if (request == 4)
        for (size_t i = 0; i < ((const ck_emulated_pack *)emulator->state)->series; i++)
            end = ck_emulated_put_word(end, ck_emulated_group_v(emulator, i) * 1000);
    else if (request == 5)
        end = mempcpy(end, model, sizeof model - 1);
    else
        frame[2] = 0x80;
    frame[3] = (uint8_t)(end - frame - HEADER_BYTES);
    int sum = 0;
    for (const uint8_t *byte = frame + 2; byte < end; byte++)
        sum += *byte;
    end = ck_emulated_put_word(end, 0x10000 - sum);
    *end++ = 0x77;
    ck_emulator_send(emulator, frame, (size_t)(end - frame));
}

static size_t receive(ck_emulator *emulator, const uint8_t *bytes, size_t length)
{
    if (length < REQUEST_BYTES)
        return 0;
    if (bytes[0] != 0xDD || bytes[1] != 0xA5 || bytes[3] != 0 || bytes[6] != 0x77 ||
        bytes[2] + bytes[4] * 256 + bytes[5] != 0x10000)
        return 1;
    answer(emulator, bytes[2]);
    return REQUEST_BYTES;
}

const ck_emulator_kind ck_jbd_emulator = {.state_size = sizeof(ck_emulated_pack),
                                          .open = ck_emulated_pack_open,
                                          .receive = receive,
                                          .tick = ck_emulated_pack_tick,
                                          .tick_s = 1};

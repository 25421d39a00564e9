#include <string.h>

#include "measure/bms/emulated_pack.h"

enum {
    FRAME_BYTES = 13,
    DATA_BYTES = 8,
    PADDED_FRAMES = 16,
    GROUP_LOW_BIT = 1 << 3,
    DISCHARGE_HOT_BIT = 1 << 5
};

static uint8_t sum_of(const uint8_t *frame)
{
    uint8_t sum = 0;
    for (const uint8_t *byte = frame; byte < frame + FRAME_BYTES - 1; byte++)
        sum += *byte;
    return sum;
}

static void send_frame(ck_emulator *emulator, uint8_t request, const uint8_t data[DATA_BYTES])
{
    uint8_t frame[FRAME_BYTES] = {0xA5, 0x01, request, DATA_BYTES};
    memcpy(frame + 4, data, DATA_BYTES);
    frame[FRAME_BYTES - 1] = sum_of(frame);
    ck_emulator_send(emulator, frame, sizeof frame);
}

/* The long form, padded with zeros. */
static void send_groups(ck_emulator *emulator)
{
    const ck_emulated_pack *pack = emulator->state;
    for (size_t frame = 0; frame < PADDED_FRAMES; frame++) {
        uint8_t data[DATA_BYTES] = {(uint8_t)(frame + 1), [7] = 0xF9}, *end = data + 1;
        for (size_t group = 3 * frame; group < 3 * frame + 3 && group < pack->series; group++)
            end = ck_emulated_put_word(end, ck_emulated_group_v(emulator, group) * 1000);
        send_frame(emulator, 0x95, data);
    }
}

static void answer(ck_emulator *emulator, uint8_t request)
{
    const ck_emulated_pack *pack = emulator->state;
    double soc = fmax(0, pack->groups[0].soc), remaining_mah = round(soc * ck_emulated_pack_mah(pack));
    uint8_t data[DATA_BYTES] = {0};
    switch (request) {
    case 0x90:
        ck_emulated_put_word(data, ck_emulated_pack_v(emulator) * 10);
        ck_emulated_put_word(data + 4, 30000 - pack->current_a * 10); /* Positive when discharging. */
        ck_emulated_put_word(data + 6, soc * 1000);
        break;
    case 0x93:
        data[0] = pack->current_a < 0 ? 2 : 0;
        data[1] = 1;
        data[2] = !pack->empty && !pack->hot;
        ck_emulated_put_word(ck_emulated_put_word(data + 4, floor(remaining_mah / 65536)), remaining_mah);
        break;
    case 0x94:
        data[0] = (uint8_t)pack->series;
        data[1] = 1;
        break;
    case 0x95: send_groups(emulator); return;
    case 0x96:
        data[0] = 1;
        data[1] = (uint8_t)lround(pack->temperature_c + 40);
        break;
    case 0x98:
        data[0] = pack->empty ? GROUP_LOW_BIT : 0;
        data[1] = pack->hot ? DISCHARGE_HOT_BIT : 0;
        break;
    default: return;
    }
    send_frame(emulator, request, data);
}

static size_t receive(ck_emulator *emulator, const uint8_t *bytes, size_t length)
{
    if (length < FRAME_BYTES)
        return 0;
    if (bytes[0] != 0xA5 || bytes[1] != 0x40 || bytes[FRAME_BYTES - 1] != sum_of(bytes))
        return 1;
    answer(emulator, bytes[2]);
    return FRAME_BYTES;
}

const ck_emulator_kind ck_daly_emulator = {.state_size = sizeof(ck_emulated_pack),
                                           .open = ck_emulated_pack_open,
                                           .receive = receive,
                                           .tick = ck_emulated_pack_tick,
                                           .tick_s = 1};

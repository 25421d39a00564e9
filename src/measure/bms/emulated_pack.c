#include "measure/bms/emulated_pack.h"

enum { DEFAULT_SERIES = 7, DEFAULT_PARALLEL = 4, FAULTY_GROUP = 2 };
static const double REST_S = 30, CYCLE_S = 120, START_SOC = 0.9, FLAT_LOSS = 0.2, MOST_CURRENT_A = 100;
static const double MISMATCH = 0.01; /* The groups' resistances lie within this of the mean. */
static const double ROOM_C = 25, LOADED_C = 35, OVERHEATED_C = 95, WARMING_S = 600;

void ck_emulated_pack_build(ck_emulator *emulator, size_t series, size_t parallel)
{
    ck_emulated_pack *pack = emulator->state;
    *pack = (ck_emulated_pack){.series = series, .parallel = parallel, .temperature_c = ROOM_C};
    for (size_t i = 0; i < series; i++) {
        pack->groups[i] = emulator->cell;
        pack->groups[i].soc = START_SOC + 0.004 * (ck_random_unit(&emulator->random) - 0.5);
        pack->groups[i].series_mohm *= 1 + MISMATCH * (2 * ck_random_unit(&emulator->random) - 1);
    }
}

void ck_emulated_pack_open(ck_emulator *emulator)
{
    if (((ck_emulated_pack *)emulator->state)->series == 0)
        ck_emulated_pack_build(emulator, DEFAULT_SERIES, DEFAULT_PARALLEL);
}

static bool group_has_fault(const ck_emulator *emulator, size_t group, ck_fault_kind kind)
{
    const ck_emulated_pack *pack = emulator->state;
    return group == (pack->series > FAULTY_GROUP ? FAULTY_GROUP : 0) && ck_emulator_has_fault(emulator, kind);
}

static double true_group_v(const ck_emulator *emulator, size_t group)
{
    ck_model_cell cell = ((const ck_emulated_pack *)emulator->state)->groups[group];
    if (group_has_fault(emulator, group, CK_FAULT_FLAT))
        cell.soc -= FLAT_LOSS;
    return ck_model_cell_voltage_v(&cell);
}

double ck_emulated_pack_mah(const ck_emulated_pack *pack)
{
    return pack->groups[0].capacity_mah * (double)pack->parallel;
}

void ck_emulated_pack_tick(ck_emulator *emulator)
{
    ck_emulated_pack *pack = emulator->state;
    double tick_s = emulator->kind->tick_s;
    pack->hot = ck_emulator_has_fault(emulator, CK_FAULT_HOT);
    bool loaded = fmod(emulator->now_s, CYCLE_S) >= REST_S && !pack->empty && !pack->hot;
    pack->current_a = loaded ? -fmin(MOST_CURRENT_A, ck_emulated_pack_mah(pack) / 1000) : 0;
    pack->temperature_c += ((loaded ? LOADED_C : ROOM_C) - pack->temperature_c) * tick_s / WARMING_S;
    if (pack->hot)
        pack->temperature_c = OVERHEATED_C;
    for (size_t i = 0; i < pack->series; i++) {
        bool short_of_one = pack->parallel > 1 && group_has_fault(emulator, i, CK_FAULT_WELD);
        pack->groups[i].current_a = pack->current_a / (double)(pack->parallel - short_of_one);
        ck_model_cell_advance(&pack->groups[i], tick_s);
        pack->empty = pack->empty || true_group_v(emulator, i) < pack->groups[i].empty_v;
    }
}

double ck_emulated_group_v(const ck_emulator *emulator, size_t group)
{
    return group_has_fault(emulator, group, CK_FAULT_PULL) ? 0 : true_group_v(emulator, group);
}

double ck_emulated_pack_v(const ck_emulator *emulator)
{
    double voltage_v = 0;
    for (size_t i = 0; i < ((const ck_emulated_pack *)emulator->state)->series; i++)
        voltage_v += true_group_v(emulator, i);
    return voltage_v;
}

uint8_t *ck_emulated_put_word(uint8_t *bytes, double value)
{
    uint16_t word = (uint16_t)lround(value);
    bytes[0] = (uint8_t)(word >> 8);
    bytes[1] = (uint8_t)word;
    return bytes + 2;
}

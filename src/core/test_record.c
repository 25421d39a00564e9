#include "core/test_record.h"

#include <math.h>

ck_test_record ck_test_record_new(ck_test_kind kind, const char *cell_id)
{
    return (ck_test_record){
        .kind = kind,
        .cell_id = cell_id,
        .started_unix_s = NAN,
        .current_a = NAN,
        .cutoff_v = NAN,
        .capacity_mah = NAN,
        .integral_mah = NAN,
        .instrument_mah = NAN,
        .energy_wh = NAN,
        .mean_voltage_v = NAN,
        .duration_s = NAN,
        .start_voltage_v = NAN,
        .end_voltage_v = NAN,
        .max_temperature_c = NAN,
    };
}

const char *ck_test_kind_name(ck_test_kind kind)
{
    static const char *const names[] = {"discharge", "charge", "storage", "pulse", "spectrum", "rest"};
    return names[kind];
}

const char *ck_test_outcome_name(ck_test_outcome outcome)
{
    static const char *const names[] = {"running", "complete", "partial", "interrupted"};
    return names[outcome];
}

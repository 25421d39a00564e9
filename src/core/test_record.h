/* One charge, discharge or pulse of one cell, whether measured here or read from a log. */
#ifndef CK_CORE_TEST_RECORD_H
#define CK_CORE_TEST_RECORD_H

#include <stdbool.h>
#include <stdint.h>

/* Only a complete CK_TEST_DISCHARGE gives a cell its capacity. */
typedef enum {
    CK_TEST_DISCHARGE,
    CK_TEST_CHARGE,
    CK_TEST_STORAGE,
    CK_TEST_PULSE,
    CK_TEST_SPECTRUM,
    CK_TEST_REST
} ck_test_kind;

typedef enum {
    CK_TEST_RUNNING,
    CK_TEST_COMPLETE,
    CK_TEST_PARTIAL,     /* Not from full, stopped early, or with a gap. */
    CK_TEST_INTERRUPTED, /* Its process died. */
} ck_test_outcome;

/* Start from ck_test_record_new. Unknown is NULL or NaN. Currents, charges and energies are magnitudes. */
typedef struct {
    ck_test_kind kind;
    const char *cell_id, *instrument, *channel;
    double started_unix_s;
    double current_a, cutoff_v;
    int64_t voltage_calibration, current_calibration; /* Their ids; 0 for none. */
    bool simulated;

    ck_test_outcome outcome;
    const char *end_reason;              /* In a few words: "reached the cut-off". */
    double capacity_mah;                 /* The figure to use; it is one of the next two. */
    double integral_mah, instrument_mah; /* From the samples, and by the instrument's own count. */
    double energy_wh, mean_voltage_v, duration_s;
    double start_voltage_v, end_voltage_v, max_temperature_c;
} ck_test_record;

ck_test_record ck_test_record_new(ck_test_kind kind, const char *cell_id);

/* The words that the database and the output use. */
const char *ck_test_kind_name(ck_test_kind kind);
const char *ck_test_outcome_name(ck_test_outcome outcome);

#endif

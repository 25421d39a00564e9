/* What a finished pack's BMS reported. */
#ifndef CK_STORE_BMS_LOG_H
#define CK_STORE_BMS_LOG_H

#include "store/store.h"

typedef struct {
    const char *device;
    const char *pack;  /* A name, which outlasts the saved pack; may be NULL. */
    const char *flags; /* The protections that have tripped, in words; NULL for none. */
    double unix_s, voltage_v, current_a, soc_pct;
    const double *groups_v, *temperatures_c;
    size_t group_count, temperature_count;
    bool simulated;
} ck_bms_record;

ck_status ck_store_add_bms_record(ck_store *store, const ck_bms_record *record, ck_error *err);

#endif

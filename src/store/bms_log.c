#include "store/bms_log.h"

#include "store/sql.h"

static ck_status add_numbered(ck_store *store, const char *sql, int64_t reading_id, const double *values,
                              size_t count, ck_error *err)
{
    for (size_t i = 0; i < count; i++)
        CK_TRY(CK_RUN(store, err, sql, sql_int(reading_id), sql_int((int64_t)i + 1), sql_real(values[i])));
    return CK_OK;
}

static ck_status add_record(ck_store *store, const ck_bms_record *record, ck_error *err)
{
    CK_TRY(CK_RUN(store, err,
                  "INSERT INTO bms_readings (device, pack, unix_s, voltage_v, current_a, soc_pct, flags, "
                  "simulated) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                  sql_text(record->device), sql_text(record->pack), sql_real(record->unix_s),
                  sql_real(record->voltage_v), sql_real(record->current_a), sql_real(record->soc_pct),
                  sql_text(record->flags), sql_int(record->simulated)));
    int64_t id = sqlite3_last_insert_rowid(store->db);
    CK_TRY(add_numbered(store, "INSERT INTO bms_groups VALUES (?, ?, ?)", id, record->groups_v,
                        record->group_count, err));
    return add_numbered(store, "INSERT INTO bms_temperatures VALUES (?, ?, ?)", id, record->temperatures_c,
                        record->temperature_count, err);
}

ck_status ck_store_add_bms_record(ck_store *store, const ck_bms_record *record, ck_error *err)
{
    CK_TRY(ck_store_begin(store, err));
    return ck_store_end(store, add_record(store, record, err), err);
}

#include "store/readings.h"

#include "store/sql.h"

#define ORIGIN_COLUMNS "cell_id, instrument, channel, label, unix_s, test_id, import_id, simulated"
#define ORIGIN_VALUES(origin)                                                                                \
    sql_text((origin)->cell_id), sql_text((origin)->instrument), sql_text((origin)->channel),                \
        sql_text((origin)->label), sql_real((origin)->unix_s), sql_id((origin)->test_id),                    \
        sql_id((origin)->import_id), sql_int((origin)->simulated)

ck_status ck_store_add_impedance(ck_store *store, const ck_reading_origin *origin,
                                 const ck_impedance *impedance, ck_error *err)
{
    CK_TRY(ck_store_begin(store, err));
    ck_status status = ck_store_add_cell(store, origin->cell_id, origin->simulated, err);
    if (status == CK_OK)
        status = CK_RUN(store, err,
                        "INSERT INTO impedances (" ORIGIN_COLUMNS ", kind, real_mohm, imaginary_mohm, "
                        "frequency_hz, soc_pct) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        ORIGIN_VALUES(origin), sql_text(ck_sql_resistance_word(impedance->kind)),
                        sql_real(impedance->real_mohm), sql_real(impedance->imaginary_mohm),
                        sql_real(impedance->frequency_hz), sql_real(impedance->soc_pct));
    return ck_store_end(store, status, err);
}

ck_status ck_store_add_rest_voltage(ck_store *store, const ck_reading_origin *origin, double voltage_v,
                                    ck_error *err)
{
    CK_TRY(ck_store_begin(store, err));
    ck_status status = ck_store_add_cell(store, origin->cell_id, origin->simulated, err);
    if (status == CK_OK)
        status = CK_RUN(store, err,
                        "INSERT INTO rest_voltages (" ORIGIN_COLUMNS ", voltage_v) "
                        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        ORIGIN_VALUES(origin), sql_real(voltage_v));
    return ck_store_end(store, status, err);
}

ck_status ck_store_has_reading(ck_store *store, const char *cell_id, ck_reading_kind kind, bool simulated,
                               bool *found, ck_error *err)
{
    const char *word = kind == CK_READING_CAPACITY  ? "capacity"
                       : kind == CK_READING_VOLTAGE ? "voltage"
                                                    : ck_sql_resistance_word(kind);
    int64_t row;
    CK_TRY(CK_GET(store, &row, err,
                  "SELECT 1 FROM (SELECT cell_id, simulated, 'capacity' AS kind FROM usable_discharges "
                  "UNION ALL SELECT cell_id, simulated, 'voltage' FROM usable_rest_voltages "
                  "UNION ALL SELECT cell_id, simulated, kind FROM usable_impedances) "
                  "WHERE cell_id = ? AND simulated = ? AND kind = ? LIMIT 1",
                  sql_text(cell_id), sql_int(simulated), sql_text(word)));
    *found = row;
    return CK_OK;
}

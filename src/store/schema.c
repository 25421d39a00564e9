#include "store/schema.h"

#include <stdio.h>

#include "store/sql.h"

enum { APPLICATION_ID = 0x436B6974 }; /* "Ckit" */

static const char VERSION_1[] =
    "CREATE TABLE lots (\n"
    "  lot TEXT PRIMARY KEY NOT NULL, supplier TEXT, model TEXT, received_unix_s REAL);\n"

    "CREATE TABLE cells (\n"
    "  id INTEGER PRIMARY KEY, cell_id TEXT NOT NULL UNIQUE CHECK (cell_id <> ''),\n"
    "  lot TEXT REFERENCES lots, model TEXT, chemistry TEXT, location TEXT, status TEXT, notes TEXT,\n"
    "  simulated INTEGER NOT NULL DEFAULT 0);\n"

    "CREATE TABLE imports (\n"
    "  id INTEGER PRIMARY KEY, file TEXT NOT NULL, format TEXT NOT NULL, digest TEXT NOT NULL,\n"
    "  imported_unix_s REAL NOT NULL);\n"
    "CREATE INDEX imports_by_digest ON imports (digest);\n"

    "CREATE TABLE calibrations (\n"
    "  id INTEGER PRIMARY KEY, instrument TEXT NOT NULL, channel TEXT NOT NULL, quantity TEXT NOT NULL,\n"
    "  gain REAL NOT NULL, zero_offset REAL NOT NULL, error_before REAL, error_after REAL, points INTEGER,\n"
    "  unix_s REAL, simulated INTEGER NOT NULL DEFAULT 0);\n"

    "CREATE TABLE tests (\n"
    "  id INTEGER PRIMARY KEY, cell_id TEXT NOT NULL REFERENCES cells (cell_id) ON UPDATE CASCADE,\n"
    "  kind TEXT NOT NULL, outcome TEXT NOT NULL, end_reason TEXT,\n"
    "  instrument TEXT, channel TEXT, started_unix_s REAL, current_a REAL, cutoff_v REAL,\n"
    "  capacity_mah REAL, integral_mah REAL, instrument_mah REAL, energy_wh REAL, mean_voltage_v REAL,\n"
    "  duration_s REAL, start_voltage_v REAL, end_voltage_v REAL, max_temperature_c REAL,\n"
    "  voltage_calibration INTEGER REFERENCES calibrations,\n"
    "  current_calibration INTEGER REFERENCES calibrations,\n"
    "  import_id INTEGER REFERENCES imports, label TEXT, retest TEXT,\n"
    "  simulated INTEGER NOT NULL DEFAULT 0, accepted INTEGER NOT NULL DEFAULT 0,\n"
    "  void INTEGER NOT NULL DEFAULT 0, void_reason TEXT);\n"
    "CREATE INDEX tests_by_cell ON tests (cell_id);\n"
    "CREATE INDEX running_tests ON tests (cell_id) WHERE outcome = 'running';\n"

    "CREATE TABLE samples (\n"
    "  test_id INTEGER NOT NULL REFERENCES tests, number INTEGER NOT NULL,\n"
    "  time_s REAL NOT NULL, voltage_v REAL, current_a REAL, temperature_c REAL,\n"
    "  after_gap INTEGER NOT NULL DEFAULT 0,\n"
    "  PRIMARY KEY (test_id, number)) WITHOUT ROWID;\n"

    "CREATE TABLE impedances (\n"
    "  id INTEGER PRIMARY KEY, cell_id TEXT NOT NULL REFERENCES cells (cell_id) ON UPDATE CASCADE,\n"
    "  kind TEXT NOT NULL CHECK (kind IN ('ac', 'dc', 'unstated')),\n"
    "  real_mohm REAL NOT NULL, imaginary_mohm REAL, frequency_hz REAL, soc_pct REAL,\n"
    "  instrument TEXT, channel TEXT, label TEXT, unix_s REAL,\n"
    "  test_id INTEGER REFERENCES tests, import_id INTEGER REFERENCES imports,\n"
    "  simulated INTEGER NOT NULL DEFAULT 0, void INTEGER NOT NULL DEFAULT 0, void_reason TEXT);\n"
    "CREATE INDEX impedances_by_cell ON impedances (cell_id);\n"
    "CREATE INDEX impedances_by_test ON impedances (test_id) WHERE test_id IS NOT NULL;\n"

    "CREATE TABLE rest_voltages (\n"
    "  id INTEGER PRIMARY KEY, cell_id TEXT NOT NULL REFERENCES cells (cell_id) ON UPDATE CASCADE,\n"
    "  voltage_v REAL NOT NULL, instrument TEXT, channel TEXT, label TEXT, unix_s REAL,\n"
    "  test_id INTEGER REFERENCES tests, import_id INTEGER REFERENCES imports,\n"
    "  simulated INTEGER NOT NULL DEFAULT 0, void INTEGER NOT NULL DEFAULT 0, void_reason TEXT);\n"
    "CREATE INDEX rest_voltages_by_cell ON rest_voltages (cell_id);\n"

    "CREATE TABLE packs (\n"
    "  pack TEXT PRIMARY KEY NOT NULL CHECK (pack <> ''),\n"
    "  series INTEGER NOT NULL, parallel INTEGER NOT NULL,\n"
    "  resistance_kind TEXT, lower_bound_mah REAL, modules TEXT, holder TEXT, command_line TEXT,\n"
    "  saved_unix_s REAL NOT NULL);\n"
    "CREATE TABLE pack_cells (\n"
    "  cell_id TEXT PRIMARY KEY NOT NULL REFERENCES cells (cell_id) ON UPDATE CASCADE,\n"
    "  pack TEXT NOT NULL REFERENCES packs ON DELETE CASCADE,\n"
    "  group_number INTEGER NOT NULL, position INTEGER NOT NULL, capacity_mah REAL, resistance_mohm REAL,\n"
    "  UNIQUE (pack, group_number, position));\n"
    "CREATE TABLE pack_options (\n"
    "  pack TEXT NOT NULL REFERENCES packs ON DELETE CASCADE, number INTEGER NOT NULL,\n"
    "  name TEXT NOT NULL, value TEXT, PRIMARY KEY (pack, number));\n"

    "CREATE TABLE bms_readings (\n"
    "  id INTEGER PRIMARY KEY, device TEXT, pack TEXT, unix_s REAL, voltage_v REAL, current_a REAL,\n"
    "  soc_pct REAL, flags TEXT, simulated INTEGER NOT NULL DEFAULT 0);\n"
    "CREATE TABLE bms_groups (\n"
    "  reading_id INTEGER NOT NULL REFERENCES bms_readings, group_number INTEGER NOT NULL, voltage_v REAL,\n"
    "  PRIMARY KEY (reading_id, group_number)) WITHOUT ROWID;\n"
    "CREATE TABLE bms_temperatures (\n"
    "  reading_id INTEGER NOT NULL REFERENCES bms_readings, sensor INTEGER NOT NULL, temperature_c REAL,\n"
    "  PRIMARY KEY (reading_id, sensor)) WITHOUT ROWID;\n"

    "CREATE VIEW usable_discharges AS\n"
    "  SELECT t.* FROM tests t JOIN cells c USING (cell_id, simulated)\n"
    "  WHERE kind = 'discharge' AND (outcome = 'complete' OR accepted) AND NOT void AND capacity_mah > 0;\n"
    "CREATE VIEW usable_impedances AS\n"
    "  SELECT r.* FROM impedances r JOIN cells c USING (cell_id, simulated)\n"
    "  WHERE NOT r.void AND NOT EXISTS (SELECT 1 FROM tests t WHERE t.id = r.test_id AND t.void);\n"
    "CREATE VIEW usable_rest_voltages AS\n"
    "  SELECT r.* FROM rest_voltages r JOIN cells c USING (cell_id, simulated)\n"
    "  WHERE NOT r.void AND NOT EXISTS (SELECT 1 FROM tests t WHERE t.id = r.test_id AND t.void);\n"

    /* The last one stored counts, unless another has a later date or it is only a table's retest column. */
    "CREATE VIEW counting_tests AS\n"
    "  SELECT c.cell_id, (\n"
    "    SELECT id FROM usable_discharges d WHERE d.cell_id = c.cell_id\n"
    "    ORDER BY retest IS NOT NULL, coalesce(started_unix_s < (\n"
    "      SELECT max(started_unix_s) FROM usable_discharges e\n"
    "      WHERE e.cell_id = d.cell_id AND e.retest IS NULL), 0), id DESC LIMIT 1) AS test_id\n"
    "  FROM cells c;\n"

    "CREATE VIEW latest_resistances AS\n"
    "  SELECT * FROM usable_impedances r WHERE (kind <> 'ac' OR coalesce(frequency_hz, 1000) = 1000)\n"
    "  AND NOT EXISTS (\n"
    "    SELECT 1 FROM usable_impedances n WHERE n.cell_id = r.cell_id AND n.kind = r.kind\n"
    "    AND n.frequency_hz IS r.frequency_hz AND n.soc_pct IS r.soc_pct AND n.unix_s > r.unix_s);\n"

    "CREATE VIEW cell_summary AS\n"
    "  SELECT c.cell_id, t.capacity_mah,\n"
    "    (SELECT real_mohm FROM latest_resistances r WHERE r.cell_id = c.cell_id AND kind = 'ac'\n"
    "     ORDER BY soc_pct DESC, id DESC LIMIT 1) AS ac_resistance_mohm,\n"
    "    (SELECT real_mohm FROM latest_resistances r WHERE r.cell_id = c.cell_id AND kind = 'dc'\n"
    "     ORDER BY soc_pct DESC, id DESC LIMIT 1) AS dc_resistance_mohm,\n"
    "    (SELECT real_mohm FROM latest_resistances r WHERE r.cell_id = c.cell_id AND kind = 'unstated'\n"
    "     ORDER BY soc_pct DESC, id DESC LIMIT 1) AS unstated_resistance_mohm,\n"
    "    c.lot, coalesce(c.model, l.model) AS model, l.supplier,\n"
    "    c.chemistry, c.location, c.status, c.notes,\n"
    "    p.pack, t.id AS test_id, t.channel, t.current_a AS test_current_a, t.cutoff_v AS test_cutoff_v,\n"
    "    t.energy_wh, datetime(t.started_unix_s, 'unixepoch') AS tested, c.simulated, c.id AS number\n"
    "  FROM cells c JOIN counting_tests USING (cell_id) LEFT JOIN tests t ON t.id = test_id\n"
    "  LEFT JOIN lots l USING (lot) LEFT JOIN pack_cells p ON p.cell_id = c.cell_id;\n";

/* MIGRATIONS[n] takes version n to n + 1. A released one never changes: append another. */
static const char *const MIGRATIONS[] = {VERSION_1};

int64_t ck_schema_latest_version(void)
{
    return (int64_t)CK_COUNT(MIGRATIONS);
}

ck_status ck_schema_identify(ck_store *store, int64_t *version, ck_error *err)
{
    ck_query query =
        ck_query_start(store,
                       "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
                       "FROM pragma_application_id, pragma_user_version",
                       NULL, 0);
    int64_t application = 0, objects = 0;
    *version = 0;
    if (ck_query_next(&query)) {
        application = ck_query_int(&query);
        *version = ck_query_int(&query);
        objects = ck_query_int(&query);
    }
    CK_TRY(ck_query_end(&query, err));

    bool empty = !application && !*version && !objects;
    if (!empty && (application != APPLICATION_ID || *version < 1))
        return ck_fail(
            err, CK_EINPUT,
            "%s is another program's SQLite database, not a cellkit database; it was left as it is",
            store->path);
    if (*version > ck_schema_latest_version())
        return ck_fail(err, CK_EINPUT,
                       "%s was written by a newer cellkit (schema version %lld; this one reads up to %lld): "
                       "update cellkit",
                       store->path, (long long)*version, (long long)ck_schema_latest_version());
    return CK_OK;
}

static ck_status apply_migrations(ck_store *store, ck_error *err)
{
    int64_t version; /* Read again under the lock: another process may have been first. */
    CK_TRY(ck_schema_identify(store, &version, err));
    for (; version < ck_schema_latest_version(); version++)
        CK_TRY(ck_sql_script(store, MIGRATIONS[version], err));
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %lld", APPLICATION_ID,
             (long long)version);
    return ck_sql_script(store, stamp, err);
}

ck_status ck_schema_migrate(ck_store *store, ck_error *err)
{
    CK_TRY(ck_store_begin(store, err));
    return ck_store_end(store, apply_migrations(store, err), err);
}

#include "store/imports.h"

#include <time.h>

#include "store/sql.h"

/* Text, so that other tools show and copy it whole. */
#define DIGEST "printf('%016x', ?1)"

ck_status ck_store_find_import(ck_store *store, uint64_t digest, ck_arena *arena, ck_earlier_import *earlier,
                               ck_error *err)
{
    *earlier = (ck_earlier_import){0};
    ck_query query =
        CK_QUERY(store, "SELECT id, file FROM imports WHERE digest = " DIGEST " ORDER BY id DESC",
                 sql_int((int64_t)digest));
    int64_t id = 0;
    if (ck_query_next(&query)) {
        id = ck_query_int(&query);
        earlier->file = ck_query_text(&query, arena);
    }
    CK_TRY(ck_query_end(&query, err));
    if (!id)
        return CK_OK;
    query =
        CK_QUERY(store,
                 "SELECT min(cell_id), min(void) FROM (SELECT cell_id, void FROM tests WHERE import_id = ?1 "
                 "UNION ALL SELECT cell_id, void FROM impedances WHERE import_id = ?1 AND test_id IS NULL)",
                 sql_int(id));
    if (ck_query_next(&query)) {
        earlier->cell_id = ck_query_text(&query, arena);
        earlier->all_void = ck_query_int(&query);
    }
    return ck_query_end(&query, err);
}

ck_status ck_store_add_import(ck_store *store, const char *file, const char *format, uint64_t digest,
                              int64_t *import_id, ck_error *err)
{
    CK_TRY(CK_RUN(store, err,
                  "INSERT INTO imports (digest, file, format, imported_unix_s) VALUES (" DIGEST ", ?, ?, ?)",
                  sql_int((int64_t)digest), sql_text(file), sql_text(format), sql_int(time(NULL))));
    *import_id = sqlite3_last_insert_rowid(store->db);
    return CK_OK;
}

ck_status ck_store_find_same_test(ck_store *store, const ck_test_record *test, int64_t import_id,
                                  int64_t *test_id, ck_error *err)
{
    return CK_GET(store, test_id, err,
                  "SELECT id FROM tests WHERE cell_id = ?1 AND id > ?9 AND import_id IS NOT ?2 AND kind = ?3 "
                  "AND simulated = ?4 AND coalesce(abs(integral_mah - ?5) <= 1e-6 * ?5, integral_mah IS ?5) "
                  "AND abs(duration_s - ?6) < 0.001 AND abs(start_voltage_v - ?7) < 1e-6 "
                  "AND coalesce(abs(started_unix_s - ?8) < 1, 1) ORDER BY id LIMIT 1",
                  sql_text(test->cell_id), sql_id(import_id), sql_text(ck_test_kind_name(test->kind)),
                  sql_int(test->simulated), sql_real(test->integral_mah), sql_real(test->duration_s),
                  sql_real(test->start_voltage_v), sql_real(test->started_unix_s), sql_int(*test_id));
}

ck_status ck_store_revise_outcome(ck_store *store, int64_t test_id, const ck_test_record *test, bool *changed,
                                  ck_error *err)
{
    CK_TRY(CK_RUN(
        store, err,
        "UPDATE tests SET outcome = ?1, end_reason = ?2, cutoff_v = ?3 WHERE id = ?4 AND outcome <> ?1",
        sql_text(ck_test_outcome_name(test->outcome)), sql_text(test->end_reason), sql_real(test->cutoff_v),
        sql_int(test_id)));
    *changed = sqlite3_changes(store->db);
    return CK_OK;
}

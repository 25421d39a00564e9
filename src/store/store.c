/* Opening and closing the database. */
#include "store/store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/live.h"
#include "store/schema.h"
#include "store/sql.h"

static ck_status no_database(const ck_store *store, ck_error *err)
{
    return ck_fail(err, CK_EINPUT,
                   "there is no database at %s: give a table FILE, or run `cellkit import FILE` first",
                   store->path);
}

/* A URI, so that no file name is taken for one. */
static void add_uri(ck_buffer *uri, const char *path)
{
    ck_buffer_printf(uri, "file:%s", *path == '/' ? "//" : "");
    for (; *path; path++) {
        if (strchr("%?#", *path))
            ck_buffer_printf(uri, "%%%02X", (unsigned)*path);
        else
            ck_buffer_add(uri, path, 1);
    }
}

/* Reading in WAL mode needs a file beside the database. Where none can be made, as on a read-only stick,
 * and none is there, nobody is writing. */
static bool is_frozen(ck_store *store)
{
    char *folder = ck_arena_copy(&store->arena, store->path), *slash = strrchr(folder, '/');
    if (slash)
        slash[1] = '\0';
    return access(store->path, F_OK) == 0 && access(slash ? folder : ".", W_OK) != 0 &&
           access(ck_arena_printf(&store->arena, "%s-wal", store->path), F_OK) != 0;
}

static const char *uri_of(ck_store *store, bool read_only)
{
    ck_buffer uri = {0};
    add_uri(&uri, store->path);
    ck_buffer_printf(&uri, "%s", is_frozen(store) ? "?immutable=1" : read_only ? "?mode=ro" : "");
    const char *text = ck_arena_copy(&store->arena, uri.text);
    ck_buffer_free(&uri);
    return text;
}

static ck_status connect_to_file(ck_store *store, bool create, ck_error *err)
{
    struct stat file;
    if (!*store->path)
        return ck_fail(err, CK_EINPUT, "the database's name is empty");
    if (stat(store->path, &file) != 0) {
        if (!create && (errno == ENOENT || errno == ENOTDIR))
            return no_database(store, err);
    } else if (!S_ISREG(file.st_mode)) {
        return ck_fail(err, CK_EINPUT, "%s is not a file: name a database, such as cells.db", store->path);
    }

    int flags =
        SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX | (create ? SQLITE_OPEN_CREATE : 0);
    if (sqlite3_open_v2(uri_of(store, false), &store->db, flags, NULL) != SQLITE_OK)
        return ck_sql_failure(store, err);
    sqlite3_busy_timeout(store->db, CK_STORE_PATIENCE_MS);
    return CK_OK;
}

/* SQLite does not wait for its turn here, and two processes may be creating the same file. */
static ck_status use_write_ahead_log(ck_store *store, ck_error *err)
{
    enum { PAUSE_MS = 10 };
    for (int waited_ms = 0;; waited_ms += PAUSE_MS) {
        ck_status status = ck_sql_script(store, "PRAGMA journal_mode = WAL", err);
        if (status == CK_OK || sqlite3_errcode(store->db) != SQLITE_BUSY || waited_ms >= CK_STORE_PATIENCE_MS)
            return status;
        sqlite3_sleep(PAUSE_MS);
    }
}

static ck_status set_up(ck_store *store, bool create, ck_error *err)
{
    CK_TRY(connect_to_file(store, create, err));
    int64_t version;
    CK_TRY(ck_schema_identify(store, &version, err));
    if (!version && !create)
        return no_database(store, err);
    CK_TRY(ck_sql_script(store,
                         "PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL;"
                         "PRAGMA trusted_schema = OFF; PRAGMA journal_size_limit = 16777216",
                         err));
    if (version < ck_schema_latest_version()) {
        CK_TRY(use_write_ahead_log(store, err));
        CK_TRY(ck_schema_migrate(store, err));
    }
    return CK_OK;
}

static ck_store *new_store(const char *path)
{
    ck_store *store = ck_alloc(1, sizeof *store);
    store->path = ck_arena_copy(&store->arena, path);
    store->live_fd = -1;
    return store;
}

static ck_status keep_if_sound(ck_store **store, ck_status status)
{
    if (status != CK_OK) {
        ck_store_close(*store);
        *store = NULL;
    }
    return status;
}

ck_status ck_store_open(const char *path, bool create, ck_store **store, ck_error *err)
{
    *store = new_store(path);
    ck_status status = set_up(*store, create, err);
    return keep_if_sound(store, status == CK_OK ? ck_store_mark_interrupted(*store, err) : status);
}

/* The connection of its own checks the file, and on closing removes what reading leaves beside it. */
ck_status ck_store_attach(ck_store *store, const char *path, ck_error *err)
{
    store->attached = new_store(path);
    ck_status status = set_up(store->attached, false, err);
    if (status == CK_OK)
        status = CK_RUN(store, err, "ATTACH ? AS other", sql_text(uri_of(store->attached, true)));
    return keep_if_sound(&store->attached, status);
}

void ck_store_detach(ck_store *store)
{
    ck_sql_script(store, "DETACH other", NULL);
    ck_store_close(store->attached);
    store->attached = NULL;
}

static ck_status copy_for_rehearsal(ck_store *store, const char *path, ck_error *err)
{
    CK_TRY(set_up(store, true, err));
    store->path = ck_arena_copy(&store->arena, path);
    store->is_rehearsal = true;
    struct stat file;
    if (stat(path, &file) != 0 || file.st_size == 0)
        return CK_OK;
    CK_TRY(ck_store_attach(store, path, err));
#define COPY(table) "INSERT INTO main." table " SELECT * FROM other." table ";"
    ck_status status =
        ck_sql_script(store,
                      "BEGIN;" COPY("lots") COPY("cells") COPY("imports") COPY("calibrations") COPY("tests")
                          COPY("impedances") COPY("rest_voltages") COPY("packs") COPY("pack_cells") "COMMIT",
                      err);
    ck_store_detach(store);
    return status;
}

ck_status ck_store_open_rehearsal(const char *path, ck_store **store, ck_error *err)
{
    *store = new_store(":memory:");
    return keep_if_sound(store, copy_for_rehearsal(*store, path, err));
}

void ck_store_close(ck_store *store)
{
    if (!store)
        return;
    ck_store_flush(store, NULL);
    for (size_t i = 0; i < store->prepared.count; i++)
        sqlite3_finalize(store->prepared.items[i].statement);
    sqlite3_close(store->db);
    if (store->live_fd >= 0)
        close(store->live_fd);
    free(store->prepared.items);
    free(store->queue.items);
    ck_arena_free(&store->arena);
    free(store);
}

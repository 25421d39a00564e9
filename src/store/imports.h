/* The record of what has been imported, by which the same content is known again. */
#ifndef CK_STORE_IMPORTS_H
#define CK_STORE_IMPORTS_H

#include "core/test_record.h"
#include "store/store.h"

typedef struct {
    const char *file;    /* NULL if the content is new. */
    const char *cell_id; /* The first cell that it gave a test or an impedance to. */
    bool all_void;       /* All that it gave has been voided since. */
} ck_earlier_import;

/* The latest import with this digest. Its text lives in `arena`. */
ck_status ck_store_find_import(ck_store *store, uint64_t digest, ck_arena *arena, ck_earlier_import *earlier,
                               ck_error *err);

ck_status ck_store_add_import(ck_store *store, const char *file, const char *format, uint64_t digest,
                              int64_t *import_id, ck_error *err);

/* Moves *test_id on to the next stored test that equals this one, as when a log has grown since it was last
 * imported; else to 0. The tests of `import_id` itself are passed over. */
ck_status ck_store_find_same_test(ck_store *store, const ck_test_record *test, int64_t import_id,
                                  int64_t *test_id, ck_error *err);

/* Replaces a test's outcome, the reason for it and its cut-off. */
ck_status ck_store_revise_outcome(ck_store *store, int64_t test_id, const ck_test_record *test, bool *changed,
                                  ck_error *err);

#endif

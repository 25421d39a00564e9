/* Tests and their samples. live.h builds on this for tests that are still running. */
#ifndef CK_STORE_TESTS_H
#define CK_STORE_TESTS_H

#include "core/sample.h"
#include "core/test_record.h"
#include "store/store.h"

/* Stores a test, and creates its cell if that is new. `import_id` may be 0. */
ck_status ck_store_add_test(ck_store *store, const ck_test_record *test, int64_t import_id, int64_t *test_id,
                            ck_error *err);

/* Replaces the second half of the record, from its outcome on. */
ck_status ck_store_set_test_result(ck_store *store, int64_t test_id, const ck_test_record *test,
                                   ck_error *err);

/* Appends to the test's samples. Call it inside a transaction. */
ck_status ck_store_add_samples(ck_store *store, int64_t test_id, const ck_sample *samples, size_t count,
                               ck_error *err);

typedef void ck_sample_visitor(void *context, const ck_sample *sample);

/* In the order they were stored. */
ck_status ck_store_visit_samples(ck_store *store, int64_t test_id, ck_sample_visitor *visit, void *context,
                                 ck_error *err);

#endif

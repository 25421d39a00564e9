#ifndef CK_STORE_SCHEMA_H
#define CK_STORE_SCHEMA_H

#include "store/store.h"

/* Sets *version to 0 for an empty database. Refuses a foreign or newer one without changing it. */
ck_status ck_schema_identify(ck_store *store, int64_t *version, ck_error *err);

int64_t ck_schema_latest_version(void);

/* Applies the missing migrations, all or none. */
ck_status ck_schema_migrate(ck_store *store, ck_error *err);

#endif

/* Where a command's pack comes from: the database, or a plan written by `match --format csv`. */
#ifndef CK_CLI_PLAN_SOURCE_H
#define CK_CLI_PLAN_SOURCE_H

#include "cli/call.h"
#include "core/pack.h"

/* --pack-number, for a plan of several packs. List cli_database_options and cli_table_options beside it. */
extern const cli_option cli_plan_options[];

/* `pack` points into `batch`, so do not copy this. */
typedef struct {
    ck_batch batch;
    ck_pack pack;
    /* The catalogue model and the chemistry that a saved pack was built with; else NULL. */
    const char *model, *chemistry;
} cli_plan;

/* `name` is a file if there is one of that name, or "-"; otherwise a saved pack.
 * Fills an empty plan; release it with ck_batch_free(&plan->batch), whatever the outcome. */
ck_status cli_load_plan(cli_call *call, const char *name, cli_plan *plan);

#endif

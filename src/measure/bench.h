/* Jobs that run side by side, a thread each. While a bench exists, exit() first has every load switched off.
 */
#ifndef CK_MEASURE_BENCH_H
#define CK_MEASURE_BENCH_H

#include "measure/job.h"

enum { CK_MAX_CHANNELS = 256 };

typedef struct ck_bench ck_bench;

/* One at a time. `warn` is called from exit() for each load that was not seen to go off. */
ck_status ck_bench_open(void (*warn)(const ck_channel *channel), ck_bench **bench, ck_error *err);
void ck_bench_close(ck_bench *bench); /* Once every job is collected. NULL will do. */

/* The job is borrowed until it is collected; its channel must have no other. */
ck_status ck_bench_start(ck_bench *bench, ck_cell_job *job, ck_error *err);

/* A job that has ended, or NULL. */
ck_cell_job *ck_bench_collect(ck_bench *bench);

/* For poll(): readable when there may be a job to collect. */
int ck_bench_descriptor(const ck_bench *bench);

/* Has every job switch off and end. Safe in a signal handler. */
void ck_bench_stop(void);
bool ck_bench_is_stopping(void);

#endif

/* What is known of a pack after watching it through its BMS. */
#ifndef CK_MEASURE_BMS_RUN_H
#define CK_MEASURE_BMS_RUN_H

#include "core/pack.h"
#include "measure/bms/bms.h"
#include "stats/group_watch.h"

/* Start from {0}. */
typedef struct {
    const char *device, *model;
    bool simulated;
    double started_unix_s;
    const ck_pack *pack;    /* May be NULL. */
    ck_bms_reading reading; /* The last. */
    ck_strings alarms_seen;
    ck_group_watch *watch; /* NULL before the first reading. */
    ck_watch_limits limits;
} ck_monitor_run;

/* Every reading must have as many groups as the first. */
void ck_monitor_run_add(ck_monitor_run *run, const ck_bms_reading *reading, double time_s);
void ck_monitor_run_free(ck_monitor_run *run);

/* Appends the last reading's tripped protections, parted by commas. */
void ck_monitor_alarms(const ck_monitor_run *run, ck_buffer *text);

#endif

#include "measure/bms/run.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)CK_BMS_MAX_GROUPS == (int)CK_WATCH_MAX_GROUPS, "the watch must hold every group");

static void remember_alarm(ck_strings *seen, const char *alarm)
{
    for (size_t i = 0; i < seen->count; i++)
        if (strcmp(seen->items[i], alarm) == 0)
            return;
    ck_strings_add(seen, "%s", alarm);
}

void ck_monitor_run_add(ck_monitor_run *run, const ck_bms_reading *reading, double time_s)
{
    if (!run->watch)
        run->watch = ck_group_watch_new(reading->group_count);
    run->reading = *reading;
    ck_group_sample sample = {.time_s = time_s, .current_a = reading->current_a};
    memcpy(sample.groups_v, reading->groups_v, sizeof sample.groups_v);
    ck_group_watch_add(run->watch, &sample);
    for (size_t i = 0; i < reading->alarm_count; i++)
        remember_alarm(&run->alarms_seen, reading->alarms[i]);
}

void ck_monitor_run_free(ck_monitor_run *run)
{
    free(run->watch);
    ck_strings_free(&run->alarms_seen);
}

void ck_monitor_alarms(const ck_monitor_run *run, ck_buffer *text)
{
    for (size_t i = 0; i < run->reading.alarm_count; i++)
        ck_buffer_printf(text, "%s%s", i ? ", " : "", run->reading.alarms[i]);
}

/* Watches a pack's series groups for one that sags, drifts or stands apart. Each is compared with the median
 * group, which one bad group does not move. Memory stays flat however long it runs. */
#ifndef CK_STATS_GROUP_WATCH_H
#define CK_STATS_GROUP_WATCH_H

#include <stdbool.h>
#include <stddef.h>

enum { CK_WATCH_MAX_GROUPS = 48, CK_WATCH_HISTORY = 1024 };

/* Unknown is NaN. */
typedef struct {
    double time_s;
    double current_a; /* Charging is positive; read just before the groups. */
    double groups_v[CK_WATCH_MAX_GROUPS];
} ck_group_sample;

/* Of the groups that are known. The variance is the population's. */
typedef struct {
    double mean_v, median_v, min_v, max_v, spread_v, variance_v2;
} ck_group_spread;

ck_group_spread ck_group_spread_of(const double *groups_v, size_t count);

typedef struct {
    double offset_v; /* From the median group. */
    double drift_v;  /* The change of that offset which the load does not explain. */
    double sag_pct;  /* Resistance above the median group's. */
} ck_watch_limits;

/* NaN where the samples cannot tell. The offset and the drift are the largest so far, with their signs. */
typedef struct {
    double offset_v, drift_v, resistance_mohm, sag_pct;
    bool sags, drifts, low, high, unread;
} ck_group_verdict;

/* Keeps the extreme of a series, trusting a value only once the next one bears it out. */
typedef struct {
    double latest, confirmed;
} ck_held_peak;

/* Release with free(). */
typedef struct {
    size_t group_count, sample_count;
    ck_group_sample latest;
    double largest_spread_v;

    /* Every `stride`th sample. */
    ck_group_sample history[CK_WATCH_HISTORY];
    size_t history_count, stride;

    /* Least squares through the changes of current between steady samples. */
    size_t step_count;
    double largest_step_a;
    ck_group_sample first_steady, last_steady;
    size_t steady_count;
    struct {
        double volt_amps, square_amps;
        ck_held_peak offset_v, drift_v;
        bool was_unread; /* A loose sense wire comes and goes. */
    } groups[CK_WATCH_MAX_GROUPS];
} ck_group_watch;

ck_group_watch *ck_group_watch_new(size_t group_count);
void ck_group_watch_add(ck_group_watch *watch, const ck_group_sample *sample);

/* After one sample or more. Fills a verdict for each group, and returns how many are flagged. */
size_t ck_group_watch_judge(const ck_group_watch *watch, ck_watch_limits limits, ck_group_verdict *verdicts);

bool ck_group_is_flagged(const ck_group_verdict *verdict);

#endif

#include "stats/group_watch.h"

#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_statistics_double.h>

#include "core/memory.h"
#include "stats/sort.h"

static const double STEADY_A = 0.2, STEADY_SHARE = 0.1; /* A current that changes less is steady. */
static const double LEAST_STEP_A = 1, LONGEST_STEP_S = 60;
static const double LEAST_SAG_V = 0.005; /* Boards report whole millivolts, and the last one flickers. */

ck_group_spread ck_group_spread_of(const double *groups_v, size_t count)
{
    ck_sorted known = ck_sort_known(groups_v, count);
    ck_group_spread spread = {NAN, NAN, NAN, NAN, NAN, NAN};
    if (known.count > 0) {
        spread.mean_v = gsl_stats_mean(known.items, 1, known.count);
        spread.median_v = gsl_stats_median_from_sorted_data(known.items, 1, known.count);
        spread.min_v = known.items[0];
        spread.max_v = known.items[known.count - 1];
        spread.spread_v = spread.max_v - spread.min_v;
        spread.variance_v2 = gsl_stats_variance_with_fixed_mean(known.items, 1, known.count, spread.mean_v);
    }
    free(known.items);
    return spread;
}

static double median_of(const double *values, size_t count)
{
    return ck_group_spread_of(values, count).median_v;
}

/* A number beats NaN. */
static double farther_from_0(double a, double b)
{
    return isnan(a) || fabs(b) > fabs(a) ? b : a;
}

/* A board reads its groups one after another, so a change of load in between skews one sample. */
static void hold(ck_held_peak *peak, double value)
{
    if (value * peak->latest > 0)
        peak->confirmed =
            farther_from_0(peak->confirmed, copysign(fmin(fabs(value), fabs(peak->latest)), value));
    peak->latest = value;
}

ck_group_watch *ck_group_watch_new(size_t group_count)
{
    ck_group_watch *watch = ck_alloc(1, sizeof *watch);
    watch->group_count = group_count;
    watch->stride = 1;
    watch->largest_spread_v = NAN;
    for (size_t i = 0; i < group_count; i++)
        watch->groups[i].offset_v = watch->groups[i].drift_v = (ck_held_peak){NAN, NAN};
    return watch;
}

static void remember(ck_group_watch *watch, const ck_group_sample *sample)
{
    if (watch->sample_count % watch->stride != 0)
        return;
    if (watch->history_count == CK_WATCH_HISTORY) {
        watch->history_count /= 2;
        watch->stride *= 2;
        for (size_t i = 1; i < watch->history_count; i++)
            watch->history[i] = watch->history[2 * i];
    }
    watch->history[watch->history_count++] = *sample;
}

static bool is_steady(double current_a, double next_a)
{
    return fabs(next_a - current_a) <= STEADY_A + STEADY_SHARE * fabs(current_a);
}

static double resistance_ohm(const ck_group_watch *watch, size_t group)
{
    double square_amps = watch->groups[group].square_amps;
    return square_amps > 0 ? watch->groups[group].volt_amps / square_amps : NAN;
}

static void learn_step(ck_group_watch *watch, const ck_group_sample *before, const ck_group_sample *after)
{
    double step_a = after->current_a - before->current_a;
    if (fabs(step_a) < LEAST_STEP_A || is_steady(before->current_a, after->current_a) ||
        after->time_s - before->time_s > LONGEST_STEP_S)
        return;
    watch->step_count++;
    watch->largest_step_a = fmax(watch->largest_step_a, fabs(step_a));
    for (size_t i = 0; i < watch->group_count; i++) {
        double step_v = after->groups_v[i] - before->groups_v[i];
        if (isnan(step_v))
            continue;
        watch->groups[i].volt_amps += step_v * step_a;
        watch->groups[i].square_amps += step_a * step_a;
    }
}

/* How far each group has moved against the rest since the start, beyond what its resistance explains. */
static void find_drifts(const ck_group_watch *watch, const ck_group_sample *sample, double *drifts_v)
{
    const ck_group_sample *first = &watch->first_steady;
    bool same_load = is_steady(first->current_a, sample->current_a);
    for (size_t i = 0; i < watch->group_count; i++) {
        double load_v = same_load ? 0 : resistance_ohm(watch, i) * (sample->current_a - first->current_a);
        drifts_v[i] = sample->groups_v[i] - first->groups_v[i] - load_v;
    }
    double common_v = median_of(drifts_v, watch->group_count);
    for (size_t i = 0; i < watch->group_count; i++)
        drifts_v[i] -= common_v;
}

static void add_steady(ck_group_watch *watch, const ck_group_sample *sample)
{
    if (watch->steady_count++ == 0)
        watch->first_steady = watch->last_steady = *sample;
    learn_step(watch, &watch->last_steady, sample);
    watch->last_steady = *sample;
    double drifts_v[CK_WATCH_MAX_GROUPS];
    find_drifts(watch, sample, drifts_v);
    for (size_t i = 0; i < watch->group_count; i++)
        hold(&watch->groups[i].drift_v, drifts_v[i]);
}

void ck_group_watch_add(ck_group_watch *watch, const ck_group_sample *sample)
{
    /* The groups of a sample were read between its current and the next one's. */
    if (watch->sample_count > 0 && is_steady(watch->latest.current_a, sample->current_a))
        add_steady(watch, &watch->latest);
    ck_group_spread spread = ck_group_spread_of(sample->groups_v, watch->group_count);
    for (size_t i = 0; i < watch->group_count; i++) {
        hold(&watch->groups[i].offset_v, sample->groups_v[i] - spread.median_v);
        watch->groups[i].was_unread |= isnan(sample->groups_v[i]) != 0;
    }
    watch->largest_spread_v = fmax(watch->largest_spread_v, spread.spread_v);
    remember(watch, sample);
    watch->latest = *sample;
    watch->sample_count++;
}

bool ck_group_is_flagged(const ck_group_verdict *verdict)
{
    return verdict->sags || verdict->drifts || verdict->low || verdict->high || verdict->unread;
}

/* With a margin for rounding, so that exactly the limit passes. */
static bool exceeds(double value, double limit)
{
    return value > limit + 1e-9;
}

size_t ck_group_watch_judge(const ck_group_watch *watch, ck_watch_limits limits, ck_group_verdict *verdicts)
{
    double ohms[CK_WATCH_MAX_GROUPS] = {0};
    for (size_t i = 0; i < watch->group_count; i++)
        ohms[i] = resistance_ohm(watch, i);
    double median_ohm = median_of(ohms, watch->group_count);
    size_t flagged = 0;
    for (size_t i = 0; i < watch->group_count; i++) {
        ck_held_peak offset = watch->groups[i].offset_v, drift = watch->groups[i].drift_v;
        ck_group_verdict *verdict = &verdicts[i];
        *verdict = (ck_group_verdict){
            .offset_v = farther_from_0(offset.confirmed, offset.latest),
            .drift_v = watch->steady_count > 1 ? farther_from_0(drift.confirmed, drift.latest) : NAN,
            .resistance_mohm = ohms[i] > 0 ? ohms[i] * 1000 : NAN,
            .sag_pct = median_ohm > 0 ? (ohms[i] / median_ohm - 1) * 100 : NAN,
            .unread = watch->groups[i].was_unread,
        };
        verdict->sags = exceeds(verdict->sag_pct, limits.sag_pct) &&
                        (ohms[i] - median_ohm) * watch->largest_step_a >= LEAST_SAG_V;
        verdict->drifts = exceeds(fabs(verdict->drift_v), limits.drift_v);
        verdict->low = exceeds(-verdict->offset_v, limits.offset_v);
        verdict->high = exceeds(verdict->offset_v, limits.offset_v);
        flagged += ck_group_is_flagged(verdict);
    }
    return flagged;
}

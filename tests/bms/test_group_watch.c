#include "core/random.h"
#include "stats/group_watch.h"
#include "support/check.h"

enum { GROUPS = 7, ODD = 4 };
static const ck_watch_limits LIMITS = {.offset_v = 0.05, .drift_v = 0.03, .sag_pct = 15};
static ck_group_verdict verdicts[GROUPS];

typedef struct {
    double ohm, odd_ohm, load_a;
    double odd_v_per_s;
    size_t groups_before_step; /* The load changes after the board has read the current and so many groups. */
    size_t samples;
} scene;

static double load_at(scene pack, size_t sample)
{
    return sample / 10 % 2 ? -pack.load_a : 0;
}

/* Whole millivolts with a flickering last digit, as a board gives them. */
static size_t watch_scene(scene pack)
{
    ck_random random = {7};
    ck_group_watch *watch = ck_group_watch_new(GROUPS);
    for (size_t n = 0; n < pack.samples; n++) {
        ck_group_sample sample = {.time_s = 2.0 * (double)n, .current_a = load_at(pack, n)};
        for (size_t i = 0; i < GROUPS; i++) {
            double current_a = load_at(pack, n + (pack.groups_before_step && i >= pack.groups_before_step));
            double volts = 4 + current_a * (i == ODD ? pack.odd_ohm : pack.ohm) +
                           (i == ODD ? pack.odd_v_per_s * sample.time_s : 0);
            sample.groups_v[i] = round(volts * 1000 + 2 * ck_random_unit(&random) - 1) / 1000;
        }
        ck_group_watch_add(watch, &sample);
    }
    size_t flagged = ck_group_watch_judge(watch, LIMITS, verdicts);
    free(watch);
    return flagged;
}

static void spread_leaves_out_unknown_groups(void **state)
{
    ck_group_spread spread = ck_group_spread_of((double[]){3.909, 3.901, NAN, 3.895, 3.901}, 5);
    assert_near(spread.spread_v, 0.014, 1e-12);
    assert_near(spread.variance_v2, (7.5 * 7.5 + 0.25 + 6.5 * 6.5 + 0.25) / 4 * 1e-6, 1e-15);
    assert_true(isnan(ck_group_spread_of((double[]){NAN}, 1).variance_v2));
}

static void one_cell_of_four_missing_is_sag_and_not_drift(void **state)
{
    assert_int_equal(watch_scene((scene){.ohm = 0.012, .odd_ohm = 0.016, .load_a = 10, .samples = 55}), 1);
    assert_true(verdicts[ODD].sags && !verdicts[ODD].drifts && !verdicts[ODD].low);
    assert_near(verdicts[ODD].sag_pct, 33.3, 1.5);
    assert_near(verdicts[0].resistance_mohm, 12, 0.15);
}

static void flicker_at_a_small_load_is_not_sag(void **state)
{
    assert_int_equal(watch_scene((scene){.ohm = 0.002, .odd_ohm = 0.002, .load_a = 1.5, .samples = 15}), 0);
}

static void a_step_in_the_middle_of_a_scan_flags_nothing(void **state)
{
    scene pack = {.ohm = 0.012, .odd_ohm = 0.012, .load_a = 20, .groups_before_step = 5, .samples = 55};
    assert_int_equal(watch_scene(pack), 0);
}

static void drift_either_side_of_the_limit(void **state)
{
    scene pack = {.ohm = 0.012, .odd_ohm = 0.012, .odd_v_per_s = -0.025 / 1000, .samples = 500};
    assert_int_equal(watch_scene(pack), 0);
    assert_true(isnan(verdicts[ODD].sag_pct));
    pack.odd_v_per_s = -0.035 / 1000;
    assert_int_equal(watch_scene(pack), 1);
    assert_true(verdicts[ODD].drifts);
    assert_near(verdicts[ODD].drift_v, -0.035, 0.003);
}

static void one_sample_can_show_only_an_offset(void **state)
{
    ck_group_watch *watch = ck_group_watch_new(GROUPS);
    ck_group_watch_add(watch, &(ck_group_sample){.groups_v = {3.7, 3.65, 3.649, 3.7, NAN, 3.751, 3.7}});
    assert_int_equal(ck_group_watch_judge(watch, LIMITS, verdicts), 3);
    assert_true(verdicts[2].low && verdicts[4].unread && verdicts[5].high && isnan(verdicts[2].drift_v));
    free(watch);
}

static void a_long_history_is_thinned_evenly(void **state)
{
    ck_group_watch *watch = ck_group_watch_new(1);
    for (int n = 0; n < 10000; n++)
        ck_group_watch_add(watch, &(ck_group_sample){.time_s = n});
    assert_int_equal(watch->history_count, 10000 / 16);
    for (size_t i = 0; i < watch->history_count; i++)
        assert_near(watch->history[i].time_s, 16.0 * (double)i, 0);
    free(watch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spread_leaves_out_unknown_groups),
        cmocka_unit_test(one_cell_of_four_missing_is_sag_and_not_drift),
        cmocka_unit_test(flicker_at_a_small_load_is_not_sag),
        cmocka_unit_test(a_step_in_the_middle_of_a_scan_flags_nothing),
        cmocka_unit_test(drift_either_side_of_the_limit),
        cmocka_unit_test(one_sample_can_show_only_an_offset),
        cmocka_unit_test(a_long_history_is_thinned_evenly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The public functions, against brute force and published figures. */
#include "support/check.h"

#include <cellkit/stats.h>

#include "core/number.h"
#include "core/random.h"
#include "stats/outliers.h"
#include "stats/sort.h"

/* Tries every subset. */
static double chance_by_listing(const double *values, int count, int cells, double width, double *narrowest)
{
    double good = 0, all = 0;
    *narrowest = INFINITY;
    for (unsigned subset = 1; subset < 1u << count; subset++) {
        if (__builtin_popcount(subset) != cells)
            continue;
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < count; i++) {
            low = subset >> i & 1 ? fmin(low, values[i]) : low;
            high = subset >> i & 1 ? fmax(high, values[i]) : high;
        }
        all++;
        good += high - low <= width;
        *narrowest = fmin(*narrowest, high - low);
    }
    return good / all;
}

static void windows_agree_with_listing_every_draw(void **state)
{
    ck_random random = {1};
    for (int trial = 0; trial < 600; trial++) {
        int count = 1 + (int)ck_random_below(&random, 13), cells = 1 + (int)ck_random_below(&random, count);
        double values[13], width = (double)ck_random_below(&random, 14), chance, low, high, narrowest;
        for (int i = 0; i < count; i++)
            values[i] = 3000 + (double)ck_random_below(&random, 15);
        assert_int_equal(ck_window_chance(values, count, cells, width, &chance, NULL), CK_OK);
        assert_near(chance, chance_by_listing(values, count, cells, width, &narrowest), 1e-12);
        assert_int_equal(ck_tightest_window(values, count, cells, &low, &high, NULL), CK_OK);
        assert_near(high - low, narrowest, 0);
    }
}

/* The Riga thesis's chances for 28 of 83 cells are those of lots with 1, 4, 6 and 9 cells outside the window,
 * cut to one decimal. */
static void published_chances_come_out(void **state)
{
    const struct {
        int outside;
        double pct;
    } lots[] = {{1, 66.2}, {4, 18.5}, {6, 7.6}, {9, 1.9}};
    for (size_t lot = 0; lot < 4; lot++) {
        double values[83], chance;
        for (int i = 0; i < 83; i++)
            values[i] = i < lots[lot].outside ? 3000 : 3200 + i % 20;
        assert_int_equal(ck_window_chance(values, 83, 28, 64, &chance, NULL), CK_OK);
        assert_near(floor(1000 * chance) / 10, lots[lot].pct, 1e-9);
    }
}

static void a_window_holds_its_decimal_edge_and_ties_go_to_the_highest(void **state)
{
    double chance, low, high;
    assert_int_equal(ck_window_chance((double[]){0.7, 0.8}, 2, 2, 0.1, &chance, NULL), CK_OK);
    assert_near(chance, 1, 0);
    assert_int_equal(ck_tightest_window((double[]){3.1, 3.2, NAN, 4.1, 4.2}, 5, 2, &low, &high, NULL), CK_OK);
    assert_near(low, 4.1, 0);
}

static void sorting_agrees_with_qsort(void **state)
{
    ck_random random = {2};
    double values[3000];
    for (size_t i = 0; i < 3000; i++)
        values[i] = ck_random_normal(&random) * pow(10, (double)ck_random_below(&random, 9) - 4);
    ck_sorted sorted = ck_sort_known(values, 3000);
    qsort(values, 3000, sizeof *values, ck_compare_doubles);
    for (size_t i = 0; i < 3000; i++)
        assert_near(sorted.items[i], values[i], 0);
    free(sorted.items);
}

static void a_last_digit_is_no_outlier_but_a_dead_cell_is(void **state)
{
    double volts[40];
    for (size_t i = 0; i < 40; i++)
        volts[i] = i ? 3.45 : 3.46;
    assert_false(ck_is_outlier(ck_outlier_fences(volts, 40), volts[0]));
    volts[0] = 1.2;
    assert_true(ck_is_outlier(ck_outlier_fences(volts, 40), volts[0]));
    assert_false(ck_is_outlier(ck_outlier_fences(volts, 4), volts[0]));
}

static void one_dead_cell_in_a_large_lot_still_gives_a_normality_test(void **state)
{
    static double values[20000];
    for (size_t i = 1; i < 20000; i++)
        values[i] = 3000 + (double)(i % 3);
    ck_summary summary = {.struct_size = sizeof summary};
    assert_int_equal(ck_summarize(values, 20000, &summary, NULL), CK_OK);
    assert_true(isfinite(summary.anderson_darling) && summary.normality_p < 1e-9);
}

static void a_perfect_line_has_no_doubt(void **state)
{
    ck_correlation fit = {.struct_size = sizeof fit};
    assert_int_equal(ck_correlate((double[]){1, 2, 3, 4, NAN}, (double[]){9, 7, 5, 3, 1}, 5, &fit, NULL),
                     CK_OK);
    assert_int_equal(fit.n, 4);
    assert_near(fit.slope, -2, 1e-12);
    assert_near(fit.intercept, 11, 1e-12);
    assert_near(fit.pearson_high, -1, 1e-9);
    assert_near(fit.spearman_p, 0, 1e-12);
}

static void bad_arguments_are_refused(void **state)
{
    ck_summary summary = {0};
    ck_error err;
    double values[] = {1, 2, INFINITY}, chance;
    assert_int_equal(ck_summarize(values, 2, &summary, &err), CK_EINPUT);
    summary.struct_size = sizeof summary;
    assert_int_equal(ck_summarize(values, 3, &summary, &err), CK_EINPUT);
    assert_contains(err.message, "values[2]");
    assert_int_equal(ck_summarize(NULL, 3, &summary, &err), CK_EINPUT);
    assert_int_equal(ck_summarize(NULL, 0, &summary, &err), CK_OK);
    assert_true(isnan(summary.mean));
    assert_int_equal(ck_window_chance(values, 2, 0, 1, &chance, &err), CK_EINPUT);
    assert_int_equal(ck_window_chance(values, 2, 1, NAN, &chance, &err), CK_EINPUT);
    assert_int_equal(ck_window_chance(values, 2, 3, 1, &chance, &err), CK_NO);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(windows_agree_with_listing_every_draw),
        cmocka_unit_test(published_chances_come_out),
        cmocka_unit_test(a_window_holds_its_decimal_edge_and_ties_go_to_the_highest),
        cmocka_unit_test(sorting_agrees_with_qsort),
        cmocka_unit_test(a_last_digit_is_no_outlier_but_a_dead_cell_is),
        cmocka_unit_test(one_dead_cell_in_a_large_lot_still_gives_a_normality_test),
        cmocka_unit_test(a_perfect_line_has_no_doubt),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

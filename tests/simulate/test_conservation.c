/* Charge and energy are conserved, for seeded packs and loads. The open-circuit curve is one straight line,
 * so that the energy in a cell follows from its charge without any of the simulator's code. */
#include <cellkit/simulate.h>

#include "core/random.h"
#include "simulate/active.h"
#include "support/check.h"

enum { MOST_CELLS = 30 };

static const double SOC[] = {0, 1}, VOLTS[] = {3, 4.2};

static double between(ck_random *random, double least, double most)
{
    return least + (most - least) * (double)ck_random_below(random, 1000) / 1000;
}

static double stored_wh(double capacity_mah, double soc)
{
    return capacity_mah / 1000 * soc * (3 + 0.6 * soc);
}

static void check_discharge(const ck_sim_setup *setup)
{
    ck_simulation *result;
    ck_error err;
    assert_ok(ck_simulate(setup, &result, &err), err);
    double taken_wh = 0, heat_wh = 0;
    for (size_t group = 0; group < setup->series; group++) {
        double taken_mah = 0;
        for (size_t cell = group * setup->parallel; cell < (group + 1) * setup->parallel; cell++) {
            double capacity_mah = setup->capacity_mah[cell], end_soc = result->cells.end_soc[cell];
            taken_mah += capacity_mah * (setup->start_soc - end_soc);
            taken_wh += stored_wh(capacity_mah, setup->start_soc) - stored_wh(capacity_mah, end_soc);
            heat_wh += result->cells.heat_wh[cell];
        }
        assert_near(taken_mah / 1000, result->charge_ah, 1e-9);
    }
    assert_true(result->energy_wh > 1 && heat_wh > 0);
    assert_near(result->energy_wh + heat_wh + result->polarisation_wh, taken_wh, 1e-4 * taken_wh);
    ck_simulation_free(result);
}

static void a_discharge_conserves_charge_and_energy(void **state)
{
    ck_random random = {1};
    double capacity_mah[MOST_CELLS], r0_mohm[MOST_CELLS], r1_mohm[MOST_CELLS], tau_s[MOST_CELLS];
    for (int number = 0; number < 90; number++) {
        for (size_t i = 0; i < MOST_CELLS; i++) {
            capacity_mah[i] = between(&random, 1500, 3500);
            r0_mohm[i] = between(&random, 15, 90);
            r1_mohm[i] = between(&random, 0, 50);
            tau_s[i] = between(&random, 2, 200);
        }
        size_t series = 1 + ck_random_below(&random, 6), parallel = 1 + ck_random_below(&random, 5);
        bool by_power = number % 2, is_profile = number % 3 == 0;
        double load = between(&random, 0.5, 2) * (double)parallel * (by_power ? 3.6 * (double)series : 1);
        check_discharge(&(ck_sim_setup){
            sizeof(ck_sim_setup), series, parallel, capacity_mah, r0_mohm, r1_mohm, tau_s, SOC, VOLTS, 2,
            .start_soc = 0.95, .cutoff_v = 3.05, .demand = by_power ? CK_SIM_POWER_W : CK_SIM_CURRENT_A,
            .drawn = (double[]){load, -load / 2, 0}, .duration_s = is_profile ? (double[]){90, 20, 30} : NULL,
            .step_count = is_profile ? 3 : 1, .repeat = is_profile});
    }
}

static void every_active_path_levels_the_cells_and_conserves_energy(void **state)
{
    ck_random random = {2};
    double capacity_mah[12], charge_mah[12];
    for (int number = 0; number < 60; number++) {
        for (size_t i = 0; i < 12; i++) {
            capacity_mah[i] = between(&random, 2900, 3100);
            charge_mah[i] = between(&random, 1500, 2500);
        }
        bool in_modules = number % 2;
        ck_active_setup setup = {12,
                                 capacity_mah,
                                 charge_mah,
                                 in_modules ? (size_t[]){5, 4, 3} : (size_t[]){12},
                                 in_modules ? 3 : 1,
                                 .voltage_v = 3.7,
                                 .power_w = 4,
                                 .efficiency = between(&random, 0.7, 1),
                                 .until_mah = 10};
        for (size_t path = 0; path < CK_ACTIVE_PATH_COUNT; path++) {
            ck_active_result result = ck_balance_actively(&setup, &ck_active_paths[path]);
            assert_true(result.possible && result.trace_difference_mah[result.trace_count - 1] < 10.001);
            assert_near(result.stored_wh + result.auxiliary_wh + result.loss_wh, 0, 1e-6);
            assert_near(result.loss_wh, (1 - setup.efficiency) * result.converted_wh, 1e-6);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_discharge_conserves_charge_and_energy),
        cmocka_unit_test(every_active_path_levels_the_cells_and_conserves_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

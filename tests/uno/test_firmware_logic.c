/* The firmware's logic, built for the host. tests/firmware/avr runs the hex file itself. */
#include <stdio.h>

#include "../../firmware/protocol.h"
#include "core/memory.h"
#include "core/random.h"
#include "support/check.h"

static uno_session session;
static uno_inputs inputs;

static void tick(int count)
{
    while (count-- > 0)
        uno_tick(&session.tester, inputs);
}

static const char *send_raw(const char *text)
{
    session.reply[0] = '\0';
    for (; *text; text++)
        uno_receive(&session, *text);
    return session.reply;
}

/* Returns the reply without its framing. */
static const char *ask(const char *body)
{
    char line[128];
    unsigned sum = 0;
    for (const char *letter = body; *letter; letter++)
        sum ^= (unsigned char)*letter;
    snprintf(line, sizeof line, "$%s*%02X\n", body, sum);
    send_raw(line);
    session.reply[strcspn(session.reply, "*")] = '\0';
    return session.reply + 1;
}

static int power_up(void **state)
{
    session = (uno_session){.charger_ma = 1000};
    inputs = (uno_inputs){.cell_mv = 3700, .knob_ma = 1000, .supply_mv = 5000};
    tick(1);
    return 0;
}

static void start(const char *order)
{
    assert_string_equal(ask(order), order);
    assert_string_equal(ask("ON"), "ON");
}

/* With a host that keeps asking, and a charger that lifts the cell by `step_mv`. Returns the seconds run. */
static int run_with_host(int seconds, uint16_t rest_mv, uint16_t step_mv)
{
    int ticks = 0;
    for (; ticks < seconds * UNO_TICKS_PER_S && uno_is_running(&session.tester); ticks++) {
        inputs.cell_mv = rest_mv + (session.tester.output == UNO_CHARGER_ON ? step_mv : 0);
        tick(1);
        if (ticks % UNO_TICKS_PER_S == 0)
            ask("READ");
    }
    return ticks / UNO_TICKS_PER_S;
}

static void the_supply_cancels_out(void **state)
{
    for (int supply_mv = 4500; supply_mv <= 5500; supply_mv += 100) {
        double counts_per_mv = 1024.0 / supply_mv;
        uno_inputs got = uno_convert((uno_sums){.bandgap = lround(1100 * counts_per_mv * UNO_BANDGAP_SAMPLES),
                                                .cell = lround(4200 * counts_per_mv * UNO_CELL_SAMPLES),
                                                .knob = lround(750 * counts_per_mv * UNO_KNOB_SAMPLES)},
                                     1100);
        assert_int_equal(got.cell_mv, 4200);
        assert_int_equal(got.knob_ma, 750);
        assert_int_equal(got.supply_mv, supply_mv);
    }
}

static void a_dead_converter_is_a_supply_fault(void **state)
{
    start("DIS 2800 1000 60");
    inputs = uno_convert((uno_sums){0}, 1100);
    tick(1);
    assert_int_equal(session.tester.state, UNO_SUPPLY);
    assert_int_equal(session.tester.output, UNO_ALL_OFF);
}

static void the_documented_exchange(void **state)
{
    assert_string_equal(send_raw("$ID*0D\n"), "$ID 1 cellkit-uno 1.0.0 1200 1000*06\r\n");
    assert_string_equal(send_raw("noise$RE$OFF*4F\r\n"), "$OFF*4F\r\n");
    assert_contains(send_raw("$OFF*4E\n"), "ERR checksum");
    assert_contains(send_raw("$OFF\n"), "ERR checksum");
}

static void orders_at_and_past_each_limit(void **state)
{
    static const char *const good[] = {"DIS 2500 20 1", "DIS 4400 1200 172800", "CHG 4400 172800"};
    static const char *const bad[] = {"DIS 2499 1000 60", "DIS 2800 1201 60",     "DIS 2800 19 60",
                                      "DIS 2800 1000 0",  "DIS 2800 1000 172801", "DIS 68336 1000 60",
                                      "CHG 4401 60"};
    static const char *const malformed[] = {"DIS 2800 1000",
                                            "DIS 2800 1000 60 1",
                                            "DIS -1 1000 60",
                                            "DIS 2.8 1000 60",
                                            "CHG 4200 4294967356",
                                            "ONE",
                                            ""};
    for (size_t i = 0; i < CK_COUNT(good); i++)
        assert_string_equal(ask(good[i]), good[i]);
    for (size_t i = 0; i < CK_COUNT(bad); i++)
        assert_string_equal(ask(bad[i]), "ERR range");
    for (size_t i = 0; i < CK_COUNT(malformed); i++)
        assert_string_equal(ask(malformed[i]), "ERR command");
    assert_string_equal(ask("ON"), "ERR order");
}

static void the_knob_at_and_past_its_limits(void **state)
{
    static const struct {
        const char *order;
        uint16_t knob_ma;
        const char *reply;
    } cases[] = {{"DIS 2800 1200 60", 1200, "ON"}, {"DIS 2800 1200 60", 1201, "ERR knob"},
                 {"DIS 2800 1000 60", 1060, "ON"}, {"DIS 2800 1000 60", 1061, "ERR knob"},
                 {"DIS 2800 1000 60", 940, "ON"},  {"DIS 2800 1000 60", 939, "ERR knob"}};
    for (size_t i = 0; i < CK_COUNT(cases); i++) {
        ask("OFF");
        inputs.knob_ma = cases[i].knob_ma;
        tick(1);
        ask(cases[i].order);
        assert_string_equal(ask("ON"), cases[i].reply);
    }
}

static void one_low_tick_is_not_the_cutoff(void **state)
{
    start("DIS 2800 1000 60");
    static const uint16_t voltages_mv[] = {2801, 2800, 2801, 2800, 2800};
    for (size_t i = 0; i < CK_COUNT(voltages_mv); i++) {
        assert_int_equal(session.tester.output, UNO_LOAD_ON);
        inputs.cell_mv = voltages_mv[i];
        tick(1);
    }
    assert_string_equal(ask("READ"), "READ cutoff 2800 1000 69 5000");
}

static void the_count_holds_the_longest_test(void **state)
{
    inputs.knob_ma = 1200;
    tick(1);
    start("DIS 2800 1200 172800");
    assert_int_equal(run_with_host(200000, 3700, 0), 172800);
    assert_string_equal(ask("READ"), "READ time 3700 1200 57600000 5000");
}

static void a_charge_goes_on_while_current_flows(void **state)
{
    start("CHG 4200 36000");
    assert_int_equal(run_with_host(600, 4196, 4), 600);
    assert_in_range(run_with_host(600, 4196, 0), 12, 16);
    assert_int_equal(session.tester.state, UNO_FULL);
}

static void a_dead_charger_is_not_a_full_cell(void **state)
{
    start("CHG 4200 36000");
    assert_int_equal(run_with_host(600, 4100, 0), 300);
    assert_int_equal(session.tester.state, UNO_STALLED);
}

/* Whatever came before, the next tick with a broken limit switches off. */
static void random_use_never_leaves_it_on_past_a_limit(void **state)
{
    static const char *const commands[] = {
        "DIS 2800 1000 9", "CHG 4200 30", "ON", "ON", "OFF", "READ", "READ"};
    ck_random random = {1};
    int running = 0;
    for (int round = 0; round < 200000; round++) {
        if (ck_random_below(&random, 5) == 0)
            ask(commands[ck_random_below(&random, CK_COUNT(commands))]);
        bool wild = ck_random_below(&random, 20) == 0;
        inputs.cell_mv = wild ? ck_random_below(&random, 5000) : 3700;
        inputs.knob_ma = wild ? ck_random_below(&random, 1500) : 1000;
        tick(1);
        running += session.tester.output != UNO_ALL_OFF;
        if (session.tester.output == UNO_LOAD_ON)
            assert_true(inputs.knob_ma <= 1200 && inputs.cell_mv >= 2100);
        if (session.tester.output == UNO_CHARGER_ON)
            assert_in_range(inputs.cell_mv, 1000, 4270);
    }
    assert_true(running > 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_supply_cancels_out),
        cmocka_unit_test_setup(a_dead_converter_is_a_supply_fault, power_up),
        cmocka_unit_test_setup(the_documented_exchange, power_up),
        cmocka_unit_test_setup(orders_at_and_past_each_limit, power_up),
        cmocka_unit_test_setup(the_knob_at_and_past_its_limits, power_up),
        cmocka_unit_test_setup(one_low_tick_is_not_the_cutoff, power_up),
        cmocka_unit_test_setup(the_count_holds_the_longest_test, power_up),
        cmocka_unit_test_setup(a_charge_goes_on_while_current_flows, power_up),
        cmocka_unit_test_setup(a_dead_charger_is_not_a_full_cell, power_up),
        cmocka_unit_test_setup(random_use_never_leaves_it_on_past_a_limit, power_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

"""The faults that users of other tools report, each on a simulated log of a 2000 mAh cell."""
from datetime import datetime, timedelta

import pytest
from pytest import approx

import logs
from logs import CHARGE, CYCLE, DISCHARGE, ONE_DISCHARGE, REST, lines, plain, simulate
from program import capacities, run, run_json, sql, write

SLOW = simulate([REST, (-0.05, 144000), REST], interval_s=100)


def dated(start, pattern, turn_back_s=None):
    def line(r):
        shift_s = 3600 * (turn_back_s is not None and r.time_s >= turn_back_s)
        return f"{start + timedelta(seconds=r.time_s - shift_s):{pattern}},{r.voltage_v},{r.current_a}"
    return lines("Timestamp,Voltage (V),Current (A)", ONE_DISCHARGE, line)


def counted(rows, counter):
    return lines("Time (s),Voltage (V),Current (A),Capacity (mAh)", rows,
                 lambda r: f"{r.time_s},{r.voltage_v},{r.current_a},{counter(r):.2f}")


HARMLESS = {
    "days in the elapsed time": logs.mc3000(SLOW),
    "elapsed time that wraps at 24 h": lines("Time,Voltage (V),Current (A)", SLOW,
                                             lambda r: f"{logs.clock(r.time_s % 86400)},{r.voltage_v},{r.current_a}"),
    "an Arduino's millis": plain([r._replace(time_s=r.time_s * 1000) for r in CYCLE], "millis,V,A"),
    "a date joined to its time": dated(datetime(2026, 3, 1, 23), "%Y-%m-%d_%H:%M:%S"),
    "midnight": dated(datetime(2026, 3, 1, 23), "%H:%M:%S"),
    "the end of summer time": dated(datetime(2026, 10, 25, 2), "%Y-%m-%d %H:%M:%S", turn_back_s=3600),
    "day first across midnight": dated(datetime(2026, 2, 1, 23), "%d/%m/%Y %H:%M:%S"),
    "month first across midnight": dated(datetime(2026, 2, 1, 23), "%m/%d/%Y %H:%M:%S"),
    "rows with time 0": plain([r._replace(time_s=0) if 300 <= i < 302 else r for i, r in enumerate(ONE_DISCHARGE)]),
    "a counter by step, reset after the result": counted(CYCLE, lambda r: r.step_mah),
    "a counter by test": logs.arbin(CYCLE),
    "a counter reset halfway": counted(simulate([REST, (-1, 3600), (-1, 3600), REST]), lambda r: r.step_mah),
    "decimal commas": plain(CYCLE).replace(",", ";").replace(".", ","),
    "milliamps": plain([r._replace(current_a=r.current_a * 1000) for r in CYCLE], "t/s,U/V,I/mA"),
    "a micro sign in Latin-1": plain([r._replace(current_a=r.current_a * 1e6) for r in CYCLE], "t/s,U/V,I/µA"),
    "discharge positive": plain([r._replace(current_a=-r.current_a) for r in CYCLE]),
    "negatives in brackets": plain(CYCLE).replace(",-1", ",(1)"),
    "no sign": plain([r._replace(current_a=abs(r.current_a)) for r in CYCLE]),
    "columns in another order, among look-alikes": lines(
        "Set Current (A),Current (A),Voltage Limit (V),Step Time (s),Voltage (V),Time (s)", CYCLE,
        lambda r: f"9,{r.current_a},2.5,1,{r.voltage_v},{r.time_s}"),
    "text after the run": plain(CYCLE) + "Test aborted by user\n",
    "rests within the discharge": plain(simulate([REST, (-2, 3000), (0, 600), (-0.5, 2400), REST])),
}


@pytest.mark.parametrize("fault", HARMLESS)
def test_the_capacity_survives(fault):
    run("import", write("a.csv", HARMLESS[fault], "latin-1"))
    assert capacities() == {"a": approx(2000, abs=1)}


NO_CAPACITY = {
    "logging stops after the charge": (plain(simulate([REST, CHARGE], soc=0)), None),
    "a charge without a sign": (logs.zketech(simulate([REST, CHARGE], soc=0), "C-CV  1.00A  4.20V"), None),
    "a crash halfway": (plain(ONE_DISCHARGE[:400])[:-8], "before the cell was empty"),
    "stopped early": (plain(simulate([REST, (-1, 3000), REST])), "before the cell was empty"),
    "not from full": (plain(simulate([REST, (-1, 3600), REST], soc=0.5)), "not from full"),
    "a gap": (plain([r for r in ONE_DISCHARGE if not 2000 < r.time_s < 3000]), "gap"),
    "amps that are milliamps": (logs.bdf([r._replace(current_a=r.current_a / 1000) for r in CYCLE]), "implausible"),
}


@pytest.mark.parametrize("fault", NO_CAPACITY)
def test_what_is_no_full_discharge_is_kept_but_gives_no_capacity(fault):
    text, reason = NO_CAPACITY[fault]
    found = run_json("import", write("a.csv", text))["discharges"]
    assert [each["outcome"] for each in found] == ["partial"] * bool(reason)
    assert not reason or reason in found[0]["end_reason"]
    assert capacities() == {"a": None} and sql("SELECT count(*) FROM samples")[0][0] > 100


def test_nothing_is_integrated_across_a_gap():
    (found,) = run_json("import", write("a.csv", NO_CAPACITY["a gap"][0]))["discharges"]
    assert found["integral_mah"] == approx(2000 - 1000 / 3.6)


def test_step_numbers_that_repeat_part_the_cycles_and_the_last_full_one_counts():
    steps = [REST, DISCHARGE, REST, CHARGE, REST, (-1, 7164), REST, (1, 7164), REST, (-1, 1800)]
    found = run_json("import", write("a.csv", logs.arbin(simulate(steps))))["discharges"]
    assert [(round(each["capacity_mah"]), each["counts"]) for each in found] == [
        (2000, False), (1990, True), (500, False)]


def test_charging_losses_do_not_make_a_short_charge_pass_for_a_full_one():
    rows = simulate([REST, DISCHARGE, REST, (1, 7000), REST, (-1, 7000), REST, (1, 1000), (-1, 1000), REST])
    # This charger's current reads high, and its last, short charge leaves the voltage up.
    rows = [r._replace(current_a=r.current_a * (1.9 if r.step == 4 else 1),
                       voltage_v=r.voltage_v - 0.15 * (r.step == 5)) for r in rows]
    first = next(i for i, r in enumerate(rows) if r.step == 9)
    rows[first] = rows[first]._replace(voltage_v=4.1)
    assert run_json("import", write("a.csv", plain(rows)))["discharges"][-1]["outcome"] == "partial"


def test_a_count_that_differs_from_the_integral_is_kept_beside_it_with_a_warning():
    assert "apart" not in run("import", write("a.csv", logs.zketech(ONE_DISCHARGE, stated_mah=2010)), "-n").stderr
    assert "apart" in run("import", write("a.csv", logs.zketech(ONE_DISCHARGE, stated_mah=2040))).stderr
    assert sql("SELECT instrument_mah, integral_mah FROM tests") == [approx((2040, 2000))]


def test_an_instruments_resistance_is_not_dropped():
    write("a.csv", lines("Time (s),Voltage (V),Current (A),ACR (mohm)", CYCLE,
                         lambda r: f"{r.time_s},{r.voltage_v},{r.current_a},21.5"))
    run("import", "a.csv")
    assert run_json("cells")["cells"][0]["resistance_mohm"] == 21.5


def test_a_loads_resistance_is_not_the_cells():
    write("a.csv", lines("Time (s),Voltage (V),Current (A),Resistance (ohm)", ONE_DISCHARGE,
                         lambda r: f"{r.time_s},{r.voltage_v},{r.current_a},{r.voltage_v if r.current_a else 9999}"))
    assert "load's resistance" in run("import", "a.csv").stderr
    assert sql("SELECT real_mohm FROM impedances") == [(approx(50, rel=0.05),)]

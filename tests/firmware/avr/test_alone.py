"""The hex file with no cellkit to help it, in simulated time."""
import pytest

from rig import Rig, line

DISCHARGE, CHARGE = "DIS 2800 1000 3600", "CHG 4200 3600"
either_way = pytest.mark.parametrize("order", [DISCHARGE, CHARGE])


def test_it_starts_with_everything_off_and_says_who_it_is():
    with Rig() as rig:
        state = rig.run(2)
        assert state.load_s == state.charger_s == 0
        assert rig.heard == line("ID 1 cellkit-uno 1.0.0 1200 1000")
        assert rig.read().state == "reset"
        assert rig.ask("ON") == "ERR order"


@pytest.mark.parametrize("supply_v", [4.5, 4.7, 5.0, 5.25])
def test_readings_do_not_follow_the_supply(supply_v):
    with Rig(supply_v=supply_v, soc=0.5, knob_a=0.8) as rig:
        rig.run(1)
        reading = rig.read()
        assert (reading.mv, reading.ma) == pytest.approx((3700, 800), rel=0.003)
        assert reading.supply_mv == pytest.approx(supply_v * 1000, rel=0.005)


def test_oversampling_resolves_less_than_one_step_of_the_converter():
    with Rig() as rig:
        errors_mv = []
        for rise_mv in range(10):
            rig.set(soc=0.5 + rise_mv / 1000)
            rig.run(0.5)
            errors_mv.append(rig.read().mv - rise_mv)
        assert max(errors_mv) - min(errors_mv) <= 2  # One step is 4.9 mV.


@pytest.mark.parametrize("noise_v", [0, 0.002])
def test_it_stops_at_the_cutoff_and_stays_off(noise_v):
    with Rig(capacity_mah=5, noise_v=noise_v) as rig:
        assert rig.start(DISCHARGE) == "ON"
        reading = rig.follow(30)
        assert reading.state == "cutoff" and rig.is_off()
        assert reading.uah == pytest.approx(rig.state().drawn_mah * 1000, rel=0.005)
        assert rig.run(1).holder_v == pytest.approx(2.8 + 0.05, abs=0.08)
        assert rig.ask("ON") == "ERR order" and rig.is_off()


def test_a_charge_ends_after_the_charger_has():
    with Rig(capacity_mah=10, soc=0.8) as rig:
        assert rig.start(CHARGE) == "ON"
        assert rig.follow(60).state == "full" and rig.is_off()
        assert rig.state().soc > 0.99


def test_a_charger_that_overshoots_is_cut_off():
    with Rig(capacity_mah=10, soc=0.9, charger_v=4.6) as rig:
        rig.start(CHARGE)
        assert rig.follow(30).state == "high" and rig.is_off()
        assert rig.state().holder_v < 4.27


@pytest.mark.parametrize("order", ["DIS 2800 1000 3", "CHG 4200 3"])
def test_the_time_limit(order):
    with Rig(soc=0.5) as rig:
        rig.start(order)
        assert rig.follow(10).state == "time" and rig.is_off()
        assert rig.state().load_s + rig.state().charger_s == pytest.approx(3, abs=0.02)


@either_way
def test_a_silent_host(order):
    with Rig(soc=0.5) as rig:
        rig.start(order)
        rig.run(4.6)
        assert not rig.is_off()
        rig.run(0.5)
        assert rig.is_off() and rig.read().state == "silence"


def test_garbage_is_not_a_host():
    with Rig() as rig:
        rig.start(DISCHARGE)
        for _ in range(15):
            rig.send("$READ*00\n" + line("HELLO") + "\xff$" + "x" * 300)
            rig.run(0.2)
        assert rig.is_off() and rig.read().state == "silence"


@pytest.mark.parametrize("moment_s", [0.01 * i for i in range(5)])
def test_a_cell_pulled_from_a_discharge_is_never_a_cutoff(moment_s):
    with Rig(soc=0.3) as rig:
        rig.start(DISCHARGE)
        rig.run(0.5 + moment_s)
        rig.set(inserted=0)
        rig.run(0.12)
        assert rig.is_off() and rig.read().state == "nocell"


@pytest.mark.parametrize("bleed_ohm, within_s", [(47e3, 5), (1e12, 18)])
def test_a_cell_pulled_from_a_charge_is_never_full(bleed_ohm, within_s):
    with Rig(soc=0.5, bleed_ohm=bleed_ohm) as rig:
        rig.start(CHARGE)
        rig.run(1)
        rig.set(inserted=0)
        assert rig.follow(within_s).state == "nocell" and rig.is_off()


@pytest.mark.parametrize("settings, order, why", [
    ({"knob_a": 1.21}, "DIS 2800 1200 60", "knob"),
    ({"knob_a": 0.6}, "DIS 2800 550 60", "knob"),
    ({"knob_a": 0}, DISCHARGE, "knob"),
    ({"inserted": 0}, DISCHARGE, "nocell"),
    ({"inserted": 0}, CHARGE, "nocell"),
    ({"soc": 0.01}, DISCHARGE, "low"),
    ({"soc": -0.05}, CHARGE, "low"),
    ({"soc": 1.1}, CHARGE, "high"),
    ({"supply_v": 4.2, "soc": 0.5}, CHARGE, "supply"),
])
def test_it_refuses_to_start(settings, order, why):
    with Rig(**settings) as rig:
        assert rig.start(order) == f"ERR {why}"
        state = rig.run(0.5)
        assert state.load_s == state.charger_s == 0


@pytest.mark.parametrize("change, why", [({"knob_a": 1.21}, "knob"), ({"supply_v": 4.2}, "supply")])
def test_a_change_during_a_discharge(change, why):
    with Rig(soc=0.5, knob_a=1.19) as rig:
        assert rig.start("DIS 2800 1200 60") == "ON"
        rig.set(**change)
        rig.run(0.12)
        assert rig.is_off() and rig.read().state == why


def test_the_other_direction_is_refused_while_one_runs():
    with Rig(soc=0.5) as rig:
        rig.start(DISCHARGE)
        assert rig.ask(CHARGE) == "ERR busy"
        assert rig.ask("ON") == "ON" and rig.state().charger_s == 0
        rig.send(line("OFF") + line(CHARGE) + line("ON"))
        state = rig.run(0.2)
        assert state.charger and not state.load


@either_way
def test_the_watchdog_ends_a_hang(order):
    with Rig(soc=0.5) as rig:
        rig.start(order)
        rig.do("hang")
        rig.run(0.15)
        assert not rig.is_off()
        rig.run(0.15)
        assert rig.is_off()
        rig.run(1)
        assert rig.read().state == "reset" and rig.start(order) == "ON"


@either_way
def test_a_reset_switches_off_and_forgets_the_order(order):
    with Rig(soc=0.5) as rig:
        rig.start(order)
        before = rig.do("reset 1.5")
        after = rig.run(3)
        assert (after.load_s, after.charger_s) == (before.load_s, before.charger_s)
        assert rig.ask("ON") == "ERR order"

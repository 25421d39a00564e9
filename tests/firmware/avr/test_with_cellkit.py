"""The hex file driven by the real `cellkit measure`, through libserialport, in real time."""
import pytest
from pytest import approx

from program import capacities, run, sql
from pty_instrument import SERIAL_ENV, start
from rig import Rig

DISCHARGE = "capacity", "--current", "1A", "--cutoff", "2.8V", "--skip-charge"


def command(port, job, *more):
    return "measure", job, "--device", f"uno:{port}", "--cell", "A", "--chemistry", "Li-ion", *more


def measure(port, *words, **options):
    return run(*command(port, *words), env=SERIAL_ENV, **options)


@pytest.mark.parametrize("supply_v", [5.0, 4.7])
def test_capacity_is_within_one_percent(supply_v):
    with Rig(capacity_mah=8, supply_v=supply_v) as rig:
        measure(rig.plug(), *DISCHARGE)
        assert rig.is_off() and rig.state().drawn_mah > 7.7
        assert capacities() == {"A": approx(rig.state().drawn_mah, rel=0.01)}


def test_calibration_mends_a_band_gap_that_is_off():
    with Rig(capacity_mah=8, bandgap_v=1.067) as rig:
        port, gain = rig.plug(), 1.1 / 1.067
        run("calibrate", "--device", f"uno:{port}", "--voltage", f"{4 * gain}V=4V", "--current", f"{gain}A=1A")
        measure(port, *DISCHARGE)
        assert capacities() == {"A": approx(rig.state().drawn_mah, rel=0.01)}


def test_charge_then_storage():
    with Rig(capacity_mah=15, soc=0.85) as rig:
        port = rig.plug()
        measure(port, "charge", "--charge-current", "1A")
        assert rig.is_off() and rig.state().soc > 0.99
        measure(port, "storage", "--current", "1A")
        assert rig.is_off() and rig.state().holder_v == approx(3.7, abs=0.04)


def test_dc_resistance():
    with Rig(cell_ohm=0.08, soc=0.7) as rig:
        measure(rig.plug(), "dcir", "--current", "1A", "--pulse", "3s")
    assert sql("SELECT real_mohm FROM impedances") == [(approx(80, abs=3),)]


def test_a_knob_above_the_limit_is_refused():
    with Rig(knob_a=1.3) as rig:
        assert "knob" in measure(rig.plug(), *DISCHARGE, exits=(1, 3)).stderr
        assert rig.state().load_s == 0


@pytest.mark.parametrize("event", ["terminate", "kill", "pull"])
def test_it_ends_off_and_without_a_capacity(event):
    with Rig() as rig, start(*command(rig.plug(), *DISCHARGE)) as process:
        rig.wait_for(lambda state: state.load_s > 2)
        rig.set(inserted=0) if event == "pull" else getattr(process, event)()
        rig.wait_for(lambda state: not state.load, 8)
        assert process.wait(30) != 0
    assert capacities() == {"A": None}

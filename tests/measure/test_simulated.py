"""Every stop for every driver, on the emulators' fast clock."""
import pytest
from pytest import approx

from program import capacities, run, run_json, sql, write

DRIVERS = "zketech-ebc", "atorch-dl24-px100", "easttester-et54", "korad-kel103", "rigol-dl3000", "uno"
each_driver = pytest.mark.parametrize("driver", DRIVERS)


def discharge(driver, *more, **options):
    return run("measure", "capacity", "--simulate", "--device", driver, "--model", "35E", "--cell", "A",
               "--current", "1A", "--cutoff", "2.8V", "--skip-charge", *more, **options)


STOPS = {
    "--fault pull": "no cell",
    "--fault reverse": "reversed",
    "--fault flat": "over-discharged",
    "--fault pull@20min": "not its capacity",
    "--fault panel@20min": "stopped early",
    "--fault overcurrent@20min": "current",
    "--fault silent@20min+20s": "stale",
    "--fault freeze@20min": "stale",
    "--fault deaf": "could not be started",
    "--fault unplug@20min": "NOT CONFIRMED",
    "--max-time 10min": "time limit",
    "--max-capacity 500mAh": "charge limit",
    "--max-voltage 4.1V": "above the limit",
}


@each_driver
@pytest.mark.parametrize("stop", STOPS)
def test_a_stop_names_its_cause_and_gives_no_capacity(driver, stop):
    assert STOPS[stop] in discharge(driver, *stop.split(), exits=(1, 3)).stderr
    assert not any(capacities().values())


@pytest.mark.parametrize("driver", DRIVERS[:-1])  # The Uno's circuit cannot see a shorted switch.
def test_a_load_that_stays_on_is_announced(driver):
    assert "MAY STILL BE ON" in discharge(driver, "--fault", "stuck", "--max-time", "5min", exits=3).stderr


def test_heat_stops_the_load_that_has_a_sensor():
    assert "temperature" in discharge("atorch-dl24-px100", "--fault", "hot@20min", exits=3).stderr


@each_driver
@pytest.mark.parametrize("fault", ["noise", "split", "overrun"])
def test_a_bad_line_or_an_ignored_cut_off_leaves_the_capacity_right(driver, fault):
    discharge(driver, "--db", "clean.db")
    discharge(driver, "--fault", fault)
    assert capacities() == approx(capacities("--db", "clean.db"), rel=0.002)
    assert sql("SELECT min(voltage_v) FROM samples")[0][0] > 2.78


def test_the_whole_procedure_with_repeats_ends_at_storage_charge():
    result = run_json("measure", "capacity", "--simulate", "--model", "35E", "--cell", "A", "--cycles", 2)
    kinds = [kind for kind, in sql("SELECT kind FROM tests WHERE kind <> 'rest'")]
    assert kinds[:5] == ["charge", "discharge", "charge", "discharge", "storage"]
    assert result["cells"][0]["end_voltage_v"] == approx(3.7, abs=0.05)
    assert sql("SELECT DISTINCT simulated FROM tests") == [(1,)]


def test_a_load_that_cannot_charge_says_what_it_skipped():
    done = run("measure", "capacity", "--simulate", "--device", "korad-kel103", "--model", "35E", "--cell", "A")
    assert "skipped the charge" in done.stderr and "skipped the storage charge" in done.stderr


def test_one_channels_fault_leaves_the_others_and_a_restart_skips_the_finished():
    write("bench.ini", "model = 35E\nskip-charge = yes\n[left]\ndevice = zketech-ebc\ncells = A1, A2\n"
                       "[right]\ndevice = rigol-dl3000\ncells = B1\nbaud = 19200\nparity = odd\n")
    batch = "measure", "capacity", "--simulate", "--bench", "bench.ini"
    run(*batch, "--fault", "2:pull@1h", exits=1)
    assert [cell for cell, mah in sorted(capacities().items()) if mah] == ["A1", "A2"]
    assert {cell["cell_id"]: cell["outcome"] for cell in run_json(*batch)["cells"]} == {
        "A1": "skipped", "A2": "skipped", "B1": "complete"}


def test_free_channels_take_typed_ids():
    run("measure", "voltage", "--simulate", "--channels", 2, stdin="A\nB\n=1+1\n")
    assert sorted(sql("SELECT cell_id FROM rest_voltages")) == [("=1+1",), ("A",), ("B",)]


def test_a_calibration_is_fitted_applied_and_recorded():
    run("measure", "voltage", "--simulate", "--cell", "A")
    points = [word for v in (3, 3.6, 4.2) for word in ("--voltage", f"{v}V={1.01 * v - 0.02:.4f}V")]
    (fit,) = run_json("calibrate", "--simulate", "--device", "zketech-ebc:sim1", *points)["calibrations"]
    assert [fit[key] for key in ("gain", "offset", "error_before", "error_after")] == approx(
        [1.01, -0.02, 0.022, 0], abs=1e-9)
    run("measure", "voltage", "--simulate", "--cell", "A")
    (before_v,), (after_v,) = sql("SELECT voltage_v FROM rest_voltages")
    assert after_v == approx(1.01 * before_v - 0.02)
    run("measure", "dcir", "--simulate", "--cell", "A")
    assert sql("SELECT voltage_calibration, current_calibration FROM tests") == [(1, None)]


@pytest.mark.parametrize("job, end_v", [("charge", 4.2), ("storage", 3.7)])
def test_charge_and_storage(job, end_v):
    (cell,) = run_json("measure", job, "--simulate", "--model", "35E", "--cell", "A")["cells"]
    assert cell["end_voltage_v"] == approx(end_v, abs=0.03) and capacities() == {"A": None}

import json
import subprocess
import time

import pytest
from pytest import approx

from instruments import METERS, Bt4560
from program import run, run_json, sql
from pty_instrument import SERIAL_ENV, start

each_meter = pytest.mark.parametrize("kind", METERS)


def command(meter, *more):
    return "measure", "impedance", "--device", f"{meter.driver}:{meter.path}", *more


def await_words(process, words):
    assert any(words in line for line in process.stderr), f"it never said: {words}"


@each_meter
def test_each_id_gets_its_own_cells_steady_reading(kind):
    options = "--max-resistance", "35mohm", "--apply", "--format", "json"
    with kind() as meter, start(*command(meter, *options), stdin=subprocess.PIPE) as process:
        time.sleep(1)
        print("A\nB", file=process.stdin, flush=True)
        await_words(process, "A: no contact")
        for mohm in 90, 60, 40, 33:
            meter.cell = mohm, 3.6
            time.sleep(0.15)
        meter.cell = 28.5, 3.6
        await_words(process, "B: lift the probes")
        meter.cell = None
        time.sleep(1)
        meter.cell = 41, 3.55
        cells = json.loads(process.communicate(timeout=60)[0])["cells"]
    assert [(cell["cell_id"], cell["verdict"]) for cell in cells] == [("A", "pass"), ("B", "fail")]
    assert sql("SELECT cell_id, ac_resistance_mohm, status FROM cell_summary") == [
        ("A", approx(28.5), None), ("B", approx(41), "rejected")]
    assert sql("SELECT voltage_v FROM rest_voltages") == [(approx(3.6),), (approx(3.55),)]


@each_meter
@pytest.mark.parametrize("cell", [None, (30, -3.6), (1e12, 3.6)], ids=["open", "reversed", "over range"])
def test_what_is_no_reading_is_never_stored(kind, cell):
    with kind() as meter:
        meter.cell = cell
        run(*command(meter, "--cell", "A", "--timeout", "4s"), env=SERIAL_ENV, exits=1)
    assert not sql("SELECT * FROM impedances") and not sql("SELECT * FROM rest_voltages")


@pytest.mark.parametrize("options, frequencies_hz",
                         [((), (1, 10, 100, 1000)), (("--frequencies", "5,50"), (5, 50, 1000))])
def test_a_sweep_keeps_each_frequency_and_the_charge_level(options, frequencies_hz):
    with Bt4560() as meter:
        meter.cell = 20, 3.9
        run(*command(meter, "--cell", "A", "--soc", "70", "--trace", "trace.txt", *options), env=SERIAL_ENV)
    run(*command(meter, "--cell", "A", "--soc", "70", "--replay", "trace.txt", "--db", "replayed.db", *options))
    for db in "cells.db", "replayed.db":
        assert sql("SELECT frequency_hz, real_mohm, imaginary_mohm, soc_pct FROM impedances ORDER BY 1", db=db) == [
            approx((hz, 19.99 + 10 / hz, -hz / 1000, 70)) for hz in frequencies_hz]


@each_meter
@pytest.mark.parametrize("fault", ["noise", "split", "unplug@1s+5s", "pull@0.5s+2s"])
def test_a_fault_that_passes_leaves_the_reading_right(kind, fault):
    batch = "measure", "impedance", "--simulate", "--device", kind.driver, "--cell", "A1..A3"
    clean, faulty = ([cell["ac_resistance_mohm"] for cell in run_json(*batch, *more)["cells"]]
                     for more in ([], ["--retest", "--fault", fault]))
    assert faulty == approx(clean, rel=0.01) and len(set(clean)) == 3
    assert {cell["verdict"] for cell in run_json(*batch)["cells"]} == {"skipped"}

"""One load of each kind at once, through libserialport, in real time."""
import os
import re
import select
import signal
import sqlite3
import time
from contextlib import ExitStack, closing

import pytest
from pytest import approx

from instruments import LOADS, Dl24
from program import capacities, run, run_json, sql
from pty_instrument import SERIAL_ENV, start, wait_until


@pytest.fixture
def loads():
    with ExitStack() as stack:
        yield [stack.enter_context(kind()) for kind in LOADS]


def command(loads, *more):
    devices = [word for load in loads for word in ("--device", load.device)]
    return ("measure", "capacity", *devices, "--cell", ",".join(load.driver for load in loads), "--current", "1A",
            "--cutoff", "2.8V", "--skip-charge", *more)


def started(loads, *more):
    process = start(*command(loads, *more))
    wait_until(lambda: all(load.on for load in loads) or process.poll() is not None)
    assert process.poll() is None, process.stderr.read()
    return process


def test_a_discharge_ends_at_the_cut_off_and_its_trace_replays(loads):
    for load in loads:
        load.capacity_mah = 4
    run(*command(loads, "--trace", "trace.txt"), env=SERIAL_ENV)
    assert [(load.on, load.cutoffs_at_start) for load in loads] == [(False, [2.8])] * len(loads)
    # A reading a second is 0.28 mAh of these tiny cells, and two of the loads count in whole mAh.
    assert capacities() == approx({load.driver: load.drawn_mah for load in loads}, abs=0.6)
    heard = [len(load.received) for load in loads]
    run(*command(loads, "--replay", "trace.txt", "--db", "replayed.db"))
    assert capacities("--db", "replayed.db") == approx(capacities(), abs=0.01)
    assert "finished before" in run(*command(loads), env=SERIAL_ENV).stderr
    assert [len(load.received) for load in loads] == heard


def break_database(process):
    sql("CREATE TRIGGER broken BEFORE INSERT ON samples BEGIN SELECT raise(ABORT, 'no room'); END")


WAYS_OUT = {
    "SIGINT": lambda process: process.send_signal(signal.SIGINT),
    "SIGTERM": lambda process: process.send_signal(signal.SIGTERM),
    "SIGHUP": lambda process: process.send_signal(signal.SIGHUP),
    "closed pipe": lambda process: (process.stdout.close(), process.stderr.close()),
    "database error": break_database,
}


@pytest.mark.parametrize("way", WAYS_OUT)
def test_every_way_out_switches_off(loads, way):
    with started(loads) as process:
        WAYS_OUT[way](process)
        assert process.wait(60) in (3, -signal.SIGPIPE)
    assert not any(load.on for load in loads) and not any(capacities().values())


def test_after_kill_9_the_samples_are_there_and_the_instruments_stop_by_themselves(loads):
    with started(loads) as process:
        time.sleep(3)
        process.kill()
        killed_s = time.time()
    assert [run_json("cells", "show", load.driver)["tests"][0]["outcome"] for load in loads] == ["interrupted"] * 5
    # A test's date is taken before its instrument is set up, so its length is held against the charge drawn.
    for load in loads:
        on_for_s = load.drawn_mah * 3.6 - (load.ticked_s - time.monotonic() + time.time() - killed_s)
        ((last_s,),) = sql("SELECT max(time_s) FROM samples JOIN tests t ON t.id = test_id WHERE cell_id = ?",
                           load.driver)
        assert on_for_s - last_s <= 2
        load.drawn_mah = 0.95 * load.capacity_mah
    wait_until(lambda: not any(load.on for load in loads), 5)


def test_a_lost_link_is_regained_and_the_gap_is_not_integrated(loads):
    with started(loads) as process:
        time.sleep(2)
        for load in loads:
            load.unplug()
        time.sleep(3)
        for load in loads:
            load.plug()
        wait_until(lambda: sql("SELECT count(DISTINCT test_id) FROM samples WHERE after_gap") == [(len(loads),)])
        process.terminate()
        process.wait(60)
    for load in loads:
        assert not load.on
        assert sql("SELECT integral_mah FROM tests WHERE cell_id = ?", load.driver)[0][0] < load.drawn_mah - 3 / 3.6


def test_a_port_is_locked_and_listing_ports_sends_nothing():
    with Dl24() as load:
        run("ports", env=SERIAL_ENV)
        assert not load.received
        with started([load]) as process:
            assert "in use" in run(*command([load], "--db", "other.db"), env=SERIAL_ENV, exits=3).stderr
            assert load.on
            process.terminate()


def test_a_setting_beyond_the_cells_limits_sends_nothing():
    with Dl24() as load:
        for setting in ("--current", "15A"), ("--cutoff", "2V"):
            run("measure", "capacity", "--device", load.device, "--cell", "A", "--model", "35E", *setting,
                env=SERIAL_ENV, exits=2)
        assert not load.received


def test_dc_resistance_is_the_cells():
    with Dl24() as load:
        run("measure", "dcir", "--device", load.device, "--cell", "A", "--current", "2A", "--pulse", "2s",
            env=SERIAL_ENV)
    assert sql("SELECT kind, real_mohm FROM impedances") == [("dc", approx(50, abs=1.5))] and not load.on


def test_the_next_cell_is_not_tested_until_the_holder_has_been_emptied():
    with Dl24() as load, start("measure", "voltage", "--device", load.device, "--cell", "A,B") as process:
        assert any("put this cell in" in line for line in process.stderr)
        time.sleep(2)
        assert sql("SELECT cell_id FROM rest_voltages") == [("A",)]
        load.drawn_mah = 2.8 * load.capacity_mah  # 0 V
        time.sleep(2)
        load.drawn_mah = 0.4 * load.capacity_mah
        assert process.wait(60) == 0
    assert sql("SELECT cell_id, voltage_v FROM rest_voltages") == [("A", 4.2), ("B", 3.6)]


def test_a_terminal_shows_the_live_table_and_asks_for_cells():
    screen, (keyboard, terminal) = b"", os.openpty()

    def shows(words):
        nonlocal screen
        screen += os.read(keyboard, 4096) if select.select([keyboard], [], [], 0.1)[0] else b""
        return re.search(words, screen)
    options = "--current", "1A", "--cutoff", "2.8V", "--skip-charge"
    with Dl24() as load, start("measure", "capacity", "--device", load.device, *options, stdin=terminal,
                               stderr=terminal, env={"TERM": "xterm"}) as process:
        try:
            wait_until(lambda: shows(b"scan its id"))
            os.write(keyboard, b"A17\n")
            wait_until(lambda: shows(rb"A17 +discharge +4\.1\d+ +-?1\.0"))
        finally:
            process.terminate()
    assert not load.on


def test_a_busy_database_loses_no_sample():
    with Dl24() as load, started([load]) as process:
        with closing(sqlite3.connect("cells.db", isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            time.sleep(4)
        time.sleep(1)
        process.terminate()
        process.wait(60)
    assert sql("SELECT count(*) FROM samples WHERE current_a < 0") == [(load.loaded_readings,
                                                                        )] and load.loaded_readings > 4

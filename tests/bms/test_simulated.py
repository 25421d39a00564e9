"""cellkit monitor against its own emulators."""
import zipfile
from pathlib import Path

import openpyxl
import pytest

from program import run, run_csv, run_json

either_driver = pytest.mark.parametrize("driver", ["jbd-bms", "daly-bms"])


def simulate(*options, **settings):
    return run_json("monitor", "--simulate", "--no-log", *options, **settings)


def flags(result):
    return {item["group"]: item["flags"] for item in result["flagged"]}


@either_driver
@pytest.mark.parametrize("faults", [[], ["--fault=noise", "--fault=split"], ["--fault=silent@3min+15s"],
                                    ["--fault=unplug@3min+15s"]])
def test_a_sound_pack_is_not_flagged(driver, faults):
    result = simulate("--device", driver, "--check", *faults)
    assert result["simulated"] and result["load_steps"] >= 18 and result["reading_count"] > 580
    assert not Path("cells.db").exists()


@either_driver
@pytest.mark.parametrize("fault, flag", [("weld", "sag"), ("weld", "drift"), ("flat", "low"), ("pull", "unread"),
                                         ("pull@1min+5s", "unread")])
def test_a_faulty_group_is_the_only_one_flagged(driver, fault, flag):
    found = flags(simulate("--device", driver, "--fault", fault, "--check", exits=1))
    assert list(found) == [3] and flag in found[3]


@either_driver
def test_a_protection_that_has_cleared_is_still_reported(driver):
    result = simulate("--device", driver, "--fault", "hot@1min+1min")
    assert result["protections"] == [] and "too hot to discharge" in result["protections_seen"][0]
    assert "too hot" in run("monitor", "--simulate", "--device", driver, "--fault", "hot@1min+1min").stdout


def test_a_board_that_stays_lost_fails_but_is_reported():
    assert simulate("--fault", "silent@1min", exits=3)["reading_count"] == 30


def save_pack():
    Path("cells.csv").write_text("cell_id,capacity_mah\n" + "".join(f"C{i},{3000 + i}\n" for i in range(15)))
    return run_csv("match", "cells.csv", "--pack", "5S3P", "--save", "bike")


def test_the_cells_of_a_flagged_group_are_named():
    third = {row["cell_id"] for row in save_pack() if row["group"] == "3"}
    result = simulate("--pack", "bike", "--fault", "weld", "--duration", "3min")
    assert len(result["cells_v"]) == 5 and set(result["flagged"][0]["cell_ids"]) == third
    assert result["groups"][2]["sag_pct"] == pytest.approx(50, abs=4)
    text = run("monitor", "--simulate", "--pack", "bike", "--fault", "weld", "--duration", "3min").stdout
    assert all(cell in text for cell in third)


def test_a_plans_file_names_the_cells_and_is_never_overwritten():
    plan = "pack,group,cell_id,capacity_mah\n" + "".join(f"1,{i // 2 + 1},P{i},3000\n" for i in range(8))
    Path("plan.csv").write_text(plan)
    assert simulate("--pack", "plan.csv", "--fault", "flat", "--once")["flagged"][0]["cell_ids"] == ["P4", "P5"]
    run("monitor", "--simulate", "--pack", "plan.csv", "-o", "plan.csv", exits=2)
    assert Path("plan.csv").read_text() == plan


def test_another_packs_board_is_refused():
    save_pack()
    simulate("--once", "--trace", "seven.trace")
    done = run("monitor", "--device", "jbd-bms", "--replay", "seven.trace", "--once", "--pack", "bike", exits=2)
    assert "5 groups" in done.stderr and "reports 7" in done.stderr


def test_the_workbook_has_the_findings_and_charts():
    simulate("--fault", "weld", "-o", "check.xlsx")
    texts = [str(value) for row in openpyxl.load_workbook("check.xlsx")["Summary"].values for value in row]
    assert any(text.startswith("Group 3") for text in texts)
    with zipfile.ZipFile("check.xlsx") as book:
        assert sum(name.startswith("xl/charts/chart") for name in book.namelist()) == 5


@pytest.mark.parametrize("options, part", [
    ([], "--device"),
    (["--device", "uno:/dev/null"], "jbd-bms"),
    (["--simulate", "--interval", "1ms"], "--interval"),
    (["--simulate", "--duration", "1000h"], "24h"),
    (["--simulate", "--once", "--count", "3"], "--once"),
    (["--simulate", "--max-sag", "0"], "--max-sag"),
])
def test_bad_usage(options, part):
    assert part in run("monitor", *options, exits=2).stderr

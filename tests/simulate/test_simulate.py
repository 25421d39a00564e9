import openpyxl
import pytest
from pytest import approx

from lots import salvaged, table
from program import run, run_json, write


@pytest.fixture
def saved():
    run("import", write("cells.csv", table(salvaged(52))))
    write("plan.csv", run("match", "--pack", "13S4P", "--save", "bike", "--format", "csv").stdout)


def test_a_matched_pack_beats_random_assembly_and_says_what_is_assumed(saved):
    result = run_json("simulate", "bike", "--power", "250W")
    assert result["usable_wh"] > 1.03 * result["random"]["usable_wh"]
    assert result["usable_wh"] == approx(250 * result["run_time_s"] / 3600)
    origins = {parameter["name"]: parameter["origin"] for parameter in result["parameters"]}
    assert [origins[name] for name in ("capacity", "r0", "r1", "ocv")] == ["measured"] * 2 + ["assumed"] * 2
    assert run_json("simulate", "plan.csv", "--power", "250W")["usable_wh"] == result["usable_wh"]


def test_a_load_that_the_pack_cannot_carry_is_a_no(saved):
    run("simulate", "bike", "--power", "20kW", exits=1)


@pytest.mark.parametrize("command", ["simulate bike --current 5A", "balance passive bike",
                                     "balance active bike --soc 40" + ",60" * 12])
def test_each_writes_a_workbook_with_charts(saved, command):
    run(*command.split(), "-o", "out.xlsx")
    assert sum(len(sheet._charts) for sheet in openpyxl.load_workbook("out.xlsx")) >= 1


def test_your_own_curve_needs_only_two_columns():
    write("ocv.csv", "soc_pct;ocv_v\n100;4,0\n0;3,0\n")
    options = "--pack 1S1P --capacity 1Ah --resistance 1mohm --current 0.1A --cutoff 2.5V --ocv ocv.csv"
    assert run_json("simulate", *options.split())["usable_wh"] == approx(3.5, rel=1e-3)


def test_a_profile_by_the_clock_on_a_chemistry_without_a_measured_curve():
    write("ride.csv", "Time,Current (A)\n10:00:00,2\n10:30:00,4\n10:45:00,0\n")
    result = run_json("simulate", *"--pack 2S1P --capacity 30Ah --chemistry LTO --profile ride.csv --once".split())
    assert (result["usable_ah"], result["run_time_s"]) == approx((2, 2700))

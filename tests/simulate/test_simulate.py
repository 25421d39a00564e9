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
                                     "balance active bike --soc 40,60"])
def test_each_writes_a_workbook_with_charts(saved, command):
    run(*command.split(), "-o", "out.xlsx")
    assert sum(len(sheet._charts) for sheet in openpyxl.load_workbook("out.xlsx")) >= 1

import subprocess

import pytest

from lots import salvaged, table
from program import CELLKIT, capacities, run, run_csv, run_json, sql, write


@pytest.fixture
def rows():
    run("import", write("cells.csv", table(salvaged(40))))
    return run_csv("match", "--pack", "4S3P", "--save", "lamp")


def members(name):
    return [(row["group"], row["cell_id"]) for row in run_csv("pack", "show", name)]


def test_saved_cells_are_reserved_until_released(rows):
    saved = [(row["group"], row["cell_id"]) for row in rows]
    assert members("lamp") == saved
    for source in [], ["cells.csv", "--db", "cells.db"]:
        others = run_csv("match", *source, "--pack", "4S3P")
        assert not {row["cell_id"] for row in others} & {cell for _, cell in saved}
    run("match", "--pack", "4S3P", "--save", "lamp", exits=2)
    run("pack", "release", "lamp")
    assert run_csv("match", "--pack", "4S3P") == rows and run_json("pack")["packs"] == []


def test_racing_saves_never_share_a_cell(rows):
    racers = [subprocess.Popen([CELLKIT, "match", "--pack", "4S3P", "--save", f"p{n}"], stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL) for n in range(5)]
    saved = sum(racer.wait() == 0 for racer in racers)
    assert 1 <= saved <= 2
    assert sql("SELECT count(DISTINCT cell_id), count(*) FROM pack_cells") == [(12 + 12 * saved,) * 2]


def test_a_sheet_that_cannot_be_written_reserves_nothing(rows):
    run("match", "--pack", "4S3P", "--save", "second", "-o", "missing/build.xlsx", exits=3)
    assert [pack["name"] for pack in run_json("pack")["packs"]] == ["lamp"]


def test_the_replacement_is_the_best_there_is_and_moves_no_other(rows):
    before, mah = members("lamp"), capacities()
    failed = before[4][1]

    def spread_with(substitute):
        sums = [sum(mah[substitute if cell == failed else cell] for group, cell in before if group == g)
                for g in "1234"]
        return max(sums) - min(sums)
    substitute = run_json("pack", "replace", "lamp", failed)["substitute_cell_id"]
    assert spread_with(substitute) == min(map(spread_with, set(mah) - {cell for _, cell in before}))
    assert members("lamp") == before
    run("pack", "replace", "lamp", failed, "--apply")
    assert members("lamp") == [(group, substitute if cell == failed else cell) for group, cell in before]
    assert list(capacities("--status", "rejected")) == [failed]


def test_scanning_answers_each_id_and_catches_mistakes(rows):
    ids = [row["cell_id"] for row in rows]
    result = run_json("pack", "scan", "lamp", stdin="\r\n".join(ids))
    assert result["complete"] and [str(scan["group"]) for scan in result["scans"]] == [row["group"] for row in rows]
    result = run_json("pack", "scan", "lamp", stdin=f"{ids[0]}\n{ids[0]}\nstranger\n", exits=1)
    assert [scan["result"] for scan in result["scans"]] == ["ok", "repeated", "unknown"]
    assert result["missing_cell_ids"] == ids[1:]
    assert "WRONG" in run("pack", "scan", "lamp", "--group", 2, stdin=ids[0], exits=1).stdout


def test_a_plan_file_serves_as_a_saved_pack_does(rows):
    write("plan.csv", run("pack", "show", "lamp", "--format", "csv").stdout)
    assert members("plan.csv") == members("lamp")

import re
import resource
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from lots import salvaged, table
from program import run, run_csv, write


def build(layout, *options, count=60):
    cells = {**salvaged(count), "location": [f"tray {count - n}" for n in range(count)]}
    rows = run_csv("match", write("cells.csv", table(cells)), "--pack", layout, *options, "-o", "build.xlsx")
    return rows, openpyxl.load_workbook("build.xlsx", data_only=True)


def rows_under(sheet, heading):
    lines = [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]
    return [line for line in lines[next(i for i, line in enumerate(lines) if line[:1] == [heading]) + 1:] if line]


def test_the_sheets_agree_with_the_plan_and_are_set_up_for_printing():
    rows, book = build("7S4P", "--cell", "35E", "--spares", 2)
    group_of = {row["cell_id"]: int(row["group"]) for row in rows}
    groups = rows_under(book["Groups"], "Group")
    assert {line[2]: line[0] for line in groups} == group_of
    assert [line[5] for line in groups[::4]] == [sum(line[3] for line in groups[i:i + 4]) for i in range(0, 28, 4)]
    picks = rows_under(book["Pick list"], "Picked")
    assert {line[1]: line[5] for line in picks} == group_of
    assert [int(line[4].split()[1]) for line in picks] == sorted(int(line[4].split()[1]) for line in picks)
    unused = rows_under(book["Unused cells"], "Use")
    assert len(unused) == 32 and not {line[1] for line in unused} & set(group_of)
    taps = [line for line in rows_under(book["Checks"], "Tap") if re.fullmatch(r"B\d", line[0])]
    assert [(line[3], line[5]) for line in taps] == [approx((3.6 * n, 4.2 * n)) for n in range(8)]
    settings = {line[0]: line[1] for line in rows_under(book["BMS settings"], "Setting") if len(line) > 1}
    # These cells are worn, so the model's 8 A is cut in proportion to the capacity that they have lost.
    limit_a = 8 * min(line[5] for line in groups[::4]) / 3450
    assert (settings["Charger voltage"], settings["Continuous discharge limit"]) == approx((29.4, limit_a))
    assert len(book["Summary"]._charts) == 1
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)
    assert all(book[name].print_title_rows for name in ("Groups", "Pick list", "Unused cells"))


@pytest.mark.parametrize("layout, options", [
    ("7S4P", ()), ("6S4P", ("--holder-rows", 8)), ("5S6P", ("--holder-rows", 3)),
    ("13S3P", ("--holder-columns", 7)), ("4S5P", ("--holder-rows", 4))])
def test_the_holder_map_shows_each_cell_once_on_each_face_with_opposite_ends(layout, options):
    rows, book = build(layout, *options)
    sheet, seen = book["Holder map"], {row["cell_id"]: [] for row in rows}
    for cell in (cell for line in sheet.iter_rows() for cell in line):
        if cell.value in seen:
            seen[cell.value].append(sheet.cell(cell.row - 1, cell.column).value)
    for row in rows:
        ends = "+−" if int(row["group"]) % 2 else "−+"
        assert seen[row["cell_id"]] == [f"G{row['group']} {end}" for end in ends]
    text = " ".join(str(cell.value) for line in sheet.iter_rows() for cell in line)
    assert set(map(int, re.findall(r"\bB(\d+)", text))) == set(range(int(layout.split("S")[0]) + 1))


def test_unequal_modules_get_their_own_sheets():
    _, book = build("10S2P", "--modules", "4S,4S,2S")
    assert [name for name in book.sheetnames if "Module" in name] == ["Module 1", "Module 2", "Module 3"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_swapping_a_cell_by_hand_recalculates_in_libreoffice(tmp_path):
    _, stored = build("3S2P")
    _, spare_id, spare_mah, *_ = rows_under(stored["Unused cells"], "Use")[0]
    book = openpyxl.load_workbook("build.xlsx")
    book["Groups"]["C9"] = spare_id
    book.save("swapped.xlsx")
    subprocess.run(["soffice", f"-env:UserInstallation=file://{tmp_path}/office", "--headless", "--convert-to", "xlsx",
                    "--outdir", "out", "swapped.xlsx"], check=True, capture_output=True)
    before = rows_under(stored["Groups"], "Group")
    after = rows_under(openpyxl.load_workbook("out/swapped.xlsx", data_only=True)["Groups"], "Group")
    assert after[0][5] == spare_mah + before[1][3] and after[2][5] == before[2][5]


def test_a_failed_write_leaves_the_earlier_sheet_and_the_input_is_never_overwritten():
    build("7S4P")
    before = Path("build.xlsx").read_bytes()
    run("match", "cells.csv", "--pack", "6S4P", "-o", "build.xlsx", exits=3,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)))
    assert Path("build.xlsx").read_bytes() == before
    assert "overwrite" in run("match", "cells.csv", "--pack", "6S4P", "-o", "./cells.csv", exits=2).stderr
    assert sorted(path.name for path in Path().iterdir()) == ["build.xlsx", "cells.csv"]

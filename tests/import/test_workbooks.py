"""Workbooks written by another library, and real users' files."""
import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
from program import run, run_csv, run_json, shared


def save(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("cells.xlsx")
    return book


def read(*args, **options):
    plan = run_csv("match", *args, "--pack", "2S1P", **options)
    return {row["cell_id"]: float(row["capacity_mah"]) for row in plan}


def test_numbers_as_text_a_title_and_notes():
    save(Notes=[["Bought in May"]],
         Tray=[["Incoming cells"], [], [None, "Cell", "Capacity (Ah)", "Tested"],
               [None, "007", "3,3505", datetime.date(2026, 5, 1)], [], [None, "008", 2.987], [],
               [None, "Average", 3.17]])
    assert read("cells.xlsx") == {"007": 3350.5, "008": 2987}
    assert read("-", stdin=Path("cells.xlsx").read_bytes()) == {"007": 3350.5, "008": 2987}


def test_zeros_shown_by_a_number_format_stay_in_the_id():
    book = save(Tray=[["id", "mAh"], [7, 3000], [8, 3001]])
    for row in (2, 3):
        book.active.cell(row, 1).number_format = "0000"
    book.save("cells.xlsx")
    assert read("cells.xlsx") == {"0007": 3000, "0008": 3001}


def test_two_sheets_of_cells_need_a_choice():
    save(May=[["id", "mAh"], ["A", 3000], ["B", 3001]], June=[["id", "mAh"], ["C", 2000], ["D", 2001]])
    assert "--sheet" in run("stats", "cells.xlsx", exits=2).stderr
    assert read("cells.xlsx", "--sheet", "june") == {"C": 2000, "D": 2001}
    assert "May" in run("stats", "cells.xlsx", "--sheet", "July", exits=2).stderr


def test_a_formula_counts_by_its_stored_result():
    save(Tray=[["id", "mAh"], ["A", 3000], ["B", "=B2+1"]])
    assert "row 3" in run("stats", "cells.xlsx", exits=2).stderr
    with zipfile.ZipFile("cells.xlsx") as plain, zipfile.ZipFile("stored.xlsx", "w") as stored:
        for name in plain.namelist():
            stored.writestr(name,
                            plain.read(name).replace(b"<v />", b"<v>3001</v>").replace(b"<v></v>", b"<v>3001</v>"))
    assert read("stored.xlsx") == {"A": 3000, "B": 3001}


def test_a_cut_off_workbook_is_refused():
    save(Tray=[["id", "mAh"], ["A", 3000]])
    Path("cut.xlsx").write_bytes(Path("cells.xlsx").read_bytes()[:2000])
    assert "cut.xlsx" in run("stats", "cut.xlsx", exits=2).stderr


@pytest.mark.parametrize("name, count, least_mah, most_mah", [
    ("incoming-444.xlsx", 444, 3240, 3508),
    ("salvaged-140.csv", 140, 1610, 2682),
    ("lto-300.csv", 300, 30066, 35905),
])
def test_real_tables(name, count, least_mah, most_mah):
    capacity = run_json("stats", shared(f"samples/cells/{name}"))["batches"][0]["capacity_mah"]
    assert (capacity["n"], capacity["min"], capacity["max"]) == (count, least_mah, most_mah)


def test_real_tables_without_headings_or_capacities():
    assert len(run_csv("match", shared("samples/cells/salvaged-42.csv"), "--column", "capacity=4", "--pack",
                       "7S6P")) == 42
    resistances = shared("samples/cells/resistance-only-365.csv")
    assert "capacity" in run("match", resistances, "--pack", "7S4P", exits=2).stderr
    run("import", resistances)
    assert len(run_csv("cells")) == 365

"""Input past each stated limit is refused by name, within a cap on memory and processor time."""
import resource
import zipfile
from pathlib import Path

import openpyxl
import pytest
from program import SANITIZED, run


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (60 if SANITIZED else 10,) * 2)
    if not SANITIZED:  # The sanitizers reserve terabytes of address space.
        resource.setrlimit(resource.RLIMIT_AS, (256 << 20,) * 2)


def refusal(*args):
    return run(*args, exits=2, preexec_fn=capped).stderr


READERS = pytest.mark.parametrize("command", [("stats",), ("import",), ("match", "--pack", "2S1P")], ids=lambda c: c[0])


@READERS
def test_too_many_rows(command):
    Path("many.csv").write_bytes(b"mAh,IR,Volts,Lot\n" + b"2400,30,3.6,a\n" * 5_000_001)
    assert "5,000,000" in refusal(*command, "many.csv")
    Path("many.csv").unlink()


@READERS
def test_too_large_a_file(command):
    with open("large.csv", "wb") as file:
        file.truncate((1 << 30) + 1)
    assert "1 GiB" in refusal(*command, "large.csv")


@READERS
def test_too_long_a_field(command):
    Path("long.csv").write_text(f"id,mAh\nA,2400\n{'B' * 32768},2500\n")
    run(*command, "long.csv")
    Path("long.csv").write_text(f"id,mAh\nA,2400\n{'B' * 32769},2500\n")
    assert "32 KiB" in refusal(*command, "long.csv")


@pytest.mark.parametrize("pack, limit", [("401S1P", "400"), ("1S501P", "500"), ("99999999999999999999S2P", "400")])
def test_too_large_a_pack(pack, limit):
    Path("cells.csv").write_text("2400\n2500\n")
    assert limit in refusal("match", "cells.csv", "--pack", pack)


def workbook_with_sheet(blocks):
    book = openpyxl.Workbook()
    book.active.append(["id", "mAh"])
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("odd.xlsx", "w", zipfile.ZIP_DEFLATED,
                                                                 compresslevel=1) as odd:
        for name in plain.namelist():
            with odd.open(name, "w") as part:
                part.writelines(blocks if name.endswith("sheet1.xml") else [plain.read(name)])
    return "odd.xlsx"


def test_a_workbook_that_unpacks_to_over_a_gibibyte():
    path = workbook_with_sheet([b"<worksheet><sheetData>"] + [b" " * (1 << 20)] * 1025)
    assert "1 GiB" in refusal("stats", path)
    # The same, with a directory that understates the size.
    data = bytearray(Path(path).read_bytes())
    with zipfile.ZipFile(path) as book:
        size = book.getinfo("xl/worksheets/sheet1.xml").file_size.to_bytes(4, "little")
    Path(path).write_bytes(data.replace(size, (1000).to_bytes(4, "little")))
    assert path in refusal("stats", path)


def test_entities_that_multiply():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    sheet = (f'<!DOCTYPE w [<!ENTITY e0 "x">{entities}]>'
             '<worksheet><sheetData><row><c><v>&e12;</v></c></row></sheetData></worksheet>')
    assert "odd.xlsx" in refusal("stats", workbook_with_sheet([sheet.encode()]))


def test_too_long_a_field_in_a_workbook():
    sheet = [b'<worksheet><sheetData><row><c t="inlineStr"><is><t>'] + [b"x" * (1 << 20)] * 300
    assert "32 KiB" in refusal("stats", workbook_with_sheet(sheet))

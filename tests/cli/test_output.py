"""What every command promises of its output."""
import os
import resource
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from program import CELLKIT, ROOT, capacities, run, run_csv, run_json

SHIPMENT = ROOT / "data/examples/simulated-shipment.csv"
HOSTILE_IDS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", 'a"b', "it's", "x');DROP TABLE cells;--", "a,b;c", "<&>%s%n",
               "\x1b[31mred", "back\\slash", "_x0041_"]
JOBS = [("match", "cells.csv", "--pack", "4S3P"), ("stats", "cells.csv"),
        ("inspect", "cells.csv", "--min-capacity", "2405mAh")]


def write_hostile_table():
    rows = ['"{}",{},{},"{}"'.format(name.replace('"', '""'), 2400 + 7 * i, 30 + i, "=lot\x1b[2J")
            for i, name in enumerate(HOSTILE_IDS)]
    Path("cells.csv").write_text("id,capacity_mah,resistance_mohm,lot\n" + "\n".join(rows) + "\n")


@pytest.mark.parametrize("job", JOBS + [("cells",)], ids=lambda job: job[0])
def test_users_text_stays_text(job):
    write_hostile_table()
    run("import", "cells.csv")
    done = run(*job, "-o", "out.xlsx", exits=(0, 1))
    assert "\x1b" not in done.stdout + done.stderr
    cells = [cell for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet.iter_rows() for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f" and cell.value.startswith(("=1+1", "=lot"))]
    assert any(cell.data_type == "s" and cell.value.startswith("=lot") or cell.value == "=1+1" for cell in cells)
    assert run_json(*job, exits=(0, 1))
    for row in run_csv(*job, exits=(0, 1)):
        assert not [field for field in row.values() if field.startswith(("=", "+S", "-2+", "@"))]


def test_ids_survive_the_database_and_an_export():
    write_hostile_table()
    run("import", "cells.csv")
    for name in ("export.csv", "export.xlsx"):
        run("cells", "-o", name)
        run("import", name, "--db", f"{name}.db")
        assert list(capacities("--db", f"{name}.db")) == [name.replace("\x1b", "␛") for name in HOSTILE_IDS]
        assert "already" in run("import", name).stdout


def test_broken_utf8_gives_valid_output():
    Path("cells.csv").write_bytes(b"id,mAh\nA\xff\xc3,2400\nB\xe2\x82,2500\n")
    assert len(run_csv("match", "cells.csv", "--pack", "2S1P", "-o", "out.xlsx")) == 2
    assert run_json("match", "cells.csv", "--pack", "2S1P")["packs"][0]["spread_mah"] == 100
    assert openpyxl.load_workbook("out.xlsx").sheetnames


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv", "out.json"])
@pytest.mark.parametrize("job", [("match", SHIPMENT, "--pack", "14S20P"), ("stats", SHIPMENT)], ids=["match", "stats"])
def test_a_failed_write_leaves_the_earlier_file(job, name):
    Path(name).write_text("earlier")
    done = run(*job, "-o", name, exits=3, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert name in done.stderr
    assert os.listdir() == [name] and Path(name).read_text() == "earlier"


def test_an_input_is_never_overwritten():
    shutil.copy(SHIPMENT, "cells.csv")
    os.symlink("cells.csv", "link.csv")
    for name in ("cells.csv", "./cells.csv", "link.csv"):
        assert "would overwrite an input" in run("stats", "cells.csv", "-o", name, exits=2).stderr
    assert Path("cells.csv").read_bytes() == SHIPMENT.read_bytes()


def test_a_full_standard_output_is_a_failure():
    with open("/dev/full", "w") as full:
        assert subprocess.run([CELLKIT, "stats", SHIPMENT], stdout=full, stderr=subprocess.DEVNULL).returncode == 3


def test_a_decimal_comma_locale_changes_nothing(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["locale", "decimal_point"], env={**os.environ, **german}) == b",\n"
    for job in (("stats", SHIPMENT), ("match", SHIPMENT, "--pack", "7S4P", "--tolerance", "2.5mAh"),
                ("configure", "--preset", "wheelchair", "--max-voltage", "36.5V")):
        for style in ("table", "csv", "json"):
            assert run(*job, "--format", style, env=german).stdout == run(*job, "--format", style).stdout

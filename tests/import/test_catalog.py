from pathlib import Path

import pytest
from program import run, run_json


def models(*options):
    return {entry["model"]: entry for entry in run_json("models", *options)["models"]}


def test_later_files_amend_earlier_ones_field_by_field():
    shipped = models()
    Path("config/cellkit").mkdir(parents=True)
    Path("config/cellkit/cells.csv").write_text("model,cap_nom_ah,v_cutoff\nACME-30,3.0,2.75\ninr18650-35e,,3\n")
    Path("mine.csv").write_bytes("My cells\n\nModel;Cap_Nom_Ah\nACME-30;2,9\n".encode("utf-16"))
    amended = {name.upper(): entry for name, entry in models("--catalog", "mine.csv").items()}
    assert len(amended) == len(shipped) + 1
    assert (amended["ACME-30"]["cap_nom_ah"], amended["ACME-30"]["v_cutoff"]) == (2.9, 2.75)
    assert (amended["INR18650-35E"]["cap_nom_ah"], amended["INR18650-35E"]["v_cutoff"]) == (3.45, 3)


@pytest.mark.parametrize("text, cause", [
    ("model,cap_nom_ah\nA,three\n", "row 2, column cap_nom_ah"),
    ("model,cap_nom_ah\nA,-3\n", "row 2, column cap_nom_ah"),
    ("model,cap_nom_ah\n,3\n", "row 2: the column model is empty"),
    ("model,cap_nom_ah\nA,3,2\n", "row 2 has more fields"),
    ("name,size\nA,3\n", 'no heading row with "model"'),
])
def test_a_bad_catalogue_is_refused(text, cause):
    Path("mine.csv").write_text(text)
    assert cause in run("models", "--catalog", "mine.csv", exits=2).stderr


def test_a_misspelt_column_is_pointed_out():
    Path("mine.csv").write_text("model,v_cutof\nA,3\n")
    assert '"v_cutof" is not one of cells.csv' in run("models", "--catalog", "mine.csv").stderr

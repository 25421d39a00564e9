"""`cellkit simulate` against ngspice, which solves the same circuit by its own methods."""
from pathlib import Path

import numpy as np
import pytest

import spice
from program import run_json

WITHIN = 0.005
RIDE = [(40, 4), (15, 14), (10, -3), (25, 0)]  # Seconds and amperes.


def ride_source():
    points, start_s = [], 0
    for duration_s, amperes in RIDE * 100:
        points += [f"{start_s + 1e-3} {amperes}", f"{start_s + duration_s} {amperes}"]
        start_s += duration_s
    return f"Iload load 0 pwl(0 {RIDE[0][1]} {' '.join(points)})"


CASES = {
    "current": (spice.salvaged_pack(3, 2), ["--current", "5A"], "Iload load 0 5"),
    "power": (spice.salvaged_pack(4, 3, 2), ["--power", "120W"], "Bload load 0 i=120/max(v(load), 1)"),
    "profile": (spice.salvaged_pack(3, 3, 3), ["--profile", "ride.csv"], ride_source()),
    "flat curve": (spice.salvaged_pack(2, 4, 4, chemistry="LFP", cutoff_v=2.5), ["--current", "8A"],
                   "Iload load 0 8"),
    "slow RC pair": (spice.salvaged_pack(2, 2, 5, chemistry="NCA", r1_ratio=2, tau_s=600),
                     ["--current", "10A"], "Iload load 0 10"),
}


@pytest.mark.parametrize("case", CASES)
def test_totals_voltage_and_every_cell_agree_within_half_a_percent(case):
    pack, load, source = CASES[case]
    Path("ride.csv").write_text("duration_s,current_a\n" + "".join(f"{s},{a}\n" for s, a in RIDE))
    ours = run_json("simulate", "-", *load, *pack.options(), "--shuffles", 0, stdin=pack.plan())
    waves, group = spice.discharge(pack, source, 1.02 * ours["run_time_s"], 1)

    assert ours["limiting_group"] == group
    for key, value in spice.totals(waves).items():
        assert ours[key] == pytest.approx(value, rel=WITHIN), key

    # At a change of load there are two voltages for one time.
    edges = np.cumsum([0] + [duration_s for duration_s, _ in RIDE])
    steady = [row for row in ours["trace"] if np.abs(row["time_s"] % edges[-1] - edges).min() > 0.1]
    assert len(steady) > 50
    for row in steady:
        volts = np.interp(row["time_s"], waves["time"], waves["v(load)"])
        assert row["voltage_v"] == pytest.approx(volts, rel=WITHIN)

    cells = spice.cells(pack, waves)
    for ours_cell, cell in zip(ours["cells"], cells, strict=True):
        assert {key: ours_cell[key] for key in cell} == pytest.approx(cell, rel=WITHIN)
    assert ours["heat_wh"] == pytest.approx(sum(cell["heat_wh"] for cell in cells), rel=WITHIN)

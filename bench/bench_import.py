"""Importing a long log, against the sqlite3 shell's .import of the same rows."""
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np

import logs
from harness import CELLKIT, Run, print_table, timed

TRIES = 3


def write_log(path: Path, count: int) -> None:
    """A simulated discharge with a little noise, ten samples a second."""
    chance = np.random.default_rng(1)
    volts = np.interp(np.linspace(1, 0, count), logs.SOC, logs.OCV) + chance.normal(0, 2e-4, count)
    np.savetxt(path, np.c_[np.arange(count) / 10, volts, chance.normal(-1, 1e-3, count)], "%.1f,%.4f,%.4f",
               header="Test Time / s,Voltage / V,Current / A", comments="")


def best_of(folder: Path, load: Callable[[Path], Run]) -> Run:
    runs = []
    for _ in range(TRIES):
        runs.append(load(folder / "cells.db"))
        for path in folder.glob("cells.db*"):
            path.unlink()
    return min(runs)


def main(folder: Path) -> None:
    rows, first_s, log = [], 0.0, folder / "log.csv"
    for count in 100_000, 1_000_000:
        write_log(log, count)
        ours = best_of(folder, lambda db: timed(CELLKIT, "import", log, "--db", db))
        shell = best_of(folder, lambda db: timed("sqlite3", db, f".import --csv {log} samples"))
        first_s = first_s or ours.wall_s
        rows.append([f"{count:,}", f"{ours.wall_s:.2f}", f"{shell.wall_s:.2f}", f"{ours.wall_s / shell.wall_s:.2f}",
                     f"{ours.wall_s / first_s:.1f}", f"{ours.peak_mib:.0f}"])
    print_table(f"Importing a simulated log into a new database, best of {TRIES}",
                ["Samples", "cellkit, s", "sqlite3 .import, s", "Ratio", "Against the first", "Peak memory, MiB"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""A pack's discharge in cellkit and in ngspice at equal accuracy, and cellkit's cost against pack size."""
import json
import tempfile
from pathlib import Path
from typing import Any, Dict, List, NamedTuple, Sequence, Tuple

import numpy as np

import spice
from harness import BUILD, CELLKIT, print_table, timed

CELL_A = 2.5
WITHIN = 0.005
REFERENCE_STEP_S = 0.25
NGSPICE_STEPS_S = (300, 200, 150, 120, 90, 60, 45, 30, 20, 15, 10, 7, 5, 3, 2, 1)
LAYOUTS = ((13, 4), (20, 10), (28, 30), (96, 20), (96, 46), (96, 86))
TRIES, LAUNCHES, ANALYSES = 3, 20, 50

Figures = Dict[str, Any]


class Solved(NamedTuple):
    cpu_s: float
    steps: int


def amperes(pack: spice.Pack) -> float:
    return CELL_A * len(pack.capacity_mah[0])


def solve(pack: spice.Pack) -> Solved:
    curve = spice.curve(pack.chemistry)
    numbers = [*pack.capacity_mah.shape, len(curve), amperes(pack), pack.cutoff_v, pack.r1_ratio, pack.tau_s,
               *np.ravel(curve), *np.c_[pack.capacity_mah.ravel(), pack.r0_mohm.ravel()].ravel()]
    runs = [timed(BUILD / "bench/discharge", stdin=" ".join(map(str, numbers))) for _ in range(TRIES)]
    return min(Solved(float(cpu_s), int(steps)) for cpu_s, steps in (run.stdout.split() for run in runs))


def command(pack: spice.Pack, plan: Path) -> List[object]:
    plan.write_text(pack.plan())
    return [CELLKIT, "simulate", plan, "--current", f"{amperes(pack)}A", "--shuffles", 0, *pack.options()]


def launch_s(words: Sequence[object], launches: int = LAUNCHES) -> float:
    """Launched many times over, as one launch is too short for the clock."""
    loop = f'for _ in $(seq {launches}); do "$@" > /dev/null || exit 2; done'
    return min(timed("sh", "-c", loop, "sh", *words).cpu_s for _ in range(TRIES)) / launches


def spice_figures(pack: spice.Pack, end_s: float, step_s: float, options: str) -> Figures:
    waves, _ = spice.discharge(pack, f"Iload load 0 {amperes(pack)}", end_s, step_s, options)
    return {**spice.totals(waves), "cells": spice.cells(pack, waves),
            "trace": [{"time_s": s, "voltage_v": v} for s, v in zip(waves["time"], waves["v(load)"])]}


def errors(found: Figures, exact: Figures) -> Tuple[float, float]:
    """The worst of run time, Ah and Wh; then the worst of those, the voltage curve and the cells' figures."""
    totals = [found[key] / exact[key] for key in ("run_time_s", "usable_ah", "usable_wh")]
    cells = [cell[key] / value for cell, own in zip(found["cells"], exact["cells"])
             for key, value in own.items()]
    (time_s, volts), (exact_s, exact_v) = (
        np.array([(row["time_s"], row["voltage_v"]) for row in run["trace"]]).T for run in (found, exact))
    curve = np.interp(exact_s, time_s, volts) / exact_v
    return np.abs(np.array(totals) - 1).max(), np.abs(np.r_[totals, cells, curve] - 1).max()


def time_ngspice(pack: spice.Pack, end_s: float, step_s: float, deck: Path) -> Tuple[float, float]:
    """One analysis, and one whole run. It writes nothing, and keeps only the groups' voltages."""
    def run_s(analyses: int, launches: int) -> float:
        saved = " ".join(f"v(g{group + 1})" for group in range(len(pack.capacity_mah)))
        commands = f"save {saved}\nrepeat {analyses}\n{spice.transient(end_s, step_s)}\ndestroy all\nend"
        deck.write_text(spice.deck(pack, f"Iload load 0 {amperes(pack)}", commands))
        return launch_s([*spice.NGSPICE, deck], launches)
    whole_s = run_s(1, LAUNCHES)
    return (run_s(1 + ANALYSES, 1) - whole_s) / ANALYSES, whole_s


def against_ngspice(folder: Path) -> None:
    pack = spice.salvaged_pack(13, 4)
    words = command(pack, folder / "plan.csv")
    ours = json.loads(timed(*words, "--format", "json").stdout)
    end_s = 1.02 * ours["run_time_s"]
    exact = spice_figures(pack, end_s, REFERENCE_STEP_S, "reltol=1e-6")
    own_errors, solved, whole_s = errors(ours, exact), solve(pack), launch_s(words)
    if max(own_errors) > WITHIN:
        raise SystemExit(f"cellkit is {max(own_errors):.2%} from ngspice")
    rows = [["cellkit", *(f"{100 * error:.3f}" for error in own_errors), f"{1000 * solved.cpu_s:.2f}", "1",
             f"{1000 * whole_s:.1f}", "1"]]
    tried = {step_s: errors(spice_figures(pack, end_s, step_s, ""), exact) for step_s in NGSPICE_STEPS_S}
    for kind, name in ((1, "every figure"), (0, "the totals only")):
        step_s = next(step_s for step_s, found in tried.items() if found[kind] <= WITHIN)
        analysis_s, run_s = time_ngspice(pack, end_s, step_s, folder / "pack.cir")
        rows.append([f"ngspice, {step_s} s steps: the longest for {name}",
                     *(f"{100 * error:.3f}" for error in tried[step_s]), f"{1000 * analysis_s:.2f}",
                     f"{analysis_s / solved.cpu_s:.0f}", f"{1000 * run_s:.1f}", f"{run_s / whole_s:.1f}"])
    print_table(f"A full 13S4P discharge of simulated cells within 0.5 % of ngspice at {REFERENCE_STEP_S} s "
                "steps (CPU time)",
                ["Program", "Error of totals, %", "Worst error, %", "Discharge, ms", "Against cellkit",
                 "With start-up, ms", "Against cellkit"], rows)


def against_size(folder: Path) -> None:
    rows, first_s = [], 0.0
    for series, parallel in LAYOUTS:
        pack, count = spice.salvaged_pack(series, parallel), series * parallel
        solved, words = solve(pack), command(pack, folder / "plan.csv")
        first_s = first_s or solved.cpu_s / count
        rows.append([f"{series}S{parallel}P", count, solved.steps, f"{1000 * solved.cpu_s:.2f}",
                     f"{1e6 * solved.cpu_s / count:.1f}", f"{solved.cpu_s / count / first_s:.2f}",
                     f"{1000 * launch_s(words, 5):.0f}", f"{timed(*words).peak_mib:.0f}"])
    print_table("Cost of a full discharge against pack size (CPU time)",
                ["Pack", "Cells", "Time steps", "Discharge, ms", "A cell, µs", "Against 13S4P",
                 "Whole command, ms", "Peak memory, MiB"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        against_ngspice(Path(scratch))
        against_size(Path(scratch))

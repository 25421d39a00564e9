"""A pack as an ngspice circuit, and simulated plans to run in both programs. Shares no code with cellkit."""
import csv
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
NGSPICE = ["ngspice", "--no-spiceinit", "--batch"]


class Pack(NamedTuple):
    capacity_mah: np.ndarray  # A row for each group.
    r0_mohm: np.ndarray
    chemistry: str = "NMC"
    cutoff_v: float = 2.8
    r1_ratio: float = 0.8
    tau_s: float = 30

    def plan(self):
        rows = [f"{g + 1},C{g + 1}.{p + 1},{mah},{self.r0_mohm[g, p]}\n"
                for (g, p), mah in np.ndenumerate(self.capacity_mah)]
        return "group,cell_id,capacity_mah,resistance_mohm\n" + "".join(rows)

    def options(self):
        return ["--chemistry", self.chemistry, "--cutoff", f"{self.cutoff_v}V", "--r1-ratio", self.r1_ratio,
                "--tau", f"{self.tau_s}s"]


def salvaged_pack(series, parallel, seed=1, **choices):
    """Cells that differ widely, so that they share current unevenly."""
    random = np.random.default_rng(seed)
    shape = series, parallel
    return Pack(random.uniform(2000, 2800, shape).round(), random.uniform(30, 70, shape).round(1), **choices)


def curve(chemistry):
    with open(ROOT / "data/ocv.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["chemistry"] == chemistry]
    return [(float(row["soc_pct"]) / 100, float(row["ocv_v"])) for row in rows]


def circuit(pack, load):
    """Node gN is the top of group N. The voltage of sN_P is a cell's state of charge."""
    points = ", ".join(f"{soc}, {volts}" for soc, volts in curve(pack.chemistry))
    lines = ["pack"]
    for (g, p), mah in np.ndenumerate(pack.capacity_mah):
        n, below, ohm = f"{g + 1}_{p + 1}", f"g{g}" if g else "0", pack.r0_mohm[g, p] / 1000
        lines += [f"Cs{n} s{n} 0 {3.6 * mah} ic=1",
                  f"Gs{n} s{n} 0 b{n} g{g + 1} {1 / ohm}",
                  f"Bo{n} a{n} {below} v=pwl(v(s{n}), {points})",
                  f"R1{n} a{n} b{n} {pack.r1_ratio * ohm}",
                  f"C1{n} a{n} b{n} {pack.tau_s / (pack.r1_ratio * ohm)} ic=0",
                  f"R0{n} b{n} g{g + 1} {ohm}"]
    return "\n".join([*lines, f"Vload g{len(pack.capacity_mah)} load 0", load, ""])


def deck(pack, load, commands, options=""):
    """`load` is an element from node `load` to ground."""
    return f"{circuit(pack, load)}.options noinit {options}\n.control\n{commands}\nquit\n.endc\n.end\n"


def transient(end_s, longest_step_s):
    return f"tran {longest_step_s} {end_s} 0 {longest_step_s} uic"


def read_raw(raw_file):
    header, _, data = Path(raw_file).read_bytes().partition(b"Binary:\n")
    names = [line.split()[1] for line in header.decode().split("\nVariables:\n")[1].splitlines()]
    return dict(zip(names, np.frombuffer(data).reshape(-1, len(names)).T))


def until_cutoff(pack, waves):
    """The waves from time 0 to the moment at which a group falls to the cut-off, and that group's number."""
    tops = np.array([waves[f"v(g{g + 1})"] for g in range(len(pack.capacity_mah))])
    groups = np.diff(tops, axis=0, prepend=0)
    lowest, time = groups.min(axis=0), waves["time"]
    past = np.flatnonzero(lowest < pack.cutoff_v)[0]
    end_s = np.interp(pack.cutoff_v, lowest[[past, past - 1]], time[[past, past - 1]])
    kept = np.r_[0, time[:past], end_s]
    cut = {name: np.interp(kept, time, wave) for name, wave in waves.items()}
    return {**cut, "time": kept}, int(groups[:, past].argmin()) + 1


def integral_h(waves, values):
    return float(np.sum((values[1:] + values[:-1]) / 2 * np.diff(waves["time"]))) / 3600


def totals(waves):
    """Under the names that cellkit gives them."""
    return {"run_time_s": waves["time"][-1], "usable_ah": integral_h(waves, waves["i(vload)"]),
            "usable_wh": integral_h(waves, waves["i(vload)"] * waves["v(load)"])}


def cells(pack, waves):
    """Each cell's figures, in the plan's order."""
    found = []
    for (g, p), mohm in np.ndenumerate(pack.r0_mohm):
        inner_v, ohm = waves[f"v(b{g + 1}_{p + 1})"], mohm / 1000
        amperes = (inner_v - waves[f"v(g{g + 1})"]) / ohm
        pair_v = waves[f"v(a{g + 1}_{p + 1})"] - inner_v
        found.append({"delivered_mah": 1000 * integral_h(waves, amperes), "peak_a": amperes.max(),
                      "heat_wh": integral_h(waves, amperes**2 * ohm + pair_v**2 / (pack.r1_ratio * ohm))})
    return found


def discharge(pack, load, end_s, longest_step_s, options="reltol=1e-5"):
    with tempfile.TemporaryDirectory() as folder:
        commands = f"{transient(end_s, longest_step_s)}\nwrite pack.raw"
        subprocess.run(NGSPICE, input=deck(pack, load, commands, options), cwd=folder, check=True,
                       capture_output=True, text=True)
        return until_cutoff(pack, read_raw(Path(folder) / "pack.raw"))

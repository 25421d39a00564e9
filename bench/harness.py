"""What every benchmark needs: the program, and the time and memory of one command."""
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, Sequence

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("CELLKIT_BUILD", ROOT / "build"))
CELLKIT = BUILD / "cellkit"
SHARED = ROOT.parent / "shared"


class Run(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mib: float
    stdout: str


def timed(*command: object, stdin: str = "", exits: Sequence[int] = (0,)) -> Run:
    """Run under GNU time: a direct child would inherit this interpreter's peak memory."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start_s = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%U %S %M", "-o", usage.name, *map(str, command)],
                              input=stdin, capture_output=True, text=True)
        wall_s = time.perf_counter() - start_s
        if done.returncode not in exits:
            raise SystemExit(f"{' '.join(map(str, command))} exited {done.returncode}:\n{done.stderr}")
        user_s, system_s, peak_kib = map(float, usage.read().split())
    return Run(wall_s, user_s + system_s, peak_kib / 1024, done.stdout)


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print Markdown, so that the figures can be pasted into docs/benchmarks.md."""
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)

"""Runs the built program as a user would."""
import csv
import io
import json
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CELLKIT_BUILD", ROOT / "build"))
CELLKIT = BUILD / "cellkit"
SANITIZED = BUILD.name == "sanitized"


def shared(name):
    """A real user's file. These belong to their authors and are not part of the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def run(*args, exits=0, stdin=b"", env=None, **options):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([CELLKIT, *map(str, args)], input=data, capture_output=True, timeout=300,
                          env={**os.environ, **(env or {})}, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode in (exits if isinstance(exits, tuple) else (exits,)), done.stderr
    return done


def run_json(*args, **options):
    def refuse(constant):
        raise AssertionError(f"{constant} in JSON")
    return json.loads(run(*args, "--format", "json", **options).stdout, parse_constant=refuse)


def run_csv(*args, **options):
    return list(csv.DictReader(io.StringIO(run(*args, "--format", "csv", **options).stdout)))


def sql(query, *values, db="cells.db"):
    with closing(sqlite3.connect(db)) as connection, connection:
        return connection.execute(query, values).fetchall()


def write(name, text, encoding="utf-8"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding)
    return name


def capacities(*options):
    return {cell["cell_id"]: cell["capacity_mah"] for cell in run_json("cells", *options)["cells"]}

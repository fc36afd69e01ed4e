"""Times our table reader against NumPy's loadtxt, and its growth to ten million rows."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy

MILLION = 1_000_000
REPEATS = 3
MOST_AGAINST_NUMPY = 2.0
MOST_GROWTH_PER_ROW = 1.3


def call(*command: object) -> dict[str, float]:
    return json.loads(subprocess.check_output([str(word) for word in command]))


def read_ours(program: str, path: Path, rows: int) -> dict[str, float]:
    best = min((call(program, path) for _ in range(REPEATS)), key=lambda run: run["seconds"])
    if best["count"] != rows:
        sys.exit(f"{path} gave {best['count']} rows, not {rows}")
    return best


def read_numpy(path: Path, delimiter: str | None, header_lines: int) -> float:
    start = time.process_time()
    numpy.loadtxt(path, delimiter=delimiter, skiprows=header_lines)
    return time.process_time() - start


def judge(what: str, figures: str, ratio: float, most: float) -> bool:
    print(f"{what:34}{figures:32}{ratio:5.2f}  {'within' if ratio < most else 'OVER'} {most}")
    return ratio < most


def main(program: str, folder: Path) -> bool:
    named, bare, short, both, large = (folder / f"{number}.csv" for number in range(5))
    call(program, named, MILLION)
    call(program, large, 10 * MILLION)
    with named.open() as source, bare.open("w") as target:
        source.readline()
        shutil.copyfileobj(source, target)
    values = numpy.loadtxt(bare, delimiter=",")
    numpy.savetxt(short, values, fmt="%.6f", header="x y z r")
    numpy.savetxt(both, values, fmt="%.6f")

    small_run = read_ours(program, named, MILLION)
    large_run = read_ours(program, large, 10 * MILLION)
    met = True
    for what, path, delimiter, header_lines in (
        ("17 digits, commas, header", named, ",", 1),
        ("17 digits, commas, no header", bare, ",", 0),
        ("6 decimals, blanks, header", short, None, 1),
        ("6 decimals, blanks, no header", both, None, 0),
    ):
        ours = read_ours(program, path, MILLION)["seconds"]
        theirs = min(read_numpy(path, delimiter, header_lines) for _ in range(REPEATS))
        figures = f"{ours:.3f} s, loadtxt {theirs:.3f} s"
        met &= judge(what, figures, ours / theirs, MOST_AGAINST_NUMPY)
    for key, unit, scale in (("seconds", "s", 1), ("bytes", "MB", 1e6)):
        figures = f"{small_run[key] / scale:.4g} to {large_run[key] / scale:.4g} {unit}"
        growth = large_run[key] / small_run[key] / 10
        met &= judge(f"{key} per row, 1e7 over 1e6", figures, growth, MOST_GROWTH_PER_ROW)
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if main(sys.argv[1], Path(scratch)) else 1)

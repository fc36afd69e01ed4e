"""Runs each subcommand of a released `packing`, and measures its results without the library.

It asks for nothing that a later library may change: no wording, positions or iteration counts.

Usage: check_command.py COMMAND
"""

import csv
import itertools
import json
import math
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

Sphere = tuple[list[float], float]

OVERLAP = 1.001e-9  # the default tolerance, and rounding


def expect(condition: bool, complaint: str) -> None:
    if not condition:
        sys.exit(complaint)


def packing(line: str, status: int = 0) -> dict[str, Any]:
    done = subprocess.run([sys.argv[1], *line.split(), "--json"], capture_output=True, text=True)
    expect(done.returncode == status, f"packing {line}: exit {done.returncode}\n{done.stderr}")
    return dict(json.loads(done.stdout))


def spheres_in(path: str) -> list[Sphere]:
    rows = csv.DictReader(Path(path).read_text().splitlines())
    return [([float(row[a]) for a in "xyz" if a in row], float(row["radius"])) for row in rows]


def expect_apart(path: str, count: int, period: float = math.inf) -> list[Sphere]:
    spheres = spheres_in(path)
    expect(len(spheres) == count, f"{path} has {len(spheres)} spheres, not {count}")
    for (a, r), (b, s) in itertools.combinations(spheres, 2):
        distance = math.hypot(*(math.remainder(x - y, period) for x, y in zip(a, b)))
        expect(distance >= (r + s) * (1 - OVERLAP), f"{a} and {b} overlap in {path}")
    return spheres


def cluster() -> None:
    for more in ["", "--search --iterations 200", "--set algorithm=daha"]:
        report = packing(f"cluster --count 7 {more} -o seven.csv -o seven.svg -o seven.html")
        expect_apart("seven.csv", 7)
        expect(abs(report["objective"] - 3) < 0.01, f"seven discs are no hexagon: {report}")


def fill() -> None:
    report = packing("fill --count 300 --fraction 0.6 --sizes uniform:0.4:0.6 -o full.csv")
    side = report["box"]["upper"][0] - report["box"]["lower"][0]
    radii = [radius for _, radius in expect_apart("full.csv", 300, side)]
    expect(0.4 <= min(radii) < 0.41 and 0.59 < max(radii) <= 0.6, "the radii miss their law")
    fraction = sum(4 / 3 * math.pi * radius**3 for radius in radii) / side**3
    expect(abs(fraction - 0.6) < 1e-6, f"the fraction is {fraction}")


def densest() -> None:
    report = packing("densest --count 7 --dimension 2 --container ball --iterations 200 -o c.csv")
    reach = max(math.hypot(*centre) + radius for centre, radius in expect_apart("c.csv", 7))
    expect(abs(reach - 1.5) < 1e-6, f"seven discs reach to {reach}")
    expect(abs(report["container_radius"] - reach) < 1e-6, f"the container is wrong: {report}")
    expect(abs(report["fraction"] - 7 / 9) < 1e-6, f"the fraction is wrong: {report}")


def check_and_separate() -> None:
    Path("pair.csv").write_text("x,y,radius\n0,0,0.5\n0.6,0,0.5\n5,5,0.5\n")
    report = packing("check pair.csv", status=1)
    expect(abs(report["max_overlap"] - 0.4) < 1e-12, f"the overlap is wrong: {report}")
    expect(report["worst"]["second"]["index"] == 1, f"the worst pair is wrong: {report}")
    packing("separate pair.csv --nearest -o apart.csv")
    for (centre, _), nearest in zip(expect_apart("apart.csv", 3), [(-0.2, 0), (0.8, 0), (5, 5)]):
        expect(math.dist(centre, nearest) < 2e-3, f"{centre} is not at {nearest}")
    packing("check apart.csv")
    packing("check missing.csv", status=2)


def convert() -> None:
    Path("in.csv").write_text("x,y,z,radius\n0.1,0.2,0.3,0.5\n3,2,1,0.25\n")
    for extension in ["xyz", "data", "dump", "xyzd"]:
        packing(f"convert in.csv between.{extension}")
        packing(f"convert between.{extension} out.csv")
        expect(spheres_in("out.csv") == spheres_in("in.csv"), f".{extension} changes the spheres")


def study() -> None:
    subprocess.run([sys.argv[1], *"study --only table --starts 2 -o s --quiet".split()], check=True)
    rows = list(csv.DictReader(Path("s/table.csv").read_text().splitlines()))
    expect(bool(rows) and all(row["converged"] == "2" for row in rows), f"not converged: {rows}")


if __name__ == "__main__":
    sys.argv[1] = os.path.abspath(sys.argv[1])
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        for check in [cluster, fill, densest, check_and_separate, convert, study]:
            check()
            print(f"the command, {check.__name__}: ok")

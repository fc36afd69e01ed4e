"""Runs one example at a small size in an empty folder, and checks what it prints and draws.

Usage: check_example.py NAME COMMAND...
"""

import itertools
import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

Disc = tuple[float, float, float]


def expect(condition: bool, complaint: str) -> None:
    if not condition:
        sys.exit(complaint)


def figures_of(*command: str) -> dict[str, float]:
    """Runs a command, and collects each `name = number` that it prints."""
    text = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    print(text, end="")
    found = re.findall(r"([\w ]+) = ([-+.\de]+)", text)
    return {name.strip(): float(value) for name, value in found}


def circles_in(path: str) -> list[ElementTree.Element]:
    return [c for c in ElementTree.parse(path).findall(".//{*}circle") if "cx" in c.attrib]


def discs_in(path: str) -> list[Disc]:
    shapes = [circle.attrib for circle in circles_in(path)]
    return [(float(shape["cx"]), float(shape["cy"]), float(shape["r"])) for shape in shapes]


def expect_apart(discs: list[Disc], rounding: float) -> None:
    for a, b in itertools.combinations(discs, 2):
        expect(math.dist(a[:2], b[:2]) >= a[2] + b[2] - rounding, f"{a} and {b} overlap")


def expect_packing(figures: dict[str, float], path: str, count: int) -> None:
    expect(figures["overlap"] <= 1e-9, "overlap is left")
    expect(len(circles_in(path)) >= count, f"{path} shows fewer than {count} spheres")


def first(command: list[str]) -> None:
    figures = figures_of(*command)
    expect_packing(figures, "first.svg", 200)
    hexagonal = math.sqrt(3) * 200**2 / (8 * math.pi)
    expect(0.99 < figures["W"] / hexagonal < 1.05, "the cluster is not compact")


def first_cpp(command: list[str]) -> None:
    figures = figures_of(*command)
    expect_packing(figures, "first_cpp.svg", 100)
    expect(0.5 < figures["fraction"] < 0.6, "the fraction is not that of the radii")


def stepping(command: list[str]) -> None:
    figures = figures_of(*command)
    expect(figures["iterations"] > 10 and figures["overlap"] <= 1e-9, "it did not step to the end")
    expect("Arrow-Hurwicz" in Path("stepping.html").read_text("utf-8"), "the page has no title")


def objective(command: list[str]) -> None:
    figures = figures_of(*command)
    expect_packing(figures, "objective.svg", 300)
    expect(figures["residual"] <= 1e-3, "the forces do not balance")


def colony(command: list[str]) -> None:
    figures = figures_of(*command, "100")
    expect_packing(figures, "colony.svg", 100)
    expect(figures["cells"] == 100 and Path("colony.html").exists(), "the colony is not whole")


def bacteria(command: list[str]) -> None:
    figures = figures_of(*command, "40")
    expect(figures["cells"] == 40 and Path("bacteria.html").exists(), "the colony is not whole")
    expect(figures["overlap"] <= 1e-3, "overlap is left")
    expect(figures["nematic order"] < 0.95, "the cells still lie on one line")


def crowd(command: list[str]) -> None:
    figures = figures_of(*command, "60")
    expect(figures["left behind"] == 0, "not everybody got out")
    inside = [disc for disc in discs_in("crowd.svg") if disc[0] < 0]
    expect(len(inside) > 10, "the picture shows no crowd")
    expect_apart(inside, rounding=0.1)
    for circle in circles_in("crowd.svg"):
        xs, ys = ([float(v) for v in axis.attrib["values"].split(";")] for axis in circle)
        crossing = next(y for x, y in zip(xs, ys) if x > 0)
        expect(abs(crossing) < 1, f"somebody went through the wall at y = {crossing}")


def crowd_pkg_config(arguments: list[str]) -> None:
    cmake, build, source = arguments
    subprocess.run([cmake, "--install", build, "--prefix", os.path.abspath("prefix")], check=True)
    os.environ["PKG_CONFIG_PATH"] = str(next(Path.cwd().rglob("packing.pc")).parent)
    for name in ["Makefile", "crowd.cpp"]:
        shutil.copy(Path(source) / name, name)
    subprocess.run(["make"], check=True)
    crowd(["./crowd"])


def drum(command: list[str]) -> None:
    figures = figures_of(*command, "100")
    expect(abs(figures["load on the drum"] / figures["weight"] - 1) < 5e-3, "the load is wrong")
    grains = discs_in("drum.svg")
    expect(len(grains) == 100, "grains are missing")
    expect_apart(grains, rounding=0.16)  # centres are drawn to 0.1 pixel, radii to 0.01
    paths = ElementTree.parse("drum.svg").findall(".//{*}path")
    chains = sum(path.attrib["d"].count("M") - 1 for path in paths)
    expect(chains >= 100, "the force chains are missing")


if __name__ == "__main__":
    checks = [first, first_cpp, stepping, objective, colony, bacteria]
    checks += [crowd, crowd_pkg_config, drum]
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        {check.__name__: check for check in checks}[sys.argv[1]](sys.argv[2:])

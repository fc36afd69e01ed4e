"""The jobs with capsules, ellipsoids and clumps."""

import peers
import shape_plot
from bench import TIMES, Bench, Rows, column, cost, ratios
from programs import Case, Record
from table import Row, at_least, at_most, judged, spread


def searches(bench: Bench, goal: str, shape: str, count: int, seeds: int) -> list[Record]:
    return [bench.programs.measure(goal, shape, count, s)["search"] for s in bench.seeds(seeds)]


def bodies(bench: Bench) -> Rows:
    """Periodic fills of 10,000 bodies, beside stock FIRE on 10,000 spheres at 0.60"""
    fire = Case("periodic", 10_000, 1)
    peer = [peers.lammps(bench.programs, fire, peers.FIRE_STOCK)] if bench.with_peers else []
    for shape in ["capsule:0.45@0.68", "ellipsoid:1.25@0.70", "capsule:50@0.07"]:
        runs = searches(bench, "fill", shape, 10_000, 3)
        yield cost(shape, runs)
        if peer:
            yield judged("Time over FIRE's", ratios(runs, peer * len(runs)), at_most(2), TIMES)


def bodies_evaluation(bench: Bench) -> Rows:
    """An evaluation while 10,000 bodies jam, over that of as many spheres"""
    for threads in [1, 2]:
        runs: dict[str, list[Record]] = {"sphere": [], "capsule:0.45": [], "ellipsoid:1.25": []}
        for seed in bench.seeds(9):
            for shape, records in runs.items():
                found = bench.programs.measure("evaluation", shape, 10_000, seed, threads=threads)
                records.append(found["evaluation"])
        yield cost(f"Spheres, threads={threads}", runs["sphere"])
        for shape, most in [("capsule:0.45", 4), ("ellipsoid:1.25", 10)]:
            yield judged(shape, ratios(runs[shape], runs["sphere"]), at_most(most), TIMES)


def bodies_densest(bench: Bench) -> Rows:
    """Jamming 1,000 bodies in a periodic cube"""
    for shape, least in [("capsule:0.45", 0.70), ("ellipsoid:1.25", 0.725), ("dimer:1.4", 0.69)]:
        runs = searches(bench, "densest", shape, 1000, 1)
        yield cost(shape, runs)
        yield judged("Their fraction", column(runs, "fraction"), at_least(least))
        yield judged("Their nematic order", column(runs, "order"), at_most(0.1))


def aspects(bench: Bench) -> Rows:
    """Jamming 300 bodies of each aspect ratio; draws aspects.svg beside the programs"""
    curves: dict[str, list[tuple[float, float]]] = {}
    for kind, shapes in {
        "capsules": {1 + x: f"capsule:{x}" for x in [0, 0.2, 0.45, 0.7, 1, 1.5, 2]},
        "ellipsoids": {a * a: f"ellipsoid:{a}" for a in [1, 1.1, 1.25, 1.4, 1.55, 1.73]},
        "dimers": {x: f"dimer:{x}" for x in [1.05, 1.2, 1.4, 1.7, 2]},
    }.items():
        for aspect, shape in shapes.items():
            runs = searches(bench, "densest", shape, 300, 1)
            curves.setdefault(kind, []).append((aspect, runs[0]["fraction"]))
            yield Row(shape, spread(column(runs, "fraction")), 1, valid=runs[0]["certified"] == 1)
    (bench.programs.folder / "aspects.svg").write_text(shape_plot.draw(curves), "utf-8")


def bacteria(bench: Bench) -> Rows:
    """A colony from 1 to 20,000 capsules that grow by 0.5% a step, every step checked at 1e-3"""
    runs = [bench.programs.measure("bacteria", 0.005, 20_000, s)["grown"] for s in bench.seeds(1)]
    yield cost("The mean step", runs)
    yield judged("Its mean evaluations", column(runs, "evaluations"), at_most(1000))
    yield Row("The most evaluations", spread(column(runs, "most_evaluations")), len(runs))

"""The jobs of hosts that take time steps."""

from statistics import fmean, median

from bench import TIMES, Bench, Rows, column, cost, ratios, stages
from table import Row, Target, at_most, figure, judged, spread


def press_crowd(bench: Bench, count: int, seeds: int, most: Target) -> Rows:
    command = "uzawa" if bench.with_peers else "crowd"
    runs = stages([bench.programs.measure(command, count, seed) for seed in bench.seeds(seeds)])
    warm = runs["warm"]
    yield cost("A step once packed", warm)
    yield judged("Its mean evaluations", column(warm, "evaluations"), most, middle=fmean)
    yield cost("A step of a fresh handle on the same state", runs["fresh"])
    a_third = Target("at most 1/3", lambda share: share <= 1 / 3)
    shares = ratios(warm, runs["fresh"], "evaluations")
    yield judged("Evaluations, warm over fresh", shares, a_third)
    yield cost("The first 5 steps at overlap 1e-9, each", runs["tightening"])
    yield cost("A later step at overlap 1e-9", runs["tight"])
    if bench.with_peers:
        yield cost("A step of Uzawa's iteration, warm", runs["uzawa"], "iterations")
        yield judged("Speed-up over Uzawa", ratios(runs["uzawa"], warm), unit=TIMES)


def crowd(bench: Bench) -> Rows:
    """Time steps: 1,000 discs pressing toward a centre, both tolerances 1e-3"""
    return press_crowd(bench, 1000, 3, at_most(60))


def crowd_large(bench: Bench) -> Rows:
    """Time steps: 10,000 discs pressing toward a centre, both tolerances 1e-3"""
    return press_crowd(bench, 10_000, 2, at_most(80))


def colony(bench: Bench) -> Rows:
    """A colony from 1 to 20,000 cells, every step checked at overlap 1e-9"""
    runs = stages([bench.programs.measure("colony", 20_000, seed) for seed in bench.seeds(1)])
    steps = figure(median(column(runs["grown"], "steps")))
    yield cost(f"The mean of {steps} steps, edits included", runs["grown"])
    yield judged("Its mean evaluations", column(runs["grown"], "evaluations"), at_most(400))
    for stage, label in [("young", "at"), ("grown", "at"), ("culled", "after a cull to")]:
        records = runs[stage]
        result = spread(column(records, "bytes_per_sphere"))
        measure = f"Heap bytes a cell {label} {records[0]['count']:,} cells"
        yield Row(measure, result, len(records), valid=all(column(records, "certified")))


def tumour(bench: Bench) -> Rows:
    """A 3D tumour from 1 to 5,000 cells on touching links that tear, every step checked"""
    runs = [bench.programs.measure("tumour", 5000, seed)["grown"] for seed in bench.seeds(2)]
    yield cost(f"The mean of {figure(median(column(runs, 'steps')))} steps", runs)
    yield judged("Its mean evaluations", column(runs, "evaluations"), at_most(600), middle=fmean)
    yield Row("Links at the end", spread(column(runs, "links")), len(runs))


def chains(bench: Bench) -> Rows:
    """50 chains of 100 touching beads on fixed links, shaken by 0.05 a step, every step checked"""
    runs = stages([bench.programs.measure("chains", 5000, seed) for seed in bench.seeds(2)])
    for start, records in runs.items():
        yield cost(f"The mean of 100 steps from a {start} start", records)
        evaluations = column(records, "evaluations")
        yield judged("Its mean evaluations", evaluations, at_most(300), middle=fmean)


def piston(bench: Bench) -> Rows:
    """A piston on 1,000 discs, every step checked"""
    runs = stages([bench.programs.measure("piston", 1000, seed) for seed in bench.seeds(2)])
    yield cost("A step under a load, until 100 at rest", runs["loaded"])
    misses = [1000 * miss for miss in column(runs["loaded"], "miss")]
    yield judged("The load's worst miss in those, in tolerances", misses, at_most(1), middle=max)
    yield cost("A step at a forced speed, until 5 refusals", runs["forced"])
    most = column(runs["forced"], "most_evaluations")
    yield judged("The most evaluations in one of them", most, at_most(5000), middle=max)

"""The jobs under an objective."""

import math
from statistics import fmean, median
from typing import Optional, Sequence

import settling
from bench import TIMES, Bench, Rows, against, column, cost, ratios
from programs import Case, Record
from table import Row, Target, at_least, at_most, duration, figure, judged


def mean_w(records: Sequence[Record], target: Optional[Target] = None, whose: str = "") -> Row:
    return judged(f"Mean W{whose}", column(records, "objective"), target, middle=fmean, digits=5)


def without_lattice(bench: Bench, count: int, seeds: int) -> Rows:
    ours = bench.ours(bench.cases("uneven2d", count, seeds))
    yield cost("With radii spread by 1%, so with no lattice start", ours)
    yield mean_w(ours, whose=" of those")


def paper(bench: Bench) -> Rows:
    """The paper's problem: 2D, N = 2,000"""
    ours = bench.ours(bench.cases("paper2d", 2000, 5))
    yield cost("libpacking", ours)
    yield judged("Mean evaluations", column(ours, "evaluations"), at_most(5000), middle=fmean)
    yield mean_w(ours, at_most(277_500))
    yield from without_lattice(bench, 2000, 5)


def growth(bench: Bench) -> Rows:
    """The paper's problem: how the cost grows"""
    series = {
        ("paper2d", "2D"): [(100, 5), (200, 3), (1000, 5), (10_000, 3), (100_000, 1)],
        ("paper3d", "3D"): [(100, 5), (1000, 3), (20_000, 2)],
        ("uneven2d", "2D, radii spread by 1%"): [(100, 5), (200, 3), (1000, 3), (10_000, 1)],
        ("uneven3d", "3D, radii spread by 1%"): [(100, 5), (1000, 3), (2000, 1)],
    }
    for (start, label), counts in series.items():
        times = []
        for count, seeds in counts:
            ours = bench.ours(bench.cases(start, count, seeds))
            times.append(median(column(ours, "seconds")))
            value = figure(fmean(column(ours, "objective")), 4)
            yield cost(f"{label}, N = {count:,}", ours, more=f"; W = {value}")
        # Equal spheres start on a lattice, so their times tell nothing of how the method scales.
        if start.startswith("uneven"):
            power = math.log(times[-1] / times[0]) / math.log(counts[-1][0] / counts[0][0])
            yield Row(f"{label}: time from the first to the last", f"N to the power {power:.2f}", 1)


def rest(
    bench: Bench,
    label: str,
    cases: Sequence[Case],
    most: Optional[int],
    *words: str,
    most_w: Optional[int] = None,
) -> Rows:
    ours = [bench.programs.measure("solve", *case.words(), *words)["solve"] for case in cases]
    yield cost(label, ours)
    yield mean_w(ours, None if most_w is None else at_most(most_w))
    target = None if most is None else at_most(most)
    yield judged("Its mean evaluations", column(ours, "evaluations"), target, middle=fmean)


def disorder(bench: Bench) -> Rows:
    """Equilibria of spheres with radii from 0.4 to 0.6"""
    for start, count, most in [
        ("cluster", 3000, 6000),
        ("heap", 3000, 10_000),
        ("crowded", 3000, 6000),
        ("cluster", 10_000, 15_000),
        ("heap", 10_000, 20_000),
        ("crowded", 10_000, 15_000),
        ("heap2d", 10_000, 30_000),
    ]:
        yield from rest(bench, f"{start}, N = {count:,}", bench.cases(start, count, 3), most)


def disorder_hard(bench: Bench) -> Rows:
    """The same without a lattice, at tolerance 1e-6, and with radii spread 1:10"""
    # A start ends as one crystal or as several, so the mean of three seeds says little.
    for seeds in [3, 100]:
        discs = bench.cases("paper2d", 2000, seeds)
        label = "2,000 equal discs, lattice_start 0"
        yield from rest(bench, label, discs, 4000, "lattice_start=0", most_w=277_500)
    for start in ["cluster", "heap", "crowded"]:
        fine, wide = bench.cases(start, 1000, 3), bench.cases(f"wide-{start}", 3000, 3)
        yield from rest(bench, f"{start}, N = 1,000, tolerance 1e-6", fine, None, "tolerance=1e-6")
        yield from rest(bench, f"{start}, N = 3,000, radii 1:10", wide, None)


def heap(bench: Bench) -> Rows:
    """A heap of 3,000 comes to rest, to a residual of 1e-3"""
    cases = bench.cases("heap", 3000, 3)
    ours = bench.ours(cases)
    yield cost("libpacking", ours)
    for how, seeds in [(settling.DAMPED, 3), (settling.FIRE, 1)] * bench.with_peers:
        theirs = [settling.settle(bench.programs, case, how) for case in cases[:seeds]]
        yield against(how.label, theirs, ours, at_least(30, TIMES))
        residuals = ", ".join(figure(residual, 1) for residual in column(theirs, "residual"))
        stopped = sum(not run["finished"] for run in theirs)
        yield Row("Its residuals", f"{residuals}; {stopped} stopped by the clock", len(theirs))


def disorder_large(bench: Bench) -> Rows:
    """Equilibria of 100,000 spheres with radii from 0.4 to 0.6"""
    for start in ["cluster", "heap", "crowded"]:
        yield from rest(bench, start, bench.cases(start, 100_000, 3), None)


def nearest(bench: Bench) -> Rows:
    """Least movement (`nearest`): 3D, periodic, fraction 0.50, N = 10,000"""
    ours = bench.ours(bench.cases("nearest", 10_000, 3))
    yield cost("libpacking", ours)
    yield judged("Evaluations", column(ours, "evaluations"), at_most(4000))


def tiny(bench: Bench) -> Rows:
    """Create, solve and destroy: 2D, N = 7; each seed is the median of 2,000 starts"""
    cases = bench.cases("paper2d", 7, 3)
    ours = [bench.programs.measure("tiny", *case.words())["tiny"] for case in cases]
    yield cost("libpacking", ours)
    shares = [run["set_up_seconds"] / run["seconds"] for run in ours]
    under_a_third = Target("under 1/3", lambda share: share < 1 / 3)
    yield judged("Share of set-up, the first step and destroy", shares, under_a_third)


def methods(bench: Bench) -> Rows:
    """Time an evaluation by algorithm: the first 110 iterations of the `nearest` job"""
    # That is one inner loop of NAP and NAV, after which `auto` may take over.
    iterations = 110
    runs: dict[str, list[Record]] = {name: [] for name in ["auto", "daha", "aha", "nap", "nav"]}
    for case in bench.cases("nearest", 10_000, 5):
        for algorithm, records in runs.items():
            settings = [f"algorithm={algorithm}", f"max_iterations={iterations}"]
            records.append(bench.programs.measure("solve", *case.words(), *settings)["solve"])
    for algorithm, records in runs.items():
        each = [run["seconds"] / run["evaluations"] for run in records]
        whole = [run["seconds"] / iterations for run in records]
        yield Row(f"`{algorithm}`", f"{duration(each)}; an iteration {duration(whole)}", len(each))
        if algorithm in ["nap", "nav"]:
            times, counts = (ratios(records, runs["auto"], by) for by in ["seconds", "evaluations"])
            shares = [time / count for time, count in zip(times, counts)]
            yield judged("Its evaluation over that of `auto`", shares, at_most(3, TIMES), TIMES)

"""The jobs that remove overlap."""

from typing import Optional, Sequence

import peers
import released
from bench import TIMES, Bench, Rows, against, column, cost, ratios, stages
from programs import BenchError, Case
from table import Target, at_least, at_most, judged

Contest = tuple[peers.Minimiser, int, Optional[Target]]  # the peer, its seeds, our target


def race_lammps(bench: Bench, cases: Sequence[Case], contests: Sequence[Contest]) -> Rows:
    ours = bench.ours(cases)
    yield cost("libpacking", ours)
    for how, seeds, target in contests if bench.with_peers else []:
        theirs = [peers.lammps(bench.programs, case, how) for case in cases[:seeds]]
        yield against(how.label, theirs, ours, target)


def periodic(bench: Bench) -> Rows:
    """Remove overlap: 3D, periodic, fraction 0.60, N = 10,000"""
    contests: list[Contest] = [
        (peers.FIRE_STOCK, 3, at_least(30, TIMES)),
        (peers.FIRE_TUNED, 3, at_least(30, TIMES)),
        (peers.FIRE_PADDED, 3, at_least(30, TIMES)),
        (peers.CG, 3, at_least(2, TIMES)),
        (peers.CG_PADDED, 3, None),
        (peers.QUICKMIN, 3, None),
    ]
    return race_lammps(bench, bench.cases("periodic", 10_000, 5), contests)


def periodic_large(bench: Bench) -> Rows:
    """Remove overlap: 3D, periodic, fraction 0.60, N = 100,000"""
    contests: list[Contest] = [
        (peers.FIRE_STOCK, 1, at_least(30, TIMES)),
        (peers.FIRE_TUNED, 1, at_least(30, TIMES)),
        (peers.FIRE_PADDED, 1, at_least(30, TIMES)),
        (peers.CG, 2, at_least(2, TIMES)),
        (peers.QUICKMIN, 1, None),
    ]
    return race_lammps(bench, bench.cases("periodic", 100_000, 3), contests)


def discs(bench: Bench) -> Rows:
    """Remove overlap: 2D, periodic, two sizes 1:1.4, fraction 0.80, N = 100,000"""
    contests: list[Contest] = [
        (peers.FIRE_TUNED, 1, at_least(20, TIMES)),
        (peers.FIRE_PADDED, 1, at_least(20, TIMES)),
        (peers.QUICKMIN, 1, None),
    ]
    return race_lammps(bench, bench.cases("discs", 100_000, 3), contests)


def walls(bench: Bench) -> Rows:
    """Remove overlap: 3D, walled box, fraction 0.50, N = 10,000"""
    cases = bench.cases("walls", 10_000, 5)
    ours = bench.ours(cases)
    yield cost("libpacking", ours)
    for label, tuned, seeds in [("stock", False, 1), ("tuned", True, 3)] * bench.with_peers:
        theirs = [peers.packmol(bench.programs, case, tuned) for case in cases[:seeds]]
        yield against(f"Packmol, {label}", theirs, ours, at_least(200, TIMES))


def release(bench: Bench) -> Rows:
    """Remove overlap beside the released library: both at once on one core, by processor time"""
    builds = [bench.released_build, bench.programs.folder.parent.parent]
    twice = at_least(2, TIMES)
    for start, count, seeds, target in [
        ("periodic", 10_000, 5, twice),
        ("periodic", 100_000, 3, twice),
        ("periodic", 1_000_000, 2, twice),
        ("discs", 100_000, 5, twice),
        ("log-uniform", 100_000, 2, twice),
        ("power-law", 100_000, 2, twice),
        ("boulders", 100_000, 2, None),
        ("walls", 10_000, 5, None),
    ]:
        job = released.Job(f"solve {start} {count} {{}}")
        trial = released.Trial(start, job, len(bench.seeds(seeds)))
        released.compare([trial], builds, 0, 1)
        if trial.failure:
            raise BenchError(trial.failure)
        old, new = (stages(rounds[0])["solve"] for rounds in [trial.old, trial.new])
        gains = ratios(old, new, "processor_seconds")
        yield judged(f"Speed-up, {start}, N = {count:,}", gains, target, TIMES)


def sizes(bench: Bench) -> Rows:
    """Unequal spheres: 3D, periodic, fraction 0.60, N = 100,000"""
    equal = bench.ours(bench.cases("periodic", 100_000, 2))
    for start, label in [
        ("log-uniform", "Radii 1:100, log-uniform"),
        ("power-law", "Radii 1:100, density r^-3"),
        ("boulders", "Five boulders of 20 grain diameters"),
    ]:
        ours = bench.ours(bench.cases(start, 100_000, 2))
        yield cost(label, ours)
        each = [t / e for t, e in zip(ratios(ours, equal), ratios(ours, equal, "evaluations"))]
        yield judged("Time an evaluation, over equal spheres'", each, at_most(3, TIMES), TIMES)


def patch(bench: Bench) -> Rows:
    """A patch of 1,000 overlapping spheres in a packing of 1,000,000, in a fresh handle"""
    cases = bench.cases("periodic", 1_000_000, 2)
    runs = [bench.programs.measure("patch", case.count, case.seed) for case in cases]
    bench.solved.update({case: run["solve"] for case, run in zip(cases, runs)})
    patches = [run["patch"] for run in runs]
    yield cost("The full random start", bench.ours(cases))
    yield cost("The patch", patches)
    yield judged("Share of the full time", ratios(patches, bench.ours(cases)), at_most(0.2))


def large_solve(bench: Bench, count: int, seeds: int, target: Optional[Target]) -> Rows:
    small = bench.ours(bench.cases("periodic", 100_000, seeds))
    ours = bench.ours(bench.cases("periodic", count, seeds))
    yield cost("libpacking", ours)
    each = [ratio * 100_000 / count for ratio in ratios(ours, small)]
    yield judged("Time a sphere, over that at N = 100,000", each, target, TIMES)
    yield judged("Peak resident bytes a sphere", column(ours, "bytes_per_sphere"), at_most(400))


def million(bench: Bench) -> Rows:
    """Remove overlap: 3D, periodic, fraction 0.60, N = 1,000,000"""
    return large_solve(bench, 1_000_000, 2, at_most(1.5, TIMES))


def ten_million(bench: Bench) -> Rows:
    """Remove overlap: 3D, periodic, fraction 0.60, N = 10,000,000"""
    return large_solve(bench, 10_000_000, 1, None)

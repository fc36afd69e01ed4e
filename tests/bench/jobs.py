"""The jobs. Each yields rows; a ratio is taken seed by seed, between measurements of one run."""

import math
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory
from typing import Callable, Iterator, Optional, Sequence

import peers
import released
import settling
import whole_commands
from programs import BenchError, Case, Programs, Record, output_of, parse_records
from table import Row, Target, at_least, at_most, duration, figure, judged, spread

Rows = Iterator[Row]
TIMES = "×"


@dataclass
class Bench:
    programs: Programs
    released_build: Path
    with_peers: bool = True
    most_seeds: Optional[int] = None
    solved: dict[Case, Record] = field(default_factory=dict)

    def seeds(self, count: int) -> range:
        return range(1, 1 + min(count, self.most_seeds or count))

    def cases(self, start: str, count: int, seeds: int) -> list[Case]:
        return [Case(start, count, seed) for seed in self.seeds(seeds)]

    def ours(self, cases: Sequence[Case]) -> list[Record]:
        """One-thread solves. Jobs that share a case share its measurement."""
        for case in cases:
            if case not in self.solved:
                self.solved[case] = self.programs.solve(case)
        return [self.solved[case] for case in cases]


def column(records: Sequence[Record], name: str) -> list[float]:
    return [record[name] for record in records]


def ratios(above: Sequence[Record], below: Sequence[Record], name: str = "seconds") -> list[float]:
    return [first[name] / second[name] for first, second in zip(above, below)]


def cost(measure: str, records: Sequence[Record], unit: str = "evaluations", more: str = "") -> Row:
    """Every result passes through here, so that none that the checker refused goes unmarked."""
    result = f"{duration(column(records, 'seconds'))}; "
    result += spread(column(records, "evaluations"), f" {unit}", digits=2) + more
    return Row(measure, result, len(records), valid=all(column(records, "certified")))


def against(
    label: str, theirs: Sequence[Record], ours: Sequence[Record], target: Optional[Target] = None
) -> Row:
    seconds = duration(column(theirs, "seconds"))
    remark = f"; it takes {seconds}, to overlap {figure(max(column(theirs, 'overlap')), 1)}"
    return judged(f"Speed-up over {label}", ratios(theirs, ours), target, TIMES, remark=remark)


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


def threads(bench: Bench) -> Rows:
    """Two threads against one"""
    # Two timings of the same work differ by a few percent, so "never slower" allows for that.
    never_slower, faster = at_least(0.95, TIMES), at_least(1.6, TIMES)
    same = []
    for start, count, seeds, target in [
        ("periodic", 100, 3, never_slower),
        ("periodic", 1000, 3, never_slower),
        ("periodic", 10_000, 3, never_slower),
        ("periodic", 100_000, 3, faster),
        ("discs", 100_000, 2, faster),
        ("periodic", 1_000_000, 1, faster),
    ]:
        one, two = [], []
        for case in bench.cases(start, count, seeds):
            one += bench.ours([case]) if count > 100_000 else [bench.programs.solve(case)]
            two.append(bench.programs.solve(case, threads=2))
        label = f"Speed-up, {'2D' if start == 'discs' else '3D'}, N = {count:,}"
        yield judged(label, ratios(one, two), target, TIMES)
        same += [a["bits"] == b["bits"] and b["certified"] for a, b in zip(one, two)]
    for label, name, words in [
        ("a time step", "warm", ["crowd", "10000"]),
        *((start, "solve", ["solve", start, "10000"]) for start in ["cluster", "heap", "nearest"]),
    ]:
        one, two = [], []
        for seed in bench.seeds(3):
            one.append(bench.programs.measure(*words, seed)[name])
            two.append(bench.programs.measure(*words, seed, threads=2)[name])
        yield judged(f"Speed-up, {label}, N = 10,000", ratios(one, two), at_least(1.5), TIMES)
    result = f"{sum(same)} of {len(same)} solves"
    yield Row("Certified, with the same bits", result, len(same), "all", all(same), all(same))


def tiny(bench: Bench) -> Rows:
    """Create, solve and destroy: 2D, N = 7; each seed is the median of 2,000 starts"""
    cases = bench.cases("paper2d", 7, 3)
    ours = [bench.programs.measure("tiny", *case.words())["tiny"] for case in cases]
    yield cost("libpacking", ours)
    shares = [run["set_up_seconds"] / run["seconds"] for run in ours]
    under_a_third = Target("under 1/3", lambda share: share < 1 / 3)
    yield judged("Share of set-up, the first step and destroy", shares, under_a_third)


def stages(runs: Sequence[dict[str, Record]]) -> dict[str, list[Record]]:
    return {name: [run[name] for run in runs] for name in runs[0]}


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


def commands(bench: Bench) -> Rows:
    """`packing separate` on 50,000 spheres, files included, by default and with --threads 1"""
    with TemporaryDirectory() as name:
        folder = Path(name)
        command = whole_commands.separation(bench.programs, Case("periodic", 50_000, 1), folder)
        for copies, measure, target in [
            (1, "Alone: the speed-up of the default", at_least(1.5)),
            (4, "Four at once: the default's time over one thread's", at_most(1.2)),
        ]:
            rounds = [
                [
                    whole_commands.seconds_of([*command, *option], copies, folder)
                    for option in [["--threads", "1"], []]
                ]
                for _ in range(15)
            ]
            values = [one / usual if copies == 1 else usual / one for one, usual in rounds]
            yield judged(measure, values, target, TIMES)


def rooms(bench: Bench) -> Rows:
    """100,000 spheres at 0.55 in a torus of 100,000 triangles; jamming 4,000 at aspect 10"""
    runs = stages([bench.programs.measure("mesh", 100_000, seed) for seed in bench.seeds(3)])
    runs |= {
        f"jam {name}": records
        for name, records in stages(
            [bench.programs.measure("aspect", 4000, seed) for seed in bench.seeds(3)]
        ).items()
    }
    for name, base, most in [
        ("mesh", "cube", 5),
        ("quick mesh", "quick cube", 5),
        ("jam slender", "jam cube", 2),
    ]:
        yield cost(base.capitalize(), runs[base])
        yield cost(name.capitalize(), runs[name])
        yield judged("Their ratio", ratios(runs[name], runs[base]), at_most(most), TIMES)


def fluids(bench: Bench) -> Rows:
    """Fair samples of 20,000 equal spheres, beside stock FIRE on 10,000 at 0.60"""
    fire = Case("periodic", 10_000, 1)
    peer = [peers.lammps(bench.programs, fire, peers.FIRE_STOCK)] if bench.with_peers else []
    for fraction in [0.1, 0.3, 0.45, 0.6]:
        runs = [
            bench.programs.measure("fluid", fraction, 20_000, seed)["fluid"]
            for seed in bench.seeds(5)
        ]
        yield cost(f"Fraction {fraction}", runs)
        if peer:
            yield judged("Time over FIRE's", ratios(runs, peer * len(runs)), at_most(0.5), TIMES)
        if fraction < 0.49:
            known = (1 - fraction / 2) / (1 - fraction) ** 3
            misses = [100 * abs(value / known - 1) for value in column(runs, "contact")]
            yield judged("g at contact, off Carnahan and Starling's", misses, at_most(5), "%")
        else:
            yield judged("The greatest rise of g up to 1.2", column(runs, "rise"), at_most(0.1))
            yield judged("Q6", column(runs, "order"), at_most(0.05), middle=max)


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


def kernels(bench: Bench) -> Rows:
    """Kernels on 12.6 million pairs: the median of three passes, against the portable one"""
    memory, *records = parse_records(output_of([bench.programs.folder / "bench_kernels"]))
    limit = max(memory["reading"], memory["updating"])
    result = f"{memory['reading'] / 1e9:.0f} GB/s reading, {memory['updating'] / 1e9:.0f} in place"
    yield Row("Memory bandwidth of one core; the greater is the limit", result, 1)
    for (dimension, name), group in groupby(records, lambda r: (r["dimension"], r["name"])):
        versions = list(group)
        portable, used = versions[0], versions[-1]
        parts = [f"portable {figure(1e9 * portable['seconds'] / portable['pairs'], 2)} ns a pair"]
        for version in versions[1:]:
            gain = portable["seconds"] / version["seconds"]
            parts.append(f"{version['instructions']} {gain:.1f}{TIMES}")
        share = used["bytes"] / used["seconds"] / limit
        yield Row(f"{dimension}D, {name}", f"{', '.join(parts)}; {share:.0%} of the limit", 1)


JOBS: dict[str, Callable[[Bench], Rows]] = {
    job.__name__.replace("_", "-"): job
    for job in [
        periodic,
        periodic_large,
        discs,
        walls,
        release,
        paper,
        growth,
        disorder,
        disorder_hard,
        heap,
        disorder_large,
        nearest,
        sizes,
        patch,
        million,
        ten_million,
        threads,
        commands,
        tiny,
        crowd,
        crowd_large,
        colony,
        tumour,
        chains,
        piston,
        rooms,
        fluids,
        methods,
        kernels,
    ]
}

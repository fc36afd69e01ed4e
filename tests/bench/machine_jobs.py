"""The jobs on the use of cores and vector units."""

from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import whole_commands
from bench import TIMES, Bench, Rows, column, ratios
from programs import USERS, Case, output_of, parse_records
from table import Row, at_least, at_most, duration, figure, judged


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


def python(bench: Bench) -> Rows:
    """The same work from Python and from C, in turns on one thread"""
    folder = bench.programs.folder.resolve()
    script = Path(__file__).with_name("from_python.py")
    command = ["/usr/bin/python3", "-B", script, folder / "libbench_from_c.so"]
    environment = {**USERS, "PYTHONPATH": str(folder.parent.parent / "python")}
    text = "".join(output_of([*command, seed], environment=environment) for seed in bench.seeds(2))
    for name, label in [
        ("separate", "Separating 100,000 spheres"),
        ("step", "A step of 1,000 discs"),
    ]:
        turns = [record for record in parse_records(text) if record["name"] == name]
        seconds = duration(column(turns, "c"))
        yield Row(f"{label}, from C", seconds, len(turns), valid=all(column(turns, "same")))
        shares = [turn["python"] / turn["c"] for turn in turns]
        yield judged("Python's time over that", shares, at_most(1.1), TIMES)

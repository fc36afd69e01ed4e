"""Times the present library against the released one, with the same measuring programs.

A machine's speed drifts from second to second. So a job's two runs start together on one core,
where they alternate every few milliseconds and meet the same conditions, and their processor time
counts. Jobs that go by the clock (time steps, `threads`, `ten-million`) run one after the other
instead, in alternating order; they are noisier, and get more rounds. The jobs take turns, round
after round, and the time that is left goes to those that are not yet `ok`.

A time is the least of its rounds, as a mean over the seeds. Ratios are present over released:

  least          of those times
  by round       the median of the rounds' own ratios, with the least and the greatest
  an evaluation  `by round` over the ratio of evaluations; where rounding has changed the course of
                 a chaotic solve, this tells slower code from another path, and so does --seeds

A job is `ok` if `least` and `by round` are both at most 1.05, `slower` if both are above, and else
`unclear`, as it is with fewer than three rounds. Name such a job to give it all the time.
Exit status 1: a result failed the checker, or a job broke off.
"""

import argparse
import os
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory

from programs import USERS, BenchError, Record, describe_machine, note, output_of, parse_records
from table import duration, figure

ALLOWED_RATIO = 1.05
LEAST_ROUNDS = 3
MOST_ROUNDS = 25
CLOCK_FACTOR = 3  # on the rounds of a job that goes by the clock
PRESENT = "bench_present"  # for a start that the released benchmark lacks
SEARCH = "search/bench_search_job"
READING = "reading/bench_reading"
TABLE = "table.csv"

HEADER = (
    "| job | released | present | least | by round | evaluations, released | present "
    "| an evaluation | rounds | verdict |\n" + "|---" * 10 + "|"
)


@dataclass(frozen=True)
class Job:
    words: str  # the program's arguments, with {} for the seed
    seeds: int = 1
    records: tuple[str, ...] = ("solve",)  # a row each
    program: str = "bench"
    certifies: bool = True
    by_clock: bool = False
    prepare: str = ""  # the arguments of a run that comes first, once


def method(algorithm: str, iterations: int) -> Job:
    """The first iterations of the `nearest` job."""
    words = f"solve nearest 10000 {{}} algorithm={algorithm} max_iterations={iterations}"
    return Job(words, certifies=False)


def disorder(start: str, count: int) -> Job:
    """The release may end these at its limit on iterations."""
    return Job(f"solve {start} {count} {{}}", 3, program=PRESENT, certifies=False)


def search(words: str, seeds: int = 1) -> Job:
    return Job(words + " {}", seeds, ("search",), SEARCH)


CROWD = ("warm", "fresh", "tightening", "tight")

DEFAULT_JOBS = {
    "periodic": Job("solve periodic 10000 {}", 2),
    "periodic-large": Job("solve periodic 100000 {}"),
    "discs": Job("solve discs 100000 {}"),
    "walls": Job("solve walls 10000 {}", 2),
    "paper": Job("solve paper2d 2000 {}"),
    "paper-3d": Job("solve paper3d 20000 {}"),
    "uneven": Job("solve uneven2d 2000 {}", 3),
    "uneven-3d": Job("solve uneven3d 1000 {}", 2),
    "nearest": Job("solve nearest 10000 {}"),
    "log-uniform": Job("solve log-uniform 40000 {}"),
    "power-law": Job("solve power-law 40000 {}"),
    "boulders": Job("solve boulders 40000 {}"),
    "patch": Job("patch 100000 {}", records=("patch",)),
    "threads": Job("solve periodic 100000 {} threads=2", by_clock=True),
    "tiny": Job("tiny paper2d 7 {}", records=("tiny",)),
    "crowd": Job("crowd 1000 {}", records=CROWD, by_clock=True),
    "colony": Job("colony 2000 {}", records=("grown",), by_clock=True),
    "daha": method("daha", 500),
    "aha": method("aha", 300),
    "nap": method("nap", 30),
    "nav": method("nav", 30),
    "fit": search("fit 10000"),
    # A change in the last bits can make one jamming four times as long, so these take many seeds.
    "jam-2d": search("jam2d 200", 24),
    "jam-3d": search("jam3d 300", 12),
    "hop-circle": search("circle 40"),
    "hop-cluster": search("cluster 40"),
    "reading": Job(TABLE, 1, ("reading",), READING, certifies=False, prepare=f"{TABLE} 1000000"),
}

LONG_JOBS = {
    "log-uniform-large": Job("solve log-uniform 100000 {}"),
    "power-law-large": Job("solve power-law 100000 {}"),
    "boulders-large": Job("solve boulders 100000 {}"),
    "million": Job("patch 1000000 {}", records=("solve", "patch")),
    "ten-million": Job("solve periodic 10000000 {}", by_clock=True),  # two at once would take 11 GB
    "crowd-large": Job("crowd 10000 {}", records=CROWD, by_clock=True),
    "colony-large": Job("colony 20000 {}", records=("grown",), by_clock=True),
    "jam-4d": search("jam4d 1000"),
    **{start: disorder(start, 3000) for start in ["cluster", "heap", "crowded"]},
    **{f"{start}-large": disorder(start, 10_000) for start in ["cluster", "heap", "crowded"]},
    "heap-2d": disorder("heap2d", 10_000),
}

JOBS = DEFAULT_JOBS | LONG_JOBS


@dataclass(frozen=True)
class Library:
    """A build's shared library, under the measuring programs."""

    build: Path
    programs: Path
    scratch: Path

    def path(self, job: Job) -> Path:
        return self.programs / job.program

    def environment(self) -> dict[str, str]:
        return {**USERS, "LD_LIBRARY_PATH": str(self.build / "lib")}

    def check_loaded(self, job: Job) -> None:
        program = self.path(job)
        listing = output_of(["ldd", program], environment=self.environment())
        loaded = re.search(r"libpacking\.\S+ => (.*) \(", listing)
        if loaded is None or Path(loaded[1]).parent != self.build / "lib":
            raise BenchError(f"{program} does not load the library of {self.build}:\n{listing}")

    def run(self, job: Job, words: str) -> dict[str, Record]:
        pinned = [] if job.by_clock else ["taskset", "-c", max(os.sched_getaffinity(0))]
        command = [*pinned, self.path(job), *words.split()]
        text = output_of(
            command, "", self.scratch, self.environment(), (0, 1), quiet=not job.certifies
        )
        records = {record["name"]: record for record in parse_records(text)}
        for name in job.records:
            if name not in records or (job.certifies and not records[name]["certified"]):
                raise BenchError(f"'{words}' has no certified result with {self.build / 'lib'}")
        return records


Runs = list[list[dict[str, Record]]]  # by round, then by seed


@dataclass(frozen=True)
class Timing:
    """One row's figures on one library."""

    least: float
    rounds: list[float]
    evaluations: float


def timing(runs: Runs, name: str, by_clock: bool) -> Timing:
    # Where there is no such field, `seconds` is processor time or a median of very short spans.
    key = "processor_seconds"
    if by_clock or key not in runs[0][0][name]:
        key = "seconds"
    seconds = [[run[name][key] for run in seeds] for seeds in runs]
    return Timing(
        least=fmean(min(repeats) for repeats in zip(*seconds)),
        rounds=[fmean(seeds) for seeds in seconds],
        evaluations=fmean(run[name].get("evaluations", 0) for run in runs[0]),
    )


@dataclass(frozen=True)
class Comparison:
    label: str
    old: Timing
    new: Timing

    def least(self) -> float:
        return self.new.least / self.old.least

    def by_round(self) -> list[float]:
        return [new / old for old, new in zip(self.old.rounds, self.new.rounds)]

    def verdict(self) -> str:
        above = [ratio > ALLOWED_RATIO for ratio in (self.least(), median(self.by_round()))]
        if len(self.by_round()) < LEAST_ROUNDS or above[0] != above[1]:
            return "unclear"
        return "**slower**" if above[0] else "ok"

    def __str__(self) -> str:
        ratios = self.by_round()
        cells = [self.label, duration([self.old.least]), duration([self.new.least])]
        cells.append(f"{self.least():.3f}")
        cells.append(f"{median(ratios):.3f} ({min(ratios):.2f} to {max(ratios):.2f})")
        if self.old.evaluations and self.new.evaluations:
            cells += [figure(self.old.evaluations), figure(self.new.evaluations)]
            cells.append(f"{median(ratios) * self.old.evaluations / self.new.evaluations:.3f}")
        else:
            cells += ["", "", ""]
        return f"| {' | '.join(cells)} | {len(ratios)} | {self.verdict()} |"


@dataclass
class Trial:
    """A job's runs so far."""

    name: str
    job: Job
    seeds: int
    old: Runs = field(default_factory=list)
    new: Runs = field(default_factory=list)
    round_seconds: float = 0
    failure: str = ""

    def add_round(self, old: Library, new: Library) -> None:
        if self.job.prepare and not self.old:
            old.run(self.job, self.job.prepare)
        began = time.monotonic()
        runs: dict[Library, list[dict[str, Record]]] = {old: [], new: []}
        for seed in range(1, self.seeds + 1):
            order = (old, new) if (len(self.old) + seed) % 2 else (new, old)
            words = self.job.words.format(seed)
            with ThreadPoolExecutor(1 if self.job.by_clock else 2) as pool:
                started = [pool.submit(library.run, self.job, words) for library in order]
            for library, run in zip(order, started):
                runs[library].append(run.result())
        self.old.append(runs[old])
        self.new.append(runs[new])
        self.round_seconds = time.monotonic() - began

    def comparisons(self) -> list[Comparison]:
        return [
            Comparison(
                f"{self.name}, {record}" if len(self.job.records) > 1 else self.name,
                timing(self.old, record, self.job.by_clock),
                timing(self.new, record, self.job.by_clock),
            )
            for record in self.job.records
        ]

    def is_settled(self, rounds: int) -> bool:
        """A job that looks slower is measured on, since noise can look the same."""
        if len(self.old) < rounds * (CLOCK_FACTOR if self.job.by_clock else 1):
            return False
        return all(row.verdict() == "ok" for row in self.comparisons())


def measure(trials: list[Trial], old: Library, new: Library, seconds: float, rounds: int) -> None:
    """The first round is whole; a later one leaves out what would pass the deadline."""
    deadline = time.monotonic() + seconds
    for number in range(1, MOST_ROUNDS + 1):
        for trial in trials:
            late = number > 1 and time.monotonic() + trial.round_seconds > deadline
            if trial.failure or late or trial.is_settled(rounds):
                continue
            try:
                trial.add_round(old, new)
                note(f"round {number}: {trial.name}, {trial.round_seconds:.1f} s")
            except (BenchError, OSError) as error:
                trial.failure = str(error)


def compare(trials: list[Trial], builds: list[Path], seconds: float, rounds: int) -> None:
    """`builds` are the released one and the present one."""
    with TemporaryDirectory() as scratch:
        programs = builds[0].resolve() / "tests/bench"
        old, new = (Library(build.resolve(), programs, Path(scratch)) for build in builds)
        for trial in trials:
            old.check_loaded(trial.job)
            new.check_loaded(trial.job)
        measure(trials, old, new, seconds, rounds)


def parse_arguments() -> argparse.Namespace:
    def listing(jobs: dict[str, Job]) -> str:
        return "\n".join(f"  {name:18} {job.words.format('SEED')}" for name, job in jobs.items())

    parser = argparse.ArgumentParser(
        prog="tests/bench/run --released",
        description=__doc__,
        epilog=f"jobs:\n{listing(DEFAULT_JOBS)}\n\nonly when named:\n{listing(LONG_JOBS)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("jobs", nargs="*", metavar="job", help="default: all but the long ones")
    parser.add_argument(
        "--seconds", type=float, default=220, help="the time for all rounds; default: %(default)s"
    )
    parser.add_argument(
        "--rounds",
        type=int,
        metavar="K",
        help=f"rounds before a job may rest as ok; default: {LEAST_ROUNDS}, or 5 for named jobs",
    )
    parser.add_argument("--seeds", type=int, metavar="K", help="K seeds for every job")
    parser.add_argument("--released", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--commit", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--old", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--new", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    for name in arguments.jobs:
        if name not in JOBS:
            parser.error(f"no job '{name}'; there are {', '.join(JOBS)}")
    if arguments.rounds is None:
        arguments.rounds = 5 if arguments.jobs else LEAST_ROUNDS
    if not LEAST_ROUNDS <= arguments.rounds <= MOST_ROUNDS:
        parser.error(f"--rounds must be from {LEAST_ROUNDS} to {MOST_ROUNDS}")
    if arguments.seeds is not None and arguments.seeds < 1:
        parser.error("--seeds must be 1 or more")
    if not arguments.seconds > 0:
        parser.error("--seconds must be above 0")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    trials = [
        Trial(name, JOBS[name], arguments.seeds or JOBS[name].seeds)
        for name in arguments.jobs or DEFAULT_JOBS
    ]
    print(describe_machine(with_peers=False), f"Released: {arguments.commit[:7]}.", flush=True)
    compare(trials, [arguments.old, arguments.new], arguments.seconds, arguments.rounds)
    rows = [row for trial in trials if not trial.failure for row in trial.comparisons()]
    print("", HEADER, *rows, sep="\n")
    failed = [trial for trial in trials if trial.failure]
    for trial in failed:
        print(f"\n**FAILED** {trial.name}: {trial.failure}")
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BenchError as error:
        sys.exit(str(error))

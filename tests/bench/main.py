"""Runs libpacking and its peers on the same starts, one after the other, and prints the tables.

A result is a median, with the least and the greatest over the seeds in brackets. A missed target is
marked, and is no failure. Exit status 1: a result of ours failed the checker, or a job broke off.

The job `release` runs the released library beside this one. For all jobs so compared, see
tests/bench/run --released --help.
"""

import argparse
import sys
import time
from pathlib import Path

import peers
from bench import Bench
from jobs import JOBS
from programs import BenchError, Case, Programs, describe_machine, note
from table import HEADER


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:17} {job.__doc__}" for name, job in JOBS.items())
    parser = argparse.ArgumentParser(
        prog="tests/bench/run",
        description=__doc__,
        epilog=f"jobs:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("jobs", nargs="*", metavar="job", help="default: all")
    parser.add_argument("--ours", action="store_true", help="leave the peers out")
    parser.add_argument("--seeds", type=int, metavar="K", help="at most K seeds a measurement")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="a libpacking parameter"
    )
    parser.add_argument(
        "--fire", action="store_true", help="print only the seconds of stock FIRE at N = 10,000"
    )
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--old", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    for name in arguments.jobs:
        if name not in JOBS:
            parser.error(f"no job '{name}'; there are {', '.join(JOBS)}")
    if arguments.seeds is not None and arguments.seeds < 1:
        parser.error("--seeds must be 1 or more")
    return arguments


def run_job(name: str, bench: Bench) -> bool:
    began = time.monotonic()
    note(f"{name}:")
    try:
        rows = list(JOBS[name](bench))
    except (BenchError, OSError) as error:
        print(f"\n### {JOBS[name].__doc__}\n\n**FAILED**: {error}", flush=True)
        return False
    print(f"\n### {JOBS[name].__doc__}\n", HEADER, *rows, sep="\n", flush=True)
    note(f"{name} took {time.monotonic() - began:.0f} s")
    return all(row.valid for row in rows)


def main() -> int:
    arguments = parse_arguments()
    programs = Programs(arguments.programs.resolve(), arguments.set)
    if arguments.fire:
        print(peers.lammps(programs, Case("periodic", 10_000, 1), peers.FIRE_STOCK)["seconds"])
        return 0
    print(describe_machine(not arguments.ours))
    if arguments.set:
        print(f"Not the default parameters: {' '.join(arguments.set)}")
    bench = Bench(programs, arguments.old, not arguments.ours, arguments.seeds)
    return 0 if all([run_job(name, bench) for name in arguments.jobs or JOBS]) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Runs the benchmark's C programs, which print one JSON record a line."""

import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

Record = dict[str, Any]

# libpacking runs in the environment that a user has, and a peer on one thread.
USERS = {name: value for name, value in os.environ.items() if not name.startswith(("OMP_", "OPEN"))}
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class BenchError(Exception):
    """A program gave no measurement."""


@dataclass(frozen=True)
class Case:
    """A start of starts.c, its size and its seed."""

    start: str
    count: int
    seed: int

    def words(self) -> list[str]:
        return [self.start, str(self.count), str(self.seed)]


def output_of(
    command: Sequence[object],
    text: str = "",
    folder: Optional[Path] = None,
    environment: Optional[dict[str, str]] = None,
    good_exits: Sequence[int] = (0,),
    quiet: bool = False,
) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        input=text,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE if quiet else None,
        text=True,
    )
    if done.returncode not in good_exits:
        said = done.stdout + (done.stderr or "")
        raise BenchError(f"{' '.join(words)} exited with {done.returncode} {said[-400:]}")
    return done.stdout


def parse_records(text: str) -> list[Record]:
    return [json.loads(line) for line in text.splitlines() if line.startswith("{")]


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def describe_machine(with_peers: bool) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    text = f"{model[1] if model else 'Unknown processor'}, {os.cpu_count()} cores, {memory:.0f} GiB"
    text += f"; load average {os.getloadavg()[0]:.1f} at the start."
    if with_peers and Path("/etc/debian_version").exists():
        query = ["dpkg-query", "-W", "-f", "${Package} ${source:Upstream-Version}\n"]
        versions = output_of(query + ["lammps", "packmol"])
        text += f" Peers: {', '.join(versions.splitlines())}."
    return text


@dataclass(frozen=True)
class Programs:
    folder: Path
    settings: Sequence[str] = ()

    def measure(self, *words: object, threads: int = 1) -> dict[str, Record]:
        """Runs libpacking, and returns the records by name. Exit 1 means not certified."""
        command = [*words, *self.settings] + ([f"threads={threads}"] if threads != 1 else [])
        note("  bench " + " ".join(map(str, command)))
        text = output_of([self.folder / "bench", *command], environment=USERS, good_exits=(0, 1))
        return {record["name"]: record for record in parse_records(text)}

    def solve(self, case: Case, threads: int = 1) -> Record:
        # Only so that the whole run ends; a solve that reaches it shows as failed.
        patience = f"max_seconds={max(90, case.count // 20_000)}"
        return self.measure("solve", *case.words(), patience, threads=threads)["solve"]

    def start(self, case: Case) -> tuple[float, list[list[str]]]:
        """The side of the cube, and each sphere's radius and centre as exact text."""
        side, *rows = output_of([self.folder / "bench", "start", *case.words()]).splitlines()
        return float(side), [row.split() for row in rows]

    def overlap(self, case: Case, centres: Sequence[Sequence[str]]) -> float:
        """The independent checker's verdict on a peer's result."""
        text = "\n".join(" ".join(centre) for centre in centres)
        command = [self.folder / "bench", "check", *case.words()]
        return float(parse_records(output_of(command, text, good_exits=(0, 1)))[0]["overlap"])

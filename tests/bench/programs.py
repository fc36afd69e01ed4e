"""Runs the benchmark's C programs, which print one JSON record a line."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

Record = dict[str, Any]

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


@dataclass(frozen=True)
class Programs:
    folder: Path
    settings: Sequence[str] = ()

    def measure(self, *words: object, threads: int = 1) -> dict[str, Record]:
        """Runs libpacking, and returns the records by name. Exit 1 means not certified."""
        command = [*words, *self.settings] + ([f"threads={threads}"] if threads != 1 else [])
        note("  bench " + " ".join(map(str, command)))
        # OpenBLAS's idle threads spin for a while after loading, on the core that ours would use.
        text = output_of(
            [self.folder / "bench", *command], environment=ONE_THREAD, good_exits=(0, 1)
        )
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

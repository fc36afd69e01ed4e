"""Times whole commands, in the environment that a user has."""

import subprocess
import time
from pathlib import Path
from typing import Sequence

from programs import USERS, BenchError, Case, Programs


def separation(programs: Programs, case: Case, folder: Path) -> list[str]:
    """Writes a periodic start, and gives the command that separates it."""
    side, rows = programs.start(case)
    path = folder / "start.csv"
    path.write_text("".join(",".join(row) + "\n" for row in [["r", "x", "y", "z"], *rows]))
    box = ",".join([f"0:{side!r}"] * 3)
    command = programs.folder.resolve().parent.parent / "bin/packing"
    return [str(command), "separate", str(path), "--box", box, "--periodic", "all", "--quiet"]


def seconds_of(command: Sequence[str], copies: int, folder: Path) -> float:
    """Until the last of so many, started at once, has ended."""
    began = time.perf_counter()
    running = [
        subprocess.Popen([*command, "-o", folder / f"{copy}.csv"], env=USERS)
        for copy in range(copies)
    ]
    if any([process.wait() for process in running]):
        raise BenchError(f"{' '.join(command)} was not certified")
    return time.perf_counter() - began

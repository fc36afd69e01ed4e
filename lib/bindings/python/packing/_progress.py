"""The line that a long solve shows."""

from __future__ import annotations

import sys
import time
from typing import Callable

REFRESH_SECONDS = 0.25
# Measuring a large packing for the line takes time, of which it may use this share.
LARGEST_SHARE = 0.05


class ProgressLine:
    """Rewrites one line of standard error, which terminals and notebooks both understand."""

    def __init__(self, describe: Callable[[], str]) -> None:
        self.describe = describe
        self.began = time.monotonic()
        self.due = self.began + REFRESH_SECONDS
        self.width = 0

    def update(self) -> None:
        now = time.monotonic()
        if now >= self.due:
            self.show()
            self.due = now + max(REFRESH_SECONDS, (time.monotonic() - now) / LARGEST_SHARE)

    def show(self) -> None:
        line = f"{self.describe()}   {time.monotonic() - self.began:.1f} s"
        print("\r" + line.ljust(self.width), end="", file=sys.stderr, flush=True)
        self.width = len(line)

    def close(self) -> None:
        if self.width:
            print(file=sys.stderr, flush=True)

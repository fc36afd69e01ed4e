"""Why a solve stopped, and the exceptions for the library's errors."""

from __future__ import annotations

import enum


class Status(str, enum.Enum):
    """Why a solve stopped. Each is equal to its word, and only "ok" is true."""

    OK = "ok"
    RUNNING = "running"
    LIMIT = "limit"
    INFEASIBLE = "infeasible"
    DIVERGED = "diverged"
    STALLED = "stalled"
    SMALL_STEP = "small_step"
    CANCELLED = "cancelled"
    OVERLAP = "overlap"  # from check() alone

    def __bool__(self) -> bool:
        return self is Status.OK

    def __str__(self) -> str:
        return self.value


class Note(UserWarning):
    """What had to be assumed or left out when a file was read or written."""


STATUSES = tuple(Status)  # by their numbers in C
ERROR_MEMORY, ERROR_FILE = -3, -5


def error_for(status: int, message: str) -> Exception:
    return {ERROR_MEMORY: MemoryError, ERROR_FILE: OSError}.get(status, ValueError)(message)

"""Owns a C handle, and calls the library on it."""

from __future__ import annotations

import threading
from ctypes import c_size_t, c_void_p
from typing import Any, Callable

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arguments import decoded
from ._library import c
from ._status import error_for

Function = Callable[..., Any]


class Handle:
    _pointer: int | None = None
    _destroy = c.packing_destroy

    def __init__(self, dimension: int) -> None:
        pointer = c_void_p()
        if c.packing_create(pointer, dimension) != 0:
            raise MemoryError("there is not enough memory for a solver")
        self._pointer = pointer.value
        self._dimension = dimension
        # A solve lets other threads run, and C allows one at a time on a handle.
        self._lock = threading.RLock()

    def __del__(self) -> None:
        pointer, self._pointer = self._pointer, None
        self._destroy(pointer)

    @property
    def dimension(self) -> int:
        """The number of axes."""
        return self._dimension

    @property
    def count(self) -> int:
        """The number of spheres."""
        return int(self._ask(c.packing_get_sphere_count))

    @property
    def message(self) -> str:
        """The cause of the latest error or uncertified stop."""
        return decoded(self._ask(c.packing_get_error_message))

    def _ask(self, function: Function, *arguments: object) -> Any:
        with self._lock:
            return function(self._pointer, *arguments)

    def _call(self, function: Function, *arguments: object) -> int:
        """Calls a function that returns a status, and raises if that is an error."""
        with self._lock:
            return self._checked(function(self._pointer, *arguments))

    def _checked(self, status: int) -> int:
        if status < 0:
            raise error_for(status, self.message)
        return status

    def _count(self, function: Function) -> int:
        count = c_size_t()
        self._call(function, 0, None, count)
        return count.value

    def _list(self, function: Function, dtype: DTypeLike) -> NDArray[Any]:
        """Calls a function that takes a capacity, an array and a place for the count."""
        with self._lock:
            rows = np.empty(self._count(function), dtype)
            self._call(function, len(rows), rows, c_size_t())
        return rows

"""Pictures, by the code that draws the command's."""

from __future__ import annotations

import ctypes
import os
import threading

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Path, choice, text
from ._library import c
from ._solver import Solver
from ._structs import COLOURINGS, PICTURE_MAX_DIMENSION

MOST_CHAINED = 5000  # Force chains between more discs are too fine to see.
MOST_TYPES = 256  # Further types share the last number.


def is_picture(path: Path) -> bool:
    return bool(c.picture_knows_path(text("path", path)))


class Film:
    """States of a solver, to save as an HTML page that plays them or as SVG of the last.

    `colour` is auto, overlap, pressure, type or size. Force `chains` are drawn by default for up to
    5,000 discs. A long film is thinned out evenly.
    """

    _pointer: int | None = None
    _destroy = c.picture_destroy

    def __init__(
        self, title: str = "", *, colour: str = "auto", chains: bool | None = None
    ) -> None:
        self._title = text("title", title)
        self._colouring = choice("colour", colour, COLOURINGS)
        self._chains = chains
        self._dimension = 0
        self._lock = threading.RLock()

    def __del__(self) -> None:
        pointer, self._pointer = self._pointer, None
        self._destroy(pointer)

    def __reduce__(self) -> str:
        raise TypeError("a Film cannot be copied or pickled")

    def _begin(self, solver: Solver) -> None:
        if solver.dimension > PICTURE_MAX_DIMENSION:
            raise ValueError(
                f"a picture shows at most {PICTURE_MAX_DIMENSION} axes, " f"not {solver.dimension}"
            )
        self._dimension = solver.dimension
        self._pointer = c.picture_create(self._dimension, self._title)
        by_default = self._dimension == 2 and solver.count <= MOST_CHAINED
        by_default = by_default and not solver._numbers("kinds").any()
        c.picture_set_style(
            self._pointer,
            self._colouring,
            by_default if self._chains is None else bool(self._chains),
        )

    def _set_types(self, types: ArrayLike | None, count: int) -> None:
        labels = np.asarray([] if types is None else types)
        if types is not None and labels.shape != (count,):
            raise ValueError(f"types has shape {labels.shape}, but must have shape ({count},)")
        met: dict[object, int] = {}
        numbers = np.array(
            [min(met.setdefault(label, len(met)), MOST_TYPES) for label in labels.tolist()],
            np.uintp,
        )
        names = [text("a type", str(label)) for label in list(met)[:MOST_TYPES]]
        c.picture_set_types(
            self._pointer, len(numbers), numbers, len(names), (ctypes.c_char_p * len(names))(*names)
        )

    def add(self, solver: Solver, caption: str = "", *, types: ArrayLike | None = None) -> None:
        """Appends the solver's present state. `types` has a label for each sphere."""
        if not isinstance(solver, Solver):
            raise ValueError(f"a film takes a Solver, such as result.solver(), not {solver!r}")
        with self._lock, solver._lock:
            if not self._dimension:
                self._begin(solver)
            if solver.dimension != self._dimension:
                raise ValueError(f"the film is in {self._dimension}D, not {solver.dimension}D")
            self._set_types(types, solver.count)
            if not c.picture_capture(self._pointer, solver._pointer, text("caption", caption)):
                raise MemoryError("there is not enough memory for a picture")

    def save(self, path: Path) -> None:
        """Writes .html or .svg. An old file is replaced in one step."""
        if not is_picture(path):
            raise ValueError(f"{os.fspath(path)}: a picture's name ends in .svg or .html")
        with self._lock:
            if not self._dimension:
                raise ValueError("the film has no frame")
            if not c.picture_save(self._pointer, text("path", path)):
                number = ctypes.get_errno()
                raise OSError(number, os.strerror(number), os.fspath(path))

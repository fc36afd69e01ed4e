"""Reads and writes files, through a packing_data handle."""

from __future__ import annotations

import gzip
import os
import re
import sys
import warnings
import zlib
from ctypes import c_size_t, c_void_p
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._arguments import Path, Reals, copy_from, decoded, reals, text
from ._container import Box, Cell
from ._forms import Clump, members
from ._handle import Function
from ._library import c
from ._spheres import row_of, typed
from ._status import Note, error_for
from ._structs import PROPERTIES
from ._walls import Solid

Option = Optional[Union[str, float, Sequence[str]]]

_GZIP_MAGIC = b"\x1f\x8b"
_COMMAND_OPTION = re.compile(
    r"--(columns|decimal|dimension|encoding|format|frame|keep-layout|radius|separator|shape|voxels)"
    r"\b"
)


def _in_python_words(message: bytes) -> str:
    """The library spells an option as the command does."""
    return _COMMAND_OPTION.sub(lambda found: found[1].replace("-", "_") + "=", decoded(message))


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Note, stacklevel=level)


@dataclass(frozen=True)
class Source:
    """A file as it was read. Reading it again brings back all that a Packing has no field for."""

    name: str
    content: bytes
    options: Mapping[str, Option]
    clumps: tuple[Clump, ...] = ()

    @classmethod
    def of(cls, path: Path, clumps: Sequence[Clump] = (), /, **options: Option) -> Source:
        name = os.fspath(path)
        with open(name, "rb") as file:
            content = file.read()
        if content.startswith(_GZIP_MAGIC):
            try:
                content = gzip.decompress(content)
            except (EOFError, zlib.error, gzip.BadGzipFile) as error:
                raise ValueError(f"{name}: the gzip data is damaged: {error}") from None
        copies = [Clump(centres.copy(), radii.copy()) for centres, radii in map(members, clumps)]
        return cls(name, content, options, tuple(copies))


class Data:
    _pointer: int | None = None
    _destroy = c.packing_data_destroy

    def __init__(
        self, source: Source | None = None, clumps: Sequence[Clump] = (), /, **options: Option
    ) -> None:
        """`clumps` replaces the source's definitions of the same numbers."""
        pointer = c_void_p()
        if c.packing_data_create(pointer) != 0:
            raise MemoryError("there is not enough memory for a file")
        self._pointer = pointer.value
        for name, value in dict(source.options if source else {}, tilted=True, **options).items():
            self._set_option(name, value)
        for clump in (*clumps, *(source.clumps[len(clumps) :] if source else ())):
            centres, radii = members(clump)
            self.call(c.packing_data_add_clump, centres.shape[1], len(radii), centres, radii, None)
        if source:
            self.call(
                c.packing_data_read_bytes,
                text("path", source.name),
                source.content,
                len(source.content),
            )

    def __del__(self) -> None:
        pointer, self._pointer = self._pointer, None
        self._destroy(pointer)

    def _set_option(self, name: str, value: Option) -> None:
        if isinstance(value, bool):
            value = "yes" if value else "no"
        if value is not None:
            word = ",".join(value) if isinstance(value, (list, tuple)) else str(value)
            self.call(c.packing_data_set_option, name.replace("_", "-").encode(), text(name, word))

    def call(self, function: Function, *arguments: object) -> None:
        status = function(self._pointer, *arguments)
        if status < 0:
            raise error_for(
                status, _in_python_words(c.packing_data_get_error_message(self._pointer))
            )

    def warn_of_notes(self, name: str) -> None:
        for line in _in_python_words(c.packing_data_get_notes(self._pointer)).splitlines():
            warn(f"{name}: {line}")

    @property
    def dimension(self) -> int:
        return int(c.packing_data_get_dimension(self._pointer))

    @property
    def count(self) -> int:
        return int(c.packing_data_get_count(self._pointer))

    def positions(self) -> Reals:
        return copy_from(c.packing_data_get_positions(self._pointer), self.count, self.dimension)

    def radii(self) -> Reals:
        return copy_from(c.packing_data_get_radii(self._pointer), self.count)

    def _numbers(self, name: str) -> Reals:
        values = np.empty((self.count, *row_of(name, self.dimension)))
        self.call(c.packing_data_get_property, PROPERTIES.index(name), len(values), values)
        return values

    def get(self, name: str) -> NDArray[Any]:
        return typed(name, self._numbers(name))

    def set(self, name: str, values: NDArray[Any]) -> None:
        array = reals(name, values, self.count, *row_of(name, self.dimension))
        self.call(c.packing_data_set_property, PROPERTIES.index(name), len(array), array)

    def bounds(self) -> tuple[Box | None, Cell | None, tuple[bool, ...]]:
        """The box or the tilted cell, and what is periodic."""
        axes = self.dimension
        box, cell = Box(np.empty(axes), np.empty(axes)), Cell(
            np.empty(axes), np.empty((axes, axes))
        )
        flags = np.zeros(axes, np.intc)
        boxed = c.packing_data_get_box(self._pointer, *box, flags)
        tilted = c.packing_data_get_edges(self._pointer, *cell, None)
        return (
            box if boxed and not tilted else None,
            cell if tilted else None,
            tuple(map(bool, flags)),
        )

    def column_names(self) -> list[bytes]:
        names: list[bytes] = []
        while name := c.packing_data_get_column_name(self._pointer, len(names)):
            names.append(name)
        return names

    def column(self, name: bytes) -> NDArray[Any]:
        """As whole numbers if it can be, else as reals, else as text."""
        cells = [
            decoded(c.packing_data_get_cell(self._pointer, name, index) or b"")
            for index in range(self.count)
        ]
        for kind in (int, float):
            try:
                if not any("_" in cell for cell in cells):  # Python reads 1_0 as 10
                    return np.array([kind(cell) for cell in cells], kind)
            except ValueError:
                continue
            except OverflowError:
                break
        return np.array(cells)

    def solid(self) -> Reals:
        count, axes = c_size_t(), self.dimension
        address = c.packing_data_get_solid(self._pointer, count)
        return copy_from(address, count.value, axes, axes)


def read_solid(path: Path, *, inside: bool = True) -> Solid:
    """Reads an STL or OBJ mesh, or a polygon's table of corners, as a container or an obstacle."""
    source = Source.of(path, solid=True)
    data = Data(source)
    data.warn_of_notes(source.name)
    return Solid(data.solid(), inside)

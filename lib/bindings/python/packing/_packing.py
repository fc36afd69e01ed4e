"""Spheres in a container, as plain data to measure, read and save."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Iterable, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Axes, Path, Reals, axes, decoded, pair, points, reals, text
from ._container import Box, Cell, make_box, make_cell
from ._data import Data, Option, Source, warn
from ._film import Film, is_picture
from ._library import c
from ._measures import Summary
from ._parameters import Parameter
from ._solver import Solver
from ._walls import Wall, wall_list

MOST_SHOWN = 20_000  # A notebook stores its pictures, at some 60 bytes a disc.
CONTAINER_PARAMETERS = ("clearance", "wall_clearance", "contact_gap")


@dataclass(eq=False, repr=False)
class Packing:
    """Spheres in a container. What it measures and saves follows its fields.

    Unless it is `walled`, the sides of the box or cell that are not periodic are mere bounds.
    """

    positions: Reals
    radii: Reals
    box: Optional[Box] = None
    cell: Optional[Cell] = None
    periodic: tuple[bool, ...] = ()
    walls: tuple[Wall, ...] = ()
    walled: bool = True
    parameters: Mapping[str, Parameter] = field(default_factory=dict)  # such as the clearances
    _source: Optional[Source] = None
    # The solver that it came from, kept only for its forces.
    _loaded: Optional[Solver] = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.positions = points("positions", self.positions)
        self.radii = reals("radii", self.radii, len(self.positions), repeat=True)
        if self.box is not None and self.cell is not None:
            raise ValueError("box and cell do not go together")
        if self.box is not None:
            self.box = make_box(*pair("box", self.box, "(lower, upper)"), self.dimension)
        if self.cell is not None:
            self.cell = make_cell(*pair("cell", self.cell, "(origin, edges)"), self.dimension)
        self.walls = wall_list(self.walls)
        given: Axes = False if np.shape(self.periodic) == (0,) else self.periodic
        self.periodic = tuple(map(bool, axes("periodic", given, self.dimension)))

    def __setattr__(self, name: str, value: object) -> None:
        vars(self).pop("_loaded", None)
        super().__setattr__(name, value)

    @staticmethod
    def of(solver: Solver) -> Packing:
        """A solver's present state."""
        with solver._lock:
            state = Packing(**state_of(solver))
            state._loaded = solver.copy() if has_forces(solver) else None
        return state

    @property
    def dimension(self) -> int:
        return int(np.shape(self.positions)[1])

    @property
    def count(self) -> int:
        return len(self.positions)

    def __repr__(self) -> str:
        return f"<packing.Packing of {self.count} spheres in {self.dimension}D>"

    def solver(self, **parameters: Parameter) -> Solver:
        """A new solver with these spheres and this container, and by default no objective."""
        box, cell, closed = self.box, self.cell, np.logical_or(self.periodic, self.walled)
        if box is not None:
            box = Box(np.where(closed, box[0], -np.inf), np.where(closed, box[1], np.inf))
        if cell is not None:
            cell = Cell(cell[0], np.where(closed[:, None], cell[1], 0))
        solver = Solver(
            self.positions, self.radii, box=box, cell=cell, periodic=self.periodic, walls=self.walls
        )
        solver.set_parameters(objective="none")
        solver.set_parameters(**self.parameters)
        solver.set_parameters(**parameters)
        return solver

    def _measured(self) -> Solver:
        kept = self._loaded
        if kept is not None and _equal([self.positions, self.radii], [kept.positions, kept.radii]):
            return kept
        return self.solver()

    @property
    def max_overlap(self) -> float:
        """The worst relative overlap of any pair or wall."""
        return self._measured().max_overlap

    @property
    def fraction(self) -> float:
        """The spheres' share of the room or, if there is a way out, of their bounding box."""
        return self._measured().fraction

    @property
    def overlaps(self) -> Reals:
        """Each sphere's worst relative overlap."""
        return self._measured().overlaps

    @property
    def pressures(self) -> Reals:
        """Each sphere's pressure. Only an objective or jamming makes forces."""
        return self._measured().pressures

    @property
    def contact_counts(self) -> NDArray[np.intp]:
        """How many spheres and walls each touches."""
        return self._measured().contact_counts

    @property
    def rattlers(self) -> NDArray[np.bool_]:
        """Whether a sphere has too few contacts to be held."""
        return self._measured().rattlers

    @property
    def contacts(self) -> np.recarray[Any, Any]:
        """The contacts that carry force, as in Solver.contacts."""
        return self._measured().contacts

    @property
    def summary(self) -> Summary:
        """Figures of the whole, such as the stress and the pair that overlaps most."""
        return self._measured().summary

    @property
    def columns(self) -> Mapping[str, NDArray[Any]]:
        """The other columns of the file that the spheres came from, such as id and type."""
        data = Data(self._source)
        return MappingProxyType({decoded(name): data.column(name) for name in data.column_names()})

    def save(
        self,
        path: Path,
        *,
        format: str | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
        keep_layout: bool = False,
        voxels: int | None = None,
        colour: str = "auto",
        chains: bool | None = None,
    ) -> None:
        """Writes a file or a picture, in the format that the extension or `format` names.

        `columns` adds columns of numbers; one named type also colours a picture. With
        `keep_layout`, the file that was read comes back with only its coordinates changed.
        """
        added = dict(columns or {})
        if format is None and is_picture(path):
            self._film(added.get("type"), colour, chains).save(path)
            return
        if keep_layout and (self._source is None or added):
            raise ValueError("keep_layout needs spheres that were read, and adds no columns")
        data = self._data(keep_layout=keep_layout, voxels=voxels)
        for name, values in added.items():
            data.call(
                c.packing_data_set_column,
                text("a column's name", name),
                self.count,
                reals(f"the column {name}", values, self.count, repeat=True),
            )
        data.call(c.packing_data_write, text("path", path), format and text("format", format))
        data.warn_of_notes(os.fspath(path))

    def _data(self, **options: Option) -> Data:
        now = Packing(self.positions, self.radii, self.box, self.cell, self.periodic)
        data = Data(self._source, **options)
        if data.dimension == now.dimension and np.array_equal(data.radii(), now.radii):
            data.call(c.packing_data_set_positions, now.count, now.positions)
        else:
            if self._source is not None:
                warn(
                    f"the spheres are no longer those of {self._source.name}, so its other "
                    "columns are left out"
                )
            data.call(
                c.packing_data_set_spheres, now.dimension, now.count, now.positions, now.radii
            )
        box, cell, periodic = data.bounds()
        bounds = now.cell or now.box or (None, None)
        if not _equal([*bounds, now.periodic], [*(cell or box or (None, None)), periodic]):
            function = c.packing_data_set_box if now.cell is None else c.packing_data_set_edges
            data.call(function, *bounds, np.array(now.periodic, np.intc))
        if self._loaded is not None and self._measured() is self._loaded:
            count = self._loaded._ask(c.packing_get_contact_count)
            contacts = np.empty(count, np.uintp), np.empty(count, np.uintp), np.empty(count)
            self._loaded._call(c.packing_get_contacts, count, *contacts)
            data.call(c.packing_data_set_contacts, count, *contacts)
        return data

    def _film(self, types: ArrayLike | None, colour: str, chains: bool | None) -> Film:
        title = f"{self.count} {'disc' if self.dimension == 2 else 'sphere'}"
        title += "" if self.count == 1 else "s"
        if self._source is not None:
            title = f"{os.path.basename(self._source.name)}: {title}"
            data = Data(self._source)
            if types is None and b"type" in data.column_names() and data.count == self.count:
                types = data.column(b"type")
        film, solver = Film(title, colour=colour, chains=chains), self._measured()
        film.add(solver, f"Worst overlap {solver.max_overlap:.2g}", types=types)
        return film

    def _repr_svg_(self) -> str | None:
        if self.dimension != 2 or self.count > MOST_SHOWN:
            return None
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "packing.svg")
            self.save(path)
            with open(path, encoding="utf-8") as file:
                return file.read()


def _equal(first: Iterable[Any], second: Iterable[Any]) -> bool:
    return all(map(np.array_equal, first, second))


def has_forces(solver: Solver) -> bool:
    return solver._count(c.packing_list_contacts) > 0


def state_of(solver: Solver) -> dict[str, Any]:
    """The fields of a Packing."""
    cell, parameters = solver.cell, solver.parameters
    return {
        "positions": solver.positions,
        "radii": solver.radii,
        "box": solver.box if cell is None else None,
        "cell": cell,
        "periodic": solver.periodic,
        "walls": tuple(solver.walls.values()),
        "parameters": {name: parameters[name] for name in CONTAINER_PARAMETERS},
    }


def read(
    path: Path,
    *,
    radius: float | None = None,
    columns: str | Sequence[str] | None = None,
    dimension: int | None = None,
    frame: int | None = None,
    format: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    walled: bool = False,
) -> Packing:
    """Reads a file of spheres, in any format that the command reads and with its options.

    A box in a header is often mere bounds, so it has walls only if `walled`. What had to be assumed
    comes as a warning of the class Note.
    """
    source = Source.of(
        path,
        radius=radius,
        columns=columns,
        dimension=dimension,
        frame=frame,
        format=format,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
    )
    data = Data(source)
    data.warn_of_notes(source.name)
    return Packing(data.positions(), data.radii(), *data.bounds(), walled=walled, _source=source)

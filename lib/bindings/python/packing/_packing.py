"""Spheres in a container, as plain data to measure, read and save."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Iterable, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _shapes
from ._arguments import Axes, Path, Reals, axes, choice, decoded, pair, points, reals, text
from ._container import Box, Cell, make_box, make_cell
from ._data import Data, Option, Source, warn
from ._film import Film, is_picture
from ._forms import Clump
from ._library import c
from ._measures import Summary
from ._parameters import Parameter
from ._solver import Solver
from ._structs import COLOURINGS
from ._walls import Wall, wall_list

MOST_SHOWN = 20_000  # A notebook stores its pictures, at some 60 bytes a disc.
CONTAINER_PARAMETERS = ("clearance", "wall_clearance", "contact_gap")


@dataclass(eq=False, repr=False)
class Packing:
    """Spheres in a container. What it measures and saves follows its fields.

    Unless it is `walled`, the sides of the box or cell that are not periodic are mere bounds.
    Other bodies have `orientations`, and `lengths`, `semi_axes` or `clumps`, as in a Solver. An
    ellipsoid's radius only tells its least semi-axis. Clumps count from 1 in `clump_definitions`.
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
    orientations: Optional[Reals] = None
    lengths: Optional[Reals] = None
    semi_axes: Optional[Reals] = None
    clumps: Optional[NDArray[np.intp]] = None
    clump_definitions: tuple[Clump, ...] = ()
    # The solver that it came from, and what the container was then.
    _kept: Optional[tuple[Solver, object]] = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.positions = points("positions", self.positions)
        self.radii = reals("radii", self.radii, len(self.positions), repeat=True)
        _shapes.normalise(self)
        if self.box is not None and self.cell is not None:
            raise ValueError("box and cell do not go together")
        if self.box is not None:
            self.box = make_box(*pair("box", self.box, "(lower, upper)"), self.dimension)
        if self.cell is not None:
            self.cell = make_cell(*pair("cell", self.cell, "(origin, edges)"), self.dimension)
        self.walls = wall_list(self.walls)
        given: Axes = self.cell is not None if np.shape(self.periodic) == (0,) else self.periodic
        self.periodic = tuple(map(bool, axes("periodic", given, self.dimension)))

    @staticmethod
    def of(solver: Solver) -> Packing:
        """A solver's present state."""
        with solver._lock:
            state = Packing(**state_of(solver))
            state._keep(solver.copy())
        return state

    @property
    def dimension(self) -> int:
        return int(np.shape(self.positions)[1])

    @property
    def count(self) -> int:
        return len(self.positions)

    @property
    def _plural(self) -> str:
        shaped = any(getattr(self, name) is not None for name in _shapes.SHAPES.values())
        return "bodies" if shaped else "spheres"

    def __repr__(self) -> str:
        return f"<packing.Packing of {self.count} {self._plural} in {self.dimension}D>"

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
        _shapes.give_to_solver(self, solver)
        solver.set_parameters(objective="none")
        solver.set_parameters(**self.parameters)
        solver.set_parameters(**parameters)
        return solver

    def _container(self) -> object:
        bounds = [np.asarray(part).tolist() for part in self.box or self.cell or ()]
        return (
            bounds,
            np.asarray(self.periodic).tolist(),
            self.walled,
            self.walls,
            dict(self.parameters),
        )

    def _keep(self, solver: Solver) -> None:
        self._kept = solver, self._container()

    def _unchanged(self) -> Solver | None:
        """The solver that it came from, with its forces, if that still holds this state."""
        if self._kept is None or self._kept[1] != self._container():
            return None
        solver = self._kept[0]
        same = _equal([self.positions, self.radii], [solver.positions, solver.radii])
        return solver if same and _shapes.are_those_of(self, solver) else None

    def _measured(self) -> Solver:
        return self._unchanged() or self.solver()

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
    def contact_points(self) -> Reals:
        """Where those contacts are, as in Solver.contact_points."""
        return self._measured().contact_points

    @property
    def kinds(self) -> NDArray[np.str_]:
        """What each body is: sphere, capsule, ellipsoid or clump."""
        return self._measured().kinds

    @property
    def volumes(self) -> Reals:
        """Each body's volume."""
        return self._measured().volumes

    @property
    def orientation_tensor(self) -> Reals:
        """The mean of ``outer(u, u)`` over the x axes u of the bodies that are no spheres, or 0."""
        return self._measured().orientation_tensor

    @property
    def nematic_order(self) -> float:
        """Of those axes: 0 if they are isotropic, and 1 if parallel."""
        return self._measured().nematic_order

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
        `keep_layout`, the file that was read comes back with only its coordinates and orientations
        changed.
        """
        added = dict(columns or {})
        choice("colour", colour, COLOURINGS)
        if format in (None, "svg", "html") and is_picture(path):
            if keep_layout or voxels is not None or set(added) - {"type"}:
                raise ValueError("a picture takes no keep_layout, no voxels and no column but type")
            self._film(added.get("type"), colour, chains).save(path)
            return
        if keep_layout and (self._source is None or added):
            raise ValueError("keep_layout needs spheres that were read, and adds no columns")
        data = self._data(keep_layout=keep_layout, voxels=voxels)
        for name, values in added.items():
            column = reals(f"the column {name}", values, self.count, repeat=True)
            if np.asarray(values).dtype.kind in "iu" and np.any(abs(column) >= 2.0**53):
                raise ValueError(
                    f"the column {name} has whole numbers beyond 2**53, which would be rounded"
                )
            data.call(c.packing_data_set_column, text("a column's name", name), self.count, column)
        data.call(c.packing_data_write, text("path", path), format and text("format", format))
        data.warn_of_notes(os.fspath(path))

    def _data(self, **options: Option) -> Data:
        shapes = {name: getattr(self, name) for name in _shapes.FIELDS}
        now = Packing(self.positions, self.radii, self.box, self.cell, self.periodic, **shapes)
        data = Data(self._source, now.clump_definitions, **options)
        if (data.count, data.dimension) == now.positions.shape:
            data.call(c.packing_data_set_positions, now.count, now.positions)
        elif options["keep_layout"]:
            raise ValueError("keep_layout needs as many spheres and axes as were read")
        else:
            if self._source is not None:
                warn(f"{self._source.name} had other rows, so its other columns are left out")
            data.call(
                c.packing_data_set_spheres, now.dimension, now.count, now.positions, now.radii
            )
        _shapes.give_to_file(now, data)
        if not np.array_equal(data.radii(), now.radii):
            data.call(c.packing_data_set_radii, now.count, now.radii)
        box, cell, periodic = data.bounds()
        bounds = now.cell or now.box or (None, None)
        if not _equal([*bounds, now.periodic], [*(cell or box or (None, None)), periodic]):
            function = c.packing_data_set_box if now.cell is None else c.packing_data_set_edges
            data.call(function, *bounds, np.array(now.periodic, np.intc))
        if solver := self._unchanged():
            count = solver._ask(c.packing_get_contact_count)
            contacts = np.empty(count, np.uintp), np.empty(count, np.uintp), np.empty(count)
            solver._call(c.packing_get_contacts, count, *contacts)
            data.call(c.packing_data_set_contacts, count, *contacts)
        return data

    def _film(self, types: ArrayLike | None, colour: str, chains: bool | None) -> Film:
        title = f"{self.count} {'disc' if self.dimension == 2 else 'sphere'}"
        title += "" if self.count == 1 else "s"
        if self._plural == "bodies":
            title = f"{self.count} {'body' if self.count == 1 else 'bodies'}"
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
        **_shapes.shapes_of(solver),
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
    shape: str | Clump | Sequence[str | Clump] | None = None,
    walled: bool = False,
) -> Packing:
    """Reads a file of spheres, in any format that the command reads and with its options.

    A box in a header is often mere bounds, so it has walls only if `walled`. What had to be assumed
    comes as a warning of the class Note. `shape` reads other bodies: "capsule", "ellipsoid", the
    Clump that the rows stand for, or a list of these.
    """
    kinds = [] if shape is None else shape if isinstance(shape, (list, tuple)) else [shape]
    if not all(isinstance(kind, (str, Clump)) for kind in kinds):
        raise ValueError(f'shape takes words such as "capsule", and Clumps, not {shape!r}')
    source = Source.of(
        path,
        [kind for kind in kinds if isinstance(kind, Clump)],
        shape=[kind if isinstance(kind, str) else "clump" for kind in kinds] or None,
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
    return Packing(
        data.positions(),
        data.radii(),
        *data.bounds(),
        walled=walled,
        _source=source,
        clump_definitions=source.clumps,
        **_shapes.arrays_of(data),
    )

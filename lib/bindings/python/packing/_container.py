"""A solver's box, cell and walls."""

from __future__ import annotations

from ctypes import c_double, c_uint64
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Axes, Reals, axes, real, reals, vector, whole
from ._callbacks import DistanceCallback
from ._handle import Function, Handle
from ._library import c
from ._walls import Wall, from_struct, to_struct


class Box(NamedTuple):
    """Bounds, one an axis. An infinite one is no wall."""

    lower: Reals
    upper: Reals


class Cell(NamedTuple):
    """A parallelepiped: a corner, and from there one edge a row."""

    origin: Reals
    edges: Reals


def make_box(lower: ArrayLike, upper: ArrayLike, dimension: int) -> Box:
    return Box(
        reals("the box's lower", lower, dimension, repeat=True).copy(),
        reals("the box's upper", upper, dimension, repeat=True).copy(),
    )


def make_cell(origin: ArrayLike, edges: ArrayLike, dimension: int) -> Cell:
    return Cell(
        reals("the cell's origin", origin, dimension, repeat=True).copy(),
        reals("the cell's edges", edges, dimension, dimension).copy(),
    )


def face(axis: int, upper: bool) -> int:
    """The wall id of a face of the box."""
    return 2 * whole("axis", axis, 0, _structs.MAX_DIMENSION - 1) + bool(upper)


class Container(Handle):
    _distances: dict[int, DistanceCallback]  # by wall id; C holds no reference to them

    def set_box(self, lower: ArrayLike, upper: ArrayLike, periodic: Axes = False) -> None:
        """Sets the box, with walls on each axis that is not periodic."""
        self._call(
            c.packing_set_box,
            *make_box(lower, upper, self._dimension),
            axes("periodic", periodic, self._dimension),
        )

    def set_cell(self, origin: ArrayLike, edges: ArrayLike, periodic: Axes = True) -> None:
        """Sets a tilted cell in place of the box. Forces are kept, so a host can shear it."""
        self._call(
            c.packing_set_cell,
            *make_cell(origin, edges, self._dimension),
            axes("periodic", periodic, self._dimension),
        )

    @property
    def box(self) -> Box | None:
        """The box, or the bounds of a tilted cell; None if no side has a bound."""
        box = Box(np.empty(self._dimension), np.empty(self._dimension))
        self._call(c.packing_get_box, *box, None)
        return box if np.isfinite(box).any() else None

    @property
    def cell(self) -> Cell | None:
        """The cell if it is tilted, or else None."""
        cell = Cell(np.empty(self._dimension), np.empty((self._dimension, self._dimension)))
        self._call(c.packing_get_cell, *cell)
        return None if np.array_equal(cell.edges, np.diag(abs(cell.edges.diagonal()))) else cell

    @property
    def periodic(self) -> tuple[bool, ...]:
        """Whether each axis, or each edge of a cell, is periodic."""
        flags = np.empty(self._dimension, np.intc)
        self._call(c.packing_get_box, None, None, flags)
        return tuple(map(bool, flags))

    @property
    def room(self) -> float:
        """The volume that the box and the walls leave; infinity if there is a way out."""
        volume = c_double()
        self._call(c.packing_get_room, volume)
        return volume.value

    def add_wall(self, wall: Wall) -> int:
        """Adds a container or an obstacle, and returns its id."""
        form, held = to_struct(wall, self._dimension)
        wall_id = c_uint64()
        with self._lock:
            self._call(c.packing_add_wall, form, wall_id)
            self._keep(wall_id.value, held)
        return wall_id.value

    def set_wall(self, wall_id: int, wall: Wall) -> None:
        """Moves or reshapes a wall, and keeps the forces on it."""
        form, held = to_struct(wall, self._dimension)
        with self._lock:
            self._call(c.packing_set_wall, whole("wall_id", wall_id), form)
            self._keep(int(wall_id), held)

    def remove_wall(self, wall_id: int) -> None:
        """Removes a wall."""
        with self._lock:
            self._call(c.packing_remove_wall, whole("wall_id", wall_id))
            self._keep(int(wall_id), None)

    def _keep(self, wall_id: int, held: object) -> None:
        if isinstance(held, DistanceCallback):
            self._distances[wall_id] = held
        else:
            self._distances.pop(wall_id, None)

    @property
    def walls(self) -> dict[int, Wall]:
        """The walls by id, as drives and searches have left them."""
        walls, form = {}, _structs.Wall()
        with self._lock:
            for wall_id in self._list(c.packing_list_walls, np.uint64).tolist():
                self._call(c.packing_get_wall, wall_id, form)
                walls[wall_id] = from_struct(form, self._dimension)
        return walls

    def drive_wall(
        self,
        wall_id: int,
        velocity: ArrayLike | None = None,
        *,
        load: ArrayLike | None = None,
        mobility: float = 0,
    ) -> None:
        """Moves a wall or a face() during time steps, at a velocity or under a load.

        Along the load, its speed is `mobility` times the part that the spheres do not carry. With
        neither, the wall stops.
        """
        drive = _structs.Drive(mobility=real("mobility", mobility))
        for name, value in [("velocity", velocity), ("load", load)]:
            if value is not None:
                setattr(drive, name, vector(name, value, self._dimension))
        self._call(c.packing_set_wall_drive, whole("wall_id", wall_id), drive)

    def _wall_vector(self, function: Function, wall_id: int) -> Reals:
        result = np.empty(self._dimension)
        self._call(function, whole("wall_id", wall_id), result)
        return result

    def wall_position(self, wall_id: int) -> Reals:
        """A wall's point or centre, a face's bound, or how far any other wall has moved."""
        return self._wall_vector(c.packing_get_wall_position, wall_id)

    def wall_force(self, wall_id: int) -> Reals:
        """The total force of the spheres on a wall or a face()."""
        return self._wall_vector(c.packing_get_wall_force, wall_id)

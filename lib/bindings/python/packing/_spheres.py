"""A solver's spheres and links."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs
from ._arguments import Ids, Reals, choice, reals, records, sphere_ids, whole
from ._handle import Handle
from ._library import c

_MEASURED = ("overlaps", "contact_counts", "pressures", "rattlers", "kinds", "volumes")
_WHOLE = ("groups", "contact_counts", "locked_axes", "clumps")
_LARGEST_INT = 2**31 - 1


def row_of(name: str, dimension: int) -> tuple[int, ...]:
    """The shape of one body's value of a property."""
    if name in ("positions", "targets", "semi_axes"):
        return (dimension,)
    if name in ("orientations", "spins") and dimension == 3:
        return (4,) if name == "orientations" else (3,)
    return ()


def property_values(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Reals:
    """One body's value serves for all, unless it is a place."""
    if len(shape) == 2 and name not in ("positions", "targets") and np.shape(values) == shape[1:]:
        return np.tile(reals(name, values, shape[1]), (shape[0], 1))
    return reals(name, values, *shape, repeat=len(shape) == 1)


def typed(name: str, values: Reals) -> NDArray[Any]:
    """C has doubles for every property."""
    if name == "kinds":
        return np.array(_structs.BODY_KINDS).take(values.astype(np.intp))
    if name == "rattlers":
        return values.astype(bool)
    return values.astype(np.intp) if name in _WHOLE else values


class _Property:
    """A property of all spheres. Reading gives a copy; assigning sets it."""

    def __init__(self, documentation: str) -> None:
        self.__doc__ = documentation

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, solver: Spheres | None, owner: type) -> NDArray[Any]:
        return self if solver is None else solver.get(self.name)  # type: ignore[return-value]

    def __set__(self, solver: Spheres, values: ArrayLike) -> None:
        solver.set(self.name, values)


class Spheres(Handle):
    positions = _Property("The centres. They are not wrapped into a periodic box.")
    radii = _Property("The radii.")
    targets = _Property('Where the objective "nearest" pulls.')
    mobilities = _Property("Velocity per force; 0 pins a sphere.")
    weights = _Property("The factors on the uniform field.")
    groups = _Property("Collision groups, from 0 to 63.")
    locked_axes = _Property("With bit k set, coordinate k never changes.")
    overlaps = _Property("Each sphere's worst relative overlap. Read only.")
    contact_counts = _Property("How many spheres and walls each touches. Read only.")
    pressures = _Property("Each sphere's pressure. Read only.")
    rattlers = _Property("Whether a sphere has too few contacts to be held. Read only.")

    def _select(self, name: str, ids: ArrayLike | None) -> tuple[int, Ids | None, tuple[int, ...]]:
        number = choice("the property", name, _structs.PROPERTIES)
        chosen = None if ids is None else sphere_ids("ids", ids)
        count = self.count if chosen is None else len(chosen)
        return number, chosen, (count, *row_of(name, self._dimension))

    def _numbers(self, name: str, ids: ArrayLike | None = None) -> Reals:
        with self._lock:
            number, chosen, shape = self._select(name, ids)
            values = np.empty(shape)
            self._checked(c.packing_get_property(self._pointer, number, shape[0], chosen, values))
        return values

    def get(self, name: str, ids: ArrayLike | None = None) -> NDArray[Any]:
        """A property, such as "radii", of the spheres with these ids or of all."""
        values = typed(name, self._numbers(name, ids))
        return values if ids is None else values.reshape(np.shape(ids) + values.shape[1:])

    def set(self, name: str, values: ArrayLike, ids: ArrayLike | None = None) -> None:
        """Sets a property of the spheres with these ids or of all. One number serves for all."""
        if name in _MEASURED:
            raise ValueError(f"{name} is measured, and so is read only")
        with self._lock:
            number, chosen, shape = self._select(name, ids)
            if ids is not None and np.ndim(ids) == 0:
                array = reals(name, values, *shape[1:])
            else:
                array = property_values(name, values, shape)
            self._call(c.packing_set_property, number, shape[0], chosen, array)

    @property
    def ids(self) -> Ids:
        """The id of each sphere. Unlike its index, it outlasts the removal of others."""
        with self._lock:
            ids = np.empty(self.count, np.uint64)
            self._call(c.bridge_get_ids, len(ids), ids)
        return ids

    def indices(self, ids: ArrayLike) -> NDArray[np.intp]:
        """Where the spheres with these ids are in the arrays."""
        chosen = sphere_ids("ids", ids)
        indices = np.empty(len(chosen), np.intp)
        self._call(c.bridge_get_indices, len(chosen), chosen, indices)
        return indices.reshape(np.shape(ids))

    def _spheres(self, positions: ArrayLike, radii: ArrayLike | None) -> tuple[int, Any, Any]:
        centres = reals("positions", positions, "count", self._dimension)
        count = len(centres)
        return count, centres, None if radii is None else reals("radii", radii, count, repeat=True)

    def set_spheres(self, positions: ArrayLike, radii: ArrayLike | None = None) -> None:
        """Replaces all spheres, with their properties, links and forces."""
        self._call(c.packing_set_spheres, *self._spheres(positions, radii))

    def add_spheres(self, positions: ArrayLike, radii: ArrayLike | None = None) -> Ids:
        """Appends spheres, and returns their ids."""
        count, centres, sizes = self._spheres(positions, radii)
        ids = np.empty(count, np.uint64)
        self._call(c.packing_add_spheres, count, centres, sizes, ids)
        return ids

    def remove_spheres(self, ids: ArrayLike) -> None:
        """Removes spheres and their links. Each time, the last sphere takes the freed index."""
        chosen = sphere_ids("ids", ids)
        self._call(c.packing_remove_spheres, len(chosen), chosen)

    def set_collision(self, first_group: int, second_group: int, collide: bool) -> None:
        """Says whether the spheres of two groups collide."""
        groups = [whole("a group", group, 0, _LARGEST_INT) for group in (first_group, second_group)]
        self._call(c.packing_set_collision, *groups, bool(collide))

    def add_links(
        self,
        first: ArrayLike,
        second: ArrayLike,
        lengths: ArrayLike,
        *,
        fixed: bool = False,
        collide: bool = True,
        relative: bool = False,
    ) -> None:
        """Keeps pairs of spheres, given by id, at most `lengths` apart or, if `fixed`, exactly so.

        A `relative` length is a multiple of the sum of the two radii.
        """
        ones = sphere_ids("first", first)
        count = len(ones)
        flags = (
            _structs.LINK_FIXED * bool(fixed)
            | _structs.LINK_NO_COLLISION * (not collide)
            | _structs.LINK_RELATIVE * bool(relative)
        )
        self._call(
            c.packing_add_links,
            count,
            ones,
            sphere_ids("second", second, count),
            reals("lengths", lengths, count, repeat=True),
            flags,
        )

    def remove_links(self, first: ArrayLike, second: ArrayLike) -> None:
        """Removes the links between pairs of spheres, given by id."""
        ones = sphere_ids("first", first)
        self._call(c.packing_remove_links, len(ones), ones, sphere_ids("second", second, len(ones)))

    @property
    def links(self) -> np.recarray[Any, Any]:
        """A record a link: first, second (ids), length, distance, tension and its three options."""
        rows = self._list(c.packing_list_links, np.dtype(_structs.Link))
        fields = {name: rows[name] for name in ("first", "second", "length", "distance", "tension")}
        return records(
            **fields,
            fixed=rows["flags"] & _structs.LINK_FIXED != 0,
            collide=rows["flags"] & _structs.LINK_NO_COLLISION == 0,
            relative=rows["flags"] & _structs.LINK_RELATIVE != 0,
        )

"""Containers and obstacles."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import Iterable, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Reals, copy_from, real, reals, vector
from ._callbacks import DistanceCallback, SignedDistance, check_callable
from ._library import address_of


@dataclass(frozen=True, eq=False)
class HalfSpace:
    """Spheres stay on the side of `point` that `normal` points to."""

    point: ArrayLike
    normal: ArrayLike


@dataclass(frozen=True, eq=False)
class Ball:
    """A round container or, with ``inside=False``, an obstacle. By default about the origin."""

    radius: float
    centre: Optional[ArrayLike] = None
    inside: bool = True


@dataclass(frozen=True, eq=False)
class Cylinder:
    """An endless cylinder. By default through the origin, along the last axis."""

    radius: float
    point: Optional[ArrayLike] = None
    direction: Optional[ArrayLike] = None
    inside: bool = True


@dataclass(frozen=True, eq=False)
class Facets:
    """Two-sided segments, of shape (count, 2, 2), or triangles, of shape (count, 3, 3)."""

    vertices: ArrayLike


@dataclass(frozen=True, eq=False)
class Solid:
    """Closed facets, or a polygon's corners, of shape (count, 2)."""

    vertices: ArrayLike
    inside: bool = True


@dataclass(frozen=True, eq=False)
class Distance:
    """A wall of your own: ``function(points)`` returns their signed distances and its gradients."""

    function: SignedDistance


Wall = Union[HalfSpace, Ball, Cylinder, Facets, Solid, Distance]
_SHAPES = (HalfSpace, Ball, Cylinder, Facets, Distance, Solid)  # as in _structs.WALL_SHAPES
Walls = Union[Wall, Iterable[Wall]]


def wall_list(walls: Walls) -> tuple[Wall, ...]:
    return tuple(walls) if isinstance(walls, Iterable) else (walls,)


def dimension_of(wall: Wall) -> int | None:
    """The number of axes that a wall's fields tell, if they do."""
    for name in ("point", "centre", "direction", "vertices"):
        shape = np.shape(getattr(wall, name, 0))
        if shape:
            return shape[-1]
    return None


def _facets(wall: Facets | Solid, dimension: int) -> Reals:
    if isinstance(wall, Solid) and dimension == 2 and np.ndim(wall.vertices) == 2:
        corners = reals("the polygon's vertices", wall.vertices, "count", 2)
        return np.ascontiguousarray(np.stack([corners, np.roll(corners, -1, axis=0)], axis=1))
    return reals("the wall's vertices", wall.vertices, "count", dimension, dimension)


def to_struct(wall: Wall, dimension: int) -> tuple[_structs.Wall, DistanceCallback | Reals | None]:
    """The struct, and what it points to."""
    shape = next((k for k, kind in enumerate(_SHAPES) if isinstance(wall, kind)), None)
    if shape is None:
        names = ", ".join(kind.__name__ for kind in _SHAPES)
        raise ValueError(f"a wall must be one of {names}, not {wall!r}")
    form = _structs.Wall(shape=shape, inside=bool(getattr(wall, "inside", True)))
    form.direction[dimension - 1] = 1
    for name, field in [
        ("point", "point"),
        ("centre", "point"),
        ("normal", "direction"),
        ("direction", "direction"),
    ]:
        if getattr(wall, name, None) is not None:
            setattr(form, field, vector(f"the wall's {name}", getattr(wall, name), dimension))
    if isinstance(wall, (Ball, Cylinder)):
        form.radius = real("the wall's radius", wall.radius)
    if isinstance(wall, (Facets, Solid)):
        vertices = _facets(wall, dimension)
        form.facet_count, form.vertices = len(vertices), vertices.ctypes.data
        return form, vertices
    if isinstance(wall, Distance):
        check_callable("the wall's function", wall.function)
        callback = DistanceCallback(dimension, wall.function)
        form.distance, form.user = address_of("bridge_distance"), id(callback)
        return form, callback
    return form, None


@dataclass(frozen=True)
class _Moved:
    function: SignedDistance
    offset: Reals

    def __call__(self, points: Reals) -> tuple[ArrayLike, ArrayLike]:
        return self.function(points - self.offset)


def _unattached(points: Reals) -> tuple[ArrayLike, ArrayLike]:
    raise ValueError("a checkpoint holds no functions: attach this wall's with set_wall()")


def from_struct(form: _structs.Wall, dimension: int) -> Wall:
    """The wall where it is now."""
    point, direction = np.array(form.point[:dimension]), np.array(form.direction[:dimension])
    shape, inside = _SHAPES[form.shape], bool(form.inside)
    if shape is HalfSpace:
        return HalfSpace(point, direction)
    if shape is Ball:
        return Ball(form.radius, point, inside)
    if shape is Cylinder:
        return Cylinder(form.radius, point, direction, inside)
    if shape is Distance:
        if not form.user:
            return Distance(_unattached)
        function = ctypes.cast(form.user, ctypes.py_object).value.function
        return Distance(_Moved(function, point) if point.any() else function)
    vertices = copy_from(form.vertices, form.facet_count, dimension, dimension) + point
    return Solid(vertices, inside) if shape is Solid else Facets(vertices)

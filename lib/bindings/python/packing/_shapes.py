"""The shapes of many bodies as plain arrays, and their way between solvers and files."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import Reals
from ._bodies import Bodies
from ._data import Data
from ._forms import Clump, members
from ._spheres import property_values, row_of
from ._structs import BODY_KINDS

if TYPE_CHECKING:
    from ._packing import Packing

SHAPES = {"capsule": "lengths", "ellipsoid": "semi_axes", "clump": "clumps"}
ARRAYS = (*SHAPES.values(), "orientations")
FIELDS = (*ARRAYS, "clump_definitions")


def arrays_of(holder: Bodies | Data) -> dict[str, Any]:
    """The fields of a Packing. An array is None if no body needs it."""
    kinds = holder._numbers("kinds")
    used = [name for kind, name in SHAPES.items() if BODY_KINDS.index(kind) in kinds]
    used += ["orientations"] if used else []
    return {name: holder.get(name) if name in used else None for name in ARRAYS}


def shapes_of(solver: Bodies) -> dict[str, Any]:
    """The same with the clumps' definitions."""
    arrays = arrays_of(solver)
    last = 0 if arrays["clumps"] is None else arrays["clumps"].max()
    return dict(arrays, clump_definitions=tuple(map(solver.get_clump, range(1, last + 1))))


def are_those_of(bodies: Packing, solver: Bodies) -> bool:
    held = shapes_of(solver)
    ours, theirs = (
        [array for clump in clumps for array in members(clump)]
        for clumps in (bodies.clump_definitions, held["clump_definitions"])
    )
    return (
        all(np.array_equal(getattr(bodies, name), held[name]) for name in ARRAYS)
        and len(ours) == len(theirs)
        and all(map(np.array_equal, ours, theirs))
    )


def normalise(bodies: Packing) -> None:
    """Makes arrays of what was given, and gives each ellipsoid its radius."""
    count, dimension = bodies.count, bodies.dimension
    shaped = []
    for name in ARRAYS:
        if getattr(bodies, name) is None:
            continue
        if dimension not in (2, 3):
            raise ValueError(f"{name} needs 2 or 3 axes, not {dimension}")
        values = property_values(name, getattr(bodies, name), (count, *row_of(name, dimension)))
        if name == "clumps":
            if not np.isin(values, range(len(bodies.clump_definitions) + 1)).all():
                raise ValueError("clumps must be 0, or count from 1 through clump_definitions")
            values = values.astype(np.intp)
        if name != "orientations":
            shaped.append(np.any(values, axis=1) if values.ndim == 2 else values != 0)
        setattr(bodies, name, values)
    for index in np.flatnonzero(np.sum(shaped, axis=0) > 1):
        raise ValueError(f"body {index} has more than one of a length, semi-axes and a clump")
    bodies.clump_definitions = tuple(
        Clump(*members(clump, dimension)) for clump in bodies.clump_definitions
    )
    if bodies.semi_axes is not None:
        least = bodies.semi_axes.min(axis=1)
        bodies.radii = np.where(least > 0, least, bodies.radii)


def give_to_solver(bodies: Packing, solver: Bodies) -> None:
    for clump in bodies.clump_definitions:
        solver.add_clump(*members(clump))
    for name in ARRAYS:
        if getattr(bodies, name) is not None:
            solver.set(name, getattr(bodies, name))


def give_to_file(bodies: Packing, data: Data) -> None:
    """Sets only what differs, since keep_layout refuses shapes."""
    for name, held in arrays_of(data).items():
        wanted = getattr(bodies, name)
        if wanted is None and held is not None:
            wanted = np.zeros(held.shape)
            if name == "orientations" and bodies.dimension == 3:
                wanted[:, 0] = 1
        if wanted is not None and not np.array_equal(wanted, data.get(name)):
            data.set(name, wanted)


def reaches(bodies: Packing) -> Reals:
    """From each centre to the body's farthest point."""
    reach = bodies.radii
    if bodies.clumps is not None:
        factors = [
            np.max(np.linalg.norm(centres, axis=1) + radii) / np.max(radii)
            for centres, radii in map(members, bodies.clump_definitions)
        ]
        reach = reach * np.array([1, *factors])[bodies.clumps]
    if bodies.lengths is not None:
        reach = reach + bodies.lengths / 2
    if bodies.semi_axes is not None:
        reach = np.maximum(reach, bodies.semi_axes.max(axis=1))
    return reach

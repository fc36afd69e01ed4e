"""The spheres and the container that a job starts from."""

from __future__ import annotations

import os
from dataclasses import fields, replace
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _shapes
from ._arguments import Axes, Reals, axes, choice, pair, points, real, reals, whole
from ._forms import Clump, Ellipsoid, Form, aligns, members
from ._packing import Packing
from ._parameters import Parameter
from ._sizes import Sizes
from ._solver import Pair, Solver
from ._structs import MAX_DIMENSION
from ._walls import Ball, Cylinder, Walls, dimension_of, wall_list

Spheres = Union[Packing, ArrayLike]

SHAPES = ("periodic", "cube", "box", "ball", "cylinder")


def default_radius(parameters: dict[str, Parameter], form: Form | None) -> float:
    if isinstance(form, Clump) and "diameter" not in parameters:
        return float(np.max(members(form)[1], initial=0))
    return real("diameter", parameters.get("diameter", 1)) / 2


def start_from(
    spheres: Spheres,
    radii: ArrayLike | None,
    box: Pair | None,
    cell: Pair | None,
    periodic: Axes | None,
    walls: Walls | None,
    parameters: dict[str, Parameter],
    form: Form | None = None,
    orientations: ArrayLike | None = None,
) -> Packing:
    """What is given replaces what a Packing brings."""
    changes: dict[str, Any] = {} if radii is None else {"radii": radii}
    if isinstance(spheres, Packing):
        start = Packing(
            **{field.name: getattr(spheres, field.name) for field in fields(Packing) if field.init}
        )
    elif isinstance(spheres, (str, os.PathLike)):
        raise ValueError(f"positions must be an array; packing.read({spheres!r}) reads a file")
    else:
        centres = points("positions", spheres)
        start = Packing(centres, np.full(len(centres), default_radius(parameters, form)))
    if radii is not None and start.semi_axes is not None:
        wanted = reals("radii", radii, start.count, repeat=True)
        ellipsoids = start.semi_axes.any(axis=1)
        factors = np.divide(wanted, start.radii, out=np.ones(start.count), where=ellipsoids)
        changes["semi_axes"] = start.semi_axes * factors[:, None]
    if orientations is not None:
        changes["orientations"] = orientations
    if box is not None or cell is not None:
        changes.update(box=box, cell=cell, walled=True)
    if cell is not None:
        changes["periodic"] = True
    if periodic is not None:
        changes["periodic"] = periodic
    if walls is not None:
        changes["walls"] = walls
    start = replace(start, **changes)
    if form is None:
        return start
    if isinstance(form, Ellipsoid) and start.semi_axes is not None and radii is None:
        raise ValueError("ellipsoids bring their semi-axes; leave form out, or give it radii")
    formed = with_form(start, form, parameters)
    if not aligns(form):
        return replace(formed, orientations=start.orientations)
    if orientations is not None:
        raise ValueError("a form's direction or alignment draws the orientations; leave one out")
    return formed


def with_form(start: Packing, form: Form, parameters: dict[str, Parameter]) -> Packing:
    """The same centres with this shape, and with orientations that are drawn."""
    solver = Solver(start.positions, start.radii)
    solver.set_parameters(seed=parameters.get("seed", 0))
    solver.set_form(form)
    return replace(start, **_shapes.shapes_of(solver))


def empty_start(
    dimension: int | None,
    usual: int,
    box: Pair | None,
    cell: Pair | None,
    periodic: Axes | None,
    walls: Walls | None,
) -> Packing:
    """No spheres yet, in the dimension that is given, or that the container has, or the usual."""
    listed = wall_list(() if walls is None else walls)
    if dimension is None:
        parts = [
            part
            for name, given in [("box", box), ("cell", cell)]
            if given is not None
            for part in pair(name, given, "of arrays")
        ]
        told = [np.shape(part)[-1] for part in parts if np.ndim(part) > 0]
        told += [axes or 0 for axes in map(dimension_of, listed)]
        told += [3 for wall in listed if isinstance(wall, Cylinder)]
        dimension = next(filter(None, told), usual)
    nowhere = np.empty((0, whole("dimension", dimension, 1, MAX_DIMENSION)))
    return start_from(nowhere, 0, box, cell, periodic, listed, {})


def has_container(start: Packing) -> bool:
    return start.box is not None or start.cell is not None or bool(start.walls)


def enclose(start: Packing, shape: str | None, aspect: float, periodic: Axes | None) -> Packing:
    """Adds the least container of a shape that holds the spheres; a round one about the origin."""
    shape = SHAPES[choice("container", "periodic" if shape is None else shape, SHAPES)]
    dimension = start.dimension
    if not 1e-6 <= real("aspect", aspect) <= 1e6 or (shape == "ball" and aspect != 1):
        raise ValueError(f"aspect is from 1e-6 to 1e6, and shapes no ball; not {aspect!r}")
    if shape == "cylinder" and dimension < 3:
        raise ValueError("a cylinder needs 3 axes or more; in 2D take a ball or a box")
    sides = np.append(np.ones(dimension - 1), aspect)
    lower, extent, radius = np.zeros(dimension), 1.0, 0.5
    if start.count:
        reaches = _shapes.reaches(start)
        lower = np.min(start.positions - reaches[:, None], axis=0)
        upper = np.max(start.positions + reaches[:, None], axis=0)
        across: Reals = start.positions[:, : dimension - (shape == "cylinder")]
        radius = np.max(np.linalg.norm(across, axis=1) + reaches)
        extent = max(np.max((upper - lower) / sides), 2 * radius * (shape == "cylinder"))
    upper = lower + extent * sides
    changes: dict[str, Any] = {
        "box": (lower, upper),
        "cell": None,
        "walled": True,
        "periodic": shape == "periodic" if periodic is None else periodic,
    }
    if shape == "ball":
        changes.update(box=None, walls=(Ball(radius),))
    if shape == "cylinder":
        lower[:-1], upper[:-1] = -np.inf, np.inf
        changes.update(walls=(Cylinder(extent / 2),))
    return replace(start, **changes)


def chosen_sizes(
    radius: float | None, sizes: Sizes | None, form: Form | None, parameters: dict[str, Parameter]
) -> Sizes:
    if radius is not None and sizes is not None:
        raise ValueError("radius and sizes both give the radii; leave one out")
    if sizes is not None:
        return sizes
    return default_radius(parameters, form) if radius is None else real("radius", radius)


def listed_count(count: int | None, sizes: Any) -> int | None:
    """The count that is given, or else the length of a list of sizes."""
    if count is not None:
        return whole("count", count, 1)
    return len(sizes) if np.ndim(sizes) > 0 else None


def hold(solver: Solver, pin: ArrayLike | None, lock: Axes | None) -> None:
    if pin is not None:
        pinned = reals("pin", pin, solver.count)
        if not np.all((pinned == 0) | (pinned == 1)):
            raise ValueError("pin must be true or false for each sphere")
        solver.mobilities = pinned == 0
    if lock is not None:
        flags = axes("lock", lock, solver.dimension)
        solver.locked_axes = sum(int(flag) << axis for axis, flag in enumerate(flags))


def refuse_new(*options: object) -> None:
    if any(option is not None for option in options):
        raise ValueError(
            "count, dimension, radius and sizes describe new spheres, and do not go "
            "with positions"
        )


def new_sizes(
    radii: ArrayLike | None,
    radius: float | None,
    sizes: Sizes | None,
    form: Form | None,
    orientations: ArrayLike | None,
    parameters: dict[str, Parameter],
) -> Sizes:
    if radii is not None:
        raise ValueError("radii goes with positions; new spheres take radius or sizes")
    if orientations is not None:
        raise ValueError("orientations goes with positions; new bodies take a form's alignment")
    return chosen_sizes(radius, sizes, form, parameters)

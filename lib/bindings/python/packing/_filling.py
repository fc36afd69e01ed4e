"""The jobs that fill or size a container. Their keywords are those of the other jobs."""

from __future__ import annotations

import math
from dataclasses import replace

from numpy.typing import ArrayLike

from ._arguments import Axes, choice, real
from ._forms import Form, implied_dimension
from ._packing import Packing, state_of
from ._parameters import Parameter
from ._results import Result, certified, job_result, job_solver
from ._sizes import Sizes
from ._solver import Pair, Progress
from ._starts import Spheres, chosen_sizes, empty_start, enclose, has_container, listed_count
from ._starts import new_sizes, refuse_new, start_from
from ._walls import Walls


def fill(
    count: int | None = None,
    fraction: float | str | None = None,
    *,
    dimension: int | None = None,
    radius: float | None = None,
    sizes: Sizes | None = None,
    form: Form | None = None,
    container: str | None = None,
    aspect: float = 1,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    quick: bool = False,
    effort: float | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    progress: Progress = None,
    **parameters: Parameter,
) -> Result:
    """A fair random packing. Of the count, the fraction and a container's size it takes two.

    Without a size, `container` is the shape: periodic, cube, ball or cylinder. The fraction "max"
    fits as many as it can. `quick` only removes overlap, and does not randomise. A `form` makes
    capsules, ellipsoids or clumps.
    """
    start = empty_start(dimension, implied_dimension(form, 3), box, cell, None, walls)
    law = chosen_sizes(radius, sizes, form, parameters)
    sized, most = has_container(start), isinstance(fraction, str) and fraction == "max"
    if count is not None or not (sized and fraction is not None):
        count = listed_count(count, law)
    if (count is not None) + (fraction is not None) + sized != 2 or (most and not sized):
        raise ValueError(
            "fill needs two of count, fraction and a container's size (box, cell or "
            'walls); the fraction "max" goes with a size'
        )
    if fraction is not None and not most and not 0 < real("fraction", fraction) <= 1:
        raise ValueError(f"fraction must be above 0 and at most 1, not {fraction!r}")
    start = _shaped(start, container, aspect, periodic)
    solver = job_solver(start, "none", parameters)
    scale = 1.0
    if not most:
        scale = solver.scatter(
            law, count=count, fraction=real("fraction", fraction or 0), form=form
        )
    start = Packing(**state_of(solver))
    report = solver.search(
        "most" if most else "fill",
        sizes=law if most else None,
        form=form if most else None,
        quick=quick,
        effort=effort,
        seconds=seconds,
        iterations=iterations,
        progress=progress,
    )
    return certified(
        job_result(start, solver, report.status, report.message, report, scale if sized else 1)
    )


def _shaped(start: Packing, container: str | None, aspect: float, periodic: Axes | None) -> Packing:
    if not has_container(start):
        return enclose(start, container, aspect, periodic)
    if container is not None or aspect != 1:
        raise ValueError("container and aspect shape a container whose size is not given")
    return start if periodic is None else replace(start, periodic=periodic)


def densest(
    positions: Spheres | None = None,
    radii: ArrayLike | None = None,
    *,
    count: int | None = None,
    dimension: int | None = None,
    radius: float | None = None,
    sizes: Sizes | None = None,
    form: Form | None = None,
    orientations: ArrayLike | None = None,
    container: str | None = None,
    aspect: float = 1,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    method: str | None = None,
    fraction: float | None = None,
    precision: float | None = None,
    effort: float | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    progress: Progress = None,
    **parameters: Parameter,
) -> Result:
    """Keeps the radii, and scales the container about the origin until the spheres jam.

    It takes positions, or new spheres and a container as fill() does. The `method` "jam" compresses
    once, and "hop" searches many packings. With a `fraction`, it stops on reaching that.
    """
    goal = (
        "densest"
        if method is None
        else ("jam", "smallest")[choice("method", method, ("jam", "hop"))]
    )
    if fraction is not None and not 0 < real("fraction", fraction) <= 1:
        raise ValueError(f"fraction must be above 0 and at most 1, not {fraction!r}")
    if positions is None:
        law = new_sizes(radii, radius, sizes, form, orientations, parameters)
        count = listed_count(count, law)
        if count is None:
            raise ValueError("densest needs positions, a count or a list of sizes")
        start = empty_start(dimension, implied_dimension(form, 3), box, cell, None, walls)
    else:
        refuse_new(count, dimension, radius, sizes)
        start = start_from(positions, radii, box, cell, None, walls, parameters, form, orientations)
        start.walled |= walls is None
        if (
            (container is not None or aspect != 1)
            and box is None
            and cell is None
            and walls is None
        ):
            start = replace(start, box=None, cell=None, walls=(), periodic=())
    sized = has_container(start)
    start = _shaped(start, container, aspect, periodic)
    solver = job_solver(start, "none", parameters)
    scale = 1.0
    if positions is None:
        scale = solver.scatter(law, count=count, fraction=_near_jamming(start.dimension), form=form)
        start = Packing(**state_of(solver))
    report = solver.search(
        goal,
        precision=precision,
        effort=effort,
        seconds=seconds,
        iterations=iterations,
        progress=progress,
        until_fraction=fraction,
    )
    return certified(
        job_result(start, solver, report.status, report.message, report, scale if sized else 1)
    )


def _near_jamming(dimension: int) -> float:
    """Any fraction serves as a start; this one is near jamming in every dimension."""
    return math.prod(0.85 if axis < 2 else 0.65 for axis in range(dimension))

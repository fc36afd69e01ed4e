"""The jobs that move or measure spheres, as one call each.

They share their keywords: the container (box, cell, periodic, walls), `progress`, and any
parameter. In place of positions, each takes a Packing, which brings its radii and its container.
A `form` gives all bodies one shape. With positions they keep their `orientations`, or else lie
along x, unless the form has a direction or an alignment.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Axes, real, whole
from ._forms import Form, implied_dimension
from ._packing import Packing
from ._parameters import Parameter
from ._results import Result, certified, job_result, job_solver
from ._sizes import Sizes, gaussian_centres, generate_radii
from ._solver import Pair, Progress, Solver
from ._starts import Spheres, empty_start, has_container, hold, listed_count, new_sizes
from ._starts import refuse_new, start_from, with_form
from ._status import Status
from ._walls import Walls


def _run(start: Packing, solver: Solver, progress: Progress) -> Result:
    status = solver.run(progress=progress)
    return certified(job_result(start, solver, status, solver.message))


def separate(
    positions: Spheres,
    radii: ArrayLike | None = None,
    *,
    nearest: bool = False,
    form: Form | None = None,
    orientations: ArrayLike | None = None,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    pin: ArrayLike | None = None,
    lock: Axes | None = None,
    progress: Progress = None,
    **parameters: Parameter,
) -> Result:
    """Moves the spheres until none overlaps; if `nearest`, by the least total squared distance.

    `pin` holds still the spheres for which it is true, and `lock` keeps axes, such as "x", for all.
    """
    start = start_from(positions, radii, box, cell, periodic, walls, parameters, form, orientations)
    solver = job_solver(start, "nearest" if nearest else "none", parameters)
    hold(solver, pin, lock)
    return _run(start, solver, progress)


def settle(
    positions: Spheres,
    radii: ArrayLike | None = None,
    *,
    gravity: ArrayLike | None = None,
    form: Form | None = None,
    orientations: ArrayLike | None = None,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    pin: ArrayLike | None = None,
    lock: Axes | None = None,
    progress: Progress = None,
    **parameters: Parameter,
) -> Result:
    """Lets the spheres come to rest under gravity, by default down the last axis.

    Unless a container is given, the box of a file has walls.
    """
    start = start_from(positions, radii, box, cell, periodic, walls, parameters, form, orientations)
    start.walled |= walls is None
    if not has_container(start) and pin is None and lock is None:
        raise ValueError("the spheres would fall for ever; give a box or walls")
    solver = job_solver(start, "field", parameters)
    hold(solver, pin, lock)
    solver.set_gravity(gravity)
    return _run(start, solver, progress)


def cluster(
    positions: Spheres | None = None,
    radii: ArrayLike | None = None,
    *,
    count: int | None = None,
    dimension: int | None = None,
    radius: float | None = None,
    sizes: Sizes | None = None,
    search: bool = False,
    effort: float | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    form: Form | None = None,
    orientations: ArrayLike | None = None,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    pin: ArrayLike | None = None,
    lock: Axes | None = None,
    progress: Progress = None,
    **parameters: Parameter,
) -> Result:
    """Pulls the spheres into a tight cluster, or with `search` looks for the tightest.

    In place of positions, `count` starts from Gaussian centres, by default in 2D.
    """
    if not search and any(budget is not None for budget in (effort, seconds, iterations)):
        raise ValueError("effort, seconds and iterations are budgets for search=True")
    if positions is None:
        start = empty_start(dimension, implied_dimension(form, 2), box, cell, periodic, walls)
        law = new_sizes(radii, radius, sizes, form, orientations, parameters)
        start = _gaussian(start, count, law, parameters)
        start = start if form is None else with_form(start, form, parameters)
    else:
        refuse_new(count, dimension, radius, sizes)
        start = start_from(
            positions, radii, box, cell, periodic, walls, parameters, form, orientations
        )
    solver = job_solver(start, "quadratic", parameters)
    hold(solver, pin, lock)
    if not search:
        return _run(start, solver, progress)
    report = solver.search(
        "least", effort=effort, seconds=seconds, iterations=iterations, progress=progress
    )
    return certified(job_result(start, solver, report.status, report.message, report))


def _gaussian(
    start: Packing, count: int | None, sizes: Sizes, parameters: dict[str, Parameter]
) -> Packing:
    """One diameter wide, as in the paper, about the middle of any box."""
    count = listed_count(count, sizes)
    if count is None:
        raise ValueError("cluster needs positions, a count or a list of sizes")
    seed = whole("seed", parameters.get("seed", 0))
    radii = generate_radii(sizes, count, dimension=start.dimension, seed=seed)
    middle = np.zeros(start.dimension)
    if start.box is not None:
        bounded = np.isfinite(start.box).all(axis=0)
        middle[bounded] = (start.box.lower[bounded] + start.box.upper[bounded]) / 2
    centres = gaussian_centres(count, middle, 2 * float(np.median(radii)), seed)
    return replace(start, positions=centres, radii=radii)


def check(
    positions: Spheres,
    radii: ArrayLike | None = None,
    *,
    form: Form | None = None,
    orientations: ArrayLike | None = None,
    box: Pair | None = None,
    cell: Pair | None = None,
    periodic: Axes | None = None,
    walls: Walls | None = None,
    **parameters: Parameter,
) -> Result:
    """Measures, and moves nothing. The result is false if the overlap exceeds overlap_tolerance."""
    start = start_from(positions, radii, box, cell, periodic, walls, parameters, form, orientations)
    solver = job_solver(start, "none", parameters)
    overlap = solver.max_overlap
    if overlap <= real("overlap_tolerance", solver.parameters["overlap_tolerance"]):
        return job_result(start, solver, Status.OK, "")
    return job_result(start, solver, Status.OVERLAP, f"the worst overlap is {overlap:.3g}")

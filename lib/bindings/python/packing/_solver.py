"""The solver: its making, its solves and its checkpoints."""

from __future__ import annotations

import enum
import threading
from ctypes import c_double, c_void_p, pointer
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _sizes, _structs
from ._arguments import Axes, Path, choice, pair, points, real, reals, text, whole
from ._callbacks import Listener, check_callable
from ._forms import Form
from ._handle import Handle
from ._library import c
from ._measures import Measures
from ._parameters import Parameter, Parameters
from ._progress import ProgressLine
from ._status import STATUSES, Status
from ._walls import Distance, Walls, wall_list

Pair = tuple[ArrayLike, ArrayLike]
# True shows a line on standard error. A function hears of each iteration, and returns true to stop.
Progress = Union[bool, None, Callable[["Solver"], object]]


class _Task(enum.IntEnum):
    """bridge_task"""

    STEP = 0
    RUN = 1
    ADVANCE = 2
    SEARCH = 3


@dataclass(frozen=True)
class SearchReport:
    """How far a search came. `scale` is the container's size over its size at the start."""

    status: Status
    message: str
    results: int
    scale: float
    pressure: float
    iterations: int
    evaluations: int
    minima: int


class Solver(Measures, Parameters):
    """Spheres, their container and the forces between them, to edit and to step.

    `radii` is one number or one a sphere; without it they follow the parameter `diameter`. `box` is
    (lower, upper), and `cell` is (origin, edges). Other keywords are parameters. For a solver with
    no spheres yet, give `dimension`.
    """

    def __init__(
        self,
        positions: ArrayLike | None = None,
        radii: ArrayLike | None = None,
        *,
        dimension: int | None = None,
        box: Pair | None = None,
        cell: Pair | None = None,
        periodic: Axes | None = None,
        walls: Walls | None = None,
        **parameters: Parameter,
    ) -> None:
        if dimension is None and positions is None:
            raise ValueError("a solver needs positions, or a dimension")
        if dimension is None:
            positions = points("positions", () if positions is None else positions)
            dimension = positions.shape[1]
        self._open(whole("dimension", dimension, 1, _structs.MAX_DIMENSION))
        self.set_parameters(**parameters)
        if box is not None and cell is not None:
            raise ValueError("box and cell do not go together")
        if box is not None:
            self.set_box(
                *pair("box", box, "(lower, upper)"), False if periodic is None else periodic
            )
        elif cell is not None:
            self.set_cell(
                *pair("cell", cell, "(origin, edges)"), True if periodic is None else periodic
            )
        elif periodic is not None:
            self.set_box(-np.inf, np.inf, periodic)
        for wall in wall_list(() if walls is None else walls):
            self.add_wall(wall)
        if positions is not None or radii is not None:
            self.set_spheres(() if positions is None else positions, radii)

    def _open(self, dimension: int) -> None:
        Handle.__init__(self, dimension)
        self._distances = {}
        self._search: int | None = None

    def __setattr__(self, name: str, value: object) -> None:
        if type(self) is Solver and not name.startswith("_") and not hasattr(Solver, name):
            raise AttributeError(f"a Solver has no {name}; set_parameters() sets parameters")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"<packing.Solver of {self.count} spheres in {self._dimension}D>"

    def _describe(self) -> str:
        report = self.search_report
        if report is None:
            return (
                f"iteration {self.iterations}   overlap {self.max_overlap:.1e}   "
                f"residual {self.residual:.1e}"
            )
        best = f"fraction {self.fraction:.6g}" if report.results else "no result yet"
        return f"step {report.iterations}   {best}   {report.minima} minima"

    def _solve(
        self,
        task: _Task,
        progress: Progress,
        dt: float = 0,
        count: int = 0,
        velocities: object = None,
        until: Callable[[], bool] | None = None,
    ) -> Status:
        line = ProgressLine(self._describe) if progress is True else None
        hearers: list[Callable[[], object]] = [] if until is None else [until]
        if line:
            hearers.append(line.update)
        elif progress:
            hearers.append(partial(check_callable("progress", progress), self))
        listener = Listener(hearers) if hearers else None
        try:
            status = STATUSES[
                self._call(
                    c.bridge_solve,
                    task,
                    id(listener) if listener else None,
                    self._search,
                    dt,
                    count,
                    velocities,
                )
            ]
            if line:
                line.show()
            return status
        finally:
            if line:
                line.close()

    def step(self) -> Status:
        """One iteration. Returns "running", or why the solve stopped."""
        return self._solve(_Task.STEP, None)

    def run(self, *, progress: Progress = None) -> Status:
        """Iterates until the solve stops, and returns why. With "ok", the certificate holds."""
        return self._solve(_Task.RUN, progress)

    def advance(
        self, dt: float, velocities: ArrayLike | None = None, *, progress: Progress = None
    ) -> Status:
        """A time step, at the velocities nearest to these that let nothing overlap.

        Without velocities, the spheres follow the objective's forces.
        """
        count = self.count
        if velocities is not None:
            velocities = reals("velocities", velocities, count, self._dimension)
        return self._solve(_Task.ADVANCE, progress, real("dt", dt), count, velocities)

    def cancel(self) -> None:
        """Stops the running solve, or else the next one. Any thread may call it."""
        c.packing_cancel(self._pointer)

    def _sizes_struct(self, sizes: _sizes.Sizes, form: Form | None) -> _structs.Sizes:
        struct = _sizes.to_struct(sizes)
        if form is not None:
            struct.form = pointer(self._form_struct(form))
        return struct

    def scatter(
        self,
        sizes: _sizes.Sizes,
        *,
        count: int | None = None,
        fraction: float | None = None,
        form: Form | None = None,
    ) -> float:
        """Replaces the spheres with overlapping ones, at random places in the container.

        With both a count and a fraction it scales the container, and returns the factor. With a
        `form` it makes bodies of that shape.
        """
        scale = c_double(1)
        self._call(
            c.packing_scatter,
            self._sizes_struct(sizes, form),
            whole("count", count or 0),
            real("fraction", fraction or 0),
            scale,
        )
        return scale.value

    def search(
        self,
        goal: str,
        *,
        effort: float | None = None,
        precision: float | None = None,
        seconds: float | None = None,
        iterations: int | None = None,
        sizes: _sizes.Sizes | None = None,
        form: Form | None = None,
        quick: bool = False,
        until_fraction: float | None = None,
        progress: Progress = None,
    ) -> SearchReport:
        """Searches for a dense packing, and leaves the best in the solver.

        The goals are jam, fit, smallest, least, densest, fill and most, as in search.h. With
        `until_fraction` it ends on reaching that, and as "stalled" if it ends below.
        """
        options = _structs.SearchOptions(
            goal=choice("goal", goal, _structs.SEARCH_GOALS),
            effort=_positive("effort", effort),
            precision=_positive("precision", precision),
            max_seconds=_positive("seconds", seconds),
            max_iterations=0 if iterations is None else whole("iterations", iterations, 1),
            quick=bool(quick),
        )
        if sizes is not None:
            options.sizes = pointer(self._sizes_struct(sizes, form))
        elif form is not None:
            raise ValueError("form goes with sizes; set_form() shapes the present bodies")
        search = c_void_p()
        with self._lock:
            outer = self._search
            try:
                self._checked(c.packing_search_create(search, self._pointer, options))
                self._search = search.value
                if until_fraction is None:
                    return self._report(self._solve(_Task.SEARCH, progress))
                return self._search_until(real("until_fraction", until_fraction), progress)
            finally:
                self._search = outer
                c.packing_search_destroy(search.value)

    def _search_until(self, target: float, progress: Progress) -> SearchReport:
        def reached() -> bool:
            return self._report(Status.RUNNING).results > 0 and self.fraction >= target

        report = self._report(self._solve(_Task.SEARCH, progress, until=reached))
        if reached():
            return replace(report, status=Status.OK, message="")
        if report.results == 0:
            return report
        return replace(
            report,
            status=Status.STALLED if report.status is Status.OK else report.status,
            message=f"the fraction {target:.6g} was not reached; the best was "
            f"{self.fraction:.6g}",
        )

    @property
    def search_report(self) -> SearchReport | None:
        """For a progress function: how far the running search has come."""
        with self._lock:
            return None if self._search is None else self._report(Status.RUNNING)

    def _report(self, status: Status) -> SearchReport:
        found = _structs.SearchReport()
        self._checked(c.packing_search_get_report(self._search, found))
        message = "" if status in (Status.OK, Status.RUNNING) else self.message
        return SearchReport(
            status,
            message,
            found.results,
            found.scale,
            found.pressure,
            found.iterations,
            found.evaluations,
            found.minima,
        )

    def copy(self) -> Solver:
        """An independent solver that goes on with the same bits. It shares the callbacks."""
        twin, clone = object.__new__(type(self)), c_void_p()
        with self._lock:
            self._call(c.packing_clone, clone)
            vars(twin).update(
                vars(self),
                _pointer=clone.value,
                _lock=threading.RLock(),
                _search=None,
                _distances=dict(self._distances),
            )
        return twin

    def __copy__(self) -> Solver:
        return self.copy()

    def to_bytes(self) -> bytes:
        """A checkpoint. It holds all but the callbacks."""
        return self._list(c.packing_save, np.uint8).tobytes()

    def save_checkpoint(self, path: Path) -> None:
        """Writes a checkpoint. An old file is replaced in one step."""
        self._call(c.packing_save_file, text("path", path))

    @classmethod
    def from_bytes(cls, checkpoint: bytes) -> Solver:
        """Resumes from a checkpoint. Its callbacks must be set again."""
        solver = object.__new__(cls)
        solver._load(memoryview(checkpoint).tobytes())
        return solver

    @classmethod
    def load_checkpoint(cls, path: Path) -> Solver:
        """The same from a file, which C may have written."""
        with open(path, "rb") as file:
            return cls.from_bytes(file.read())

    def _load(self, checkpoint: bytes) -> None:
        self._open(1)
        self._call(c.packing_load, len(checkpoint), checkpoint)
        self._dimension = self._ask(c.packing_get_dimension)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            custom = {name for name, value in self.parameters.items() if value == "custom"}
            objective = self._objective if "objective" in custom else None
            constraint = self._constraint if "constraint" in custom else None
            return {
                "checkpoint": self.to_bytes(),
                "objective": objective and (objective.gradient, objective.energy),
                "constraint": constraint and constraint.phi,
                "distances": {key: held.function for key, held in self._distances.items()},
                "attributes": {
                    name: value for name, value in vars(self).items() if name not in _OWN_ATTRIBUTES
                },
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._load(state["checkpoint"])
        if state["objective"]:
            self.set_objective(*state["objective"])
        if state["constraint"]:
            self.set_constraint(state["constraint"])
        for wall_id, function in state["distances"].items():
            self.set_wall(wall_id, Distance(function))
        vars(self).update(state["attributes"])


_OWN_ATTRIBUTES = {
    "_pointer",
    "_dimension",
    "_lock",
    "_search",
    "_distances",
    "_objective",
    "_constraint",
}


def _positive(name: str, value: Optional[float]) -> float:
    """0, which stands for the default in C, comes from None alone."""
    if value is not None and not real(name, value) > 0:
        raise ValueError(f"{name} must be above 0, not {value!r}")
    return 0 if value is None else real(name, value)

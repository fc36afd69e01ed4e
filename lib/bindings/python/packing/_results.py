"""What a job comes to."""

from __future__ import annotations

from dataclasses import dataclass

from ._library import c
from ._packing import Packing, state_of
from ._parameters import Parameter
from ._shapes import FIELDS
from ._solver import SearchReport, Solver
from ._status import Status


@dataclass(eq=False, repr=False)
class Result(Packing):
    """What a job came to. It is true if it is certified."""

    status: Status = Status.OK
    message: str = ""
    max_overlap: float = 0
    residual: float = 0
    objective_value: float = 0
    iterations: int = 0
    evaluations: int = 0
    scale: float = 1  # of the container, over the one that was given

    def __bool__(self) -> bool:
        return self.status is Status.OK

    def __repr__(self) -> str:
        return (
            f"<packing.Result of {self.count} {self._plural} in {self.dimension}D: {self.status}>"
        )


class NotCertified(RuntimeError):
    """A job ended without its certificate. `result` is the state that it reached."""

    __module__ = "packing"

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"{self.result.status}: {self.result.message}"


def job_solver(start: Packing, objective: str, parameters: dict[str, Parameter]) -> Solver:
    if "objective" in parameters:
        raise ValueError("the job decides the objective; a Solver takes any")
    if "radius" in parameters:
        raise ValueError("positions go with radii, not radius; one number serves for all")
    for name in set(parameters) & set(FIELDS):
        raise ValueError(f"{name} goes with positions, in Packing(positions, radii, {name}=...)")
    for name in set(parameters) & {"shape", "direction", "alignment"}:
        raise ValueError(f"{name} is part of form, as in form=Capsule(4, direction, alignment)")
    solver = start.solver(threads=0, objective=objective)
    solver.set_parameters(**parameters)
    return solver


def job_result(
    start: Packing,
    solver: Solver,
    status: Status,
    message: str,
    search: SearchReport | None = None,
    scale: float = 1,
) -> Result:
    scale *= search.scale if search else 1
    state = state_of(solver)
    if scale == 1:
        state.update(box=start.box, cell=start.cell, walled=start.walled)
    result = Result(
        **state,
        _source=start._source,
        status=status,
        message=message,
        max_overlap=solver.max_overlap,
        residual=solver.residual,
        objective_value=solver.objective_value,
        scale=scale,
        iterations=solver.iterations + (search.iterations if search else 0),
        evaluations=solver.evaluations + (search.evaluations if search else 0),
    )
    if solver._count(c.packing_list_contacts) > 0:  # it is large, and only its forces are missed
        result._keep(solver)
    return result


def certified(result: Result) -> Result:
    if not result:
        raise NotCertified(result)
    return result

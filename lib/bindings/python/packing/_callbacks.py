"""The objects whose methods bridge.c calls, with a count and four addresses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Optional

from numpy.typing import ArrayLike

from ._arguments import Reals, copy_from, copy_to, pair, real

Gradient = Callable[[Reals], ArrayLike]
Energy = Callable[[Reals], float]
Phi = Callable[[Reals, Reals], tuple[ArrayLike, ArrayLike]]
SignedDistance = Callable[[Reals], tuple[ArrayLike, ArrayLike]]


def check_callable(name: str, function: object) -> Callable[..., object]:
    if not callable(function):
        raise ValueError(f"{name} must be a function, not {function!r}")
    return function


@dataclass(frozen=True)
class ObjectiveCallback:
    dimension: int
    gradient: Gradient
    energy: Optional[Energy]

    def write_gradient(self, count: int, positions: int, out: int, *_: int) -> None:
        gradient = self.gradient(copy_from(positions, count, self.dimension))
        copy_to(out, "the objective's gradient", gradient, count, self.dimension)

    def write_value(self, count: int, positions: int, out: int, *_: int) -> None:
        assert self.energy is not None
        name = "the objective's value"
        copy_to(out, name, real(name, self.energy(copy_from(positions, count, self.dimension))))


@dataclass(frozen=True)
class ConstraintCallback:
    phi: Phi

    def write(self, count: int, distances: int, contact: int, values: int, slopes: int) -> None:
        result = self.phi(copy_from(distances, count), copy_from(contact, count))
        first, second = pair("the constraint's result", result, "(values, slopes)")
        copy_to(values, "the constraint's values", first, count)
        copy_to(slopes, "the constraint's slopes", second, count)


@dataclass(frozen=True)
class DistanceCallback:
    dimension: int
    function: SignedDistance

    def write(self, count: int, points: int, distances: int, gradients: int, _: int) -> None:
        result = self.function(copy_from(points, count, self.dimension))
        first, second = pair("the wall's result", result, "(distances, gradients)")
        copy_to(distances, "the wall's distances", first, count)
        copy_to(gradients, "the wall's gradients", second, count, self.dimension)


@dataclass(frozen=True)
class Listener:
    """Hears of each iteration, and stops the solve if a hearer returns true."""

    hearers: list[Callable[[], object]]

    def hear(self, *_: int) -> bool:
        return any(hearer() for hearer in self.hearers)

"""Shapes for bodies of any size, and how they are aligned."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Optional, Union

from numpy.typing import ArrayLike

from ._arguments import Reals, points, reals


@dataclass(frozen=True, eq=False)
class Capsule:
    """A capsule along its x axis, whose caps' centres are `length` diameters apart.

    `alignment` is the nematic order of the bodies' x axes about `direction`: 0 is isotropic and 1
    parallel. It is 0 by default, or 1 with a direction. The default direction is x.
    """

    length: float
    direction: Optional[ArrayLike] = None
    alignment: Optional[float] = None


@dataclass(frozen=True, eq=False)
class Ellipsoid:
    """An ellipsoid with these semi-axes, in radii; two in 2D. It is aligned as a Capsule is."""

    axes: ArrayLike
    direction: Optional[ArrayLike] = None
    alignment: Optional[float] = None


@dataclass(frozen=True, eq=False)
class Clump:
    """Spheres that move as one, about their origin. It is aligned as a Capsule is.

    A body scales the clump until its largest sphere has the body's radius.
    """

    centres: ArrayLike
    radii: ArrayLike
    direction: Optional[ArrayLike] = None
    alignment: Optional[float] = None


Form = Union[Capsule, Ellipsoid, Clump]


def check_form(form: object) -> None:
    if not isinstance(form, (Capsule, Ellipsoid, Clump)):
        raise ValueError(f"form must be a Capsule, an Ellipsoid or a Clump, not {form!r}")


def aligns(form: Form) -> bool:
    return form.direction is not None or form.alignment is not None


def members(clump: Clump, dimension: int | None = None) -> tuple[Reals, Reals]:
    """The centres and the radii of a clump's spheres."""
    if not isinstance(clump, Clump):
        raise ValueError(f"a clump's definition must be a Clump, not {clump!r}")
    name = "the clump's centres"
    centres = reals(name, points(name, clump.centres), "count", dimension or "dimension")
    return centres, reals("the clump's radii", clump.radii, len(centres), repeat=True)


def implied_dimension(form: Form | None, usual: int) -> int:
    if form is None:
        return usual
    check_form(form)
    if isinstance(form, Ellipsoid):
        return len(reals("the form's axes", form.axes, "dimension"))
    if isinstance(form, Clump):
        return int(members(form)[0].shape[1])
    if form.direction is not None:
        return len(reals("the form's direction", form.direction, "dimension"))
    return usual

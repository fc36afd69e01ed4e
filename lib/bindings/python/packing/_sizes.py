"""Laws of sizes, and seeded spheres."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Reals, decoded, real, reals, vector, whole
from ._handle import Function
from ._library import c


@dataclass(frozen=True, eq=False)
class Mixture:
    """A few radii, in these proportions by number; by default in equal ones."""

    radii: ArrayLike
    shares: Optional[ArrayLike] = None


@dataclass(frozen=True)
class Uniform:
    """Radii spread evenly between two."""

    lowest: float
    highest: float


@dataclass(frozen=True)
class Normal:
    """Normal radii, cut off at `lowest` and, unless it is 0, at `highest`."""

    mean: float
    deviation: float
    lowest: float = 0
    highest: float = 0


@dataclass(frozen=True)
class LogNormal:
    """Radii whose logarithm has the standard deviation `sigma`, cut off in the same way."""

    median: float
    sigma: float
    lowest: float = 0
    highest: float = 0


@dataclass(frozen=True, eq=False)
class Sieve:
    """A sieve curve: ``shares[k]`` of the mass, up to 1, is in grains within ``radii[k]``."""

    radii: ArrayLike
    shares: ArrayLike


# A number is one radius for all, and an array a list that repeats.
Sizes = Union[Mixture, Uniform, Normal, LogNormal, Sieve, ArrayLike]


def _law(name: str, **numbers: float) -> _structs.Sizes:
    fields = {field: real(f"the sizes' {field}", value) for field, value in numbers.items()}
    return _structs.Sizes(law=_structs.SIZE_LAWS.index(name), **fields)


def _table(name: str, radii: ArrayLike, shares: ArrayLike) -> _structs.Sizes:
    form = _law(name)
    form.count = len(reals("the sizes' radii", radii, "count"))
    for field, values in [("radii", radii), ("shares", shares)]:
        array = reals(f"the sizes' {field}", values, form.count, repeat=True)
        setattr(form, field, (ctypes.c_double * form.count).from_buffer_copy(array.data))
    return form


def to_struct(sizes: Sizes) -> _structs.Sizes:
    if isinstance(sizes, Uniform):
        return _law("uniform", lowest=sizes.lowest, highest=sizes.highest)
    if isinstance(sizes, Normal):
        return _law(
            "normal",
            radius=sizes.mean,
            spread=sizes.deviation,
            lowest=sizes.lowest,
            highest=sizes.highest,
        )
    if isinstance(sizes, LogNormal):
        return _law(
            "log_normal",
            radius=sizes.median,
            spread=sizes.sigma,
            lowest=sizes.lowest,
            highest=sizes.highest,
        )
    if isinstance(sizes, Mixture):
        return _table("mixture", sizes.radii, 1 if sizes.shares is None else sizes.shares)
    if isinstance(sizes, Sieve):
        return _table("sieve", sizes.radii, sizes.shares)
    if np.ndim(sizes) == 0:
        return _law("equal", radius=real("the radius", sizes))
    return _table("list", sizes, 1)


def _generate(function: Function, form: object, dimension: int, seed: int, out: Reals) -> Reals:
    message = ctypes.create_string_buffer(_structs.GENERATE_MESSAGE_SIZE)
    dimension = whole("dimension", dimension, 1, _structs.MAX_DIMENSION)
    if function(form, dimension, whole("seed", seed), len(out), out, message) != 0:
        raise ValueError(decoded(message.value))
    return out


def generate_radii(sizes: Sizes, count: int, *, dimension: int = 3, seed: int = 0) -> Reals:
    """Radii that follow a law as closely as `count` can. The seed decides their order alone."""
    radii = np.empty(whole("count", count))
    return _generate(c.packing_generate_radii, to_struct(sizes), dimension, seed, radii)


def gaussian_centres(count: int, centre: Reals, deviation: float, seed: int) -> Reals:
    region = _structs.Region(radius=deviation, centre=vector("centre", centre, len(centre)))
    positions = np.empty((count, len(centre)))
    return _generate(c.packing_generate_positions, region, len(centre), seed, positions)

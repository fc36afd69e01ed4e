"""Turns what a caller gives into what C takes, or says what is wrong with it."""

from __future__ import annotations

import ctypes
import numbers
import os
from typing import Any, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._structs import MAX_DIMENSION, Vector

Reals = NDArray[np.float64]
Ids = NDArray[np.uint64]
Path = Union[str, "os.PathLike[str]"]
Axes = Union[bool, str, Sequence[bool], NDArray[np.bool_]]
Shape = tuple[Union[int, str], ...]  # a word stands for any length

AXIS_NAMES = "xyz"
LARGEST_WHOLE = 2**63 - 1


def _array(name: str, value: ArrayLike) -> NDArray[Any]:
    if hasattr(value, "mask") and np.ma.is_masked(value):  # type: ignore[no-untyped-call]
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "biufO":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def _check_shape(name: str, array: NDArray[Any], shape: Shape) -> None:
    if array.shape != shape and (
        array.ndim != len(shape)
        or any(isinstance(want, int) and want != got for want, got in zip(shape, array.shape))
    ):
        wanted = f"({', '.join(map(str, shape))}{',' if len(shape) == 1 else ''})"
        raise ValueError(f"{name} has shape {array.shape}, but must have shape {wanted}")


def reals(name: str, value: ArrayLike, *shape: int | str, repeat: bool = False) -> Reals:
    """Contiguous doubles, which may be the caller's own. With `repeat`, one number fills them."""
    if type(value) is np.ndarray and value.dtype == np.float64 and value.shape == shape:
        if value.flags.carray:
            return value
    array = _array(name, value)
    try:
        array = np.asarray(array, np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if repeat and array.ndim == 0:
        return np.full([int(length) for length in shape], array)
    if array.shape == (0,) and len(shape) == 2 and isinstance(shape[1], int):
        array = array.reshape(0, shape[1])
    _check_shape(name, array, shape)
    return array if array.flags.aligned else array.copy()


def points(name: str, value: ArrayLike) -> Reals:
    """Centres, which decide the dimension."""
    array = reals(name, value, "count", "dimension")
    if not 1 <= array.shape[1] <= MAX_DIMENSION:
        raise ValueError(
            f"{name} has shape {array.shape}, but must have shape (count, dimension) "
            f"with 1 to {MAX_DIMENSION} dimensions"
        )
    return array


def sphere_ids(name: str, value: ArrayLike, length: int | str = "count") -> Ids:
    array = np.atleast_1d(_array(name, value))
    _check_shape(name, array, (length,))
    # NumPy makes floats of a list that mixes its own unsigned numbers with Python's.
    if array.size and (
        array.dtype.kind in "bO"
        or not np.all((array >= 0) & (array < 2.0**63))
        or np.any(array != array.astype(np.uint64))
    ):
        raise ValueError(f"{name} must hold ids, which are whole numbers above 0")
    return np.array(array, np.uint64, order="C")


def vector(name: str, value: ArrayLike, dimension: int) -> ctypes.Array[ctypes.c_double]:
    return Vector(*reals(name, value, dimension))


def real(name: str, value: object) -> float:
    if isinstance(value, float):
        return value
    if not isinstance(value, (numbers.Real, np.ndarray, np.bool_)):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(reals(name, np.asarray(value)))


def whole(name: str, value: object, lowest: int = 0, highest: int = LARGEST_WHOLE) -> int:
    number = int(value) if isinstance(value, numbers.Integral) else real(name, value)
    if not lowest <= number <= highest or number != int(number):
        limits = f"{lowest} or more" if highest == LARGEST_WHOLE else f"from {lowest} to {highest}"
        raise ValueError(f"{name} must be a whole number, {limits}, not {value!r}")
    return int(number)


def choice(name: str, value: object, words: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in words:
        raise ValueError(f"{name} must be one of {', '.join(words)}, not {value!r}")
    return words.index(value)


def axes(name: str, value: Axes, dimension: int) -> NDArray[np.intc]:
    """A flag an axis, from one flag for all, a flag each, or letters such as "xy"."""
    if isinstance(value, str):
        if not set(value) <= set(AXIS_NAMES[:dimension]):
            raise ValueError(f"{name} takes letters of {AXIS_NAMES[:dimension]!r}, not {value!r}")
        value = [axis < len(AXIS_NAMES) and AXIS_NAMES[axis] in value for axis in range(dimension)]
    flags = reals(name, value, dimension, repeat=True)
    if not np.all((flags == 0) | (flags == 1)):
        raise ValueError(f"{name} must be true or false for each axis, not {value!r}")
    return flags.astype(np.intc)


def pair(name: str, value: Any, parts: str) -> tuple[ArrayLike, ArrayLike]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a pair, {parts}") from None
    return first, second


def text(name: str, value: Path) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{name} has a null character")
    return encoded


def decoded(message: bytes) -> str:
    return message.decode(errors="replace")


def copy_from(address: int | None, *shape: int) -> Reals:
    """A copy, since a view could outlive the library's memory."""
    array = np.empty(shape)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def copy_to(address: int, name: str, value: ArrayLike, *shape: int) -> None:
    array = reals(name, value, *shape)
    ctypes.memmove(address, array.ctypes.data, array.nbytes)


def records(**columns: NDArray[Any]) -> np.recarray[Any, Any]:
    dtype = [(name, column.dtype, column.shape[1:]) for name, column in columns.items()]
    rows = np.empty(len(next(iter(columns.values()))), dtype)
    for name, column in columns.items():
        rows[name] = column
    return rows.view(np.recarray)

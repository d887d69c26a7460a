"""Array types, and the checks that turn a caller's input into them."""

import math
import operator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from curvedesigner.errors import CurveError, counted, quoted

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Array = NDArray[Any]

EPS = float(np.finfo(np.float64).eps)
MAX_COORDINATE = 1e15
MAX_NUMBERS = 20_000_000
# Long arrays are worked on in blocks of this many, whose temporaries stay in the processor's cache.
BLOCK = 4096

_A = TypeVar("_A", bound=Array)


def frozen(array: _A) -> _A:
    """`array`, made read-only."""
    array.setflags(write=False)
    return array


def as_floats(values: ArrayLike, what: str, copy: bool = True) -> Floats:
    """An array of finite floats, new unless `copy` is off. `what` names the values in an error."""
    try:
        given = np.asarray(values)
        if given.dtype.kind == "c":
            raise TypeError
        array = given if given.size > MAX_NUMBERS else given.astype(np.float64, "C", copy=copy)
    except (TypeError, ValueError, OverflowError):
        raise CurveError(f"{what} must be real numbers, not {quoted(values)}.") from None
    if array.size > MAX_NUMBERS:
        raise CurveError(f"{what}: {array.size:,} numbers are past the limit of {MAX_NUMBERS:,}.")
    finite = np.isfinite(array)
    if np.count_nonzero(finite) < array.size:
        place = np.argwhere(np.atleast_1d(~finite))[0]
        where = f" at index {place[0]}" if array.ndim else ""
        raise CurveError(f"{what} must be finite, but there is {array[~finite][0]}{where}.")
    return array


def as_points(values: ArrayLike, what: str = "The points", least: int = 0) -> Floats:
    """A new read-only array of shape (n, 2), with n at least `least`."""
    points = as_floats(values, what)
    if points.shape == (0,):
        points = points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] != 2:
        raise CurveError(f"{what} must be pairs of x and y, shape (n, 2), not {points.shape}.")
    if len(points) < least:
        raise CurveError(f"This curve needs at least {counted(least, 'point')}, not {len(points)}.")
    if points.size and (largest := greatest(np.abs(points))) > MAX_COORDINATE:
        raise CurveError(f"A coordinate of {largest:g} is past the limit of {MAX_COORDINATE:g}.")
    return frozen(points)


def as_number(value: ArrayLike, what: str) -> float:
    """One finite float."""
    array = as_floats(value, what)
    if array.ndim:
        raise CurveError(f"{what} must be one number, not {quoted(value)}.")
    return float(array)


def as_positive(value: ArrayLike, what: str) -> float:
    """One finite float above zero."""
    number = as_number(value, what)
    if number <= 0:
        raise CurveError(f"{what} must be greater than 0, not {number:g}.")
    return number


def as_count(value: Any, what: str, least: int, most: int) -> int:
    """A whole number from `least` to `most`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise CurveError(f"{what} must be a whole number, not {quoted(value)}.") from None
    if not least <= number <= most:
        raise CurveError(f"{what} must be from {least:,} to {most:,}, not {number:,}.")
    return number


def greatest(values: Floats) -> float:
    """`values.max()`, with a quarter of its overhead."""
    return values.item(values.argmax())


def smallest(values: Floats) -> float:
    return values.item(values.argmin())


def blocks(count: int, size: int = BLOCK) -> list[slice]:
    """Slices that cover `count` items."""
    return [slice(first, first + size) for first in range(0, count, size)]


def to_complex(points: ArrayLike) -> Complexes:
    """Points of shape (..., 2) as x + iy."""
    return np.ascontiguousarray(points, dtype=np.float64).view(np.complex128)[..., 0]


def to_points(z: ArrayLike) -> Floats:
    """x + iy as points of shape (..., 2)."""
    return np.ascontiguousarray(np.asarray(z, dtype=np.complex128)[..., None]).view(np.float64)


def extent(points: Floats) -> float:
    """The diagonal of the points' bounding box: the size that epsilons scale with."""
    return math.hypot(*(greatest(column) - smallest(column) for column in points.T))


def ranks(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of the given sizes, each member's group and its place in that group."""
    group = np.arange(len(counts)).repeat(counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]


def running_sum(values: Floats) -> Floats:
    """0, then the cumulative sums."""
    sums = np.zeros(len(values) + 1)
    np.add.accumulate(values, out=sums[1:])
    return sums


def unit(z: Complexes) -> Complexes:
    """Each vector at length 1, or 0 if it is that."""
    return z * (1 / np.maximum(np.abs(z), 1e-300))


def thinned(along: Floats, values: Floats, count: int) -> Ints:
    """The rows that draw a long series in `count` even steps, with its peaks and dips."""
    even = along.searchsorted(np.linspace(along[0], along[-1], count)[:-1])
    size = max(len(values) // count, 1) * 4
    starts = np.arange(0, len(values) - size + 1, size)
    groups = values[: len(starts) * size].reshape(-1, size)
    kept = np.zeros(len(values), dtype=bool)
    for rows in (even, starts + groups.argmin(axis=1), starts + groups.argmax(axis=1)):
        kept[rows] = True
    kept[-size:] = True
    return np.flatnonzero(kept)

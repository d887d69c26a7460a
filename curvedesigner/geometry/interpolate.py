"""Splines through points."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from curvedesigner.errors import CurveError, quoted
from curvedesigner.geometry.bspline import BSpline
from curvedesigner.numerics.arrays import (
    EPS,
    Flags,
    Floats,
    as_count,
    as_points,
    extent,
    running_sum,
    to_complex,
)
from curvedesigner.numerics.moments import Ends, parse_ends, slopes, solve_moments

EXPONENTS = {"uniform": 0.0, "chord": 1.0, "centripetal": 0.5}


def interpolate(
    points: ArrayLike,
    *,
    degree: int = 3,
    ends: Any = "natural",
    parameters: str = "chord",
    closed: bool = False,
    corners: Iterable[int] = (),
) -> BSpline:
    """The spline of degree 1, 2 or 3 through the points, found in O(n).

    The parameter starts at 0 and grows from point to point by 1 ("uniform"), by their distance
    ("chord") or by its square root ("centripetal"). Derivatives in `ends` are (x, y) pairs with
    respect to it. "periodic" ends close the curve, and a closed curve ignores other ends.
    `corners` holds the indices of points where the direction may jump. A point that repeats the
    one before is merged with it.
    """
    given = as_points(points, least=2)
    degree = as_count(degree, "The degree of a spline through points", 1, 3)
    conditions = parse_ends(ends, 2)
    closed = closed or conditions is None
    sharp = corner_flags(corners, len(given))
    t = parameter_values(given, parameters, closed)
    if closed:
        given, sharp = np.concatenate([given, given[:1]]), np.append(sharp, sharp[0])
    starts = np.flatnonzero(np.append(True, t[1:] > t[:-1]))
    distinct, least = len(starts) - closed, 3 if closed else 2
    if distinct < least:
        kind = "A closed curve" if closed else "A curve"
        raise CurveError(f"{kind} needs at least {least} different points, not {max(distinct, 1)}.")
    sharp = np.logical_or.reduceat(sharp, starts)
    if closed:
        sharp[0] = sharp[-1] = sharp[0] or sharp[-1]
    return spline_through(
        t[starts], given[starts], degree, None if closed else conditions, sharp, closed
    )


def parameter_values(points: Floats, parameters: str, closed: bool) -> Floats:
    """The parameter at each point, and on return to the first if closed. Repeats share theirs."""
    if not isinstance(parameters, str) or parameters not in EXPONENTS:
        raise CurveError(
            f"parameters must be “uniform”, “chord” or “centripetal”, not {quoted(parameters)}."
        )
    z = to_complex(points)
    chords = np.abs(np.roll(z, -1) - z if closed else z[1:] - z[:-1])
    apart = chords > 1e-12 * extent(points) + 8 * EPS * np.abs(z).max()
    return running_sum(np.where(apart, chords ** EXPONENTS[parameters], 0))


def corner_flags(corners: Iterable[int], count: int) -> Flags:
    """Indices, counted from either end as in Python, as one flag a point."""
    if not isinstance(corners, Iterable):
        raise CurveError(f"corners must be a list of point indices, not {quoted(corners)}.")
    flags = np.zeros(count, dtype=bool)
    for index in corners:
        flags[as_count(index, "A corner's index", -count, count - 1)] = True
    return flags


def spline_through(
    t: Floats, points: Floats, degree: int, ends: Ends, corners: Flags, closed: bool = False
) -> BSpline:
    """The spline that passes each point at its own t, which rises. If `closed`, the last point
    repeats the first. Open with periodic ends, its derivatives match at the two ends."""
    if degree == 1:
        if closed:
            return BSpline(points[:-1], 1, t, periodic=True)
        return BSpline(points, 1, np.concatenate([t[:1], t, t[-1:]]))

    corners = corners.copy()
    if not closed:
        corners[0] = corners[-1] = False
    h = t[1:] - t[:-1]
    chords = (points[1:] - points[:-1]) / h[:, None]
    moments = solve_moments(h, chords, ends, degree, corners)
    leaving, arriving = slopes(h, chords, moments, degree)

    # Each control point is the blossom of the spline's Taylor form about one data point. A smooth
    # point gives one; a corner gives itself and a handle on each side.
    reach = (h if degree == 3 else h / 2)[:, None]
    ahead, behind = np.concatenate([reach, reach[:1]]), np.concatenate([reach[-1:], reach])
    forward = ahead * np.concatenate([leaving, leaving[:1]]) / degree
    backward = behind * np.concatenate([arriving[-1:], arriving]) / degree
    smooth = points + forward - backward - moments * ahead * behind / (degree * (degree - 1))
    choices = np.stack(
        [points - backward, np.where(corners[:, None], points, smooth), points + forward], 1
    )
    used = np.column_stack([corners, np.ones_like(corners), corners])
    repeats = np.where(corners, degree, degree - 2)
    if not closed:
        choices[[0, -1], 1] = points[[0, -1]]
        used[0, 2] = used[-1, 0] = True
        repeats[[0, -1]] = degree + 1
    else:
        if (
            degree == 2 and not corners[0]
        ):  # a knot at the first point, so that the curve starts there
            used[0], repeats[0] = (True, False, True), 1
        used[-1], repeats[-1] = False, 1
    knots = np.repeat(t, repeats)
    if degree == 2:
        knots = np.sort(np.append(knots, t[:-1] + h / 2), kind="stable")
    control = choices[used]
    return BSpline(
        np.roll(control, degree - 2, axis=0) if closed else control, degree, knots, periodic=closed
    )

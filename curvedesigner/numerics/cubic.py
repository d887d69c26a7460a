"""The cubic spline y(x)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from curvedesigner.errors import CurveError
from curvedesigner.numerics.arrays import EPS, Floats, as_floats, frozen
from curvedesigner.numerics.moments import parse_ends, slopes, solve_moments
from curvedesigner.numerics.piecewise import as_order, horner, locate, power_derivative, wrap


class CubicSpline:
    """A piecewise cubic. Row i of `coefficients` is a, b, c, d of a·u³ + b·u² + c·u + d,
    with u = x − x[i]."""

    def __init__(self, x: Floats, coefficients: Floats, periodic: bool = False) -> None:
        self.x = frozen(x)
        self.coefficients = frozen(coefficients)
        self._periodic = periodic

    def __call__(self, x: ArrayLike, derivative: int = 0) -> Any:
        """Values or derivatives, in the shape of `x`. Beyond the ends the outer pieces go on,
        or a periodic spline repeats."""
        given = as_floats(x, "x")
        at = wrap(given.ravel(), self.x) if self._periodic else given.ravel()
        piece = locate(self.x, at)
        table = power_derivative(self.coefficients.T[::-1], as_order(derivative))
        return horner(table, piece, at - self.x[piece]).reshape(given.shape)[()]


def check_increasing(x: Floats, first_index: int = 0) -> None:
    """Refuse abscissae that do not rise. Messages count points from `first_index`."""
    wrong = x[1:] <= x[:-1]
    if wrong.any():
        i = int(wrong.argmax()) + 1
        raise CurveError(
            f"For a function y(x), x must increase: point {i + first_index} has x = {x[i]:g} "
            f"after x = {x[i - 1]:g}."
        )


def cubic_spline(x: ArrayLike, y: ArrayLike, ends: Any = "natural") -> CubicSpline:
    """The C2 cubic spline through (x, y), for increasing x, found in O(n).

    `ends` is "natural", "not-a-knot", "periodic", or a pair with a name or (order, value) for
    each end: ((1, 0.5), (2, 0.0)) sets the first slope and the last second derivative.
    """
    xs, ys = as_floats(x, "x"), as_floats(y, "y")
    if xs.ndim != 1 or xs.shape != ys.shape:
        raise CurveError(f"x and y must be lists of one length, not {xs.shape} and {ys.shape}.")
    if len(xs) < 2:
        raise CurveError(f"A spline needs at least 2 points, not {len(xs)}.")
    check_increasing(xs)
    conditions = parse_ends(ends, 1)
    if conditions is None and abs(ys[0] - ys[-1]) > 1e4 * EPS * np.abs(ys).max():
        raise CurveError(
            f"Periodic ends need the same first and last y, not {ys[0]:g} and {ys[-1]:g}."
        )
    h = xs[1:] - xs[:-1]
    chords = ((ys[1:] - ys[:-1]) / h)[:, None]
    moments = solve_moments(h, chords, conditions)
    m = moments[:, 0]
    rows = np.array(
        [(m[1:] - m[:-1]) / (6 * h), m[:-1] / 2, slopes(h, chords, moments)[0][:, 0], ys[:-1]]
    )
    return CubicSpline(xs, rows.T, periodic=conditions is None)

"""Oracles and random curves that the tests share."""

import math
from pathlib import Path

import numpy as np
import pytest
import scipy.interpolate as si

import curvedesigner as cd

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/data is absent")

QUARTER = cd.bezier([(2, 0), (2, 2), (0, 2)], [1, math.sqrt(0.5), 1])


def close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def random_curve(seed, degree=None, rational=None, form=None):
    """A curve of any form, degree and scale, with uneven and repeated knots."""
    rng = np.random.default_rng(seed)
    degree = degree or int(rng.integers(1, 10))
    form = form or rng.choice(["clamped", "unclamped", "periodic"])
    rational = rng.random() < 0.5 if rational is None else rational
    count = degree + int(rng.integers(2, 8))
    points = (rng.normal(size=(count, 2)) + rng.normal(size=2)) * 10.0 ** rng.integers(-3, 6)
    gaps = rng.uniform(0.1, 2, count if form == "periodic" else count + degree)
    if degree > 1 and rng.random() < 0.4:
        gaps[rng.integers(len(gaps))] = 0
    knots = rng.normal() + np.append(0, np.cumsum(gaps))
    if form == "clamped":
        inner = knots[degree + 1 : count]
        knots = np.r_[[inner[0] - 1] * (degree + 1), inner, [inner[-1] + 0.5] * (degree + 1)]
    weights = rng.uniform(0.3, 3, count) if rational else None
    return cd.BSpline(points, degree, knots, weights, periodic=form == "periodic")


def scipy_value(curve, t, derivative=0):
    """The curve by SciPy, with the quotient rule written out for weights."""
    points = curve.control_points
    weights = np.ones(len(points)) if curve.weights is None else curve.weights
    net = np.column_stack([points * weights[:, None], weights])
    if curve.periodic:
        net = np.vstack([net, net[: curve.degree]])
    spline = si.BSpline(curve.knots, net, curve.degree)
    (a, w), (da, dw), (dda, ddw) = (np.split(spline(t, k), [2], axis=-1) for k in range(3))
    value = a / w
    first = (da - dw * value) / w
    return (value, first, (dda - 2 * dw * first - ddw * value) / w)[derivative]


def size(curve):
    return float(np.hypot(*np.ptp(curve.control_points, axis=0)))


def inner(curve, count=101):
    """Parameters just inside the domain, where every evaluator agrees on the span."""
    start, end = curve.domain
    return start + (end - start) * np.linspace(1e-9, 1 - 1e-9, count)


def assert_same_shape(first, second, tolerance=1e-10):
    t = inner(first)
    close(scipy_value(second, t), scipy_value(first, t), tolerance * size(first))


def polyline_distance(points, polyline):
    """Brute force: each point against every segment."""
    start, chord = polyline[:-1], np.diff(polyline, axis=0)
    offset = np.asarray(points)[:, None] - start
    share = np.clip((offset * chord).sum(-1) / np.maximum((chord**2).sum(-1), 1e-300), 0, 1)
    return np.linalg.norm(offset - share[..., None] * chord, axis=-1).min(axis=1)

"""Rounds of fairing: until they converge, and then until no needless inflection is left."""

import numpy as np

from curvedesigner.geometry import fair_steps
from curvedesigner.geometry.fair_steps import Problem, Shape, Signs
from curvedesigner.numerics.arrays import to_complex
from curvedesigner.numerics.piecewise import locate


def fairest(problem: Problem, shape: Shape) -> Shape:
    """Beside a tight bend, the least variation swings a little the other way. Those counter-bends
    that are shallower than the corridor are then forbidden, if the corridor allows that."""
    best = _converged(problem, shape)
    for depth, finer in ((4.0, False), (4.0, True), (1.0, True)):
        signs = _wanted_signs(best, depth * problem.tolerance)
        if signs is None:
            break
        start = _refined(problem, best, signs) if finer else best
        trial = _converged(problem, start, _wanted_signs(start, depth * problem.tolerance))
        if trial.errors.max() < 1.01 * problem.tolerance and _inflections(trial) < _inflections(
            best
        ):
            best = trial
    return best


def _refined(problem: Problem, shape: Shape, signs: Signs) -> Shape:
    """The same shape, with a knot more in and beside each span that turns the wrong way."""
    curve, breaks = shape.space.curve(shape.z), np.unique(shape.space.breaks)
    wrong = locate(breaks, signs.t[curve.curvature(signs.t) * signs.sign < 0])
    spans = np.unique(np.clip([wrong - 1, wrong, wrong + 1], 0, len(breaks) - 2))
    knots = (breaks[spans] + breaks[spans + 1]) / 2
    for knot in knots:
        curve = curve.insert_knot(knot)
    z = to_complex(curve.control_points).copy()
    return fair_steps.measured(problem, shape.space.with_knots(knots), z, shape.t)


def _converged(problem: Problem, shape: Shape, signs: Signs | None = None) -> Shape:
    """Rounds of fairing until it stays in the corridor and gains little more."""
    caution = 1.0
    for _ in range(12 if signs is None else 5):
        shape, gain = fair_steps.faired(problem, shape, caution, signs)
        if gain < 0.1:
            if shape.errors.max() < 1.01 * problem.tolerance:
                break
            caution *= 30
    return shape


def _inflections(shape: Shape) -> int:
    return len(shape.space.curve(shape.z).profile.inflections[0])


def _wanted_signs(shape: Shape, depth: float) -> Signs | None:
    """Each shallow bend takes the side of the nearest deep one. None if that changes nothing."""
    space = shape.space
    grid = space.grid(np.linspace(1e-9, 1 - 1e-9, 2 * space.degree - 1))
    t, curve = grid.ravel(), space.curve(shape.z)
    points, curvature = to_complex(curve(t)), curve.curvature(t)
    run = np.append(0, curve.profile.corners[:-1].cumsum()).repeat(grid.shape[1])
    bend = np.append(0, ((curvature[1:] * curvature[:-1] < 0) | (run[1:] != run[:-1])).cumsum())
    if bend[-1] == run[-1]:
        return None
    if space.periodic and curvature[0] * curvature[-1] > 0:
        bend[bend == bend[-1]] = 0
    strides = np.abs(np.gradient(points))
    sags = np.bincount(bend, strides) * np.bincount(bend, np.abs(curvature) * strides) / 8
    deep = sags[bend] > depth
    for each in np.unique(run):  # every run keeps at least its deepest bend
        deep |= (run == each) & (sags[bend] == sags[bend[run == each]].max())
    place = t + 2 * run
    sign = np.where(np.interp(place, place[deep], np.sign(curvature[deep])) < 0, -1.0, 1.0)
    wrong = sign * curvature < 0
    if (
        np.count_nonzero((sign[1:] != sign[:-1]) & (run[1:] == run[:-1])) >= _inflections(shape)
        or not wrong.any()
    ):
        return None
    free = np.append(sign[1:] != sign[:-1], False)  # the true inflections must be free to move
    free = np.convolve(free, np.ones(2 * grid.shape[1] + 1))[grid.shape[1] : -grid.shape[1]] > 0
    return Signs(t[~free], sign[~free], float(np.abs(curvature[wrong]).max()))

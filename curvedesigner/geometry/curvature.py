"""What a curve is judged by: its curvature along its length, inflections and tightest bend."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from curvedesigner.geometry.kernels import bernstein, bezier_derivative, bezier_product
from curvedesigner.geometry.pieces import polygons, subdivide
from curvedesigner.geometry.spans import Spans
from curvedesigner.numerics.arrays import Complexes, Flags, Floats, Ints, ranks, running_sum
from curvedesigner.numerics.piecewise import locate

_SAMPLES = 200
_FINE = np.linspace(0, 1, 65)
_CORNER = 1e-6  # radians
_STRAIGHT = 1e-8  # curvature times the curve's size


class Bend(NamedTuple):
    """`side` is 1 where the curve turns left, and −1 where it turns right."""

    radius: float
    point: complex
    tangent: complex
    side: int


class Profile:
    """Samples along a curve, denser in bends, and on both sides of every knot so that jumps show.

    `span`, `u`, `points`, `tangents`, `curvature` and `along` have one entry a sample. `along` is
    the length from the start, summed from chords: good for drawing, to about 1e-4.
    """

    def __init__(self, spans: Spans) -> None:
        self._spans = spans
        pieces = spans.gentle
        polygon = polygons(pieces.net)
        chords = np.abs(polygon[-1] - polygon[0])
        steps = np.maximum(np.ceil(_SAMPLES * chords / max(chords.sum(), 1e-300)), 2).astype(
            np.intp
        )
        piece, place = ranks(steps + (pieces.end == 1))
        share = place / steps[piece]
        self.span = pieces.span[piece]
        self.u = (1 - share) * pieces.start[piece] + share * pieces.end[piece]
        self.points, self.tangents, self.curvature = spans.frame(self.span, self.u)
        if np.abs(self.curvature).max() * spans.size < _STRAIGHT:
            self.curvature[:] = 0
        limits = self.span.searchsorted(np.arange(len(spans) + 1))
        self.span_starts: Ints = limits[:-1]
        self.span_ends: Ints = limits[1:] - 1
        strides = np.abs(self.points[1:] - self.points[:-1])
        strides[self.span_ends[:-1]] = 0
        self.along = running_sum(strides)

    def along_at(self, span: Ints, u: Floats) -> Floats:
        """The length from the start to each place."""
        return np.interp(2 * span + u, 2 * self.span + self.u, self.along)

    def places(self, along: Floats) -> tuple[Ints, Floats]:
        """The places at the given lengths from the start."""
        row = locate(self.along, along)
        stride = np.maximum(self.along[row + 1] - self.along[row], 1e-300)
        share = np.clip(along - self.along[row], 0, stride) / stride
        return self.span[row], (1 - share) * self.u[row] + share * self.u[row + 1]

    @cached_property
    def corners(self) -> Flags:
        """Whether the direction jumps after each span. The last looks round at the first."""
        following = self.tangents.take(self.span_ends + 1, mode="wrap")
        return (np.abs(following - self.tangents[self.span_ends]) > _CORNER) | self._spans.gaps

    @cached_property
    def typical(self) -> float:
        """A curvature that most of the bent length stays below, whatever spikes there are."""
        size = np.abs(self.curvature)
        order = np.argsort(size)
        strides, weight = self.along[1:] - self.along[:-1], np.zeros(len(size))
        weight[1:] = strides
        weight[:-1] += strides
        weight = (weight * (size > 0))[order].cumsum()
        return float(size[order[np.searchsorted(weight, 0.95 * weight[-1])]])

    @cached_property
    def tightest(self) -> Bend | None:
        """The place of the smallest radius, or None if all is straight. Corners do not count."""
        size = np.abs(self.curvature)
        if not size.any():
            return None
        peak = size > 0.8 * size.max()
        apart = self.span[1:] != self.span[:-1]
        peak[1:] &= apart | (size[1:] >= size[:-1])
        peak[:-1] &= apart | (size[:-1] >= size[1:])
        peaks = peak.nonzero()[0]
        peaks = peaks[np.argsort(-size[peaks])[:8]]
        span = self.span[peaks]
        low = self.u[np.maximum(peaks - 1, self.span_starts[span])]
        high = self.u[np.minimum(peaks + 1, self.span_ends[span])]
        u = low[:, None] * (1 - _FINE) + high[:, None] * _FINE
        points, tangents, curvature = self._spans.frame(span.repeat(len(_FINE)), u.ravel())
        i = int(np.abs(curvature).argmax())
        radius = 1 / max(abs(float(curvature[i])), float(size.max()))
        return Bend(radius, complex(points[i]), complex(tangents[i]), 1 if curvature[i] > 0 else -1)

    @cached_property
    def inflections(self) -> tuple[Ints, Floats]:
        """The places where the curve changes the side to which it turns.

        A straight stretch between opposite bends counts once, and a corner not at all. Spans are
        cut until the Bernstein coefficients of curvature's numerator allow one root at most in
        each piece, so none slips between samples. A place is good to about 1e-4 of its span.
        """
        spans = self._spans
        if spans.degree == 1:
            return np.zeros(0, dtype=np.intp), np.zeros(0)

        def parts(net: Floats) -> Floats:
            rises, falls = net > 1, net < -1
            ordered = (
                np.logical_or.accumulate(rises) & falls,
                np.logical_or.accumulate(falls) & rises,
            )
            return np.where(ordered[0].any(axis=0) & ordered[1].any(axis=0), 16.0, 1.0)

        pieces = subdivide(_turning(spans), parts, rounds=4)
        share = _FINE if len(pieces.span) < 500 else _FINE[::8]
        values = pieces.net.T @ bernstein(len(pieces.net) - 1, share)
        piece, place = np.nonzero(np.abs(values) > 1)
        value, span = values[piece, place], pieces.span[piece]
        position = span + pieces.start[piece] + share[place] * (pieces.end - pieces.start)[piece]
        run = (self.corners.cumsum() - self.corners)[span]
        if len(value) and not self.corners[-1]:
            position = np.append(position, position[0] + len(spans))
            value, run = np.append(value, value[0]), np.append(run, run[0] + self.corners.sum())
        i = np.flatnonzero((value[:-1] * value[1:] < 0) & (run[:-1] == run[1:]))
        at = position[i] + (position[i + 1] - position[i]) * value[i] / (value[i] - value[i + 1])
        at %= len(spans)
        return at.astype(np.intp), at % 1


def _turning(spans: Spans) -> Floats:
    """Bernstein coefficients with the curvature's sign, in units of what counts as straight."""
    z = spans.polygon - spans.polygon[0]
    length = np.abs(z[1:] - z[:-1]).sum(axis=0)
    if spans.rational:
        w = spans.net[:, 1].real / spans.net[:, 1].real.max(axis=0)
        jet = [bezier_derivative(w * z, k) for k in range(3)]
        turning = sum(
            bezier_product(bezier_derivative(w, k), _cross(jet[(k + 1) % 3], jet[(k + 2) % 3]))
            for k in range(3)
        )
    else:
        turning = _cross(bezier_derivative(z), bezier_derivative(z, 2))
    rounding = 4 * spans.degree**2 * spans.noise * (length + spans.noise)
    return turning / (rounding + _STRAIGHT * length**3 / (spans.size + spans.noise))


def _cross(first: Complexes, second: Complexes) -> Floats:
    return bezier_product(first.conj(), second).imag

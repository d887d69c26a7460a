"""Length along a curve, and its inverse."""

import numpy as np

from curvedesigner.geometry.spans import Spans
from curvedesigner.numerics.arrays import Floats, Ints, running_sum
from curvedesigner.numerics.piecewise import locate

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class ArcLength:
    """Lengths by adaptive Gauss–Legendre quadrature, good to about 1e-11 of the whole."""

    def __init__(self, spans: Spans) -> None:
        self._spans = spans
        pieces = spans.gentle
        span, start, end = pieces.span, pieces.start, pieces.end
        whole = self._integral(span, start, end)
        allowed = 1e-12 * whole.sum() / len(whole) + spans.noise
        done = []
        for remaining in range(40, -1, -1):
            middle = (start + end) / 2
            span, start, end = np.tile(span, 2), np.append(start, middle), np.append(middle, end)
            halves = self._integral(span, start, end)
            rough = np.abs(halves.reshape(2, -1).sum(axis=0) - whole) > allowed
            rough = np.tile(rough, 2) & (remaining > 0)
            done.append((span[~rough], start[~rough], end[~rough], halves[~rough]))
            if not rough.any():
                break
            span, start, end, whole = span[rough], start[rough], end[rough], halves[rough]
        span, start, end, lengths = (np.concatenate(column) for column in zip(*done, strict=True))
        order = np.lexsort((start, span))
        self._span, self._start, self._end = span[order], start[order], end[order]
        self._along = running_sum(lengths[order])
        self.total = float(self._along[-1])

    def at(self, span: Ints, u: Floats) -> Floats:
        """The length from the curve's start to each place."""
        row = np.searchsorted(2 * self._span + self._start, 2 * span + u, side="right") - 1
        return self._along[row] + self._integral(span, self._start[row], u)

    def places(self, lengths: Floats) -> tuple[Ints, Floats]:
        """The places that lie the given lengths from the start, by Newton's method in a bracket."""
        lengths = np.clip(lengths, 0, self.total)
        row = locate(self._along, lengths)
        span, start = self._span[row], self._start[row]
        low, high, wanted = start, self._end[row], lengths - self._along[row]
        share = wanted / np.maximum(self._along[row + 1] - self._along[row], 1e-300)
        u = (1 - share) * low + share * high
        for _ in range(60):
            excess = self._integral(span, start, u) - wanted
            off = np.abs(excess) > 1e-12 * self.total + self._spans.noise
            if not off.any():
                break
            low, high = np.where(excess < 0, u, low), np.where(excess > 0, u, high)
            speed = np.maximum(np.abs(self._spans.derivative(span, u, 1)), self._spans.noise)
            step = u - excess / speed
            u = np.where(off, np.where((low < step) & (step < high), step, (low + high) / 2), u)
        return span, u

    def divide(self, count: int) -> tuple[Ints, Floats]:
        """`count` places at equal steps of length, both ends included."""
        return self.places(np.linspace(0, self.total, count))

    def _integral(self, span: Ints, start: Floats, end: Floats) -> Floats:
        width = end - start
        u = start + width * _NODES[:, None]
        speed = np.abs(self._spans.derivative(np.tile(span, len(_NODES)), u.ravel(), 1))
        return (_WEIGHTS[:, None] * speed.reshape(u.shape)).sum(axis=0) * width

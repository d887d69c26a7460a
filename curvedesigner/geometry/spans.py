"""A curve as one Bézier piece for each knot span: the form in which it is evaluated.

A place on the curve is a span and a local parameter u in 0..1. Unlike the curve's own parameter,
that can name either side of a knot.
"""

import math
from functools import cached_property

import numpy as np

from curvedesigner.geometry import kernels
from curvedesigner.geometry.pieces import Box, Pieces, polygons, subdivide
from curvedesigner.numerics.arrays import EPS, Complexes, Flags, Floats, Ints, unit
from curvedesigner.numerics.piecewise import horner, locate, power_derivative

# Horner's rule on the power form is quickest; past this degree de Casteljau keeps more digits.
_HORNER_DEGREE = 5
_CHUNK = 4096
# How far into its span a place steps when the curve stands still there.
_STEP_ASIDE = 1e-4


class Spans:
    """The non-empty spans of a curve. `net` is laid out as the module `pieces` describes."""

    def __init__(self, points: Complexes, knots: Floats, degree: int) -> None:
        """`points` has shape (n, c): homogeneous control points, with any wrapped ones repeated."""
        first = np.flatnonzero(knots[degree + 1 : -degree] > knots[degree : -degree - 1])
        self.degree = degree
        self.breaks: Floats = np.append(knots[first + degree], knots[-degree - 1])
        self.widths: Floats = self.breaks[1:] - self.breaks[:-1]
        local = points[first + np.arange(degree + 1)[:, None]].transpose(0, 2, 1)
        around = knots[first + np.arange(1, 2 * degree + 1)[:, None, None]]
        self._local, self._around = local, around
        # Where every knot has full multiplicity, the control points are Bézier points already.
        self._is_bezier = bool(
            ((around[0] == around[degree - 1]) & (around[degree] == around[-1])).all()
        )
        self.net: Complexes = (
            np.ascontiguousarray(local)
            if self._is_bezier
            else kernels.span_to_bezier(local, around)
        )
        self.rational = points.shape[1] == 2
        self._nets = {0: self.net}
        self._tables: dict[range, Complexes] = {}

    def __len__(self) -> int:
        return len(self.widths)

    @cached_property
    def polygon(self) -> Complexes:
        """The Bézier points, shape (degree + 1, spans)."""
        return polygons(self.net)

    @cached_property
    def box(self) -> Box:
        """A box that the curve stays in: that of the Bézier points."""
        x, y = self.polygon.real, self.polygon.imag
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    @cached_property
    def size(self) -> float:
        """The diagonal of the box."""
        left, bottom, right, top = self.box
        return math.hypot(right - left, top - bottom)

    @cached_property
    def noise(self) -> float:
        """A distance below which a difference of two points may be rounding alone."""
        return max(64 * EPS * self.degree * float(np.abs(self.polygon).max()), 1e-100)

    @cached_property
    def gaps(self) -> Flags:
        """Whether each span ends away from the start of the next; the last looks at the first."""
        following = self.polygon[0].take(np.arange(1, len(self) + 1), mode="wrap")
        return np.abs(following - self.polygon[-1]) > self.noise + 1e-12 * self.size

    @cached_property
    def gentle(self) -> Pieces:
        """Pieces that each turn by no more than about ten degrees."""

        def parts(net: Complexes) -> Floats:
            polygon = polygons(net)
            length = np.abs(polygon[1:] - polygon[:-1]).sum(axis=0)
            excess = np.maximum(length - np.abs(polygon[-1] - polygon[0]) - self.noise, 0)
            wanted = np.sqrt(excess / (2e-3 * length + 1e-12 * self.size + self.noise))
            return np.where(wanted > 1, 1.5 * wanted, 1)

        return subdivide(self.net, parts)

    def locate(self, t: Floats) -> tuple[Ints, Floats]:
        """The place of each parameter. A knot belongs to the span that it starts."""
        span = locate(self.breaks, t)
        return span, (t - self.breaks[span]) / self.widths[span]

    def parameter(self, span: Ints, u: Floats) -> Floats:
        """The curve's parameter at each place."""
        start, end = self.breaks[span], self.breaks[span + 1]
        return np.where(u == 1, end, np.minimum(start + u * (end - start), end))

    def derivative(self, span: Ints, u: Floats, order: int = 0, exact: bool = False) -> Complexes:
        """One derivative with respect to u; order 0 is the point.

        Above Horner's degrees, `exact` takes de Casteljau's construction, and otherwise the sum
        over the Bernstein basis, which is several times quicker and a few roundings worse.
        """
        if self.rational:
            return self.jet(span, u, order, exact)[order]
        return self._homogeneous(span, u, range(order, order + 1), exact)[0, 0]

    def jet(self, span: Ints, u: Floats, order: int, exact: bool = False) -> list[Complexes]:
        """The point and every derivative with respect to u up to `order`."""
        raw = self._homogeneous(span, u, range(order + 1), exact)
        if not self.rational:
            return list(raw[:, 0])
        jet: list[Complexes] = []
        weights, inverse = raw[:, 1], 1 / raw[0, 1].real
        for k, (value, _) in enumerate(
            raw
        ):  # Leibniz's rule on weight · point, solved for the point
            for i in range(1, k + 1):
                value = value - math.comb(k, i) * weights[i] * jet[k - i]
            jet.append(value * inverse)
        return jet

    def frame(self, span: Ints, u: Floats) -> tuple[Complexes, Complexes, Floats]:
        """The point, unit tangent and signed curvature (positive to the left) at each place.

        Where the curve stands still, as on a doubled control point, the tangent is the limit from
        inside the span. The curvature there is usually unbounded, and is taken just beside.
        """
        point, first, second = self.jet(span, u, 2)
        still = (np.abs(first) <= self.noise).nonzero()[0]
        direction = first
        if len(still):
            direction, first, second = first.copy(), first.copy(), second.copy()
            inward = np.where(u[still] < 1 - _STEP_ASIDE, 1.0, -1.0)
            beside = self.jet(span[still], u[still] + _STEP_ASIDE * inward, 2)
            first[still], second[still] = beside[1:]
            direction[still] = self._limit_direction(span[still], u[still], inward)
        speed = np.maximum(np.abs(first), self.noise)
        cross = (first.conj() * second).imag
        cross[np.abs(cross) <= self.degree * self.noise * (speed + np.abs(second))] = 0
        return point, unit(direction), cross / speed**3

    def _limit_direction(self, span: Ints, u: Floats, inward: Floats) -> Complexes:
        """The first derivative that does not vanish, or 0 on a span that is a single point."""
        direction = np.zeros(len(span), dtype=np.complex128)
        jet = self.jet(span, u, min(self.degree, 12))
        for order in range(len(jet) - 1, 1, -1):
            moves = np.abs(jet[order]) > self.noise * (2.0 * self.degree) ** (order - 1)
            direction = np.where(moves, jet[order] * inward ** (order - 1), direction)
        return direction

    def _homogeneous(self, span: Ints, u: Floats, orders: range, exact: bool) -> Complexes:
        """Derivatives of the homogeneous curve, shape (orders, c, places)."""
        if self.degree <= _HORNER_DEGREE:
            return horner(self._power_table(orders), span, u)
        values = np.empty((len(orders), self.net.shape[1], len(u)), dtype=np.complex128)
        for row, order in zip(values, orders, strict=True):
            whole = self._derivative_net(order)
            for chunk in (slice(i, i + _CHUNK) for i in range(0, len(u), _CHUNK)):
                net = whole if len(self) == 1 else whole.take(span[chunk], axis=-1)
                if exact:
                    row[:, chunk] = kernels.bezier_value(net, u[chunk])
                else:
                    basis = kernels.bernstein(len(net) - 1, u[chunk])
                    row[:, chunk] = (net * basis[:, None]).sum(axis=0)
        return values

    def _power_table(self, orders: range) -> Complexes:
        """The power forms of those derivatives, side by side, for one pass of Horner's rule."""
        if orders not in self._tables:
            rows = max(self.degree + 1 - orders[0], 1)
            table = np.zeros((rows, len(orders), *self.net.shape[1:]), dtype=np.complex128)
            # Differences of the Bézier points are quickest, and good while no span is very short.
            even = orders[-1] <= 2 and self.widths.max() < 4 * self.widths.min()
            for column, order in enumerate(orders):
                if even:
                    power = power_derivative(self._power, order)
                else:
                    power = kernels.bezier_to_power(self._derivative_net(order))
                table[: len(power), column] = power
            self._tables[orders] = table
        return self._tables[orders]

    @cached_property
    def _power(self) -> Complexes:
        return kernels.bezier_to_power(self.net)

    def _derivative_net(self, order: int) -> Complexes:
        """From the B-spline points: differences of Bézier points lose digits in a short span."""
        if order in self._nets:
            return self._nets[order]
        if order > self.degree:
            return np.zeros_like(self.net[:1])
        local, knots = self._local, self._around
        for p in range(self.degree, self.degree - order, -1):
            local = (local[1:] - local[:-1]) * (p * self.widths / (knots[p:] - knots[:p]))
            knots = knots[1:-1]
        ready = len(local) == 1 or self._is_bezier
        self._nets[order] = local if ready else kernels.span_to_bezier(local, knots)
        return self._nets[order]

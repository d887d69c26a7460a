"""Cutting Bézier nets into pieces until each is simple enough for some purpose.

A curve's net has shape (p + 1, c, m) for m pieces. It is complex: row 0 of the middle axis is the
point times its weight, and a rational curve has the weight in row 1.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from curvedesigner.errors import CurveError
from curvedesigner.geometry.kernels import bezier_part
from curvedesigner.numerics.arrays import Array, Complexes, Floats, Ints, ranks

Box = tuple[float, float, float, float]
"""Least x, least y, greatest x, greatest y."""

MAX_PIECES = 2_000_000
_MOST_PARTS = 32


@dataclass(frozen=True)
class Pieces:
    """Pieces in order along a curve: piece i is span `span[i]` from `start[i]` to `end[i]`."""

    span: Ints
    start: Floats
    end: Floats
    net: Array


def subdivide(net: Array, parts: Callable[[Array], Array], rounds: int = 40) -> Pieces:
    """Cut each piece into `parts(net)` equal parts, rounded up, until that is 1 for all."""
    count = net.shape[-1]
    span, start, end = np.arange(count), np.zeros(count), np.ones(count)
    done: list[tuple[Array, ...]] = []
    for _ in range(rounds):
        wanted = np.ceil(np.minimum(parts(net), _MOST_PARTS)).astype(np.intp)
        cut = (wanted > 1) & (end - start > 1e-13)
        if not cut.any():
            break
        keep = ~cut
        done.append((span[keep], start[keep], end[keep], net[..., keep]))
        wanted[keep] = 0
        count += int(wanted.sum() - cut.sum())
        if count * len(net) > 4 * MAX_PIECES or count > MAX_PIECES:
            raise CurveError("That would take too many points; choose a larger tolerance.")
        parent, place = ranks(wanted)
        low, high = place / wanted[parent], (place + 1) / wanted[parent]
        a, b = start[parent], end[parent]
        span, start, end = span[parent], (1 - low) * a + low * b, (1 - high) * a + high * b
        net = bezier_part(net.take(parent, axis=-1), low, high)
    if done:
        columns = zip(*done, (span, start, end, net), strict=True)
        span, start, end, net = (np.concatenate(column, axis=-1) for column in columns)
        order = np.lexsort((start, span))
        span, start, end, net = span[order], start[order], end[order], net.take(order, axis=-1)
    return Pieces(span, start, end, net)


def polygons(net: Complexes) -> Complexes:
    """The control polygons in the plane, shape (p + 1, m)."""
    return net[:, 0] if net.shape[1] == 1 else net[:, 0] / net[:, 1].real


def foot(z: Complexes, start: Complexes, end: Complexes) -> tuple[Floats, Floats]:
    """How far along each segment its nearest point to z is (0..1), and the distance to it."""
    chord, offset = end - start, z - start
    square = np.maximum(chord.real**2 + chord.imag**2, 1e-300)
    share = np.clip((offset * chord.conj()).real / square, 0, 1)
    return share, np.abs(offset - share * chord)


def sag(polygon: Complexes) -> Floats:
    """A bound on each piece's distance from its chord: a piece stays in its polygon's hull."""
    if len(polygon) == 2:
        return np.zeros(polygon.shape[1])
    return foot(polygon[1:-1], polygon[0], polygon[-1])[1].max(axis=0)

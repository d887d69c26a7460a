"""Evaluating piecewise polynomials in power form.

A table has the coefficient of uᵏ in row k, and one piece in each place along its last axis.
"""

import math

import numpy as np

from curvedesigner.numerics.arrays import Array, Floats, Ints, as_count


def as_order(derivative: int) -> int:
    """The order of a derivative, checked."""
    return as_count(derivative, "The order of the derivative", 0, 100)


def locate(breaks: Floats, at: Floats) -> Ints:
    """The piece that holds each value. A break starts a piece; the outer pieces have no end."""
    return breaks[1:-1].searchsorted(at, side="right")


def wrap(at: Floats, breaks: Floats) -> Floats:
    """Values outside the breaks, moved inside by whole periods."""
    start, end = breaks[0], breaks[-1]
    return np.where((at < start) | (at > end), start + (at - start) % (end - start), at)


def power_derivative(table: Array, order: int) -> Array:
    """The table of the derivative of that order."""
    if order == 0:
        return table
    if order >= len(table):
        return np.zeros_like(table[:1])
    return np.array([math.perm(k, order) * table[k] for k in range(order, len(table))])


def horner(table: Array, piece: Ints, u: Array) -> Array:
    """Each given piece at its own u."""
    value, u = table[-1].take(piece, axis=-1), u.astype(table.dtype, copy=False)
    for row in table[-2::-1]:
        value *= u
        value += row.take(piece, axis=-1)
    return value

"""The geometry of each kind of entity."""

import cmath
import math
from collections.abc import Callable, Sequence

import numpy as np

from curvedesigner.errors import CurveError
from curvedesigner.formats.cad.assembly import Insertion
from curvedesigner.formats.cad.figures import Figure, Fitted, Nurbs, mapped
from curvedesigner.formats.dxf.records import Record
from curvedesigner.formats.dxf.xdata import unpacked
from curvedesigner.geometry.outline import Piece, arc, piece, strung
from curvedesigner.numerics.arrays import Floats, to_complex

_CLOSED, _PERIODIC = 1, 2  # a spline's flags, and the first is a polyline's too
_SPATIAL, _MESHES = 8, 16 | 64  # a polyline's
_FRAME = 16  # a vertex that steers a smoothed polyline, and is not on it
_ORIGIN = (0.0, 0.0, 0.0)


def polyline(record: Record, vertices: Sequence[Record]) -> Figure | str:
    """The old kind, whose vertices are records of their own."""
    flags = record.whole(70)
    if flags & _MESHES:
        return "mesh"
    vertices = [vertex for vertex in vertices if not vertex.whole(70) & _FRAME]
    points = np.array([vertex.point(10) for vertex in vertices]).reshape(-1, 3)
    if flags & _SPATIAL:
        return Fitted(points, 1, bool(flags & _CLOSED))
    bulges = np.array([vertex.number(42, 0) for vertex in vertices])
    return _bulged(record, points, bulges, record.number(30, 0))


def insertion(record: Record, block: str, base: Floats) -> Insertion:
    """The steps of an array turn with it, but are not scaled."""
    turn, axes = cmath.rect(1, math.radians(record.number(50, 0))), _axes(record)
    turn = complex(round(turn.real, 15), round(turn.imag, 15))
    turned = axes @ [[turn.real, -turn.imag, 0], [turn.imag, turn.real, 0], [0, 0, 1]]
    matrix = np.eye(4)
    matrix[:3, :3] = turned * [record.number(code, 1) or 1 for code in (41, 42, 43)]
    matrix[:3, 3] = axes @ record.point(10, _ORIGIN) - matrix[:3, :3] @ base
    across, up = record.number(44, 0), record.number(45, 0)
    counts = max(record.whole(70) * bool(across), 1), max(record.whole(71) * bool(up), 1)
    return Insertion(block, record.string(2), matrix, counts, (turned[:, :2] * (across, up)).T)


def _line(record: Record) -> Figure:
    return Fitted(np.array([record.point(10), record.point(11)]), 1)


def _circle(record: Record) -> Figure:
    return _round(record, 0, math.tau)


def _arc(record: Record) -> Figure | str:
    start, end = record.number(50), record.number(51)
    if start == end:
        return "curve of no length"
    return _round(record, math.radians(start), math.radians(_sweep(start, end, 360)))


def _round(record: Record, start: float, sweep: float) -> Figure:
    radius, axes = abs(record.number(40)), _axes(record)
    frame = np.column_stack([axes * radius, axes @ record.point(10)])
    return _strung(arc(0, 1, 1j, start, sweep), frame, sweep == math.tau)


def _ellipse(record: Record) -> Figure:
    """Unlike a circle's, its centre and axis are in the drawing's own coordinates."""
    major, normal = record.point(11), _axes(record)[:, 2]
    minor = np.cross(normal, major) * record.number(40)
    start = record.number(41, 0)
    sweep = _sweep(start, record.number(42, math.tau), math.tau)
    frame = np.column_stack([major, minor, normal, record.point(10)])
    return _strung(arc(0, 1, 1j, start, sweep), frame, sweep == math.tau)


def _light_polyline(record: Record) -> Figure:
    return _bulged(record, record.points(10), record.beside(10, 42, 0), record.number(38, 0))


def _spline(record: Record) -> Figure:
    """Control points are the curve itself, so they overrule fit points."""
    control, fit = record.points(10), record.points(11)
    closed = bool(record.whole(70) & (_CLOSED | _PERIODIC))
    tangents = np.array([record.point(12, _ORIGIN), record.point(13, _ORIGIN)])
    fitted = Fitted(fit, 3, closed, tangents) if len(fit) else None
    if not len(control):
        if fitted is None:
            raise CurveError("It has no control points and no fit points.")
        return fitted
    knots = record.numbers(40) if 40 in record.groups else None
    weights = record.beside(10, 41, 1) if 41 in record.groups else None
    return Nurbs(
        control, record.whole(71, 3), knots, weights, closed, unpacked(record.tags), fitted
    )


CURVES: dict[str, Callable[[Record], Figure | str]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "SPLINE": _spline,
}
"""Text in place of a figure says why the entity is skipped."""


def _sweep(start: float, end: float, turn: float) -> float:
    """Anticlockwise. Ends that meet, to the digits that files hold, make a whole turn."""
    sweep = (end - start) % turn
    if abs(end - start) > turn / 2 and min(sweep, turn - sweep) < 2e-7 * turn:
        return turn
    return sweep or turn


def _bulged(record: Record, points: Floats, bulges: Floats, elevation: float) -> Figure:
    """A bulge is the tangent of a quarter of the angle that its segment turns through."""
    axes, closed = _axes(record), bool(record.whole(70) & _CLOSED)
    frame = np.column_stack([axes, axes[:, 2] * elevation])
    z = to_complex(points[:, :2])
    count = len(z) - (not closed)
    ends = np.roll(z, -1)[:count]
    bulges = np.where((np.abs(bulges[:count]) > 1e-12) & (z[:count] != ends), bulges[:count], 0)
    if not bulges.any():
        return Fitted(mapped(points * (1, 1, 0), frame), 1, closed)
    pieces = []
    for start, end, bulge in zip(z.tolist(), ends.tolist(), bulges.tolist(), strict=False):
        if start != end:
            pieces += _segment(start, end, bulge)
    return _strung(pieces, frame, False)


def _segment(start: complex, end: complex, bulge: float) -> list[Piece]:
    if not bulge:
        return [piece(start, end)]
    sweep, half = 4 * math.atan(bulge), (end - start) / 2
    if abs(sweep) < math.pi / 2:  # from the chord: the centre of a flat arc is too far off
        net = piece(start, start + half * (1 - 1j * math.tan(sweep / 2)), end)
        net[1] *= math.cos(sweep / 2)
        return [net]
    radius = -half * (1 + 1j * (1 / bulge - bulge) / 2)
    pieces = arc(start - radius, radius, 1j * radius, 0, sweep)
    pieces[0][0], pieces[-1][-1] = piece(start, end)
    return pieces


def _strung(pieces: Sequence[Piece], frame: Floats, whole: bool) -> Nurbs:
    """`frame` takes the pieces' plane into space. A `whole` turn ends exactly where it starts."""
    shape = strung(pieces)
    points = shape.control_points @ frame[:, :2].T + frame[:, 3]
    if whole:
        points[-1] = points[0]
    return Nurbs(points, shape.degree, shape.knots, shape.weights)


def _axes(record: Record) -> Floats:
    """As columns: the entity's own axes, by the "arbitrary axis algorithm" from its extrusion."""
    normal = record.point(210, (0, 0, 1))
    if not normal[:2].any():
        return np.diag([-1.0, 1, -1]) if normal[2] < 0 else np.eye(3)
    normal /= math.hypot(*normal)
    x = np.cross((0, 1, 0) if np.abs(normal[:2]).max() < 1 / 64 else (0, 0, 1), normal)
    x /= np.linalg.norm(x)
    return np.column_stack([x, np.cross(normal, x), normal])

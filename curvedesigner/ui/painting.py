"""Drawing arrays of pixels with a QPainter, quickly and at any zoom."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF

# isort: split
from pyqtgraph.Qt.internals import PrimitiveArray

from curvedesigner.geometry.bspline import BSpline
from curvedesigner.geometry.flatten import flat_pieces
from curvedesigner.geometry.pieces import polygons
from curvedesigner.numerics.arrays import Complexes, Flags, to_points
from curvedesigner.ui.viewport import Viewport

_FLATNESS = 0.15  # pixels
_BORDER = 20.0
_SPRITE = 18
_OUTLINES = {
    "square": np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) * 0.9,
    "diamond": np.array([1, 1j, -1, -1j]) * 1.3,
    "triangle": np.array([-1.3j, 1.2 + 0.8j, -1.2 + 0.8j]),
}


def point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def pen(colour: QColor | str, width: float = 1.0, alpha: float = 1.0) -> QPen:
    shade = QColor(colour)
    shade.setAlphaF(alpha)
    return QPen(shade, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.SquareCap)


def chords(shapes: Iterable[BSpline], view: Viewport) -> tuple[Complexes, Complexes]:
    """The starts and ends of segments that draw the curves: only as many as the view needs."""
    alike: dict[tuple[int, ...], list[Complexes]] = {}
    for shape in shapes:
        alike.setdefault(shape.spans.net.shape[:2], []).append(shape.spans.net)
    box = (-_BORDER, -_BORDER, view.size[0] + _BORDER, view.size[1] + _BORDER)
    ends = [np.zeros((2, 0), dtype=np.complex128)]
    for nets in alike.values():
        pieces = flat_pieces(view.net_to_pixels(np.concatenate(nets, axis=-1)), _FLATNESS, box)
        ends.append(polygons(pieces.net[[0, -1]]))
    starts, stops = np.concatenate(ends, axis=1)
    return starts, stops


def draw_segments(painter: QPainter, view: Viewport, starts: Complexes, ends: Complexes) -> None:
    """Separate lines, which Qt draws many times faster than one wide, smoothed polyline."""
    if len(starts) and max(np.abs(starts).max(), np.abs(ends).max()) > 2 * max(view.size):
        starts, ends = _clipped(view, starts, ends)
    if len(starts):
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(starts))
        lines.ndarray()[:] = to_points(np.column_stack([starts, ends])).reshape(-1, 4)
        painter.drawLines(*lines.drawargs())


def _clipped(view: Viewport, starts: Complexes, ends: Complexes) -> tuple[Complexes, Complexes]:
    """The parts in view, by Liang and Barsky's method: Qt loses lines with huge coordinates."""
    origin, step = to_points(starts), to_points(ends - starts)
    step = np.where(np.abs(step) < 1e-9, 1e-9, step)
    near, far = (-_BORDER - origin) / step, (np.add(view.size, _BORDER) - origin) / step
    low = np.maximum(np.minimum(near, far).max(axis=1), 0)
    high = np.minimum(np.maximum(near, far).min(axis=1), 1)
    seen = low <= high
    return (starts + low * (ends - starts))[seen], (starts + high * (ends - starts))[seen]


def in_view(view: Viewport, pixels: Complexes) -> Flags:
    offset = pixels - complex(*view.size) / 2
    return (np.abs(offset.real) < view.size[0] / 2 + _BORDER) & (
        np.abs(offset.imag) < view.size[1] / 2 + _BORDER
    )


def draw_marks(
    painter: QPainter,
    view: Viewport,
    pixels: Complexes,
    shape: str,
    radius: float,
    line: str,
    fill: str = "",
) -> None:
    """A circle, square, diamond, triangle or cross on each pixel. A crowd is thinned out."""
    pixels = pixels[in_view(view, pixels)]
    if len(pixels) > 100:
        pixels = pixels[np.sort(np.unique(np.round(pixels / radius), return_index=True)[1])]
    sprite = _sprite(shape, radius, line, fill, painter.device().devicePixelRatioF())
    for z in (pixels - _SPRITE * (0.5 + 0.5j)).tolist():
        painter.drawPixmap(point(z), sprite)


@lru_cache(maxsize=256)
def _sprite(shape: str, radius: float, line: str, fill: str, ratio: float) -> QPixmap:
    sprite = QPixmap(round(_SPRITE * ratio), round(_SPRITE * ratio))
    sprite.setDevicePixelRatio(ratio)
    sprite.fill(Qt.GlobalColor.transparent)
    with QPainter(sprite) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_SPRITE / 2, _SPRITE / 2)
        painter.setPen(pen(line, 1.5))
        if fill:
            painter.setBrush(QColor(fill))
        if shape == "circle":
            painter.drawEllipse(QPointF(), radius, radius)
        elif shape == "cross":
            painter.drawLine(QLineF(-radius, -radius, radius, radius))
            painter.drawLine(QLineF(-radius, radius, radius, -radius))
        else:
            painter.drawPolygon(QPolygonF([point(z) for z in _OUTLINES[shape] * radius]))
    return sprite


def draw_label(painter: QPainter, centre: complex, text: str, ink: str, paper: str) -> None:
    """Plain text on a patch of paper."""
    metrics = painter.fontMetrics()
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height())
    box.moveCenter(point(centre))
    shade = QColor(paper)
    shade.setAlphaF(0.85)
    painter.fillRect(box, shade)
    painter.setPen(QColor(ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

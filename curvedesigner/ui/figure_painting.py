"""Painting a plot that has been laid out."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter
from PySide6.QtWidgets import QApplication, QWidget

from curvedesigner.lab.figure import Dots, Figure, Font, Mark, Stroke
from curvedesigner.ui.painting import draw_marks, draw_segments, pen, point
from curvedesigner.ui.theme import Theme
from curvedesigner.ui.viewport import Viewport

_MOST_WIDE = 6000  # pixels of line; beyond that a wide one takes too much of a frame


def enlarged(widget: QWidget, factor: float = 1.15) -> QFont:
    """The usual font, grown with the window, to be read from the back of a room."""
    larger, growth = QApplication.font(), min(max(widget.window().height() / 760, 1), 1.4)
    larger.setPointSizeF(factor * round(growth, 1) * larger.pointSizeF())
    return larger


def font_of(font: QFont) -> Font:
    metrics = QFontMetricsF(font)
    return Font(1.1 * metrics.height(), lru_cache(maxsize=None)(metrics.horizontalAdvance))


def paint_figure(painter: QPainter, figure: Figure, theme: Theme) -> None:
    view = Viewport(size=(round(figure.opposite.real) + 20, round(figure.opposite.imag) + 20))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(QRectF(point(figure.corner), point(figure.opposite)).toRect())
    for mark in figure.inside:
        _paint(painter, mark, view, theme)
    painter.setClipping(False)
    for mark in figure.outside:
        _paint(painter, mark, view, theme)
    painter.restore()


def _paint(painter: QPainter, mark: Mark, view: Viewport, theme: Theme) -> None:
    colour = (
        theme.curve(mark.colour) if mark.colour.startswith("#") else getattr(theme, mark.colour)
    )
    if isinstance(mark, Stroke):
        starts, ends = mark.points[:-1], mark.points[1:]
        whole = ~np.isnan(starts + ends)
        starts, ends = starts[whole], ends[whole]
        long = np.minimum(np.abs(ends - starts), view.size[1]).sum() > _MOST_WIDE + 2 * view.size[0]
        painter.setPen(pen(colour, 1 if long else mark.width))
        draw_segments(painter, view, starts, ends)
    elif isinstance(mark, Dots):
        radius = round(mark.radius - 0.7 * (not mark.hollow), 1)
        draw_marks(
            painter, view, mark.points, "circle", radius, colour, "" if mark.hollow else colour
        )
    else:
        metrics = painter.fontMetrics()
        start = QPointF(
            -mark.share * metrics.horizontalAdvance(mark.text) if mark.share else 0,
            metrics.capHeight() / 2,
        )
        painter.setPen(QColor(colour))
        if mark.upright:
            painter.save()
            painter.translate(point(mark.at))
            painter.rotate(-90)
            painter.drawText(start, mark.text)
            painter.restore()
        else:
            painter.drawText(point(mark.at) + start, mark.text)

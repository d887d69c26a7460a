"""A small live plot: pyqtgraph draws the axes, and a plain widget over them draws the data.

A drag changes only the data, and repainting that alone takes a fraction of the time that a
change to pyqtgraph's scene does.
"""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

# isort: split
import pyqtgraph as pg

from curvedesigner.model.numerals import format_number
from curvedesigner.numerics.arrays import Floats
from curvedesigner.ui.painting import draw_marks, draw_polyline, draw_segments, pen
from curvedesigner.ui.theme import current_theme
from curvedesigner.ui.viewport import Viewport


class _Axis(pg.AxisItem):  # type: ignore[misc]
    least_label = -np.inf

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        shown = (v if abs(v) > spacing / 1e3 else 0 for v in values)
        return [format_number(v) if v >= self.least_label else "" for v in shown]


class Chart(QWidget):
    """Set its fields, then call `update`. Put `frame`, not the chart itself, in a layout.

    `hovered` gives the x under the pointer, or None when that leaves.
    """

    hovered = Signal(object)

    def __init__(self, least_label: float = -np.inf) -> None:
        axes = {side: _Axis(side) for side in ("left", "bottom")}
        self.frame = frame = pg.PlotWidget(axisItems=axes, enableMenu=False)
        super().__init__(frame)
        self.along: Floats = np.zeros(0)
        self.values: Floats = np.zeros(0)
        self.uprights: Floats = np.zeros(0)
        self.before: tuple[Floats, Floats] | None = None  # a second line, in grey
        self.marker: float | None = None
        self.dotted, self.colour = False, "#000000"
        self.limits = (0.0, 1.0, 0.0, 1.0)
        frame.setMouseEnabled(False, False)
        frame.disableAutoRange()
        frame.hideButtons()
        frame.setMinimumSize(200, 90)
        frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        frame.getPlotItem().setContentsMargins(0, 8, 16, 0)
        frame.getViewBox().sigResized.connect(self._cover_the_view)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickLength=4, hideOverlappingLabels=False)
        axes["left"].least_label = least_label
        axes["left"].setWidth(
            self.fontMetrics().horizontalAdvance("-0.00005" if least_label else "0.5") + 28
        )
        axes["left"].setTickDensity(1.5)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def view(self) -> Viewport:
        return _viewport(*self.limits, max(self.width(), 1), max(self.height(), 1))

    def set_limits(self, left: float, right: float, bottom: float, top: float) -> None:
        """An axis is laid out anew only if its own limits change."""
        if (left, right) != self.limits[:2]:
            self.frame.getViewBox().invertX(left > right)
            self.frame.setXRange(left, right, padding=0)
        if (bottom, top) != self.limits[2:]:
            self.frame.setYRange(bottom, top, padding=0)
        self.limits = left, right, bottom, top

    def name_axes(self, across: str, up: str) -> None:
        """Label the axes, in the present theme's colours."""
        theme = current_theme()
        self.frame.setBackground(theme.paper)
        for side, label in (("bottom", across), ("left", up)):
            axis = self.frame.getAxis(side)
            axis.setPen(theme.axis)
            axis.setTextPen(theme.faint)
            axis.setLabel(label)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, view = current_theme(), self.view
        width, height = view.size
        uprights = view.to_pixels(self.uprights + 0j).real + 0j
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(pen(theme.axis, alpha=0.6))
            draw_segments(painter, view, uprights, uprights + 1j * height)
            painter.setPen(pen(theme.axis))
            zero = round(min(max(view.to_pixels(0j).imag, -1), height))
            painter.drawLine(0, zero, width, zero)
            if self.marker is not None:
                painter.setPen(pen(theme.ink))
                at = round(view.to_pixels(complex(self.marker)).real)
                painter.drawLine(at, 0, at, height)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_data(painter)

    def paint_data(self, painter: QPainter) -> None:
        theme, view = current_theme(), self.view
        if self.before:
            stride = len(self.before[0]) // (2 * self.width()) + 1
            old = (self.before[0] + 1j * self.before[1])[::stride]
            painter.setPen(pen(theme.axis if stride == 1 else theme.major_grid))
            draw_polyline(painter, view, view.to_pixels(old))
        colour, pixels = theme.curve(self.colour), view.to_pixels(self.along + 1j * self.values)
        # A wide line costs by the segment, so it keeps only the points where it turns.
        legs = pixels[1:] - pixels[:-1]
        heading, turning = np.arctan2(legs.imag, legs.real), np.ones(len(pixels), dtype=bool)
        steps = np.abs(heading[1:] - heading[:-1]).cumsum() // 0.08
        turning[2:-1] = steps[1:] > steps[:-1]
        kept = pixels[turning]
        painter.setPen(pen(colour, 1.6 if len(kept) < 400 else 1))
        draw_polyline(painter, view, kept)
        if self.dotted:
            draw_marks(painter, view, pixels, "circle", 1.5, colour, colour)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered.emit(self.view.to_document(complex(event.position().x())).real)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def _cover_the_view(self) -> None:
        area = self.frame.mapFromScene(self.frame.getViewBox().sceneBoundingRect()).boundingRect()
        self.setGeometry(area.adjusted(0, 0, -1, -2))


@lru_cache(maxsize=8)
def _viewport(
    left: float, right: float, bottom: float, top: float, width: int, height: int
) -> Viewport:
    scale = (width / (right - left), height / (top - bottom))
    return Viewport(complex(left + right, bottom + top) / 2, 1.0, scale, (width, height))

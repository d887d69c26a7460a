"""A small picture of a document, for previews."""

import numpy as np
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from curvedesigner.model.document import Curve
from curvedesigner.ui.painting import chords, draw_marks, draw_segments, pen
from curvedesigner.ui.picking import grip_pixels
from curvedesigner.ui.theme import current_theme
from curvedesigner.ui.viewport import Viewport


class Sketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._curves: tuple[Curve, ...] = ()
        self.setMinimumSize(300, 220)

    def show_curves(self, curves: tuple[Curve, ...]) -> None:
        self._curves = curves
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(QColor(theme.axis))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if not self._curves:
                return
            corners = np.reshape([curve.shape.spans.box for curve in self._curves], (-1, 2))
            bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
            view = Viewport(size=(self.width(), self.height())).fitted(bounds)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for curve in self._curves:
                colour = theme.curve(curve.colour)
                painter.setPen(pen(colour))
                draw_segments(painter, view, *chords([curve.shape], view))
                draw_marks(painter, view, grip_pixels(curve, view), "circle", 1.5, colour, colour)

"""The curves themselves."""

from PySide6.QtGui import QPainter

from curvedesigner.geometry.bspline import BSpline
from curvedesigner.model.document import Curve
from curvedesigner.ui.overlays.scene import Scene
from curvedesigner.ui.painting import chords, draw_segments, pen

# Qt draws a smoothed line one pixel wide many times faster than a wider one.
_MOST_WIDE = 60


def paint_unselected(painter: QPainter, scene: Scene) -> None:
    _paint(painter, scene, scene.unselected, 1.4)


def paint_selected(painter: QPainter, scene: Scene) -> None:
    _paint(painter, scene, scene.selected, 2.4)


def _paint(painter: QPainter, scene: Scene, curves: list[Curve], width: float) -> None:
    by_colour: dict[str, list[BSpline]] = {}
    for curve in curves:
        by_colour.setdefault(curve.colour, []).append(curve.shape)
    for colour, shapes in by_colour.items():
        painter.setPen(pen(scene.theme.curve(colour), width if len(curves) <= _MOST_WIDE else 1))
        draw_segments(painter, scene.view, *chords(shapes, scene.view))

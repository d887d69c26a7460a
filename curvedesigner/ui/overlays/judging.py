"""What the canvas shows for judging a curve: its comb, its marks and its reference."""

import numpy as np
from PySide6.QtGui import QPainter

from curvedesigner.geometry.comb import comb
from curvedesigner.model.document import IMPORTED
from curvedesigner.model.numerals import format_number
from curvedesigner.numerics.arrays import to_complex
from curvedesigner.ui.overlays.scene import Scene
from curvedesigner.ui.painting import (
    chords,
    draw_label,
    draw_marks,
    draw_polyline,
    draw_segments,
    pen,
    point,
)


def paint_combs(painter: QPainter, scene: Scene) -> None:
    editor, view = scene.editor, scene.view
    for curve in scene.judged if editor.display.comb else ():
        teeth = comb(curve.shape, editor.comb_gain(curve), editor.display.comb_teeth, view.stretch)
        painter.setPen(pen(scene.theme.comb, alpha=0.55))
        draw_segments(painter, view, view.to_pixels(teeth.roots), view.to_pixels(teeth.tips))
        painter.setPen(pen(scene.theme.comb))
        draw_polyline(painter, view, view.to_pixels(teeth.outline))


def paint_marks(painter: QPainter, scene: Scene) -> None:
    """A stroke across the curve at each inflection, and an arrow inside the tightest bend."""
    view, theme = scene.view, scene.theme
    for curve in scene.judged if scene.editor.display.marks else ():
        spans, profile = curve.shape.spans, curve.shape.profile
        span, u = profile.inflections
        count, tightest = len(span), profile.tightest
        if tightest:
            span, u = np.array([*span, tightest.span]), np.array([*u, tightest.u])
        points, tangents, curvature = spans.frame(span, u)
        pixels = view.to_pixels(points)
        ahead = tangents.real * view.scale[0] - 1j * view.scale[1] * tangents.imag
        left = -1j * ahead / np.maximum(np.abs(ahead), 1e-300)
        painter.setPen(pen(theme.error, 2))
        draw_segments(painter, view, (pixels - 9 * left)[:count], (pixels + 9 * left)[:count])
        if tightest and abs(at := complex(pixels[-1])) < 2 * max(view.size):
            inward = complex(left[-1]) * (1 if curvature[-1] > 0 else -1)
            painter.setPen(pen(theme.ink, 1.3))
            for end in (24, 11 + 3.5j, 11 - 3.5j):
                painter.drawLine(point(at + 5 * inward), point(at + end * inward))
            text = f"R {format_number(tightest.radius, 4)}"
            half = painter.fontMetrics().horizontalAdvance(text) / 2 + 4
            beyond = complex(inward.real * half, inward.imag * 10)
            draw_label(painter, at + 27 * inward + beyond, text, theme.ink, theme.paper)


def paint_reference(painter: QPainter, scene: Scene) -> None:
    """Imported points as crosses, a snapshot as a grey line. Another curve draws itself."""
    view, (kind, reference) = scene.view, scene.reference
    if reference and kind == IMPORTED:
        pixels = view.to_pixels(to_complex(reference.points))
        draw_marks(painter, view, pixels, "cross", 3, scene.theme.faint)
    elif reference:
        painter.setPen(pen(scene.theme.faint))
        draw_segments(painter, view, *chords([reference.shape], view))


def paint_marker(painter: QPainter, scene: Scene) -> None:
    curve, along = scene.editor.state.current, scene.editor.marker
    if curve and curve.visible and along is not None:
        at = curve.shape.spans.derivative(*curve.shape.profile.places(np.array([along])))
        draw_marks(
            painter,
            scene.view,
            scene.view.to_pixels(at),
            "circle",
            3,
            scene.theme.paper,
            scene.theme.ink,
        )

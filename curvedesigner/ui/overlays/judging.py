"""What the canvas shows for judging a curve: its comb, its marks and its reference."""

import numpy as np
from PySide6.QtGui import QPainter

from curvedesigner.geometry.comb import comb
from curvedesigner.model.document import IMPORTED, SNAPSHOT
from curvedesigner.model.numerals import format_number
from curvedesigner.numerics.arrays import to_complex
from curvedesigner.ui.overlays.scene import Scene
from curvedesigner.ui.painting import chords, draw_label, draw_marks, draw_segments, in_view, pen


def paint_combs(painter: QPainter, scene: Scene) -> None:
    editor, view = scene.editor, scene.view
    for curve in scene.judged if editor.display.comb else ():
        teeth = comb(curve.shape, editor.comb_gain(curve), editor.display.comb_teeth, view.stretch)
        painter.setPen(pen(scene.theme.comb, alpha=0.55))
        draw_segments(painter, view, view.to_pixels(teeth.roots), view.to_pixels(teeth.tips))
        outline = view.to_pixels(teeth.outline)
        painter.setPen(pen(scene.theme.comb))
        draw_segments(painter, view, outline[:-1], outline[1:])


def paint_marks(painter: QPainter, scene: Scene) -> None:
    """A stroke across the curve at each inflection, and a triangle inside the tightest bend."""
    view, theme = scene.view, scene.theme
    for curve in scene.judged if scene.editor.display.marks else ():
        spans, profile = curve.shape.spans, curve.shape.profile
        span, u = profile.inflections
        tightest = profile.tightest
        if tightest:
            span, u = np.append(span, tightest.span), np.append(u, tightest.u)
        points, tangents, curvature = spans.frame(span, u)
        pixels = view.to_pixels(points)
        left = -1j * np.exp(
            1j * np.angle(tangents.real * view.scale[0] - 1j * tangents.imag * view.scale[1])
        )
        count = len(profile.inflections[0])
        painter.setPen(pen(theme.error, 2))
        draw_segments(painter, view, (pixels - 9 * left)[:count], (pixels + 9 * left)[:count])
        if tightest and in_view(view, pixels)[-1]:
            at, inward = pixels[-1:], left[-1] * (1 if curvature[-1] > 0 else -1)
            painter.setPen(pen(theme.ink, 1.3))
            ends = np.array([22, 9 + 3.5j, 9 - 3.5j]) * inward + at
            draw_segments(painter, view, np.repeat(at + 2 * inward, 3), ends)
            text = f"R {format_number(tightest.radius, 4)}"
            half = painter.fontMetrics().horizontalAdvance(text) / 2 + 4
            beyond = complex(inward.real * half, inward.imag * 10)
            draw_label(painter, ends[0] + beyond + 3 * inward, text, theme.ink, theme.paper)


def paint_reference(painter: QPainter, scene: Scene) -> None:
    """Imported points as crosses, a snapshot as a grey line. Another curve draws itself."""
    curve, view = scene.editor.state.current, scene.view
    if curve is None or not curve.visible:
        return
    if curve.reference == IMPORTED and curve.imported:
        pixels = view.to_pixels(to_complex(curve.imported.points))
        draw_marks(painter, view, pixels, "cross", 3, scene.theme.faint)
    elif curve.reference == SNAPSHOT and curve.snapshot:
        painter.setPen(pen(scene.theme.faint))
        draw_segments(painter, view, *chords([curve.snapshot.shape], view))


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

"""The points and handles of the selected curves."""

import numpy as np
from PySide6.QtGui import QPainter

from curvedesigner.model.document import Curve
from curvedesigner.model.kinds.base import Role
from curvedesigner.ui.overlays.scene import Scene
from curvedesigner.ui.painting import draw_marks, draw_segments, pen
from curvedesigner.ui.picking import editable, grip_pixels

_MARKS = {
    Role.HANDLE: ("circle", 3.0),
    Role.CONTROL: ("square", 4.0),
    Role.SMOOTH: ("circle", 4.5),
    Role.CORNER: ("diamond", 4.5),
    Role.SYMMETRIC: ("square", 4.5),
}


def paint(painter: QPainter, scene: Scene) -> None:
    for curve in editable(scene.selected):
        paint_curve(painter, scene, curve)


def paint_curve(painter: QPainter, scene: Scene, curve: Curve) -> None:
    view, theme, definition = scene.view, scene.theme, curve.definition
    pixels, roles, links = grip_pixels(curve, view), definition.roles, definition.links
    painter.setPen(pen(theme.faint, alpha=0.7))
    draw_segments(painter, view, pixels[links[:, 0]], pixels[links[:, 1]])
    chosen = np.zeros(len(pixels), dtype=bool)
    chosen[list(scene.editor.state.selection.of(curve.id))] = True
    colour = theme.curve(curve.colour)
    for among, line, fill in ((~chosen, colour, theme.paper), (chosen, theme.ink, theme.accent)):
        for role in sorted(set(roles[among].tolist())):
            draw_marks(painter, view, pixels[among & (roles == role)], *_MARKS[role], line, fill)

"""Selecting and dragging."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from curvedesigner.errors import CurveError
from curvedesigner.model import edits
from curvedesigner.model.selection import Selection
from curvedesigner.numerics.arrays import to_points
from curvedesigner.ui import picking
from curvedesigner.ui.overlays import grips
from curvedesigner.ui.overlays.scene import Scene
from curvedesigner.ui.painting import chords, draw_marks, draw_segments, pen, point
from curvedesigner.ui.snapping import Snapper
from curvedesigner.ui.tools.base import Gesture, Pointer, Tool, along_axis


class SelectTool(Tool):
    key: ClassVar[str] = "select"
    title: ClassVar[str] = "Select"
    shortcut: ClassVar[str] = "S"
    tip: ClassVar[str] = "Select and drag points and curves"

    _hit: picking.Hit | None = None
    _band: tuple[complex, complex] | None = None
    _snapped: complex | None = None
    _refusal = ""

    @property
    def hint(self) -> str:
        if self.session.in_gesture and not self.host.dragging:
            return ""
        if self.session.in_gesture:
            return (
                self._refusal or "Shift holds one axis · Ctrl drags ten times finer · Esc cancels"
            )
        if self._hit and self._hit.grip is not None:
            return "Drag the point · Shift+click adds it to the selection · Right-click for more"
        if self._hit:
            return "Click to select the curve · Drag to move it · Double-click to insert a point"
        if self.session.selection.grips:
            return "Arrow keys nudge (Shift: further, Ctrl: finer) · Delete removes the points"
        return "Click or drag a box to select · The wheel zooms · A right drag pans · F fits"

    def hover(self, pointer: Pointer | None) -> None:
        state, view = self.editor.state, self.host.view
        self._hit = hit = picking.pick(state, view, pointer.pixel) if pointer else None
        along = None
        if hit and pointer and hit.curve is state.current:
            spans, shape = hit.curve.shape.spans, hit.curve.shape
            if hit.grip is None:
                along = float(shape.profile.along_at(*spans.locate(np.array([hit.t])))[0])
            elif on_curve := picking.nearest_curve(
                [hit.curve], state.selection, view, pointer.pixel
            ):
                along = float(shape.profile.along_at(*spans.locate(np.array([on_curve.t])))[0])
        self.editor.set_marker(along)

    def gesture(self, press: Pointer) -> Gesture:
        hit = picking.pick(self.editor.state, self.host.view, press.pixel)
        self.hover(None)
        if hit is None:
            yield from self._rubber_band(press)
            return
        before = self.session.selection
        held = self._holds(before, hit)
        if not held:
            self.session.select(
                self._toggled(before, hit) if press.shift else self._only(before, hit)
            )
        elif hit.grip is not None:
            self.session.select(before.with_grips(hit.curve.id, before.of(hit.curve.id)))
        pointer = yield
        if pointer:
            grip = None if hit.grip is None else complex(*hit.curve.definition.grips[hit.grip])
            yield from self._move(press, pointer, grip)
        elif held:
            self.session.select(
                self._toggled(before, hit) if press.shift else self._only(before, hit)
            )

    def double_click(self, pointer: Pointer) -> None:
        hit = picking.pick(self.editor.state, self.host.view, pointer.pixel)
        if hit and hit.grip is not None and hit.curve.definition.point_weights is not None:
            # A control point may lie close beside the curve without being on it.
            hit = picking.nearest_curve([hit.curve], Selection(), self.host.view, pointer.pixel)
        if hit and hit.grip is None:
            self.editor.apply(
                "Insert Point", partial(edits.insert_point, curve=hit.curve.id, t=hit.t)
            )

    def right_click(self, pointer: Pointer) -> None:
        selection = self.session.selection
        hit = picking.pick(self.editor.state, self.host.view, pointer.pixel)
        if hit and not self._holds(selection, hit):
            self.session.select(self._only(selection, hit))
        self.host.show_menu(pointer.pixel)

    def key_press(self, key: Qt.Key) -> bool:
        if key == Qt.Key.Key_Escape:
            self._select_less()
        return key == Qt.Key.Key_Escape

    def paint(self, painter: QPainter, scene: Scene) -> None:
        view, theme, hit = scene.view, scene.theme, self._hit
        if hit and self.editor.state.document.by_id.get(hit.curve.id) is hit.curve:
            if hit.curve.id not in self.session.selection.curves:
                painter.setPen(pen(theme.curve(hit.curve.colour), 2.4))
                draw_segments(painter, view, *chords([hit.curve.shape], view))
                grips.paint_curve(painter, scene, hit.curve)
            if hit.grip is not None:
                ringed = picking.grip_pixels(hit.curve, view)[[hit.grip]]
                draw_marks(painter, view, ringed, "circle", 7.5, theme.accent)
        if self._snapped is not None:
            draw_marks(
                painter, view, view.to_pixels(np.array([self._snapped])), "square", 8, theme.accent
            )
        if self._band:
            shade = QColor(theme.accent)
            shade.setAlphaF(0.1)
            painter.setPen(pen(theme.accent))
            painter.setBrush(shade)
            painter.drawRect(QRectF(point(self._band[0]), point(self._band[1])).normalized())

    def _move(self, press: Pointer, pointer: Pointer | None, grip: complex | None) -> Gesture:
        """Drag the selection. The grip under the pointer snaps, or else the nearest one does."""
        state = self.editor.state
        if grip is None:
            points = np.vstack([curve.definition.points for curve in state.targets])
            grip = complex(*points[np.hypot(*(points - to_points(press.point)).T).argmin()])
        yield from self.follow(
            press, pointer, lambda step: partial(edits.drag, shift=to_points(step)), grip
        )
        self._commit("Move Points" if state.selection.grips else "Move")

    def follow(
        self,
        press: Pointer,
        pointer: Pointer | None,
        edit: Callable[[complex], edits.Edit],
        grip: complex | None = None,
    ) -> Gesture:
        """Preview the edit for each step of a drag, with its keys. With a `grip`, that snaps."""
        snap, last, travel = Snapper(self.editor.state, moving=True), press, 0j
        try:
            while pointer:
                view = self.host.view
                travel += (pointer.point - last.point) * (0.1 if pointer.control else 1)
                step, self._snapped = view.rounded(travel, 0.05 if pointer.control else 0.5), None
                if grip is not None and not pointer.control:
                    self._snapped = snap(grip + travel, view, self.editor.display)
                    step = step if self._snapped is None else self._snapped - grip
                self._show(edit(along_axis(step, view) if pointer.shift else step))
                last, pointer = pointer, (yield)
        finally:
            self._snapped = None

    def _show(self, edit: edits.Edit) -> None:
        """Preview an edit. Where it is impossible, the last possible one stays."""
        try:
            self.session.preview(edit, self.host.cancel_gesture)
            self._refusal = ""
        except CurveError as error:
            if not self._refusal:
                self.editor.refused.emit(str(error))
            self._refusal = str(error)

    def _commit(self, label: str) -> None:
        self.session.commit(label)
        refusal, self._refusal = self._refusal, ""
        if refusal:
            self.editor.refused.emit(refusal)

    def _rubber_band(self, press: Pointer) -> Gesture:
        try:
            while pointer := (yield):
                self._band = press.pixel, pointer.pixel
            if self._band:
                self.session.select(
                    picking.within(self.editor.state, self.host.view, *self._band, press.shift)
                )
            elif not press.shift:
                self._select_less()
        finally:
            self._band = None

    def _select_less(self) -> None:
        """Let go of the points first, and of the curves the next time."""
        selection = self.session.selection
        self.session.select(Selection(selection.curves if selection.grips else ()))

    @staticmethod
    def _holds(selection: Selection, hit: picking.Hit) -> bool:
        if hit.grip is None:
            return hit.curve.id in selection.curves and not selection.grips
        return hit.grip in selection.of(hit.curve.id)

    @staticmethod
    def _only(selection: Selection, hit: picking.Hit) -> Selection:
        if hit.grip is None:
            return Selection((hit.curve.id,))
        curves = selection.curves if hit.curve.id in selection.curves else ()
        return Selection(curves).with_grips(hit.curve.id, [hit.grip])

    @staticmethod
    def _toggled(selection: Selection, hit: picking.Hit) -> Selection:
        if hit.grip is None:
            return selection.toggled(hit.curve.id)
        return selection.with_grips(hit.curve.id, selection.of(hit.curve.id) ^ {hit.grip})

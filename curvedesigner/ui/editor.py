"""What the canvas, tools and panels share: the session, the display settings and their signals."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from curvedesigner.errors import CurveError
from curvedesigner.geometry.comb import natural_gain
from curvedesigner.model.document import Curve
from curvedesigner.model.edits import Edit
from curvedesigner.model.selection import State
from curvedesigner.model.session import Session


@dataclass(frozen=True)
class Display:
    """Settings that belong to the user, not to the document. They last between runs."""

    comb: bool = True
    comb_scale: float = 1.0
    comb_teeth: int = 80
    marks: bool = True
    grid: bool = True
    snap_to_grid: bool = False
    snap_to_points: bool = True


class Editor(QObject):
    """`marker` is a length along the current curve, which the canvas and the plots all mark."""

    changed = Signal()
    marker_moved = Signal()
    refused = Signal(str)
    informed = Signal(str)

    def __init__(self, display: Display, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.session = Session()
        self.session.listeners.append(self.changed.emit)
        self.display = display
        self.marker: float | None = None
        self._gains: dict[int, float] = {}

    @property
    def state(self) -> State:
        return self.session.state

    def apply(self, label: str, edit: Edit, merge: bool = False) -> bool:
        """Make an edit, or tell the user why it cannot be made."""
        try:
            self.session.apply(label, edit, merge)
        except CurveError as error:
            self.refused.emit(str(error))
            self.changed.emit()  # so that a field goes back to what the document has
            return False
        return True

    def set_display(self, **settings: Any) -> None:
        self.display = replace(self.display, **settings)
        self.changed.emit()

    def set_marker(self, along: float | None) -> None:
        if along != self.marker:
            self.marker = along
            self.marker_moved.emit()

    def comb_gain(self, curve: Curve) -> float:
        """The comb keeps its scale from edit to edit, so that before and after can be compared.
        It is fitted anew only between gestures, and only when it has grown far too long or short.
        """
        natural, gain = natural_gain(curve.shape), self._gains.get(curve.id, 0.0)
        before = self.session.settled.document.by_id.get(curve.id)
        dragged = self.session.in_gesture and gain > 0
        if before is None or not (dragged or natural / 5 < gain < natural * 2.5):
            gain = self._gains[curve.id] = natural
        return gain * self.display.comb_scale

    def refit_combs(self) -> None:
        self._gains.clear()
        self.changed.emit()

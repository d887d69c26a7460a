"""The status bar: what the tool expects, where the pointer is, and the grid and the unit."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStatusBar, QToolButton

from curvedesigner.model.numerals import format_number
from curvedesigner.ui.canvas import Canvas
from curvedesigner.ui.widgets import Readout


class StatusBar(QStatusBar):
    def __init__(self, canvas: Canvas, change_unit: QAction) -> None:
        super().__init__()
        self._canvas = canvas
        self.setContentsMargins(6, 0, 0, 0)
        self.hint = Readout()
        self.position = Readout(30, Qt.AlignmentFlag.AlignRight)
        self.grid = Readout(19, Qt.AlignmentFlag.AlignRight)
        self.unit = QToolButton(autoRaise=True)
        self.unit.setToolTip("Change the document's unit")
        self.unit.clicked.connect(change_unit.trigger)
        self.addWidget(self.hint, 1)
        for widget in (self.position, self.grid, self.unit):
            self.addPermanentWidget(widget)
        canvas.status_changed.connect(self._refresh)

    def _refresh(self) -> None:
        canvas = self._canvas
        view, unit = canvas.view, canvas.editor.state.document.unit
        self.hint.setText(canvas.tool.hint)
        self.unit.setText(f"Unit: {unit}")
        self.grid.setText(
            f"Grid {' × '.join(map(format_number, dict.fromkeys(view.steps)))} {unit}"
        )
        if canvas.pointer is None:
            self.position.setText("")
            return
        at = view.to_document(canvas.pointer.pixel)
        x, y = (max(math.ceil(math.log10(scale)), 0) for scale in view.scale)
        self.position.setText(f"x {at.real:z.{x}f}   y {at.imag:z.{y}f} {unit}")

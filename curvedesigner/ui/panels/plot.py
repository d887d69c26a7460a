"""A panel that plots something over the length of the current curve."""

from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout

# isort: split
import pyqtgraph as pg

from curvedesigner.model.document import Curve
from curvedesigner.model.numerals import format_number
from curvedesigner.numerics.arrays import Floats
from curvedesigner.ui.editor import Editor
from curvedesigner.ui.panels.base import Panel
from curvedesigner.ui.theme import Theme, current_theme
from curvedesigner.ui.widgets import Readout


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [format_number(v if abs(v) > spacing / 1e3 else 0, 6) for v in values]


class PlotPanel(Panel):
    """The axes stand still during a drag unless the plot outgrows them, so the eye can compare."""

    area = Qt.DockWidgetArea.BottomDockWidgetArea

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.bar, self.readout = QHBoxLayout(), Readout()
        self.bar.setContentsMargins(4, 0, 0, 0)
        self.bar.addWidget(self.readout, 1)
        self.bar.addStrut(self.fontMetrics().height() + 10)
        axes = {side: _Axis(side) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.disableAutoRange()
        self.plot.hideButtons()
        self.plot.setMinimumSize(200, 90)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.getPlotItem().setContentsMargins(0, 6, 10, 0)
        self.plot.viewport().installEventFilter(self)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickLength=4)
        axes["left"].setWidth(self.fontMetrics().horizontalAdvance("-0.00005") + 28)
        axes["left"].setTickDensity(1.5)
        self._zero = self.add(pg.InfiniteLine(0, angle=0))
        self.line = self.add(pg.PlotCurveItem(antialias=True))
        self._marker = self.add(pg.InfiniteLine(0))
        self.column.addLayout(self.bar)
        self.column.addWidget(self.plot)
        self.along, self.values = np.zeros(0), np.zeros(0)
        self._range = (0.0, 0.0, 0.0)
        self._shown: tuple[object, ...] = ()
        self._look: tuple[object, ...] = ()
        editor.marker_moved.connect(self._show_marker)

    def sizeHint(self) -> QSize:
        return QSize(400, 170)

    def value_label(self, unit: str) -> str:
        raise NotImplementedError

    def sources(self) -> tuple[object, ...]:
        """What the plot depends on besides the current curve."""
        return ()

    def redraw(self, curve: Curve | None) -> None:
        raise NotImplementedError

    def summary(self, unit: str) -> str:
        """The readout while nothing is hovered over."""
        raise NotImplementedError

    def describe(self, value: float, unit: str) -> str:
        """The readout for a value under the pointer."""
        raise NotImplementedError

    def restyle(self, theme: Theme) -> None:
        self.plot.setBackground(theme.paper)
        self._zero.setPen(theme.axis)
        self._marker.setPen(theme.ink)
        unit = self.editor.state.document.unit
        for side, label in (("left", self.value_label(unit)), ("bottom", f"Arc length ({unit})")):
            axis = self.plot.getAxis(side)
            axis.setPen(theme.axis)
            axis.setTextPen(theme.faint)
            axis.setLabel(label)

    def add(self, item: Any) -> Any:
        self.plot.addItem(item, ignoreBounds=True)
        return item

    def refresh(self) -> None:
        state, theme = self.editor.state, current_theme()
        look = (theme, state.document.unit, state.current and state.current.colour)
        if look != self._look:
            self._look = look
            self.restyle(theme)
            if state.current:
                self.line.setPen(theme.curve(state.current.colour), width=1.5)
        shown = (state.current, look, self.editor.session.in_gesture, *self.sources())
        if shown != self._shown:
            self._shown = shown
            self.redraw(state.current)
        self._show_marker()

    def show_values(
        self, along: Floats, values: Floats, length: float, cap: float = np.inf
    ) -> None:
        """Plot values; those beyond ±cap run off the plot."""
        self.along, self.values = along, values
        low, high = max(values.min(initial=0), -cap), min(values.max(initial=0), cap)
        low, high = (-1.0, 1.0) if low == high else (low, high)
        wanted, room = (length or 1.0, low, high), 0.12
        if self.editor.session.in_gesture and len(values):
            right, bottom, top = self._range
            fits = length <= right and bottom <= low and high <= top
            if fits and (high - low) * 8 > top - bottom and length * 2 > right:
                wanted = self._range
            else:
                grow = (high - low) / 4
                wanted = (wanted[0] * 1.1, low - grow * (low < 0), high + grow * (high > 0))
        if wanted != self._range:
            self._range = right, bottom, top = wanted
            pad = (top - bottom) * room
            self.plot.setRange(
                xRange=(-right / 50, right), yRange=(bottom - pad, top + pad), padding=0
            )
        self.line.setData(along, np.clip(values, -3 * cap, 3 * cap))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.editor.set_marker(None)
        elif (
            event.type() == QEvent.Type.MouseMove
            and isinstance(event, QMouseEvent)
            and len(self.along)
        ):
            at = self.plot.getViewBox().mapSceneToView(
                self.plot.mapToScene(event.position().toPoint())
            )
            self.editor.set_marker(float(np.clip(at.x(), self.along[0], self.along[-1])))
        return False

    def _show_marker(self) -> None:
        along, state = self.editor.marker, self.editor.state
        unit = state.document.unit
        self._marker.setVisible(along is not None and len(self.along) > 0)
        if state.current is None:
            self.readout.setText("Select a curve")
        elif along is None or not len(self.along):
            self.readout.setText(self.summary(unit))
        else:
            self._marker.setPos(along)
            value = self.describe(float(np.interp(along, self.along, self.values)), unit)
            self.readout.setText(f"At {format_number(along, 4)} {unit}: {value}")

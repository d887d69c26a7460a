"""The panels' docks and their first layout."""

from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow

from curvedesigner.ui.editor import Editor
from curvedesigner.ui.panels import PANELS
from curvedesigner.ui.panels.base import Panel

_P = TypeVar("_P", bound=Panel)
_RIGHT, _BOTTOM = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class Docks:
    def __init__(self, window: QMainWindow, editor: Editor) -> None:
        self._window = window
        self.panels = [kind(editor) for kind in PANELS]
        self._docks: dict[type[Panel], QDockWidget] = {}
        window.setCorner(Qt.Corner.BottomRightCorner, _RIGHT)
        for panel in self.panels:
            dock = self._docks[type(panel)] = QDockWidget(panel.title, window)
            dock.setObjectName(panel.key)
            dock.setWidget(panel)
        self.reset()

    @property
    def all(self) -> list[QDockWidget]:
        return list(self._docks.values())

    def panel(self, kind: type[_P]) -> _P:
        return next(panel for panel in self.panels if isinstance(panel, kind))

    def reveal(self, kind: type[_P]) -> _P:
        self._docks[kind].show()
        self._docks[kind].raise_()
        return self.panel(kind)

    def reset(self) -> None:
        window = self._window
        for kind, dock in self._docks.items():
            dock.setFloating(False)
            window.addDockWidget(kind.area, dock)
            dock.show()
        width, height = max(300, window.width() // 5), max(185, window.height() // 4)
        for area, along, across, depth in (
            (_RIGHT, _DOWN, _ACROSS, width),
            (_BOTTOM, _ACROSS, _DOWN, height),
        ):
            kinds = [kind for kind in self._docks if kind.area == area]
            docks = [self._docks[kind] for kind in kinds]
            length = window.height() - 90 if along == _DOWN else window.width() - width - 80
            total = sum(kind.share for kind in kinds)
            window.resizeDocks(docks, [length * kind.share // total for kind in kinds], along)
            window.resizeDocks(docks, [depth] * len(docks), across)

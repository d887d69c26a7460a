"""The panels' docks and their first layout."""

from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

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
        window.setDockOptions(window.dockOptions() | QMainWindow.DockOption.GroupedDragging)
        window.setCorner(Qt.Corner.BottomRightCorner, _RIGHT)
        window.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        for panel in self.panels:
            dock = self._docks[type(panel)] = QDockWidget(panel.title, window)
            dock.setObjectName(panel.key)
            dock.setWidget(panel)
            dock.visibilityChanged.connect(panel.set_in_front)
            for signal in (dock.visibilityChanged, dock.topLevelChanged, dock.dockLocationChanged):
                signal.connect(lambda _: QTimer.singleShot(0, window, self.drop_double_titles))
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

    def drop_double_titles(self) -> None:
        """A dock in a stack of tabs is named by its tab, and can be dragged by that."""
        for dock in self.all:
            tabbed = not dock.isFloating() and any(
                not d.isHidden() for d in self._window.tabifiedDockWidgets(dock)
            )
            bar = dock.titleBarWidget()
            if tabbed != (bar is not None):
                dock.setTitleBarWidget(QWidget() if tabbed else None)  # type: ignore[arg-type]
                if bar:
                    bar.deleteLater()

    def reset(self) -> None:
        window = self._window
        for kind, dock in self._docks.items():
            dock.setFloating(False)
            window.addDockWidget(kind.area, dock)
            dock.show()
        by_key = {kind.key: dock for kind, dock in self._docks.items()}
        for kind, dock in self._docks.items():
            if kind.beside:
                window.tabifyDockWidget(by_key[kind.beside], dock)
                by_key[kind.beside].raise_()
        self.drop_double_titles()
        width, height = max(300, window.width() // 5), max(185, window.height() // 4)
        for area, along, across, depth in (
            (_RIGHT, _DOWN, _ACROSS, width),
            (_BOTTOM, _ACROSS, _DOWN, height),
        ):
            kinds = [kind for kind in self._docks if kind.area == area and not kind.beside]
            docks = [self._docks[kind] for kind in kinds]
            length = window.height() - 90 if along == _DOWN else window.width() - width - 80
            total = sum(kind.share for kind in kinds)
            window.resizeDocks(docks, [length * kind.share // total for kind in kinds], along)
            window.resizeDocks(docks, [depth] * len(docks), across)

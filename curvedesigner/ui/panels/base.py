"""What every panel is."""

from typing import ClassVar

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from curvedesigner.ui.editor import Editor


class Panel(QWidget):
    """A view of the editor's state, which does no work while it is out of sight.

    `share` is its first size beside the others in its `area`.
    """

    key: ClassVar[str]
    title: ClassVar[str]
    area: ClassVar[Qt.DockWidgetArea] = Qt.DockWidgetArea.RightDockWidgetArea
    share: ClassVar[int] = 1

    menu_requested = Signal(QPoint)

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(2, 0, 2, 2)
        self.column.setSpacing(2)
        editor.changed.connect(self._refresh_if_seen)

    def refresh(self) -> None:
        """Show the present state. It is called at every step of a drag."""
        raise NotImplementedError

    def offer_menu(self, widget: QWidget) -> None:
        """Give a child the window's context menu for the selection."""
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        widget.customContextMenuRequested.connect(
            lambda at: self.menu_requested.emit(widget.mapToGlobal(at))
        )

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

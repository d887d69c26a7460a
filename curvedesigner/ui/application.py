"""The running program: one window, from start to a clean exit."""

import contextlib
import gc
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QSettings, QStandardPaths, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from curvedesigner import __version__
from curvedesigner.ui.dialogs.messages import show_error
from curvedesigner.ui.theme import RESOURCES
from curvedesigner.ui.window import MainWindow


def configure(application: QApplication) -> None:
    application.setApplicationName("curvedesigner")
    application.setApplicationVersion(__version__)
    application.setStyle("Fusion")  # the one style that has light and dark on every system
    application.setWindowIcon(QIcon(str(RESOURCES / "icons" / "application.svg")))


def run(application: QApplication, path: Path | None) -> int:
    configure(application)
    name = application.applicationName()
    window = MainWindow(
        QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, name, name)
    )
    sys.excepthook = _FaultReporter(window)
    window.show()
    window.activateWindow()
    if path:
        QTimer.singleShot(0, lambda: window.files.open_path(path, preview=False))
    gc.freeze()  # what has been loaded stays, so the collector need not pause a drag to scan it
    status = application.exec()
    # The plots must go before the application does, or pyqtgraph may crash on the way out.
    sys.excepthook = sys.__excepthook__
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return status


class _FaultReporter:
    """Logs an unexpected exception and says so, once for each place that it comes from."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._seen: set[str] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        place = "".join(traceback.format_tb(trace)[-1:])
        if place in self._seen:
            return
        self._seen.add(place)
        folder = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.AppLocalDataLocation
        )
        log = Path(folder) / "faults.log"
        with contextlib.suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8") as file:
                traceback.print_exception(kind, error, trace, file=file)
        text = f"Your document is unharmed; save it to be safe. The details are in {log}."
        QTimer.singleShot(
            0, lambda: show_error(self._window, "Curve Designer met a fault of its own.", text)
        )

"""The wheel holds all that the program needs."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.helpers import ROOT

SCRIPT = """
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
import curvedesigner
from curvedesigner.ui.application import configure
from curvedesigner.ui.window import MainWindow

application = QApplication([])
configure(application)
window = MainWindow(QSettings("settings.ini", QSettings.Format.IniFormat))
assert not application.windowIcon().pixmap(32).isNull()
assert not window.menus.actions["tool select"].icon().pixmap(24).isNull()
print(curvedesigner.__file__, len(window.editor.state.document.curves))
"""


@pytest.mark.qt
def test_the_window_runs_from_the_wheel_with_its_icons_and_examples(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert "curvedesigner = " in next(site.glob("*.dist-info/entry_points.txt")).read_text()
    environment = {**os.environ, "PYTHONPATH": str(site)}
    run = [sys.executable, "-c", SCRIPT]
    printed = subprocess.check_output(run, cwd=tmp_path, env=environment, text=True)
    assert printed.strip() == f"{site / 'curvedesigner' / '__init__.py'} 6"

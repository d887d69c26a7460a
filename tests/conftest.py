"""Tests that need Qt are skipped where its system libraries are missing, but never in CI."""

import os

import pytest
from hypothesis import settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PYTEST_QT_API"] = "pyside6"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

try:
    import PySide6.QtWidgets  # noqa: F401
except ImportError as error:
    if os.environ.get("CI"):
        raise
    NO_QT = f"Qt cannot be loaded ({error}); the README says what to install"
    collect_ignore = ["ui"]
else:
    NO_QT = ""
    pytest_plugins = ["pytestqt.plugin"]


def pytest_runtest_setup(item):
    if NO_QT and item.get_closest_marker("qt"):
        pytest.skip(NO_QT)


def pytest_terminal_summary(terminalreporter):
    if NO_QT:
        terminalreporter.write_line(f"The window's tests were skipped: {NO_QT}.")

import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest

import curvedesigner as cd
from curvedesigner.cli.main import main
from tests.helpers import ROOT
from tests.peers import hausdorff, noisy, outline


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(
        "curve;x;y\nline;0;0\nline;0,3;0,4\nS;0;0\nS;1;1\nS;2;-1\nS;3;0\n"
    )
    (tmp_path / "bad.csv").write_text("x,y\n0,0\n1,one\n")


def run(command):
    try:
        return main(command.split())
    except SystemExit as stop:
        return stop.code


def test_info(capsys):
    assert run("info in.csv --json --unit m") == 0
    report = json.loads(capsys.readouterr().out)
    line, wave = report["curves"]
    assert report["unit"] == "m"
    assert (line["name"], line["kind"], line["degree"]) == ("line", "through-points", 3)
    assert math.isclose(line["length"], 0.5)
    assert (line["inflections"], line["smallest_radius"], wave["inflections"]) == (0, None, 1)
    assert run("info in.csv") == 0
    assert capsys.readouterr().out.splitlines()[2].split()[-3:] == ["0.5", "0", "none"]


def test_convert_through_the_native_file(tmp_path):
    assert run("convert in.csv a.curves --unit cm") == 0
    assert run("convert a.curves a.CSV --samples 3") == 0
    assert (tmp_path / "a.CSV").read_text().splitlines()[:3] == [
        "curve,x,y,unit",
        "line,0,0,cm",
        "line,0.15,0.2,cm",
    ]
    assert run("convert a.curves a.svg --scale 1:2 --tolerance 0,01") == 0
    assert ' 1.5,-2"><title>line<' in (tmp_path / "a.svg").read_text()


def test_warnings_go_to_standard_error(capsys):
    run("convert in.csv a.curves")
    assert run("convert a.curves a.csv --unit m --scale 1:5") == 0
    out, err = capsys.readouterr()
    assert not out
    assert "states its unit, mm" in err
    assert "“scale” has no effect" in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("convert bad.csv out.svg", "bad.csv: Line 3, column 2"),
        ("convert missing.csv out.svg", "Cannot read missing.csv"),
        ("convert in.csv out.doc", "cannot be written"),
        ("convert in.csv nowhere/out.svg", "Cannot write"),
        ("convert in.csv in.csv", "is the input too"),
        ("convert in.csv out.csv --samples 1", "from 2 to"),
        ("convert in.csv out.csv --samples 999999", "limit"),
        ("convert in.csv out.csv --tolerance -1", "greater than 0"),
        ("convert in.csv out.csv --tolerance 1e-30", "too fine"),
        ("info in.csv --encoding klingon", "not a known text encoding"),
        ("info out.svg", "not valid XML"),
        ("info out.stl", "cannot be read"),
        ("missing.curves", "no such file"),
    ],
)
def test_bad_input_exits_with_1_and_touches_nothing(command, message, tmp_path, capsys):
    (tmp_path / "out.svg").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert run(command) == 1
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "command",
    [
        "convert in.csv",
        "convert in.csv o.csv --samples 5 --tolerance 1",
        "convert in.csv o.svg --scale big",
        "info in.csv --unit yd",
        "info in.csv --columns 1",
        "covnert in.csv o.csv",
        "--frobnicate",
    ],
)
def test_wrong_usage_exits_with_2(command):
    assert run(command) == 2


def test_the_package_and_the_commands_load_no_qt_and_write_points_in_any_locale(tmp_path):
    script = (
        "import locale, sys\n"
        "try: locale.setlocale(locale.LC_ALL, '')\n"
        "except locale.Error: pass\n"
        "from curvedesigner.cli.main import main\n"
        "main(['convert', 'in.csv', 'out.csv', '--samples', '2'])\n"
        "sys.exit(any(name.startswith(('PySide6', 'pyqtgraph')) for name in sys.modules))"
    )
    environment = {**os.environ, "LC_ALL": "de_DE.UTF-8", "PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)
    assert "line,0.3,0.4\n" in (tmp_path / "out.csv").read_text()


def test_the_public_names_are_documented():
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in cd.__all__ if f"cd.{name}" not in manual] == []


def test_fair(tmp_path, capsys):
    np.savetxt(tmp_path / "noisy.txt", noisy("ellipse"))
    assert run("fair noisy.txt fair.curves --tolerance 3") == 0
    assert capsys.readouterr().out.startswith("noisy: inflections 44 -> 0, moved 2.9")
    before, after = (
        cd.load(tmp_path / name).curves[0].shape for name in ("noisy.txt", "fair.curves")
    )
    assert hausdorff(outline(before), outline(after)) <= 3
    assert run("fair noisy.txt out.csv --tolerance 0") == 1
    assert run("fair noisy.txt out.csv") == 2
    assert not (tmp_path / "out.csv").exists()

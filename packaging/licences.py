"""Gathers the licence of everything in the bundle, from where it is installed."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

_LICENCE = re.compile(r"licen[cs]e|copying|notice|/sboms/", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")
_INTRODUCTION = """\
Curve Designer is under the MIT licence: see ../LICENSE. It comes with the software below, whose
licences are in the folders of the same names. Texts that those refer to are in common/.

Qt, PySide6 and Shiboken are used unchanged under the GNU LGPL, version 3. They are the shared
libraries in _internal/PySide6 and _internal/shiboken6, which you may replace. Their source is at
https://download.qt.io/official_releases/, and the notices of what Qt itself includes are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def collect(sources: list[str], folder: Path) -> None:
    """`sources` are the bundled modules and libraries. It fails if a licence cannot be found."""
    bundled = {Path(source).resolve() for source in sources if source and Path(source).is_file()}
    python = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = {f"Python {platform.python_version()}": [path / "LICENSE.txt" for path in python]}
    for package in metadata.distributions():
        files = {Path(file.locate()).resolve(): str(file) for file in package.files or ()}
        if package.name != "curvedesigner" and (files.keys() & bundled):
            texts = [p for p, name in files.items() if _LICENCE.search(name) and ".py" not in name]
            if re.match("pyside6|shiboken6", package.name, re.IGNORECASE):
                texts += [_COMMON / "LGPL-3", _COMMON / "GPL-3"]
            found[f"{package.name} {package.version}"] = texts
            bundled -= files.keys()
    for path in bundled:
        if ".so" in path.suffixes and not path.is_relative_to(python[0]):
            found |= {} if path.name.startswith("libpython") else _of_system(path)

    for name, texts in found.items():
        present = [text for text in texts if text.is_file()]
        if not present:
            raise SystemExit(f"No licence was found for {name}.")
        (folder / name).mkdir(parents=True)
        for text in present:
            alike = sum(other.name == text.name for other in present) > 1
            shutil.copy(text, folder / name / "-".join(text.parts[-1 - 2 * alike :]))
    if _COMMON.is_dir():
        shutil.copytree(_COMMON, folder / "common")
    listing = "".join(f"\n  {name}" for name in sorted(found, key=str.lower))
    (folder / "README.txt").write_text(f"{_INTRODUCTION}{listing}\n", encoding="utf-8")


def _of_system(library: Path) -> dict[str, list[Path]]:
    """The package that holds a library of the system, as dpkg or rpm knows it."""

    def ask(*command: str) -> str:
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout

    if shutil.which("dpkg") and (name := ask("dpkg", "-S", f"*/{library.name}").split(":")[0]):
        return {name: [Path("/usr/share/doc", name, "copyright")]}
    texts = ask("rpm", "-qfL", str(library)).splitlines() if shutil.which("rpm") else []
    return {library.name: list(map(Path, texts))}

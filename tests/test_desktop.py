"""The script that puts the stand-alone bundle into a Linux desktop, and takes it out."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.helpers import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it is for Linux desktops")


@pytest.fixture
def bundle(tmp_path):
    folder = tmp_path / 'my "$boats" 100%'
    shutil.copytree(ROOT / "packaging", folder / "share")
    shutil.copy(ROOT / "packaging" / "install.sh", folder)
    (folder / "share" / "curvedesigner.svg").touch()
    (folder / "curvedesigner").touch(0o755)
    return folder


def install(bundle, *arguments):
    """Returns what the user's folders hold of ours after it."""
    home = bundle.parent / "home"
    environment = {"PATH": os.environ["PATH"], "HOME": str(home)}
    subprocess.run([bundle / "install.sh", *arguments], env=environment, check=True)
    return {path.name: path for path in home.rglob("curvedesigner*")}


def test_it_installs_again_after_a_move_and_removes_all(bundle):
    assert len(install(bundle)) == 4
    moved = bundle.rename(bundle.with_name("moved"))
    files = install(moved)
    assert files["curvedesigner"].resolve() == moved / "curvedesigner"
    assert f'Exec="{moved}/curvedesigner" %f\n' in files["curvedesigner.desktop"].read_text()
    assert not install(moved, "--remove")


def test_another_install_keeps_its_command(bundle):
    command = bundle.parent / "home" / ".local" / "bin" / "curvedesigner"
    command.parent.mkdir(parents=True)
    command.symlink_to(sys.executable)
    install(bundle)
    assert install(bundle, "--remove") == {"curvedesigner": command}
    assert str(command.readlink()) == sys.executable


@pytest.mark.skipif(
    not (shutil.which("desktop-file-validate") and shutil.which("update-mime-database")),
    reason="needs desktop-file-utils and shared-mime-info",
)
def test_the_entry_is_valid_and_opens_the_file_type(bundle):
    entry = install(bundle)["curvedesigner.desktop"]
    assert subprocess.check_output(["desktop-file-validate", entry]) == b""
    kind = "application/x-curvedesigner"
    assert f"{kind}:*.curves" in (entry.parent.parent / "mime" / "globs2").read_text()
    assert f"{kind}=curvedesigner.desktop" in entry.with_name("mimeinfo.cache").read_text()

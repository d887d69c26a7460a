"""A private X server, for the tests and scripts that need a real window."""

import contextlib
import os
import shutil
import subprocess


@contextlib.contextmanager
def xvfb(size="1600x1000"):
    """Runs Xvfb on a free display, and gives that display's name."""
    if not shutil.which("Xvfb"):
        raise SystemExit("This needs Xvfb: sudo apt install xvfb")
    read, write = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(write),
        "-screen",
        "0",
        f"{size}x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, pass_fds=[write], **quiet) as server:
        os.close(write)
        try:
            with os.fdopen(read) as pipe:
                number = pipe.readline().strip()
            yield f":{number}"
        finally:
            server.terminate()

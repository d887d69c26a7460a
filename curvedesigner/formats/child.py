"""Running a reader in a process of its own, where its library may hang or die."""

import os
import subprocess
import sys
from types import ModuleType

from curvedesigner.errors import CurveError


def run(
    worker: ModuleType, data: bytes, seconds: float, what: str
) -> subprocess.CompletedProcess[bytes] | None:
    """None if it took too long. A stand-alone bundle calls itself with the worker's `ARGUMENT`."""
    words = [worker.ARGUMENT] if getattr(sys, "frozen", False) else ["-P", str(worker.__file__)]
    try:
        return subprocess.run(
            [sys.executable, *words],
            input=data,
            capture_output=True,
            timeout=seconds,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except OSError as error:
        raise CurveError(f"The reader of {what} cannot be started: {error}.") from None
    except subprocess.SubprocessError:
        return None

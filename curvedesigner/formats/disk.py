"""Reading a file within a limit, and writing one whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from curvedesigner.errors import CurveError

MAX_FILE_BYTES = 200_000_000


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            large = os.fstat(file.fileno()).st_size > MAX_FILE_BYTES
            data = b"" if large else file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise CurveError(f"Cannot read {path}: {_reason(error)}.") from None
    if large or len(data) > MAX_FILE_BYTES:
        raise CurveError(f"{path.name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the target, flush to the disk, then rename: a failure leaves the old file."""
    try:
        target = Path(os.path.realpath(path))  # write through a link, not over it
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "It is a folder or a device")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "The file is read-only")
        partial = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.part")
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with contextlib.suppress(OSError):
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise CurveError(f"Cannot write {path}: {_reason(error)}.") from None


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]

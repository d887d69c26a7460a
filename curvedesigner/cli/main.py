"""The entry point: a command, or else the window."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from curvedesigner import __version__
from curvedesigner.cli import check, compare, convert, fair, hydrostatics, info
from curvedesigner.errors import CurveError
from curvedesigner.formats import workbook_worker

COMMANDS = {
    "convert": convert,
    "info": info,
    "fair": fair,
    "hydrostatics": hydrostatics,
    "check": check,
    "compare": compare,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 bad input, 2 wrong usage."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    if words == ["--read-3dm"]:  # a stand-alone bundle is its own child process
        from curvedesigner.formats.rhino import worker

        return worker.main()
    if words == [workbook_worker.ARGUMENT]:
        return workbook_worker.main()
    try:
        if words and words[0] in COMMANDS:
            command = COMMANDS[words[0]]
            parser = argparse.ArgumentParser(
                f"curvedesigner {words[0]}", description=command.__doc__, allow_abbrev=False
            )
            command.add_arguments(parser)
            command.run(parser.parse_args(getattr(command, "prepared", list)(words[1:])))
            sys.stdout.flush()
            return 0
        return _open_window(words)
    except CurveError as error:
        print(f"curvedesigner: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<14}{command.__doc__}" for name, command in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "curvedesigner",
        usage="%(prog)s [FILE]\n       %(prog)s COMMAND ...",
        description="Draw fair curves. With no command, the window opens.",
        epilog=f"commands (each has --help, and needs no display):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    options, extra = parser.parse_known_args(words)
    path = options.file
    # Unlike Path's, these two do not raise in a folder that may not be read.
    if path and not os.path.exists(path) and not path.suffix:  # noqa: PTH110
        parser.error(f"{path} is neither a file nor a command ({', '.join(COMMANDS)})")
    if extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    if path and not os.path.isfile(path):  # noqa: PTH113
        raise CurveError(f"Cannot read {path}: there is no such file.")

    from curvedesigner.ui.launch import launch

    return launch(path)

"""The flags and the reading that commands share."""

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from curvedesigner.errors import CurveError
from curvedesigner.formats.base import ReadOptions
from curvedesigner.formats.grid import SEPARATORS
from curvedesigner.formats.registry import NATIVE, POINTS, WRITABLE, format_of, read_file
from curvedesigner.model.document import Document
from curvedesigner.model.units import MILLIMETRES

_T = TypeVar("_T")
_SEPARATORS = {name: character for character, name in SEPARATORS.items()}
_DECIMALS = {"point": ".", "comma": ","}
_READ_AS = {"points": POINTS}


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table (each is worked out if not given)")
    group.add_argument(
        "--unit", choices=MILLIMETRES, help="the unit of a file that states none (mm)"
    )
    group.add_argument(
        "--as", dest="read_as", choices=_READ_AS, help="what it holds, whatever its suffix"
    )
    group.add_argument("--separator", choices=_SEPARATORS, help="what stands between cells")
    group.add_argument("--decimal", choices=_DECIMALS, help="the decimal mark")
    group.add_argument(
        "--columns", type=_columns, metavar="X,Y", help="the columns of x and y, from 1"
    )
    group.add_argument("--closed", action="store_true", help="make each curve a smooth loop")
    group.add_argument("--skip-bad-rows", action="store_true", help="warn of them, and read on")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")


def read(path: Path, arguments: argparse.Namespace) -> Document:
    options = ReadOptions(
        arguments.unit,
        arguments.encoding,
        _SEPARATORS.get(arguments.separator),
        _DECIMALS.get(arguments.decimal),
        arguments.columns,
        arguments.skip_bad_rows,
        arguments.closed,
    )
    reading = read_file(path, options, _READ_AS.get(arguments.read_as))
    warn(path, reading.notes)
    return reading.document


def writable(target: Path, source: Path) -> Path:
    """`target`, if its format can be written and doing so loses nothing."""
    lossy = format_of(target, WRITABLE) is not NATIVE
    if lossy and target.exists() and source.exists() and target.samefile(source):
        raise CurveError(
            f"{target} is the input too, and its points would be lost. Name another file."
        )
    return target


def warn(path: Path, notes: Iterable[str]) -> None:
    for note in notes:
        print(f"curvedesigner: warning: {path.name}: {note}", file=sys.stderr)


def typed(parse: Callable[[str], _T]) -> Callable[[str], _T]:
    """One of our parsers as an argparse type, which keeps its message."""

    def convert(text: str) -> _T:
        try:
            return parse(text)
        except CurveError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _columns(text: str) -> tuple[int, int]:
    numbers = [int(part) if part.strip().isdecimal() else 0 for part in text.split(",")]
    if len(numbers) != 2 or min(numbers) < 1 or numbers[0] == numbers[1]:
        raise argparse.ArgumentTypeError("give two different column numbers, such as 2,3")
    return numbers[0] - 1, numbers[1] - 1

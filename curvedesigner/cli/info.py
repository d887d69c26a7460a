"""List a file's curves, with their length, inflections and smallest radius."""

import argparse
import json
from pathlib import Path
from typing import Any

from curvedesigner.cli.reading import add_reading_arguments, read
from curvedesigner.formats.base import one_line
from curvedesigner.model.document import Curve
from curvedesigner.model.numerals import format_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a document or a table of points")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_reading_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    document = read(arguments.file, arguments)
    curves = [_facts(curve) for curve in document.curves]
    if arguments.json:
        print(json.dumps({"unit": document.unit, "curves": curves}, indent=2))
        return
    rows = [[key.replace("_", " ") for key in curves[0]]] if curves else []
    rows += [[_shown(value) for value in facts.values()] for facts in curves]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"unit: {document.unit}" + ("" if curves else "\nno curves"))
    for row in rows:
        print(
            "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        )


def _facts(curve: Curve) -> dict[str, Any]:
    shape = curve.shape
    tightest = shape.profile.tightest
    return {
        "name": curve.name,
        "kind": curve.definition.kind,
        "degree": shape.degree,
        "points": len(curve.definition.points),
        "closed": shape.closed,
        "length": shape.length(),
        "inflections": len(shape.profile.inflections[0]),
        "smallest_radius": tightest.radius if tightest else None,
    }


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format_number(value)
    return "none" if value is None else one_line(str(value))

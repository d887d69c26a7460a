"""Read one file and write another; the suffixes pick the formats."""

import argparse
from dataclasses import fields
from pathlib import Path

from curvedesigner.cli.reading import add_reading_arguments, read, typed, warn, writable
from curvedesigner.formats.base import DEFAULT_SAMPLES, WriteOptions, parse_scale
from curvedesigner.formats.registry import WRITABLE, write_file
from curvedesigner.model.numerals import parse_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    suffixes = ", ".join(entry.suffixes[0] for entry in WRITABLE)
    parser.add_argument("source", type=Path, metavar="IN", help="a document or a table of points")
    parser.add_argument("target", type=Path, metavar="OUT", help=f"the file to write: {suffixes}")
    rows = parser.add_mutually_exclusive_group()
    rows.add_argument(
        "--samples",
        type=int,
        metavar="N",
        help=f"CSV: rows a curve, at equal steps of length ({DEFAULT_SAMPLES})",
    )
    rows.add_argument(
        "--tolerance",
        type=typed(parse_number),
        metavar="D",
        help="the furthest that CSV's polyline or SVG's path may stray, in the document's unit",
    )
    rows.add_argument(
        "--defining", action="store_true", help="CSV: the defining points, not samples"
    )
    parser.add_argument(
        "--curvature", action="store_true", help="CSV: add length, tangent and curvature"
    )
    parser.add_argument(
        "--scale", type=typed(parse_scale), default=1.0, metavar="1:N", help="SVG: the scale (1:1)"
    )
    parser.add_argument("--points", action="store_true", help="SVG: add a layer of points")
    parser.add_argument("--combs", action="store_true", help="SVG: add a layer of curvature combs")
    parser.add_argument(
        "--line-width",
        type=typed(parse_number),
        metavar="MM",
        help="SVG: the curves' width on paper",
    )
    add_reading_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    options = WriteOptions(**{f.name: getattr(arguments, f.name) for f in fields(WriteOptions)})
    target = writable(arguments.target, arguments.source)
    warn(target, write_file(read(arguments.source, arguments), target, options))

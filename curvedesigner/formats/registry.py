"""The table of formats, which feeds the dialogs, drag and drop, `convert`, `load` and `save`."""

import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path

from curvedesigner.errors import CurveError, counted, quoted
from curvedesigner.formats import csv_export, native, points, svg_export
from curvedesigner.formats.base import Reading, ReadOptions, WriteOptions
from curvedesigner.formats.disk import read_bytes, write_atomically
from curvedesigner.geometry.bspline import BSpline
from curvedesigner.model.document import Document
from curvedesigner.model.kinds import ControlCurve


@dataclass(frozen=True)
class Format:
    """`read` takes the bytes and the file's stem. `options` names the `WriteOptions` that count."""

    key: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[bytes, str, ReadOptions], Reading] | None = None
    write: Callable[[Document, WriteOptions], bytes] | None = None
    options: tuple[str, ...] = ()


NATIVE = Format("native", "Curve Designer document", (".curves",), native.read, native.write)
POINTS = Format(
    "points",
    "Table of points",
    (".csv", ".tsv", ".txt", ".tab", ".xy", ".xyz", ".pts"),
    points.read,
)
SVG = Format(
    "svg",
    "SVG drawing",
    (".svg",),
    None,
    svg_export.write,
    ("tolerance", "scale", "points", "combs", "line_width"),
)
CSV = Format(
    "csv",
    "CSV table",
    (".csv",),
    None,
    csv_export.write,
    ("samples", "tolerance", "curvature", "defining"),
)
FORMATS = (NATIVE, POINTS, SVG, CSV)
READABLE = tuple(entry for entry in FORMATS if entry.read)
WRITABLE = tuple(entry for entry in FORMATS if entry.write)


def format_of(path: Path, among: tuple[Format, ...]) -> Format:
    """The format that the path's suffix names, from `READABLE` or `WRITABLE`."""
    for entry in among:
        if path.suffix.lower() in entry.suffixes:
            return entry
    verb = "read" if among is READABLE else "written"
    suffixes = ", ".join(suffix for entry in among for suffix in entry.suffixes)
    hint = " If it is a table of points, say so (--as points)." if among is READABLE else ""
    raise CurveError(
        f"{path.name}: this kind of file cannot be {verb}. These can: {suffixes}.{hint}"
    )


def read_file(path: Path, options: ReadOptions, entry: Format | None = None) -> Reading:
    entry = entry or format_of(path, READABLE)
    assert entry.read
    data = read_bytes(path)
    try:
        reading = entry.read(data, path.stem, options)
    except CurveError as error:
        raise CurveError(f"{path.name}: {error}") from None
    if options.unit not in (None, reading.document.unit):
        note = f"The file states its unit, {reading.document.unit}, so {options.unit} was not used."
        return replace(reading, notes=(*reading.notes, note))
    return reading


def write_file(document: Document, path: Path, options: WriteOptions) -> list[str]:
    """Write the whole file or none of it. Returns notes on what was left out or had no effect."""
    entry = format_of(path, WRITABLE)
    assert entry.write
    write_atomically(path, entry.write(document, options))
    notes = [
        f"The option {quoted(field.name)} has no effect on a {path.suffix} file."
        for field in fields(options)
        if field.name not in entry.options and getattr(options, field.name) != field.default
    ]
    hidden = sum(not curve.visible for curve in document.curves)
    if hidden and entry is not NATIVE:
        notes.append(f"Left out: {counted(hidden, 'hidden curve')}.")
    return notes


def load(path: str | os.PathLike[str], *, unit: str | None = None) -> Document:
    """Read any format that can be read. `unit` is for a file that states none.

    What the reader assumed or skipped is issued as a `UserWarning`.
    """
    reading = read_file(_as_path(path), ReadOptions(unit=unit))
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.document


def save(
    document: Document | BSpline | Mapping[str, BSpline],
    path: str | os.PathLike[str],
    *,
    samples: int | None = None,
    tolerance: float | None = None,
    scale: float = 1.0,
    unit: str | None = None,
) -> None:
    """Write the format that the suffix names, atomically. `scale` is the N of 1:N.

    A curve, or curves by name, can stand in for a document; `unit` is then theirs, by default mm.
    """
    if isinstance(document, BSpline):
        document = {"Curve 1": document}
    if isinstance(document, Mapping) and all(isinstance(c, BSpline) for c in document.values()):
        shapes, document = document, Document(unit or "mm")
        for name, shape in shapes.items():
            document = document.with_new(name, ControlCurve.of(shape))
    if not isinstance(document, Document):
        raise CurveError(
            f"save takes a document, a curve or a dict of curves, not {quoted(document)}."
        )
    if unit not in (None, document.unit):
        raise CurveError(f"This document has its own unit, {document.unit}; leave `unit` out.")
    for note in write_file(document, _as_path(path), WriteOptions(samples, tolerance, scale)):
        warnings.warn(note, stacklevel=2)


def _as_path(path: str | os.PathLike[str]) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise CurveError(f"Expected the path of a file, not {quoted(path)}.") from None

"""The native *.curves file: JSON, one point a line. docs/formats.md describes it.

A change that an older program could not read whole raises `VERSION`, upgrades older files in
`read`, and adds a sample to tests/samples.
"""

import json
from dataclasses import MISSING, fields
from typing import Any

import numpy as np

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats.base import Reading, ReadOptions, WriteOptions
from curvedesigner.formats.text import decode
from curvedesigner.model.document import IMPORTED, SNAPSHOT, Curve, Document
from curvedesigner.model.kinds import KINDS
from curvedesigner.model.kinds.base import Definition, one_of
from curvedesigner.numerics.arrays import as_count

FORMAT, VERSION = "curvedesigner", 1
_DEFINITIONS = ("definition", IMPORTED, SNAPSHOT)


def write(document: Document, options: WriteOptions | None = None) -> bytes:
    curves = [_record(curve) for curve in document.curves]
    top = {"format": FORMAT, "version": VERSION, "unit": document.unit, "curves": curves}
    return (_lines(top) + "\n").encode("utf-8", errors="backslashreplace")


def read(data: bytes, name: str = "", options: ReadOptions | None = None) -> Reading:
    top = _parse(decode(data, guess=False).content)
    if not isinstance(top, dict) or top.get("format") != FORMAT:
        raise CurveError("This is not a Curve Designer document.")
    version = as_count(top.get("version"), "The format version", 1, 10**9)
    if version > VERSION:
        raise CurveError(
            f"It was saved by a newer Curve Designer (format {version}; this one reads up to "
            f"{VERSION}). Update the program to open it."
        )
    _check_keys(top, {"format", "version", "unit", "curves"}, {"unit", "curves"})
    if not isinstance(top["curves"], list):
        raise CurveError("“curves” must be a list.")
    curves = []
    for number, record in enumerate(top["curves"], 1):
        try:
            curves.append(_curve(record))
        except CurveError as error:
            raise CurveError(f"Curve {number}: {error}") from None
    document = Document(top["unit"], tuple(curves))
    _check_links(document)
    return Reading(document)


def _record(item: Curve | Definition) -> dict[str, Any]:
    record: dict[str, Any] = {"kind": item.kind} if isinstance(item, Definition) else {}
    for field in fields(item):
        value = getattr(item, field.name)
        if isinstance(value, Definition):
            value = _record(value)
        if value is not None and not (field.name == "pins" and not value):
            record[field.name] = value.tolist() if isinstance(value, np.ndarray) else value
    return dict(sorted(record.items(), key=lambda pair: pair[0] in (*_DEFINITIONS, "points")))


def _lines(value: Any, indent: str = "") -> str:
    """JSON with each innermost list on one line."""
    inner = indent + "  "
    if isinstance(value, dict):
        rows, brackets = [f'"{key}": {_lines(item, inner)}' for key, item in value.items()], "{}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        rows, brackets = [_lines(item, inner) for item in value], "[]"
    elif isinstance(value, list) and value and isinstance(value[0], list):
        rows, brackets = [repr(row) for row in value], "[]"
    else:
        return json.dumps(value, ensure_ascii=False)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(rows) + f"\n{indent}{brackets[1]}"


def _parse(text: str) -> Any:
    if not text.strip():
        raise CurveError("The file is empty.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise CurveError(f"The file is damaged at {place}: {error.msg.lower()}.") from None
    except (RecursionError, ValueError):
        raise CurveError(
            "The file is damaged: it is nested too deeply or has a huge number."
        ) from None


def _curve(record: Any) -> Curve:
    values = _arguments(Curve, record)
    values["id"] = as_count(values["id"], "The id", 0, 2**53)
    for key in _DEFINITIONS:
        if key == "definition" or values.get(key) is not None:
            values[key] = _definition(values[key])
    return Curve(**values)


def _definition(record: Any) -> Definition:
    if not isinstance(record, dict):
        raise CurveError(f"Expected a curve's definition, not {quoted(record)}.")
    values = dict(record)
    kind = values.pop("kind", None)
    one_of(kind, KINDS, "The kind")
    definition = KINDS[kind](**_arguments(KINDS[kind], values))
    _ = definition.shape
    return definition


def _arguments(cls: Any, record: Any) -> dict[str, Any]:
    if not isinstance(record, dict):
        raise CurveError(f"Expected an object, not {quoted(record)}.")
    required = {field.name for field in fields(cls) if field.default is MISSING}
    _check_keys(record, {field.name for field in fields(cls)}, required)
    return dict(record)


def _check_keys(record: dict[str, Any], known: set[str], required: set[str]) -> None:
    """An unknown key is refused, since the next save would drop it."""
    if unknown := record.keys() - known:
        raise CurveError(f"The key {quoted(min(unknown))} is unknown.")
    if missing := required - record.keys():
        raise CurveError(f"The key {quoted(min(missing))} is missing.")


def _check_links(document: Document) -> None:
    names: set[str] = set()
    for number, curve in enumerate(document.curves, 1):
        if document.by_id[curve.id] is not curve or curve.name in names:
            raise CurveError(f"Curve {number}: another curve has the same id or name.")
        names.add(curve.name)
        reference = curve.reference
        if type(reference) is int:
            found = reference in document.by_id and reference != curve.id
        else:
            found = reference is None or (
                reference in (IMPORTED, SNAPSHOT) and getattr(curve, reference)
            )
        if not found:
            raise CurveError(f"Curve {number}: its reference {quoted(reference)} does not exist.")

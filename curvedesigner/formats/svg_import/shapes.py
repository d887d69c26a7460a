"""The outlines of paths and of the basic shapes."""

import math
import re
from collections.abc import Iterator

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats.svg_import.outlines import Outline
from curvedesigner.formats.svg_import.tree import Element
from curvedesigner.formats.svg_import.values import NUMBER, Frame, number

SHAPES = {
    "path": "Path",
    "line": "Line",
    "polyline": "Polyline",
    "polygon": "Polygon",
    "rect": "Rectangle",
    "circle": "Circle",
    "ellipse": "Ellipse",
}

_GAP = r"[\s,]*+"
# A number is atomic, or "L10" would be taken for "L1 0". An arc's flags need nothing between them.
_VALUE, _FLAG = rf"((?>{NUMBER})){_GAP}", rf"([01]){_GAP}"
_COUNTS = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "Z": 0}
_ARGUMENTS = {command: re.compile(_VALUE * count) for command, count in _COUNTS.items()}
_ARGUMENTS["A"] = re.compile(_VALUE * 3 + _FLAG * 2 + _VALUE * 2)
_COMMAND = re.compile(rf"([MLHVCSQTAZmlhvcsqtaz]){_GAP}")


def outlines_of(element: Element, frame: Frame) -> Iterator[Outline]:
    """In the element's own coordinates. What comes before a fault in its data is still given."""
    get = element.get
    match element.tag:
        case "path":
            yield from _path("" if get("d") == "none" else get("d"))
        case "polyline" | "polygon" if get("points"):
            for outline in _path(get("points"), "M"):
                outline.closed = element.tag == "polygon"
                yield outline
        case "line":
            line = Outline(frame.point(get("x1"), get("y1")))
            line.add(frame.point(get("x2"), get("y2")))
            yield line
        case "rect":
            size = _sizes(frame.point(get("width"), get("height")))
            yield _rectangle(frame.point(get("x"), get("y")), size, _radii(element, frame))
        case "circle":
            radius = frame.length(get("r") or "0", abs(frame.size) / math.sqrt(2))
            yield _ellipse(frame.point(get("cx"), get("cy")), _sizes(radius * (1 + 1j)))
        case "ellipse":
            yield _ellipse(frame.point(get("cx"), get("cy")), _radii(element, frame))


def _commands(data: str, command: str) -> Iterator[tuple[str, list[float]]]:
    """Each command with its numbers, once for every set of them."""
    position = 0
    while position < len(data):
        start = position
        if letter := _COMMAND.match(data, position):
            command, position = letter[1], letter.end()
        if not start and command not in ("M", "m"):
            raise CurveError(f"its data must begin with M, not {quoted(data, 12)}.")
        found = _ARGUMENTS[command.upper()].match(data, position)
        if not found or found.end() == start:
            raise CurveError(f"its data was read only as far as {quoted(data[start:], 24)}.")
        yield command, [number(text) for text in found.groups()]
        command, position = {"M": "L", "m": "l"}.get(command, command), found.end()


def _path(data: str, command: str = "") -> Iterator[Outline]:
    """One outline for each subpath. `command` is the first, where the data leaves that out."""
    outline, previous, handle = Outline(0), "Z", 0j
    try:
        for letter, values in _commands(data, command):
            kind, here = letter.upper(), outline.end
            base = here if letter.islower() else 0j
            points = [base + complex(*values[i : i + 2]) for i in range(0, len(values) - 1, 2)]
            if kind in "MZ":
                outline.closed = kind == "Z"
                if previous != "Z":
                    yield outline
                outline = Outline(points[0] if points else outline.start)
            elif kind == "H":
                outline.add(complex(base.real + values[0], here.imag))
            elif kind == "V":
                outline.add(complex(here.real, base.imag + values[0]))
            elif kind == "A":
                radii, end = complex(*values[:2]), base + complex(*values[5:])
                outline.add_arc(radii, values[2], bool(values[3]), bool(values[4]), end)
            else:
                if kind in "ST":  # only a handle of the same degree is mirrored
                    mirrors = previous in ("CS" if kind == "S" else "QT")
                    points.insert(0, 2 * here - handle if mirrors else here)
                outline.add(*points)
                handle = points[len(points) - 2]
            previous = kind
    except CurveError:
        if outline.segments:
            yield outline
        raise
    if previous != "Z":
        yield outline


def _sizes(size: complex) -> complex:
    if (least := min(size.real, size.imag)) < 0:
        raise CurveError(f"a size cannot be negative, as {least:g} is.")
    return size


def _radii(element: Element, frame: Frame) -> complex:
    """One that is missing is as the other."""
    rx, ry = (element.get(name).replace("auto", "") for name in ("rx", "ry"))
    radii = _sizes(frame.point(rx, ry))
    return complex(radii.real if rx else radii.imag, radii.imag if ry else radii.real)


def _ellipse(centre: complex, radii: complex) -> Outline:
    outline = Outline(centre + radii.real, closed=True)
    if radii.real and radii.imag:
        for end in (1j * radii.imag, -radii.real, -1j * radii.imag, radii.real):
            outline.add_arc(radii, 0, False, True, centre + end)
    return outline


def _rectangle(corner: complex, size: complex, radii: complex) -> Outline:
    width, height = size.real, size.imag
    rx, ry = min(radii.real, width / 2), min(radii.imag, height / 2)
    if not (rx and ry):
        rx = ry = 0
    outline = Outline(corner + rx, closed=True)
    sides = (
        ((width - rx, 0), (width, ry)),
        ((width, height - ry), (width - rx, height)),
        ((rx, height), (0, height - ry)),
        ((0, ry), (rx, 0)),
    )
    for straight, turned in sides if width and height else ():
        outline.add(corner + complex(*straight))
        outline.add_arc(complex(rx, ry), 0, False, True, corner + complex(*turned))
    return outline

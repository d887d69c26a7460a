"""SVG's numbers, lengths, transforms and viewports. Points are x + iy."""

import cmath
import math
import re
from typing import NamedTuple

from curvedesigner.errors import CurveError, quoted
from curvedesigner.numerics.arrays import MAX_COORDINATE

NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
PIXEL_MM = 25.4 / 96
PHYSICAL = {"in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6, "pt": 96 / 72, "pc": 16}
USUAL_FONT = 16.0

_PIXELS = PHYSICAL | {"": 1, "px": 1}
_DEGREES = {"": 1, "deg": 1, "rad": 180 / math.pi, "grad": 0.9, "turn": 360}
_QUANTITY = re.compile(rf"({NUMBER})\s*+([a-zA-Z]*+%?)")
_FUNCTION = re.compile(r"([a-zA-Z]++)\s*+\(([^()]{0,1000})\)[\s,]*+")
_ALIGNMENT = re.compile(r"(?:defer\s+)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(meet|slice))?")
_SHARES = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


class Map(NamedTuple):
    """An affine map, as the images of the two axes and of the origin."""

    x: complex = 1
    y: complex = 1j
    origin: complex = 0

    def __call__(self, z: complex) -> complex:
        return self.vector(z) + self.origin

    def vector(self, z: complex) -> complex:
        return z.real * self.x + z.imag * self.y

    def after(self, inner: "Map") -> "Map":
        both = Map(self.vector(inner.x), self.vector(inner.y), self(inner.origin))
        if not all(abs(z.real) + abs(z.imag) < 1e100 for z in both):
            raise CurveError("its transforms enlarge it past any limit.")
        return both

    def about(self, centre: complex) -> "Map":
        return self._replace(origin=self.origin + centre - self.vector(centre))

    @property
    def flat(self) -> bool:
        return (self.x.conjugate() * self.y).imag == 0


class Frame(NamedTuple):
    """What relative lengths refer to: the viewport's width + i·height, and the size of the font."""

    size: complex = 0
    font: float = USUAL_FONT

    def length(self, text: str, whole: float) -> float:
        """In user units. A percentage is one of `whole`."""
        value, unit = quantity(text)
        relative = {"%": whole / 100, "em": self.font, "ex": self.font / 2, "rem": USUAL_FONT}
        scale = _PIXELS.get(unit) or relative.get(unit)
        if scale is None:
            raise CurveError(f"{quoted(text)} is not a length.")
        if unit == "%" and value and not whole:
            raise CurveError(f"{quoted(text)} needs a drawing that states its size.")
        return value * scale

    def point(self, x: str, y: str) -> complex:
        return complex(self.length(x or "0", self.size.real), self.length(y or "0", self.size.imag))


def number(text: str) -> float:
    """`text` matches NUMBER."""
    if abs(value := float(text)) > MAX_COORDINATE:
        raise CurveError(f"{quoted(text)} is past the limit of {MAX_COORDINATE:g}.")
    return value


def quantity(text: str) -> tuple[float, str]:
    """A number and its unit, in lower case."""
    if not (found := _QUANTITY.fullmatch(text.strip())):
        hint = " SVG needs decimal points." if re.search(r"\d,\d", text[:40]) else ""
        raise CurveError(f"{quoted(text)} is not a number.{hint}")
    return number(found[1]), found[2].lower()


def transform(text: str, frame: Frame) -> Map:
    """The attribute, or the CSS property with its units."""
    whole, position = Map(), 0
    while position < len(text) and text != "none":
        found = _FUNCTION.match(text, position)
        step = found and _step(found[1].lower(), _words(found[2]), frame)
        if not found or not step:
            raise CurveError(f"{quoted(text[position:])} is not a transform.")
        whole, position = whole.after(step), found.end()
    return whole


def _words(text: str) -> list[str]:
    """The numbers of a list, each with its unit; none at all if it holds anything else."""
    if len(text) > 1000 or _QUANTITY.sub("", text).replace(",", "").strip():
        return []
    return [found[0] for found in _QUANTITY.finditer(text)]


def _step(name: str, words: list[str], frame: Frame) -> Map | None:
    values = [value / (100 if unit == "%" else 1) for value, unit in map(quantity, words)]
    match name, len(words):
        case "matrix", 6:
            return Map(*(complex(*values[i : i + 2]) for i in (0, 2, 4)))
        case ("translate", 1 | 2) | ("translatex", 1):
            return Map(origin=frame.point(words[0], "".join(words[1:])))
        case "translatey", 1:
            return Map(origin=frame.point("", words[0]))
        case "scale", 1 | 2:
            return Map(values[0], 1j * values[-1])
        case "scalex", 1:
            return Map(x=values[0])
        case "scaley", 1:
            return Map(y=1j * values[0])
        case "rotate", 1 | 3:
            axis = direction(_angle(words[0]))
            return Map(axis, 1j * axis).about(complex(*values[1:]))
        case "skewx", 1:
            return Map(y=math.tan(math.radians(_angle(words[0]))) + 1j)
        case "skewy", 1:
            return Map(x=1 + 1j * math.tan(math.radians(_angle(words[0]))))
    return None


def _angle(text: str) -> float:
    value, unit = quantity(text)
    if unit not in _DEGREES:
        raise CurveError(f"{quoted(text)} is not an angle.")
    return value * _DEGREES[unit]


def direction(degrees: float) -> complex:
    """Quarter turns are exact."""
    return 1j ** int(degrees // 90 % 4) * cmath.rect(1, math.radians(degrees % 90))


def view_box(text: str) -> tuple[complex, complex] | None:
    """Its corner and its size."""
    if not text:
        return None
    values = [quantity(word)[0] for word in _words(text)]
    if len(values) != 4 or min(values[2:]) < 1 / MAX_COORDINATE:
        raise CurveError(f"the viewBox {quoted(text)} is not x, y and a width and height above 0.")
    return complex(*values[:2]), complex(*values[2:])


def fitted(box: tuple[complex, complex], size: complex, aspect: str) -> Map:
    """The map of a viewBox into a viewport of that size, by preserveAspectRatio."""
    found = _ALIGNMENT.fullmatch(aspect)
    across, down, rule = found.groups() if found else ("Mid", "Mid", "meet")
    corner, inner = box
    x, y = size.real / inner.real, size.imag / inner.imag
    shift = 0j
    if across:
        x = y = max(x, y) if rule == "slice" else min(x, y)
        spare = size - inner * x
        shift = complex(spare.real * _SHARES[across], spare.imag * _SHARES[down])
    return Map(x, 1j * y, shift).after(Map(origin=-corner))

"""The few properties that bear on curves, from attributes, style sheets and `style`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PIL import ImageColor

from curvedesigner.errors import quoted
from curvedesigner.formats.drawing import PastLimit
from curvedesigner.formats.svg_import.tree import Element

MAX_SHEET, MAX_STEPS = 2_000_000, 1_000_000

_PLACING = ("display", "visibility", "transform", "transform-origin", "transform-box")
_PROPERTIES = frozenset((*_PLACING, "stroke", "color", "font-size", "clip-path", "mask"))
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_DECLARATION = re.compile(rf"(?<![^;\s])({'|'.join(_PROPERTIES)})\s*+:([^;]*+)", re.IGNORECASE)
_BLOCK_PART = re.compile(r"""((?:"[^"\n]{0,999}+"|'[^'\n]{0,999}+'|[^{};])*+)([{};]|\Z)""")
_SCREEN = re.compile(r"@media\s+(?:all|screen)", re.IGNORECASE)
_NAME = r"[\w-]++"
_SIMPLE = re.compile(
    rf"""([#.]?{_NAME})|\[({_NAME})(?:=["']?([^]"']*+)["']?)?]|\*|(\s*+>\s*+|\s++)"""
)
_IMPORTANT = re.compile(r"!\s*important\s*$", re.IGNORECASE)
_MOST_PARTS = 32

Declarations = dict[str, tuple[bool, str]]
"""For each property, whether it is important, and its value."""


class _Compound(NamedTuple):
    """What one element must have. `child` ties it to the parent, not to any ancestor."""

    marks: set[str]
    attributes: list[tuple[str, str | None]]
    child: bool


class _Rule(NamedTuple):
    rank: tuple[int, ...]
    selector: list[_Compound]
    declarations: Declarations


class Styles:
    """`unread` holds the selectors that would hide or move something, but are not understood."""

    def __init__(self, sheets: list[str]) -> None:
        if sum(map(len, sheets)) > MAX_SHEET:
            raise PastLimit(f"The style sheets are past the limit of {MAX_SHEET:,} characters.")
        self.unread: list[str] = []
        self._rules: dict[str, list[_Rule]] = defaultdict(list)
        self._found: dict[Element, dict[str, str]] = {}
        self._marks: dict[Element, set[str]] = {}
        self._steps = 0
        blocks = (block for sheet in sheets for block in _blocks(sheet))
        for order, (selectors, body) in enumerate(blocks):
            if declarations := _declarations(body):
                for text in selectors.split(","):
                    self._add(text.strip(), order, declarations)

    def of(self, element: Element) -> dict[str, str]:
        """The element's own properties. What it inherits is left to the caller."""
        if element not in self._found:
            own = _PROPERTIES.intersection(element.attributes)
            found = {name: (False, element.get(name)) for name in own}
            layers = [rule.declarations for rule in self._matching(element)] if self._rules else []
            for layer in (*layers, _declarations(element.get("style"))):
                for name, declared in layer.items():
                    if name not in found or declared[0] >= found[name][0]:
                        found[name] = declared
            self._found[element] = {
                name: value.lower() for name, (_, value) in found.items() if value != "inherit"
            }
        return self._found[element]

    def _add(self, text: str, order: int, declarations: Declarations) -> None:
        self._spend(10)
        selector = _selector(text)
        if selector is None:
            if any(name in declarations for name in _PLACING):
                self.unread.append(quoted(text))
            return
        signs = [mark[0] for part in selector for mark in part.marks]
        classes = signs.count(".") + sum(len(part.attributes) for part in selector)
        rank = signs.count("#"), classes, len(signs) - signs.count("#") - signs.count("."), order
        self._rules[min(selector[-1].marks, default="*")].append(
            _Rule(rank, selector, declarations)
        )

    def _matching(self, element: Element) -> list[_Rule]:
        rules = (r for mark in ("*", *self._marks_of(element)) for r in self._rules.get(mark, ()))
        matching = (rule for rule in rules if self._matches(rule.selector, element))
        return sorted(matching, key=lambda rule: rule.rank)

    def _matches(self, selector: list[_Compound], element: Element) -> bool:
        """From the right, keeping every element that the part so far could stand for."""
        candidates = [element]
        for part in reversed(selector):
            self._spend(len(candidates) * (1 + len(part.attributes)))
            fitting = [other for other in candidates if self._fits(part, other)]
            if not fitting or part is selector[0]:
                return bool(fitting)
            parents = [other.parent for other in fitting if other.parent]
            candidates = parents if part.child else list(_upwards(fitting[0].parent))
        return False

    def _fits(self, part: _Compound, element: Element) -> bool:
        given = element.attributes
        return part.marks <= self._marks_of(element) and all(
            name in given and value in (None, given[name]) for name, value in part.attributes
        )

    def _marks_of(self, element: Element) -> set[str]:
        """Its tag, id and classes, as selectors write them."""
        if element not in self._marks:
            classes = (f".{name}" for name in element.get("class").split(maxsplit=1000))
            self._marks[element] = {element.tag, f"#{element.get('id')}", *classes}
        return self._marks[element]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise PastLimit(f"The style sheets are past the limit of {MAX_STEPS:,} comparisons.")


def colour(text: str) -> str | None:
    """As #rrggbb, or None for no paint, a gradient or the like."""
    if found := re.fullmatch(r"(rgb|hsl)a?\(([^()]{1,80})\)", text):
        text = "{}({})".format(found[1], ",".join(re.findall(r"[\d.]+%?", found[2])[:3]))
        if found[1] == "rgb" and re.fullmatch(r"rgb\((?:\d+(?:\.\d+)?%?[,)]){3}", text):
            parts = text[4:-1].split(",")
            return _hex(float(part.rstrip("%")) * (2.55 if "%" in part else 1) for part in parts)
    try:
        return _hex(ImageColor.getrgb(text)[:3])
    except ValueError:
        return None


def _hex(channels: Iterable[float]) -> str:
    return "#" + bytes(min(max(round(channel), 0), 255) for channel in channels).hex()


def _upwards(element: Element | None) -> Iterator[Element]:
    while element:
        yield element
        element = element.parent


def _declarations(text: str) -> Declarations:
    found: Declarations = {}
    for name, given in _DECLARATION.findall(_COMMENT.sub("", text)) if text else ():
        value, important = _IMPORTANT.subn("", given)
        if important or not found.get(name.lower(), (False,))[0]:
            found[name.lower()] = bool(important), value.strip()
    return found


def _blocks(sheet: str) -> Iterator[tuple[str, str]]:
    """Each rule's selectors and body. Of the at-rules, only those for every screen are entered."""
    heads: list[str] = []
    body: list[str] = []
    for part in _BLOCK_PART.finditer(_COMMENT.sub("", sheet)):
        text, end = part[1].strip(), part[2]
        if end == "{":
            if heads or not _SCREEN.fullmatch(text):
                heads.append(text)
        elif heads:
            if text and len(heads) == 1:
                body.append(text)
            if end != ";":
                head = heads.pop()
                if body and not heads:
                    if not head.startswith("@"):
                        yield head, ";".join(body)
                    body = []


def _selector(text: str) -> list[_Compound] | None:
    """Types, ids, classes and attributes, as descendants or children. None for anything else."""
    parts, position = [_Compound(set(), [], False)], 0
    for _ in range(_MOST_PARTS):
        if not (found := _SIMPLE.match(text, position)):
            break
        mark, attribute, value, combinator = found.groups()
        if mark:
            parts[-1].marks.add(mark)
        elif attribute:
            parts[-1].attributes.append((attribute, value))
        elif combinator:
            parts.append(_Compound(set(), [], ">" in combinator))
        position = found.end()
    return parts if 0 < position == len(text) else None

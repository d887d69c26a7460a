"""What a DXF has no place for, kept as extended data on an entity: other programs pass it by."""

from collections.abc import Iterable
from urllib.parse import parse_qsl, urlencode

from curvedesigner.formats.cad.marks import Marks

APPLICATION = "CURVEDESIGNER"
_LONGEST = 250  # a string of extended data holds 255 bytes


def packed(marks: Marks) -> list[tuple[int, str]]:
    """Percent-encoded, so that no name can break a line or pass for a control code."""
    text = urlencode(marks.texts, errors="replace")
    return [(1000, text[i : i + _LONGEST]) for i in range(0, len(text), _LONGEST)]


def unpacked(tags: Iterable[tuple[int, str]]) -> Marks:
    ours, text = False, []
    for code, value in tags:
        if code == 1001:
            ours = value.upper() == APPLICATION
        elif code == 1000 and ours:
            text.append(value)
    return Marks.read(dict(parse_qsl("".join(text)))) if text else Marks()

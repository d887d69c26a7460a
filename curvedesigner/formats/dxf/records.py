"""A DXF file cut into its records: the entities, the entries of tables, and the header.

ezdxf's loader gives up a whole file over one bad value. Here each record is found by its own first
lines and is parsed apart from the others, so damage stays where it is.
"""

import codecs
import math
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np
from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.tools.codepage import toencoding

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats.dxf import binary
from curvedesigner.formats.text import decode
from curvedesigner.numerics.arrays import Floats

MAX_RECORDS = 1_000_000
# A line of 0 that is a value is followed by a group code, never by a word.
_START = re.compile(r"\n[ \t]*0[ \t]*\n[ \t]*(\d?[A-Za-z][\w$-]{0,80})[ \t]*(?=\n)")


class Record:
    """`text` is its lines after its kind, each with a line break before it."""

    def __init__(self, kind: str, text: str, place: str) -> None:
        self.kind, self.text, self.place = kind, text, place

    @cached_property
    def tags(self) -> list[tuple[int, str]]:
        """Group codes and values."""
        lines = self.text.split("\n")[1:]
        tags, each = [], iter(lines)
        for code in each:
            if not code.strip():
                continue
            try:
                tags.append((int(code), next(each).strip()))
            except ValueError:
                raise CurveError(f"{quoted(code.strip())} is not a group code.") from None
            except StopIteration:
                raise CurveError(f"Group {code.strip()[:9]} has no value.") from None
        return tags

    @cached_property
    def groups(self) -> dict[int, list[str]]:
        groups: dict[int, list[str]] = {}
        for code, value in self.tags:
            groups.setdefault(code, []).append(value)
        return groups

    def string(self, code: int, default: str = "") -> str:
        return _unescaped(self.groups[code][0]) if code in self.groups else default

    def number(self, code: int, default: float | None = None) -> float:
        """With no default, the group must be there."""
        if code in self.groups:
            return number(code, self.groups[code][0])
        if default is None:
            raise CurveError(f"Group {code} is missing.")
        return default

    def whole(self, code: int, default: int = 0) -> int:
        return int(self.number(code, default))

    def numbers(self, code: int) -> Floats:
        return np.array([number(code, value) for value in self.groups.get(code, ())])

    def point(self, code: int, default: tuple[float, float, float] | None = None) -> Floats:
        if default is None:
            return np.array([self.number(code), self.number(code + 10), self.number(code + 20, 0)])
        return np.array([self.number(code + 10 * i, default[i]) for i in range(3)], dtype=float)

    def points(self, code: int) -> Floats:
        """Shape (n, 3)."""
        x, y = self.numbers(code), self.numbers(code + 10)
        if len(x) != len(y):
            raise CurveError(f"Group {code} has {len(x):,} x, and group {code + 10} {len(y):,} y.")
        return np.column_stack([x, y, self.beside(code, code + 20, 0)])

    def beside(self, leader: int, code: int, default: float) -> Floats:
        """One number for each `leader`: that of the group `code` after it, if there is one."""
        count = len(self.groups.get(leader, ()))
        if len(self.groups.get(code, ())) == count:
            return self.numbers(code)
        values, index = np.full(count, float(default)), -1
        for found, value in self.tags if code in self.groups else ():
            index += found == leader
            if found == code and index >= 0:
                values[index] = number(code, value)
        return values


def number(code: int, text: str) -> float:
    """A decimal comma is taken too: programs have written their locale's."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not abs(value) < 1e100:
        raise CurveError(f"Group {code} must be a finite number, not {quoted(text)}.")
    return value


def records(data: bytes, encoding: str | None) -> Iterator[Record]:
    if re.match(rb"AC10\d\d", data):
        raise CurveError("This is a DWG file. Save it as DXF in your CAD program.")
    packed = data.startswith(binary.SIGNATURE)
    text = f"\n{_decoded(binary.as_text(data) if packed else data, encoding)}\n"
    if len(text) > 4 * MAX_RECORDS and next(islice(_START.finditer(text), MAX_RECORDS, None), None):
        raise CurveError(f"The drawing is past the limit of {MAX_RECORDS:,} objects.")
    starts = _START.finditer(text)
    start, line, counted, index = next(starts, None), 0, 0, 0
    if start is None:
        raise CurveError("This is not a DXF file: it has no section and no entity.")
    while start:
        following, kind = next(starts, None), start[1].upper()
        line, counted, index = line + text.count("\n", counted, start.end()), start.end(), index + 1
        place = f"{kind}, record {index:,}" if packed else f"{kind} at line {line:,}"
        yield Record(kind, text[start.end() : following.start() if following else -1], place)
        start = following


def variable(header: str, name: str) -> str:
    """The value of a header variable, found whatever state the others are in."""
    found = re.search(rf"(?i)\${name}\s*\n[ \t]*\d+[ \t]*\r*\n([^\r\n]*)", header)
    return found[1].strip() if found else ""


def _decoded(data: bytes, encoding: str | None) -> str:
    """UTF-8 where it is that, as it is from 2007 on; else the code page that the header names."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in data[:4]:
        return decode(data).content
    if encoding:
        return decode(data, encoding).content
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode()
    except UnicodeError:
        head = data[:20_000].decode("latin-1")
        modern = variable(head, "ACADVER") >= "AC1021"
        page = "utf-8" if modern else toencoding(variable(head, "DWGCODEPAGE"))
        text = data.decode(page, errors="replace")
    if "\r\r\n" in text[:100]:
        text = text.replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x00\x1a")


def _unescaped(text: str) -> str:
    """Before 2007, a letter outside the code page is written \\U+8239 or \\M+1xxxx."""
    if "\\" not in text:
        return text
    text = re.sub(r"(?i)\\U\+([0-9A-F]{4})", lambda found: chr(int(found[1], 16)), text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return decode_mif_to_unicode(text)

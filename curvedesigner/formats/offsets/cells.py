"""The cells of a table of offsets, and text whose cells only spaces part."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats.grid import CellError, Row
from curvedesigner.formats.offsets.headings import (
    BUTTOCK_WORD,
    GROUP,
    NAMED,
    STATION_WORD,
    WATERLINE_WORD,
    Heading,
    heading,
)
from curvedesigner.model.lengths import Length, length

_NO_HULL = re.compile(r"[-–—−‒_.·*x×X/ ]{0,5}|(?i:n/?a|nan|none)")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?[-. ]+[A-Za-z]{3}[-. \d]*"
)
_SIZE = (
    r"""[-+]? ?[\d.,]*\d[-\d+]*(?:' ?\d*(?: \d+/\d+)?"?|(?: \d+/\d+)?"| ?(?:mm|cm|m|in|ft)\b)?"""
)
_TOKEN = r""""[^"]*"|\d+'[ -]?\d+(?: \d+/\d+)?"|\S+(?: [(\[][^ ]{1,12}[)\]])?"""


@dataclass(frozen=True)
class Cell:
    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)

    @property
    def place(self) -> str:
        return self.row.place(self.column)

    @property
    def heading(self) -> Heading:
        return heading(self.text)

    @property
    def empty(self) -> bool:
        """Whether it is blank, or has a mark that says that there is no hull."""
        return _NO_HULL.fullmatch(self.text) is not None

    @cached_property
    def numeric(self) -> bool:
        """Whether it is meant as a length, though it may be a faulty one."""
        try:
            return length(self.text) is not None or _DATE.fullmatch(self.text) is not None
        except CurveError:
            return True

    def length(self) -> Length:
        try:
            read = length(self.text)
        except CurveError as error:
            raise self.error(str(error)) from None
        if read is None and _DATE.fullmatch(self.text):
            raise self.error(
                f"{quoted(self.text)} is a date. A spreadsheet turns 2-7-4 or 1/2 into one, unless "
                "the cells are formatted as text before they are typed."
            )
        if read is None:
            raise self.row.not_a_number(self.column)
        return read

    def error(self, problem: str) -> CellError:
        return self.row.error(self.column, problem)


def respaced(rows: list[Row]) -> list[Row]:
    """With labels like "WL 2" or "Deck height" in one cell, and short rows in their columns."""
    text = "\n".join(row.text for row in rows)
    labels = [
        rf"(?i:{word}) ?{_SIZE}(?!\S)"
        for word in (WATERLINE_WORD, BUTTOCK_WORD, STATION_WORD)
        if len(re.findall(rf"(?i)(?<!\S){word} {_SIZE}(?!\S)", text)) > 2
    ]
    token = re.compile("|".join([*labels, _TOKEN]))
    spans = [_joined(row.text.expandtabs(), token) for row in rows]
    rows = [
        replace(row, cells=tuple(_unquoted(row.text.expandtabs()[a:b]) for a, b in own))
        for row, own in zip(rows, spans, strict=True)
    ]
    numeric = [i for i, row in enumerate(rows) if is_data(row)]
    if not numeric:
        return rows
    widths = Counter(len(spans[i]) for i in numeric)
    width = max(w for w, count in widths.items() if count > 1 or len(widths) == len(numeric))
    full = [spans[i] for i in numeric if len(spans[i]) == width]
    columns = [(min(s[c][0] for s in full), max(s[c][1] for s in full)) for c in range(width)]
    aligned = all(a[1] <= b[0] for a, b in pairwise(columns))
    for i in range(max(numeric[0] - 1, 0), numeric[-1] + 1):
        if 1 < len(spans[i]) < width:
            rows[i] = _aligned(rows[i], spans[i], columns if aligned else [], i in numeric[1:])
    return rows


def is_data(row: Row) -> bool:
    """Whether the row is mostly lengths."""
    cells = [Cell(row, c) for c, text in enumerate(row.cells[:60]) if text]
    numbers, marks = sum(c.numeric for c in cells), sum(c.empty for c in cells)
    return numbers > 0 and numbers + marks >= 2 and 2 * (numbers + marks) > len(cells)


def _joined(text: str, token: re.Pattern[str]) -> list[tuple[int, int]]:
    """Each cell's first and last character. Words one space apart that name one line are one."""
    spans: list[tuple[int, int]] = []
    for found in token.finditer(text):
        if spans and found.start() == spans[-1][1] + 1:
            first, second = heading(text[slice(*spans[-1])]), heading(found[0])
            both = heading(text[spans[-1][0] : found.end()])
            kinds = {first.kind, second.kind}
            named = (
                both.kind == NAMED and first.role != second.role and "" in (first.role, second.role)
            )
            worded = not re.search(r"\d", text[spans[-1][0] : found.end()])
            if worded and (
                (named and kinds <= {NAMED, GROUP, "other"}) or both.kind == GROUP != first.kind
            ):
                spans[-1] = spans[-1][0], found.end()
                continue
        spans.append(found.span())
    return spans


def _unquoted(text: str) -> str:
    return text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == '"' else text


def _aligned(
    row: Row, spans: list[tuple[int, int]], columns: list[tuple[int, int]], needed: bool
) -> Row:
    cells = {}
    for text, (start, end) in zip(row.cells, spans, strict=True):
        under = [c for c, (left, right) in enumerate(columns) if start < right and left < end]
        if len(under) == 1:
            cells[under[0]] = text
    if len(cells) == len(spans):
        return replace(row, cells=tuple(cells.get(c, "") for c in range(max(cells) + 1)))
    if needed:
        raise row.error(
            len(spans),
            "this row is shorter than the others, and spaces do not show which cell is empty. "
            "Put - where there is no hull.",
        )
    return row

"""A table with a row or a column for each station: which way it lies, and what each cell is."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats.grid import Row
from curvedesigner.formats.offsets.cells import Cell
from curvedesigner.formats.offsets.headings import (
    BARE,
    BOTTOM,
    BREADTH,
    GROUP,
    HEIGHT,
    INNER,
    LINES,
    NAMED,
    OTHER,
    POSITION,
    TOP,
    Heading,
    heading,
    names_a_plane,
)
from curvedesigner.formats.offsets.tables import Table
from curvedesigner.hull.lines import BUTTOCK, DIAGONAL, STATION, WATERLINE

ROWS, COLUMNS, LIST = "rows", "columns", "list"
Cells = list[list[Cell]]
_SUMS = re.compile(r"(?i)total|sum|area|max|mean|average")


@dataclass(frozen=True)
class Key:
    """What says where a station is. `header` heads its x or, failing that, its label."""

    label: Cell | None
    x: Cell | None
    header: Heading

    @property
    def cell(self) -> Cell:
        cell = self.label if self.label and (self.label.text or not self.x) else self.x
        assert cell
        return cell

    @property
    def name(self) -> str:
        return self.cell.text.casefold()


@dataclass(frozen=True)
class Series:
    """One line's entries, a cell for each station. A `numbered` plane may give its number in
    place of its height."""

    heading: Heading
    cell: Cell
    entries: list[Cell]
    numbered: bool = False

    @property
    def name(self) -> tuple[object, ...]:
        found = self.heading
        return found.kind, found.value, found.name.casefold(), found.axis, found.relative


@dataclass(frozen=True)
class Matrix:
    """`labelled` says that words, and not only the numbers, show it to be a table of offsets."""

    layout: str
    keys: list[Key]
    series: list[Series]
    notes: list[str]
    labelled: bool


def matrix_of(table: Table, sheet: str, layout: str | None) -> Matrix:
    cells = _with_corner(table).cells
    turned = [list(column) for column in zip(*cells, strict=True)]
    votes = _votes(cells), _votes(turned)
    if layout is None and votes[0] != votes[1]:
        layout = ROWS if votes[0] > votes[1] else COLUMNS
    layout = layout or _by_shape(cells)
    titles = [sheet, *(" ".join(row.filled) for row in table.titles[-2:])]
    group = next((h.axis for h in map(heading, titles[::-1]) if h.kind == GROUP and h.axis), "")
    found = _read(_with_side_title(cells if layout == ROWS else turned), group)
    return replace(found, layout=layout, labelled=max(votes) > 1)


def has_labels(table: Table) -> bool:
    """Whether words show it to be a table of offsets, though it may have faults."""
    cells = _with_corner(table).cells
    turned = [list(column) for column in zip(*cells, strict=True)]
    return min(len(cells), len(turned)) > 3 and max(_votes(cells), _votes(turned)) > 1


def lengthwise(cells: Cells) -> tuple[float, float]:
    """How much the numbers swell toward the middle, down the columns and along the rows. A hull's
    waterlines do, and its sections mostly do not."""
    values = rough_values(cells)[1:, 1:]

    def swell(lines: np.ndarray) -> float:
        peaks = lines.max(axis=0, initial=0)
        return float((peaks - np.maximum(lines[0], lines[-1])).sum() / (peaks.sum() or 1))

    return (swell(values), swell(values.T)) if values.size else (0, 0)


def rough_values(cells: Cells) -> np.ndarray:
    """Whatever the decimal mark and the units, and with 0 for what is no number."""
    return np.nan_to_num([[_rough(cell) for cell in row] for row in cells])


def _rough(cell: Cell) -> float:
    found = cell.heading
    return found.value.number.value(".") if found.kind == BARE and found.value else np.nan


def _with_corner(table: Table) -> Table:
    """A header may leave out the cell over the stations' labels."""
    first, others = table.rows[0], table.rows[1:]
    short = max(len(row.cells) for row in others) == len(first.cells) + 1
    common = 2 * sum(len(row.cells) > len(first.cells) for row in others) > len(others)
    if short and common and first.cells[0] and heading(first.cells[0]).kind in (BARE, WATERLINE):
        return replace(
            table, rows=[Row(first.line, ("", *first.cells), sheet=first.sheet), *others]
        )
    return table


def _votes(cells: Cells) -> int:
    """The labels that are where they would be if each row were a station."""
    top = [cell.heading for row in cells[:3] for cell in row[1:] if not cell.numeric]
    left = [cell.heading for row in cells[1:] for cell in row[:2] if not cell.numeric]
    lines = sum(h.kind in LINES and bool(h.value or h.name) and not h.end for h in top)
    stations = sum(h.kind in (STATION, POSITION) and bool(h.value or h.end) for h in left)
    beside = cells[0][1].heading if len(cells[0]) > 1 else Heading(OTHER)
    across, down = _sole_title(cells[0]), _sole_title([row[0] for row in cells])
    keyed = beside.kind in (POSITION, STATION) and not (beside.value or beside.end or across)
    titled = (across and across.heading.kind == WATERLINE) or (
        down and down.heading.kind in (POSITION, STATION)
    )
    return lines + stations + keyed + 2 * bool(titled)


def _sole_title(edge: list[Cell]) -> Cell | None:
    """As in a merged cell, "Waterlines" or "Stations", which has the edge to itself."""
    filled = [cell for cell in edge if cell.text]
    alone = len(filled) == 1 and len(edge) > 3 and not edge[0].text
    return filled[0] if alone and not filled[0].heading.value else None


def _with_side_title(cells: Cells) -> Cells:
    """A title beside the stations' labels is put over them."""
    title = _sole_title([row[0] for row in cells])
    if title is None or title.heading.kind not in (POSITION, STATION) or len(cells[0]) < 3:
        return cells
    blank = Cell(replace(title.row, cells=()), title.column)
    return [[title, *[blank] * (len(cells[0]) - 2)], *(row[1:] for row in cells)]


def _by_shape(cells: Cells) -> str:
    down, along = lengthwise(cells)
    if abs(down - along) > 0.15:
        return ROWS if down > along else COLUMNS
    left, top = (
        np.ptp([v for cell in edge if not np.isnan(v := _rough(cell))] or [0])
        for edge in ([row[0] for row in cells[1:]], cells[0][1:])
    )
    if max(left, top) > 3 * min(left, top):
        return ROWS if left > top else COLUMNS
    raise cells[0][0].error(
        "the table does not show whether its stations are the rows or the columns. "
        "Say which (--layout)."
    )


def _read(cells: Cells, group: str) -> Matrix:
    depth = next((r for r in range(1, len(cells)) if _is_station(cells[: r + 1])), len(cells))
    body = [row for row in cells[depth:] if any(cell.text for cell in row)]
    if not body or len(cells[0]) < 2:
        raise cells[0][0].error("this table has no stations with offsets.")
    stacks = _under_names([[row[c] for row in cells[:depth]] for c in range(len(cells[0]))])
    notes = []
    while len(body) > 2 and _is_summary(body[-1], body[-2]):
        cell = body.pop()[0]
        notes.append(f"{cell.place}: {quoted(cell.text)} was not used: it is no station.")
    label, x = _key_columns(stacks, body)
    header = _key_heading(stacks[x or 0])
    keys = [
        Key(None if label is None else row[label], None if x is None else row[x], header)
        for row in body
    ]
    corner = [c.heading for c in stacks[0]]
    units = [h.unit if h.kind == WATERLINE or h.axis == HEIGHT else None for h in corner]
    group = next((h.axis for h in corner if h.kind == GROUP and h.axis), group)
    axes = {group} | {c.heading.axis for stack in stacks for c in stack if c.heading.kind == GROUP}
    series, plane, unit = [], WATERLINE, None
    for c, stack in enumerate(stacks):
        entries, given = [row[c] for row in body], [cell for cell in stack if cell.text]
        if c in (label, x) or all(row[c].text == row[0].text for row in body):  # or said again
            continue
        for found in (cell.heading for cell in given):  # a group goes on, as under a merged cell
            if found.kind == GROUP and found.axis:
                group, unit = found.axis, found.unit
                plane = (
                    BUTTOCK if group == HEIGHT and BREADTH in axes and len(given) > 1 else WATERLINE
                )
            elif found.kind in (WATERLINE, BUTTOCK, DIAGONAL) and found.value is None:
                plane = found.kind
        filled = next((cell for cell in entries if not cell.empty), None)
        if not given and filled and filled.numeric:
            raise filled.error(f"{quoted(filled.text)} has no heading to say which line it is on.")
        line = _series(stack, entries, units, plane, group, unit) if given else None
        if line:
            series.append(line)
        elif filled and given and names_a_plane(given[-1].text):
            raise given[-1].error(f"{quoted(given[-1].text)} does not give the line's place.")
        elif filled:
            cell = given[-1] if given else filled
            why = (
                "the table does not give its plane"
                if DIAGONAL in (plane, cell.heading.kind)
                else "it is not known as a line of the hull"
            )
            notes.append(f"{cell.place}: {quoted(cell.text)} was not used: {why}.")
    if not series:
        raise cells[0][0].error(
            "no heading here names a waterline, a buttock or a line such as the sheer."
        )
    return Matrix(ROWS, keys, _with_plain_waterline(series), notes, False)


def _under_names(stacks: Cells) -> Cells:
    """A line's name over its y, as in a merged cell, stands over its z too."""
    for before, stack in pairwise(stacks):
        kinds = [[c.heading.kind if c.text else "" for c in own[-2:]] for own in (before, stack)]
        if kinds == [[NAMED, GROUP], ["", GROUP]]:
            stack[-2] = before[-2]
    return stacks


def _is_summary(row: list[Cell], above: list[Cell]) -> bool:
    """Like "Total" or "Area" under the stations: a word, where they have numbers or positions."""
    word = row[0].heading.kind == OTHER and len(row[0].text) > 2 and row[0].text[0].isalpha()
    numbered = above[0].heading.value or above[0].heading.end
    return word and (not row[1].text or bool(numbered and _SUMS.search(row[0].text)))


def _is_station(cells: Cells) -> bool:
    """Whether the last row is one. It may lack its label, if a heading says that its x follows."""
    row = cells[-1]
    keyed = len(row) > 1 and _key_heading([above[1] for above in cells[:-1]]).kind != OTHER
    first = next((cell for cell in row[: 1 + keyed] if cell.text), None)
    if first is None:
        return False
    found, rest = first.heading, [cell for cell in row[1:] if not cell.empty]
    if found.kind in (GROUP, WATERLINE, POSITION, STATION) and not (found.value or found.end):
        return False
    return 2 * sum(cell.numeric for cell in rest) >= len(rest) - 1


def _key_heading(stack: list[Cell]) -> Heading:
    """A column of stations that has a unit holds their positions."""
    found = [cell.heading for cell in stack if cell.text]
    unit = next(
        (h.unit for h in found if h.unit and h.axis != HEIGHT and h.kind != WATERLINE), None
    )
    kinds = {h.kind for h in found}
    if POSITION in kinds or (STATION in kinds and unit):
        return Heading(POSITION, unit=unit)
    return Heading(STATION if STATION in kinds else OTHER, unit=unit)


def _key_columns(stacks: Cells, body: Cells) -> tuple[int | None, int | None]:
    """The columns of the stations' labels and of their positions."""
    kinds = [_key_heading(stack).kind for stack in stacks]
    if POSITION in kinds:
        x = kinds.index(POSITION, kinds[:2] == [POSITION] * 2)
        return next((c for c in range(2) if c != x and (c == 0 or kinds[c] == STATION)), None), x
    values = [_rough(row[1]) for row in body]
    steps = [b - a for a, b in pairwise(values)]
    unnamed = kinds[1] == STATION or all(c.heading.kind == OTHER for c in stacks[1] if c.text)
    return 0, 1 if unnamed and (all(s > 0 for s in steps) or all(s < 0 for s in steps)) else None


def _series(
    stack: list[Cell],
    entries: list[Cell],
    units: list[str | None],
    plane: str,
    group: str,
    unit: str | None,
) -> Series | None:
    """From the cells over a column, of which a bare number gives the plane's place."""
    given = [(cell, cell.heading) for cell in stack if cell.text]
    unit = next((h.unit for _, h in given if h.unit), unit)
    axis = next((h.axis for _, h in given[::-1] if h.axis), group)
    cell, found = next(
        (
            (c, h)
            for kinds in (LINES, (OTHER,))
            for c, h in given[::-1]
            if h.kind in kinds and (h.value or h.name)
        ),
        (given[-1][0], Heading(plane)),
    )
    bare = [
        (c, h.value, u)
        for c, u in zip(stack, units, strict=True)
        if (h := c.heading).kind == BARE and h.value
    ]
    if DIAGONAL in (h.kind for _, h in given) or (
        plane == DIAGONAL and found.kind in (plane, OTHER)
    ):
        return None
    if bare and (found.kind != NAMED or found.role != INNER):
        place, value, row_unit = bare[-1]
        kind = found.kind if found.kind in (WATERLINE, BUTTOCK) else plane
        value = value._replace(unit=value.unit or row_unit)
        numbered = len(given) == 1 or (
            found.value is None and any(h.kind == kind for _, h in given)
        )
        return Series(
            Heading(kind, value, unit=unit, design=found.design),
            place,
            entries,
            numbered and len(bare) == 1 and len(given) > 1,
        )
    if found.kind in (WATERLINE, BUTTOCK):
        if found.value is None and not any(h.kind == WATERLINE for _, h in given):
            return None
        if found.value and found.unit and not found.value.unit:  # WL 0.5 (m)
            found = found._replace(value=found.value._replace(unit=found.unit))
        return Series(found._replace(axis="", name="", unit=unit), cell, entries, not found.name)
    if axis and (found.kind == NAMED or all(cell.numeric or cell.empty for cell in entries)):
        return Series(found._replace(kind=NAMED, axis=axis, unit=unit), cell, entries)
    if found.kind == NAMED and found.role in (TOP, BOTTOM):
        return Series(found._replace(axis=_likely_axis(entries), unit=unit), cell, entries)
    return None


def _likely_axis(entries: list[Cell]) -> str:
    """Of a keel or a deck: its half-breadths are largest amidships, and its heights are not."""
    values = rough_values([[cell for cell in entries if not cell.empty] or entries])[0]
    return BREADTH if values[len(values) // 2] > 0.6 * (values[0] + values[-1]) else HEIGHT


def _with_plain_waterline(series: list[Series]) -> list[Series]:
    """Beside WL + 6", a plain WL is the one that it counts from."""
    relative = any(s.heading.relative for s in series)
    zero, kept = heading("dwl"), []
    for line in series:
        if line.heading.kind == WATERLINE and line.heading.value is None:
            if all(cell.empty for cell in line.entries):
                continue
            if not relative:
                raise line.cell.error(
                    f"{quoted(line.cell.text)} does not give the waterline's height."
                )
            line = replace(line, heading=zero._replace(unit=line.heading.unit))
        kept.append(line)
    if not kept:
        raise CurveError("The table has no offsets.")
    return kept

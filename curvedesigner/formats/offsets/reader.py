"""A hull from the sheets of a file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from curvedesigner.errors import CurveError
from curvedesigner.formats.base import Reading, ReadOptions, one_line
from curvedesigner.formats.grid import Grid, Row, decimal_mark
from curvedesigner.formats.offsets import from_matrix, lists
from curvedesigner.formats.offsets.cells import Cell
from curvedesigner.formats.offsets.from_matrix import Outline
from curvedesigner.formats.offsets.headings import BARE, BREADTH, STATION_WORD
from curvedesigner.formats.offsets.matrix import (
    LIST,
    Matrix,
    has_labels,
    lengthwise,
    matrix_of,
    rough_values,
)
from curvedesigner.formats.offsets.measure import Measure, check_cells
from curvedesigner.formats.offsets.tables import Table, says, sheet_of, stated_unit
from curvedesigner.hull.lines import WATERLINE
from curvedesigner.hull.offsets import MAX_LABEL, MAX_STATIONS, Hull, Station
from curvedesigner.model.document import Document
from curvedesigner.model.lofting import lofted
from curvedesigner.model.numerals import format_number

BOWS = {"high-x": 1, "low-x": -1}
HARD, ROUND = from_matrix.HARD, from_matrix.ROUND
_SAMPLE = 300
_LONGEST = 500  # metres
_NO_TABLE = (
    "There is no table of offsets here: neither a row or a column for each station, nor a list of "
    "x, y and z."
)


@dataclass(frozen=True)
class OffsetsReading(Reading):
    """With what a preview shows: the choices that the reader made, and the cells that it used."""

    found: Mapping[str, str | float] = field(default_factory=dict)
    used: frozenset[tuple[str, int, int]] = frozenset()
    states_unit: bool = False


def looks_like_offsets(grid: Grid) -> bool:
    """From its first rows. A table of points has neither a hull's labels nor its shape."""
    if max((len(row.cells) for row in grid.rows[:_SAMPLE]), default=0) < 3:
        return False
    if (
        listing := lists.listing_of(replace(grid, rows=grid.rows[:3000]), False)
    ) and listing.likely:
        return True
    try:
        tables = sheet_of(replace(grid, rows=grid.rows[:_SAMPLE])).tables
    except CurveError:
        return bool(
            re.search(r"(?i)\bWL|water ?line|station", "\n".join(r.text for r in grid.rows[:9]))
        )
    return any(_is_hull(table, grid.sheet, len(grid.rows) > _SAMPLE) for table in tables)


def read_grids(grids: Sequence[Grid], name: str, options: ReadOptions) -> OffsetsReading:
    layout = options.offsets.layout
    listings = (
        {}
        if layout not in (None, LIST)
        else {
            i: listing
            for i, grid in enumerate(grids)
            if (listing := lists.listing_of(grid, layout == LIST))
            and (layout or listing.likely or listing.declared)
        }
    )
    others = [] if layout == LIST else [g for i, g in enumerate(grids) if i not in listings]
    matrix, loose = _matrix(others, layout, bool(listings))
    if matrix:
        cells, keys = (
            from_matrix.entries(matrix),
            [c for k in matrix.keys for c in (k.label, k.x) if c],
        )
        units = [
            s.heading.unit
            for s in matrix.series
            if s.heading.kind == WATERLINE or s.heading.axis == BREADTH
        ]
        planes = (s.heading.value.unit for s in matrix.series if s.heading.value)
        hints = [matrix.keys[0].header.unit, *planes, *(s.heading.unit for s in matrix.series)]
        labels = keys + [s.cell for s in matrix.series]
    elif listings:
        listed, *rest = listings.values()
        loose, units = listed.loose, [listed.unit, listed.headings[1].unit]
        hints = [h.unit for h in listed.headings]
        cells = [c for c in listed.cells if c.column != listed.columns[0]]
        labels = [c for c in listed.cells if c.column == listed.columns[0]]
    else:
        raise CurveError(_NO_TABLE)
    check_cells(cells)
    lengths = [cell.length() for cell in cells]
    eighths = 2 * sum(length.eighths for length in lengths) > len(lengths)
    own = ["ft" if eighths else None, *units, stated_unit(loose), *(n.unit for n in lengths[:1])]
    stated = next(filter(None, own), None)
    unit = stated or options.unit or next(filter(None, hints), "m")
    measure = Measure(unit, options.decimal or ".", options.offsets, loose, eighths)
    if options.decimal is None:
        plain = ((c.row, c.column) for c in cells + labels if c.column in c.row.numeric)
        measure.decimal, note = decimal_mark(plain, grids[0].separator)
        measure.notes += [note] if note else []
    if matrix:
        measure.notes += matrix.notes
        outline = from_matrix.outline(matrix, measure)
    else:
        measure.notes += [_unused(other.rows[0]) for other in rest]
        outline = lists.outline(listed, measure)
    hull = _hull(name, outline, measure)
    if not (stated or options.unit) and unit == "m" and hull.length > _LONGEST:
        measure.notes.append(
            f"The table names no unit, and in metres the hull is {hull.length:,.0f} m long. "
            "Another unit can be chosen (--unit)."
        )
    measure.found |= {
        "layout": matrix.layout if matrix else LIST,
        "bow": "high-x" if hull.bow > 0 else "low-x",
        "decimal": measure.decimal,
        "sheet": labels[0].row.sheet,
    }
    used = frozenset((c.row.sheet, c.row.line, c.column) for c in cells + labels)
    return OffsetsReading(
        Document(unit, hull=hull), tuple(measure.notes), measure.found, used, stated is not None
    )


def _is_hull(table: Table, sheet: str, cut_short: bool) -> bool:
    try:
        matrix = matrix_of(table, sheet, None)
    except CurveError:
        return has_labels(table)
    if matrix.labelled:
        lines = len({line.name for line in matrix.series})
        return len(matrix.keys) > 2 and lines > max(1, len(matrix.series) / 2)
    edges = [key.cell.heading for key in matrix.keys], [line.cell.heading for line in matrix.series]
    if min(map(len, edges)) < 3 or any(h.kind != BARE for edge in edges for h in edge):
        return False
    numbers = ([h.value.number.value(".") for h in edge if h.value] for edge in edges)
    ordered = all(sorted(set(own)) in (own, own[::-1]) for own in numbers)
    if not ordered or not table.cells[0][0].numeric:
        return ordered
    return not cut_short and max(lengthwise(table.cells)) > 0.3 and not _starts_smoothly(table)


def _starts_smoothly(table: Table) -> bool:
    """Whether the first row leads up to the next ones, as readings do and a header does not."""
    steps = np.diff(rough_values(table.cells[:3]), axis=0)
    first, second = np.abs(steps[:, 1:]).sum(axis=1)
    return bool(steps[0, 0] * steps[1, 0] > 0 and first < 1.5 * second)


def _matrix(
    grids: Sequence[Grid], layout: str | None, optional: bool
) -> tuple[Matrix | None, list[Row]]:
    """The likeliest table, with those that add to it, and the titles and notes of their sheets."""
    sheets = [sheet_of(grid) for grid in grids]
    found, failed = [], []
    for sheet in sheets:
        for table in sheet.tables:
            try:
                found.append((matrix_of(table, sheet.name, layout), table))
            except CurveError as error:
                failed.append((len(table.rows) * len(table.rows[-1].cells), error, table))
    found.sort(
        key=lambda pair: (not pair[0].labelled, "offset" not in pair[1].rows[0].sheet.lower())
    )
    size = max((len(m.keys) * len(m.series) for m, _ in found), default=0)
    if optional and not any(matrix.labelled for matrix, _ in found):
        return None, []
    if (
        failed
        and (worst := max(failed, key=lambda fault: fault[0]))[0] > size
        and not any(m.labelled for m, _ in found)
    ):
        raise worst[1]
    if not found:
        return None, []
    matrix, unused = found[0][0], [table for _, _, table in failed]
    for other, table in found[1:]:
        joined = from_matrix.merged(matrix, other)
        matrix, unused = joined or matrix, unused + [table] * (not joined)
    own = found[0][1].rows[0].sheet
    loose = [row for sheet in sorted(sheets, key=lambda s: s.name != own) for row in sheet.loose]
    loose += [row for table in unused for row in table.rows]
    return replace(matrix, notes=matrix.notes + [_unused(table.rows[0]) for table in unused]), loose


def _unused(row: Row) -> str:
    advice = " Another sheet can be chosen (--sheet)." if row.sheet else ""
    return f"{row.place(0)}: the table that starts here was not used.{advice}"


def _hull(name: str, outline: Outline, measure: Measure) -> Hull:
    choices, ordered = measure.choices, sorted(outline.stations, key=lambda station: station[1])
    if not 2 <= len(ordered) <= MAX_STATIONS:
        raise CurveError(
            f"A hull has from 2 to {MAX_STATIONS:,} stations, and this table has {len(ordered):,}."
        )
    for (first, x, _), (second, place, _) in pairwise(ordered):
        if place - x <= 1e-7 * (ordered[-1][1] - ordered[0][1]):
            raise second.cell.error(
                f"this station is at x = {x:g}, as is the one at {first.cell.place.lower()}."
            )
    stations = []
    for key, x, offsets in ordered:
        cell = key.cell
        label = (
            format_number(x, 5)
            if cell == key.x
            or (key.x is None and measure.found["stations"] != "numbers" and not measure.eighths)
            else _label(cell)
        )
        try:
            stations.append(
                Station(x, label, (offsets[0]._replace(chine=""),)).with_offsets(offsets)
            )
        except CurveError as error:
            raise cell.error(str(error)) from None
    middle = (ordered[0][1] + ordered[-1][1]) / 2
    ends = sum(key.cell.heading.end * (1 if x > middle else -1) for key, x, _ in ordered)
    side = choices.bow or says(measure.loose, r"bow (?:is )?at (high|low) x") + "-x"
    bow = BOWS.get(side, (ends > 0) - (ends < 0))
    chines = choices.chines or says(measure.loose, r"chines are (round)")
    title = one_line(name).strip()[:MAX_LABEL] or "Hull"
    hull = lofted(
        title, stations, outline.waterlines, outline.buttocks, bow, eighths=measure.eighths
    )
    draft = outline.draft or measure.given("draft") or choices.dwl
    if draft is not None and hull.bottom < draft <= hull.top:
        hull = replace(hull, draft=draft)
    return replace(hull, lpp=choices.lpp, rounded=hull.chines if chines == ROUND else ())


def _label(cell: Cell) -> str:
    """Without the word "station", or the mark that keeps a spreadsheet from running it."""
    text = one_line(cell.text).removeprefix("'")
    return (re.sub(rf"(?i)^{STATION_WORD}(?![a-z]) ?", "", text) or text)[:MAX_LABEL].strip() or "?"

"""A list of x, y and z, station after station. FREE!ship's text import is one."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from curvedesigner.formats.grid import Grid, Row
from curvedesigner.formats.offsets.cells import Cell
from curvedesigner.formats.offsets.from_matrix import DOWN, Outline, likely_direction, turned_over
from curvedesigner.formats.offsets.headings import (
    BREADTH,
    GROUP,
    HEIGHT,
    NAMED,
    POSITION,
    Heading,
    heading,
)
from curvedesigner.formats.offsets.matrix import Key
from curvedesigner.formats.offsets.measure import Measure, check_proportions, station_places
from curvedesigner.hull.editing import tidy
from curvedesigner.hull.lines import STATION, WATERLINE
from curvedesigner.hull.offsets import MAX_OFFSETS, Offset

_SAMPLE = 2000
_CORNER = np.radians(25)


@dataclass(frozen=True)
class Listing:
    """`columns` are those of x, y and z. `unit` is from FREE!ship's first line."""

    rows: list[Row]
    loose: list[Row]
    columns: tuple[int, int, int]
    headings: tuple[Heading, ...]
    label: int | None = None
    chine: int | None = None
    unit: str | None = None

    @property
    def cells(self) -> list[Cell]:
        return [Cell(row, column) for row in self.rows for column in self.columns]

    @property
    def likely(self) -> bool:
        """Whether it looks like sections: x comes in runs, in which z mostly goes one way."""
        x, y, z = (np.array([_rough(row, c) for row in self.rows[:_SAMPLE]]) for c in self.columns)
        stations = [z[x == place] for place in np.unique(x)[:200]]
        steady = sum(len(s) > 1 and np.abs(np.diff(s)).sum() < 2.5 * np.ptp(s) for s in stations)
        return self.unit is not None or (2 * steady > len(stations) > 2 and np.ptp(y) > 0)


def listing_of(grid: Grid, forced: bool) -> Listing | None:
    """If the rows have three numbers, or a header names three."""
    first = next((i for i, row in enumerate(grid.rows[:200]) if _holds_point(row)), None)
    if first is None:
        return None
    above, rows = grid.rows[:first], [row for row in grid.rows[first:] if not row.comment]
    named = next(filter(None, (_named_columns(row) for row in above[::-1][:3])), None)
    patterns = Counter(row.numeric for row in rows[:_SAMPLE] if len(row.numeric) > 1)
    usual, count = patterns.most_common(1)[0] if patterns else ((), 0)
    if named is None and not (len(usual) == 3 and (forced or count > 0.8 * patterns.total())):
        return None
    if named is None and not forced and any(_names_other_columns(row) for row in above[-1:]):
        return None
    columns, headings, label, chine = named or (
        (usual[0], usual[1], usual[2]),
        (Heading(POSITION),) * 3,
        None,
        None,
    )
    flag = next((row.cells[0] for row in above if row.cells in (("0",), ("1",))), None)
    ended = next((i for i, row in enumerate(rows) if row.cells[0].upper() == "EOF"), len(rows))
    points = [row for row in rows[:ended] if _holds_point(row) or _damaged(row, columns)]
    taken = {row.line for row in points}
    loose = [row for row in grid.rows if row.line not in taken]
    unit = {"0": "m", "1": "ft", None: None}[flag]
    return Listing(points[: MAX_OFFSETS + 1], loose, columns, headings, label, chine, unit)


def outline(listing: Listing, measure: Measure) -> Outline:
    (across, upward), rows = listing.columns[1:], _planar(listing, measure)
    groups: dict[object, list[Row]] = {}
    for row in rows:
        groups.setdefault(
            Cell(row, listing.columns[0]).heading.value or row.cell(listing.columns[0]), []
        ).append(row)
    stations = []
    for own in groups.values():
        y, z = (
            np.array([measure.of(Cell(row, c).length(), h.unit) for row in own])
            for c, h in zip((across, upward), listing.headings[1:], strict=True)
        )
        stations.append(y + 1j * z)
    way = measure.found["heights"] = measure.choices.heights or likely_direction(
        [np.abs(p.real) + 1j * p.imag for p in stations]
    )
    if way == DOWN:
        base = max(float(points.imag.max()) for points in stations)
        stations = [points.conj() + 1j * base for points in stations]
        measure.notes += [turned_over(base, measure)] * (not measure.choices.heights)
    half_beam = max(float(np.abs(points.real).max()) for points in stations)
    x, label, header = listing.columns[0], listing.label, listing.headings[0]
    keys = [
        Key(
            Cell(own[0], x if label is None else label),
            Cell(own[0], x) if header.kind == POSITION else None,
            header,
        )
        for own in groups.values()
    ]
    xs = station_places(keys, measure, half_beam)
    check_proportions(max(xs) - min(xs), half_beam, measure)
    order = {row.line: i for i, row in enumerate(rows)}
    sections = [
        _section(
            points,
            [row.cell(listing.chine) for row in own],
            order[own[-1].line] - order[own[0].line] < len(own),
        )
        for points, own in zip(stations, groups.values(), strict=True)
    ]
    return Outline(list(zip(keys, xs, _with_chines(sections), strict=True)))


def _rough(row: Row, column: int) -> float:
    value = heading(row.cell(column)).value
    return value.number.value(".") if value else 0.0


def _holds_point(row: Row) -> bool:
    cells = [Cell(row, c) for c in range(min(len(row.cells), 8))]
    numbers = (
        len(row.numeric) if len(row.numeric) > 2 else sum(bool(c.heading.value) for c in cells)
    )
    return not row.comment and numbers > 2 and 2 * numbers >= len(row.filled)


def _damaged(row: Row, columns: tuple[int, ...]) -> bool:
    return sum(column in row.numeric for column in columns) >= 2 - (
        len(row.filled) == 3 and not row.text
    )


def _names_other_columns(row: Row) -> bool:
    return (
        len(row.filled) == 3
        and not row.numeric
        and not row.comment
        and (
            "curve" in row.cells[0].lower()
            or any(heading(text).kind == WATERLINE and heading(text).value for text in row.cells)
        )
    )


def _named_columns(
    row: Row,
) -> tuple[tuple[int, int, int], tuple[Heading, ...], int | None, int | None] | None:
    found = [heading(text) for text in row.cells[:12]]
    if any(h.value for h in found):
        return None

    def column(kind: str, axis: str = "") -> int | None:
        return next((c for c, h in enumerate(found) if h.kind == kind and h.axis == axis), None)

    x, label = column(POSITION), column(STATION)
    y, z = column(GROUP, BREADTH), column(GROUP, HEIGHT)
    x, label = (label, None) if x is None else (x, label)
    z = column(WATERLINE) if z is None else z
    if x is None or y is None or z is None:
        return None
    header = found[x]._replace(kind=POSITION) if found[x].unit else found[x]
    return (x, y, z), (header, found[y], found[z]), label, column(NAMED)


def _planar(listing: Listing, measure: Measure) -> list[Row]:
    """Between empty lines may be curves that are no stations. Of a stem, its far end is kept."""
    x, y = listing.columns[:2]
    gaps = np.cumsum([0, *(b.line > a.line + 1 for a, b in pairwise(listing.rows))]).tolist()
    curves = [
        [row for _, row in own]
        for _, own in groupby(zip(gaps, listing.rows, strict=True), lambda pair: pair[0])
    ]
    places = [[_rough(row, x) for row in curve] for curve in curves]
    flat = {own[0] for own in places if len(own) > 1 and len(set(own)) == 1}
    if len(flat) < 3:
        return listing.rows
    rows = []
    for curve, own in zip(curves, places, strict=True):
        if len(set(own)) <= max(len(own) / 2, 1):
            rows += curve
            continue
        beyond = [max(min(flat) - place, place - max(flat)) for place in own]
        tip = curve[int(np.argmax(beyond))]
        kept = [tip] if max(beyond) > 0 and _rough(tip, y) == 0 else []
        rows += kept
        measure.notes.append(
            f"Lines {curve[0].line} to {curve[-1].line} are no station, since their x changes, and "
            f"were not used{' but for the end of the hull' * len(kept)}."
        )
    return rows


def _section(points: np.ndarray, chines: list[str], in_order: bool) -> list[Offset]:
    """One side, from the keel up. A point that is given twice is a knuckle."""
    side = 1 if (points.real > 0).any() else -1
    offsets = [
        Offset(abs(p.real), tidy(p.imag), name)
        for p, name in zip(points.tolist(), chines, strict=True)
        if side * p.real >= 0
    ]
    if not in_order:
        offsets.sort(key=lambda offset: (offset.z, offset.y))
    elif (offsets[0].z, offsets[0].y) > (offsets[-1].z, offsets[-1].y):
        offsets.reverse()
    kept = offsets[:1]
    for offset in offsets[1:]:
        if offset.point != kept[-1].point or (
            offset.chine and kept[-1].chine not in ("", offset.chine)
        ):
            kept.append(offset)
        elif len(kept) > 1:
            kept[-1] = kept[-1]._replace(chine=kept[-1].chine or offset.chine or "?")
    return kept


def _with_chines(sections: list[list[Offset]]) -> list[list[Offset]]:
    """Knuckles get names. Where every station has the same three or four points, those between
    its ends that turn sharply are chines too."""
    counts = {len(offsets) for offsets in sections if len(offsets) > 2}
    if counts in ({3}, {4}) and not any(o.chine for offsets in sections for o in offsets):
        full = [offsets for offsets in sections if len(offsets) > 2]
        points = np.array([[o.point for o in offsets] for offsets in full])
        legs = np.diff(points, axis=1)
        sharp = np.median(np.abs(np.angle(legs[:, 1:] * legs[:, :-1].conj())), axis=0) > _CORNER
        for i in sharp.nonzero()[0] + 1:
            for offsets in full if np.ptp(points[:, i].imag) > 0 else ():
                offsets[i] = offsets[i]._replace(chine="?")
    for offsets in sections:
        for number, i in enumerate((i for i, o in enumerate(offsets) if o.chine == "?"), 1):
            offsets[i] = offsets[i]._replace(chine="Chine" if number == 1 else f"Chine {number}")
    return sections

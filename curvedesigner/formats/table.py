"""Text or a workbook that holds a table: of points, or of a hull's offsets."""

from dataclasses import dataclass, replace

from curvedesigner.errors import CurveError, quoted
from curvedesigner.formats import points, workbook
from curvedesigner.formats.base import OFFSETS, POINTS, OffsetChoices, Reading, ReadOptions
from curvedesigner.formats.grid import Grid, split
from curvedesigner.formats.offsets import reader
from curvedesigner.formats.offsets.source import looks_like_offsets
from curvedesigner.formats.text import WORKBOOKS, Text, decode


@dataclass(frozen=True)
class Sheets:
    """Text has one, and `text` says how it was decoded."""

    grids: list[Grid]
    text: Text | None = None

    def chosen(self, sheet: str | None) -> list[Grid]:
        """By its name, or its number from 1."""
        if sheet is None or self.text:
            return self.grids
        names = [grid.sheet.casefold() for grid in self.grids]
        if sheet.casefold() in names:
            return [self.grids[names.index(sheet.casefold())]]
        if sheet.isdecimal() and 0 < int(sheet[:9]) <= len(names):
            return [self.grids[int(sheet) - 1]]
        listed = ", ".join(quoted(grid.sheet) for grid in self.grids[:12])
        raise CurveError(
            f"There is no sheet {quoted(sheet)} with anything on it. There are: {listed}."
        )


def read(data: bytes, name: str, options: ReadOptions) -> Reading:
    return read_sheets(sheets_of(data, options), name, options)


def sheets_of(data: bytes, options: ReadOptions) -> Sheets:
    if data.startswith(WORKBOOKS):
        return Sheets(workbook.sheets(data))
    text = decode(data, options.encoding)
    return Sheets([split(text.content, options.separator)], text)


def content_of(sheets: Sheets, options: ReadOptions) -> str:
    """What the caller says, or implies by another choice, or else what the cells look like."""
    if options.content:
        return options.content
    if options.columns or options.closed:
        return POINTS
    implied = replace(options.offsets, lpp=None) != OffsetChoices()
    found = implied or any(map(looks_like_offsets, sheets.chosen(options.sheet)))
    return OFFSETS if found else POINTS


def read_sheets(sheets: Sheets, name: str, options: ReadOptions) -> Reading:
    grids = [grid for grid in sheets.chosen(options.sheet) if grid.rows]
    if not grids:
        raise CurveError("The table is empty.")
    if content_of(sheets, options) == OFFSETS:
        return reader.read_grids(grids, name, options)
    numeric = [g for g in grids if sum(len(row.numeric) > 1 for row in g.rows[:50]) > 1] or grids
    reading = points.read_grid(numeric[0], name, options, bool(sheets.text and sheets.text.guessed))
    if len(numeric) > 1:
        note = (
            f"Only the sheet {quoted(numeric[0].sheet)} was read. Another can be chosen (--sheet)."
        )
        return replace(reading, notes=(*reading.notes, note))
    return reading

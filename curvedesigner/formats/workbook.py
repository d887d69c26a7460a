"""The sheets of an XLSX, XLS or ODS workbook, as rows of cells."""

import contextlib
import datetime
import io
import re
import zipfile
from collections.abc import Sequence

from curvedesigner.errors import CurveError
from curvedesigner.formats.disk import MAX_FILE_BYTES
from curvedesigner.formats.grid import Grid, Row
from curvedesigner.formats.workbook_faults import faults
from curvedesigner.model.numerals import numeral

MAX_CELLS = 20_000_000
_EXTENT = re.compile(rb'<dimension ref="(?:[A-Z]+\d+:)?([A-Z]{1,3})(\d{1,9})"')


def sheets(data: bytes) -> list[Grid]:
    """Those that hold anything, the hidden ones last. A formula gives the value last saved."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_size(data)
    grids = []
    marks: dict[str, dict[int, dict[int, str]]] = {}
    for sheet, line, column, text in faults(data):
        marks.setdefault(sheet, {}).setdefault(line, {})[column] = text
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            listed = (s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet)
            for name in (
                s.name for s in sorted(listed, key=lambda s: s.visible != SheetVisibleEnum.Visible)
            ):
                lines = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                values = dict(enumerate(lines, 1))
                for line, own in marks.get(name, {}).items():
                    cells = dict(enumerate(values.get(line, []))) | own
                    values[line] = [cells.get(column, "") for column in range(max(cells) + 1)]
                rows = (_row(line, values[line], name) for line in sorted(values))
                grids.append(Grid([row for row in rows if row.cells], "\t", name))
    except (CalamineError, OSError):
        raise CurveError(
            "This is not a workbook that can be read: it is damaged, has a password, or is "
            "another kind of archive. Save it again as XLSX, ODS or CSV."
        ) from None
    return [grid for grid in grids if grid.rows]


def _check_size(data: bytes) -> None:
    """A small file can stand for a sheet that would fill the memory."""
    with (
        contextlib.suppress(zipfile.BadZipFile, RuntimeError),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
            raise CurveError(
                f"The workbook unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB."
            )
        for name in archive.namelist():
            with archive.open(name) as part:
                extent = _EXTENT.search(part.read(4000))
            columns = sum((c - 64) * 26**i for i, c in enumerate(extent[1][::-1])) if extent else 0
            if extent and columns * int(extent[2]) > MAX_CELLS:
                raise CurveError(
                    f"A sheet reaches to {extent[1].decode()}{int(extent[2])}, past the limit of "
                    f"{MAX_CELLS:,} cells. Copy the table to a new workbook."
                )


def _row(line: int, values: Sequence[object], sheet: str) -> Row:
    cells = list(map(_text, values))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, tuple(cells), sheet=sheet)


def _text(value: object) -> str:
    if isinstance(value, float):
        text = f"{value + 0.0:.15g}"
        read = numeral(text)
        return text + "0" * bool(read and read.ambiguous)  # 1.875 must not pass for thousands
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return str(value).strip()

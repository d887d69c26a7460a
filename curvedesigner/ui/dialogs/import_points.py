"""The preview of a table of points, where each guess of the reader can be corrected."""

from typing import Any

import numpy as np
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from curvedesigner.errors import CurveError, counted
from curvedesigner.formats.base import ReadOptions, one_line
from curvedesigner.formats.grid import SEPARATORS, CellError, Grid, Row, split
from curvedesigner.formats.points import PointsReading, read_grid
from curvedesigner.formats.text import decode
from curvedesigner.model.document import Document
from curvedesigner.model.numerals import format_number
from curvedesigner.model.units import UNIT_NAMES
from curvedesigner.ui.dialogs.messages import without_flags
from curvedesigner.ui.dialogs.progress import wait_for
from curvedesigner.ui.dialogs.sketch import Sketch
from curvedesigner.ui.theme import current_theme
from curvedesigner.ui.widgets import Choice, Message, PlainLabel, allow, dialog_buttons

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Chinese",
    "cp949": "Korean",
    "mac-roman": "Old Macintosh",
}
_DECIMALS = {".": "point", ",": "comma"}
_MOST_ROWS, _MOST_COLUMNS = 200, 30


class ImportDialog(QDialog):
    """`document` is what the table gives as the choices stand, or None if it is at fault."""

    def __init__(self, parent: QWidget, data: bytes, name: str, unit: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Points")
        self.resize(860, 540)
        self._data, self._name = data, name
        self._columns = (0, 1)  # as the reader found them
        self.document: Document | None = None
        self.unit = Choice(
            UNIT_NAMES, "mm" if data.startswith(b"curve,x,y") else unit
        )  # as exported
        self.separator, self.decimal, self.encoding, self.x_column, self.y_column = (
            Choice() for _ in range(5)
        )
        choices = QGridLayout()
        labelled = {
            "Unit": self.unit,
            "x from": self.x_column,
            "y from": self.y_column,
            "Separator": self.separator,
            "Decimal mark": self.decimal,
            "Encoding": self.encoding,
        }
        for column, (label, choice) in enumerate(labelled.items()):
            choices.addWidget(PlainLabel(label), 0, column)
            choices.addWidget(choice, 1, column)
            choice.activated.connect(self._read)
        self.table, self._sketch = QTableWidget(), Sketch()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        views = QHBoxLayout()
        views.addWidget(self.table, 1)
        views.addWidget(self._sketch, 1)
        self.message, self._buttons = Message(), dialog_buttons(self, "Import")
        layout = QVBoxLayout(self)
        layout.addLayout(choices)
        layout.addLayout(views, 1)
        layout.addWidget(self.message)
        self.closed, self.skip = QCheckBox("Close each curve"), QCheckBox("Skip bad rows")
        last = QHBoxLayout()
        for box in (self.closed, self.skip):
            box.toggled.connect(self._read)
            last.addWidget(box)
        last.addWidget(self._buttons)
        layout.addLayout(last)
        self._read()

    def _read(self) -> None:
        x, y = self.x_column.value, self.y_column.value
        found = self._columns
        columns = (
            None
            if x is None and y is None
            else (found[0] if x is None else x, found[1] if y is None else y)
        )
        options = ReadOptions(
            self.unit.value,
            self.encoding.value,
            self.separator.value,
            self.decimal.value,
            columns,
            self.skip.isChecked(),
            self.closed.isChecked(),
        )
        grid, encoding, reading, fault = Grid([], ""), None, None, None
        try:
            text = decode(self._data, options.encoding)
            encoding = text.encoding.removesuffix("-le").removesuffix("-be")
            grid = wait_for(
                self, "Reading the table…", lambda: split(text.content, options.separator)
            )
            reading = wait_for(
                self,
                "Reading the points…",
                lambda: read_grid(grid, self._name, options, text.guessed),
            )
        except CurveError as error:
            fault = error
        self.document = reading.document if reading else None
        if reading and columns is None:
            self._columns = reading.blocks[0].layout.x, reading.blocks[0].layout.y
        self._show_choices(grid, encoding, reading)
        self._show_cells(grid, reading, fault)
        self._sketch.show_curves(reading.document.curves if reading else ())
        self.message.say(
            without_flags(_summary(reading) if reading else str(fault)), fault is not None
        )
        allow(self._buttons, reading is not None)

    def _show_choices(
        self, grid: Grid, encoding: str | None, reading: PointsReading | None
    ) -> None:
        width = min(max((len(row.cells) for row in grid.rows), default=0), _MOST_COLUMNS)
        columns = {index: f"column {index + 1}" for index in range(width)}
        layout = reading.blocks[0].layout if reading else None
        _offer(self.separator, SEPARATORS, grid.separator)
        _offer(self.decimal, _DECIMALS, reading and reading.decimal)
        _offer(self.encoding, _ENCODINGS, encoding)
        _offer(self.x_column, columns, layout and layout.x)
        _offer(self.y_column, columns, layout and layout.y)
        self.unit.setEnabled(not (reading and reading.states_unit))
        if reading:
            self.unit.set_choices(UNIT_NAMES, reading.document.unit)

    def _show_cells(
        self, grid: Grid, reading: PointsReading | None, fault: CurveError | None
    ) -> None:
        """The rows round a fault, or else the first ones. What is not read is grey."""
        theme, table = current_theme(), self.table
        bad = (fault.line, fault.column) if isinstance(fault, CellError) else (0, 0)
        first = max(sum(row.line < bad[0] for row in grid.rows) - _MOST_ROWS // 2, 0)
        rows: list[Row] = grid.rows[first : first + _MOST_ROWS]
        blocks = reading.blocks if reading else ()
        layouts = {row.line: block.layout for block in blocks for row in block.rows[:_MOST_ROWS]}
        table.clear()
        table.setRowCount(len(rows))
        table.setColumnCount(
            min(max([bad[1] + 1, *(len(row.cells) for row in rows)]), _MOST_COLUMNS)
        )
        table.setVerticalHeaderLabels([str(row.line) for row in rows])
        roles = (
            {blocks[0].layout.name: "curve", blocks[0].layout.x: "x", blocks[0].layout.y: "y"}
            if blocks
            else {}
        )
        table.setHorizontalHeaderLabels(
            [
                f"{i + 1}: {roles[i]}" if i in roles else str(i + 1)
                for i in range(table.columnCount())
            ]
        )
        for index, row in enumerate(rows):
            layout = layouts.get(row.line)
            for column in range(table.columnCount()):
                item = QTableWidgetItem(
                    ("# " if row.comment and not column else "") + one_line(row.cell(column)[:100])
                )
                table.setItem(index, column, item)
                if isinstance(fault, CellError) and (row.line, column) in fault.cells:
                    item.setBackground(QColor(theme.error))
                    item.setForeground(QColor(theme.paper))
                    if (row.line, column) == bad:
                        table.scrollToItem(item, QTableWidget.ScrollHint.PositionAtCenter)
                elif reading and not (layout and column in (layout.x, layout.y, layout.name)):
                    item.setForeground(QColor(theme.axis))


def _offer(choice: Choice, choices: dict[Any, str], found: Any) -> None:
    """The choices, after one that leaves it to the reader and says what that found."""
    guessed = choice.value is None and found in choices
    choice.set_choices(
        {None: f"auto: {choices[found]}" if guessed else "auto", **choices},
        choice.value if choice.value in choices else None,
    )


def _summary(reading: PointsReading) -> str:
    curves = reading.document.curves
    count = sum(len(curve.definition.points) for curve in curves)
    width, height = np.ptp(np.vstack([curve.definition.points for curve in curves]), axis=0)
    size = f"{format_number(width, 5)} × {format_number(height, 5)} {reading.document.unit}"
    doubt = "" if reading.states_unit else " The table names no unit: check the one above."
    found = f"{counted(count, 'point')} in {counted(len(curves), 'curve')}, {size}.{doubt}"
    return "\n".join([found, *reading.notes])

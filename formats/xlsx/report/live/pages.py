"""The live sheets as they are laid out. Nothing reaches the workbook until the numbers have been checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range, xl_rowcol_to_cell

from kingpost.formats.common.language import say
from kingpost.formats.common.workbook import Sheet
from kingpost.formats.xlsx.report.live.formulas import Live, Matrix
from kingpost.model.blocks import Phrase, Text

FIRST_ROW = 4  # below the banner
LONGEST_FORMULA = 8000


@dataclass
class Grid:
    """A table of a live sheet. `grid[row, column]` refers to a cell, and counts from the first that holds a number."""

    prefix: str
    top: int
    title: Text
    note: Text
    corner: Text
    headers: Sequence[Text]
    labels: list[Text] = field(default_factory=list)
    rows: list[list[float | None]] = field(default_factory=list)
    array: str = ""

    @property
    def first(self) -> int:
        return self.top + 2 + bool(self.note)

    def __getitem__(self, place: tuple[int, int]) -> float:
        row, column = place
        return Live(self.rows[row][column] or 0.0, self.prefix + xl_rowcol_to_cell(self.first + row, 1 + column))

    def add(self, label: Text, values: Sequence[float | None] = ()) -> list[float]:
        """Starts a row, and returns references to the values given."""
        self.labels.append(label)
        self.rows.append([])
        return [self.put(value) for value in values]

    def put(self, value: float | None) -> float:
        """Adds a cell to the last row, and returns a reference to it. None leaves it blank, and is 0."""
        self.rows[-1].append(value)
        return 0.0 if value is None else self[len(self.rows) - 1, len(self.rows[-1]) - 1]

    def block(self, rows: range | None = None, columns: range | None = None) -> Matrix:
        rows, columns = rows or range(len(self.rows)), columns or range(len(self.headers))
        values = np.array([[float(self.rows[r][c] or 0.0) for c in columns] for r in rows])
        cells = xl_range(self.first + rows[0], 1 + columns[0], self.first + rows[-1], 1 + columns[-1])
        return Matrix(values, self.prefix + cells)


class Page:
    """Grids one below another. Only the last may grow."""

    def __init__(self, key: str, lang: str) -> None:
        self.name = say(Phrase(f"live.{key}_sheet"), lang)
        self.prefix = f"{quote_sheetname(self.name)}!"
        self.grids: list[Grid] = []

    def grid(self, key: str, headers: Sequence[Text], corner: Text = "", brief: bool = False, **values: object) -> Grid:
        """Its title and note are the phrases `key` and `key_note`. A brief one has no note."""
        if self.grids and not self.grids[-1].rows:
            self.grids.pop()
        top = self.grids[-1].first + len(self.grids[-1].rows) + 1 if self.grids else FIRST_ROW
        title, note = Phrase(f"live.{key}", **values), "" if brief else Phrase(f"live.{key}_note", **values)
        self.grids.append(Grid(self.prefix, top, title, note, corner, headers))
        return self.grids[-1]

    def matrix(
        self,
        key: str,
        labels: Sequence[Text],
        headers: Sequence[Text],
        terms: Matrix | Sequence[Sequence[float]],
        brief: bool = False,
        **values: object,
    ) -> Grid:
        """A grid of one array formula, or of a formula for each term."""
        grid = self.grid(key, headers, "", brief, **values)
        grid.labels = list(labels)
        if isinstance(terms, Matrix):
            grid.array, grid.rows = terms.text, terms.values.tolist()
        else:
            grid.rows = [list(row) for row in terms]
        return grid

    @property
    def longest_formula(self) -> int:
        cells = (value for grid in self.grids for row in grid.rows for value in row if isinstance(value, Live))
        return max((len(value.text.replace(self.prefix, "")) for value in cells), default=0)

    def write(self, sheet: Sheet) -> None:
        for grid in self.grids:
            if grid.rows:
                sheet.row = grid.top
                sheet.paragraph(grid.title, "heading")
                sheet.paragraph(grid.note, "note")
                self._write_labels(sheet, grid)
                self._write_numbers(sheet, grid)
                sheet.row = grid.first + len(grid.rows)

    def _write_labels(self, sheet: Sheet, grid: Grid) -> None:
        lang = sheet.book.lang
        for k, header in enumerate((grid.corner, *grid.headers)):
            sheet.header(k, say(header, lang), numeric=k > 0)
            sheet.widen(k, 11)
        for k, label in enumerate(grid.labels):
            sheet.put(grid.first + k, 0, label, sheet.book.format("label", indent=1))
            sheet.widen(0, len(say(label, lang)) + 1)

    def _write_numbers(self, sheet: Sheet, grid: Grid) -> None:
        largest = max(abs(value or 0.0) for row in grid.rows for value in row)
        for r, row in enumerate(grid.rows, grid.first):
            for c, value in enumerate(row, 1):
                shown = _number_format(value or 0.0, largest)
                faint = {} if grid.array or isinstance(value, Live) or value else {"font_color": "#A9B1BC"}
                format = sheet.book.format("cell", num_format=shown, align="right", indent=1, **faint)
                if grid.array and (r, c) == (grid.first, 1):
                    corner = grid.first + len(grid.rows) - 1, len(row)
                    formula = f"{{={grid.array.replace(self.prefix, '')}}}"
                    sheet.worksheet.write_array_formula(r, c, *corner, formula, format, value)
                elif isinstance(value, Live):
                    formula = f"={value.text.replace(self.prefix, '')}"
                    sheet.worksheet.write_formula(r, c, formula, format, float(value) + 0.0)
                else:
                    sheet.put(r, c, value, format)


def _number_format(value: float, largest: float) -> str:
    """Six digits, which still show when an edit makes a round number ragged, or a zero something."""
    if abs(value) <= 1e-13 * largest:
        shown = "0.0" + "#" * (5 if largest > 0.1 or not largest else 9)
    elif -5 <= (power := math.floor(math.log10(abs(value)))) <= 8:
        shown = "0.0" + "#" * max(0, 4 - power)
    else:
        shown = "0.0000E+00"
    return f"{shown};-{shown};0"

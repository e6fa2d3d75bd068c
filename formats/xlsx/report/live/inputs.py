"""The cells of the model's sheets that the formulas read, and a watch on all those that they do not."""

from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_rowcol_to_cell

from kingpost.formats.common.workbook import Book, Sheet
from kingpost.formats.xlsx.model_sheets import ModelCells
from kingpost.formats.xlsx.report.live.formulas import Live
from kingpost.model.kinds import Freedom
from kingpost.model.records import Combination, LoadCase, Support

_SPARE_ROWS, _SPARE_COLUMNS = 500, 20


class Inputs:
    """A number with no cell of its own is a constant."""

    def __init__(self, cells: ModelCells) -> None:
        self._cells = cells
        self._read: dict[str, set[str]] = {}

    def __call__(self, record: Any, name: str) -> float:
        return self._live(getattr(record, name), self._cells.ref(record, name))

    def spring(self, support: Support, freedom: Freedom) -> float:
        return self._live(support.springs[freedom], self._cells.spring(support, freedom))

    def self_weight(self, case: LoadCase, axis: int) -> float:
        return self._live(case.self_weight[axis] if case.self_weight else 0.0, self._cells.self_weight(case, axis))

    def factor(self, combination: Combination, case: str) -> float:
        if case not in combination.factors:
            return 0.0
        return self._live(combination.factors[case], self._cells.factor(combination, case))

    def _live(self, value: float, reference: str | None) -> float:
        if reference is None:
            return float(value)
        sheet, cell = reference.replace("$", "").rsplit("!", 1)
        self._read.setdefault(sheet.strip("'"), set()).add(cell)
        return Live(value, reference)

    def highlight(self, book: Book) -> None:
        look = book.workbook.add_format({"bg_color": "#FFF8D6", "font_color": "#0000C8"})
        for name, cells in self._read.items():
            ordered = sorted(cells)
            rule = {"type": "formula", "criteria": "=1=1", "format": look, "multi_range": " ".join(ordered)}
            book.workbook.get_worksheet_by_name(name).conditional_format(ordered[0], rule)

    def watch(self, sheet: Sheet) -> str:
        """Fills the sheet with a test of every other cell. Returns a formula that counts those that have changed."""
        first = sheet.row + 1
        for each in sheet.book.sheets:
            if each.name in self._cells.sheets:
                self._watch(each, sheet)
        return f"SUM({quote_sheetname(sheet.name)}!B{first}:B{sheet.row})"

    def _watch(self, watched: Sheet, sheet: Sheet) -> None:
        prefix, source = f"{quote_sheetname(watched.name)}!", watched.worksheet
        rows, columns = (source.dim_rowmax or 0) + 1, (source.dim_colmax or 0) + 1
        texts = {index: text for text, index in sheet.book.workbook.str_table.string_table.items()}
        for row in range(rows):
            for column in range(columns):
                if (cell := xl_rowcol_to_cell(row, column)) not in self._read.get(watched.name, ()):
                    held = source.table.get(row, {}).get(column)
                    value = texts[held.string] if hasattr(held, "string") else held[0] if len(held or ()) == 2 else None
                    sheet.put(sheet.row, 0, value)
                    sheet.worksheet.write_formula(sheet.row, 1, f"=IF(EXACT({prefix}{cell},A{sheet.row + 1}),0,1)")
                    sheet.row += 1
        corner = f"{xl_col_to_name(columns + _SPARE_COLUMNS)}{rows + _SPARE_ROWS}"
        added = f"COUNTA({prefix}A1:{corner})-COUNTA({prefix}A1:{xl_rowcol_to_cell(rows - 1, columns - 1)})"
        # A row or column that is inserted moves the cells that are watched, and stretches the table.
        table = f"{prefix}A1:{xl_rowcol_to_cell(rows, columns)}"
        stretched = f"ABS(ROWS({table})*COLUMNS({table})-{(rows + 1) * (columns + 1)})"
        sheet.worksheet.write_formula(sheet.row, 1, f"={added}+{stretched}")
        sheet.row += 1

"""Rows of cells, in kN and m, become SAF's sheets in its metric units."""

from collections.abc import Iterable, Mapping, Sequence

from kingpost.formats.common.workbook import Book
from kingpost.formats.saf.layout import COLUMNS, FACTORS, REPEATED
from kingpost.model.blocks import Cell, Column, Table
from kingpost.model.diagnostics import InputError

Cells = dict[str, str | float | tuple[float, ...] | None]
# A cell holds 32,767 characters.
LONGEST_TEXT = 32_000


def add_entries(book: Book, name: str, entries: Mapping[str, str]) -> None:
    """A sheet with keys in column A and values in column B."""
    sheet = book.add_sheet(name)
    for row, (key, value) in enumerate(entries.items()):
        for column, text in enumerate((key, value)):
            sheet.put(row, column, text, book.format("cell" if column else "label", align="left"))
            sheet.widen(column, len(text))
    sheet.row = len(entries)


def add_rows(book: Book, name: str, cells: Iterable[Cells]) -> None:
    """A sheet with all its columns, wrapped in an Excel table as other programs write it. With no rows, no sheet."""
    if not (rows := list(cells)):
        return
    if len(rows) >= book.most_rows:
        raise InputError.of(f"{name} needs {len(rows):,} rows, more than a sheet has", help="write another format")
    units = dict(COLUMNS[name])
    if stems := REPEATED.get(name):
        last = {"Id": units.pop("Id")}
        count = max(sum(key.startswith(stems[0]) for key in row) for row in rows)
        units |= {f"{stem} {n + 1}": "" for n in range(max(count, 1)) for stem in stems} | last
    columns = [Column(key, _scaled([row.get(key) for row in rows], unit), unit) for key, unit in units.items()]
    sheet = book.add_sheet(name)
    sheet.table(Table("", columns), exact=True)
    look = book.format("header", align="left", indent=1)
    headers = [{"header": f"{key} [{unit}]" if unit else key, "header_format": look} for key, unit in units.items()]
    sheet.worksheet.add_table(
        0, 0, len(rows), len(units) - 1, {"name": f"tbl{name}", "columns": headers, "style": None}
    )
    sheet.worksheet.freeze_panes(1, 1)


def _scaled(values: Sequence[str | float | tuple[float, ...] | None], unit: str) -> list[Cell]:
    factor = FACTORS[unit].metric if unit in FACTORS else 1.0

    def number(value: float) -> float:
        # Fifteen digits drop the rounding that a change of units adds.
        return value if factor == 1 else float(f"{value / factor:.15g}")

    def cell(value: str | float | tuple[float, ...] | None) -> Cell:
        if isinstance(value, tuple):
            return ";".join(repr(number(each)).removesuffix(".0") for each in value)
        return value if value is None or isinstance(value, str) else number(value)

    return [cell(value) for value in values]

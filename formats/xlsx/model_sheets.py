"""The whole model as sheets of a workbook, one for each table."""

from functools import cached_property
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.writing.columns import Cell
from kingpost.formats.common.tables.writing.guarding import guarded_rows
from kingpost.formats.common.tables.writing.layout import Layout, Listing
from kingpost.formats.common.workbook import Book, Placed
from kingpost.model.blocks import Column, Table
from kingpost.model.records import Combination, LoadCase, Support
from kingpost.model.structure import Model


class ModelCells:
    """Where the model's numbers are, for formulas to refer to. A number that is 0 or absent may have no cell."""

    def __init__(self, placed: list[tuple[Listing, list[Placed]]]) -> None:
        self.placed = placed
        self.sheets = [part.worksheet.name for _, parts in placed for part in parts]

    @cached_property
    def _rows(self) -> dict[object, tuple[Listing, list[Placed], int]]:
        return {
            (id(record[0]), record[1]) if isinstance(record, tuple) else id(record): (listing, parts, k)
            for listing, parts in self.placed
            for k, record in enumerate(listing.records)
        }

    def _find(self, key: object, name: str) -> str | None:
        if key not in self._rows:
            return None
        listing, parts, k = self._rows[key]
        columns = [n for n, field in enumerate(listing.fields) if field.name == name and field.values[k] is not None]
        for part in parts if columns else ():
            if k < part.rows:
                cell = xl_rowcol_to_cell(part.header + 1 + k, columns[0], row_abs=True, col_abs=True)
                return f"{quote_sheetname(part.worksheet.name)}!{cell}"
            k -= part.rows
        return None

    def ref(self, record: Any, field: str) -> str | None:
        """Such as `Nodes!$B$5`."""
        return self._find(id(record), field)

    def spring(self, support: Support, freedom: str) -> str | None:
        return self._find(id(support), f"spring_{freedom}")

    def self_weight(self, case: LoadCase, axis: int) -> str | None:
        return self._find(id(case), f"self_weight_{axis}")

    def factor(self, combination: Combination, case: str) -> str | None:
        return self._find((id(combination), case), "factor")


def add_model_sheets(book: Book, model: Model, job: Job, *, template: bool = False) -> ModelCells:
    placed = []
    for listing in Layout(model, job.lang, template=template).listings():
        rows = list(guarded_rows(listing, in_csv=False))
        columns = [
            Column(field.header, _cells([row[k] for row in rows]), field.unit) for k, field in enumerate(listing.fields)
        ]
        parts = book.add_table(listing.title, Table("", columns), exact=True)
        for part in parts:
            part.worksheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})
        placed.append((listing, parts))
    return ModelCells(placed)


def _cells(values: list[Cell]) -> list[Any]:
    """Ids that are all plain whole numbers are written as numbers, so that they sort as such."""
    if all(
        isinstance(each, str) and each.isascii() and each.isdigit() and len(each) < 10 and each == str(int(each))
        for each in values
    ):
        return [int(str(each)) for each in values]
    return values


def write_model(model: Model, job: Job) -> bytes:
    book = Book(model.title, job.lang)
    add_model_sheets(book, model, job)
    return book.to_bytes()

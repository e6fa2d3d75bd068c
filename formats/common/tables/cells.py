"""A sheet of cells, whatever file it came from. Rows and columns count from 0."""

import re
from dataclasses import dataclass, field, replace

from kingpost.model.diagnostics import InputError, Place
from kingpost.model.limits import Limits

# How a text file shows an error, in any language.
ERROR_TEXT = re.compile(r"#[¡¿]?[A-Z/0]+[!?]|#N/[AD]|Err:\d+")


@dataclass(frozen=True, slots=True)
class Unusable:
    """A cell that must never pass for a number or a blank: an error, a date, or a formula with no stored value."""

    shown: str
    why: str
    cure: str

    @classmethod
    def error(cls, shown: str) -> "Unusable":
        return cls(shown, "is a spreadsheet error", "mend the formula, or type the value")

    @classmethod
    def date(cls, shown: object) -> "Unusable":
        cure = "the spreadsheet took it for a date: format the cell as a number, and type the value again"
        return cls(str(shown).removesuffix(" 00:00:00"), "is a date or a time", cure)

    @classmethod
    def formula(cls, shown: str) -> "Unusable":
        cure = "open the file in a spreadsheet program, recalculate it and save it; or type the value"
        return cls(shown, "is a formula with no stored value", cure)


Value = str | float | bool | Unusable


@dataclass
class Sheet:
    """Only filled cells are kept, with rows and columns in order. Text is stripped, and never empty.

    A text file has a `delimiter`, and its `lines` with the line on which each row starts.
    """

    file: str
    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden: bool = False
    delimiter: str = ""
    lines: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    is_turned: bool = False  # its rows are the file's columns

    def turned(self) -> "Sheet":
        """For tables that run across. Places still point into the file as it is."""
        comments = {(column, row): text for (row, column), text in self.comments.items()}
        sheet = replace(self, rows={}, comments=comments, is_turned=not self.is_turned)
        for row, cells in self.rows.items():
            for column, value in cells.items():
                sheet.rows.setdefault(column, {})[row] = value
        sheet.sort()
        return sheet

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.is_turned else address(row, column)

    def get(self, row: int, column: int) -> Value | None:
        cells = self.rows.get(row)
        return cells.get(column) if cells else None

    def put(self, row: int, column: int, value: Value) -> None:
        if isinstance(value, str) and not (value := trimmed(value)):
            return
        self.rows.setdefault(row, {})[column] = value

    def quoted(self, row: int, column: int) -> str:
        """The cell's content, for a message."""
        text = " ".join(shown(self.get(row, column)).split())
        return repr(text if len(text) <= 60 else text[:57] + "...") if text else "an empty cell"

    def place(self, row: int | None = None, column: int = 0) -> Place:
        if row is None:
            return Place(self.file, sheet="" if self.delimiter else self.name)
        if self.is_turned:
            row, column = column, row
        if not self.delimiter:
            return Place(self.file, sheet=self.name, cell=address(row, column))
        line = self.starts[row] if row < len(self.starts) else len(self.lines)
        text = self.lines[line] if line < len(self.lines) else ""
        fields, columns = text.split(self.delimiter), None
        if '"' not in text and column < len(fields):
            first = sum(len(each) + 1 for each in fields[:column]) + 1
            columns = (first, first + max(len(fields[column]), 1) - 1)
        return Place(self.file, line + 1, columns, text, cell=address(row, column))

    def require_span(self, row: int, column: int, limits: Limits) -> None:
        what = "cells that the sheet spans (if this one is a stray, delete it)"
        if (row + 1) * (column + 1) > limits.cells:
            limits.require("cells", (row + 1) * (column + 1), what, self.place(row, column))

    def sort(self) -> None:
        self.rows = {row: dict(sorted(self.rows[row].items())) for row in sorted(self.rows)}


def trimmed(text: str) -> str:
    return text.strip().strip("\u200b\ufeff").strip()


def shown(value: Value | None) -> str:
    """A cell as text. A whole number has no decimals, so that it can serve as an id."""
    if isinstance(value, str):
        return value
    if isinstance(value, Unusable):
        return value.shown
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else repr(value + 0.0).removesuffix(".0")


def address(row: int, column: int) -> str:
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{row + 1}"


def damaged(file: str) -> InputError:
    return InputError.of("the workbook is damaged; open it in a spreadsheet program and save a new copy", Place(file))


def encrypted(file: str) -> InputError:
    return InputError.of("the workbook is encrypted; save a copy with no password", Place(file))

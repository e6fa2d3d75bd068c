"""The rows of a SAF workbook, with each cell found by its header and each number in the model's units."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import isclose, isfinite

from kingpost.formats.common.description import Job
from kingpost.formats.common.refusals import Refusals
from kingpost.formats.common.tables.cells import Sheet, Unusable, Value, shown
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.numbers import Numbers, readings
from kingpost.formats.saf.layout import COLUMNS, FACTORS, OTHER_COLUMNS, REPEATED
from kingpost.model.diagnostics import Place, listed, suggestion
from kingpost.model.units import parse_unit


class BadRow(Exception):
    """Ends the reading of one row, whose fault has been logged."""


class Workbook:
    def __init__(self, sheets: list[Sheet], job: Job) -> None:
        self.job, self.log = job, job.log
        self.numbers, self.refusals = Numbers(sheets, job), Refusals()
        self.imperial = False
        self.unread: dict[str, Sheet] = {}
        for sheet in sheets:
            if self.unread.setdefault(fold(sheet.name), sheet) is not sheet and sheet.name.startswith("Structural"):
                self.log.error("another sheet has nearly the same name", sheet.place(), "keep one of the two")
        self._told: set[str] = set()

    def rows(self, name: str) -> Iterator["Row"]:
        """The rows of a sheet, which may be absent. Each sheet is read once."""
        sheet = self.unread.pop(fold(name), None)
        if sheet is None or len(sheet.rows) < 2:
            return
        top = next((r for r, cells in sheet.rows.items() if any(fold(shown(v)) == "name" for v in cells.values())), -1)
        if top < 0:
            raise self.log.fatal("the sheet has no column Name", sheet.place(), "put SAF's headers in row 1")
        table = _Table(self, sheet, top, COLUMNS[name] | OTHER_COLUMNS.get(name, {}))
        table.find_columns(REPEATED.get(name, ()))
        yield from (Row(table, index, cells) for index, cells in sheet.rows.items() if index > top)

    def first_time(self, what: str) -> bool:
        known = what in self._told
        self._told.add(what)
        return not known


@dataclass
class _Table:
    book: Workbook
    sheet: Sheet
    top: int
    units: dict[str, str]
    columns: dict[str, int] = field(default_factory=dict)
    # The numbers that its repeated columns have.
    repeats: dict[str, None] = field(default_factory=dict)

    def find_columns(self, repeated: Sequence[str]) -> None:
        known = {fold(name): name for name in self.units}
        stems = {fold(name): name for name in repeated}
        unknown = set()
        for column, value in self.sheet.rows[self.top].items():
            text = shown(value)
            bare, unit = split_header(text)
            key = fold(re.sub(r"\[[^\[\]]*\]", "", text[:300]))
            name, stem = known.get(key) or known.get(fold(bare)), key.rstrip("0123456789")
            if stem in stems and stem != key:
                name = f"{stems[stem]} {key[len(stem) :]}"
                self.repeats[key[len(stem) :]] = None
            if not name:
                unknown.add(column)
            elif self.columns.setdefault(name, column) != column:
                self.book.log.error(f"there are two columns {name}", self.sheet.place(self.top, column), "keep one")
            else:
                self._check_unit(name, unit, column)
        self._warn_of(unknown)

    def _check_unit(self, name: str, written: str, column: int) -> None:
        given, due = parse_unit(written), parse_unit(self.units.get(name, ""))
        if given and due and not self.book.imperial and not isclose(given.factor, due.factor):
            self.book.log.warning(
                f"{name} is read in {self.units[name]}, not {written}: SAF's units follow 'System of units'",
                self.sheet.place(self.top, column),
                "correct the header or, if it is right, convert the numbers",
            )

    def _warn_of(self, unknown: set[int]) -> None:
        below = (cells for row, cells in self.sheet.rows.items() if row > self.top and unknown)
        for column in sorted({column for cells in below for column, value in cells.items() if value} & unknown):
            header = shown(self.sheet.get(self.top, column))
            if fold(header) not in ("id", "parentid", "layer", "color", "colour", "description", "comment"):
                message = f"the column {self.sheet.quoted(self.top, column)} is not known, and is not read"
                self.book.log.warning(message, self.sheet.place(self.top, column), suggestion(header, self.units))


@dataclass(slots=True)
class Row:
    """A fault is logged, and then raises BadRow. A cell with no default is required."""

    table: _Table
    index: int
    cells: dict[int, Value]

    @property
    def name(self) -> str:
        return self.text("Name")

    def has(self, column: str) -> bool:
        return self.table.columns.get(column, -1) in self.cells

    def place(self, column: str = "Name") -> Place:
        return self.table.sheet.place(self.index, self.table.columns.get(column, 0))

    def fault(self, column: str, message: str, help: str = "") -> BadRow:
        self.table.book.log.error(message, self.place(column), help)
        return BadRow()

    def refuse(self, column: str, what: str, reason: str, help: str = "") -> None:
        """Something that changes the results and is not carried over. Each sort is named once."""
        self.table.book.refusals.refuse(what, reason, lambda: replace(self.place(column), line=self.index + 1), help)

    def warn_once(self, column: str, message: str, help: str = "") -> None:
        if self.table.book.first_time(message):
            self.table.book.log.warning(message, self.place(column), help)

    def _lacking(self, column: str) -> BadRow:
        table = self.table
        if column in table.columns:
            return self.fault(column, f"{column} is empty", "fill it in")
        if table.book.first_time(f"{table.sheet.name} lacks {column}"):
            table.book.log.error(f"the sheet has no column {column}", table.sheet.place(table.top), "add it")
        return BadRow()

    def text(self, column: str, default: str | None = None) -> str:
        value = self.cells.get(self.table.columns.get(column, -1))
        if isinstance(value, Unusable):
            raise self.fault(column, f"{column}: {value.shown!r} {value.why}", value.cure)
        if value is not None:
            return shown(value)
        if default is None:
            raise self._lacking(column)
        return default

    def label(self, column: str) -> str:
        """Text on which nothing depends, so that any cell will do."""
        return shown(self.cells.get(self.table.columns.get(column, -1)))

    def choice(self, column: str, choices: Sequence[str], default: str | None = None) -> str:
        text = self.text(column, default)
        for each in choices:
            if text == each or fold(text) == fold(each):
                return each
        raise self.fault(column, f"{column} cannot be {text[:60]!r}", f"use {listed(choices, 20, 'or')}")

    def reference(self, column: str, known: Container[str], sheet: str, name: str | None = None) -> str:
        """The name of an object on another sheet."""
        name = self.text(column) if name is None else name
        if name not in known:
            raise self.fault(column, f"{column}: {sheet} has no {name[:60]!r}", "correct the name, or add it there")
        return name

    def names(self, column: str, default: str | None = None) -> list[str]:
        return [name for each in self.text(column, default).split(";") if (name := each.strip())]

    def _factor(self, column: str) -> float:
        factors = FACTORS.get(self.table.units.get(column, ""))
        return factors[self.table.book.imperial] if factors else 1.0

    def number(self, column: str, default: float | None = None) -> float:
        if not self.has(column):
            if default is None:
                raise self._lacking(column)
            return default
        value = self.table.book.numbers.read(self.table.sheet, self.index, self.table.columns[column], column)
        if value is None:
            raise BadRow
        return self._sound(column, value)

    def _sound(self, column: str, value: float) -> float:
        if not isfinite(value) or abs(value) > 1e30:
            raise self.fault(column, f"{column} is too large, {value:g}", "check its exponent")
        return value * self._factor(column)

    def numbers(self, column: str, count: int | None = None) -> list[float]:
        """A list such as `250;200`, or a vector such as `(0;0;-3)`."""
        text = self.text(column)
        found = [readings(each.strip()) for each in text.strip("()[] ;").split(";")]
        sure = "," not in text or all(len(set(each.values())) == 1 for each in found)
        if not (all(found) and sure and count in (None, len(found))):
            wanted = f"{count} numbers" if count else "numbers"
            raise self.fault(
                column, f"{column}: {text[:60]!r} is not a list of {wanted}", "part them by ;, with a decimal point"
            )
        return [self._sound(column, next(iter(each.values()))) for each in found]

"""One sheet, filled from the top with paragraphs, tables and pictures, and fitted to the page."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from xlsxwriter.image import Image

from kingpost.formats.common.digits import stragglers
from kingpost.formats.common.language import say
from kingpost.formats.common.workbook.styles import Style, number_format
from kingpost.model.blocks import Cell, Column, Phrase, Table, Text
from kingpost.model.diagnostics import InputError

if TYPE_CHECKING:
    from kingpost.formats.common.workbook.book import Book

# Widths are in characters, and heights in points.
_NARROWEST, _WIDEST, _LONGEST_HEADER = 9, 60, 16
_PORTRAIT, _LANDSCAPE = 100, 230
_LINE = 15
_A4 = 9


class Placed(NamedTuple):
    """Where some rows of a table went: `rows` of them, below the row `header`, counted from 0."""

    worksheet: Any
    header: int
    rows: int


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, which is one too few to read back the same."""

    __slots__ = ()

    def __format__(self, _: str) -> str:
        return float.__repr__(self + 0.0).removesuffix(".0")


class Sheet:
    """`row` is the next free row. When the rows run out, `worksheet` moves on to a further one."""

    def __init__(self, book: Book, name: str, tab: str = "", banner: Sequence[tuple[Text, Style]] = ()) -> None:
        self.book, self._wanted, self._tab, self._banner = book, name, tab, banner
        self._open()

    def _open(self) -> None:
        self.name = self.book.free_name(self._wanted)
        self.worksheet = self.book.workbook.add_worksheet(self.name)
        self.worksheet.hide_gridlines(2)
        self.book.tabs[self.name] = self._tab
        if self._tab:
            self.worksheet.set_tab_color(self._tab)
        self.row = 0
        self._widths: dict[int, float] = {}
        self._paragraphs: list[tuple[int, str, Style]] = []
        for text, style in self._banner:
            self.paragraph(text, style)

    def _make_room(self, rows: int) -> None:
        if self.row and self.row + rows > self.book.most_rows:
            self.finish()
            self._open()

    def put(self, row: int, column: int, value: Cell, format: Any = None) -> None:
        """Text stays text, whatever it starts with, and a number keeps every digit."""
        if isinstance(value, Phrase):
            value = say(value, self.book.lang)
        if value is None or value == "":
            failed = self.worksheet.write_blank(row, column, None, format)
        elif isinstance(value, str):
            failed = self.worksheet.write_string(row, column, value, format)
        elif isinstance(value, bool):
            failed = self.worksheet.write_boolean(row, column, value, format)
        else:
            failed = self.worksheet.write_number(row, column, _Exact(value), format)
        if failed:
            cure = "a sheet has 16,384 columns, and a cell 32,767 characters: write another format, such as json"
            raise InputError.of(f"{str(value)[:40]!r} does not fit in sheet {self.name}", help=cure)

    def widen(self, column: int, characters: float) -> None:
        self._widths[column] = max(self._widths.get(column, _NARROWEST), min(characters + 2, _WIDEST))

    def widen_to(self, pixels: float) -> None:
        for column in range(math.ceil(pixels / (7 * _NARROWEST + 5))):
            self.widen(column, 0)

    def paragraph(self, text: Text, style: Style = "plain") -> None:
        """Words across the sheet's width. They are wrapped when that is known."""
        words = say(text, self.book.lang)
        for line in words.split("\n") if style == "formula" else [words] * bool(words):
            self._make_room(1)
            self._paragraphs.append((self.row, line[:16_000], style))
            self.row += 1

    def picture(self, png: bytes, height: float, description: str) -> None:
        """`height` is in the pixels of a screen."""
        image = Image(io.BytesIO(png))
        scale = height / (image.height * 96 / image.y_dpi)
        printable = "".join(filter(str.isprintable, description))
        options = {"x_scale": scale, "y_scale": scale, "object_position": 3, "description": printable}
        self.worksheet.insert_image(self.row, 0, image, options)
        # Rows of a stated height keep the pictures apart in programs whose default differs.
        for _ in range(math.ceil(height * 0.75 / _LINE) + 1):
            self.worksheet.set_row(self.row, _LINE + 0.01)
            self.row += 1

    def table(self, table: Table, *, exact: bool = False, alone: bool = False) -> list[Placed]:
        """`exact` shows numbers as they would be typed. A table that is `alone` gets frozen headers and filters."""
        placed: list[Placed] = []
        start = 0
        while not placed or start < len(table):
            self._make_room(4)
            self.paragraph(table.title, "heading")
            self.paragraph(table.note, "note")
            rows = range(start, min(len(table), start + self.book.most_rows - self.row - 1))
            for k in range(len(table.columns)):
                self._column(table, k, rows, exact)
            placed.append(Placed(self.worksheet, self.row, len(rows)))
            if alone:
                sums = max(0, rows.stop - (len(table) - table.totals))
                self.worksheet.freeze_panes(self.row + 1, min(table.labels, 2))
                self.worksheet.autofilter(self.row, 0, self.row + max(0, len(rows) - sums), len(table.columns) - 1)
                self.worksheet.repeat_rows(self.row)
            self.row += len(rows) + 2
            start = rows.stop
        return placed

    def header(self, row: int, column: int, text: str, numeric: bool) -> None:
        # The indent leaves room for a filter's button.
        self.put(row, column, text, self.book.format("header", align="right" if numeric else "left", indent=1))
        longest_word = max(map(len, text.split()), default=0)
        self.widen(column, 1.1 * max(longest_word, min(len(text), _LONGEST_HEADER), len(text) / 2) + 2)

    def _column(self, table: Table, k: int, rows: range, exact: bool) -> None:
        column = table.columns[k]
        values = self._cells(column, rows)
        numbers = [value for value in values if isinstance(value, int | float)]
        words = [value for value in values if isinstance(value, str)]
        self.header(self.row, k, header_of(column, self.book.lang), bool(numbers))
        shown, width = ("General", 11) if exact else number_format(numbers, table.digits)
        longest = max(map(len, words), default=0)
        self.widen(k, max(width if numbers else 0, longest) + 1)
        look: dict[str, Any] = {"align": "right" if numbers else "left", "indent": 1}
        # A text format keeps an id such as 007 or =A1 as text when the user edits it.
        look["num_format"] = shown if numbers or not words else "@"
        if longest > _WIDEST:
            look |= {"text_wrap": True, "num_format": shown if numbers else "General"}
        style: Style = "label" if k < table.labels else "cell"
        body, total = self.book.format(style, **look), self.book.format("total", **look)
        first_total = len(table) - table.totals - rows.start
        # The terms of a matrix, or a column of mixed quantities, differ too much in size to share a format.
        small = set() if exact else stragglers(numbers, table.digits)
        for n, value in enumerate(values):
            format = body if n < first_total else total
            if isinstance(value, float) and value in small:
                own, width = number_format([value], min(4, table.digits))
                format = self.book.format(style if n < first_total else "total", **look | {"num_format": own})
                self.widen(k, width + 1)
            self.put(self.row + 1 + n, k, value, format)

    def _cells(self, column: Column, rows: range) -> list[Cell]:
        values = column.values[rows.start : rows.stop]
        if isinstance(values, np.ndarray) and values.dtype != object:
            return list(values.tolist())
        said = {value: say(value, self.book.lang) for value in set(values) if isinstance(value, Phrase)}
        return [said[value] if isinstance(value, Phrase) else value for value in values]

    def finish(self) -> None:
        """Fits the columns, wraps the paragraphs and sets up the page. The book calls it."""
        widths = [self._widths.get(k, _NARROWEST) for k in range(max(self._widths, default=0) + 1)]
        self._wrap_paragraphs(widths)
        for k, width in enumerate(widths):
            self.worksheet.set_column(k, k, round(width, 1))
        page = self.worksheet
        page.set_paper(_A4)
        page.set_margins(0.5, 0.5, 0.8, 0.8)
        page.fit_to_pages(math.ceil(sum(widths) / _LANDSCAPE), 0)
        if sum(widths) > 1.25 * _PORTRAIT:
            page.set_landscape()
        title = "".join(filter(str.isprintable, self.book.title))[:90].replace("&", "&&")
        page.set_header(f"&L{title}&R&A")
        page.set_footer("&Lkingpost&R&P / &N")

    def _wrap_paragraphs(self, widths: list[float]) -> None:
        needs = [len(text) * _letter_width(style) + 2 for _, text, style in self._paragraphs]
        wanted = min(max(needs, default=0), _PORTRAIT - _NARROWEST)
        while sum(widths) < wanted:
            widths.append(_NARROWEST)
        span = max(1, int(np.searchsorted(np.cumsum(widths), 1.4 * _PORTRAIT)))
        room = sum(widths[:span])
        for (row, text, style), need in zip(self._paragraphs, needs, strict=True):
            format = self.book.format(style, text_wrap=True, valign="top")
            if span > 1:
                self.worksheet.merge_range(row, 0, row, span - 1, "", format)
            self.put(row, 0, text, format)
            lines = math.ceil(need / room) + text.count("\n")
            self.worksheet.set_row(row, min(409, lines * 13.5 * _letter_width(style) + 3))


def header_of(column: Column, lang: str) -> str:
    """`x [m]`"""
    header = say(column.header, lang)
    return f"{header} [{column.unit}]" if column.unit else header


def _letter_width(style: Style) -> float:
    return {"title": 1.4, "heading": 1.1, "formula": 1.2}.get(style, 0.95)

"""One sheet, filled from the top with paragraphs, tables and pictures. Widths are in characters."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from xlsxwriter.image import Image

from kingpost.formats.common.digits import stragglers
from kingpost.formats.common.language import say
from kingpost.formats.common.workbook.printing import PORTRAIT, ROW_HEIGHT, set_up_page
from kingpost.formats.common.workbook.styles import Style, number_format
from kingpost.model.blocks import Cell, Column, Phrase, Table, Text
from kingpost.model.diagnostics import InputError

if TYPE_CHECKING:
    from kingpost.formats.common.workbook.book import Book

_NARROWEST, _WIDEST, _SHARED = 9, 60, 13
_LETTER_WIDTHS = {"title": 1.4, "heading": 1.1, "formula": 1.2}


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
        # A stated height is the same in every program, which keeps pictures apart and page breaks true.
        self.worksheet.set_default_row(ROW_HEIGHT - 0.01)
        self.book.tabs[self.name] = self._tab
        if self._tab:
            self.worksheet.set_tab_color(self._tab)
        self.row = 0
        self._widths: dict[int, float] = {}
        self._paragraphs: list[tuple[int, str, Style]] = []
        self._wrapped: list[tuple[int, range, float]] = []  # the row, the columns, and the length of the text
        self._blocks, self._after_heading = [0], False
        for text, style in self._banner:
            self.paragraph(text, style)

    def _make_room(self, rows: int) -> None:
        if self.row and self.row + rows > self.book.most_rows:
            self.finish()
            self._open()

    def _start_block(self) -> None:
        if not self._after_heading and self.row > max(self._blocks[-1], len(self._banner)):
            self._blocks.append(self.row)
        self._after_heading = False

    def put(self, row: int, column: int, value: Cell, format: Any = None, span: int = 1) -> None:
        """Text stays text, whatever it starts with, and a number keeps every digit."""
        if span > 1:
            self.worksheet.merge_range(row, column, row, column + span - 1, "", format)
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
        self.widen(math.ceil(pixels / (7 * _NARROWEST + 5)) - 1, 0)

    def paragraph(self, text: Text, style: Style = "plain") -> None:
        """Words across the sheet's width. They are wrapped when that is known."""
        words = say(text, self.book.lang)
        if words and style != "note":
            self._start_block()
            self._after_heading = style in ("title", "heading")
        for line in words.split("\n") if style == "formula" else [words] * bool(words):
            self._make_room(1)
            self._paragraphs.append((self.row, line[:16_000], style))
            self.row += 1

    def picture(self, png: bytes, width: float, description: str) -> None:
        """`width` is in the pixels of a screen."""
        image = Image(io.BytesIO(png))
        scale = width / (image.width * 96 / image.x_dpi)
        printable = "".join(filter(str.isprintable, description))
        options = {"x_scale": scale, "y_scale": scale, "object_position": 3, "description": printable}
        self._start_block()
        self.worksheet.insert_image(self.row, 0, image, options)
        self.widen_to(width)
        self.row += math.ceil(width * image.height / image.width * 0.75 / ROW_HEIGHT) + 1

    def table(self, table: Table, *, exact: bool = False, alone: bool = False) -> list[Placed]:
        """`exact` shows numbers as they would be typed. A table that is `alone` gets frozen headers and filters."""
        placed: list[Placed] = []
        start = 0
        while not placed or start < len(table):
            self._make_room(4)
            self.paragraph(table.title, "heading")
            self.paragraph(table.note, "note")
            rows, at = range(start, min(len(table), start + self.book.most_rows - self.row - 1)), 0
            for k in range(len(table.columns)):
                at += self._column(table, k, at, rows, exact, may_spread=not (alone or exact))
            placed.append(Placed(self.worksheet, self.row, len(rows)))
            if alone:
                sums = max(0, rows.stop - (len(table) - table.totals))
                self.worksheet.freeze_panes(self.row + 1, min(table.labels, 2))
                self.worksheet.autofilter(self.row, 0, self.row + max(0, len(rows) - sums), len(table.columns) - 1)
                self.worksheet.repeat_rows(self.row)
            self.row += len(rows) + 2
            start = rows.stop
        return placed

    def header(self, column: int, text: str, numeric: bool, span: int = 1) -> None:
        # The indent leaves room for a filter's button.
        look = self.book.format("header", align="right" if numeric else "left", indent=1)
        self.put(self.row, column, text, look, span)
        self._after_heading = False
        self._wrapped.append((self.row, range(column, column + span), 1.15 * len(text)))
        if span == 1:
            self.widen(column, 1.1 * max(*map(len, text.split()), min(len(text), _SHARED - 2), 0) + 1)

    def _column(self, table: Table, k: int, at: int, rows: range, exact: bool, may_spread: bool) -> int:
        """Returns the columns that it took. Where tables share a sheet, long words take several and widen none."""
        values = self._cells(table.columns[k], rows)
        numbers = [value for value in values if isinstance(value, int | float)]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        span = min(6, math.ceil(longest / _SHARED)) if may_spread and k and longest > _SHARED + 2 else 1
        self.header(at, header_of(table.columns[k], self.book.lang), bool(numbers), span)
        shown, width = ("General", 11) if exact else number_format(numbers, table.digits, table.key == "matrix")
        for column in range(at, at + span):
            self.widen(column, _SHARED - 2 if span > 1 else max(width if numbers else 0, longest) + 1)
        wraps = longest > (_WIDEST - 3 if span == 1 else span * _SHARED)
        # A text format keeps an id such as 007 or =A1 as text when the user edits it.
        look: dict[str, Any] = {"num_format": shown if numbers else "@" if 0 < longest < 255 else "General"}
        look |= {"align": "right" if numbers else "left", "indent": 1, "text_wrap": wraps}
        styles: list[Style] = ["label" if k < table.labels else "cell", "total"]
        formats = [self.book.format(style, **look) for style in styles]
        first_total = len(table) - table.totals - rows.start
        # The terms of a matrix, or a column of mixed quantities, differ too much in size to share a format.
        small = set() if exact else stragglers(numbers, table.digits)
        for n, value in enumerate(values):
            format = formats[n >= first_total]
            if isinstance(value, float) and value in small:
                own, width = number_format([value], min(4, table.digits))
                format = self.book.format(styles[n >= first_total], **look | {"num_format": own})
                self.widen(at, width + 1)
            elif wraps and isinstance(value, str):
                self._wrapped.append((self.row + 1 + n, range(at, at + span), len(value)))
            self.put(self.row + 1 + n, at, value, format, span)
        return span

    def _cells(self, column: Column, rows: range) -> list[Cell]:
        values = column.values[rows.start : rows.stop]
        if isinstance(values, np.ndarray) and values.dtype != object:
            return list(values.tolist())
        said = {value: say(value, self.book.lang) for value in set(values) if isinstance(value, Phrase)}
        return [said[value] if isinstance(value, Phrase) else value for value in values]

    def finish(self) -> None:
        """Fits the columns, wraps the words and sets up the page. The book calls it."""
        widths = [self._widths.get(k, _NARROWEST) for k in range(max(self._widths, default=0) + 1)]
        heights = self._place_paragraphs(widths)
        for row, columns, length in self._wrapped:
            lines = math.ceil(length / (sum(widths[columns.start : columns.stop]) - 2))
            heights[row] = max(heights.get(row, ROW_HEIGHT), 13.5 * lines + 2)
        for row, height in heights.items():
            self.worksheet.set_row(row, min(409, round(height, 1)))
        for k, width in enumerate(widths):
            self.worksheet.set_column(k, k, round(width, 1))
        set_up_page(self.worksheet, self.book.title, widths, heights, [*self._blocks, self.row])

    def _place_paragraphs(self, widths: list[float]) -> dict[int, float]:
        """Adds the columns that they need, and returns the heights of their rows."""
        needs = [len(text) * _LETTER_WIDTHS.get(style, 0.95) + 2 for _, text, style in self._paragraphs]
        while sum(widths) < min(max(needs, default=0), PORTRAIT - _NARROWEST):
            widths.append(_NARROWEST)
        span = max(1, int(np.searchsorted(np.cumsum(widths), 1.4 * PORTRAIT)))
        heights = {}
        for (row, text, style), need in zip(self._paragraphs, needs, strict=True):
            self.put(row, 0, text, self.book.format(style, text_wrap=True, valign="top"), span)
            lines = math.ceil(need / sum(widths[:span])) + text.count("\n")
            heights[row] = lines * 13.5 * _LETTER_WIDTHS.get(style, 0.95) + 3
        return heights


def header_of(column: Column, lang: str) -> str:
    """`x [m]`"""
    header = say(column.header, lang)
    return f"{header} [{column.unit}]" if column.unit else header

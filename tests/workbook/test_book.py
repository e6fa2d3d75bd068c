import io
import time

import numpy as np
import openpyxl
import pytest

from kingpost.formats.common.workbook import Book
from kingpost.model.blocks import Column, Table
from kingpost.model.diagnostics import InputError

AWKWARD = ["=1+1", "+A", "-3", "@SUM(A1)", "007", "{=A1}", "http://example.com", "<r>x</r>", " ñ "]


def opened(book):
    return openpyxl.load_workbook(io.BytesIO(book.to_bytes()))


def book_of(*columns, **keys):
    book = Book("A & B")
    book.add_table("Nodes", Table("", list(columns), **keys))
    return book


def test_text_stays_text():
    cells = opened(book_of(Column("id", AWKWARD)))["Nodes"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in AWKWARD]


def test_numbers_keep_every_digit():
    values = np.random.default_rng(1).normal(size=200) * 10.0 ** np.arange(-100, 100)
    sheet = opened(book_of(Column("x", values, "m")))["Nodes"]
    assert [cell.value for cell in sheet["A"]] == ["x [m]", *values]


def test_the_bytes_do_not_depend_on_the_clock(monkeypatch):
    first = book_of(Column("x", [1.0])).to_bytes()
    monkeypatch.setattr(time, "time", lambda: 1e9)
    assert book_of(Column("x", [1.0])).to_bytes() == first
    assert openpyxl.load_workbook(io.BytesIO(first)).properties.created.year == 2000


def test_a_long_table_goes_on_with_its_headers(monkeypatch):
    monkeypatch.setattr(Book, "most_rows", 10)
    workbook = opened(book_of(Column("n", list(range(20)))))
    assert workbook.sheetnames == ["Nodes", "Nodes (2)", "Nodes (3)"]
    columns = [[cell.value for cell in sheet["A"]] for sheet in workbook]
    assert columns == [["n", *range(9)], ["n", *range(9, 18)], ["n", 18, 19]]
    assert [(sheet.freeze_panes, sheet.auto_filter.ref) for sheet in workbook][1:] == [
        ("B2", "A1:A10"),
        ("B2", "A1:A3"),
    ]


def test_sheet_names_are_made_legal_and_distinct():
    book = Book()
    for name in ("a/b", "A:B", "History", "'", "x" * 40, "x" * 41):
        book.add_sheet(name)
    assert opened(book).sheetnames == ["a b", "A B (2)", "History (2)", "Sheet", "x" * 31, "x" * 27 + " (2)"]


def test_a_small_number_beside_a_large_one_shows_its_digits():
    sheet = opened(book_of(Column("k", [123456.789, 0.0123456789])))["Nodes"]
    assert [cell.number_format for cell in sheet["A"][1:]] == ["0", "0.00000"]


def test_text_too_long_for_a_cell_is_refused():
    with pytest.raises(InputError, match="does not fit"):
        book_of(Column("id", ["x" * 40_000]))

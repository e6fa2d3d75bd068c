"""Spreadsheets made from a few lines of text, and the truss that most of the tests lay out in different ways."""

import openpyxl
import pytest

import kingpost
from support import run


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def workbook(path, **sheets):
    """Each sheet is text, with `|` between its cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for line in text.strip("\n").split("\n"):
            sheet.append([_cell(cell.strip()) for cell in line.split("|")])
    book.save(path)
    return path


def text_file(path, text, delimiter=","):
    path.write_text(text.strip("\n").replace("|", delimiter) + "\n", encoding="utf-8")
    return path


def refusal(path, *flags):
    status, _, err = run("solve", path, *flags)
    assert status == 1, err
    return err


def warnings_of(model):
    return [each.message for each in model.diagnostics if each.severity == "warning"]


# A 3-4-5 triangle, pinned at (0, 0) and on a roller at (4, 0), with 6 to the right and 10 down at (4, 3). EA = 4e5.
NODES = "Node|X|Y\n1|0|0\n2|4|0\n3|4|3\n\n"
MEMBERS = "Member|i|j|E|A\n1|1|2|2e8|0.002\n2|2|3|2e8|0.002\n3|1|3|2e8|0.002\n\n"
SUPPORTS = "Node|Support\n1|pinned\n2|roller\n\n"
LOADS = "Node|Fx|Fy\n3|6|-10\n\n"
TRIANGLE = NODES + MEMBERS + SUPPORTS + LOADS


def assert_is_the_triangle(model, force=1.0, length=1.0):
    """The forces follow from statics, and the apex's drop from the shortening of the post."""
    (case,) = kingpost.solve(model).cases
    forces = [case.member(member.id).N / force for member in model.members]
    assert forces == pytest.approx([0, -14.5, 7.5], abs=1e-9)
    apex = max(model.nodes, key=lambda node: node.y)
    assert case.displacement(apex.id)["uy"] / length == pytest.approx(-14.5 * 3 / 4e5, rel=1e-9)

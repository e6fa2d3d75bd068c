"""The sheets Model and Project, which hold a key and its value on each row."""

import re
from typing import NamedTuple

from kingpost.formats.common.tables.cells import Sheet, shown
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.saf.reading.rows import Workbook
from kingpost.model.diagnostics import Place, listed
from kingpost.model.records import Vector

_DOWN: dict[str, Vector] = {
    "X vertical": (-1.0, 0.0, 0.0),
    "Y vertical": (0.0, -1.0, 0.0),
    "Z vertical": (0.0, 0.0, -1.0),
    "minus X vertical": (1.0, 0.0, 0.0),
    "minus Y vertical": (0.0, 1.0, 0.0),
    "minus Z vertical": (0.0, 0.0, 1.0),
}
_SECTION_AXES = (
    *("ZYX", "MinusYZX", "MinusZMinusYX", "YMinusZX"),
    *("YZMinusX", "MinusZYMinusX", "MinusYMinusZMinusX", "ZMinusYMinusX"),
)


class Settings(NamedTuple):
    """`faces` are the local axes towards the top and the right of a section, each with its sign."""

    title: str
    imperial: bool
    down: Vector | None
    faces: tuple[tuple[str, int], tuple[str, int]]


def read_settings(book: Workbook, file: Place) -> Settings:
    model, project = (_entries(book.unread.pop(name, None)) for name in ("model", "project"))

    def choice(key: str, choices: tuple[str, ...]) -> str:
        text, place = model.get(fold(key), ("", file))
        found = next((each for each in choices if fold(each) == fold(text).removesuffix("units")), "")
        if text and not found:
            book.log.error(f"{key} cannot be {text[:60]!r}", place, f"use {listed(choices, 20, 'or')}")
        return found

    if "systemofunits" not in model:
        cure = "add a sheet Model, or a row to it, with 'System of units' in column A and Metric or Imperial in B"
        book.log.error("the workbook does not state its system of units", file, cure)
    if not (axes := choice("LCS of cross-section", _SECTION_AXES)):
        book.log.note("'LCS of cross-section' is taken as ZYX: the height of a section lies along local z", file)
    for key in ("Ignored objects", "Ignored groups"):
        if entry := model.get(fold(key)):
            book.log.note(f"the program that wrote the workbook lists as {key.lower()}: {entry[0][:200]}", entry[1])
    top, right = ((axis.lower(), -1 if minus else 1) for minus, axis in re.findall("(Minus)?([YZ])", axes or "ZYX"))
    return Settings(
        (model.get("name") or project.get("name") or ("", file))[0],
        choice("System of units", ("Metric", "Imperial")) == "Imperial",
        _DOWN.get(choice("Global coordinate system", tuple(_DOWN))),
        (top, right),
    )


def _entries(sheet: Sheet | None) -> dict[str, tuple[str, Place]]:
    entries = {}
    for row, cells in sheet.rows.items() if sheet else ():
        if sheet and len(cells) > 1:
            key, column = list(cells)[:2]
            entries[fold(shown(cells[key]))] = shown(cells[column]), sheet.place(row, column)
    return entries

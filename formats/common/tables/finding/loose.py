"""The cells outside the tables: settings such as `Units | kN, m`, and properties such as `E = 200 GPa`."""

import re
from dataclasses import replace
from typing import NamedTuple

from kingpost.formats.common.tables.cells import Sheet, Value, shown
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.sweep import Sweep
from kingpost.formats.common.tables.numbers import is_number, readings
from kingpost.formats.common.tables.quoting import unguarded
from kingpost.formats.common.tables.table import Column, Table
from kingpost.model.diagnostics import Place
from kingpost.model.units import parse_unit

OUR_FORMAT = "kingpost-model"
_ONE_CELL = re.compile(r"([^=:]{1,60})[=:]\s*(\S.{0,200})", re.DOTALL)
_MEASURE = re.compile(r"([\d.,]{1,30}(?:[eE][+-]?\d+)?) ?(\D.*)")
_FOR_ALL = ("E", "A", "Iz", "Iy", "G", "EA", "EI", "nu", "alpha")


class Setting(NamedTuple):
    name: str
    text: str
    place: Place


def take_settings(sweep: Sweep) -> list[Setting]:
    """Takes each label that has its value beside it, or after a colon, out of the loose cells."""
    found = []
    # Our own table of settings is known even with its two columns swapped.
    pairs = ((value, cells.get(index + 1)) for cells in sweep.loose.values() for index, value in cells.items())
    step = -1 if any(value == OUR_FORMAT and str(after).startswith("Format") for value, after in pairs) else 1
    for row, cells in sweep.loose.items():
        for index, text in list(cells.items()):
            if not isinstance(text, str) or index not in cells or (step > 0 and index - 1 in cells):
                continue
            if index + step in cells and (name := sweep.words.meaning("settings", text)):
                del cells[index]
                found.append(_setting(name, sweep, row, index + step, cells.pop(index + step)))
            elif (parts := _ONE_CELL.fullmatch(text)) and (name := sweep.words.meaning("settings", parts[1])):
                del cells[index]
                found.append(_setting(name, sweep, row, index, parts[2]))
    return found


def _setting(name: str, sweep: Sweep, row: int, index: int, value: Value) -> Setting:
    text, cells = shown(value), sweep.loose[row]
    for k in range(index + 1, index + 4) if name == "units" else ():  # `kN, m` is two cells of a CSV file
        text += f" {shown(cells.pop(k, None))}"
    return Setting(name, unguarded(text.rstrip() if name == "units" else text), sweep.sheet.place(row, index))


def take_properties(sweep: Sweep) -> list[Table]:
    """`E | 200 | GPa` and `A = 20 cm2` are tables of one cell."""
    sheet, found = sweep.sheet, []
    for row, cells in sweep.loose.items():
        for index, text in list(cells.items()):
            if not isinstance(text, str) or index not in cells:
                continue
            at = index + 2 if cells.get(index + 1) in ("=", ":") else index + 1
            value, name = cells.get(at), text
            if value is None and (parts := _ONE_CELL.fullmatch(text)):
                at, name, value = index, parts[1], parts[2]
            roles, unit = read_header(name.rstrip(":= "), sweep.words)
            role = next((role for role in roles if role in _FOR_ALL), "")
            if not role or value is None or is_number(cells.get(at + 1)):
                continue
            # `Area | A | 20` gives the name and then the symbol.
            if index - 1 in cells and role not in read_header(shown(cells[index - 1]), sweep.words)[0]:
                continue
            if isinstance(value, str) and not is_number(value):
                if not (measure := _MEASURE.fullmatch(value)) or not readings(measure[1]):
                    continue
                value, unit = measure[1], measure[2]
            if (
                isinstance(after := cells.get(at + 1), str)
                and not unit
                and (parse_unit(after.strip("[]()")) or len(after) < 9)
            ):
                unit = after.strip("[]()")
            column = Column(row, at, name, roles, unit, role=role)
            found.append(Table(_with_cell(sheet, row, at, value), "for all", [column], rows=[row]))
            for k in range(index - 1, at + 1):
                cells.pop(k, None)
    return found


def _with_cell(sheet: Sheet, row: int, index: int, value: Value) -> Sheet:
    return replace(sheet, rows={row: {index: value}}, comments={}, hidden=False)


def notes_of(sweep: Sweep) -> list[str]:
    """The text about the tables, where a legend may be."""
    return [value for cells in sweep.loose.values() for value in cells.values() if isinstance(value, str)][:200]

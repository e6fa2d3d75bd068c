"""Spreads a setting that was typed in one cell, as in `V = 50 t` or `(4, 3)`, over the cells to its right."""

import re

from kingpost.formats.common.storey.words import SETTINGS, meaning
from kingpost.formats.common.tables.cells import Sheet, Value, shown
from kingpost.formats.common.tables.numbers import is_number
from kingpost.model.units import parse_unit


def spread_settings(sheet: Sheet) -> None:
    for cells in sheet.rows.values():
        for column, cell in list(cells.items()):
            label, *typed = (part.strip() for part in re.split("[=:]", shown(cell), maxsplit=1))
            if not (name := meaning(label, SETTINGS)):
                continue
            at = column if any(typed) else column + 1
            parts = _parts(typed[0] if any(typed) else cells.get(at), 2 if name == "centre" else 1)
            places = range(column + 1, column + 1 + len(parts))
            if parts and not any(each in cells for each in places if each != at):
                cells.update(zip((column, *places), (label, *parts), strict=True))
    sheet.sort()


def _parts(value: Value | None, count: int) -> list[str]:
    """So many numbers and any unit; nothing if the cell holds something else."""
    if not isinstance(value, str) or len(value) > 100:
        return []
    numbers, unit = re.split(r"\s*(?=[^\W\d_eE]|$)", value, maxsplit=1)
    parts = [numbers]
    if count == 2:
        gap = next((each for each in (";", ", ") if each in numbers), ",")
        parts = [part.strip() for part in numbers.strip("()").split(gap)]
    if len(parts) != count or not all(part and is_number(part) for part in parts) or (unit and not parse_unit(unit)):
        return []
    return parts + [unit] * bool(unit)

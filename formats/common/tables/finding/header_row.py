"""A run of header cells becomes columns, with the help of the rows above and below it."""

import re

from kingpost.formats.common.tables.cells import Sheet, shown
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.side_by_side import sort_forces
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import AXES, DIMENSIONS, KEYS, ON_MEMBERS, PROPERTIES
from kingpost.formats.common.tables.table import DASHES, Column
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.units import parse_unit

_OTHER_UNITS = re.compile(r"(?i)rad|deg|grados|graus|°|(1/)?[°º][CF]|.*/rad")


def text_at(sheet: Sheet, row: int | None, index: int) -> str:
    value = None if row is None else sheet.get(row, index)
    return value if isinstance(value, str) and not is_number(value) else ""


def unit_in(text: str) -> str:
    """The unit, if the text is one and no more."""
    bare = text.strip("[]() ")
    return bare if len(bare) < 20 and (parse_unit(bare) or _OTHER_UNITS.fullmatch(bare)) else ""


def is_unit_row(sheet: Sheet, row: int | None, columns: list[Column]) -> bool:
    cells = {column: sheet.get(row, column.index) for column in columns} if row is not None else {}
    filled = {key: cell for key, cell in cells.items() if cell is not None and str(cell).strip("[]()") not in DASHES}
    return bool(filled) and all(isinstance(cell, str) and _is_unit_of(column, cell) for column, cell in filled.items())


def _is_unit_of(column: Column, text: str) -> bool:
    """Ids such as N, N2 and m would pass for units."""
    if column.meanings and column.meanings[0] in {*KEYS, "i", "j"}:
        unit = parse_unit(unit_in(text))
        return unit is not None and any(DIMENSIONS.get(role) == unit.dimension for role in column.meanings)
    return bool(unit_in(text))


def columns_of(
    sheet: Sheet, row: int, run: range, upper: dict[int, str], below: int | None, words: Vocabulary
) -> list[Column]:
    """`upper` is the text in the row above, which may be a title or the top half of the headers."""
    columns: list[Column] = []
    groups: dict[int, list[Column]] = {}
    group = -1
    for index in run:
        text = text_at(sheet, row, index)
        group = index if index in upper else group
        comment = sheet.comments.get((row, index), "")
        own = text or upper.get(index, "")  # a header merged over both rows is stored in the upper one
        meanings, unit = read_header(own, words) if own else ((), "")
        hints = " ; ".join(filter(None, (text, upper.get(group), comment)))
        columns.append(Column(row if text or not own else row - 1, index, own, meanings, unit, hints))
        if text and group >= 0:
            groups.setdefault(group, []).append(columns[-1])
    for index, members in groups.items():
        _join_group(upper[index], members, columns, words)
    if is_unit_row(sheet, below, columns):
        for column in columns:
            if (unit := unit_in(text_at(sheet, below, column.index))) and not column.unit:
                column.meanings, column.unit = read_header(f"{column.text} [{unit}]", words)[0] or column.meanings, unit
    above = {column: upper[index] for index, members in groups.items() if index > run[0] for column in members}
    sort_forces(columns, above, words)
    _fill_blanks(columns)
    _settle_letters(columns)
    if below is not None:
        _find_counter(columns, sheet, below)
        _find_ends(columns, [shown(sheet.get(below, column.index)) for column in columns])
    return columns


def _join_group(group: str, members: list[Column], columns: list[Column], words: Vocabulary) -> None:
    """`X` under `Loads` is a force, and `Start` under `Node` is node i."""
    name, unit = split_header(group)
    parsed = None if "=" in group else parse_unit(unit)
    taken = {column.meanings[0] for column in members if column.meanings}
    keyed = any(set(column.meanings) & {*KEYS, "x"} for column in columns if column.index < members[0].index)
    keyed = keyed or bool(taken & KEYS)
    joined = [read_header(f"{name} {column.text}", words)[0] for column in members]
    # Under a title, x and y say where a load or support is if other columns say what it is.
    placing = not keyed or bool(taken - {*KEYS, *AXES, "rz", "mz", "case", "ignore", "angle"} - {"xi", "yi", "zi"})
    for column, meanings in zip(members, joined, strict=True):
        is_axis = bool(column.meanings) and column.meanings[0] in AXES
        weak = not column.meanings or column.meanings[0] in ("ux", "uy", "uz", "rx", "ry", "rz", "mz")
        if meanings and meanings[0] not in ("ignore", "derived") and (weak or (is_axis and not placing)):
            column.meanings, column.text = meanings, f"{name} {column.text}"
        if not column.unit and parsed and any(DIMENSIONS.get(role) == parsed.dimension for role in column.meanings):
            column.unit = unit


def _fill_blanks(columns: list[Column]) -> None:
    """A header merged over several columns is stored in the first of them."""
    for k, column in enumerate(columns):
        blanks = []
        for other in columns[k + 1 : k + 4]:
            if other.text or other.meanings:
                break
            blanks.append(other)
        if column.meanings[:1] == ("coordinates",) and blanks:
            spread = list(zip([column, *blanks], AXES, strict=False))
        elif "ends" in column.meanings and blanks and (k or column.meanings == ("ends",)):
            spread = [(column, "i"), (blanks[0], "j")]
        elif column.meanings[:1] == ("member",) and len(blanks) == 2:
            spread = [(blanks[0], "i"), (blanks[1], "j")]
        else:
            continue
        for each, role in spread:
            each.meanings, each.unit = (role,), column.unit


def _find_counter(columns: list[Column], sheet: Sheet, below: int) -> None:
    """A first column that counts the nodes or members is their id, though it is headed `e`, or by an unknown word."""
    if len(columns) > 2 and columns[0].meanings in ((), ("E",)) and {"i", "x", "xi"} & set(columns[1].meanings):
        cells = [shown(sheet.get(row, columns[0].index)).removesuffix(".0") for row in (below, below + 1)]
        if cells in (["0", "1"], ["1", "2"]):
            columns[0].meanings = ("id",)


def _find_ends(columns: list[Column], first_row: list[str]) -> None:
    """Where no header names a member's ends, they are the two columns of whole numbers after its id."""
    known = {role for column in columns for role in column.meanings[:1]}
    if {"i", "j"} <= known or known & {"ends", "xi", *ON_MEMBERS}:  # among loads, a and b are distances
        return
    for k, (member, i, j) in enumerate(zip(columns, columns[1:], columns[2:], strict=False)):
        unknown = i.meanings[:1] in ((), ("id",), ("i",)) and j.meanings[:1] in ((), ("j",))
        paired = (fold(i.text), fold(j.text)) == ("a", "b") or i.meanings[:1] == j.meanings[:1] == ("node",)
        cited = {text.removesuffix(".0") for text in first_row[k + 1 : k + 3]}
        is_pair = len(cited) == 2 and all(map(str.isdecimal, cited)) and not (i.unit or j.unit)
        if member.meanings[:1] == ("member",) and is_pair and (unknown or paired):
            i.meanings, j.meanings = ("i",), ("j",)


def _settle_letters(columns: list[Column]) -> None:
    """I and J are nodes or inertias, by their neighbours. Ix is the bending inertia unless there is an Iz."""
    names = [fold(split_header(column.text).name) for column in columns]
    after_property = False
    for k, (column, name) in enumerate(zip(columns, names, strict=True)):
        if name == "i" and not (
            "j" in columns[min(k + 1, len(columns) - 1)].meanings and (not after_property or column.text == "i")
        ):
            column.meanings = tuple(role for role in column.meanings if role != "i")
        elif name in ("ix", "ixx") and {"iz", "izz"} & set(names):
            column.meanings = ("J",)
        if column.meanings[:1] == ("member",):
            after_property = False
        elif column.meanings and column.meanings[0] in PROPERTIES:
            after_property = True

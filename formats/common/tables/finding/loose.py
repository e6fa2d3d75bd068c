"""The cells outside the tables: settings such as `Units | kN, m`, and what is skipped."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kingpost.formats.common.tables.cells import Sheet, Unusable, Value, address, shown
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.sweep import Sweep, topic_of
from kingpost.formats.common.tables.numbers import is_number, readings
from kingpost.formats.common.tables.roles import AT_NODES, ON_MEMBERS, PROPERTIES
from kingpost.formats.common.tables.table import Column, Table
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.diagnostics import Log, listed
from kingpost.model.units import parse_unit

HEADERS_CURE = "give it a header that kingpost knows, or add its word with --headers FILE"
_ONE_CELL = re.compile(r"([^=:]{1,60})[=:]\s*(\S.{0,200})", re.DOTALL)
_FOR_ALL = ("E", "A", "Iz", "Iy", "G", "EA", "EI", "nu", "alpha")
_INPUT_TOPICS = (
    "supports",
    "loads",
    "supports and loads",
    "settlements",
    "combinations",
    "members",
    "nodes",
    "properties",
)


class Setting(NamedTuple):
    name: str
    sheet: Sheet
    row: int
    column: int


def take_settings(sweep: Sweep) -> list[Setting]:
    """Takes each label that has its value beside it, or after a colon, out of the loose cells."""
    sheet, found = sweep.sheet, []
    for row, cells in sweep.loose.items():
        for index, text in list(cells.items()):
            if not isinstance(text, str) or index not in cells or index - 1 in cells:
                continue
            if index + 1 in cells and (name := sweep.words.meaning("settings", text)):
                del cells[index], cells[index + 1]
                found.append(Setting(name, sheet, row, index + 1))
            elif (parts := _ONE_CELL.fullmatch(text)) and (name := sweep.words.meaning("settings", parts[1])):
                del cells[index]
                found.append(Setting(name, _with_cell(sheet, row, index, parts[2]), row, index))
    return found


def take_properties(sweep: Sweep) -> list[Table]:
    """`E | 200 | GPa` and `A = 20 cm2` are tables of one cell."""
    sheet, found = sweep.sheet, []
    for row, cells in sweep.loose.items():
        for index, text in list(cells.items()):
            if not isinstance(text, str) or index not in cells or index - 1 in cells:
                continue
            at = index + 2 if cells.get(index + 1) in ("=", ":") else index + 1
            value, name = cells.get(at), text
            if value is None and (parts := _ONE_CELL.fullmatch(text)):
                at, name, value = index, parts[1], parts[2]
            roles, unit = read_header(name.rstrip(":= "), sweep.words)
            role = next((role for role in roles if role in _FOR_ALL), "")
            if not role or value is None or is_number(cells.get(at + 1)):
                continue
            if isinstance(value, str) and not is_number(value):
                number, _, unit = value.partition(" ")
                if not readings(number):
                    continue
                value = number
            if (
                isinstance(after := cells.get(at + 1), str)
                and not unit
                and (parse_unit(after.strip("[]()")) or len(after) < 9)
            ):
                unit = after.strip("[]()")
            column = Column(row, at, name, roles, unit, role=role)
            found.append(Table(_with_cell(sheet, row, at, value), "for all", [column], rows=[row]))
            for k in range(index, at + 1):
                del cells[k]
    return found


def _with_cell(sheet: Sheet, row: int, index: int, value: Value) -> Sheet:
    return Sheet(sheet.file, sheet.name, {row: {index: value}}, {}, False, sheet.delimiter, sheet.lines, sheet.starts)


def report_skipped(sweep: Sweep, log: Log) -> None:
    """What looks like loads, supports or more of the structure is refused. The rest is named in a note."""
    sheet, skipped = sweep.sheet, []
    for block in _blocks(sweep.loose):
        values = [sweep.loose[row][index] for row, index in block]
        texts = [value for value in values if isinstance(value, str) and not is_number(value)]
        numbers = [
            cell for cell, value in zip(block, values, strict=True) if is_number(value) or isinstance(value, Unusable)
        ]
        rows, columns = ([cell[k] for cell in block] for k in (0, 1))
        span = f"{address(min(rows), min(columns))}:{address(max(rows), max(columns))}"
        labels = [*texts[:40], *_title_above(sweep, block[0]), *([] if sweep.tables else [sheet.name])]
        topics = {topic_of(text, sweep.words) for text in labels}
        if "results" in topics or topic_of(sheet.name, sweep.words) == "results":
            skipped += [span] if numbers else []
            continue
        is_table = len(set(rows)) > 1 and len(set(columns)) > 1
        if not numbers and not (is_table and len(block) > 3 and "supports" in topics):
            continue
        start = f"{span}, which starts with {sheet.quoted(*block[0])}"
        counts = any("ignore" in read_header(text.rstrip(":= "), sweep.words)[0] for text in texts[:40])
        if is_table and not (counts and len(set(columns)) < 3) and _matters(labels, topics, sweep.words, numbers):
            cure = "give it headers that kingpost knows, or add its words with --headers FILE; if it is no input, title it Results"
            log.loss(f"the table at {start}, is not understood", sheet.place(*block[0]), cure)
        elif not counts and any(
            "matters" in sweep.words.mentions("mentions", text) for text in texts[:40] if len(text) < 40
        ):
            log.warning(
                f"{start}, is in no table, and is skipped", sheet.place(*block[0]), "if it is input, put it in a table"
            )
        elif len({row for row, _ in numbers}) > 1 and len({index for _, index in numbers}) > 1 and not counts:
            log.warning(
                f"the numbers at {start}, have no headers that kingpost knows, and are skipped",
                sheet.place(*block[0]),
                "if they are input, head their columns; if not, title them Results",
            )
        else:
            skipped.append(span)
    if skipped:
        log.note(f"skipped, as no part of the model: {listed(skipped)}", sheet.place())


def _matters(labels: list[str], topics: set[str], words: Vocabulary, numbers: list[tuple[int, int]]) -> bool:
    roles = {role for text in labels if len(text) > 1 for role in read_header(text, words)[0][:1]}
    if roles & (AT_NODES | ON_MEMBERS | PROPERTIES) - {"type", "value"} or topics & set(_INPUT_TOPICS[:5]):
        return True
    if any("matters" in words.mentions("mentions", text) for text in labels if len(text) < 40):
        return True
    return bool(topics & set(_INPUT_TOPICS)) and len({index for _, index in numbers}) > 1


def _title_above(sweep: Sweep, corner: tuple[int, int]) -> list[str]:
    row, index = corner
    return [text for up in (2, 3) if isinstance(text := sweep.loose.get(row - up, {}).get(index), str)]


def _blocks(loose: dict[int, dict[int, Value]]) -> Iterator[list[tuple[int, int]]]:
    """Groups of cells that touch, each from its top left."""
    left = {(row, index) for row, cells in loose.items() for index in cells}
    for start in sorted(left):
        if start in left:
            left.remove(start)
            block = [start]
            for row, index in block:
                near = {(row + down, index + right) for down in (-1, 0, 1) for right in (-1, 0, 1)} & left
                left -= near
                block += near
            yield sorted(block)


def notes_of(sweep: Sweep) -> str:
    """The text about the tables, where a legend may be."""
    return " ; ".join(
        [shown(value) for cells in sweep.loose.values() for value in cells.values() if isinstance(value, str)][:200]
    )

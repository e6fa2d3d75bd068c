"""The cells that nothing has taken. What looks like input is refused, and the rest is named in a note."""

import re
from collections.abc import Iterator
from itertools import islice

from kingpost.formats.common.tables.cells import Unusable, Value
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.sweep import Sweep, topic_of
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import AT_NODES, ON_MEMBERS, PROPERTIES, SPREAD
from kingpost.model.diagnostics import Log, listed
from kingpost.model.kinds import FORCES

Cell = tuple[int, int]
_ACTIONS = {"supports", "loads", "supports and loads", "settlements", "combinations"}
_STRUCTURE = {"members", "nodes", "properties"}
_EQUATION = re.compile(r"([^=\d]+)\d?\s*=\s*[-+−]?\d")
_CURE = "give it headers that kingpost knows, or add its words with --headers FILE; if it is no input, title it Results"


class _Block:
    """Loose cells that touch."""

    def __init__(self, sweep: Sweep, cells: list[Cell]) -> None:
        self.words, self.corner = sweep.words, cells[0]
        values = {cell: sweep.loose[cell[0]][cell[1]] for cell in cells}
        self.numbers = {cell for cell, value in values.items() if is_number(value) or isinstance(value, Unusable)}
        self.texts = {cell: str(value) for cell, value in values.items() if cell not in self.numbers}
        rows, columns = {row for row, _ in cells}, {index for _, index in cells}
        self.span = f"{sweep.sheet.address(min(rows), min(columns))}:{sweep.sheet.address(max(rows), max(columns))}"
        self.is_large = len(rows) > 1 and (len(columns) > 1 or len(self.numbers) > 1)
        above = [sweep.loose.get(self.corner[0] - up, {}).get(self.corner[1]) for up in (2, 3)]
        labels = [*list(self.texts.values())[:40], *(text for text in above if isinstance(text, str))]
        self.labels = [text for text in labels + [sweep.sheet.name] * (not sweep.tables) if len(text) < 60]
        self.topics = {topic_of(text, self.words) for text in self.labels}

    def _role(self, text: str) -> str:
        return next(iter(read_header(text.rstrip(":= "), self.words)[0]), "")

    def _matters(self, text: str) -> bool:
        return self._role(text) != "ignore" and "matters" in self.words.mentions("mentions", text)

    def unknown(self) -> list[str]:
        """The words that stand over numbers, and mean nothing to us."""
        over = (text for (row, index), text in self.texts.items() if (row + 1, index) in self.numbers)
        return [repr(text[:40]) for text in islice(over, 40) if not self._role(text)]

    def has_counts(self) -> bool:
        return any(self._role(text) == "ignore" for text in self.labels)

    def is_unread_table(self) -> bool:
        """Labels with one value beside each are a list of parameters, and no table."""
        paired = sum(
            (row, index - 1) in self.texts and (row, index + 1) not in self.numbers for row, index in self.numbers
        )
        if not self.is_large or (self.has_counts() and (paired or len(self.numbers) < 3)):
            return False
        if not self.numbers:
            codes = [
                text for text in self.labels if self.words.meaning("supports", text) in ("fixed", "pinned", "roller")
            ]
            return "supports" in self.topics and bool(codes)
        roles = {self._role(text) for text in self.labels if len(text) > 1}
        if self.topics & _ACTIONS or any(map(self._matters, self.labels)):
            return True
        known = roles & (AT_NODES | ON_MEMBERS | PROPERTIES) - {"type", "value"}
        return paired < len(self.numbers) and bool(known or self.topics & _STRUCTURE)

    def _beside_numbers(self) -> list[str]:
        return [text for (row, index), text in self.texts.items() if (row, index + 1) in self.numbers]

    def states_a_load(self) -> bool:
        """As `P = 10 kN at node 3` does."""
        found = (_EQUATION.match(text) for text in self.labels)
        return any(self._role(each[1]) in (*FORCES, *SPREAD, "load", "force") for each in found if each)

    def may_be_input(self) -> bool:
        if any(self._matters(text) for text in list(self.texts.values())[:40] if len(text) < 40):
            return True
        if any(self._role(text.split()[0]) in ("E", "A", "Iz") for text in self._beside_numbers()):  # "A diagonals"
            return True
        return not self.has_counts() and any((row, index + 1) in self.numbers for row, index in self.numbers)


def report_skipped(sweep: Sweep, log: Log) -> list[str]:
    """Returns the ranges of numbers that are skipped with no doubt."""
    sheet, skipped = sweep.sheet, []
    for cells in _touching(sweep.loose):
        block = _Block(sweep, cells)
        where, place = f"{block.span}, which starts with {sheet.quoted(*block.corner)},", sheet.place(*block.corner)
        is_results = "results" in block.topics
        if not is_results and block.is_unread_table():
            unknown = f"; kingpost does not know {listed(names, 4, 'or')}" if (names := block.unknown()) else ""
            log.loss(f"the table at {where} is not understood{unknown}", place, _CURE)
        elif not is_results and (block.states_a_load() or (block.numbers and block.may_be_input())):
            log.warning(f"{where} is in no table, and is skipped", place, _CURE)
        elif block.numbers:
            skipped.append(block.span if sheet.delimiter else f"{sheet.name}!{block.span}")
    return skipped


def _touching(loose: dict[int, dict[int, Value]]) -> Iterator[list[Cell]]:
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

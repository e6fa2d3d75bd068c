"""The model while it is built, and the reading of one cell as a number, a name or a code."""

import re
from collections.abc import Iterable, Iterator
from typing import TypeVar

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.building.scales import Scales
from kingpost.formats.common.tables.cells import ERROR_TEXT, Unusable, shown
from kingpost.formats.common.tables.numbers import Numbers
from kingpost.formats.common.tables.quoting import unguarded
from kingpost.formats.common.tables.roles import DIMENSIONS
from kingpost.formats.common.tables.table import Table
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.diagnostics import Place, listed
from kingpost.model.structure import Model
from kingpost.model.units import Dimension

R = TypeVar("R")
_WHOLE = re.compile(r"(\d+)[.,]0{1,2}")


class Names:
    """Finds an id however it is cited: `n1` or `1` for `N1`, as long as that leaves no doubt."""

    def __init__(self, ids: Iterable[str] = ()) -> None:
        self.ids = set(ids)
        self._loose: dict[str, str | None] | None = None

    def find(self, text: str) -> str:
        """The text itself if it names nothing, which validation then reports."""
        if text in self.ids or not text:
            return text
        if self._loose is None:
            self._loose = {}
            for id in self.ids:
                for key in set(_keys(id)):
                    self._loose[key] = None if key in self._loose else id
        folded, *number = _keys(text)
        found = self._loose.get(folded)
        if (
            not found
            and number
            and (found := self._loose.get(number[0]))
            and not (text[0].isdigit() or found[0].isdigit())
        ):
            return text  # B1 is not A1
        return found or text


def _keys(id: str) -> list[str]:
    folded = "".join(id.casefold().split())
    number = re.fullmatch(r"[^\W\d]*[-_]?0*(\d+)(?:[.,]0+)?", folded[:100])
    return [folded, f" {number[1]}"] if number else [folded]


class Draft:
    """`is_ours` marks a file that kingpost wrote, in which even a row of zeros is meant."""

    def __init__(
        self, tables: list[Table], job: Job, words: Vocabulary, numbers: Numbers, scales: Scales, file: Place
    ) -> None:
        self.tables, self.job, self.log, self.words = tables, job, job.log, words
        self.numbers, self.scales, self.file = numbers, scales, file
        self.model = Model("plane_truss")
        self.is_ours = self.kind_is_stated = False
        self.notes: dict[str, list[str]] = {}  # the loose text of each sheet
        self.nodes, self.members = Names(), Names()
        self.node_of: dict[tuple[Table, int], str] = {}  # for the rows that do not name their node or member
        self.member_of: dict[tuple[Table, int], str] = {}
        self._told: set[object] = set()
        self._marks: list[tuple[object, Table, int, str]] = []

    def of_sort(self, *sorts: str) -> Iterator[Table]:
        return (table for table in self.tables if table.sort in sorts)

    def once(self, *key: object) -> bool:
        """Whether this is the first time, so that a fault of a whole column is told once."""
        is_new = key not in self._told
        self._told.add(key)
        return is_new

    def marked(self, record: R, table: Table, row: int, role: str = "") -> R:
        self._marks.append((record, table, row, role))
        return record

    def finish(self) -> Model:
        marks = self._marks
        self.model.origin.mark_all([mark[0] for mark in marks], lambda k: marks[k][1].place(*marks[k][2:]))
        return self.model

    def number(self, table: Table, row: int, role: str, dimension: Dimension | None = None) -> float | None:
        """In the model's units. None for a blank, and for a fault, which is logged."""
        if table.value(row, role) is None:
            return None
        column = table.roles[role]
        value = self.numbers.read(table.sheet, row, column.index, " ".join(column.text.split()))
        if not value:
            return value
        factor = self.scales.factor(table, column, DIMENSIONS[role] if dimension is None else dimension)
        # Fifteen digits drop the rounding that the factor brings.
        return value if factor == 1.0 else float(f"{value * factor:.15g}")

    def numbers_in(self, table: Table, row: int, roles: Iterable[str]) -> dict[str, float]:
        return {
            role: value
            for role in roles
            if role in table.roles and (value := self.number(table, row, role)) is not None
        }

    def text(self, table: Table, row: int, role: str) -> str:
        value = table.value(row, role)
        if isinstance(value, str):
            if value[0] in "#E" and ERROR_TEXT.fullmatch(value):
                value = Unusable.error(value)
            elif table.sheet.delimiter and value[-1] == "0" and (whole := _WHOLE.fullmatch(value)):
                return whole[1]
            else:
                return unguarded(value)
        if isinstance(value, Unusable) and self.once(table, row, role):
            self.log.error(f"{table.quoted(row, role)} {value.why}", table.place(row, role), value.cure)
        return shown(value)

    def code(self, table: Table, row: int, role: str, heading: str) -> str:
        """What the cell's word means under that heading of the vocabulary. "" for a blank or a fault."""
        text = self.text(table, row, role)
        meaning = self.words.meaning(heading, text) if text else ""
        if text and not meaning:
            self.unknown_code(table, row, role, heading)
        return meaning

    def unknown_code(self, table: Table, row: int, role: str, heading: str, choices: Iterable[str] = ()) -> None:
        if not isinstance(table.value(row, role), Unusable) and self.once(
            table, role, text := self.text(table, row, role)
        ):
            choices = list(choices or self.words.names(heading))
            cure = f"write {listed(choices, 8, 'or')}"
            if choices[0] in self.words.names(heading):
                line = f'MEANING = ["{text[:30]}"]'
                cure += f"; or give --headers FILE, with {line} under [{heading}], where MEANING is one of those"
            self.log.error(f"{table.quoted(row, role)} is not understood", table.place(row, role), cure)

    def yes(self, table: Table, row: int, role: str) -> bool:
        text = self.text(table, row, role)
        meaning = {"1": "yes", "0": "no", "": "no"}.get(text) or self.words.meaning("flags", text)
        if meaning not in ("yes", "no"):
            self.unknown_code(table, row, role, "flags", ("yes", "no"))
        return meaning == "yes"

    def lacks(self, table: Table, row: int, role: str, what: str) -> None:
        """A cell that must be filled. If it is, its fault has been logged."""
        if table.value(row, role) is None:
            self.log.error(
                f"this row has no {what}: {table.quoted(row, role)}",
                table.place(row, role),
                "fill it in, or clear the row",
            )

    def node_in(self, table: Table, row: int) -> str:
        if node := self.node_of.get((table, row)):
            return node
        if table.sort == "nodes":
            return ""
        role = table.first_of("node", "id")
        self.lacks(table, row, role, "node")
        return self.nodes.find(self.text(table, row, role))

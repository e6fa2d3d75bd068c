"""What a deck has said so far, in the model's units, and the lists by which it names joints and members."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from math import dist
from typing import Literal, TypeVar

from kingpost.formats.common.description import Job
from kingpost.formats.common.refusals import Refusals
from kingpost.formats.stress import Dialect
from kingpost.formats.stress.rows import Fault, Item, Row
from kingpost.formats.stress.statements import Statement
from kingpost.model.diagnostics import Place, suggestion
from kingpost.model.kinds import Freedom, Kind
from kingpost.model.records import Combination, LoadCase, Section, Support, Vector

Noun = Literal["joint", "member"]
R = TypeVar("R")


@dataclass(slots=True)
class Bar:
    """A member, as its data gather. `guesses` says, by constant, what was assumed for it."""

    i: str
    j: str
    statement: Statement
    kind: Kind | None = None
    is_truss: bool = False
    section: Section | None = None
    material: str = ""
    constants: dict[str, float] = field(default_factory=dict)
    guesses: dict[str, str] = field(default_factory=dict)
    material_given: Statement | None = None
    beta: float = 0.0
    reference: Vector | None = None
    turned: Statement | None = None
    releases: tuple[frozenset[Freedom], frozenset[Freedom]] = (frozenset(), frozenset())


@dataclass
class Weight:
    """The self weight of some members only."""

    members: list[str]
    factors: Vector
    statement: Statement


@dataclass
class Case:
    loads: LoadCase
    weights: list[Weight] = field(default_factory=list)
    is_reference: bool = False


@dataclass
class Deck:
    dialect: Dialect
    job: Job
    refusals: Refusals = field(default_factory=Refusals)
    title: str = ""
    kind: Kind | None = None
    first_kind: Kind | None = None
    is_floor: bool = False
    has_shear: bool = True
    stated_counts: dict[str, tuple[int, Place]] = field(default_factory=dict)
    points: dict[str, Vector] = field(default_factory=dict)
    joint_statements: dict[str, Statement] = field(default_factory=dict)
    flat_joint: Statement | None = None  # the first that gives no Z
    bars: dict[str, Bar] = field(default_factory=dict)
    groups: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    sections: dict[object, Section] = field(default_factory=dict)
    catalogue: dict[str, Place] = field(default_factory=dict)
    section_guesses: dict[str, tuple[str, Place]] = field(default_factory=dict)
    materials: dict[str, dict[str, float]] = field(default_factory=dict)
    supports: dict[str, Support] = field(default_factory=dict)
    cases: dict[str, Case] = field(default_factory=dict)
    combinations: dict[str, Combination] = field(default_factory=dict)
    marks: list[tuple[object, Statement]] = field(default_factory=list)
    # What the rows now being read belong to.
    case: Case | None = None
    combination: Combination | None = None
    material: dict[str, float] | None = None
    group_noun: str = "member"
    expansion: float = 0.0
    # What REPEAT and REPEAT ALL would copy, and whether the last row was itself one of them.
    last_row: list[str] = field(default_factory=list)
    run: list[str] = field(default_factory=list)
    last_repeat: str = ""
    # Once part of the geometry is refused or at fault, an unknown id is no news.
    is_partial: bool = False
    lacks_cases: bool = False  # likewise, once some load cases are refused
    generated: int = 0
    said: set[str] = field(default_factory=set)

    def assume(self, assumption: str, place: Place | None) -> None:
        """Warns, once, of a rule that the results depend on and that was not confirmed with the original program."""
        if assumption not in self.said:
            self.said.add(assumption)
            cure = f"this is unconfirmed for {self.dialect}: compare with a result of the original program"
            self.job.log.warning(f"assumed: {assumption}", place, cure)

    def note(self, message: str, place: Place | None) -> None:
        if message not in self.said:
            self.said.add(message)
            self.job.log.note(message, place)

    def refuse(self, name: str, reason: str, row: Row, help: str = "", count: int = 1) -> None:
        within = self.case.loads.id if self.case else ""
        self.refusals.refuse(name, reason, row.statement.place, help, count, within)

    def generate(self, count: int, row: Row) -> None:
        self.generated += count
        if self.generated > self.job.limits.entities:
            self.job.limits.require("entities", self.generated, "joints, members and loads", row.statement.place())

    def mark(self, record: R, row: Row) -> R:
        self.marks.append((record, row.statement))
        return record

    def length(self, member: str) -> float:
        return dist(self.points[self.bars[member].i], self.points[self.bars[member].j])

    def known(self, noun: Noun) -> Collection[str]:
        return self.points if noun == "joint" else self.bars

    def select(self, row: Row, noun: Noun) -> list[str]:
        """The list that stands next in the row: ids, ranges, groups or ALL."""
        row.accept(f"{noun.upper()} LIST")
        row.accept("EXISTING")
        if row.accept("ALL"):
            row.accept(noun.upper())
            left_out = set(self.select(row, noun)) if self.dialect != "STAAD" and row.accept("BUT") else ()
            return [id for id in self.known(noun) if id not in left_out]
        ids: list[str] = []
        start = row.at
        while item := row.next:
            if item.kind == "RANGE":
                ids += self._range(row.take(), row, noun)
            elif item.kind in ("INTEGER", "NAME"):
                ids += self._single(row.take().text, row, noun)
            elif item.kind == "WORD" and item.text.startswith("_"):
                ids += self._group(row.take().text, row, noun)
            elif self.dialect == "STRUDL" and row.accept("GROUP"):
                ids += self._group(row.id("the group's name"), row, noun)
            else:
                break
            self.job.limits.require("entities", len(ids), f"{noun}s in one list")
        if row.at == start:
            if word := row.peek("XRANGE YRANGE ZRANGE X Y Z"):
                self.refuse(f"a list by {word}", "only ids, ranges, groups and ALL are read", row, "list the ids")
                raise Fault
            raise row.expected(f"a list of {noun}s")
        return ids

    def _single(self, id: str, row: Row, noun: Noun) -> list[str]:
        if id in self.known(noun):
            return [id]
        if not self.is_partial:
            cure = f"correct the list, or add the {noun}"
            cure += "; a value that follows a list needs its decimal point" * (self.dialect != "STAAD")
            self.job.log.error(f"there is no {noun} {id}", row.place(1), cure)
        return []

    def _range(self, item: Item, row: Row, noun: Noun) -> list[str]:
        ends = [re.fullmatch(r"(.{0,40}?)([0-9]{1,18})", text) for text in (item.text, item.last)]
        if not (ends[0] and ends[1] and ends[0][1] == ends[1][1] and item.step):
            raise Fault("this is not a range", row.place(1), "write 1 TO 9, 1 TO 9 BY 2 or 'A1' TO 'A9'")
        stem, width, known = ends[0][1], len(ends[0][2]), self.known(noun)
        first, last = int(ends[0][2]), int(ends[1][2])
        if last < first:
            raise Fault("the range runs backwards", row.place(1), "put the smaller number first")
        span = range(first, last + 1, item.step)
        numbers: Collection[int] = span
        if len(span) > 2 * len(known):
            tails = (id[len(stem) :] for id in known if id.startswith(stem))
            numbers = sorted({int(tail) for tail in tails if re.fullmatch("[0-9]{1,18}", tail) and int(tail) in span})
        ids = [id for number in numbers if (id := f"{stem}{number:0{width}}") in known]
        if not ids and not self.is_partial:
            self.job.log.error(f"there is no {noun} in this range", row.place(1), "correct the list")
        elif len(ids) < len(span) and not self.is_partial:
            self.note(f"numbers within a range that belong to no {noun} are passed over", row.place(1))
        return ids

    def _group(self, name: str, row: Row, noun: Noun) -> list[str]:
        if name not in self.groups:
            raise Fault(f"there is no group {name}", row.place(1), suggestion(name, self.groups) or "define it")
        if noun not in self.groups[name] and not self.is_partial:
            raise Fault(f"group {name} holds no {noun}s", row.place(1), f"name a group of {noun}s")
        return self.groups[name].get(noun, [])

"""A layout as the reader uses it: a tree of entries, one for each [[card]] table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from kingpost.formats.cards.formulas import Formula
from kingpost.formats.cards.keys import KEYS, RECORDS
from kingpost.formats.common.cards.edits import FortranFormat
from kingpost.model.diagnostics import Place, listed

SKIPPED = "-"


@dataclass(frozen=True)
class Codes:
    """The codes for held and for free. None is every code that the other does not list."""

    held: tuple[int | str, ...] | None = (1,)
    free: tuple[int | str, ...] | None = (0,)

    def holds(self, code: float | str) -> bool | None:
        """None for a code that is neither."""
        if code in (self.held or ()):
            return True
        if code in (self.free or ()) or self.free is None:
            return False
        return True if self.held is None else None

    def __str__(self) -> str:
        held, free = (listed([str(code) for code in codes or ()], 9, "or") for codes in (self.held, self.free))
        return f"{held} for held, and {free} for free"


@dataclass
class Generation:
    """Makes the cards that were skipped between two, by their field `number`."""

    number: str
    step: Formula
    spread: tuple[str, ...]
    add: dict[str, Formula]
    set: dict[str, Formula]
    copy: str | None  # None if the layout does not say: the earlier card is then copied


@dataclass
class Entry:
    """One READ, or a part of its parent's READ if it has fields and no format, or else no READ at all."""

    name: str
    place: Place
    parent: Entry | None = None
    format: FortranFormat | Literal["*"] | None = None
    fields: tuple[str, ...] = ()
    lengths: dict[str, int] = field(default_factory=dict)
    packed: dict[str, tuple[str, ...]] = field(default_factory=dict)
    set: dict[str, Formula] = field(default_factory=dict)
    when: Formula | None = None
    repeat: Formula | None = None
    until: Formula | None = None
    last: Formula | None = None
    require: Formula | None = None
    counter: str = ""
    refuse: str = ""
    blank_repeats: tuple[str, ...] = ()
    zero_repeats: tuple[str, ...] = ()
    generate: Generation | None = None
    replaces: bool = False
    structure: bool = False
    codes: Codes = Codes()
    directions: tuple[str, ...] = ()
    cards: list[Entry] = field(default_factory=list)

    @property
    def repeats(self) -> bool:
        return bool(self.repeat or self.until or self.last)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Every name that this entry gives a value."""
        unpacked = (name for names in self.packed.values() for name in names)
        names = dict.fromkeys((*self.fields, *unpacked, *self.set, self.counter))
        return tuple(name for name in names if name and name != SKIPPED)

    @cached_property
    def feeds(self) -> dict[str, tuple[str, ...]]:
        """The keys that it gives to each record, with the records in the order in which they must be made."""
        fed = [name.partition(".") for name in self.names if name in KEYS]
        keys = {record: tuple(key for owner, _, key in fed if owner == record) for record in RECORDS}
        return {record: names for record, names in keys.items() if names}

    @cached_property
    def goes_on(self) -> bool:
        """Whether a nested entry carries on its READ."""
        return any(card.format is None and (bool(card.fields) or card.goes_on) for card in self.cards)

    def lineage(self) -> Iterator[Entry]:
        """This entry, and those that it is nested in."""
        yield self
        if self.parent:
            yield from self.parent.lineage()

    def within(self, record: str) -> bool:
        """Whether this entry, or one that it is nested in, feeds such a record."""
        return any(record in entry.feeds for entry in self.lineage())

    def family(self) -> Iterator[Entry]:
        """This entry, and all that are nested in it."""
        yield self
        for card in self.cards:
            yield from card.family()


@dataclass
class Layout:
    """The root reads nothing. It sets what the top of the file states, and holds the other entries."""

    name: str
    root: Entry

    @cached_property
    def steering(self) -> frozenset[str]:
        """The names that decide which card comes next."""
        formulas = (f for entry in self.root.family() for f in (entry.when, entry.repeat, entry.until, entry.last))
        return frozenset(name for formula in formulas if formula for name in formula.names)

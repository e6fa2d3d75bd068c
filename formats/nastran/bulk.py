"""The bulk data, by name and by id."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from kingpost.formats.common.description import Job
from kingpost.formats.common.refusals import Refusals
from kingpost.formats.nastran import catalogue
from kingpost.formats.nastran.cards import BadCard, Card
from kingpost.model.origin import Origin

T = TypeVar("T")


class Bulk:
    def __init__(self, cards: Iterable[Card], job: Job, refusals: Refusals) -> None:
        self.job, self.log, self.refusals, self.origin = job, job.log, refusals, Origin()
        self._cards = list(cards)
        self._said: set[tuple[str, str]] = set()
        self._marked: list[tuple[object, Card]] = []
        self._by_name: dict[str, list[Card]] = defaultdict(list)
        for card in self._cards:
            self._by_name[card.name].append(card)
        for name, named in self._by_name.items():
            if catalogue.is_idle(name):
                refusals.skip(name, len(named))
            elif name not in catalogue.READ and not catalogue.is_dependent(name):
                refusals.refuse(name, catalogue.reason_to_refuse(name), named[0].place, count=len(named))

    def named(self, *names: str) -> list[Card]:
        """In the order of the deck."""
        present = [name for name in names if name in self._by_name]
        if len(present) > 1:
            return [card for card in self._cards if card.name in present]
        return self._by_name[present[0]] if present else []

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Logs a bad card, once, and goes on with the next."""
        try:
            yield
        except BadCard as bad:
            if bad.diagnostic and (key := (bad.diagnostic.message, str(bad.diagnostic.place))) not in self._said:
                self._said.add(key)
                self.log.add(bad.diagnostic)

    def sets(self, *names: str) -> dict[int, list[Card]]:
        """The cards by the set id in their first field."""
        found = defaultdict(list)
        for card in self.named(*names):
            with self.checking():
                found[card.integer(0, "SID")].append(card)
        return dict(found)

    def refuse(self, card: Card, what: str, reason: str, k: int | None = None, help: str = "") -> None:
        self.refusals.refuse(f"{card.name} {what}".strip(), reason, lambda: card.place(k), help)

    def skip_dependents(self) -> None:
        """Once something is refused, the cards that may serve it cannot be said to have no effect."""
        if self.refusals.refused or self.log.errors:
            return
        for name, cards in self._by_name.items():
            if catalogue.is_dependent(name) or (name == "CONM2" and not self.named("GRAV")):
                self.refusals.skip(name, len(cards))

    def mark(self, record: T, card: Card) -> T:
        self._marked.append((record, card))
        return record

    def places(self) -> Origin:
        marked = self._marked
        self.origin.mark_all([record for record, _ in marked], lambda k: marked[k][1].place())
        return self.origin


class Table(Generic[T]):
    """Cards by id. Each is read when it is first needed, so that cards may refer to one another in any order.

    `read` is given the card and the field at which the definition starts.
    """

    def __init__(self, bulk: Bulk, noun: str, read: Callable[[Card, int], T]) -> None:
        self.bulk, self.noun, self._read = bulk, noun, read
        self.cards: dict[int, tuple[Card, int]] = {}
        self.values: dict[int, T] = {}
        self._open: set[int] = set()
        self._failed: set[int] = set()

    def add(self, *names: str, pairs: tuple[str, ...] = ()) -> "Table[T]":
        """The cards named in `pairs` may hold a second definition in their last four fields."""
        for card in self.bulk.named(*names):
            for start in (0, 4) if card.name in pairs else (0,):
                with self.bulk.checking():
                    if start == 0 or any(card.fields[start : start + 4]):
                        self._define(card, start)
        return self

    def _define(self, card: Card, start: int) -> None:
        first, at = self.cards.setdefault(id := card.integer(start, "its id"), (card, start))
        if (first.name, first.fields, at) != (card.name, card.fields, start):
            raise card.fault(start, f"{self.noun} {id} is also defined at {first.place()}", "remove or renumber one")

    def of(self, card: Card, k: int, name: str, default: int | None = None) -> T:
        """What field k of the card refers to."""
        id = card.integer(k, name, default)
        if id not in self.cards:
            raise card.fault(k, f"there is no {self.noun} {id}", f"correct {name}, or add the card")
        return self[id]

    def __getitem__(self, id: int) -> T:
        if id in self.values:
            return self.values[id]
        card, start = self.cards[id]
        if id in self._failed:
            raise BadCard
        if id in self._open:
            raise card.fault(None, f"{self.noun} {id} is defined in terms of itself", "break the cycle")
        self.bulk.job.limits.require("nesting", len(self._open), f"depth of {self.noun} definitions", None)
        self._open.add(id)
        try:
            self.values[id] = self._read(card, start)
        except BadCard:
            self._failed.add(id)
            raise
        finally:
            self._open.remove(id)
        return self.values[id]

    def all(self) -> list[T]:
        """Those that can be read, in the order of the deck."""
        for id in self.cards:
            with self.bulk.checking():
                self[id]
        return [self.values[id] for id in self.cards if id in self.values]

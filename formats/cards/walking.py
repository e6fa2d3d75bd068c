"""Walks a layout over a deck, as the old program's READ statements did."""

from collections.abc import Callable
from typing import Any

from kingpost.formats.cards.drafts import Drafts
from kingpost.formats.cards.feeder import Feeder, Reading
from kingpost.formats.cards.formulas import as_id
from kingpost.formats.cards.layout import Entry, Generation, Layout
from kingpost.formats.cards.shorthand import Card, filled, generated, unpack
from kingpost.formats.cards.values import Values, cure
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.reading import Field
from kingpost.model.diagnostics import Log, listed
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.limits import Limits

# So many faulty cards in a row mean that the deck and the layout are out of step.
_OUT_OF_STEP = 4


class Walk:
    """`structures` holds the first row and the drafts of each structure that was begun."""

    def __init__(
        self, layout: Layout, deck: Deck, log: Log, limits: Limits, readings: dict[int, Reading] | None = None
    ) -> None:
        self.layout, self.deck, self.log, self.limits = layout, deck, log, limits
        self.feeder = Feeder(deck, readings)
        supplied: dict[str, Callable[[], Any]] = {
            "blank": self.feeder.at_blank,
            "end": self.feeder.at_end,
            "columns()": lambda: self.feeder.columns,
            "length()": lambda: self.drafts.length,
            "x()": lambda: lambda node: self.drafts.point(node)[0],
            "y()": lambda: lambda node: self.drafts.point(node)[1],
            "z()": lambda: lambda node: self.drafts.point(node)[2],
        }
        self.values = Values(deck, log, supplied)
        self.drafts = Drafts(self.values)
        self.structures: list[tuple[int, Drafts]] = []
        self.refused: dict[str, list[int]] = {}
        self.warned: set[str] = set()
        self.on_structure: Callable[[int], None] = lambda _: None
        self.sound_cards = self.faulty_run = self.made = 0

    def run(self) -> None:
        self._entry(self.layout.root)

    def _entry(self, entry: Entry) -> None:
        values = self.values
        values.previous = {}
        if entry.when and not values.work(entry.when, entry):
            return
        count = None if entry.until or entry.last else 1
        if entry.repeat:
            count = values.whole(entry.repeat, entry, f"the count of {entry.name} cards")
            self.limits.require(
                "entities", count, f"the count of {entry.name} cards", values.place(*entry.repeat.names)
            )
        turn, before = 0, dict[str, Any]()
        while count is None or turn < count:
            turn, position = turn + 1, self.feeder.position
            if entry.counter:
                values[entry.counter] = turn
            values.previous = before
            if (done := self._turn(entry, turn, count, before)) is None:
                break
            values.previous, before = before, done
            if entry.last and values.work(entry.last, entry):
                break
            if count is None and self.feeder.position == position and not entry.last:
                raise self.log.fatal("no card of the layout fits this one", self.deck.place(position[0]), cure(entry))

    def _turn(self, entry: Entry, turn: int, count: int | None, before: Card) -> Card | None:
        """One card, with those nested in it. Returns its values, or None if it ends the run."""
        start, values = self.feeder.next_row, self.values
        if entry.structure:
            self.on_structure(start)
        if (fields := self.feeder.next_card(entry, values, turn, count)) is None:
            return None
        if entry.structure:
            self._begin_structure(start)
        card = filled(entry, fields, before)
        values.update(card)
        if self._is_sound(fields):
            self._take(entry, card, before, turn)
            if self.feeder.readings is not None and entry.parent:
                self._remark_on_values(entry, fields)
        elif entry.cards:
            self.log.raise_errors()
        done = {name: values[name] for name in entry.names if name in values} | card
        for nested in entry.cards:
            self._entry(nested)
        if entry.format is not None:
            self.feeder.close(entry, self.log)
        return done

    def _take(self, entry: Entry, card: Card, before: Card, turn: int) -> None:
        values = self.values
        if entry.require and not values.work(entry.require, entry):
            raise values.refusal(entry.require, entry, f"this {entry.name} card must have {entry.require.text}")
        if entry.refuse:
            self.refused.setdefault(entry.refuse, []).append(values.row)
        if before and entry.generate and (made := generated(entry, entry.generate, before, card, values, self.limits)):
            self._feed_generated(entry, entry.generate, made, turn)
        self._feed(entry, card, turn)

    def _feed_generated(self, entry: Entry, rule: Generation, made: list[Card], turn: int) -> None:
        for each in made:
            self._feed(entry, each, turn)
        if self.feeder.readings is not None:
            numbers = [as_id(each[rule.number]) for each in made]
            first = ", ".join(f"{name} = {as_id(value)}" for name, value in made[0].items())
            self.feeder.remark(self.values.row, f"before it, generates {listed(numbers, 9)}")
            self.feeder.remark(self.values.row, f"the first of which has {first}")
        if rule.copy is None and not rule.set and entry.name not in self.warned:
            self._warn_of_copies(entry, rule, made[0])

    def _warn_of_copies(self, entry: Entry, rule: Generation, first: Card) -> None:
        """Some programs hold and load a generated node as the card before it, and others leave it free."""
        if "node" not in entry.feeds:
            return
        supports = [self.values[f"support.{key}"] for key in entry.feeds.get("support", ()) if key in FREEDOMS]
        loads = [self.values[f"load.{key}"] for key in entry.feeds.get("load", ()) if key in (*FORCES, "value")]
        is_held = any(map(entry.codes.holds, supports)) or (
            "support.fixed" in entry.names and self.values["support.fixed"]
        )
        if is_held or any(loads):
            self.warned.add(entry.name)
            what = "supports" if is_held else "loads"
            message = f"node {as_id(first[rule.number])} is generated, and takes the {what} of the card before it"
            cure = (
                f'if the program did so, add generate.copy = "earlier" at {entry.place.file}:{entry.place.line}; '
                "if not, give those fields their values with generate.set"
            )
            self.log.warning(message, self.values.place(rule.number), cure)

    def _remark_on_values(self, entry: Entry, fields: list[Field]) -> None:
        """What the card gave besides its fields."""
        values = self.values
        repeated = [field.name for field in fields if not field.value and values.get(field.name)]
        for verb, names in (
            ("repeats", repeated),
            ("sets", [n for n in entry.names if n not in (*entry.fields, entry.counter)]),
        ):
            if names:
                self.feeder.remark(values.row, f"{verb} {', '.join(f'{n} = {as_id(values[n])}' for n in names)}")

    def _is_sound(self, fields: list[Field]) -> bool:
        faulty = [field.name for field in fields if field.faulty]
        if fields:
            self.faulty_run = self.faulty_run + 1 if faulty else 0
            self.sound_cards += not faulty
        if self.faulty_run >= _OUT_OF_STEP or not self.layout.steering.isdisjoint(faulty):
            self.log.raise_errors()
        return not faulty

    def _begin_structure(self, row: int) -> None:
        stated, self.drafts = self.drafts.stated, Drafts(self.values)
        self.drafts.stated = dict(stated)
        self.structures.append((row, self.drafts))

    def _feed(self, entry: Entry, card: Card, turn: int) -> None:
        values = self.values
        self.made += 1
        if self.made > self.limits.entities:
            self.limits.require("entities", self.made, "cards read and generated", values.place())
        values.update(card)
        unpack(entry, values)
        self.drafts.imply(entry, turn)
        for name, formula in entry.set.items():
            values[name] = values.work(formula, entry)
            source = next((values.fields[used] for used in formula.names if used in values.fields), None)
            if source:
                values.fields[name] = source
        self.drafts.feed(entry)

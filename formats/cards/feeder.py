"""The card reader's position in a deck: it opens and closes READs, and keeps a record of them for `--explain`."""

import re
from dataclasses import dataclass, field

from kingpost.formats.cards.formulas import Formula, FormulaError
from kingpost.formats.cards.keys import KEYS, is_whole
from kingpost.formats.cards.layout import SKIPPED, Entry
from kingpost.formats.cards.shorthand import filled
from kingpost.formats.cards.values import Values, cure
from kingpost.formats.common.cards.deck import LAST_DATA_COLUMN, Deck
from kingpost.formats.common.cards.free_reading import FreeRead
from kingpost.formats.common.cards.reading import EndOfDeck, Field, Read
from kingpost.model.diagnostics import Log

_SIGNIFICANT = re.compile("[1-9]")


@dataclass
class Reading:
    """How one card was read."""

    title: str
    fields: list[Field] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def _field(read: Read, name: str, length: int) -> Field:
    if not isinstance(read, FreeRead):
        return read.field(name, integer=is_whole(name), length=length)
    # With no FORMAT, only what a field feeds can tell that it is text, or must be whole.
    sort = KEYS.get(name)
    wordy = sort == "text" or isinstance(sort, tuple) or name == SKIPPED
    return read.field(name, integer=sort is not None and is_whole(name), length=length or wordy)


class Feeder:
    def __init__(self, deck: Deck, readings: dict[int, Reading] | None) -> None:
        self.deck, self.readings = deck, readings
        self.row = 0
        self.open: Read | None = None
        self.reach = 0
        # Blank cards, zeros and words such as STOP close a deck. The rest is data.
        rows = reversed(range(len(deck)))
        self.data_end = next((k + 1 for k in rows if _SIGNIFICANT.search(deck[k], 0, LAST_DATA_COLUMN)), 0)

    @property
    def next_row(self) -> int:
        return self.open.row + 1 if self.open else self.row

    @property
    def position(self) -> tuple[int, int]:
        return (self.open.row, self.open.column) if self.open else (self.row, 0)

    def at_end(self) -> bool:
        return self.next_row >= self.data_end

    def at_blank(self) -> bool:
        return self.next_row >= len(self.deck) or self.deck.is_blank(self.next_row)

    def columns(self, first: int, last: int) -> str:
        if first < 1:
            raise FormulaError("columns count from 1")
        return self.deck[self.next_row][first - 1 : last].strip() if self.next_row < len(self.deck) else ""

    def next_card(self, entry: Entry, values: Values, turn: int, count: int | None) -> list[Field] | None:
        """The fields of an entry's next card. None if that is the card that `until` waits for."""
        log, until = values.log, entry.until
        if entry.format is not None:
            self.close(entry.parent or entry, log)
        try:
            if until and any(name in entry.fields for name in until.names):
                return self._card_or_sentinel(entry, until, values)
            if until and values.work(until, entry):
                if self.open is None:
                    self._pass_sentinel(entry, until, self.row, self.row + 1, log)
                return None
            return self._card(entry, values, log)
        except EndOfDeck:
            which = f"{entry.name} card {turn:,} of {count:,}" if entry.repeat else f"the next {entry.name} card"
            ending = until or entry.last
            which += f", or the one with {ending.text}," if ending and not entry.repeat else ""
            help = f"look for a missing card or a wrong count; {cure(entry)}"
            raise log.fatal(
                f"the deck ends where {which} should follow", self.deck.place(len(self.deck)), help
            ) from None

    def _card_or_sentinel(self, entry: Entry, until: Formula, values: Values) -> list[Field] | None:
        """The faults of a sentinel, such as END in a field for a number, do not count."""
        start, at_end, trial = self.next_row, self.at_end(), Log()
        try:
            fields = self._card(entry, values, trial)
        except EndOfDeck:
            if not at_end or entry.format is None:
                raise
            fields, self.row, self.open = [], len(self.deck), None
        values.update(dict.fromkeys(entry.fields, 0) | filled(entry, fields, {}))
        faulty = any(field.faulty and field.name in until.names for field in fields)
        # The formula looks at the card itself, not at the one after it.
        resume, self.row, self.open = (self.row, self.open), start, None
        stops = values.work(until, entry) and (at_end or not faulty)
        self.row, self.open = resume
        if stops:
            if entry.format is not None:
                self.close(entry, trial)
                self._pass_sentinel(entry, until, start, self.row, values.log)
            return None
        if not fields:
            raise EndOfDeck
        for diagnostic in trial.diagnostics:
            values.log.add(diagnostic)
        return fields

    def _pass_sentinel(self, entry: Entry, until: Formula, start: int, after: int, log: Log) -> None:
        self.row = min(after, len(self.deck))
        if self.readings is not None:
            self.readings |= {row: Reading(f"ends the {entry.name} cards") for row in range(start, self.row)}
        if start >= len(self.deck) and "end" not in until.names and self.deck.tally("cut short") == 1:
            message = f"the deck ends with no card to close the {entry.name} cards, so it may have been cut short"
            log.warning(message, self.deck.place(start), "if it is whole, add the closing card")

    def _card(self, entry: Entry, values: Values, log: Log) -> list[Field]:
        if entry.format is None and not entry.fields:
            return []
        start = self.next_row
        fields = self._read(entry, log)
        values.row = fields[0].row if fields else start
        values.fields.update((field.name, field) for field in fields)
        if entry.format is not None and not entry.goes_on:
            self.close(entry, log)
        return fields

    def _read(self, entry: Entry, log: Log) -> list[Field]:
        """Raises EndOfDeck. The READ stays open, for nested entries to carry on."""
        if entry.format is not None:
            self.close(entry, log)
            start = self.row
            if entry.format == "*":
                self.open = FreeRead(self.deck, start, log)
            else:
                self.open = Read(self.deck, start, entry.format, log)
            self.reach = 0
            self._reading(start, entry)
        elif self.open is None:
            help = "put it before the nested cards that have a format"
            raise log.fatal(f"the {entry.name} card has no format, and no READ to carry on", entry.place, help)
        self.open.log = log
        fields = []
        for name in entry.fields:
            row = self.open.row
            fields.append(_field(self.open, name, entry.lengths.get(name, 0)))
            self.reach = max(self.reach if row == self.open.row else 0, self.open.column)
            if reading := self._reading(self.open.row, entry):
                reading.fields.append(fields[-1])
        return fields

    def close(self, entry: Entry, log: Log) -> None:
        if self.open is None:
            return
        read, self.open = self.open, None
        read.log, row, rest = log, read.row, read.card[self.reach : LAST_DATA_COLUMN]
        try:
            self.row = read.finish()
        except EndOfDeck:
            # Only the card that a closing slash would have skipped is lacking.
            self.row = len(self.deck)
        if self.reach and _SIGNIFICANT.search(rest) and self.deck.tally(id(entry)) == 1:
            place = self.deck.place(
                row, self.reach + len(rest) - len(rest.lstrip()) + 1, self.reach + len(rest.rstrip())
            )
            log.note(f"the layout gives the {entry.name} card no field here, so this is skipped", place)

    def remark(self, row: int, text: str) -> None:
        if self.readings is not None and row in self.readings:
            self.readings[row].remarks.append(text)

    def _reading(self, row: int, entry: Entry) -> Reading | None:
        return None if self.readings is None else self.readings.setdefault(row, Reading(entry.name))

"""One formatted READ, by Fortran's rules, with a message for each field that is wrong or doubtful."""

from typing import NamedTuple

from kingpost.formats.common.cards import slips
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.edits import REVERT, Edit, FortranFormat
from kingpost.formats.common.cards.numbers import parse_integer, parse_real
from kingpost.model.diagnostics import Log

Value = int | float | str

_MOST_WARNINGS = 50


class Field(NamedTuple):
    """A value and the columns that it came from, which count from 1. A field that cannot be read is 0, and faulty."""

    name: str
    value: Value
    row: int
    first: int
    last: int
    text: str
    faulty: bool = False


class EndOfDeck(Exception):
    """A READ needs a card, and none is left."""


class Read:
    """Call `field` for each variable, and then `finish`.

    What Fortran reads with no complaint but was hardly meant, such as a blank inside a number, is a warning or,
    if `strict`, an error.
    """

    def __init__(self, deck: Deck, row: int, format: FortranFormat, log: Log, *, strict: bool = False) -> None:
        self.deck, self.log, self.strict = deck, log, strict
        self.steps = format.steps()
        self.blanks, self.scale = "", 0
        self.row = row - 1
        self._next_card()

    def _next_card(self) -> None:
        self.row += 1
        if self.row >= len(self.deck):
            raise EndOfDeck
        self.card, self.column = self.deck[self.row], 0
        self.commas = self.spoilt = False
        self.neighbour: Field | None = None

    def field(self, name: str, *, integer: bool = False, length: int = 0) -> Field:
        """The next variable. `integer` matters under G alone, and `length`, that of a text variable, under A."""
        for edit in self.steps:
            if edit.code == "A":
                return self._text(name, edit.size or length or max(1, len(self.card) - self.column), length)
            if edit.is_data:
                return self._number(name, edit, edit.code == "I" or (integer and edit.code == "G"))
            self._control(edit)
        raise self.log.fatal(f"the FORMAT has no field for {name}", self.deck.place(self.row), "add one to it")

    def finish(self) -> int:
        """Acts on the edits before the next field, and returns the row of the next card."""
        self._check_overflow()
        for edit in self.steps:
            if edit.is_data or edit is REVERT or edit.code == ":":
                break
            self._control(edit)
        return self.row + 1

    def _control(self, edit: Edit) -> None:
        if edit.code == "/" or edit is REVERT:
            self._check_overflow()
            self._next_card()
        elif edit.code in ("X", "T", "TL"):
            self.column = edit.move(self.column)
        elif edit.code == "P":
            self.scale = edit.size
        elif edit.code in ("BN", "BZ"):
            self.blanks = edit.code
        elif edit.code == "'":
            message = f"the FORMAT holds the text {edit.text!r}, which cannot be read into"
            raise self.log.fatal(message, self.deck.place(self.row), f"skip those columns with {len(edit.text)}X")

    def _text(self, name: str, width: int, length: int) -> Field:
        start, self.neighbour = self.column, None
        self.column += width
        text = self.card[start : self.column].ljust(width)
        return Field(name, text[-length:].ljust(length) if length else text, self.row, start + 1, self.column, text)

    def _number(self, name: str, edit: Edit, integer: bool) -> Field:
        start = self.column
        if self.neighbour and start > self.neighbour.last and isinstance(self.neighbour.value, float):
            self._check_overflow()  # into columns that the FORMAT skips
        text, comma, _ = self.card[start : start + edit.size].partition(",")
        self.column += len(text) + 1 if comma else edit.size
        digits = text.lstrip(" ").replace(" ", "0") if self.blanks == "BZ" else text
        slip, value = None, 0 if integer else 0.0
        try:
            value = parse_integer(digits) if integer else parse_real(digits, edit.digits, self.scale)
        except ValueError as problem:
            slip = slips.unreadable(name, text, start, str(problem))
        field = Field(name, value, self.row, start + 1, self.column, text, slip is not None)
        if not self.spoilt and (slip := self._doubt(field, bool(comma), slip)):
            field = field._replace(faulty=self._report(slip) or field.faulty)
        self.commas |= bool(comma)
        self.neighbour = None if comma else field
        return field._replace(faulty=True) if self.spoilt else field

    def _doubt(self, field: Field, comma: bool, fault: slips.Slip | None) -> slips.Slip | None:
        if "\t" in field.text:
            return fault
        before = self.neighbour if self.neighbour and self.neighbour.last + 1 == field.first else None
        if before and (straddle := slips.straddle(self.card, before, field)):
            return straddle
        if fault:
            # A number cut short, as in `1.E|-10`, is better told as a straddle.
            return slips.overflow(self.card, field, cut=True) or fault
        if comma:
            return slips.stray_comma(self.card, before, field, self.commas)
        return None if self.blanks else slips.inner_blank(field)

    def _check_overflow(self) -> None:
        last, self.neighbour = self.neighbour, None
        if last and not last.faulty and not self.spoilt and (slip := slips.overflow(self.card, last)):
            self._report(slip)

    def _report(self, slip: slips.Slip) -> bool:
        is_error = slip.fatal or self.strict
        place = self.deck.place(self.row, slip.first, slip.last)
        if is_error:
            self.log.error(slip.message, place, slip.help)
        elif slip.harmless:
            if self.deck.tally("harmless") == 1:
                self.log.note(f"{slip.message}, which changes nothing", place)
        elif (count := self.deck.tally("doubtful")) <= _MOST_WARNINGS:
            more = "; further doubtful fields are not listed" * (count == _MOST_WARNINGS)
            self.log.warning(slip.message + more, place, slip.help)
        # Once the columns have slipped, messages about the rest of the card would mislead.
        self.spoilt = is_error and slip.shifts
        return is_error

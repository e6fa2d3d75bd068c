"""The values read so far, which formulas may use, and the place that each came from."""

from collections.abc import Callable
from typing import Any

from kingpost.formats.cards.formulas import Formula, FormulaError, values_shown
from kingpost.formats.cards.layout import Entry
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.reading import Field
from kingpost.model.diagnostics import InputError, Log, Place


class Values(dict[str, Any]):
    """As in Fortran, a name keeps its value until it is read again. `row` is that of the card last read."""

    def __init__(self, deck: Deck, log: Log, supplied: dict[str, Callable[[], Any]]) -> None:
        self.deck, self.log, self.supplied = deck, log, supplied
        self.fields: dict[str, Field] = {}
        self.previous: dict[str, Any] = {}
        self.row = 0

    def __missing__(self, name: str) -> Any:
        if name.startswith("previous."):
            return self.previous.get(name.removeprefix("previous."), 0)
        if name in self.supplied:
            return self.supplied[name]()
        raise FormulaError(f"{name} has not been read yet")

    def work(self, formula: Formula, entry: Entry) -> Any:
        try:
            return formula.value(self.__getitem__)
        except FormulaError as problem:
            raise self.refusal(formula, entry, f"{formula.text} cannot be worked out: {problem}") from None

    def whole(self, formula: Formula, entry: Entry, what: str, least: float = 0) -> int:
        value = self.work(formula, entry)
        if isinstance(value, str) or value != int(value) or value < least:
            raise self.refusal(formula, entry, f"{what} cannot be {value!r}")
        return int(value)

    def refusal(self, formula: Formula, entry: Entry, message: str) -> InputError:
        place = self.place(*formula.names)
        return self.log.fatal(f"{message}{values_shown(formula, self)}", place, cure(entry))

    def place(self, *names: str) -> Place:
        """The field of whichever name was read last, or else the card last read."""
        field = max((self.fields[name] for name in names if name in self.fields), key=lambda f: f.row, default=None)
        return self.deck.place(field.row, field.first, field.last) if field else self.deck.place(self.row)


def cure(entry: Entry) -> str:
    return f"correct the deck, or its layout at {entry.place}; `kingpost check --explain` shows how each card is read"

"""A list-directed READ, `READ *`, in which blanks, tabs and commas part the values."""

import re

from kingpost.formats.common.cards import slips
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.edits import FortranFormat
from kingpost.formats.common.cards.numbers import INTEGER, parse_integer, parse_real
from kingpost.formats.common.cards.reading import Field, Read, Value
from kingpost.model.diagnostics import Log

_ITEM = re.compile(r"""[ \t]*(?P<item>(?:(?P<times>[1-9]\d{0,5})\*)?(?P<word>'[^']*'|"[^"]*"|[^ \t,/]*))[ \t]*,?""")


class FreeRead(Read):
    """It goes on to further cards as it needs. `3*0.` is three values, and an empty value, or any after a `/`, is 0."""

    def __init__(self, deck: Deck, row: int, log: Log) -> None:
        super().__init__(deck, row, FortranFormat(()), log)
        self._item: re.Match[str] | None = None
        self._times = 0

    def field(self, name: str, *, integer: bool = False, length: int = 0) -> Field:
        if not self._times:
            while not self.card[self.column :].strip(" \t"):
                self._next_card()
            self._item = _ITEM.match(self.card, self.column)
            assert self._item
            self.column, self._times = self._item.end(), int(self._item["times"] or 1)
        assert self._item
        self._times -= 1
        word, (start, end) = self._item["word"], self._item.span("item")
        value: Value = 0
        try:
            if word.startswith(("'", '"')) or length:
                value = word.strip("'\"")
            else:
                value = parse_integer(word) if integer or INTEGER.fullmatch(word) else parse_real(word)
        except ValueError as problem:
            self._report(slips.unreadable(name, word, self._item.start("word"), str(problem)))
            return Field(name, 0, self.row, start + 1, end, word, faulty=True)
        return Field(name, value, self.row, start + 1, max(end, start + 1), word)

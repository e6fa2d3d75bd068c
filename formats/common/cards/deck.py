"""A deck: the cards of a file, found by number with no copy made of each."""

import numpy as np

from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Place

# Columns after this one are for sequence numbers.
LAST_DATA_COLUMN = 72
_CHUNK = 1 << 22


class Deck:
    """Rows count from 0. `data` has one byte to a column. Card k runs from `starts[k]` to `starts[k + 1] - 1`."""

    def __init__(self, source: Source) -> None:
        text, self.name = source.text, source.name
        self._text = None if text.isascii() else text
        unchanged = self._text is None and len(text) == len(source.data) and source.encoding == "utf-8"
        self.data = source.data if unchanged and b"\r" not in source.data else text.encode("ascii", "replace")
        codes = np.frombuffer(self.data, np.uint8)
        breaks = [np.flatnonzero(codes[k : k + _CHUNK] == 10) + (k + 1) for k in range(0, len(codes), _CHUNK)]
        unended = [len(codes) + 1] if text and not text.endswith("\n") else []
        self.starts = np.concatenate([[0], *breaks, np.array(unended, np.intp)])
        self._count = len(self.starts) - 1
        self._tallies: dict[object, int] = {}

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, row: int) -> str:
        start, end = self.starts.item(row), self.starts.item(row + 1) - 1
        return self.data[start:end].decode("ascii") if self._text is None else self._text[start:end]

    def tally(self, what: object) -> int:
        """Counts one more of something, so that a remark need not be made of every card."""
        self._tallies[what] = self._tallies.get(what, 0) + 1
        return self._tallies[what]

    def is_blank(self, row: int) -> bool:
        return not self[row][:LAST_DATA_COLUMN].strip()

    def filled_length(self) -> int:
        """The number of cards, less the blank ones at the end."""
        count = len(self)
        while count and self.is_blank(count - 1):
            count -= 1
        return count

    def place(self, row: int, first: int = 0, last: int = 0) -> Place:
        """A card, or its columns, which count from 1. Past the end, it is the last card."""
        if row >= len(self):
            return self.place(len(self) - 1) if len(self) else Place(self.name)
        return Place(self.name, int(row) + 1, (first, max(first, last)) if first else None, self[row])

"""A Fortran FORMAT as the flat list of edits that a READ or a WRITE steps through."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

MOST_EDITS = 10_000
MOST_COLUMNS = 10_000

_PLAIN = re.compile(r"([1-9][0-9]?)?(I[1-9][0-9]?|F[1-9][0-9]?\.[0-9]|A[1-9][0-9]?)")


class Edit(NamedTuple):
    """`code` is I, F, G or A for data; X, T, TL, /, :, P, BN or BZ for control; ' for text.

    E and D read as F does, and have its code. `size` is the width, the column or the scale. `digits` is d or m.
    """

    code: str
    size: int = 0
    digits: int = 0
    text: str = ""

    @property
    def is_data(self) -> bool:
        return self.code in "IFGA"

    def move(self, column: int) -> int:
        """The column, counted from 0, to which this edit of control moves from another."""
        return max(0, {"X": column + self.size, "T": self.size - 1, "TL": column - self.size}.get(self.code, column))


# Where the FORMAT runs out. It stops a READ with no variable left, and else takes a new card.
REVERT = Edit("revert")


class FortranFormat(NamedTuple):
    """`resume` is the edit at which the FORMAT goes on when it runs out: the start of its last top-level group."""

    edits: tuple[Edit, ...]
    resume: int = 0

    def steps(self) -> Iterator[Edit]:
        """The edits in order. They go on for ever if there is a field to revert to."""
        yield from self.edits
        again = self.edits[self.resume :]
        while any(edit.is_data for edit in again):
            yield REVERT
            yield from again

    def with_whole_text(self) -> "FortranFormat":
        """Makes one field of each run of like A fields, as in 20A4."""
        edits: list[Edit] = []
        resume = 0
        for k, edit in enumerate(self.edits):
            if k == self.resume:
                resume = len(edits)
            elif k and edit.code == "A" and edit == self.edits[k - 1]:
                edit = Edit("A", edits.pop().size + edit.size)
            edits.append(edit)
        return FortranFormat(tuple(edits), resume)


@lru_cache(maxsize=256)
def parse_format(text: str) -> FortranFormat:
    """Takes `3I5,F10.0`, `(3I5,F10.0)` or `100 FORMAT (3I5,F10.0)`. Raises ValueError."""
    # Loading the grammar costs as much as solving a small deck, and a bare list of fields does not need it.
    plain = [found for word in text.split(",") if (found := _PLAIN.fullmatch(word))]
    if len(plain) == text.count(",") + 1 < 100:
        return FortranFormat(tuple(data_edit(found[2]) for found in plain for _ in range(int(found[1] or 1))))
    from kingpost.formats.common.cards.grammar import parse

    return parse(text)


def data_edit(word: str) -> Edit:
    """The edit of `I5`, `E12.4E2` or `A`."""
    width, digits, *_ = [*map(int, re.findall(r"\d+", word)), 0, 0]
    if width > MOST_COLUMNS or (width == 0 and word != "A"):
        raise ValueError(f"{word} needs a width from 1 to {MOST_COLUMNS}")
    return Edit("F" if word[0] in "ED" else word[0], width, digits)

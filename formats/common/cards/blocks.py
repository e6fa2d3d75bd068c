"""Reads many cards of one FORMAT at once, as arrays.

The fields of a column have few patterns, such as `  -999.9`. Each pattern is parsed once, into the weights of its
digits. A card with an odd pattern is left to `Read`, which has the rules and the messages.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from kingpost.formats.common.cards.deck import LAST_DATA_COLUMN, Deck
from kingpost.formats.common.cards.edits import Edit, FortranFormat
from kingpost.formats.common.cards.numbers import INTEGER, REAL, last_place
from kingpost.formats.common.cards.reading import Field, Read
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.diagnostics import Log

_Bytes = NDArray[np.uint8]

_CHUNK = 8192
_BLANK = ord(" ")
_SORTS = " 9.+-E?"
_SORT_OF = np.full(256, _SORTS.index("?"), np.uint8)
for _sort, _letters in enumerate((b" ", b"0123456789", b".", b"+", b"-", b"EeDd")):
    _SORT_OF[list(_letters)] = _sort
# A double holds 15 digits and these powers exactly, so their product or quotient is rounded correctly.
_WIDEST = 15
_POWERS = np.array([float(10**k) for k in range(23)])


class Block(NamedTuple):
    """`values` and `places` are [card, field]. A place is the power of ten that the last digit stands for."""

    values: Floats
    places: NDArray[np.int16]
    faulty: Bools  # [card]
    surplus: Bools  # [card]: something lies between the last field and the sequence number
    loose: list[Field]  # numbers with no point that stop short of the right of their field


def read_block(deck: Deck, rows: Ints, format: FortranFormat, names: Sequence[str], log: Log) -> Block:
    """One card for each row, read strictly. The FORMAT must be a bare list of I and F fields."""
    edits = format.edits[: len(names)]
    assert all(edit.code in "IF" and edit.size <= _WIDEST for edit in edits)
    size = (len(rows), len(edits))
    block = Block(np.zeros(size), np.zeros(size, np.int16), np.zeros(len(rows), bool), np.zeros(len(rows), bool), [])
    for first in range(0, len(rows), _CHUNK):
        part = slice(first, first + _CHUNK)
        cards = _columns(deck, rows[part])
        odd, start = np.zeros(len(cards), bool), 0
        for k, edit in enumerate(edits):
            fields = cards[:, start : start + edit.size]
            block.values[part, k], block.places[part, k], plain = _numbers(fields, edit)
            odd |= ~plain
            if start:
                odd |= (cards[:, start - 1] != _BLANK) & (fields[:, 0] != _BLANK) & (fields[:, -1] == _BLANK)
            start += edit.size
        block.surplus[part] = (cards[:, start:] != _BLANK).any(axis=1)
        for k in np.flatnonzero(odd | block.surplus[part]).tolist():
            _read_carefully(Read(deck, int(rows[first + k]), format, log, strict=True), edits, names, block, first + k)
    return block


def _columns(deck: Deck, rows: Ints) -> _Bytes:
    """[card, column], padded with blanks."""
    starts, columns = deck.starts[rows], np.arange(LAST_DATA_COLUMN)
    first, stop = starts.min(), starts.max() + LAST_DATA_COLUMN
    text = np.frombuffer(deck.data[first:stop].ljust(stop - first), np.uint8)
    cards: _Bytes = sliding_window_view(text, LAST_DATA_COLUMN)[starts - first]
    cards[columns >= (deck.starts[rows + 1] - 1 - starts)[:, None]] = _BLANK
    return cards


def _numbers(fields: _Bytes, edit: Edit) -> tuple[Floats, Ints, Bools]:
    """The values, the places of their last digits, and which of them are plain enough to be right."""
    codes, which = np.unique(_SORT_OF.take(fields) @ 8.0 ** np.arange(edit.size), return_inverse=True)
    weights, exponent_weights, places, plain = map(np.array, zip(*(_weights(int(c), edit) for c in codes), strict=True))
    digits = fields - 48.0
    values, places = np.einsum("ck,ck->c", digits, weights.take(which, axis=0)), places[which]
    if exponent_weights.any():
        places = places + np.einsum("ck,ck->c", digits, exponent_weights.take(which, axis=0)).astype(np.intp)
    power = _POWERS.take(np.abs(places), mode="clip")
    values = np.where(places < 0, values / power, values * power) + 0.0
    return values, places, plain[which] & (np.abs(places) < len(_POWERS))


@lru_cache(maxsize=4096)
def _weights(code: int, edit: Edit) -> tuple[list[float], list[float], int, bool]:
    """What a pattern's columns are worth in the digits and in the exponent, its place, and whether it is plain."""
    pattern = "".join(_SORTS[code >> 3 * k & 7] for k in range(edit.size))
    weights, exponent_weights = [0.0] * edit.size, [0.0] * edit.size
    start, end = len(pattern) - len(pattern.lstrip()), len(pattern.rstrip())
    parts = REAL.fullmatch(pattern.strip())
    if not parts or not end:
        return weights, exponent_weights, 0, not end
    split = start + parts.start("exponent") if parts["exponent"] else end
    for worth, columns in ((weights, range(start, split)), (exponent_weights, range(split, end))):
        for power, k in enumerate(k for k in reversed(columns) if pattern[k] == "9"):
            worth[k] = (-1.0 if pattern[columns[0]] == "-" else 1.0) * 10**power
    plain = any(weights) and (bool(parts["point"]) or end == edit.size)
    plain &= edit.code == "F" or bool(INTEGER.fullmatch(pattern.strip()))
    if edit.code == "I":
        return weights, exponent_weights, 0, plain
    return weights, exponent_weights, -(len(parts["fraction"]) if parts["point"] else edit.digits), plain


def _read_carefully(read: Read, edits: Sequence[Edit], names: Sequence[str], block: Block, k: int) -> None:
    errors = read.log.errors
    fields = [read.field(name) for name in names]
    read.finish()
    block.values[k] = [field.value for field in fields]
    block.places[k] = [last_place(field.text, edit.digits) for field, edit in zip(fields, edits, strict=True)]
    block.faulty[k] = read.log.errors > errors
    block.surplus[k] = bool(read.card[read.column : LAST_DATA_COLUMN].strip(" ,\t"))
    if not read.commas and not block.faulty[k]:
        short = (field for field in fields if len(field.text.rstrip()) <= field.last - field.first)
        block.loose.extend(field for field in short if field.value and "." not in field.text)

"""Finds the cards of each type. A missing or extra card is told as such, and not by the errors that follow from it."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kingpost.formats.aatd import looks_like_bar
from kingpost.formats.aatd.cards import COUNTS, Counts
from kingpost.formats.common.cards.deck import LAST_DATA_COLUMN, Deck
from kingpost.model.arrays import Ints
from kingpost.model.diagnostics import Log, counted, named

_RESTRAINT = re.compile(r"(?=.{4}\d) *\d+(?<=^.{5})( {4}[ \d]){0,3} *| *\d+(, *[01]?){1,3},? *")
_LOAD = re.compile(r"(?=.{4}\d) *\d+(?<=^.{5}).*|\d+,.*")


class Rows(NamedTuple):
    """The rows of the cards of each type. `loads` is [loaded node, card]."""

    bars: Ints
    restraints: Ints
    loads: Ints


def sort_cards(deck: Deck, counts: Counts, log: Log) -> Rows:
    """Where the counts and the cards disagree, it logs that, and gives the cards that there are."""
    end, each = deck.filled_length(), counts.cards_to_a_node
    first_restraint = 1 + counts.bars
    first_load = first_restraint + counts.restrained
    total = first_load + counts.loaded * each
    # The last cards may be blank, if they continue a node's loads.
    complete = end <= total <= len(deck) and total - end < each
    if complete and not (first_restraint < end and _is_bar(deck[first_restraint])):
        last_bar = deck[counts.bars]
        if looks_like_bar(last_bar) or not _is_restraint(last_bar):
            if total > end:
                message = "this blank line is taken for the last node's further loads, which are then 0"
                log.warning(message, deck.place(end), "if no card is missing, punch 0. on it")
            loads = np.arange(first_load, total).reshape(-1, each)
            return Rows(np.arange(1, first_restraint), np.arange(first_restraint, first_load), loads)
    errors = log.errors
    rows = _by_their_look(deck, counts, log)
    if log.errors == errors:
        raise log.fatal(f"the counts call for {counted(total, 'card')}, and the deck has {end:,}", deck.place(0))
    return rows


def _is_bar(card: str) -> bool:
    return looks_like_bar(card) and "," not in card


def _is_restraint(card: str) -> bool:
    return bool(_RESTRAINT.fullmatch(card[:LAST_DATA_COLUMN]))


def _by_their_look(deck: Deck, counts: Counts, log: Log) -> Rows:
    end, each = deck.filled_length(), counts.cards_to_a_node

    def run(start: int, belongs: Callable[[str], bool]) -> tuple[list[int], int]:
        """The cards from `start` that belong, and the row after them."""
        stop = next((row for row in range(start, end) if not deck.is_blank(row) and not belongs(deck[row])), end)
        return list(range(start, stop)), stop

    # A damaged bar card is still a bar card, so the bars end only at a card of another type.
    bars, row = run(1, lambda card: (looks_like_bar(card) and not _is_restraint(card)) or not _LOAD.fullmatch(card))
    restraints, row = run(row, _is_restraint)
    bars, restraints = _without_blanks(deck, bars, log), _without_blanks(deck, restraints, log)
    loads = list(range(row, end))
    if each == 1:
        loads = _without_blanks(deck, loads, log)
    else:
        loads += range(end, min(len(deck), end + -len(loads) % each))
    if len(bars) != counts.bars:
        _miscount(deck, 1, counted(counts.bars, "bar"), counts.bars, bars, log, _missing_bars(deck, bars, counts))
    if len(restraints) != counts.restrained:
        _miscount(deck, 3, counted(counts.restrained, "partly held node"), counts.restrained, restraints, log)
    if len(loads) != counts.loaded * each:
        what = counted(counts.loaded, "loaded node")
        what += f", with {each:,} cards to each for {counts.cases:,} load cases" if each > 1 else ""
        _miscount(deck, 6, what, counts.loaded * each, loads, log)
        # Which card continues which is now unknown.
        loads = loads if each == 1 else []
    return Rows(np.array(bars, np.intp), np.array(restraints, np.intp), np.array(loads, np.intp).reshape(-1, each))


def _without_blanks(deck: Deck, rows: list[int], log: Log) -> list[int]:
    if blanks := [row for row in rows if deck.is_blank(row)]:
        more = f", and {len(blanks) - 1:,} more among the cards that follow" if len(blanks) > 1 else ""
        log.error(f"there is an extra, blank card{more}", deck.place(blanks[0]), "remove each blank line")
    return [row for row in rows if not deck.is_blank(row)]


def _missing_bars(deck: Deck, rows: list[int], counts: Counts) -> str:
    if not 0 < counts.bars - len(rows) <= 1000:
        return ""
    present = {deck[row][:10].partition(",")[0].strip() for row in rows}
    missing = [name for name in map(str, range(1, counts.bars + 1)) if name not in present]
    return f": there is none for {named('bar', missing)}"


def _miscount(deck: Deck, field: int, what: str, wanted: int, rows: list[int], log: Log, detail: str = "") -> None:
    name = COUNTS.names[field]
    lines = f" (lines {rows[0] + 1}-{rows[-1] + 1})" if len(rows) > 1 else ""
    message = f"{name} calls for {what}, but the deck has {counted(len(rows), 'such card')}{lines}{detail}"
    if len(rows) < wanted:
        log.error(message, deck.place(0, *COUNTS.columns(field)), f"add each missing card, or correct {name}")
    else:
        log.error(message, deck.place(rows[wanted]), f"remove each extra card, or correct {name} on the first card")

"""The bar cards as arrays, in the order of their numbers, with each "as before" filled in."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kingpost.formats.aatd.cards import AREA, BAR, PROJECTIONS, TRUE_ZERO, Counts
from kingpost.formats.common.cards.blocks import Block
from kingpost.formats.common.cards.deck import Deck
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.diagnostics import Log, Place

_LARGEST = 1e30


@dataclass
class Bars:
    """Bar k has the number k + 1, and so has node k."""

    deck: Deck
    rows: Ints
    ends: Ints  # [bar, 2]
    spans: Floats  # [bar, xyz]: the projections
    repeated: Bools  # [bar, xyz]: the projection is that of the bar before
    slack: Floats  # [bar, xyz]: how far rounding may have moved the projection
    areas: Floats

    def place(self, bar: int, axis: int | None = None) -> Place:
        return self.deck.place(self.rows[bar], *(() if axis is None else BAR.columns(PROJECTIONS.start + axis)))


def check_bars(deck: Deck, rows: Ints, block: Block, counts: Counts, log: Log) -> bool:
    """Logs the faults of single cards. Returns whether every bar has one sound card."""
    errors, values, total = log.errors, block.values, counts.nodes + counts.supports

    def refuse(wrong: Bools, field: int, message: str, cure: str) -> None:
        for k in np.flatnonzero(wrong & ~block.faulty):
            text = message.format(bar=f"bar {values[k, 0]:.0f}", value=f"{values[k, field]:.10g}")
            log.error(text, deck.place(rows[k], *BAR.columns(field)), cure)

    if len(rows) == counts.bars:
        wrong = (values[:, 0] < 1) | (values[:, 0] > counts.bars)
        refuse(wrong, 0, f"there is no {{bar}}: the bars are 1 to NB, which is {counts.bars}", "correct its number")
    refuse_twins(deck, rows[~block.faulty], values[~block.faulty, 0], BAR.columns(0), "bar {} has two cards", log)
    for end in (1, 2):
        cure = f"the nodes are 1 to NN + NA, which is {total}; correct the node, or those counts"
        wrong = (values[:, end] < 1) | (values[:, end] > total)
        refuse(wrong, end, "{bar} runs to node {value}, which does not exist", cure)
    same = (values[:, 1] == values[:, 2]) & (values[:, 1] > 0)
    refuse(same, 2, "{bar} has zero length: it runs from node {value} to itself", "correct one of its nodes")
    for field in range(PROJECTIONS.start, PROJECTIONS.stop):
        refuse(np.abs(values[:, field]) > _LARGEST, field, "{bar} has a projection of {value}", "check its exponent")
    cure = "punch a positive area, or leave it blank to repeat that of the bar before"
    refuse(values[:, AREA] < 0, AREA, "{bar} has a negative area, {value}", cure)
    first = (values[:, 0] == 1) & (values[:, AREA] == 0)
    refuse(first, AREA, "{bar} has no area, and there is no earlier one to repeat", "punch its area")
    return log.errors == errors and len(rows) == counts.bars and not block.faulty.any()


def refuse_twins(deck: Deck, rows: Ints, numbers: Floats, columns: tuple[int, int], message: str, log: Log) -> None:
    order = np.argsort(numbers, kind="stable")
    for k in np.flatnonzero(np.diff(numbers[order]) == 0):
        earlier, later = order[k], order[k + 1]
        text = f"{message.format(int(numbers[later]))}: the other is on line {rows[earlier] + 1}"
        log.error(text, deck.place(rows[later], *columns), "remove one of them, or correct its number")


def fill_bars(deck: Deck, rows: Ints, block: Block, log: Log) -> Bars:
    order = np.argsort(block.values[:, 0], kind="stable")
    spans, places = block.values[order, PROJECTIONS], block.places[order, PROJECTIONS]
    repeated = np.abs(spans) < TRUE_ZERO
    repeated[0] = False
    spans[np.abs(spans) <= TRUE_ZERO] = 0.0
    for axis in range(3):
        source = _last_given(repeated[:, axis])
        spans[:, axis], places[:, axis] = spans[source, axis], places[source, axis]
    areas = block.values[order, AREA]
    ends = block.values[order, 1:3].astype(np.intp) - 1
    bars = Bars(deck, rows[order], ends, spans, repeated, _slack(spans, places), areas[_last_given(areas == 0)])
    for k in np.flatnonzero(~spans.any(axis=1) & ~repeated.all(axis=1)):
        cure = "punch its projections" + (f"; a blank or 0 repeats the value of bar {k}" if k else "")
        log.error(f"bar {k + 1} has zero length: its three projections are 0", deck.place(bars.rows[k], 31, 60), cure)
    return bars


def _last_given(repeated: Bools) -> Ints:
    return np.maximum.accumulate(np.where(repeated, 0, np.arange(len(repeated))))


def _slack(spans: Floats, places: NDArray[np.int16]) -> Floats:
    """Half a unit of the last digit punched, within reason: `4.` on a bar 5 long is exact, and no rounding of 4.4."""
    lengths = np.sqrt(np.einsum("bk,bk->b", spans, spans))
    slack = np.empty_like(spans)
    for axis in range(3):
        size, half = np.abs(spans[:, axis]), 0.5 * 10.0 ** np.clip(places[:, axis], -40, 40)
        whole = np.where(half <= 0.01 * lengths, half, 0.001 * lengths)
        half = np.where(places[:, axis] >= 0, whole, np.minimum(half, 0.03 * lengths))
        # Some punched 0.0001 for a zero. And digits past the seventh may come from single precision.
        half = np.maximum(half, np.where(size < 1e-4 * lengths, size, 0.0))
        slack[:, axis] = np.where(size == 0, 0.0, np.maximum(half, 1e-7 * lengths))
    return slack

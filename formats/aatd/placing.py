"""Recovers the coordinates, which a deck lacks, from the projections of its bars."""

from typing import NamedTuple

import numpy as np

from kingpost.formats.aatd.bars import Bars
from kingpost.formats.aatd.cards import TRUE_ZERO, Counts
from kingpost.formats.aatd.network import close, gaps, walk
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Log, named

# A gap of more than this share of a bar's length shows in the four digits of a printed force.
_TELLING_GAP = 1e-4


class Placing(NamedTuple):
    """The nodes of the deck, and after them any that were split from complete supports."""

    ids: list[str]
    points: Floats
    ends: Ints


class _Survey(NamedTuple):
    points: Floats
    part: Ints
    open_axes: list[int]


def place_nodes(bars: Bars, counts: Counts, log: Log) -> Placing:
    """Raises the errors in the log if the loops do not close."""
    count = counts.nodes + counts.supports
    ids, ends = list(map(str, range(1, count + 1))), bars.ends
    # What floating point loses along the longest path, and what a true zero may have stood for.
    noise = 1e-11 * float(np.abs(bars.spans).max()) + 2 * TRUE_ZERO
    survey = _survey(bars, count, ends, noise)
    if survey.open_axes:
        from kingpost.formats.aatd import ground

        ends, sources, survey = _split_supports(bars, counts, survey.open_axes, noise, log)
        ids += ground.split_ids(sources)
        ground.warn_of_splits(bars, ends, survey.points, ids, sources, log)
    _report_spreading(bars, survey.points, ends, noise, log)
    _tell_of_unchecked_repeats(bars, ends, log)
    points = _set_apart(survey, ends, ids, bars, log)
    # Sums such as 0.1 + 0.2 should show as they would be written.
    return Placing(ids, np.round(points, 13 - int(np.ceil(np.log10(np.abs(points).max())))) + 0.0, ends)


def _survey(bars: Bars, count: int, ends: Ints, noise: float) -> _Survey:
    points, part = walk(count, ends, bars.spans)
    open_axes = []
    for axis in range(3):
        closed = close(points[:, axis], ends, bars.spans[:, axis], bars.slack[:, axis], noise)
        if closed is None:
            open_axes.append(axis)
        else:
            points[:, axis] = closed
    return _Survey(points, part, open_axes)


def _split_supports(
    bars: Bars, counts: Counts, open_axes: list[int], noise: float, log: Log
) -> tuple[Ints, list[int], _Survey]:
    """Loops may stay open at complete supports alone. Any other gap is an error."""
    from kingpost.formats.aatd import ground, loops

    count = counts.nodes + counts.supports
    loose_ends, loose_count = ground.loosen(bars.ends, counts.nodes, count)
    loose = _survey(bars, loose_count, loose_ends, noise)
    if loose.open_axes:
        loops.refuse_open_loops(bars, loose_count, loose_ends, loose.open_axes, noise, log)
        log.raise_errors()
    # Two bars from one node to one support show that its number was meant to be shared.
    grounded = np.sort(bars.ends[bars.ends.max(axis=1) >= counts.nodes], axis=1)
    shared = len(np.unique(grounded, axis=0)) < len(grounded)
    if not shared and loops.refuse_forgotten_zeros(bars, count, open_axes, noise, log):
        log.raise_errors()
    for near in (4 * bars.slack.max(axis=1), np.full(len(bars.ends), noise / 10)):
        ends, sources = ground.split(bars, counts.nodes, count, loose.points, loose.part, near)
        survey = _survey(bars, count + len(sources), ends, noise)
        if not survey.open_axes:
            return ends, sources, survey
    loops.refuse_open_loops(bars, count + len(sources), ends, survey.open_axes, noise, log)
    raise log.fatal("the nodes cannot be placed", bars.deck.place(0))


def _report_spreading(bars: Bars, points: Floats, ends: Ints, noise: float, log: Log) -> None:
    changes = np.column_stack([np.abs(gaps(points[:, axis], ends, bars.spans[:, axis])) for axis in range(3)])
    if changes.max() <= noise:
        return
    shares = changes / np.linalg.norm(bars.spans, axis=1)[:, None]
    bar, axis = divmod(int(shares.argmax()), 3)
    message = (
        "the loops close only to within the rounding of the punched digits, and the gaps are spread over them; "
        f"the {'XYZ'[axis]} projection of bar {bar + 1} changes most, by {changes[bar, axis]:.2g}"
    )
    if shares[bar, axis] > _TELLING_GAP:
        log.warning(message, bars.place(bar, axis), "check that value, or punch more digits")
    else:
        log.note(message, bars.place(bar, axis))


def _tell_of_unchecked_repeats(bars: Bars, ends: Ints, log: Log) -> None:
    """The only bar at a support lies in no loop, so a zero that was forgotten on its card just moves the support."""
    is_alone = (np.bincount(ends.ravel())[ends] == 1).any(axis=1)
    unchecked = np.argwhere(bars.repeated & (bars.spans != 0) & is_alone[:, None]).tolist()
    if unchecked:
        bar, axis = unchecked[0]
        names = list(dict.fromkeys(str(each + 1) for each, _ in unchecked))
        message = (
            f"no loop checks the repeated projections of {named('bar', names)}: "
            f"the {'XYZ'[axis]} projection of bar {bar + 1} is taken as {bars.spans[bar, axis]:g}, that of bar {bar}"
        )
        log.note(message, bars.place(bar, axis), "if a true zero is meant, punch 1.E-10")


def _set_apart(survey: _Survey, ends: Ints, ids: list[str], bars: Bars, log: Log) -> Floats:
    """Lays the parts in a row along X. A node with no bar is a part of its own."""
    points = survey.points
    roots, part = np.unique(survey.part, return_inverse=True)
    if len(roots) == 1:
        return points
    low, high = np.full(len(roots), np.inf), np.full(len(roots), -np.inf)
    np.minimum.at(low, part, points[:, 0])
    np.maximum.at(high, part, points[:, 0])
    widths = high - low + np.abs(bars.spans).max()
    points[:, 0] += (low[0] + np.cumsum(widths) - widths - low)[part]
    if len(built := roots[np.unique(part[ends[:, 0]])]) > 1:
        message = (
            f"the structure is in {len(built):,} separate parts, those of {named('node', [ids[k] for k in built])}; "
            "the deck gives no distance between them, so they are placed apart, in a row along X"
        )
        log.note(message, bars.deck.place(0))
    return points

"""Splits a complete support whose one number stands for several points on the ground."""

import numpy as np

from kingpost.formats.aatd.bars import Bars
from kingpost.formats.aatd.network import walk
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Log, listed, named

_MOST_WARNINGS = 20


def loosen(ends: Ints, free: int, count: int) -> tuple[Ints, int]:
    """The ends with a new node for each one that lies at a complete support, and the new count of nodes."""
    loose, grounded = ends.copy(), ends >= free
    loose[grounded] = count + np.arange(grounded.sum())
    return loose, count + int(grounded.sum())


def _spots(groups: Ints, points: Floats, near: Floats) -> Ints:
    """Labels the points, so that those of one group that lie near each other share a label."""
    for axis in range(3):
        order = np.lexsort((points[:, axis], groups))
        far = np.diff(points[order, axis]) > np.maximum(near[order][1:], near[order][:-1])
        labels = np.append(0, np.cumsum(far | (np.diff(groups[order]) != 0)))
        groups = np.empty_like(groups)
        groups[order] = labels
    return groups


def split(bars: Bars, free: int, count: int, points: Floats, part: Ints, near: Floats) -> tuple[Ints, list[int]]:
    """The new ends, and the support that each new node came from.

    `points` and `part` are those of the loosened bars. `near` is, for each bar, the gap that still makes one point.
    """
    grounded = bars.ends >= free
    supports, near = bars.ends[grounded], near[np.nonzero(grounded)[0]]
    feet, part, size = points[count:], part[count:], len(points)
    # A support that is one point to each part ties the parts together, and tells where they lie.
    pairs = supports * size + part
    firsts = np.unique(_spots(pairs, feet, near), return_index=True)[1]
    pair, spots = np.unique(pairs[firsts], return_counts=True)
    ties = ~np.isin(supports, pair[spots > 1] // size)
    offsets, whole = walk(size, np.column_stack([part, supports])[ties], feet[ties])
    labels = _spots(supports * size + whole[part], feet + offsets[part], near)
    _, firsts, sizes = np.unique(labels, return_index=True, return_counts=True)
    # The point with most bars keeps the number.
    order = np.lexsort((firsts, -sizes, supports[firsts]))
    owners = supports[firsts[order]]
    further = np.append(False, np.diff(owners) == 0)
    nodes = np.empty_like(order)
    nodes[order] = np.where(further, count + np.cumsum(further) - 1, owners)
    ends = bars.ends.copy()
    ends[grounded] = nodes[labels]
    return ends, owners[further].tolist()


def split_ids(sources: list[int]) -> list[str]:
    """Support 59 gives 59_2, 59_3 and so on."""
    ids, copy = [], 1
    for k, source in enumerate(sources):
        copy = copy + 1 if k and sources[k - 1] == source else 2
        ids.append(f"{source + 1}_{copy}")
    return ids


def warn_of_splits(bars: Bars, ends: Ints, points: Floats, ids: list[str], sources: list[int], log: Log) -> None:
    first_new = len(ids) - len(sources)
    supports = sorted(set(sources))
    for support in supports[:_MOST_WARNINGS]:
        nodes = [support, *(first_new + k for k, source in enumerate(sources) if source == support)]
        users = [np.flatnonzero((ends == node).any(axis=1)) for node in nodes[:6]]
        shown = [f"{ids[n]} ({named('bar', [str(k + 1) for k in at])})" for n, at in zip(nodes, users, strict=False)]
        shown += [ids[node] for node in nodes[6:]]
        message = f"the bars put complete support {support + 1} in {len(nodes)} places, so it is split: {listed(shown)}"
        place, cure = bars.place(users[1][0]), "if it is one point, correct the projections of these bars"
        if doubt := _forgotten_zero(bars, ends, points, nodes):
            bar, axis = doubt
            place = bars.place(bar, axis)
            cure = f"bar {bar + 1} would meet another of them if its {'XYZ'[axis]} projection, which repeats that of "
            cure += f"bar {bar}, were 0; for a true zero, punch 1.E-10"
        log.warning(message, place, cure, nodes=tuple(ids[node] for node in nodes))
    if rest := [str(support + 1) for support in supports[_MOST_WARNINGS:]]:
        log.warning(f"the same is done to complete {named('support', rest)}", bars.deck.place(0))


def _forgotten_zero(bars: Bars, ends: Ints, points: Floats, nodes: list[int]) -> tuple[int, int] | None:
    """A bar and an axis in which a true zero would bring the bar to another of these points."""
    places = points[nodes]
    for bar, end in np.argwhere(np.isin(ends, nodes))[:1000]:
        for axis in np.flatnonzero(bars.repeated[bar] & (bars.spans[bar] != 0)):
            foot = points[ends[bar, end]].copy()
            foot[axis] = points[ends[bar, 1 - end], axis]
            distances = np.abs(places - foot).max(axis=1)
            other = nodes[int(distances.argmin())]
            if distances.min() <= 4 * bars.slack[bar].max() and other != ends[bar, end]:
                is_twin = ((ends == other).any(axis=1) & (ends == ends[bar, 1 - end]).any(axis=1)).any()
                if not is_twin:
                    return int(bar), int(axis)
    return None

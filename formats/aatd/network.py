"""Positions of nodes from the differences between them, as in a survey by levelling."""

from collections.abc import Callable

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints

# Up to this many nodes, a dense inverse is quicker than importing scipy.
_DENSE = 600
_SWEEPS = 200


def walk(count: int, ends: Ints, spans: Floats) -> tuple[Floats, Ints]:
    """Each node's position, by some path of bars from the first node of its part, and that first node.

    In each round, every part hangs itself on the lowest part that it touches, so there are few rounds.
    """
    root, points = np.arange(count), np.zeros((count, spans.shape[1]))
    live = np.arange(len(ends))
    while True:
        a, b = root[ends[live, 0]], root[ends[live, 1]]
        apart = a != b
        if not apart.any():
            return points, root
        live, a, b = live[apart], a[apart], b[apart]
        best = np.full(count, count * len(live), np.int64)
        np.minimum.at(best, np.maximum(a, b), np.minimum(a, b).astype(np.int64) * len(live) + np.arange(len(live)))
        hung = np.flatnonzero(best < count * len(live))
        lower, chosen = np.divmod(best[hung], len(live))
        bar = live[chosen]
        from_a_to_b = points[ends[bar, 0]] + spans[bar] - points[ends[bar, 1]]
        points[hung] = np.where((b[chosen] == hung)[:, None], from_a_to_b, -from_a_to_b)
        root[hung] = lower
        while (root[root] != root).any():
            points += points[root]
            root = root[root]


def parts(count: int, ends: Ints) -> Ints:
    return walk(count, ends, np.zeros((len(ends), 0)))[1]


def gaps(positions: Floats, ends: Ints, spans: Floats) -> Floats:
    """By how much each bar's projection exceeds the distance between its nodes."""
    return spans - (positions[ends[:, 1]] - positions[ends[:, 0]])


class Adjustment:
    """Weighted least squares along one axis. The first node of each part stays at 0."""

    def __init__(self, count: int, ends: Ints, weights: Floats) -> None:
        self.count, self.ends, self.weights = count, ends, weights
        self.free: Bools = parts(count, ends) != np.arange(count)
        self._solve = self._factor()

    def _factor(self) -> Callable[[Floats], Floats]:
        (a, b), weights = self.ends.T, self.weights
        rows, columns = np.concatenate([a, b, a, b]), np.concatenate([a, b, b, a])
        kept, number = self.free[rows] & self.free[columns], np.cumsum(self.free) - 1
        at = number[rows[kept]], number[columns[kept]]
        terms, size = np.concatenate([weights, weights, -weights, -weights])[kept], int(self.free.sum())
        if size <= _DENSE:
            matrix = np.zeros((size, size))
            np.add.at(matrix, at, terms)
            inverse = np.linalg.inv(matrix)
            return lambda right: inverse @ right
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        solve: Callable[[Floats], Floats] = splu(csc_array((terms, at), (size, size)), diag_pivot_thresh=0.0).solve
        return solve

    def positions(self, spans: Floats) -> Floats:
        pulls = self.weights * spans
        right = np.bincount(self.ends[:, 1], pulls, self.count) - np.bincount(self.ends[:, 0], pulls, self.count)
        positions = np.zeros(self.count)
        positions[self.free] = self._solve(right[self.free].astype(float))
        return positions

    def residuals(self, spans: Floats) -> Floats:
        """The part of the projections that no positions can give."""
        return gaps(self.positions(spans), self.ends, spans)


def close(walked: Floats, ends: Ints, spans: Floats, slack: Floats, noise: float) -> Floats | None:
    """Positions along one axis with the gaps spread, or None if the slack of the bars cannot take them up."""
    if np.abs(gaps(walked, ends, spans)).max(initial=0.0) <= noise:
        return walked
    # Nodes that a true zero joins stay exactly level, and so move as one.
    level = parts(len(walked), ends[spans == 0])
    ends, spans, slack = level[ends[spans != 0]], spans[spans != 0], slack[spans != 0] + noise
    start = walked[level]
    if not len(ends):
        return start
    weights = np.clip(np.median(slack) / slack, 1e-2, 1e2) ** 2 * (ends[:, 0] != ends[:, 1])
    positions = start + Adjustment(len(walked), ends, weights).positions(gaps(start, ends, spans))
    return positions[level] if _can_close(len(walked), ends, gaps(positions, ends, spans), slack) else None


def _can_close(count: int, ends: Ints, gap: Floats, slack: Floats) -> bool:
    """Whether no loop's gap exceeds the slack of its bars, by Bellman and Ford's search for a negative cycle."""
    if (np.abs(gap) > slack + 10 * slack.max()).any():
        return False
    (a, b), shift = ends.T, np.zeros(count)
    for _ in range(_SWEEPS):
        before = shift.copy()
        np.minimum.at(shift, b, shift[a] + gap + slack)
        np.minimum.at(shift, a, shift[b] - gap + slack)
        if (before - shift).max() <= 1e-6 * slack.min():
            return True
    return False

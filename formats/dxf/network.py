"""Lines become nodes and members: ends merge, T-junctions split, and duplicates go."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf.stamps import Stamp
from kingpost.model.arrays import Floats, Ints
from kingpost.model.limits import Limits

# Of the diagonal of the box round the members.
TOLERANCE = 1e-5


@dataclass
class Network:
    """A member is a piece of a line. `covers` holds, for every piece of every line, its line and the member there."""

    points: Floats
    ends: Ints
    line: Ints
    line_ends: Ints
    covers: Ints
    tolerance: float
    gap: float
    gap_at: Floats
    tees: Ints
    repeats: Ints
    collapsed: Ints

    @cached_property
    def members(self) -> Floats:
        return self.points[self.ends]

    @cached_property
    def lengths(self) -> Floats:
        return proximity.lengths_of(self.members)

    @cached_property
    def parts(self) -> Ints:
        return proximity.groups(len(self.points), self.ends)

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.ends.ravel(), minlength=len(self.points))

    def members_of(self, line: int) -> list[int]:
        first, last = np.searchsorted(self._cover_lines, (line, line + 1))
        return list(self.covers[first:last, 1].tolist())

    @cached_property
    def _cover_lines(self) -> Ints:
        return np.ascontiguousarray(self.covers[:, 0])


def join(
    lines: Floats, stamps: Sequence[Stamp | None], tolerance: float, limits: Limits, extra: Floats | None = None
) -> Network:
    """`extra` holds points that are to be nodes too. Nodes are in the order of x, then y, then z."""
    every = lines.reshape(-1, 3) if extra is None else np.concatenate([lines.reshape(-1, 3), extra])
    node_of, points = _merge(every, 2 * len(lines), tolerance)
    node_of, points = _keep_apart(node_of, points, every, stamps)
    line_ends = node_of[: 2 * len(lines)].reshape(-1, 2)
    is_used = np.zeros(len(points), bool)
    is_used[line_ends[line_ends[:, 0] != line_ends[:, 1]]] = is_used[node_of[2 * len(lines) :]] = True
    order = _reading_order(points, tolerance)
    order = order[is_used[order]]
    rank = np.full(len(points), -1)
    rank[order] = np.arange(len(order))
    gaps = np.linalg.norm(every - points[node_of], axis=1)
    points, line_ends = points[order], rank[line_ends]
    # A line of the user's runs from its first node, whichever way it was drawn.
    is_own = np.array([stamp is None for stamp in stamps], bool)
    line_ends[is_own] = np.sort(line_ends[is_own], axis=1)
    collapsed = line_ends[:, 0] == line_ends[:, 1]
    hits = _tees(points, line_ends, np.flatnonzero(~collapsed), stamps, tolerance, limits)
    line, ends = _pieces(line_ends, np.flatnonzero(~collapsed), hits)
    kept, member_of = _distinct(line, ends, stamps, len(points))
    gaps, spots = np.concatenate([gaps, hits.gaps]), np.concatenate([every, points[hits.points]])
    return Network(
        points,
        ends[kept],
        line[kept],
        line_ends,
        np.stack([line, member_of], axis=1),
        tolerance,
        float(gaps.max()),
        spots[np.argmax(gaps)],
        np.unique(hits.points),
        np.flatnonzero(np.bincount(member_of, minlength=len(kept)) > 1),
        np.flatnonzero(collapsed),
    )


def _merge(every: Floats, drawn: int, tolerance: float) -> tuple[Ints, Floats]:
    """Each end's node, and the nodes. A node stands where most of its ends do, so that round numbers stay round."""
    order = np.lexsort(every.T[::-1])
    is_new = np.r_[True, (np.diff(every[order], axis=0) != 0).any(axis=1)]
    distinct, which = every[order[is_new]], np.empty(len(every), np.intp)
    which[order] = np.cumsum(is_new) - 1
    labels = proximity.clusters(distinct, tolerance)
    is_round = (np.round(distinct, 6) == distinct).all(axis=1)
    best = np.lexsort((~is_round, -np.bincount(which[:drawn], minlength=len(distinct)), labels))
    return labels[which], distinct[best[np.unique(labels[best], return_index=True)[1]]]


def _keep_apart(node_of: Ints, points: Floats, every: Floats, stamps: Sequence[Stamp | None]) -> tuple[Ints, Floats]:
    """Where kingpost drew two nodes at one point, they stay two."""
    named: dict[int, dict[str, int]] = defaultdict(dict)
    added: list[Floats] = []
    for row, stamp in enumerate(stamps):
        if stamp and stamp.apart:
            for end, name in enumerate((stamp.i, stamp.j), 2 * row):
                if name in stamp.apart:
                    here = named[int(node_of[end])]
                    if not here:
                        here[name], points[node_of[end]] = int(node_of[end]), every[end]
                    elif name not in here:
                        here[name] = len(points) + len(added)
                        added.append(every[end])
                    node_of[end] = here[name]
    return node_of, np.concatenate([points, np.reshape(added, (-1, 3))])


def _reading_order(points: Floats, tolerance: float) -> Ints:
    ranks = []
    for values in points.T[::-1]:
        order = np.argsort(values, kind="stable")
        rank = np.empty(len(values), np.intp)
        rank[order] = np.cumsum(np.r_[0, np.diff(values[order]) > tolerance])
        ranks.append(rank)
    return np.lexsort([*points.T[::-1], *ranks])


def _tees(
    points: Floats, line_ends: Ints, rows: Ints, stamps: Sequence[Stamp | None], tolerance: float, limits: Limits
) -> proximity.Touches:
    lines = points[line_ends[rows]]
    hits = proximity.touches(points, lines, tolerance, limits)
    lengths, line = proximity.lengths_of(lines)[hits.lines], rows[hits.lines]
    keep = (np.minimum(hits.shares, 1 - hits.shares) * lengths > tolerance / 2) & (lengths > tolerance)
    keep &= (line_ends[line] != hits.points[:, None]).all(axis=1)
    if any(stamp and stamp.passes for stamp in stamps):
        names: dict[int, set[str]] = defaultdict(set)
        for (i, j), stamp in zip(line_ends.tolist(), stamps, strict=True):
            if stamp:
                names[i].add(stamp.i)
                names[j].add(stamp.j)
        for k in np.flatnonzero(keep):
            keep[k] = not ((stamp := stamps[line[k]]) and names[hits.points[k]].intersection(stamp.passes))
    # Of two nodes at one point, a new line joins the first.
    kept = np.flatnonzero(keep)
    keep[kept[1:][(np.diff(line[kept]) == 0) & (np.diff(hits.shares[kept]) == 0)]] = False
    return proximity.Touches(hits.points[keep], line[keep], hits.shares[keep], hits.gaps[keep])


def _pieces(line_ends: Ints, rows: Ints, hits: proximity.Touches) -> tuple[Ints, Ints]:
    line = np.concatenate([rows, hits.lines, rows])
    nodes = np.concatenate([line_ends[rows, 0], hits.points, line_ends[rows, 1]])
    order = np.argsort(line, kind="stable")
    line, nodes = line[order], nodes[order]
    same = line[:-1] == line[1:]
    return line[:-1][same], np.stack([nodes[:-1][same], nodes[1:][same]], axis=1)


def _distinct(line: Ints, ends: Ints, stamps: Sequence[Stamp | None], count: int) -> tuple[Ints, Ints]:
    """The pieces to keep, in the order of their nodes, and each piece's member. kingpost's own line is kept first."""
    numbers: dict[str, int] = {}
    twins = np.array([numbers.setdefault(s.id, len(numbers) + 1) if s and s.twin else 0 for s in stamps], np.intp)[line]
    is_own = np.array([stamp is None for stamp in stamps], bool)[line]
    pairs = ends.min(axis=1) * count + ends.max(axis=1)
    order = np.lexsort((line, is_own, twins, pairs))
    is_new = np.ones(len(order), bool)
    is_new[1:] = (np.diff(pairs[order]) != 0) | (np.diff(twins[order]) != 0)
    member_of = np.empty(len(line), np.intp)
    member_of[order] = np.cumsum(is_new) - 1
    return order[is_new], member_of

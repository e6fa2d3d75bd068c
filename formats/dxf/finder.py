"""The node or the member that a mark stands beside. Where that is in doubt, it is an error."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.network import Network
from kingpost.formats.dxf.numbering import Numbering
from kingpost.model.arrays import Floats

# Shares of a member's length: how far along it a mark is still at its end, and how far off it a load may stand.
_AT_END, _BESIDE, _LOAD_BESIDE = 0.15, 0.15, 0.5
# The next nearest must be so much further off.
_CLEAR = 1.25


class Doubt(Exception):
    """The mark might belong to either of two nodes or members."""


class Span(NamedTuple):
    """Members end to end, from the point `start` to the point `end`."""

    rows: list[int]
    start: Floats
    end: Floats

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    def distance(self, point: Floats) -> float:
        return float((point - self.start) @ (self.end - self.start)) / self.length


class Spot(NamedTuple):
    """A node or, where that is -1, a point along a member."""

    node: int
    point: Floats
    member: int = -1


def _end_zone(mark: Mark, length: float) -> float:
    """How far along a member a mark is still at its end. Text is set off from its node, and a block is snapped."""
    return max(_AT_END * length, min(3 * mark.height, 0.3 * length)) if mark.height else 0.02 * length


def shrink_huge_text(marks: Sequence[Mark], network: Network) -> None:
    """Text left at a program's default height may cover the structure. Then only its insertion point tells."""
    size = proximity.diagonal(network.points)
    for mark in marks:
        if mark.height > 0.06 * size:
            mark.start, mark.end, mark.height = mark.at, mark.at, 0.02 * size


def bring_to_level(marks: Sequence[Mark], network: Network) -> None:
    """A level drawing is seen from above, where nobody notices that its text lies at another height."""
    for mark in marks:
        if not mark.stamp:
            ends = (mark.at, mark.start, mark.end)
            mark.at, mark.start, mark.end = (np.append(point[:2], network.points[0, 2]) for point in ends)


class Finder:
    def __init__(self, network: Network, numbering: Numbering, points: Sequence[Mark]) -> None:
        self.network, self.numbering, self.tolerance = network, numbering, network.tolerance
        self.node_rows = {name: row for row, name in enumerate(numbering.nodes)}
        self._dots = np.array([mark.at for mark in points if not mark.stamp]).reshape(-1, 3)

    @cached_property
    def _spots(self) -> tuple[Floats, list[int], Any]:
        """The nodes, then the POINTs that lie along members; the members of those; and an index of both."""
        network = self.network
        hits = proximity.touches(self._dots, network.members, self.tolerance)
        along = np.minimum(hits.shares, 1 - hits.shares) * network.lengths[hits.lines] > self.tolerance
        dots, first = np.unique(self._dots[hits.points[along]], axis=0, return_index=True)
        points = np.concatenate([self.numbering.points, dots])
        return points, hits.lines[along][first].tolist(), cKDTree(points)

    @cached_property
    def _stretches(self) -> tuple[Any, Any]:
        rows, middles, _ = proximity.stretches(self.network.members, 0.5)
        return rows, cKDTree(middles)

    def _members_near(self, mark: Mark) -> Any:
        rows, tree = self._stretches
        near = tree.query([mark.at, (mark.start + mark.end) / 2], min(48, len(rows)))[1]
        return np.unique(rows[near])

    def under(self, mark: Mark) -> list[int]:
        """The members that pass through the mark's insertion point."""
        rows = self._members_near(mark)
        return list(rows[proximity.feet(mark.at, self.network.members[rows])[1] <= self.tolerance].tolist())

    def nodes_at(self, points: Sequence[Floats]) -> list[int]:
        """The row of the node at each point, or -1."""
        gaps, rows = cKDTree(self.numbering.points).query(np.reshape(points, (-1, 3)))
        return list(np.where(gaps <= self.tolerance, rows, -1).tolist())

    def is_at(self, point: Sequence[float] | Floats | None, mark: Mark) -> bool:
        return point is not None and float(np.abs(mark.at - point).max()) <= self.tolerance

    def whole_line(self, line: int) -> Span:
        start, end = self.network.points[self.network.line_ends[line]]
        return Span(self.network.members_of(line), start, end)

    def alone(self, row: int) -> Span:
        return Span([row], *self.network.members[row])

    def spot(self, mark: Mark) -> Spot | None:
        """The node that a mark is at or, if its insertion point or a POINT says so, the point along a member."""
        own = self.node_rows.get(mark.stamp.node) if mark.stamp else None
        if own is not None and self.is_at(self.numbering.points[own], mark):
            return Spot(own, mark.at)
        points, _, tree = self._spots
        gap, nearest = tree.query(mark.at)
        if gap <= self.tolerance and nearest < len(self.numbering.points):
            return self._spot(nearest)
        # A block that kingpost put on a node follows that node, unless the block itself was moved.
        if mark.stamp and mark.stamp.node and self.is_at(mark.stamp.at, mark):
            return None if own is None else Spot(own, self.numbering.points[own])
        rows = np.unique(tree.query([mark.at, mark.end], min(6, len(points)))[1])
        gaps = proximity.feet(points[rows], np.array([mark.start, mark.end]))[1]
        gaps = np.minimum(gaps, from_anchor := np.linalg.norm(points[rows] - mark.at, axis=1))
        order = np.argsort(scores := gaps + 0.5 * from_anchor, kind="stable")
        best = int(rows[order[0]])
        if (under := self.under(mark)) and from_anchor.min() > _end_zone(mark, self.network.lengths[under[0]]):
            if len(under) > 1:
                raise Doubt(f"lies where members {self._names(under[:2])} cross")
            return Spot(-1, mark.at, under[0])
        if not self._is_beside(mark, points[best], float(gaps[order[0]])):
            return None
        if len(order) > 1 and scores[order[1]] < _CLEAR * scores[order[0]]:
            raise Doubt("is about as near to one node as to another")
        return self._spot(best)

    def _spot(self, row: int) -> Spot:
        points, members, _ = self._spots
        beyond = int(row) - len(self.numbering.points)
        return Spot(int(row), points[row]) if beyond < 0 else Spot(-1, points[row], members[beyond])

    def _is_beside(self, mark: Mark, point: Floats, gap: float) -> bool:
        """Near enough to the point, and not so far along a member that it may be meant for the member."""
        rows = self._members_near(mark)
        meeting = rows[proximity.feet(point, self.network.members[rows])[1] <= self.tolerance]
        if not len(meeting):
            return gap <= 3 * mark.height
        length = float(np.median(self.network.lengths[meeting]))
        if gap <= max(_AT_END * length, _end_zone(mark, length)):
            return True
        # A load is often written at the tail of its arrow.
        samples = np.concatenate([mark.samples, [mark.at]])
        nearest = samples[np.argmin(np.linalg.norm(samples - point, axis=1))]
        clear = float(proximity.feet(nearest, self.network.members[rows])[1].min())
        return gap <= max(_LOAD_BESIDE * length, 3 * mark.height) and clear >= 0.8 * gap

    def member(self, mark: Mark, is_load: bool) -> int | None:
        rows = self._members_near(mark)
        lines, lengths = self.network.members[rows], self.network.lengths[rows]
        gaps = proximity.feet(mark.samples[:, None], lines)[1]
        shares, from_anchor = proximity.feet(mark.at, lines)
        scores = gaps.min(axis=0) + gaps[3]
        on = from_anchor <= self.tolerance
        scores = np.where(on, scores, np.inf) if on.any() else scores
        run = mark.end - mark.start
        if run.any():
            # Text that runs along a sloping or upright member is that member's.
            is_along = np.abs((lines[:, 1] - lines[:, 0]) @ run) > 0.996 * lengths * np.linalg.norm(run)
            scores = scores * np.where(is_along, 0.35 if abs(run[1]) > 0.05 * abs(run[0]) else 0.7, 1.0)
        line = self.network.line[rows]
        # Whoever starts a text close by the middle of one member means that one, wherever the rest of it runs.
        first = int(np.argmin(from_anchor))
        is_clear = from_anchor[first] < 0.4 * from_anchor[line != line[first]].min(initial=np.inf)
        if is_clear and 0.2 < shares[first] < 0.8 and from_anchor[first] <= gaps.min() + mark.height:
            scores = from_anchor
        order = np.argsort(scores, kind="stable")
        best = order[0]
        reach = max(2.5 * mark.height, (_LOAD_BESIDE if is_load else _BESIDE) * lengths[best])
        if min(gaps[:, best].min(), from_anchor[best]) > reach:
            return None
        rival = next((k for k in order[1:] if line[k] != line[best]), None)
        if rival is not None and scores[rival] <= _CLEAR * scores[best] + self.tolerance:
            raise Doubt(f"is about as near to each of members {self._names([rows[best], rows[rival]])}")
        return int(rows[best])

    def _names(self, rows: Sequence[int]) -> str:
        return " and ".join(self.numbering.members[row] for row in rows)

    def stamped_span(self, mark: Mark) -> Span | None:
        """The member that kingpost put a block on, while the block is unmoved or still lies on it."""
        if not (stamp := mark.stamp) or not stamp.span:
            return None
        if (line := self.numbering.lines.get(stamp.member)) is not None and (span := self.whole_line(line)).rows:
            gap = proximity.feet(mark.at, np.array([span.start, span.end]))[1]
            if self.is_at(stamp.at, mark) or gap <= self.tolerance:
                return span
        if stamp.member and not self.is_at(stamp.at, mark):
            return None
        ends = mark.at + np.array(stamp.span)
        for row in self.under(mark):
            rows = np.array(self.network.members_of(self.network.line[row]))
            rows = rows[(proximity.feet(self.network.members[rows], ends)[1] <= 2 * self.tolerance).all(axis=1)]
            if row in rows:
                return Span(rows.tolist(), *ends)
        return None

    def is_orphan(self, mark: Mark) -> bool:
        """Whether kingpost put it where it still is, on a node or member that has since been erased."""
        stamp = mark.stamp
        return bool(stamp and (stamp.node or stamp.member) and self.is_at(stamp.at, mark))

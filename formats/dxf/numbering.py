"""Ids: those that kingpost once gave stay, and what is new is numbered on from them, from left to right."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from scipy.spatial import cKDTree

from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.network import Network
from kingpost.formats.dxf.stamps import Stamp
from kingpost.model.arrays import Floats


@dataclass
class Numbering:
    """Ids by the network's rows, and the order of those rows in the model. Nodes that no member touches come last.

    `lines` holds the line of each member id that was written. A later line with that id is a copy.
    """

    nodes: list[str]
    members: list[str]
    node_order: list[int]
    member_order: list[int]
    points: Floats
    lines: dict[str, int]


def number(network: Network, stamps: Sequence[Stamp | None], points: Sequence[Mark]) -> Numbering:
    lines: dict[str, int] = {}
    for row, stamp in enumerate(stamps):
        if stamp and stamp.id:
            lines.setdefault(stamp.id, row)
    dots = [(mark.stamp, mark.at) for mark in points if mark.stamp and mark.stamp.id]
    nodes = _node_names(network, stamps, lines, dots)
    taken, lone = set(nodes), []
    for stamp, at in dots:
        if stamp.apart and stamp.id not in taken:
            taken.add(stamp.id)
            nodes.append(stamp.id)
            lone.append(at)
    written = {stamp.id: k for k, (stamp, _) in reversed(list(enumerate(dots)))}
    node_order = sorted(range(len(nodes)), key=lambda row: written.get(nodes[row], len(dots)))
    fresh = _fresh([*taken, *written])
    nodes = [name or next(fresh) for name in nodes]
    members = [""] * len(network.ends)
    first = dict(network.covers[::-1].tolist())
    owners = network.line.tolist()
    for name, line in lines.items():
        if line in first and owners[first[line]] == line:
            members[first[line]] = name
    member_order = sorted(range(len(members)), key=lambda row: owners[row] if members[row] else len(stamps))
    fresh = _fresh(lines)
    members = [name or next(fresh) for name in members]
    every = np.concatenate([network.points, np.reshape(lone, (-1, 3))])
    return Numbering(nodes, members, node_order, member_order, every, lines)


def _node_names(
    network: Network, stamps: Sequence[Stamp | None], lines: dict[str, int], dots: list[tuple[Stamp, Floats]]
) -> list[str]:
    """Where an edit has parted the ends that shared a node, its id stays with most of them."""
    votes: dict[tuple[int, str], float] = defaultdict(float)
    ends = network.line_ends.tolist() if lines else []
    for line in lines.values():
        stamp = stamps[line]
        assert stamp
        votes[ends[line][0], stamp.i] += 1
        votes[ends[line][1], stamp.j] += 1
    if dots:
        gaps, rows = cKDTree(network.points).query([at for _, at in dots])
        for (stamp, _), gap, row in zip(dots, gaps.tolist(), rows.tolist(), strict=True):
            if gap <= network.tolerance:
                votes[row, stamp.id] += 0.5
    names, taken = [""] * len(network.points), {""}
    for (row, name), _ in sorted(votes.items(), key=lambda pair: -pair[1]):
        if row >= 0 and not names[row] and name not in taken:
            names[row] = name
            taken.add(name)
    return names


def _fresh(taken: Iterable[str]) -> Iterator[str]:
    numbers = [int(name) for name in taken if name.isascii() and name.isdigit() and len(name) < 16]
    return map(str, count(max(numbers, default=0) + 1))

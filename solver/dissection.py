"""Nested dissection by node coordinates: an order of elimination that keeps the factor sparse.

A structure is cut in two by a plane. The nodes on the cut are eliminated last, after both halves, each cut likewise.
"""

from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints


class Front(NamedTuple):
    """Nodes that are eliminated together, after the last `children` subtrees before them."""

    nodes: Ints
    children: int


def dissect(points: Floats, ends: Ints, leaf: int) -> list[Front]:
    fronts: list[Front] = []

    def divide(nodes: Ints, i: Ints, j: Ints) -> int:
        """Adds the fronts of a part, whose members run from nodes[i] to nodes[j]. Returns how many subtrees it has."""
        if len(nodes) <= leaf:
            fronts.extend([Front(nodes, 0)] if len(nodes) else [])
            return int(len(nodes) > 0)
        here = points[nodes].T
        extent = here.max(axis=1) - here.min(axis=1)
        axes = np.argsort(-extent)
        # Near the root a poor cut is dear, so each axis is tried.
        tried = [axis for axis in axes if extent[axis] > 0.02 * extent[axes[0]]] if len(nodes) > 16 * leaf else []
        cuts = [(*_cut(here[axis], i, j), axis) for axis in tried or axes[:1]]
        near, cut, across = min(cuts, key=lambda each: np.count_nonzero(each[1]))
        subtrees = 0
        for half in (near & ~cut, ~near & ~cut):
            inside, renumbered = half[i] & half[j], np.cumsum(half) - 1
            subtrees += divide(nodes[half], renumbered[i[inside]], renumbered[j[inside]])
        if not cut.any():
            return subtrees
        # In order along the cut, the nodes that a half touches form few runs, which the factorisation copies as slices.
        along = [here[axis][cut] for axis in axes[::-1] if axis != across]
        fronts.append(Front(nodes[cut][np.lexsort(along)], subtrees))
        return 1

    divide(np.arange(len(points)), ends[:, 0], ends[:, 1])
    return fronts


def _cut(coordinate: Floats, i: Ints, j: Ints) -> tuple[Bools, Bools]:
    """The nodes on the near side of the median, and the fewer ends of the members that cross it."""
    count = len(coordinate)
    near = coordinate < np.partition(coordinate, count // 2)[count // 2]
    if np.count_nonzero(near) < count // 4:
        near[np.argsort(coordinate, kind="stable")[: count // 2]] = True
    crossing = near[i] != near[j]
    touched = np.zeros(count, dtype=bool)
    touched[i[crossing]] = touched[j[crossing]] = True
    return near, min(touched & ~near, touched & near, key=np.count_nonzero)

"""Nested dissection by node coordinates: an order of elimination that keeps the factor sparse.

A structure is cut in two by a plane. The nodes on the cut are eliminated last, after both halves, each cut likewise.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints, median

# The axes and diagonals of a cube. A diagonal plane often cuts a lattice at fewer nodes than one along its members.
_NORMALS = np.array([normal for normal in product((0, 1, -1), repeat=3) if normal > (0, 0, 0)], dtype=float)
_SAMPLE = 5000


class Front(NamedTuple):
    """Nodes that are eliminated together, after the last `children` subtrees before them."""

    nodes: Ints
    children: int


def dissect(points: Floats, ends: Ints, leaf: int) -> list[Front]:
    fronts: list[Front] = []
    layers = _layers(points, ends)

    def divide(nodes: Ints, i: Ints, j: Ints) -> int:
        """Adds the fronts of a part, whose members run from nodes[i] to nodes[j]. Returns how many subtrees it has."""
        if len(nodes) <= leaf:
            fronts.extend([Front(nodes, 0)] if len(nodes) else [])
            return int(len(nodes) > 0)
        sample = layers.take(nodes[:: 1 + len(nodes) // _SAMPLE], axis=0)
        sample -= sample.mean(axis=0)
        normals = np.argsort(-np.einsum("nk,nk->k", sample, sample))
        near, cut = _cut(layers[nodes, normals[0]], i, j)
        # Near the root a poor cut is dear, and an uneven structure may have a much better one.
        for normal in normals[1:7] if len(nodes) > len(points) / 6 else ():
            other = _cut(layers[nodes, normal], i, j)
            if np.count_nonzero(other[1]) < 0.6 * np.count_nonzero(cut):
                near, cut = other
        subtrees = 0
        for half in (near & ~cut, ~near & ~cut):
            inside, renumbered = half[i] & half[j], np.cumsum(half) - 1
            subtrees += divide(nodes[half], renumbered[i[inside]], renumbered[j[inside]])
        if not cut.any():
            return subtrees
        # In order along the cut, the nodes that a half touches form few runs, which the factorisation copies as slices.
        along = layers[nodes[cut]]
        order = np.argsort(along[:, (along.max(axis=0) - along.min(axis=0)).argmax()], kind="stable")
        fronts.append(Front(nodes[cut][order], subtrees))
        return 1

    divide(np.arange(len(points)), ends[:, 0], ends[:, 1])
    return fronts


def _layers(points: Floats, ends: Ints) -> Floats:
    """[node, normal]: the position along each normal, counted in layers of members. Most layers means the least cut."""
    some = np.zeros(len(points), dtype=bool)
    some[:: 1 + len(points) // _SAMPLE] = True
    both_ways = np.concatenate([ends[some[ends[:, 0]]], ends[some[ends[:, 1]], ::-1]])
    spans = points[both_ways[:, 1]] - points[both_ways[:, 0]]
    real = [sizes[sizes > 1e-6 * np.abs(spans).max(initial=0.0)] for sizes in np.abs(spans).T]
    typical = [median(sizes) if len(sizes) else 1.0 for sizes in real]
    normals = (_NORMALS / typical).T
    reach = np.zeros((len(points), len(_NORMALS)))
    np.maximum.at(reach, both_ways[:, 0], np.abs(spans @ normals))
    thickness = np.maximum(reach[some].mean(axis=0), 1e-3)
    # Rounding must not split a layer of nodes that lie in one plane.
    layers: Floats = np.round((points - points.mean(axis=0)) @ normals / thickness, 6)
    return layers


def _cut(position: Floats, i: Ints, j: Ints) -> tuple[Bools, Bools]:
    """The nodes on the near side of the median, and the fewer ends of the members that cross it."""
    count = len(position)
    near = position < np.partition(position, count // 2)[count // 2]
    if np.count_nonzero(near) <= count // 4:
        near[np.argsort(position, kind="stable")[: count // 2]] = True
    crossing = near[i] != near[j]
    touched = np.zeros(count, dtype=bool)
    touched[i[crossing]] = touched[j[crossing]] = True
    return near, min(touched & ~near, touched & near, key=np.count_nonzero)

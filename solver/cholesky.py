"""The Cholesky factor of a stiffness matrix that is given as blocks: one for each node, and one for each member.

A small matrix is factored whole, with numpy alone, as importing scipy would take longer than the analysis. A large one
is factored by the multifrontal method, which does its arithmetic in dense blocks and, unlike scipy's sparse LU,
stores one triangle only.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.solver.dissection import Front, dissect

Solve = Callable[[Floats], Floats]

DENSE_FREEDOMS = 600
_LEAF_FREEDOMS = 96


class Pattern:
    """Which nodes the members join. Nodes that are wholly held are left out."""

    def __init__(self, points: Floats, ends: Ints, held: Bools) -> None:
        self.nodes = np.flatnonzero(~held.all(axis=1))
        row = np.full(len(points), -1)
        row[self.nodes] = np.arange(len(self.nodes))
        self.members = np.flatnonzero((row[ends] >= 0).all(axis=1))
        self.ends, self._points, self._width = row[ends[self.members]], points[self.nodes], held.shape[1]

    @cached_property
    def fronts(self) -> list[Front]:
        return dissect(self._points, self.ends, _LEAF_FREEDOMS // self._width)


class Factor:
    """Factors the matrix scaled to a unit diagonal. If rounding breaks that down, `shift` is added to the diagonal.

    `diagonal` is [node, freedom, freedom], and `coupling` [member, freedom of i, freedom of j]. Both are used up.
    """

    def __init__(self, pattern: Pattern, diagonal: Floats, coupling: Floats, held: Bools, shift: float = 0.0) -> None:
        self._nodes = pattern.nodes
        own = np.einsum("nff->nf", diagonal)
        self.scale = np.divide(1.0, np.sqrt(own), out=np.zeros(own.shape), where=~held & (own > 0))
        scale = self.scale[self._nodes]
        diagonal = diagonal[self._nodes] * scale[:, :, None] * scale[:, None, :]
        coupling = coupling.take(pattern.members, axis=0)
        coupling *= scale.take(pattern.ends[:, 0], axis=0)[:, :, None]
        coupling *= scale.take(pattern.ends[:, 1], axis=0)[:, None, :]
        factorise = _dense if scale.size <= DENSE_FREEDOMS else _multifrontal
        while True:
            np.einsum("nff->nf", diagonal)[:] = 1.0 + shift
            try:
                self._solve = factorise(pattern, diagonal, coupling)
                break
            except np.linalg.LinAlgError:
                if shift > 1:
                    raise
                shift = max(10 * shift, 1e-14)
        self.shift = shift

    def solve(self, forces: Floats) -> Floats:
        """The displacements [node, freedom, case] under forces of that shape. Held freedoms stay at 0."""
        scale = self.scale[self._nodes, :, None]
        displacements = np.zeros_like(forces)
        displacements[self._nodes] = scale * self._solve(scale * forces[self._nodes])
        return displacements


def _dense(pattern: Pattern, diagonal: Floats, coupling: Floats) -> Solve:
    count, width, _ = diagonal.shape
    blocks = np.zeros((count, count, width, width))
    blocks[np.arange(count), np.arange(count)] = diagonal
    np.add.at(blocks, tuple(pattern.ends.T), coupling)
    np.add.at(blocks, tuple(pattern.ends.T[::-1]), coupling.transpose(0, 2, 1))
    size = count * width
    inverse = np.linalg.inv(np.linalg.cholesky(blocks.transpose(0, 2, 1, 3).reshape(size, size)))
    return lambda forces: (inverse.T @ (inverse @ forces.reshape(size, forces.shape[2]))).reshape(forces.shape)


class _Panel(NamedTuple):
    """The columns of the factor for one front, transposed. `later` lists the freedoms that they reach beyond it."""

    own: slice
    later: Ints
    triangle: Floats
    reach: Floats


def _multifrontal(pattern: Pattern, diagonal: Floats, coupling: Floats) -> Solve:
    from scipy.linalg.blas import dgemm, dtrsm

    order = np.concatenate([front.nodes for front in pattern.fronts])
    panels = _panels(pattern.fronts, *_lower_blocks(order, pattern.ends, diagonal, coupling))

    def solve(forces: Floats) -> Floats:
        values = forces[order].reshape(-1, forces.shape[2])
        # BLAS works in place on the transposed values, so the factor is applied from the right.
        for own, later, triangle, reach in panels:
            solved = dtrsm(1.0, triangle, values[own].T, 1, 0, 0, 0, 1)
            if len(later):
                values[later] = dgemm(-1.0, solved, reach, 1.0, values.take(later, axis=0).T, 0, 0, 1).T
        for own, later, triangle, reach in reversed(panels):
            if len(later):
                dgemm(-1.0, values.take(later, axis=0).T, reach, 1.0, values[own].T, 0, 1, 1)
            dtrsm(1.0, triangle, values[own].T, 1, 0, 1, 0, 1)
        displacements = np.empty_like(forces)
        displacements[order] = values.reshape(forces.shape)
        return displacements

    return solve


def _lower_blocks(order: Ints, ends: Ints, diagonal: Floats, coupling: Floats) -> tuple[Ints, Ints, Floats]:
    """The row, column and value of each block of the lower triangle, in the new order, sorted by column."""
    count = len(order)
    position = np.empty(count, dtype=np.intp)
    position[order] = np.arange(count)
    i, j = position[ends].T
    keys = np.concatenate([position * (count + 1), np.minimum(i, j) * count + np.maximum(i, j)])
    blocks = np.concatenate([diagonal, np.where((i > j)[:, None, None], coupling, coupling.transpose(0, 2, 1))])
    by_key = np.argsort(keys)
    keys, blocks = keys[by_key], blocks.take(by_key, axis=0)
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    if len(starts) < len(keys):  # members side by side
        keys, blocks = keys[starts], np.add.reduceat(blocks, starts)
    return keys % count, keys // count, blocks


def _panels(fronts: list[Front], rows: Ints, columns: Ints, blocks: Floats) -> list[_Panel]:
    from scipy.linalg.blas import dsyrk, dtrsm
    from scipy.linalg.lapack import dpotrf

    width = blocks.shape[1]
    freedoms = np.arange(width)
    stops = np.cumsum([0, *(len(front.nodes) for front in fronts)])
    entries = np.searchsorted(columns, stops).tolist()
    slot = np.empty(stops[-1], dtype=np.intp)  # a node's place in the present front
    waiting: list[tuple[Ints, Floats]] = []  # what each finished subtree adds to the nodes after it
    panels = []
    for front, (start, stop), (first, last) in zip(fronts, pairwise(stops.tolist()), pairwise(entries), strict=True):
        children = [waiting.pop() for _ in range(front.children)]
        nodes = _distinct(np.concatenate([rows[first:last], *(child for child, _ in children)]))
        slot[nodes] = np.arange(len(nodes))
        own, later = (stop - start) * width, nodes[stop - start :]
        panel, update = np.zeros((len(nodes) * width, own)), np.zeros((len(later) * width,) * 2)
        by_node = panel.reshape(len(nodes), width, stop - start, width)
        by_node[slot[rows[first:last]], :, columns[first:last] - start] = blocks[first:last]
        while children:
            child, added = children.pop()
            _extend_add(panel, update, (slot[child][:, None] * width + freedoms).ravel(), added)
        # LAPACK works in place on the transposes, which are in Fortran's order.
        triangle, failed = dpotrf(panel[:own].T, lower=0, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError
        reach = panel[own:].T
        if len(later):
            dtrsm(1.0, triangle, reach, trans_a=1, overwrite_b=1)
            dsyrk(-1.0, reach, beta=1.0, c=update.T, trans=1, overwrite_c=1)
        waiting.append((later, update))
        panels.append(
            _Panel(slice(start * width, stop * width), (later[:, None] * width + freedoms).ravel(), triangle, reach)
        )
    return panels


def _distinct(numbers: Ints) -> Ints:
    """As np.unique, at a fraction of its cost for a short array."""
    numbers.sort()
    return np.concatenate([numbers[:1], numbers[1:][numbers[1:] != numbers[:-1]]])


def _extend_add(panel: Floats, update: Floats, places: Ints, added: Floats) -> None:
    """Adds the lower triangle of a child's update at its places in the front, a run of columns at a time."""
    own = panel.shape[1]
    listed = places.tolist()
    breaks = np.flatnonzero((places[1:] - places[:-1] != 1) | (places[1:] == own)) + 1
    spans = list(pairwise([0, *breaks.tolist(), len(listed)])) if listed else []
    for k, (first, last) in enumerate(spans):
        target, shift = (panel, 0) if listed[first] < own else (update, own)
        columns = target[:, listed[first] - shift : listed[first] - shift + last - first]
        if (len(listed) - first) * (last - first) < 1500 * (len(spans) - k):
            columns[places[first:] - shift] += added[first:, first:last]
            continue
        # Long runs of rows are faster as slices too.
        for top, bottom in spans[k:]:
            columns[listed[top] - shift : listed[top] - shift + bottom - top] += added[top:bottom, first:last]

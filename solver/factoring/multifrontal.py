"""The multifrontal method. It works in dense blocks and, unlike scipy's sparse LU, stores one triangle only."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.solver.factoring.blocks import Blocks, Solve
from kingpost.solver.factoring.dissection import Front
from kingpost.solver.factoring.routines import blas_and_lapack


class _Panel(NamedTuple):
    """The columns of the factor for one front, transposed. `later` lists the freedoms that they reach beyond it."""

    own: slice
    later: Ints
    triangle: Floats
    reach: Floats


def factor(fronts: list[Front], lower: Blocks) -> Solve:
    blas, _ = blas_and_lapack()
    dgemm, dtrsm = blas.dgemm, blas.dtrsm
    panels = _panels(fronts, *lower)

    def solve(values: Floats) -> Floats:
        # BLAS works in place on the transposed values, so the factor is applied from the right.
        for own, later, triangle, reach in panels:
            solved = dtrsm(1.0, triangle, values[own].T, 1, 0, 0, 0, 1)
            if len(later):
                values[later] = dgemm(-1.0, solved, reach, 1.0, values.take(later, axis=0).T, 0, 0, 1).T
        for own, later, triangle, reach in reversed(panels):
            if len(later):
                dgemm(-1.0, values.take(later, axis=0).T, reach, 1.0, values[own].T, 0, 1, 1)
            dtrsm(1.0, triangle, values[own].T, 1, 0, 1, 0, 1)
        return values

    return solve


def _panels(fronts: list[Front], rows: Ints, columns: Ints, blocks: Floats) -> list[_Panel]:
    blas, lapack = blas_and_lapack()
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
        triangle, failed = lapack.dpotrf(panel[:own].T, lower=0, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError
        reach = panel[own:].T
        if len(later):
            blas.dtrsm(1.0, triangle, reach, trans_a=1, overwrite_b=1)
            blas.dsyrk(-1.0, reach, beta=1.0, c=update.T, trans=1, overwrite_c=1)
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

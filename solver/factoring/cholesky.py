"""The Cholesky factor of a stiffness matrix that is given as blocks: one for each node, and one for each member.

A small matrix is factored whole, with numpy alone. A large one is put in a sparse order, and factored front by front.
"""

from functools import cached_property

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.solver.factoring import multifrontal, pardiso
from kingpost.solver.factoring.blocks import Solve, lower_blocks
from kingpost.solver.factoring.dissection import Front, dissect

DENSE_FREEDOMS = 600
# Below this, loading PARDISO takes longer than it saves.
PARDISO_FREEDOMS = 100_000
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
        factorise = _dense if scale.size <= DENSE_FREEDOMS else _sparse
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


def _sparse(pattern: Pattern, diagonal: Floats, coupling: Floats) -> Solve:
    order = np.concatenate([front.nodes for front in pattern.fronts])
    lower = lower_blocks(order, pattern.ends, diagonal, coupling)
    in_order = pardiso.factor(lower) if len(order) * diagonal.shape[1] > PARDISO_FREEDOMS else None
    in_order = in_order or multifrontal.factor(pattern.fronts, lower)

    def solve(forces: Floats) -> Floats:
        displacements = np.empty_like(forces)
        displacements[order] = in_order(forces[order].reshape(-1, forces.shape[2])).reshape(forces.shape)
        return displacements

    return solve

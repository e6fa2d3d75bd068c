"""Finds the movements that strain nothing.

They depend on geometry alone, so the search gives every member force the same stiffness, and counts a spring as a
support. Neither units nor a very stiff member can then mislead it. A candidate is judged by the strains that it causes,
which tells a mechanism from a slender but sound structure.
"""

from collections.abc import Callable

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints, median, scatter
from kingpost.solver.equilibrium import EPSILON, ratio
from kingpost.solver.system import System

# Members that meet at a smaller angle than this, in radians, are in line.
IN_LINE = 1e-7
# The strain of a mechanism, for a movement of 1. A cantilever of 10,000 members still has 100 times as much.
_NO_STRAIN = 1e-10
_MOST_VALUES = 40_000_000


class TooManyMechanisms(Exception):
    """Its argument is the shapes found before the search grew too large."""


class Mechanisms:
    """Shapes are [node, freedom, shape]. In them a rotation is multiplied by a typical member length.

    `nodes` can move alone, and `alone` [such a node, freedom, freedom] projects on to those movements. `shapes` are the
    other mechanisms, orthonormal. Holding `pins` removes them all and changes no force.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.unit = np.where(system.is_rotation, median(system.geometry.lengths), 1.0)[:, None]
        self._weights = ratio(
            np.ones(system.a.shape[:2]), np.square(system.a / np.tile(self.unit[:, 0], 2)).sum(axis=2)
        )
        self._held = system.fixed | (system.springs > 0)
        self.pins = np.zeros(system.shape, dtype=bool)
        self.shapes = np.zeros((*system.shape, 0))
        self.nodes, self.alone = self._single_nodes()
        self.pins[self.nodes] = _pivots(self.alone, np.einsum("nff->n", self.alone).round().astype(np.intp))
        self.shape_pins = np.zeros(system.shape, dtype=bool)

    @property
    def _even_stiffness(self) -> Floats:
        return np.multiply(self._weights[:, :, None], np.eye(self._weights.shape[1]))

    def _single_nodes(self) -> tuple[Ints, Floats]:
        system = self.system
        blocks = system.node_blocks(self._even_stiffness)
        projectors = np.zeros_like(blocks)
        for group in (np.flatnonzero(~system.is_rotation), np.flatnonzero(system.is_rotation)):
            if not len(group):
                continue
            own, held = blocks[:, group[:, None], group], self._held[:, group]
            own = ratio(own, np.einsum("nff->n", own)[:, None, None]) * ~(held[:, :, None] | held[:, None, :])
            own += held[:, :, None] * np.eye(len(group))
            doubtful = np.flatnonzero(np.linalg.det(own) < 1e-12)
            values, vectors = np.linalg.eigh(own[doubtful])
            vectors *= (values < IN_LINE**2)[:, None, :] & ~held[doubtful, :, None]
            projectors[np.ix_(doubtful, group, group)] = vectors @ vectors.transpose(0, 2, 1)
        nodes = np.flatnonzero(projectors.any(axis=(1, 2)))
        return nodes, projectors[nodes]

    def part_alone(self, vectors: Floats) -> Floats:
        """The part of loads or displacements that lies along the movements of single nodes."""
        part = np.zeros_like(vectors)
        part[self.nodes] = self.alone @ vectors[self.nodes]
        return part

    def search(self, on_found: Callable[[Floats], None]) -> None:
        """Finds the mechanisms of several nodes, by inverse iteration on a block that grows until it holds all.

        `on_found` sees those found so far, and may stop the search by raising.
        """
        system, held = self.system, self._held | self.pins
        unknowns = int(np.count_nonzero(~held))
        if not unknowns:
            return
        even, geometry = self._even_stiffness, system.geometry
        factor = system.factor(even, held, shift=1e-14)
        # Far from the origin, coordinates have fewer digits left to place a short member.
        no_strain = max(_NO_STRAIN, min(IN_LINE, 10 * EPSILON * np.abs(geometry.points).max() / geometry.lengths.min()))
        size = min(8, unknowns)
        while True:
            block = scatter(*system.shape, size) * ~held[:, :, None]
            for _ in range(4):
                block -= self.unit * factor.solve(system.node_forces(even @ system.deformations(block / self.unit)))
                block[~held] = np.linalg.qr(block[~held])[0]
            strains = (np.sqrt(self._weights)[:, :, None] * system.deformations(block / self.unit)).reshape(-1, size)
            _, strain, turn = np.linalg.svd(np.linalg.qr(strains, mode="r"))
            strain = np.pad(strain, (0, size - len(strain)))
            shapes = block @ turn[strain < no_strain].T
            if shapes.size:
                on_found(_orthonormal(shapes - self.part_alone(shapes)))
            if strain[0] ** 2 > 1e4 * factor.shift or size == unknowns:
                break
            most = max(32, _MOST_VALUES // max(held.size, self._weights.size))
            if size >= most:
                raise TooManyMechanisms(shapes)
            size = min(4 * size, unknowns, most)
        if count := shapes.shape[2]:
            self.shape_pins = _pivots(shapes.reshape(1, -1, count), np.array([count])).reshape(system.shape)
            self.pins |= self.shape_pins
            self.shapes = _orthonormal(shapes - self.part_alone(shapes))

    def removed_from(self, displacements: Floats) -> Floats:
        """Of all the displacements that give the same forces, the smallest."""
        least = displacements - self.part_alone(displacements)
        least -= self.shapes @ np.einsum("nfs,nfc->sc", self.shapes, self.unit * least) / self.unit
        return least

    def translating(self) -> Floats:
        """The mechanisms of several nodes, less those that only turn nodes. Each is as local as it can be made."""
        if not self.shapes.size:
            return self.shapes
        moves = self.shapes[:, ~self.system.is_rotation].reshape(-1, self.shapes.shape[2])
        _, amounts, turn = np.linalg.svd(moves, full_matrices=False)
        turn = turn[amounts > IN_LINE].T
        moves, count = moves @ turn, turn.shape[1]
        pivots = _pivots(moves[None], np.array([count]))[0]
        local: Floats = self.shapes @ turn @ np.linalg.inv(moves[pivots])
        return local


def _orthonormal(shapes: Floats) -> Floats:
    flat = shapes.reshape(-1, shapes.shape[2])
    moving = flat.any(axis=1)
    flat[moving] = np.linalg.qr(flat[moving])[0]
    return flat.reshape(shapes.shape)


def _pivots(bases: Floats, counts: Ints) -> Bools:
    """For each basis [basis, freedom, vector], the freedoms that are best held to stop all its movements."""
    every = np.arange(len(bases))
    chosen = np.zeros(bases.shape[:2], dtype=bool)
    left = np.square(bases).sum(axis=2)
    taken = np.zeros((len(bases), int(counts.max(initial=0)), bases.shape[2]))
    for step in range(taken.shape[1]):
        pivot, wanted = np.where(chosen, -1.0, left).argmax(axis=1), counts > step
        chosen[every[wanted], pivot[wanted]] = True
        row = bases[every, pivot][:, :, None]
        row = row - taken.transpose(0, 2, 1) @ (taken @ row)
        row = ratio(row, np.linalg.norm(row, axis=1, keepdims=True))
        taken[:, step] = row[:, :, 0]
        left -= np.square(bases @ row)[:, :, 0]
    return chosen

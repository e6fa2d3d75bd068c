"""The structure's equations, e = a d and F = aᵀ p, applied member by member with no matrix assembled.

Node vectors are [node, freedom of the kind, case], in the axes of the node's support. Member vectors are
[member, p, case].
"""

from functools import cached_property

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.geometry import support_axes
from kingpost.model.kinds import freedoms_of
from kingpost.solver.elements import Elements
from kingpost.solver.factoring.cholesky import Factor, Pattern


def largest_by_case(values: Floats) -> Floats:
    """[case]. numpy reduces long rows many times faster than short ones."""
    largest: Floats = np.abs(values.reshape(-1, values.shape[-1]).T, order="C").max(axis=1)
    return largest


class System:
    def __init__(self, elements: Elements) -> None:
        self.geometry = geometry = elements.geometry
        model, components = geometry.model, elements.components
        column = {name: k for k, name in enumerate(freedoms_of(model.kind))}
        self.shape = (len(model.nodes), len(components))
        self.is_rotation = np.array(components) >= 3
        self.fixed, self.springs = np.zeros(self.shape, dtype=bool), np.zeros(self.shape)
        turned = {}
        for support in model.supports:
            node = geometry.node_index[support.node]
            self.fixed[node, [column[name] for name in support.fixed if name in column]] = True
            for name in support.springs.keys() & column.keys():
                self.springs[node, column[name]] = support.springs[name]
            if support.angle:
                turned[node] = np.kron(np.eye(2), support_axes(support.angle))[np.ix_(components, components)]
        self._turned = np.array(list(turned), dtype=np.intp)
        self._axes = np.array(list(turned.values())).reshape(-1, len(components), len(components))
        a = elements.compatibility()
        if turned:
            which = np.full(len(model.nodes), -1)
            which[self._turned] = np.arange(len(turned))
            member, end = np.nonzero(which[geometry.ends] >= 0)
            a[member, :, end] = a[member, :, end] @ self._axes[which[geometry.ends[member, end]]].transpose(0, 2, 1)
        self.a = np.ascontiguousarray(a).reshape(*a.shape[:2], -1)
        # Moments are compared with forces over the size of the structure.
        self.as_force = np.where(self.is_rotation, 1 / geometry.size, 1.0)
        self._end_force_of_p = np.abs((self.a * np.tile(self.as_force, 2)).T, order="C").max(axis=0).T

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.geometry.points, self.geometry.ends, self.fixed)

    def to_supports(self, vectors: Floats) -> Floats:
        turned = vectors.copy()
        turned[self._turned] = self._axes @ vectors[self._turned]
        return turned

    def to_global(self, vectors: Floats) -> Floats:
        turned = vectors.copy()
        turned[self._turned] = self._axes.transpose(0, 2, 1) @ vectors[self._turned]
        return turned

    def at_ends(self, vectors: Floats) -> Floats:
        """[member, freedoms of i then j, case]"""
        return vectors.take(self.geometry.ends, axis=0).reshape(len(self.a), -1, vectors.shape[2])

    def deformations(self, displacements: Floats) -> Floats:
        return self.a @ self.at_ends(displacements)

    def on_nodes(self, at_ends: Floats) -> Floats:
        """Sums values [member, end, ...] at their nodes."""
        nodes = self.geometry.ends.ravel()
        sums = [np.bincount(nodes, column, self.shape[0]) for column in at_ends.reshape(len(nodes), -1).T]
        return np.stack(sums, axis=1, dtype=float).reshape(self.shape[0], *at_ends.shape[2:])

    def node_forces(self, forces: Floats) -> Floats:
        """aᵀ p: the loads that member forces p hold in balance."""
        at_ends = self.a.transpose(0, 2, 1) @ forces
        return self.on_nodes(at_ends.reshape(len(self.a), 2, self.shape[1], -1))

    def largest_load(self, loads: Floats) -> Floats:
        """[case]"""
        return largest_by_case(loads * self.as_force[:, None])

    def largest_force(self, forces: Floats) -> Floats:
        """[case]: the largest end force that member forces p cause."""
        return largest_by_case(forces * self._end_force_of_p[:, :, None])

    def node_blocks(self, stiffness: Floats) -> Floats:
        """[node, freedom, freedom]: the diagonal blocks of aᵀ k a."""
        at_ends = self.a.reshape(*self.a.shape[:2], 2, -1).transpose(0, 2, 1, 3)
        if stiffness.shape[1] == 1:  # bars alone, for which a product of matrices is mostly overhead
            along, pairs = np.ascontiguousarray(at_ends[:, :, 0].T), np.ndindex(self.shape[1], self.shape[1])
            nodes, pulled = self.geometry.ends.T.ravel(), along * stiffness[:, 0, 0]
            sums = [np.bincount(nodes, (along[f] * pulled[g]).ravel(), self.shape[0]) for f, g in pairs]
            return np.stack(sums, axis=1, dtype=float).reshape(*self.shape, -1)
        return self.on_nodes(at_ends.transpose(0, 1, 3, 2) @ (stiffness[:, None] @ at_ends))

    def factor(self, stiffness: Floats, held: Bools, shift: float = 0.0) -> Factor:
        width = self.shape[1]
        diagonal = self.node_blocks(stiffness) + self.springs[:, :, None] * np.eye(width)
        coupling = self.a[:, :, :width].transpose(0, 2, 1) @ (stiffness @ self.a[:, :, width:])
        return Factor(self.pattern, diagonal, coupling, held, shift)

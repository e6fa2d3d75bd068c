"""The one element, for all members at once.

Six basic forces, the internal forces at the middle of the flexible length, fix the forces everywhere in an unloaded
member. Its flexibility against them is integrated along it. A release removes one combination of the six, and a kind
selects some. The combinations that are left are the member's forces p; their deformations are e = a d, and p = k e.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.kinds import COMPONENTS, FREEDOMS, is_truss
from kingpost.solver import polynomials
from kingpost.solver.member_loads import MemberLoads
from kingpost.solver.pieces import SHEARS, SIGNS, Pieces
from kingpost.solver.profiles import Profiles

PLANES = ((2, 4), (1, 5))  # the shear and the moment of each plane of bending


@dataclass(frozen=True)
class FixedState:
    """A case with every node locked, but for the free strains.

    `carried` [member, end, 6] are end forces that balance the loads and respect the releases, and `forces` the p that
    restore compatibility. `resultant` [member, 6] is the loads' resultant at node j, in local axes.
    """

    carried: Floats
    forces: Floats
    resultant: Floats


class Elements:
    def __init__(self, profiles: Profiles, cases: Sequence[MemberLoads]) -> None:
        self.profiles, self._cases = profiles, cases
        self.geometry = geometry = profiles.geometry
        self.components = list(COMPONENTS[geometry.model.kind])
        self.bars_only = is_truss(geometry.model.kind)
        self.rows = [0] if self.bars_only else self.components

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces(self.profiles, self._cases)

    @cached_property
    def released(self) -> Bools:
        """[member, end, freedom]. A truss member is hinged at both nodes, and free to twist."""
        members = self.geometry.model.members
        released = np.zeros((len(members), 2, 6), dtype=bool)
        for k in self.geometry.special:
            for end, names in enumerate((members[k].releases_i, members[k].releases_j)):
                for name in names:
                    released[k, end, FREEDOMS.index(name)] = FREEDOMS.index(name) in self.components
        released[self.geometry.is_bar] = [[False] * 3 + [True] * 3, [False] * 4 + [True] * 2]
        return released

    @cached_property
    def hinges(self) -> Floats:
        """[member, end]: where the releases sit, from node i."""
        lengths = self.geometry.lengths
        return np.where(self.geometry.is_bar[:, None], np.outer(lengths, [0.0, 1.0]), self.pieces.faces)

    @cached_property
    def _basis(self) -> Floats:
        """[member, basic force, p]"""
        if self.bars_only:
            return np.broadcast_to(np.eye(6)[:, :1], (len(self.geometry.lengths), 6, 1))
        released, arms = self.released, self.hinges - self.pieces.middle[:, None]
        basis = np.eye(6) * ~(released[:, :1] | released[:, 1:])
        for shear, moment in PLANES:
            basis[:, moment, shear] = -(arms * released[:, :, moment]).sum(axis=1)
            basis[released[:, :, [shear, moment]].sum(axis=(1, 2)) > 1, :, shear] = 0.0
        return basis[:, :, self.rows]

    @cached_property
    def _flexibility(self) -> Floats:
        """[member, basic force, basic force]"""
        pieces = self.pieces
        flexibility = pieces.integral(pieces.flexibility)[:, :, None] * np.eye(6)
        first, second = (pieces.integral(pieces.flexibility[..., 4:], power) for power in (1, 2))
        flexibility[:, SHEARS, SHEARS] += second
        flexibility[:, SHEARS, [4, 5]] = flexibility[:, [4, 5], SHEARS] = first
        return flexibility

    @cached_property
    def stiffness(self) -> Floats:
        """k: [member, p, p]. A force that a release removes has a row of zeros."""
        profiles = self.profiles
        if self.bars_only and not profiles.stretches:
            area = (
                profiles.area if profiles.area.all() else np.where(profiles.area, profiles.area, profiles.stand_in_area)
            )
            return np.reshape(profiles.E * area / profiles.flexible_lengths, (-1, 1, 1))
        removed = np.eye(len(self.rows)) * (np.abs(self._basis).sum(axis=1) == 0)[:, None, :]
        flexibility = self._basis.transpose(0, 2, 1) @ self._flexibility @ self._basis
        stiffness: Floats = np.linalg.inv(flexibility + removed) - removed
        return stiffness

    def compatibility(self) -> Floats:
        """a: [member, p, end, freedom of the kind], in global axes. Its transpose gives the end forces of p."""
        if self.bars_only:
            along = self.geometry.directions[:, self.components]
            return np.stack([-along, along], axis=1)[:, None]
        local = self._end_forces(self._basis.transpose(0, 2, 1))
        return self.geometry.to_global(local)[..., self.components]

    def _end_forces(self, basic: Floats) -> Floats:
        """[member, case, end, 6]: what the nodes exert, for basic forces [member, case, 6]."""
        middle = self.pieces.middle
        arms = np.stack([-middle, self.geometry.lengths - middle], axis=1)
        internal = np.repeat(basic[:, :, None], 2, axis=2)
        internal[..., 4:] += arms[:, None, :, None] * internal[..., SHEARS]
        return np.multiply(internal, [SIGNS, -SIGNS])

    def end_forces(self, forces: Floats, fixed: FixedState | None) -> Floats:
        """[member, end, freedom of the kind], in local axes, for p [member, p]."""
        if self.bars_only:
            ends = np.zeros((len(forces), 2, len(self.components)))
            ends[:, :, 0] = forces * [-1.0, 1.0]
            return ends + fixed.carried[..., self.components] if fixed else ends
        ends = self._end_forces((self._basis @ forces[:, :, None]).transpose(0, 2, 1))[:, 0]
        if fixed:
            ends += fixed.carried
        at_node = (self.profiles.rigid == 0) | self.geometry.is_bar[:, None]
        ends[self.released & at_node[:, :, None]] = 0.0  # and not its rounding
        return ends[..., self.components]

    def free_deformations(self, loads: MemberLoads) -> Floats:
        """[member, p]: the deformations that temperature and misfit would cause in a free member."""
        deformations = np.zeros((len(self.geometry.lengths), len(self.rows)))
        basic = loads.free_strain * self.profiles.flexible_lengths[loads.stretched, None]
        np.add.at(deformations, loads.stretched, np.einsum("mb,mbp->mp", basic, self._basis[loads.stretched]))
        return deformations

    def fixed_state(self, loads: MemberLoads) -> FixedState | None:
        if not loads.has_forces:
            return None
        pieces, count = self.pieces, len(self.geometry.lengths)
        # First as a cantilever from node j; then basic forces are added that clear the releases.
        cantilever, jumps = pieces.internal_forces(loads, np.zeros((count, 6)))
        at_i, at_j = (pieces.locate(np.arange(count), x) for x in self.hinges.T)
        # A load exactly at a release is on the member's side of it.
        clearing = self._clearing(cantilever[0, at_i] - jumps[at_i], cantilever[0, at_j])
        strain = polynomials.multiply(cantilever, pieces.flexibility)
        deformations = pieces.integral(strain) + np.einsum("mab,mb->ma", self._flexibility, clearing)
        deformations[:, SHEARS] += pieces.integral(strain[..., 4:], 1)
        forces = -np.einsum("mpq,mq->mp", self.stiffness, np.einsum("mb,mbp->mp", deformations, self._basis))
        resultant = SIGNS * cantilever[0, pieces.last]
        carried = self._end_forces(clearing[:, None])[:, 0]
        carried[:, 1] -= resultant
        return FixedState(carried, forces, resultant)

    def _clearing(self, at_i: Floats, at_j: Floats) -> Floats:
        """The basic forces that cancel the given internal forces wherever they are released."""
        free_i, free_j = self.released[:, 0], self.released[:, 1]
        arm_i, arm_j = (self.hinges - self.pieces.middle[:, None]).T
        basic = -np.where(free_i, at_i, at_j * free_j)
        for shear, moment in PLANES:
            simple = free_i[:, moment] & free_j[:, moment]
            basic[simple, shear] = ((at_i[:, moment] - at_j[:, moment]) / (arm_j - arm_i))[simple]
            basic[:, moment] -= np.where(free_i[:, moment], arm_i, arm_j * free_j[:, moment]) * basic[:, shear]
        return basic

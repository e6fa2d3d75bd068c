"""Members whose length cannot change: an exact constraint, met by Lagrange multipliers.

The matrix gives these members a firm axial stiffness, which keeps it definite. Their axial forces are then adjusted
until no elongation is left, so the answer does not depend on that stiffness.
"""

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints, median, scatter
from kingpost.solver.equilibrium import Equilibrium, State, ratio
from kingpost.solver.mechanisms import IN_LINE
from kingpost.solver.system import System

_MOST_STEPS = 500


def firmed(system: System, stiffness: Floats, members: Ints) -> Floats:
    """k with their axial stiffness well above the bending stiffness round them, and still in proportion to EA/L."""
    if not len(members):
        return stiffness
    firm, axial = stiffness.copy(), stiffness[members, 0, 0]
    firm[members, 0, 0] = 0.0
    others = np.einsum("nff->nf", system.node_blocks(firm))[:, ~system.is_rotation].sum(axis=1)
    ratios = others[system.geometry.ends[members]].max(axis=1) / axial
    firm[members, 0, 0] = axial * (1e3 * median(ratios[ratios > 0]) if ratios.any() else 1.0)
    return firm


class Constraints:
    def __init__(self, equilibrium: Equilibrium, members: Ints) -> None:
        self.equilibrium, self.members = equilibrium, members
        self._firmness = equilibrium.stiffness[members, 0, :1]
        self._self_stress = np.zeros_like(self._firmness)
        # Release random axial forces. What stays locked in, with no load, is what statics cannot determine.
        probe = scatter(*self._firmness.shape) * np.sqrt(self._firmness)
        state = self._released(probe)
        self.enforce(state, np.zeros_like(probe), floor=1e-13 * np.abs(probe / self._firmness).max(axis=0))
        locked = state.forces[members, 0]
        self._self_stress = np.where(np.abs(locked) > 1e-7 * np.sqrt(self._firmness), locked, 0.0)
        self.undetermined: Ints = members[self._self_stress[:, 0] != 0]

    def _released(self, axial: Floats) -> State:
        """The unloaded structure, after the given axial forces are put in the members and the nodes let go."""
        system = self.equilibrium.system
        state = State(np.zeros((*system.shape, axial.shape[1])), np.zeros((*system.a.shape[:2], axial.shape[1])))
        state.forces[self.members, 0] = axial
        self.equilibrium.balance(np.zeros_like(state.displacements), state)
        return state

    def _elongations(self, state: State) -> Floats:
        return np.take(self.equilibrium.system.deformations(state.displacements)[:, 0], self.members, axis=0)

    def _unclosable(self, gaps: Floats) -> Floats:
        """[case]: the mean gap that no movement can close, since it does work on the locked-in forces."""
        works = np.abs((self._self_stress * gaps).sum(axis=0))
        return ratio(works, np.full(len(works), np.abs(self._self_stress).sum()))

    def impossible(self, settlements: Floats, free_elongations: Floats) -> Bools:
        """[case]: whether settlements, temperature or misfit would have to change the members' lengths."""
        moved = State(settlements, np.zeros(0))
        sizes = np.maximum(np.abs(free_elongations).max(axis=0), self._reach(moved))
        clashes: Bools = self._unclosable(self._elongations(moved) - free_elongations) > IN_LINE * sizes
        return clashes

    def _reach(self, state: State) -> Floats:
        reach: Floats = np.abs(state.displacements[:, ~self.equilibrium.system.is_rotation]).max(axis=(0, 1))
        return reach

    def enforce(self, state: State, free_elongations: Floats, floor: Floats | float = 0.0) -> Floats:
        """Adjusts a balanced state, by conjugate gradients. Returns the share of the elongation left, by case."""
        gaps = self._elongations(state) - free_elongations
        reach = np.maximum(self._reach(state), np.abs(gaps).max(axis=0))
        # Members that are in line but for rounding leave a trace that only absurd forces could close.
        enough = np.maximum(np.maximum(1e-14 * reach, floor), 10 * self._unclosable(gaps))
        direction, energy = np.zeros_like(gaps), np.zeros(gaps.shape[1])
        for _ in range(_MOST_STEPS):
            going = np.abs(gaps).max(axis=0) > enough
            if not going.any():
                break
            last_energy, energy = energy, (self._firmness * gaps**2).sum(axis=0)
            direction = (self._firmness * gaps + ratio(energy, last_energy) * direction) * going
            change = self._released(direction)
            closing = self._elongations(change)
            step = ratio(energy, -(direction * closing).sum(axis=0))
            state.displacements += step * change.displacements
            state.forces += step * change.forces
            gaps += step * closing
        # A movement that the constraints forbid is then exactly 0.
        system = self.equilibrium.system
        state.displacements[(np.abs(state.displacements) < 1e-13 * reach) & ~system.is_rotation[:, None]] = 0.0
        return ratio(np.abs(gaps).max(axis=0), reach)

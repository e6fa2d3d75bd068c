"""Finds the displacements and member forces that balance the loads, to the last digit that can be had.

The forces are corrected together with the displacements, and not worked out from them at the end. A very stiff member
then gets its force from equilibrium, where k times a tiny deformation would have lost most of its digits.
"""

from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Bools, Floats, scatter
from kingpost.solver.system import System, largest_by_case

_MOST_STEPS = 60
EPSILON = float(np.finfo(float).eps)


@dataclass
class State:
    displacements: Floats
    forces: Floats


def ratio(above: Floats, below: Floats) -> Floats:
    """0 where `below` is not positive."""
    return np.divide(above, below, out=np.zeros(np.shape(above)), where=below > 0)


def work(first: Floats, second: Floats) -> Floats:
    """[case]"""
    products: Floats = np.einsum("abc,abc->c", first, second)
    return products


class Equilibrium:
    """One factorisation, for any number of cases."""

    def __init__(self, system: System, stiffness: Floats, held: Bools) -> None:
        self.system, self.stiffness, self.held = system, stiffness, held
        self.factor = system.factor(stiffness, held)

    def _response(self, displacements: Floats) -> tuple[Floats, Floats]:
        """The member forces of a movement, and twice its strain energy."""
        deformations = self.system.deformations(displacements)
        forces = self.stiffness @ deformations
        return forces, work(forces, deformations) + work(self.system.springs[:, :, None] * displacements, displacements)

    def softness(self) -> float:
        """An upper bound on the least eigenvalue of the scaled matrix, close to it when that is very small."""
        scale = self.factor.scale[:, :, None]
        if self.factor.shift or not scale.any():
            return 0.0 if self.factor.shift else 1.0
        probes = scatter(*self.system.shape, 2)
        movement = self.factor.solve(ratio(probes, scale))
        scaled = ratio(movement, scale)
        return float((self._response(movement)[1] / work(scaled, scaled)).min())

    def unbalanced(self, loads: Floats, state: State) -> Floats:
        """The loads, less what the members and springs take."""
        return loads - self.system.node_forces(state.forces) - self.system.springs[:, :, None] * state.displacements

    def balance(self, loads: Floats, state: State) -> Floats:
        """Moves the free freedoms until the state is in equilibrium. Returns the share that is still out, by case.

        The steps are those of conjugate gradients. With a sound factor the first finds the answer, and the second
        polishes it.
        """
        system, free, scale = self.system, ~self.held[:, :, None], self.factor.scale[:, :, None]
        floor = np.maximum(system.largest_load(loads), 1e-14 * system.largest_force(state.forces))
        residual = self.unbalanced(loads, state) * free
        direction, energy, reach = np.zeros_like(loads), np.zeros(loads.shape[2]), np.zeros(loads.shape[2])
        going = np.ones(loads.shape[2], dtype=bool)
        for _ in range(_MOST_STEPS):
            correction = self.factor.solve(residual)
            last_energy, energy = energy, work(residual, correction)
            direction = correction + ratio(energy, last_energy) * direction
            forces, curvature = self._response(direction)
            step = ratio(work(residual, direction), curvature) * going
            state.displacements += step * direction
            state.forces += step * forces
            residual = self.unbalanced(loads, state) * free
            out = ratio(system.largest_load(residual), np.maximum(floor, system.largest_force(state.forces)))
            moved = largest_by_case(step * ratio(direction, scale))
            reach = np.maximum(reach, moved)
            going &= (out > 1e-13) | (moved > 1e-6 * reach)
            if not going.any():
                break
        return np.maximum(out, ratio(moved, reach) * going)

    def rounding(self, state: State) -> Floats:
        """[case]: the size of the forces that rounding locks into the members, which no equilibrium check can see."""
        system = self.system
        noise = EPSILON * (np.abs(system.a) @ np.abs(system.at_ends(state.displacements)))
        noise *= 2 * scatter(*noise.shape)
        locked = State(np.zeros_like(state.displacements), self.stiffness @ noise)
        self.balance(np.zeros_like(state.displacements), locked)
        return system.largest_force(locked.forces)

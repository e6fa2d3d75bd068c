"""Slope-deflection: the end moments in terms of the rotations and sways, and one equation for each of those."""

from dataclasses import dataclass

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import solved
from kingpost.solver.methods.structure.bending import Bending, Locked
from kingpost.solver.methods.structure.loading import Loading


@dataclass
class SlopeDeflectionCase:
    locked: Locked
    constants: Floats
    x: Floats
    moments: Floats
    link_forces: Floats


class SlopeDeflection:
    """M = μ + coefficients @ x, and equations @ x = constants."""

    def __init__(self, frame: Bending) -> None:
        self.frame = frame
        self.coefficients = frame.r @ frame.turns
        self.link_coefficients = frame.link_stiffness[:, None] * frame.stretch
        self.equations = frame.resistance(self.coefficients, self.link_coefficients)

    def solve(self, loading: Loading) -> SlopeDeflectionCase:
        locked = self.frame.locked(loading)
        constants = locked.loads - self.frame.resistance(locked.moments, locked.link_forces)
        x = solved(self.equations, constants)
        moments = locked.moments + self.coefficients @ x
        return SlopeDeflectionCase(locked, constants, x, moments, locked.link_forces + self.link_coefficients @ x)

"""The Gauss-Seidel iteration for K x = F."""

from dataclasses import dataclass
from math import floor, log10

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import solved

MOST_SWEEPS = 50_000
# The error to aim at, as a share of the answer.
ACCURACY = 1e-4


@dataclass
class Sweeps:
    """`values` is [sweep, unknown]. A sweep's change is the largest share of any unknown's largest value so far."""

    constants: Floats
    values: Floats
    changes: Floats
    converged: bool


class GaussSeidel:
    """Each sweep multiplies the error by about `rate`."""

    def __init__(self, K: Floats) -> None:
        self.diagonal = np.diag(K)
        self.coefficients = np.eye(len(K)) - K / self.diagonal[:, None]
        # Using each new value at once is a forward substitution, which this matrix does for a whole sweep.
        self._substitution = solved(np.eye(len(K)) - np.tril(self.coefficients), np.eye(len(K)))
        self._sweep = self._substitution @ np.triu(self.coefficients)
        self.rate = float(np.abs(np.linalg.eigvals(self._sweep)).max(initial=0.0))
        # Slow progress makes small changes while still far off, so the limit on the change tightens with the rate.
        self.limit = 10.0 ** floor(log10(ACCURACY * max(1 - self.rate, 1e-8) / max(self.rate, 0.5)))

    def solve(self, F: Floats) -> Sweeps:
        constants = F / self.diagonal
        start, sizes = self._substitution @ constants, np.sqrt(self.diagonal)
        # An unknown that is zero but for rounding must not hold the iteration up.
        peak = np.maximum(1e-6 * np.abs(start * sizes).max() / sizes, 1e-300)
        x, values, changes = np.zeros_like(F), list[Floats](), [np.inf]
        while changes[-1] >= self.limit and len(values) < MOST_SWEEPS:
            new = self._sweep @ x + start
            peak = np.maximum(peak, np.abs(new))
            changes.append(float((np.abs(new - x) / peak).max()))
            values.append(x := new)
        return Sweeps(constants, np.array(values), np.array(changes[1:]), changes[-1] < self.limit)

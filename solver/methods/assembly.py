"""Direct assembly: each member's matrix is added into K, which is reduced and then solved by Cholesky's method."""

from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import solved
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import Unknowns


@dataclass
class AssemblyCase:
    """L y = F, and then Lᵀ d = y."""

    fixed: State
    node_loads: Floats
    F: Floats
    y: Floats
    d: Floats
    state: State


class Assembly:
    """`local` and `turned` are the members' matrices. `whole` has every freedom, and K only the unknowns."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.unknowns = skeleton, Unknowns(skeleton)
        self.local = [each.a.T @ each.k @ each.a for each in skeleton.elements]
        self.turned = [each.turn.T @ K @ each.turn for each, K in zip(skeleton.elements, self.local, strict=True)]
        self.whole = np.diag(skeleton.springs)
        for freedoms, K in zip(skeleton.freedoms, self.turned, strict=True):
            self.whole[np.ix_(freedoms, freedoms)] += K
        self.K = self.unknowns.shapes.T @ self.whole @ self.unknowns.shapes
        self.L = np.asarray(np.linalg.cholesky(self.K), dtype=float)

    @property
    def half_bandwidth(self) -> int:
        """The most terms in a row from the diagonal to the last that is not zero, both included."""
        size = np.sqrt(np.diag(self.K))
        rows, columns = np.nonzero(np.abs(self.K) > 1e-12 * np.outer(size, size))
        return int((columns - rows).max(initial=-1)) + 1

    def solve(self, loading: Loading) -> AssemblyCase:
        skeleton, shapes = self.skeleton, self.unknowns.shapes
        locked = self.unknowns.locked(loading)
        fixed = State(loading, locked, skeleton.k @ (skeleton.a @ locked - loading.e0))
        F = shapes.T @ (loading.nodal - skeleton.gathered(fixed.end_forces) - skeleton.springs * locked)
        y = solved(self.L, F)
        d = solved(self.L.T, y)
        p = self.unknowns.with_axial_forces(loading, fixed.p + skeleton.k @ skeleton.a @ shapes @ d)
        return AssemblyCase(fixed, shapes.T @ loading.nodal, F, y, d, State(loading, locked + shapes @ d, p))

"""The displacement method: e = a d, p = k e and F = aᵀ p, so K = aᵀ k a."""

from dataclasses import dataclass

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import solved
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import Unknowns


@dataclass
class StiffnessCase:
    """`fixed` is the state with every unknown locked. F, d, e and p are those of the released state."""

    fixed: State
    node_loads: Floats
    F: Floats
    d: Floats
    e: Floats
    p: Floats
    state: State


class Stiffness:
    """The rows of a and k are those of the skeleton that deform, and the columns of a are the unknowns."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.unknowns = skeleton, Unknowns(skeleton)
        self.elastic = ~skeleton.rigid
        self.a = skeleton.a[self.elastic] @ self.unknowns.shapes
        self.k = skeleton.k[self.elastic][:, self.elastic]
        self.K = self.a.T @ self.k @ self.a

    def solve(self, loading: Loading) -> StiffnessCase:
        skeleton, shapes = self.skeleton, self.unknowns.shapes
        locked = self.unknowns.locked(loading)
        fixed = State(loading, locked, skeleton.k @ (skeleton.a @ locked - loading.e0))
        F = shapes.T @ (loading.carried - skeleton.a.T @ fixed.p)
        d = solved(self.K, F)
        e = self.a @ d
        return StiffnessCase(fixed, shapes.T @ loading.nodal, F, d, e, self.k @ e, self.state(fixed, d))

    def state(self, fixed: State, d: Floats) -> State:
        """The fixed state, plus the released one with those displacements."""
        p = fixed.p.copy()
        p[self.elastic] += self.k @ self.a @ d
        movements = fixed.displacements + self.unknowns.shapes @ d
        return State(fixed.loading, movements, self.unknowns.with_axial_forces(fixed.loading, p))

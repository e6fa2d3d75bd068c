"""One deflection by virtual work, with the unit load on the primary structure. And the strain energy."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import LoadCase, NodalLoad, PointLoad
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.structure.loading import Loading, State


class Target(NamedTuple):
    """A component of a node's movement in global axes or, with x, of a point of a member in its local axes."""

    id: str
    component: int
    x: float | None = None

    @property
    def label(self) -> str:
        if self.x is None:
            return f"{self.id}:{FREEDOMS[self.component]}"
        return f"{self.id}@{self.x:.6g}:d{'xyz'[self.component]}"

    @property
    def unit_case(self) -> LoadCase:
        if self.x is None:
            return LoadCase("", nodal=[NodalLoad(self.id, **{FORCES[self.component]: 1.0})])
        return LoadCase("", member=[PointLoad(self.id, "y" if self.component == 1 else "z", 1.0, self.x)])


@dataclass
class Deflection:
    """`members` is [member, 6]: the integral for each of the forces at a cut, N, Vy, Vz, T, My and Mz.

    `free_strain` is the work on each member's temperature and misfit. `supports` is that at each freedom, on a spring
    or a settlement.
    """

    unit: State
    members: Floats
    free_strain: Floats
    supports: Floats

    @property
    def value(self) -> float:
        return float(self.members.sum() + self.free_strain.sum() + self.supports.sum())


@dataclass
class Energy:
    """`members` is [member, 6], as in a deflection, and `springs` is by freedom."""

    members: Floats
    springs: Floats

    @property
    def total(self) -> float:
        return float(self.members.sum() + self.springs.sum())


def unit_state(force: Force, target: Target) -> State:
    loading = Loading(force.skeleton, "", [(target.unit_case, 1.0)])
    return State(loading, np.zeros(force.skeleton.size), force.b0 @ loading.carried[force.skeleton.free])


def deflection(real: State, unit: State) -> Deflection:
    members, free_strain = _integrals(real, unit)
    supported = real.loading.skeleton.fixed | (real.loading.skeleton.springs > 0)
    return Deflection(unit, members, free_strain, -unit.reactions * real.displacements * supported)


def strain_energy(real: State) -> Energy:
    return Energy(_integrals(real, real)[0] / 2, real.loading.skeleton.springs * real.displacements**2 / 2)


def _integrals(real: State, unit: State) -> tuple[Floats, Floats]:
    skeleton = real.loading.skeleton
    elastic, free = [], []
    for span, unit_span, rows in zip(real.loading.spans, unit.loading.spans, skeleton.spans, strict=True):
        x, weights, compliance = span.element.quadrature(span.loads.breaks + unit_span.loads.breaks)
        virtual = unit_span.cut(x, True, unit.p[rows])
        elastic.append(weights @ (virtual * compliance * span.cut(x, True, real.p[rows])))
        free.append(weights @ virtual @ span.loads.strain)
    return np.array(elastic), np.array(free)

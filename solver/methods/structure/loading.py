"""One load case or combination on the structure, and the state that answers it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.kinds import forces_of, freedoms_of
from kingpost.model.records import LoadCase
from kingpost.model.structure import Model
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.span_loads import SpanLoads


def parts_of(model: Model, id: str) -> list[tuple[LoadCase, float]]:
    """The load cases that a load case or combination is made of, with their factors."""
    factors = next((each.factors for each in model.combinations if each.id == id), {id: 1.0})
    return [(case, factors[case.id]) for case in model.load_cases if case.id in factors]


class Loading:
    """`nodal` and `settlements` have a value for each freedom, and `e0` for each row.

    With no `parts` it is the model's case of that id.
    """

    def __init__(self, skeleton: Skeleton, id: str, parts: list[tuple[LoadCase, float]] | None = None) -> None:
        self.skeleton, self.id = skeleton, id
        model, node_index = skeleton.model, skeleton.geometry.node_index
        nodal = np.zeros((len(model.nodes), skeleton.width))
        settlements = np.zeros_like(nodal)
        loads = [SpanLoads(element.length) for element in skeleton.elements]
        for case, factor in parts_of(model, id) if parts is None else parts:
            for load in case.nodal:
                nodal[node_index[load.node]] += [factor * getattr(load, name) for name in forces_of(model.kind)]
            for each in case.settlements:
                settlements[node_index[each.node]] += [factor * getattr(each, name) for name in freedoms_of(model.kind)]
            self._load_members(loads, case, factor)
        self.nodal = skeleton.in_node_axes(nodal)
        self.settlements: Floats = settlements.ravel() * skeleton.held
        self.spans = [element.under(each) for element, each in zip(skeleton.elements, loads, strict=True)]
        props = [-settlements.flat[row.freedom] for row in skeleton.rows if row.freedom is not None]
        self.e0: Floats = np.concatenate([*(span.e0 for span in self.spans), props])

    def _load_members(self, loads: list[SpanLoads], case: LoadCase, factor: float) -> None:
        elements, index = self.skeleton.elements, self.skeleton.geometry.member_index
        for load in case.member:
            loads[index[load.member]].add(load, elements[index[load.member]].axes, factor)
        if case.self_weight and any(case.self_weight):
            for element, each in zip(elements, loads, strict=True):
                each.add_weight(element.profile, factor * element.axes @ case.self_weight)
        for heat in case.temperature:
            m = index[heat.member]
            bends = not elements[m].is_bar
            strain = np.array([heat.dT, 0, 0, 0, bends * heat.gradient_z, -(bends * heat.gradient_y)])
            loads[m].strain += factor * elements[m].profile.material.alpha * strain
        for misfit in case.misfit:
            profile = elements[index[misfit.member]].profile
            loads[index[misfit.member]].strain[0] += factor * misfit.dL / (profile.end - profile.start)

    @property
    def loads_members(self) -> bool:
        return any(span.loads.breaks for span in self.spans)

    @property
    def imposes_strain(self) -> bool:
        """Whether it holds a settlement, a change of temperature or a misfit."""
        props = self.e0[self.skeleton.spans[-1].stop :]
        return bool(self.settlements.any() or props.any()) or any(span.loads.strain.any() for span in self.spans)

    @property
    def is_nodal(self) -> bool:
        return not (self.loads_members or self.imposes_strain)

    def end_forces(self, p: Floats) -> Floats:
        """[member, component at i and then at j], in local axes, when the rows carry p."""
        return np.array([span.end_forces(p[rows]) for span, rows in zip(self.spans, self.skeleton.spans, strict=True)])

    @cached_property
    def carried(self) -> Floats:
        """The node loads, with those that the members pass to the nodes while every row carries nothing."""
        return self.nodal - self.skeleton.gathered(self.end_forces(np.zeros_like(self.e0)))

    @cached_property
    def imposed(self) -> Floats:
        """Each row's deformation under no force, less what the settlements give it with the free nodes at rest."""
        return self.e0 - self.skeleton.a @ self.settlements

    @cached_property
    def force_scale(self) -> float:
        """A force beside which rounding is judged, for a case that may cause no forces at all."""
        skeleton = self.skeleton
        locked = skeleton.k @ self.imposed / skeleton.row_arms
        return largest(self.nodal / skeleton.freedom_arms, self.carried / skeleton.freedom_arms, 1e-3 * locked)


@dataclass
class State:
    """A method's answer: a displacement for each freedom, held ones too, and a force for each row."""

    loading: Loading
    displacements: Floats
    p: Floats

    @cached_property
    def end_forces(self) -> Floats:
        return self.loading.end_forces(self.p)

    @cached_property
    def reactions(self) -> Floats:
        """For each freedom. It is rounding where there is no support."""
        return self.loading.skeleton.gathered(self.end_forces) - self.loading.nodal

"""A method's answer beside the solver's."""

from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import KingpostError
from kingpost.model.kinds import forces_of, is_truss
from kingpost.model.results import CaseResults
from kingpost.model.structure import Model
from kingpost.solver import analysis
from kingpost.solver.methods.refusal import Refusal
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.bending import Bending
from kingpost.solver.methods.structure.loading import Loading, State, parts_of
from kingpost.solver.methods.structure.skeleton import Skeleton

TOLERANCE = 1e-6


@dataclass
class Comparison:
    """Each difference is judged as a share of its `scale`, the largest value of its sort."""

    labels: list[str]
    ours: Floats
    solver: Floats
    scales: Floats

    def __add__(self, other: "Comparison") -> "Comparison":
        pairs = ((self.ours, other.ours), (self.solver, other.solver), (self.scales, other.scales))
        return Comparison(self.labels + other.labels, *map(np.concatenate, pairs))

    @property
    def shares(self) -> Floats:
        return np.nan_to_num(np.abs(self.ours - self.solver) / np.maximum(self.scales, 1e-300), nan=np.inf)

    @property
    def worst(self) -> float:
        return largest(self.shares)


def solver_case(model: Model, id: str) -> CaseResults:
    """The solver's results for one case of a model that a method has changed. Its other cases may have no answer."""
    cases = [case for case, _ in parts_of(model, id)]
    combinations = [each for each in model.combinations if each.id == id]
    try:
        return analysis.solve(model.replace(load_cases=cases or model.load_cases, combinations=combinations))[id]
    except KingpostError as error:
        why = next(each.message for each in error.diagnostics if each.severity == "error")
        message = f"the solver cannot check case {id} under the method's assumptions: {why}"
        raise Refusal(message, Phrase("methods.unchecked", case=id), "use --steps stiffness or force") from None


def _scales(values: Floats, arms: Floats, least: float) -> Floats:
    return max(largest(values / arms), least) * arms


def movement_scales(loading: Loading, case: CaseResults) -> Floats:
    skeleton = loading.skeleton
    flexibilities = (np.diag(skeleton.f) * skeleton.row_arms**2)[~skeleton.rigid]
    least = 1e-4 * loading.force_scale * float(np.median(flexibilities)) if flexibilities.size else 0.0
    return _scales(case.displacements.ravel(), 1 / skeleton.freedom_arms, least)


def displacements(loading: Loading, freedoms: list[int], values: Floats, case: CaseResults) -> Comparison:
    """Leaves out those that a mechanism moves, which have no one value."""
    skeleton = loading.skeleton
    shown = [k for k in freedoms if skeleton.unique[k]]
    theirs, scales = skeleton.in_node_axes(case.displacements), movement_scales(loading, case)
    return Comparison(skeleton.labels(shown), values[skeleton.unique[freedoms]], theirs[shown], scales[shown])


def end_labels(skeleton: Skeleton) -> list[list[str]]:
    """`AB:fyi` is the force along local y at end i of member AB."""
    names = [f"{name}{end}" for end in "ij" for name in forces_of(skeleton.model.kind)]
    return [[f"{element.id}:{name}" for name in names] for element in skeleton.elements]


def known_end_forces(skeleton: Skeleton) -> Bools:
    """[member, component]: all but the axial forces that nothing determines."""
    known = np.ones((len(skeleton.elements), 2 * skeleton.width), dtype=bool)
    for m, rows in enumerate(skeleton.spans):
        known[m, :: skeleton.width] = not skeleton.undetermined[rows].any()
    return known


def _force_scales(loading: Loading, case: CaseResults) -> Floats:
    skeleton = loading.skeleton
    arms = np.tile(skeleton.freedom_arms[: skeleton.width], (len(skeleton.elements), 2))
    return _scales(case.end_forces.reshape(arms.shape), arms, loading.force_scale)


def end_forces(state: State, case: CaseResults) -> Comparison:
    """N in a truss. In a frame, the forces at end i and the moments at end j; the rest follows by statics."""
    skeleton = state.loading.skeleton
    known, scales = known_end_forces(skeleton), _force_scales(state.loading, case)
    if is_truss(skeleton.model.kind):
        shown = known[:, 0]
        labels = [f"{element.id}:N" for element, show in zip(skeleton.elements, shown, strict=True) if show]
        return Comparison(labels, -state.end_forces[shown, 0], case.N[shown], scales[shown, 0])
    known[:, skeleton.width :] &= skeleton.is_rotation[: skeleton.width]
    theirs = case.end_forces.reshape(known.shape)
    labels = np.array(end_labels(skeleton), dtype=object)[known].tolist()
    return Comparison(labels, state.end_forces[known], theirs[known], scales[known])


def whole_state(state: State, case: CaseResults) -> Comparison:
    free = state.loading.skeleton.free
    return displacements(state.loading, free, state.displacements[free], case) + end_forces(state, case)


def end_moments(frame: Bending, loading: Loading, moments: Floats, case: CaseResults) -> Comparison:
    theirs = np.array([end.sign * case.end_forces[end.member, end.side, 2] for end in frame.ends])
    scale = max(largest(theirs, moments), 1e-3 * float(_force_scales(loading, case)[0, 2]))
    return Comparison([f"M {frame.label(end)}" for end in frame.ends], moments, theirs, np.full(len(theirs), scale))

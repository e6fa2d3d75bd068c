"""The stiffness analysis, from a checked model to its results."""

from collections.abc import Callable

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.model.blocks import Phrase
from kingpost.model.completeness import require_properties
from kingpost.model.diagnostics import InputError, Log, named, some
from kingpost.model.geometry import Geometry
from kingpost.model.records import LoadCase
from kingpost.model.results import CaseResults, Results
from kingpost.model.structure import Model
from kingpost.model.validation import validate
from kingpost.solver import trust
from kingpost.solver.diagrams import CaseDiagrams
from kingpost.solver.elements import Elements
from kingpost.solver.equilibrium import Equilibrium, State, ratio
from kingpost.solver.inextensible import Constraints, firmed
from kingpost.solver.loading import Loading
from kingpost.solver.member_loads import MemberLoads, combined, member_loads
from kingpost.solver.profiles import Profiles
from kingpost.solver.stability import Stability
from kingpost.solver.system import System


def solve(model: Model) -> Results:
    """Checks and analyses a model. Its warnings are in the results."""
    log = Log()
    geometry = validate(model, log)
    log.raise_errors()
    require_properties(model, geometry, log)
    log.raise_errors()
    return analyse(geometry, log)


def analyse(geometry: Geometry, log: Log, stage: Callable[[str], None] = lambda _: None) -> Results:
    """Analyses a model that is known to be valid and complete."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _analyse(geometry, log, stage)
    except (FloatingPointError, OverflowError, np.linalg.LinAlgError):
        message = "the model's numbers are too large or too small to work with"
        raise log.fatal(message, geometry.model.origin.file, "check their exponents and units") from None


def _analyse(geometry: Geometry, log: Log, stage: Callable[[str], None]) -> Results:
    model = geometry.model
    stage("forming the members")
    cases = model.load_cases or [LoadCase("")]
    profiles = Profiles(geometry)
    on_members = [member_loads(case, geometry, profiles.flexible_lengths) for case in cases]
    elements = Elements(profiles, on_members)
    system = System(elements)
    loading = Loading(cases, on_members, elements, system)
    inextensible = np.flatnonzero(profiles.inextensible & (elements.stiffness[:, 0, 0] > 0))

    stage("factoring, and testing stability")
    stability = Stability(system, loading.loads, loading.sizes, log)
    equilibrium = stability.equilibrium(firmed(system, elements.stiffness, inextensible))

    stage("solving the load cases")
    strained = system.deformations(loading.settlements) - loading.free_deformations
    restraint = equilibrium.stiffness @ strained
    state = State(loading.settlements.copy(), loading.fixed_forces + restraint)
    error = equilibrium.balance(stability.loads, state)
    undetermined: list[str] = []
    if len(inextensible):
        undetermined, gaps = _keep_lengths(equilibrium, inextensible, state, loading, log)
        error = np.maximum(error, gaps)
    restrained = system.largest_force(restraint)
    trust.judge(stability, equilibrium, state, error, restrained)
    mechanisms = stability.warn()

    stage("working out the results")
    found = _case_results(elements, loading, on_members, stability, equilibrium, state) if model.load_cases else []
    unknowns = int(np.count_nonzero(~equilibrium.held))
    forces = int(np.count_nonzero(system.a.any(axis=2)) + np.count_nonzero(system.springs))
    return Results(model, geometry, found, unknowns, forces - unknowns, mechanisms, undetermined, list(log.diagnostics))


def _keep_lengths(
    equilibrium: Equilibrium, members: Ints, state: State, loading: Loading, log: Log
) -> tuple[list[str], Floats]:
    model = equilibrium.system.geometry.model
    constraints = Constraints(equilibrium, members)
    ids = [model.members[k].id for k in constraints.undetermined]
    place = model.origin.place(model.members[constraints.undetermined[0]]) if ids else None
    free = loading.free_deformations[members, 0]
    if cases := [model.load_cases[k].id for k in np.flatnonzero(constraints.impossible(loading.settlements, free))]:
        message = f"{named('load case', cases)} would change the length of inextensible {named('member', ids)}"
        log.error(
            message, place, "let them stretch, or remove the settlement, temperature or misfit", members=tuple(ids)
        )
        raise InputError(log.diagnostics)
    if ids:
        log.warning(
            f"the axial force is undetermined in inextensible {named('member', ids)}; "
            "the value given is the limit as their areas grow in proportion",
            place,
            "remove inextensible from them to let their stiffness decide",
            members=tuple(ids),
            phrase=Phrase("report.undetermined", members=some(ids)),
        )
    return ids, constraints.enforce(state, free)


def _case_results(
    elements: Elements,
    loading: Loading,
    on_members: list[MemberLoads],
    stability: Stability,
    equilibrium: Equilibrium,
    state: State,
) -> list[CaseResults]:
    system, profiles, geometry = equilibrium.system, elements.profiles, elements.geometry
    model = geometry.model
    spring_forces = system.springs[:, :, None] * state.displacements
    unbalanced = loading.loads - system.node_forces(state.forces)
    reactions = np.where(system.fixed[:, :, None], -unbalanced, -spring_forces)
    displacements = stability.mechanisms.removed_from(state.displacements)
    end_forces = np.stack(
        [elements.end_forces(state.forces[:, :, k], fixed) for k, fixed in enumerate(loading.fixed_states)]
    )
    by_case = [system.to_global(values).transpose(2, 0, 1) for values in (displacements, reactions, unbalanced)]
    by_case += [end_forces, loading.applied.T]
    largest = np.maximum(loading.sizes.max(axis=0), np.abs(end_forces * system.as_force).max(axis=(1, 2, 3)))

    def one(id: str, is_combination: bool, values: list[Floats], loads: MemberLoads, scale: float) -> CaseResults:
        moved, reacting, left, ends, applied = (np.ascontiguousarray(each) + 0.0 for each in values)
        N = np.zeros(len(ends)) if model.kind == "grid" else 0.0 - ends[:, 0, 0]
        stress = np.divide(N, profiles.area, out=np.zeros(len(N)), where=profiles.area > 0)
        strain = stress / profiles.E * ~profiles.inextensible + 0.0
        residual = float(ratio(np.abs((left + reacting) * system.as_force).max(), np.array(scale)))
        diagrams = CaseDiagrams(elements, loads, ends, moved)
        return CaseResults(
            id,
            is_combination,
            geometry,
            moved,
            reacting,
            left,
            ends,
            N,
            stress,
            strain,
            applied,
            residual,
            scale,
            diagrams,
        )

    results = [
        one(case.id, False, [each[k] for each in by_case], on_members[k], float(largest[k]))
        for k, case in enumerate(model.load_cases)
    ]
    for combination in model.combinations:
        factors = np.array([combination.factors.get(case.id, 0.0) for case in model.load_cases])
        values = [np.tensordot(factors, each, axes=1) for each in by_case]
        results.append(
            one(combination.id, True, values, combined(on_members, factors), float(np.abs(factors * largest).max()))
        )
    return results

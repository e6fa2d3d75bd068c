"""The chapter of the unit-load method and the strain energy."""

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.blocks import Cell, Column
from kingpost.model.kinds import INTERNAL_FORCES, is_truss
from kingpost.model.units import FORCE, LENGTH, MOMENT
from kingpost.solver.methods import targets
from kingpost.solver.methods.chapters import description
from kingpost.solver.methods.chapters.description import forces, row_labels
from kingpost.solver.methods.chapters.force import chosen_primary
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import Comparison, movement_scales
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.unit_load import Deflection, Target, deflection, strain_energy, unit_state

_INTEGRALS = ("∫N n/EA", "∫Vy vy/GAy", "∫Vz vz/GAz", "∫T t/GJ", "∫My my/EIy", "∫Mz mz/EIz")
_PLANE_INTEGRALS = ("∫N n/EA", "∫V v/GAs", "∫V v/GAs", "∫T t/GJ", "∫M m/EI", "∫M m/EI")


def write(working: Working) -> None:
    working.require_small(members=300, unknowns=600)
    method = chosen_primary(working)
    skeleton, asked = method.skeleton, working.options.get("deflection")
    wanted = targets.named_target(skeleton, str(asked)) if asked else None
    working.say("about")
    working.formula(
        "Δ = Σ N n L/EA" if is_truss(working.model.kind) else "Δ = Σ ∫ (N n/EA + M m/EI + V v/GAs + T t/GJ) dx"
    )
    description.describe(working, skeleton)
    if not is_truss(working.model.kind):
        description.explain_rows(working, skeleton)
    if method.redundants:
        working.say("primary", redundants=joined(row_labels(skeleton, method.redundants)))
    else:
        working.say("determinate")
    for id in working.cases():
        with working.refusing():
            target = wanted or targets.largest_target(skeleton, working.results[id])
            if not targets.is_unique(skeleton, target):
                raise targets.not_unique(target)
            working.say("at_node" if target.x is None else "in_member", target=target.label, id=target.id, x=target.x)
            if not wanted:
                working.say("largest" if target.x is None else "largest_in_member")
            _case(working, method, Loading(skeleton, id), target)


def _case(working: Working, method: Force, loading: Loading, target: Target) -> None:
    real, skeleton = method.solve(loading).state, method.skeleton
    found = deflection(real, unit_state(method, target))
    description.span_loads(working, loading)
    unit = "rad" if target.component > 2 else working.unit(LENGTH)
    if is_truss(working.model.kind):
        _bars(working, real, found, unit)
    else:
        _beams(working, real, found, unit)
    moved = np.flatnonzero(found.supports).tolist()
    columns = [Column(shared("freedom"), skeleton.labels(moved)), Column("r", cells(found.unit.reactions[moved]))]
    columns += [Column("c", real.displacements[moved]), Column("−r c", cells(found.supports[moved]), unit)]
    working.table("supports", columns)
    case = working.results[loading.id]
    theirs = targets.solver_value(case, target)
    scale = max(abs(theirs), float(movement_scales(loading, case)[skeleton.components.index(target.component)]))
    working.formula(f"Δ = {target.label} = {found.value if abs(found.value) > 1e-10 * scale else 0:.6g} {unit}".strip())
    working.say("sign")
    _energy(working, real)
    working.compare(loading.id, Comparison([target.label], *np.array([[found.value], [theirs], [scale]])))


def _summed(values: Floats, scale: float) -> list[Cell]:
    return cells(np.append(values, values.sum()), scale=scale)


def _members(skeleton: Skeleton) -> Column:
    return Column(shared("member"), [*(element.id for element in skeleton.elements), "Σ"])


def _bars(working: Working, real: State, found: Deflection, unit: str) -> None:
    skeleton, count = real.loading.skeleton, len(found.members)
    scale = largest(found.members, found.free_strain)
    columns = [
        _members(skeleton),
        Column("L/EA", [*np.diag(skeleton.f)[:count].tolist(), None]),
        Column("N", [*forces(real.loading, real.p[:count]), None], working.unit(FORCE)),
        Column("n", [*cells(found.unit.p[:count], scale=1.0), None]),
        Column("N n L/EA", _summed(found.members[:, 0], scale), unit),
    ]
    if real.loading.e0[:count].any() and any(span.loads.strain.any() for span in real.loading.spans):
        columns.append(Column("δ0", [*cells(real.loading.e0[:count]), None], working.unit(LENGTH)))
        columns.append(Column("n δ0", _summed(found.free_strain, scale), unit))
    working.table("bars", columns, totals=1)


def _effects(skeleton: Skeleton, members: Floats) -> list[int]:
    """The internal forces that strain something, and in any case the last of the kind's."""
    return [c for c in skeleton.components if members[:, c].any()] or [skeleton.components[-1]]


def _beams(working: Working, real: State, found: Deflection, unit: str) -> None:
    loading, skeleton = real.loading, real.loading.skeleton
    rows = list(range(skeleton.spans[-1].stop))
    columns = [
        Column(shared("force"), row_labels(skeleton, rows)),
        Column(working.phrase("real"), forces(loading, real.p[rows], ~skeleton.undetermined[rows])),
        Column(working.phrase("unit"), cells(found.unit.p[rows])),
    ]
    if not loading.is_nodal:
        columns.append(Column("e0", cells(loading.e0[rows], scale=largest(loading.e0, skeleton.f @ real.p))))
    working.table("forces", columns)
    description.load_formulas(working, "products")
    if found.unit.loading.loads_members:
        working.formula(working.phrase("triangle"))
    names = _INTEGRALS if working.model.kind == "space_frame" else _PLANE_INTEGRALS
    parts = [Column(names[c], found.members[:, c]) for c in _effects(skeleton, found.members)]
    parts += [Column(working.phrase("free_strain"), found.free_strain)] * bool(found.free_strain.any())
    parts.append(Column(shared("sum"), found.members.sum(axis=1) + found.free_strain))
    scale = largest(found.members, found.free_strain)
    columns = [Column(each.header, _summed(np.asarray(each.values), scale), unit) for each in parts]
    working.table("integrals", [_members(skeleton), *columns], totals=1)


def _energy(working: Working, real: State) -> None:
    energy, loading, unit = strain_energy(real), real.loading, working.unit(MOMENT)
    skeleton, truss = loading.skeleton, is_truss(working.model.kind)
    # Where settlements or temperature strain nothing, all that is left is rounding.
    scale = max(energy.total, loading.force_scale * largest(real.displacements))
    effects = [0] if truss else _effects(skeleton, energy.members)
    columns = [Column(f"U({INTERNAL_FORCES[c]})", _summed(energy.members[:, c], scale), unit) for c in effects]
    columns += [Column("U", _summed(energy.members.sum(axis=1), scale), unit)] * (len(effects) > 1)
    working.table("energy_truss" if truss else "energy", [_members(skeleton), *columns], totals=1)
    if energy.springs.any():
        working.say("spring_energy", springs=float(energy.springs.sum()), total=energy.total)
    if loading.is_nodal:
        working.say("work", work=float(loading.nodal @ real.displacements) / 2, total=energy.total)

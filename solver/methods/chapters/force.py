"""The chapter of the force method."""

import numpy as np

from kingpost.model.blocks import Column
from kingpost.model.kinds import is_truss
from kingpost.solver.methods.chapters import description, states
from kingpost.solver.methods.chapters.description import forces, row_labels
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import whole_state
from kingpost.solver.methods.force import Force, ForceCase
from kingpost.solver.methods.redundants import with_redundants
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton


def chosen_primary(working: Working) -> Force:
    return with_redundants(working.model, [str(name) for name in working.options.get("redundants", ())])


def write(working: Working) -> None:
    working.require_small(members=60, unknowns=60)
    method = chosen_primary(working)
    skeleton = method.skeleton
    working.say("about")
    working.formula("p = b0 F + bR R      e = f p + e0      bRᵀ e = 0      d = b0ᵀ e")
    description.describe(working, skeleton)
    description.explain_rows(working, skeleton)
    _indeterminacy(working, method)
    rows, loads = row_labels(skeleton), skeleton.labels(skeleton.free, as_force=True)
    working.matrix("equilibrium", loads, rows, skeleton.a[:, skeleton.free].T)
    redundants = row_labels(skeleton, method.redundants)
    if redundants:
        working.say("yours" if working.options.get("redundants") else "ours", redundants=joined(redundants))
    working.matrix("b0", rows, loads, method.b0)
    working.matrix("bR", rows, redundants, method.bR)
    description.member_blocks(working, skeleton, "f")
    working.matrix("flexibility", redundants, redundants, method.flexibility)
    if idle := [label for k, label in enumerate(redundants) if k not in method.straining]:
        working.say("idle", redundants=joined(idle))
    for id in working.cases():
        _case(working, method, Loading(skeleton, id))


def _indeterminacy(working: Working, method: Force) -> None:
    skeleton = method.skeleton
    working.heading("degree")
    working.say("count", rows=len(skeleton.rows), freedoms=len(skeleton.free), degree=method.indeterminacy)
    working.formula(_head_count(working, skeleton, method.indeterminacy))
    working.say("mechanism" if working.results.mechanisms else "stable")
    if not method.indeterminacy:
        working.say("determinate")


def _head_count(working: Working, skeleton: Skeleton, degree: int) -> str:
    """The count that courses teach: member forces and reactions, less the equations of the nodes and the releases."""
    bars = sum(element.is_bar for element in skeleton.elements)
    beams = len(skeleton.elements) - bars
    releases = sum(len(element.releases) for element in skeleton.elements)
    reactions = int(np.count_nonzero(skeleton.fixed) + np.count_nonzero(skeleton.springs))
    terms = [f"{skeleton.width}·{beams}"] * bool(beams) + [str(bars)] * bool(bars and working.model.kind != "grid")
    text = f"{' + '.join([*terms, str(reactions)])} − {skeleton.width}·{len(working.model.nodes)}"
    text += f" − {releases}" * bool(releases) + f" + {len(skeleton.unresisted)}" * bool(skeleton.unresisted)
    working.say("head_count_truss" if is_truss(working.model.kind) else "head_count_frame", width=skeleton.width)
    if skeleton.unresisted:
        working.say("head_count_unresisted")
    return f"GH = {text} = {degree}"


def _case(working: Working, method: Force, loading: Loading) -> None:
    case, skeleton = method.solve(loading), method.skeleton
    if not loading.is_nodal:
        description.span_loads(working, loading)
        if loading.loads_members:
            states.end_force_table(working, "simple", loading, loading.end_forces(np.zeros_like(case.p0)))
        description.load_formulas(working, "e0_truss" if is_truss(working.model.kind) else "e0_frame")
    loads = Column(shared("freedom"), skeleton.labels(skeleton.free, as_force=True))
    working.table("F", [loads, Column("F", forces(loading, case.F))])
    rows = Column(shared("force"), row_labels(skeleton))
    deformations = Column(shared("deformation"), row_labels(skeleton, deformations=True))
    primary = skeleton.f @ case.p0 + case.e0
    scale = largest(primary, case.e0, case.e)
    columns = [rows, Column("p0 = b0 F", forces(loading, case.p0)), deformations]
    columns += [Column("e0", cells(case.e0, scale=scale))] * bool(case.e0.any())
    working.table("primary", [*columns, Column("f p0 + e0", cells(primary, scale=scale))])
    if method.indeterminacy:
        _redundants(working, method, case, scale)
    working.table("d", [Column(shared("freedom"), skeleton.labels(skeleton.free)), Column("d", cells(case.d))])
    states.equilibrium(working, case.state)
    working.compare(loading.id, whole_state(case.state, working.results[loading.id]))


def _redundants(working: Working, method: Force, case: ForceCase, scale: float) -> None:
    skeleton, loading = method.skeleton, case.state.loading
    redundants = Column(working.phrase("redundant"), row_labels(skeleton, method.redundants))
    gaps = Column("bRᵀ(f p0 + e0)", cells(case.gaps, scale=scale))
    working.table("R", [redundants, gaps, Column("R", forces(loading, case.R))])
    parts = (("p0", case.p0), ("bR R", method.bR @ case.R), ("p", case.state.p))
    columns = [Column(shared("force"), row_labels(skeleton)), *(Column(n, forces(loading, v)) for n, v in parts)]
    columns.append(Column(shared("deformation"), row_labels(skeleton, deformations=True)))
    working.table("p", [*columns, Column("e = f p + e0", cells(case.e, scale=scale))])
    working.table("check", [redundants, Column("bRᵀ e", cells(case.closure, scale=max(scale, largest(case.gaps))))])

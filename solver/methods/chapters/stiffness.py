"""The chapter of the displacement method."""

import numpy as np

from kingpost.model.blocks import Column
from kingpost.model.kinds import is_truss
from kingpost.solver.methods.chapters import description, states
from kingpost.solver.methods.chapters.description import forces, row_labels
from kingpost.solver.methods.chapters.working import Working, cells, shared
from kingpost.solver.methods.comparison import whole_state
from kingpost.solver.methods.stiffness import Stiffness
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton


def write(working: Working) -> None:
    working.require_small(members=60)
    method = Stiffness(Skeleton(working.model))
    skeleton, labels = method.skeleton, method.unknowns.labels
    working.require_size(unknowns=(len(labels), 60))
    working.say("about")
    working.formula("e = a d      p = k e      F = aᵀ p      K = aᵀ k a      K d = F")
    description.describe(working, skeleton)
    states.number_unknowns(working, method.unknowns)
    description.explain_rows(working, skeleton)
    rows = np.flatnonzero(method.elastic).tolist()
    kind = working.model.kind
    working.matrix("a", row_labels(skeleton, rows, deformations=True), labels, method.a)
    working.formula(working.phrase("a_truss" if is_truss(kind) else f"a_{kind}"))
    description.member_blocks(working, skeleton, "k")
    working.matrix("ka", row_labels(skeleton, rows), labels, method.k @ method.a)
    working.matrix("K", labels, labels, method.K)
    for id in working.cases():
        with working.refusing():
            _case(working, method, Loading(skeleton, id), rows)


def _case(working: Working, method: Stiffness, loading: Loading, rows: list[int]) -> None:
    case, skeleton = method.solve(loading), method.skeleton
    unknowns = Column(shared("unknown"), method.unknowns.labels)
    states.load_vector(working, method.unknowns, case.fixed, case.node_loads, case.F)
    working.table("d", [unknowns, Column("d", cells(case.d))])
    columns = [
        Column(shared("deformation"), row_labels(skeleton, rows, deformations=True)),
        Column("e = a d", cells(case.e)),
        Column(shared("force"), row_labels(skeleton, rows)),
        Column("p = k e", forces(loading, case.p)),
    ]
    working.table("p", columns)
    balanced = method.a.T @ case.p
    sides = (("aᵀ p", balanced), ("F", case.F), (shared("difference"), balanced - case.F))
    working.table("check", [unknowns, *(Column(name, forces(loading, values)) for name, values in sides)])
    if not is_truss(working.model.kind):
        working.say("shears")
        shears = {5: "fyi = −fyj = (Mi + Mj)/L", 4: "fzj = −fzi = (Mi + Mj)/L"}
        working.formula("      ".join(text for c, text in shears.items() if c in skeleton.components))
    states.final_forces(working, case.fixed, case.state)
    working.compare(loading.id, whole_state(case.state, working.results[loading.id]))

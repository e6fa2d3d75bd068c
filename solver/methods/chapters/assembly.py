"""The chapter of direct assembly."""

import numpy as np

from kingpost.model.blocks import Column
from kingpost.model.kinds import forces_of, freedoms_of, is_truss
from kingpost.solver.methods.assembly import Assembly
from kingpost.solver.methods.chapters import description, states
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import whole_state
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.skeleton import Skeleton


def write(working: Working) -> None:
    working.require_small(members=40)
    skeleton = Skeleton(working.model)
    working.require_size(freedoms=(skeleton.size, 72))
    method = Assembly(skeleton)
    working.say("about")
    description.describe(working, skeleton)
    working.heading("members")
    kind = working.model.kind
    working.formula(working.phrase("formula_truss" if is_truss(kind) else f"formula_{kind}"))
    for m in range(len(skeleton.elements)):
        _member(working, method, m)
    working.heading("structure")
    _sums(working, skeleton)
    every, labels = skeleton.labels(range(skeleton.size)), method.unknowns.labels
    working.matrix("whole", every, every, method.whole)
    states.number_unknowns(working, method.unknowns)
    if labels:
        held = joined(skeleton.labels(np.flatnonzero(skeleton.held).tolist())) or "—"
        working.matrix("tied" if skeleton.rigid.any() else "reduced", labels, labels, method.K, held=held)
        half, count = method.half_bandwidth, len(labels)
        working.say("bandwidth", half=half, whole=2 * half - 1, count=count)
        working.matrix("cholesky", labels, labels, method.L)
    for id in working.cases():
        with working.refusing():
            _case(working, method, Loading(skeleton, id))


def _ends(names: tuple[str, ...]) -> list[str]:
    return [f"{name}{end}" for end in "ij" for name in names]


def _member(working: Working, method: Assembly, m: int) -> None:
    skeleton, kind = method.skeleton, working.model.kind
    element, freedoms = skeleton.elements[m], skeleton.freedoms[m].tolist()
    moves, pushes, nodes = _ends(freedoms_of(kind)), _ends(forces_of(kind)), skeleton.labels(freedoms)
    if not description.is_plain(element):
        half = skeleton.width
        working.matrix("cantilever", moves[half:], pushes[half:], element.cantilever_flexibility, id=element.id)
    if element.releases:
        working.say("released", id=element.id)
    if element.rigid.any():
        working.say("inextensible", id=element.id)
    if element.is_bar and not is_truss(kind):
        working.say("bar", id=element.id)
    # A bar has stiffness only along its axis.
    shown = [0, skeleton.width] if is_truss(kind) else list(range(len(moves)))
    moves, pushes = [moves[k] for k in shown], [pushes[k] for k in shown]
    working.matrix("local", pushes, moves, method.local[m][np.ix_(shown, shown)], id=element.id)
    working.matrix("turn", moves, nodes, element.turn[shown], id=element.id)
    working.matrix("turned", skeleton.labels(freedoms, as_force=True), nodes, method.turned[m], id=element.id)


def _sums(working: Working, skeleton: Skeleton) -> None:
    ids = [node.id for node in working.model.nodes]
    terms: list[list[list[str]]] = [[[] for _ in ids] for _ in ids]
    for element, ends in zip(skeleton.elements, skeleton.geometry.ends, strict=True):
        for row in (0, 1):
            for column in (0, 1):
                terms[ends[column]][ends[row]].append(f"K{'ij'[row]}{'ij'[column]}[{element.id}]")
    for node in np.unique(np.flatnonzero(skeleton.springs) // skeleton.width):
        terms[node][node].append("ks")
    columns = [Column(id, [" + ".join(cell) or "0" for cell in column]) for id, column in zip(ids, terms, strict=True)]
    working.table("sums", [Column(shared("node"), ids), *columns])
    if skeleton.springs.any():
        working.say("springs")


def _case(working: Working, method: Assembly, loading: Loading) -> None:
    case = method.solve(loading)
    states.load_vector(working, method.unknowns, case.fixed, case.node_loads, case.F)
    unknowns = Column(shared("unknown"), method.unknowns.labels)
    working.table("solution", [unknowns, Column("y", cells(case.y)), Column("d", cells(case.d))])
    _local_movements(working, case.fixed, case.state)
    states.final_forces(working, case.fixed, case.state)
    working.compare(loading.id, whole_state(case.state, working.results[loading.id]))


def _local_movements(working: Working, fixed: State, state: State) -> None:
    skeleton, released = state.loading.skeleton, state.displacements - fixed.displacements
    local = np.array([each.turn @ released[at] for each, at in zip(skeleton.elements, skeleton.freedoms, strict=True)])
    names, scale = _ends(freedoms_of(working.model.kind)), float(np.abs(local).max())
    shown = [0, skeleton.width] if is_truss(working.model.kind) else range(len(names))
    columns = [Column(names[k], cells(local[:, k], scale=scale)) for k in shown]
    working.table("movements", [description.member_column(skeleton), *columns])

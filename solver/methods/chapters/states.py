"""The tables of a case that the matrix methods share: the fixed state, the loads, the end forces and the reactions."""

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.blocks import Column
from kingpost.model.kinds import forces_of, is_truss
from kingpost.solver.methods.chapters.description import forces, load_formulas, row_labels, span_loads, sway_table
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import end_labels, known_end_forces
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.unknowns import Unknowns


def number_unknowns(working: Working, unknowns: Unknowns) -> None:
    skeleton = unknowns.skeleton
    if rigid := np.flatnonzero(skeleton.rigid).tolist():
        working.say("methods.inextensible", members=joined([skeleton.rows[r].owner for r in rigid]))
        sliding = [k for k in skeleton.free if not skeleton.is_rotation[k]]
        labels = row_labels(skeleton, rigid, deformations=True)
        working.matrix("methods.ties", labels, skeleton.labels(sliding), unknowns.ties[:, sliding])
        sway_table(working, skeleton, unknowns.named, unknowns.shapes)
    if not unknowns.named:
        working.say("methods.no_unknowns")
    meanings = [
        shared(
            "rotation" if skeleton.is_rotation[k] else "sway" if rigid else "translation",
            node=skeleton.node_of(k),
            axis=skeleton.name(k)[1:].upper(),
        )
        for k in unknowns.named
    ]
    numbers = Column(shared("number"), list(range(1, len(meanings) + 1)))
    working.table(
        "methods.unknowns",
        [numbers, Column(shared("unknown"), unknowns.labels), Column(shared("meaning"), meanings)],
        labels=2,
    )


def end_force_table(working: Working, key: str, loading: Loading, values: Floats, known: object = True) -> None:
    """A row for each end of each member. In a frame with turned members, the same forces follow in the nodes' axes."""
    skeleton, names = loading.skeleton, forces_of(working.model.kind)
    columns = [
        Column(shared("member"), [element.id for element in skeleton.elements for _ in "ij"]),
        Column(shared("end"), [f"{end} = {getattr(each, end)}" for each in working.model.members for end in "ij"]),
    ]
    shown = np.broadcast_to(np.asarray(known), values.shape).reshape(-1, skeleton.width)
    local = values.reshape(-1, skeleton.width)
    turned = np.array([each.turn.T @ ends for each, ends in zip(skeleton.elements, values, strict=True)]).reshape(
        local.shape
    )
    columns += [Column(name, forces(loading, local[:, c], shown[:, c])) for c, name in enumerate(names)]
    whole = shown.all(axis=1)
    columns += [Column(name.upper(), forces(loading, turned[:, c], whole)) for c, name in enumerate(names)]
    working.table(key, columns, labels=2)


def load_vector(working: Working, unknowns: Unknowns, fixed: State, node_loads: Floats, F: Floats) -> None:
    """The fixed state, if there is one, and F."""
    loading, labels = fixed.loading, Column(shared("unknown"), unknowns.labels)
    if loading.is_nodal:
        working.table("methods.nodal_loads", [labels, Column("F", forces(loading, F))])
    else:
        working.say("methods.two_states")
        span_loads(working, loading)
        end_force_table(working, "methods.fixed_state", loading, fixed.end_forces)
        if any(span.element.is_bar and span.loads.breaks for span in loading.spans):
            working.say("methods.loaded_bars")
        if loading.loads_members and not is_truss(working.model.kind):
            load_formulas(working, "methods.fixed_end_formulas")
        if loading.imposes_strain:
            working.say("methods.fixed_strain")
            passed = [k for k in unknowns.tied if fixed.displacements[k]]
            columns = [Column(shared("freedom"), loading.skeleton.labels(passed))]
            working.table(
                "methods.passed_on", [*columns, Column(shared("movement"), cells(fixed.displacements[passed]))]
            )
        parts = ((shared("node_loads"), node_loads), (shared("fixing"), node_loads - F), ("F", F))
        working.table("methods.loads", [labels, *(Column(name, forces(loading, values)) for name, values in parts)])
    if len(unknowns.ties) and not unknowns.is_rotation.all():
        working.say("methods.sway_loads")


def final_forces(working: Working, fixed: State, state: State) -> None:
    """The fixed state, the released state and their sum."""
    loading, skeleton = state.loading, state.loading.skeleton
    known = known_end_forces(skeleton)
    if skeleton.rigid.any():
        working.say("methods.axial_by_statics")
    if not loading.is_nodal:
        labels = [label for each in end_labels(skeleton) for label in each]
        before, after = fixed.end_forces.ravel(), state.end_forces.ravel()
        columns = [Column(shared("end_force"), labels), Column(shared("fixed"), forces(loading, before))]
        columns.append(Column(shared("released"), forces(loading, after - before, known.ravel())))
        columns.append(Column(shared("sum"), forces(loading, after, known.ravel())))
        working.table("methods.both_states", columns, id=skeleton.elements[0].id)
    equilibrium(working, state)


def equilibrium(working: Working, state: State) -> None:
    """The end forces, then node by node their sum against the load, which gives the reactions at the supports."""
    loading, skeleton = state.loading, state.loading.skeleton
    if skeleton.undetermined.any():
        working.say(
            "methods.undetermined", forces=joined(row_labels(skeleton, np.flatnonzero(skeleton.undetermined).tolist()))
        )
    end_force_table(working, "methods.end_forces", loading, state.end_forces, known_end_forces(skeleton))
    supported = skeleton.fixed | (skeleton.springs > 0)
    known = ~(np.abs(skeleton.a[skeleton.undetermined]) > 1e-12).any(axis=0) | ~supported
    columns = [
        Column(shared("freedom"), skeleton.labels(range(skeleton.size), as_force=True)),
        Column(shared("member_sum"), forces(loading, state.reactions + loading.nodal, known)),
        Column(shared("node_loads"), forces(loading, loading.nodal)),
        Column(shared("unbalanced"), forces(loading, state.reactions, ~supported)),
        Column(shared("reaction"), forces(loading, state.reactions, supported & known)),
    ]
    working.table("methods.equilibrium", columns)

"""What slope-deflection and moment distribution share: the frame with no axial strain, and its fixed-end moments."""

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.blocks import Column
from kingpost.model.structure import Model
from kingpost.model.units import MOMENT
from kingpost.solver.methods.chapters import description
from kingpost.solver.methods.chapters.description import forces, row_labels
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import Comparison, displacements, end_moments
from kingpost.solver.methods.structure.bending import Bending, Locked
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import without_axial_strain


def frame_of(working: Working, members: int) -> Bending:
    working.require_plane_frame()
    working.require_small(members)
    return Bending(Skeleton(without_axial_strain(working.model)))


def end_column(frame: Bending) -> Column:
    return Column(shared("end"), [frame.label(end) for end in frame.ends])


def describe(working: Working, frame: Bending) -> None:
    skeleton = frame.skeleton
    working.say("methods.no_axial_strain")
    description.describe(working, skeleton, cosines=False)
    working.say(
        "methods.end_names",
        example=frame.label(frame.ends[0]),
        id=skeleton.elements[frame.beams[0]].id,
        node=skeleton.elements[frame.beams[0]].member.i,
    )
    if frame.overhangs:
        working.say("methods.overhangs", members=joined([skeleton.elements[m].id for m in sorted(frame.overhangs)]))
    description.sway_table(working, skeleton, frame.named, frame.shapes)
    beams, unit = [skeleton.elements[m].id for m in frame.beams], working.unit(MOMENT)
    working.matrix("methods.chords", beams, frame.labels[frame.rotations :], -frame.turns[::2, frame.rotations :])
    terms = (("rii", np.diag(frame.r)[::2]), ("rij", np.diag(frame.r, 1)[::2]), ("rjj", np.diag(frame.r)[1::2]))
    columns = [Column(name, cells(values), unit) for name, values in terms]
    working.table("methods.end_stiffness", [Column(shared("member"), beams), *columns])
    if special := [skeleton.elements[m].id for m in frame.beams if not description.is_plain(skeleton.elements[m])]:
        working.say("methods.special_members", members=joined(special))
    columns = [Column(shared("force"), row_labels(skeleton, frame.links)), Column("k", frame.link_stiffness)]
    columns += [
        Column(label, cells(frame.stretch[:, u], scale=1.0))
        for u, label in enumerate(frame.labels)
        if frame.stretch[:, u].any()
    ]
    working.table("methods.links", columns)


def locked_state(working: Working, frame: Bending, loading: Loading, locked: Locked) -> None:
    description.span_loads(working, loading)
    passed = [k for k in frame.unknowns.tied if locked.movement[k]]
    columns = [Column(shared("freedom"), frame.skeleton.labels(passed))]
    working.table("methods.passed_on", [*columns, Column(shared("movement"), cells(locked.movement[passed]))])
    if loading.is_nodal and not frame.overhangs:
        working.say("methods.no_fixed_moments")
    else:
        moments = Column("μ", forces(loading, locked.moments), working.unit(MOMENT))
        working.table("methods.fixed_moments", [end_column(frame), moments])
    if loading.loads_members:
        working.formula(shared("fixed_end_formulas"))
    if loading.imposes_strain:
        working.say("methods.fixed_strain")
    if locked.link_forces.any():
        links = Column(shared("force"), row_labels(frame.skeleton, frame.links))
        working.table("methods.locked_links", [links, Column("p0", forces(loading, locked.link_forces))])
    on_nodes = frame.shapes.T @ loading.nodal
    parts = ((shared("node_loads"), on_nodes), (shared("member_loads"), locked.loads - on_nodes), ("W", locked.loads))
    columns = [Column(name, forces(loading, values)) for name, values in parts]
    if frame.sways or on_nodes.any():
        working.table("methods.work", [Column(shared("unknown"), frame.labels), *columns])


def compare(working: Working, frame: Bending, loading: Loading, moments: Floats, x: Floats | None = None) -> None:
    """With the solver under the same assumption, and then for the model as given."""
    model = frame.skeleton.model

    def against(taken: Model) -> Comparison:
        case = working.solver(taken, loading.id)
        found = end_moments(frame, loading, moments, case)
        return found if x is None else found + displacements(loading, frame.named, x, case)

    working.compare(loading.id, against(model), None if model is working.model else against(working.model))

"""The chapter of plastic collapse."""

import numpy as np

from kingpost.model.arrays import without_noise
from kingpost.model.blocks import Column, Text
from kingpost.model.diagnostics import named
from kingpost.model.units import MOMENT
from kingpost.solver.methods.chapters import description, hinges
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.comparison import end_forces
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.plastic.collapse import Collapse, collapse, loads_alone, require_plastic_moments
from kingpost.solver.methods.plastic.history import History
from kingpost.solver.methods.plastic.theorems import Mechanism
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton


def write(working: Working) -> None:
    working.require_plane_frame()
    working.require_small(members=30)
    skeleton = Skeleton(loads_alone(working.model))
    require_plastic_moments(skeleton)
    force = Force(skeleton)
    working.say("about")
    working.say("assumptions")
    description.describe(working, skeleton, cosines=False)
    _strengths(working, skeleton)
    working.say("degree", degree=force.indeterminacy, most=force.indeterminacy + 1)
    working.say("places")
    for id in working.cases(working.results.enveloped):
        with working.refusing():
            if skeleton.model is not working.model and Loading(Skeleton(working.model), id).imposes_strain:
                message = f"the settlements, temperature and misfit of case {id} are left out"
                cure = "they change the order of the hinges and the first yield, but not the collapse factor"
                working.warn(message, working.phrase("no_strains", case=id), cure)
            loading = Loading(skeleton, id)
            _case(working, loading, collapse(force, loading))


def _strengths(working: Working, skeleton: Skeleton) -> None:
    rows: list[tuple[str, float, float]] = []
    for element in (each for each in skeleton.elements if not each.is_bar):
        for step in element.profile.steps:
            for x in (step.start, step.end) if step.last else (step.start,):
                label = element.id if element.profile.is_prismatic else f"{element.id}@{x:.5g}"
                rows.append((label, *element.profile.strengths(step, x)))
    unit = working.unit(MOMENT)
    columns = [Column(shared("member"), [row[0] for row in rows]), Column("Mp", [row[1] for row in rows], unit)]
    if any(row[2] for row in rows):
        columns.append(Column("My", [My or None for _, _, My in rows], unit))
        columns.append(Column(working.phrase("shape_factor"), [Mp / My if My else None for _, Mp, My in rows]))
    working.table("strengths", columns)


def _case(working: Working, loading: Loading, found: Collapse) -> None:
    history = found.history
    description.span_loads(working, loading)
    hinges.stages(working, history)
    hinges.hinges_in_order(working, history)
    if found.mechanism:
        hinges.final_moments(working, history)
        _mechanism(working, history, found.mechanism)
    working.heading("checks")
    working.say("elastic_check")
    working.compare(loading.id, end_forces(history.elastic, working.solver(loading.skeleton.model, loading.id)))
    names: list[Text] = [working.phrase(name) for name in ("by_hinges", "by_work", "by_statics")]
    factors = [found.factor, found.mechanism.factor, found.static] if found.mechanism else [None, None, found.static]
    working.table("factors", [Column(working.phrase("way"), names), Column("λ", factors)])
    if not found.is_confirmed:
        working.warn(
            f"the collapse factor of case {loading.id} is not confirmed: the hinges give {found.factor:.6g}, "
            f"and the static theorem {found.static:.6g}",
            working.phrase("unconfirmed", case=loading.id, factor=found.factor, static=found.static),
            "rely only on the static theorem's factor, which is a lower bound",
        )
        return
    _axial_forces(working, loading.id, found)
    working.say("confirmed", factor=found.factor)
    if found.safety_factor:
        working.say("safety", first=history.first_yield, factor=found.factor, safety=found.safety_factor)
    else:
        working.say("no_safety")
    if found.factor < 1:
        working.say("fails")


def _mechanism(working: Working, history: History, mechanism: Mechanism) -> None:
    sections, skeleton = history.sections, history.sections.skeleton
    working.heading("mechanism")
    working.say("about_mechanism")
    hinges.shape(working, history, mechanism)
    columns = [
        Column(working.phrase("section"), [*map(sections.label, mechanism.sections), "Σ"]),
        Column("θ", [*mechanism.rotations.tolist(), None]),
        Column("dy", [*cells(np.array([mechanism.drops[s] for s in mechanism.sections]), scale=skeleton.arm), None]),
        Column("Mp", [*sections.Mp[mechanism.sections].tolist(), None]),
        Column("Mp |θ|", [*mechanism.internal.tolist(), float(mechanism.internal.sum())]),
    ]
    working.table("internal", columns, totals=1)
    movements = without_noise(mechanism.movements * skeleton.freedom_arms, 1e3 * skeleton.arm) / skeleton.freedom_arms
    moved = np.flatnonzero(movements).tolist()
    loaded = [m for m, span in enumerate(sections.loading.spans) if span.loads.breaks]
    names: list[Text] = [
        *skeleton.labels(moved),
        *(working.phrase("on_member", id=skeleton.elements[m].id) for m in loaded),
    ]
    blanks = [None] * (len(loaded) + 1)
    work = np.array([*mechanism.on_nodes[moved], *mechanism.on_members[loaded], mechanism.external])
    columns = [
        Column(working.phrase("where"), [*names, "Σ"]),
        Column(shared("movement"), [*movements[moved].tolist(), *blanks]),
        Column(shared("node_loads"), [*cells(sections.loading.nodal[moved]), *blanks]),
        Column(working.phrase("work"), cells(work, scale=1e3 * largest(work))),
    ]
    working.table("external", columns, totals=1)
    working.formula(f"λ = {mechanism.internal.sum():.6g} / {mechanism.external:.6g} = {mechanism.factor:.6g}")


def _axial_forces(working: Working, id: str, found: Collapse) -> None:
    forces = found.axial_forces()
    if crushed := [each.member for each in forces if each.share > 1]:
        working.warn(
            f"in case {id}, the axial force alone yields {named('member', crushed)} before the collapse factor",
            working.phrase("crushed", case=id, members=joined(crushed)),
            "the method counts only bending, so the true collapse factor is lower; look for members nearly in line",
        )
    elif known := [each for each in forces if each.of_squash_load and each.share > 1e-9]:
        working.say("axial", member=max(known).member, percent=100 * max(known).share)

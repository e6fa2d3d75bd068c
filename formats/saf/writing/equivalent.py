"""The model as SAF can hold it: a space frame with supports in global axes, and members of one section each."""

from math import inf

import numpy as np
from msgspec.structs import replace

from kingpost.formats.common.description import Job
from kingpost.formats.common.equivalents.carried import carried_to_nodes
from kingpost.formats.common.equivalents.idle import idle_directions, loaded
from kingpost.formats.common.equivalents.loads import each_case, self_weight_as_loads, summed_at_nodes
from kingpost.formats.saf.restraint import in_global_axes, stiffnesses, support_of
from kingpost.model.diagnostics import counted, listed, named
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, FREEDOMS, freedoms_of, is_flat
from kingpost.model.records import DistributedMoment, LoadCase, MemberLoad, PointMoment, Settlement
from kingpost.model.structure import Model


def _uneven_bars(model: Model) -> set[str]:
    return {member.id for member in model.members if member.segments and model.is_bar(member)}


def with_weight_as_loads(model: Model, vertical: str) -> Model:
    """A case keeps its self weight only if SAF's own means the same: the weight alone, once, down Z."""
    is_plain = vertical == "Z" and not _uneven_bars(model)

    def stays(case: LoadCase) -> bool:
        others = case.nodal or case.member or case.settlements or case.temperature or case.misfit
        return is_plain and case.self_weight == (0, 0, -1) and not others

    pairs = zip(model.load_cases, self_weight_as_loads(model).load_cases, strict=True)
    return model.replace(load_cases=[case if stays(case) else weighed for case, weighed in pairs])


def with_plain_bars(model: Model, job: Job) -> Model:
    """Truss members become uniform. The loads of those that were not, and moments on any, go to their nodes."""
    uneven, bars = _uneven_bars(model), {member.id for member in model.members if model.is_bar(member)}

    def goes(load: MemberLoad) -> bool:
        return load.member in (bars if isinstance(load, PointMoment | DistributedMoment) else uneven)

    staying = {case.id: [load for load in case.member if not goes(load)] for case in model.load_cases}
    model, carried = carried_to_nodes(each_case(model, lambda c: replace(c, member=list(filter(goes, c.member)))))
    job.renaming.unloaded = {id for members in carried.values() for id in members}
    return each_case(model, lambda case: replace(case, member=staying[case.id]))


def with_global_supports(model: Model, job: Job) -> Model:
    """Refuses an inclined support, unless it acts as one in global axes does."""
    own, supports, refused = np.isin(np.arange(6), COMPONENTS[model.kind]), [], []
    turns = {}
    for support in model.supports:
        stiffness = np.where(own, stiffnesses(support), 0.0).tolist()
        turned = in_global_axes(stiffness, support_axes(support.angle)) if support.angle else stiffness
        if turned is None:
            refused.append(support)
        elif support.angle:
            turns[support.node] = support_axes(support.angle)
        supports.append(support_of(support.node, turned or stiffness))
    if refused:
        message = f"the saf format cannot hold inclined supports ({named('node', [each.node for each in refused])})"
        job.log.loss(message, model.origin.place(refused[0]), "write another format, such as json")

    def settled(case: LoadCase) -> LoadCase:
        totals = summed_at_nodes(case.settlements, FREEDOMS)
        for node in totals.keys() & turns.keys():
            totals[node] = (np.reshape(totals[node], (2, 3)) @ turns[node]).ravel().tolist()
        return replace(case, settlements=[Settlement(node, *total) for node, total in totals.items()])

    return each_case(model.replace(supports=supports), settled)


def in_space(model: Model, job: Job) -> Model:
    """SAF has no plane models or trusses. Supports hold what the kind lacks, and rotations that nothing resists."""
    own, flat = freedoms_of(model.kind), is_flat(model.kind)
    members = [
        replace(member, type="truss", releases_i=(), releases_j=())
        if model.is_bar(member)
        else replace(
            member,
            releases_i=tuple(name for name in own if name in member.releases_i),
            releases_j=tuple(name for name in own if name in member.releases_j),
        )
        for member in model.members
    ]
    geometry = Geometry(model)
    held = np.zeros((len(model.nodes), 6))
    for support in model.supports:
        held[geometry.node_index[support.node]] = stiffnesses(support)
    if lacking := [k for k in range(6) if k not in COMPONENTS[model.kind]]:
        held[:, lacking] = inf
        what = "keep it in its plane" if flat else "keep its joints from spinning"
        names = listed([FREEDOMS[k] for k in lacking])
        job.log.note(f"SAF has no {model.kind.replace('_', ' ')}: every node is held in {names}, to {what}")
    idle = [each for each in idle_directions(geometry) if (each.freedom or 0) >= 3]
    # Holding a loaded one would hide a mechanism.
    busy = {(each.node, each.freedom) for _, each in loaded(geometry, idle)}
    if spinning := [each for each in idle if (each.node, each.freedom) not in busy]:
        for each in spinning:
            held[each.node, each.freedom] = inf
        count = counted(len({each.node for each in spinning}), "node")
        job.log.note(f"rotations that nothing resists or loads are held at {count}, so that a receiver can solve")
    supports = [support_of(node.id, row) for node, row in zip(model.nodes, held.tolist(), strict=True) if any(row)]
    return model.replace(kind="space_frame", members=members, supports=supports)

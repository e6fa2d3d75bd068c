"""A frame member as several members in line."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from msgspec.structs import replace

from kingpost.formats.common.equivalents.ids import unused
from kingpost.formats.common.equivalents.loads import each_case
from kingpost.formats.common.equivalents.sections import stretches
from kingpost.formats.common.equivalents.spans import between, extent, moved
from kingpost.model.geometry import LENGTH_TOLERANCE, Geometry
from kingpost.model.records import LoadCase, Member, MemberLoad, Misfit, Node
from kingpost.model.structure import Model

# The ids of the parts of each member that was cut, from node i to node j.
Parts = dict[str, list[str]]


@dataclass
class _Cut:
    stations: list[float]  # from node i, with both ends
    members: list[Member]


def split_stepped(model: Model) -> tuple[Model, Parts]:
    """Each stepped frame member becomes one member for each step. Turn self weight into loads first."""
    return split(model, {})


def split(model: Model, at: Mapping[str, Sequence[float]]) -> tuple[Model, Parts]:
    """Cuts frame members at their steps, and at the given distances from node i.

    The parts of member 7 are 7.1, 7.2 and so on, and the nodes between them are 7:1, 7:2. No cut falls in a rigid zone.
    """
    rows = [k for k, m in enumerate(model.members) if (m.segments or m.id in at) and not model.is_bar(m)]
    if not rows:
        return model, {}
    geometry = Geometry(model)
    nodes, node_ids, member_ids = list(model.nodes), set(geometry.node_index), set(geometry.member_index)
    cuts: dict[str, _Cut] = {}
    for row in rows:
        member, length = model.members[row], float(geometry.lengths[row])
        stations = _stations(member, length, at.get(member.id, ()))
        joints = [member.i]
        for k, x in enumerate(stations[1:-1], 1):
            point = geometry.points[geometry.ends[row, 0]] + geometry.projections[row] * (x / length)
            nodes.append(Node(unused(f"{member.id}:{k}", node_ids), *point.tolist()))
            joints.append(nodes[-1].id)
            node_ids.add(joints[-1])
        cuts[member.id] = _Cut(stations, _parts(member, stations, [*joints, member.j], member_ids))
        model.origin.inherit(cuts[member.id].members, [member] * len(joints))
    members = [part for m in model.members for part in (cuts[m.id].members if m.id in cuts else [m])]
    model = each_case(model.replace(nodes=nodes, members=members), lambda case: _shared_out(case, cuts))
    return model, {id: [part.id for part in cut.members] for id, cut in cuts.items() if len(cut.members) > 1}


def _stations(member: Member, length: float, wanted: Sequence[float]) -> list[float]:
    """A cut within a typed rounding of another, or of a rigid zone, is left out: the sliver could not be solved."""
    gap = LENGTH_TOLERANCE * length
    inner = [member.rigid_i, length - member.rigid_j]
    steps = [a for (_, _, before), (a, _, after) in pairwise(stretches(member, length)) if before != after]
    for x in (*steps, *wanted):
        k = bisect_right(inner, x)
        if 0 < k < len(inner) and inner[k - 1] + gap < x < inner[k] - gap:
            inner.insert(k, x)
    return [0.0, *inner[1:-1], length]


def _parts(member: Member, stations: list[float], joints: list[str], taken: set[str]) -> list[Member]:
    steps = stretches(member, stations[-1])
    starts, parts = [step[0] for step in steps], []
    for k, (a, b) in enumerate(pairwise(stations)):
        middle = (max(a, member.rigid_i) + min(b, stations[-1] - member.rigid_j)) / 2
        id = unused(f"{member.id}.{k + 1}", taken) if len(stations) > 2 else member.id
        taken.add(id)
        section = steps[bisect_right(starts, middle) - 1][2]
        part = replace(member, id=id, i=joints[k], j=joints[k + 1], section=section, segments=())
        if k > 0:
            part.releases_i, part.rigid_i = (), 0.0
        if k < len(stations) - 2:
            part.releases_j, part.rigid_j = (), 0.0
        parts.append(part)
    return parts


def _shared_out(case: LoadCase, cuts: dict[str, _Cut]) -> LoadCase:
    loads = [part for w in case.member for part in (_load_parts(w, cuts[w.member]) if w.member in cuts else [w])]
    heats = [
        replace(heat, member=id)
        for heat in case.temperature
        for id in ([part.id for part in cuts[heat.member].members] if heat.member in cuts else [heat.member])
    ]
    misfits = [part for m in case.misfit for part in (_misfit_parts(m, cuts[m.member]) if m.member in cuts else [m])]
    return replace(case, member=loads, temperature=heats, misfit=misfits)


def _load_parts(load: MemberLoad, cut: _Cut) -> list[MemberLoad]:
    length = cut.stations[-1]
    first, last = (min(bisect_right(cut.stations, x), len(cut.members)) - 1 for x in extent(load, length))
    found = []
    for k in range(first, last + 1):
        if part := between(load, cut.stations[k], cut.stations[k + 1], length):
            found.append(moved(part, cut.members[k].id, cut.stations[k]))
    return found


def _misfit_parts(misfit: Misfit, cut: _Cut) -> list[Misfit]:
    lengths = [b - a - m.rigid_i - m.rigid_j for m, (a, b) in zip(cut.members, pairwise(cut.stations), strict=True)]
    strain = misfit.dL / sum(lengths)
    return [Misfit(part.id, strain * length) for part, length in zip(cut.members, lengths, strict=True)]

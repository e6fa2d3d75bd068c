"""A frame member as several members in line."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

from msgspec.structs import replace

from kingpost.formats.common.equivalents.ids import unused
from kingpost.formats.common.equivalents.loads import each_case
from kingpost.formats.common.equivalents.sections import stretches
from kingpost.formats.common.equivalents.spans import between, extent, moved
from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import LENGTH_TOLERANCE, Geometry
from kingpost.model.records import LoadCase, Member, MemberLoad, Misfit, Node, Section
from kingpost.model.shapes import by_properties
from kingpost.model.structure import Model

# The ids of the parts of each member that was cut, from node i to node j.
Parts = dict[str, list[str]]
# Changes in a member's flexibility: one that no result shows, and one that no design would.
_ROUNDING, _SLIGHT = 1e-7, 1e-3


@dataclass
class _Cut:
    stations: list[float]  # from node i, with both ends
    members: list[Member]


def split_stepped(model: Model, log: Log | None = None) -> tuple[Model, Parts]:
    """Each stepped frame member becomes one member for each step. Turn self weight into loads first.

    The parts of member 7 are 7.1, 7.2 and so on, and the nodes between them are 7:1, 7:2. No cut falls in a rigid zone.
    The log is told of each step that is too short to keep.
    """
    rows = [k for k, m in enumerate(model.members) if m.segments and not model.is_bar(m)]
    if not rows:
        return model, {}
    geometry = Geometry(model)
    nodes, node_ids, member_ids = list(model.nodes), set(geometry.node_index), set(geometry.member_index)
    cuts: dict[str, _Cut] = {}
    for row in rows:
        member, length = model.members[row], float(geometry.lengths[row])
        stations = _stations(member, length)
        joints = [member.i]
        for k, x in enumerate(stations[1:-1], 1):
            point = geometry.points[geometry.ends[row, 0]] + geometry.projections[row] * (x / length)
            nodes.append(Node(unused(f"{member.id}:{k}", node_ids), *point.tolist()))
            joints.append(nodes[-1].id)
            node_ids.add(joints[-1])
        cuts[member.id] = _Cut(stations, _parts(member, stations, [*joints, member.j], member_ids))
        model.origin.inherit(cuts[member.id].members, [member] * len(joints))
    if log is not None:
        _report_slivers(model, cuts, log)
    members = [part for m in model.members for part in (cuts[m.id].members if m.id in cuts else [m])]
    model = each_case(model.replace(nodes=nodes, members=members), lambda case: _shared_out(case, cuts))
    return model, {id: [part.id for part in cut.members] for id, cut in cuts.items() if len(cut.members) > 1}


def _stations(member: Member, length: float) -> list[float]:
    """A cut within a typed rounding of another, or of a rigid zone, is left out: the sliver could not be solved."""
    gap = LENGTH_TOLERANCE * length
    inner = [member.rigid_i, length - member.rigid_j]
    steps = [a for (_, _, before), (a, _, after) in pairwise(stretches(member, length)) if before != after]
    for x in steps:
        k = bisect_right(inner, x)
        if 0 < k < len(inner) and inner[k - 1] + gap < x < inner[k] - gap:
            inner.insert(k, x)
    return [0.0, *inner[1:-1], length]


def _report_slivers(model: Model, cuts: dict[str, _Cut], log: Log) -> None:
    """A short step that is very weak, such as one that stands for a hinge, matters however short it is."""
    sections = {section.id: by_properties(section, model.kind) for section in model.sections}
    changes = [(m, _change_of_flexibility(m, cuts[m.id], sections)) for m in model.members if m.id in cuts]
    if changes := [(member, change) for member, change in changes if change > _ROUNDING]:
        worst, change = max(changes, key=lambda each: each[1])
        message = (
            f"a step of {named('member', [member.id for member, _ in changes])} is too short to be an element, and "
            f"takes the section beside it: this changes the flexibility of member {worst.id} by {100 * change:.2g} %"
        )
        cure = "lengthen or remove the step; for a hinge, use a release"
        (log.loss if change > _SLIGHT else log.warning)(message, model.origin.place(worst), cure)


def _change_of_flexibility(member: Member, cut: _Cut, sections: dict[str, Section]) -> float:
    """The largest share by which the sum of length over A, I or J differs between the member and its parts."""
    length = cut.stations[-1]
    low, high = member.rigid_i, length - member.rigid_j
    parts = [(a, b, part.section) for (a, b), part in zip(pairwise(cut.stations), cut.members, strict=True)]
    changes = [0.0]
    for name in ("A", "Iz", "Iy", "J"):
        sizes = [
            [(a, b, getattr(sections[s], name)) for a, b, s in each] for each in (stretches(member, length), parts)
        ]
        if all(size for _, _, size in sizes[0]):
            before, after = (sum(max(0.0, min(b, high) - max(a, low)) / size for a, b, size in each) for each in sizes)
            changes.append(abs(after / before - 1))
    return max(changes)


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

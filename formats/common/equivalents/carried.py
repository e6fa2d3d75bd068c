"""Member loads that pass straight to the nodes: those on truss members and on rigid zones."""

from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from kingpost.formats.common.equivalents.loads import each_case
from kingpost.formats.common.equivalents.sections import sections_by_properties, stretches, uniform_bars
from kingpost.formats.common.equivalents.spans import between, span_of, to_global
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, FORCES
from kingpost.model.records import LoadCase, Member, MemberLoad, NodalLoad, SpreadLoad
from kingpost.model.structure import Model

# By case, then by member: [end, fx to mz], what the nodes exert on the member, in its local axes, to carry the loads
# that were moved. Added to the end forces of the new model, they give those of the old.
Carried = dict[str, dict[str, Floats]]


def carried_to_nodes(model: Model) -> tuple[Model, Carried]:
    """Loads on truss members and on rigid zones become nodal loads, and truss members become uniform.

    Turn self weight into loads first. The model must have no tapered member.
    """
    geometry = Geometry(model)
    areas = {section.id: section.A for section in sections_by_properties(model).sections}
    carried: Carried = {}

    def change(case: LoadCase) -> LoadCase:
        kept: list[MemberLoad] = []
        passed: dict[int, Floats] = {}
        for load in case.member:
            row = geometry.member_index[load.member]
            member, length = model.members[row], float(geometry.lengths[row])
            if model.is_bar(member):
                shares = _bar_shares(load, member, geometry.axes[row], length, areas)
            elif member.rigid_i or member.rigid_j:
                inner, shares = _zone_shares(load, member, geometry.axes[row], length)
                kept += [inner] if inner else []
            else:
                kept.append(load)
                continue
            if shares.any():
                passed[row] = passed.get(row, 0.0) + shares
        carried[case.id] = {model.members[row].id: -shares for row, shares in passed.items()}
        nodal = [load for row, shares in passed.items() for load in end_loads(geometry, row, shares)]
        return replace(case, nodal=case.nodal + nodal, member=kept)

    return uniform_bars(each_case(model, change)), carried


def end_loads(geometry: Geometry, row: int, local: Floats) -> list[NodalLoad]:
    """Loads [end, fx to mz] in a member's axes, as loads on its nodes."""
    member, own = geometry.model.members[row], COMPONENTS[geometry.model.kind]
    ends = zip((member.i, member.j), to_global(local, geometry.axes[row]).tolist(), strict=True)
    return [NodalLoad(node, **{FORCES[k]: load[k] for k in own}) for node, load in ends if any(load)]


def _zone_shares(load: MemberLoad, member: Member, axes: Floats, length: float) -> tuple[MemberLoad | None, Floats]:
    """The part of the load on the flexible length, and what the rest puts on each node."""
    low, high = member.rigid_i, length - member.rigid_j
    inner, shares = between(load, low, high, length), np.zeros((2, 6))
    if inner is None or isinstance(load, SpreadLoad):
        for end, (a, b, node) in enumerate(((0.0, low, 0.0), (high, length, length))):
            if part := between(load, a, b, length):
                shares[end] = span_of(part, axes, length).resultant(node)
    return inner, shares


def _bar_shares(load: MemberLoad, bar: Member, axes: Floats, length: float, areas: dict[str, float]) -> Floats:
    """Across the bar it is a simply supported beam. Along it, each end takes its share of the stiffness."""
    span = span_of(load, axes, length)
    total, shares = span.resultant(0.0), np.zeros((2, 6))
    if bar.segments or bar.rigid_i or bar.rigid_j:
        along = _uneven_share(load, bar, axes, length, areas)
    else:
        along = sum(force[0] * x / length for x, force in span.points())
    shares[1, :3] = along, total[5] / length, -total[4] / length
    shares[0, :3] = total[:3] - shares[1, :3]
    return shares


def _uneven_share(load: MemberLoad, bar: Member, axes: Floats, length: float, areas: dict[str, float]) -> float:
    """The part of an axial load that reaches node j of a bar with steps or rigid zones."""
    low, high = bar.rigid_i, length - bar.rigid_j
    steps = [(max(a, low), min(b, high), areas.get(name) or 1.0) for a, b, name in stretches(bar, length)]

    def give(x: float) -> float:
        return sum(max(0.0, min(b, x) - a) / area for a, b, area in steps)

    parts: list[MemberLoad | None] = [load]
    if isinstance(load, SpreadLoad):
        cuts = sorted({0.0, length, *(x for step in steps for x in step[:2])})
        parts = [between(load, a, b, length) for a, b in pairwise(cuts)]
    points = [point for part in parts if part for point in span_of(part, axes, length).points()]
    return float(sum(force[0] * give(x) for x, force in points) / give(length))

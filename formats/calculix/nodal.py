"""Every action on a member as loads on nodes: CalculiX heats nodes, not members, and has few beam loads."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from kingpost.formats.calculix.mesh import DIVISIONS
from kingpost.formats.common.equivalents import fixed_ends
from kingpost.formats.common.equivalents.loads import summed_at_nodes
from kingpost.formats.common.equivalents.spans import Span, between, span_of, to_global
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import FORCES
from kingpost.model.records import LoadCase, MemberLoad, SpreadLoad


def nodal_loads(case: LoadCase, geometry: Geometry) -> tuple[Floats, dict[int, Floats]]:
    """The loads [node, fx to mz] on the joints and, by member, the forces [inner node, xyz] along it.

    The inner forces only bend the span into its shape. The joints take whatever else makes their own movement exact.
    The members must be uniform, with no misfit, and with no load on a truss member.
    """
    model, loads = geometry.model, np.zeros((len(geometry.points), 6))
    materials, sections = {m.id: m for m in model.materials}, {s.id: s for s in model.sections}
    for node, load in summed_at_nodes(case.nodal, FORCES).items():
        loads[geometry.node_index[node]] += load
    ends: dict[int, Floats] = defaultdict(lambda: np.zeros((2, 6)))
    inner: dict[int, Floats] = defaultdict(lambda: np.zeros((DIVISIONS - 1, 6)))
    properties = [(materials[member.material], sections[member.section]) for member in model.members]
    for heat in case.temperature:
        row = geometry.member_index[heat.member]
        ends[row] += fixed_ends.of_temperature(heat, *properties[row]) * np.repeat([1, not geometry.is_bar[row]], 3)
    for each in case.member:
        row = geometry.member_index[each.member]
        axes, length = geometry.axes[row], float(geometry.lengths[row])
        ends[row] += fixed_ends.of_load(span_of(each, axes, length), length, *properties[row])
        inner[row] += _lumped(each, axes, length)
    for row, forces in inner.items():
        length = float(geometry.lengths[row])
        for k, force in enumerate(forces, 1):
            at = length * k / DIVISIONS
            ends[row] -= fixed_ends.of_load(Span(at, at, force, force), length, *properties[row])
    for row, local in ends.items():
        loads[geometry.ends[row]] += to_global(local, geometry.axes[row])
    return loads, {row: forces[:, :3] @ geometry.axes[row] for row, forces in inner.items()}


def _lumped(load: MemberLoad, axes: Floats, length: float) -> Floats:
    """Each element passes its share to its two ends, as a simply supported beam does."""
    stations, forces = np.linspace(0.0, length, DIVISIONS + 1).tolist(), np.zeros((DIVISIONS + 1, 6))
    for k, (a, b) in enumerate(pairwise(stations)):
        if part := between(load, a, b, length):
            total = span_of(part, axes, length).resultant(a)
            far = np.array([total[0] / 2, total[5] / (b - a), -total[4] / (b - a)])
            forces[k : k + 2, :3] += [total[:3] - far, far]
            if not isinstance(load, SpreadLoad):
                break
    return forces[1:-1]

"""What one load case does to the members, as arrays in their local axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.model.geometry import Geometry, field_array, index_array
from kingpost.model.load_table import load_table
from kingpost.model.records import LoadCase, MemberLoad


@dataclass(frozen=True)
class MemberLoads:
    """Loads are rows of six components, fx to mz. A load whose `span` is one point is concentrated.

    `weight` holds the self-weight factors. `stretched` lists members with a temperature or misfit, and `free_strain`
    the strain that each would take if free, in the order of the internal forces.
    """

    member: Ints
    span: Floats  # [load, a or b]
    intensity: Floats  # [load, at a or b, component]
    weight: Floats
    stretched: Ints
    free_strain: Floats

    @property
    def has_forces(self) -> bool:
        return bool(len(self.member) or self.weight.any())


def member_loads(case: LoadCase, geometry: Geometry, flexible_lengths: Floats) -> MemberLoads:
    member = index_array(case.member, "member", geometry.member_index) if case.member else np.zeros(0, np.intp)
    span, intensity = _forces(case.member, member, geometry) if case.member else (np.zeros((0, 2)), np.zeros((0, 2, 6)))
    actions = [*case.temperature, *case.misfit]
    stretched = index_array(actions, "member", geometry.member_index) if actions else np.zeros(0, np.intp)
    heated, misfitting = np.split(stretched, [len(case.temperature)])
    alpha = field_array(geometry.model.materials, "alpha")[geometry.material_rows[heated]]
    free_strain = np.zeros((len(stretched), 6))
    # The hotter face lengthens, which bends the member away from it.
    for column, name, sign in ((0, "dT", 1), (4, "gradient_z", -1), (5, "gradient_y", -1)):
        free_strain[: len(heated), column] = sign * alpha * field_array(case.temperature, name)
    free_strain[len(heated) :, 0] = field_array(case.misfit, "dL") / flexible_lengths[misfitting]
    free_strain[geometry.is_bar[stretched], 1:] = 0.0
    return MemberLoads(member, span, intensity, np.array(case.self_weight or (0.0, 0.0, 0.0)), stretched, free_strain)


def _forces(loads: list[MemberLoad], member: Ints, geometry: Geometry) -> tuple[Floats, Floats]:
    table = load_table(loads)
    direction = np.where(table.is_global[:, None], geometry.axes[member, :, table.axis], np.eye(3)[table.axis])
    direction *= np.where(table.projected, np.hypot(direction[:, 1], direction[:, 2]), 1.0)[:, None]
    span = np.clip(table.span, 0.0, geometry.lengths[member, None])
    # A distributed load wholly in the slack past an end has no length left, and must not count as concentrated.
    direction[table.is_spread & (span[:, 0] == span[:, 1])] = 0.0
    components = np.hstack([direction * ~table.is_moment[:, None], direction * table.is_moment[:, None]])
    return span, table.values[:, :, None] * components[:, None, :]


def combined(cases: Sequence[MemberLoads], factors: Floats) -> MemberLoads:
    scaled = list(zip(cases, factors.tolist(), strict=True))
    return MemberLoads(
        np.concatenate([case.member for case in cases]),
        np.concatenate([case.span for case in cases]),
        np.concatenate([case.intensity * factor for case, factor in scaled]),
        np.sum([case.weight * factor for case, factor in scaled], axis=0),
        np.concatenate([case.stretched for case in cases]),
        np.concatenate([case.free_strain * factor for case, factor in scaled]),
    )

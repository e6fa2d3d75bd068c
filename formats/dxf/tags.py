"""A model's supports, loads and member features as tags: a block on the node or member, with its text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kingpost.formats.dxf import naming, wording
from kingpost.formats.dxf.stamps import Stamp
from kingpost.model import records
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import freedoms_of
from kingpost.model.records import LoadCase, Member, MemberLoad, Support

# Where the tags of one member stand, in turn. The first is off the middle, where braces cross.
_SHARES = (0.45, 0.72, 0.22, 0.6, 0.33, 0.85)


@dataclass
class Tag:
    """In the model's axes. `upward` is the way that the block's Y should point; `ends` are those of its member."""

    block: str
    layer: str
    text: str
    at: Floats
    stamp: Stamp
    upward: Floats | None = None
    ends: Floats | None = None
    is_mirrored: bool = False
    # The two points between which a distributed load acts.
    covers: Floats | None = None


class Tags:
    def __init__(self, geometry: Geometry, *, supplied: bool = False) -> None:
        self.geometry, self.model, self.supplied = geometry, geometry.model, supplied
        self.placed: Counter[str] = Counter()
        self.alike = Counter(case.id.casefold() for case in self.model.load_cases)

    def _on_node(self, block: str, layer: str, text: str, node: str, upward: Floats | None = None) -> Tag:
        # The ids of a user's own drawing change when it is edited, so there a tag goes by its place alone.
        stamp = Stamp(supplied=True) if self.supplied else Stamp(node=node)
        return Tag(block, layer, text, self.geometry.points[self.geometry.node_index[node]], stamp, upward)

    def on_member(self, block: str, layer: str, text: str, member: str, a: float | None = None) -> Tag:
        row = self.geometry.member_index[member]
        ends = self.geometry.points[self.geometry.ends[row]]
        share = _SHARES[self.placed[member] % len(_SHARES)] if a is None else a / self.geometry.lengths[row]
        self.placed[member] += a is None
        stamp = Stamp(supplied=True) if self.supplied else Stamp(member=member)
        return Tag(block, layer, text, ends[0] + share * (ends[1] - ends[0]), stamp, ends=ends)

    def support(self, support: Support) -> Tag:
        kind, held = self.model.kind, set(support.fixed)
        own, is_plane = freedoms_of(kind), kind.startswith("plane")
        tag = self._on_node("KP_SUPPORT", naming.SUPPORTS, wording.support(support), support.node)
        if is_plane:
            tag.upward, tag.stamp.turn = support_axes(support.angle)[1], support.angle
        if support.springs:
            return tag
        if held == {"uy" if is_plane else "uz"} and (is_plane or not support.angle) and not self.supplied:
            tag.block, tag.text = "KP_ROLLER", ""
        elif held == {name for name in own if name[0] == "u"} and not support.angle:
            tag.block, tag.text = "KP_PIN", ""
        elif held == set(own) and not support.angle:
            tag.block, tag.text = "KP_FIXED", ""
        return tag

    def features(self, members: Iterable[Member]) -> Iterator[Tag]:
        for member in members:
            if text := wording.features(member):
                yield self.on_member("KP_NOTE", naming.PROPERTIES, text, member.id)

    def loads(self, case: LoadCase) -> Iterator[Tag]:
        layer = f"{naming.LOADS}_{naming.safe_layer(case.id)}"
        is_named = layer == f"{naming.LOADS}_{case.id}" and self.alike[case.id.casefold()] == 1
        for tag in self._loads(case, layer):
            tag.text += "" if is_named else f" CASE={wording.name(case.id)}"
            yield tag

    def _loads(self, case: LoadCase, layer: str) -> Iterator[Tag]:
        for load in case.nodal:
            force, text = np.array([load.fx, load.fy, load.fz]), wording.pairs(wording.stated(load, least="fy"))
            tag = self._on_node("KP_FORCE" if force.any() else "KP_MOMENT", layer, text, load.node)
            tag.upward, tag.is_mirrored = -force if force.any() else None, not force.any() and load.mz < 0
            yield tag
        for moved in case.settlements:
            yield self._on_node("KP_NOTE", layer, wording.pairs(wording.stated(moved, least="uy")), moved.node)
        for member_load in case.member:
            yield self._member_load(member_load, layer)
        strains: list[tuple[Any, str]] = [(each, "dT") for each in case.temperature]
        for each, least in strains + [(each, "dL") for each in case.misfit]:
            yield self.on_member("KP_NOTE", layer, wording.pairs(wording.stated(each, least=least)), each.member)

    def _member_load(self, load: MemberLoad, layer: str) -> Tag:
        row, axis = self.geometry.member_index[load.member], "xyz".index(load.dir.lower())
        a: float | None = load.a
        if isinstance(load, records.ConcentratedLoad):
            value, block = load.value, "KP_FORCE" if isinstance(load, records.PointLoad) else "KP_MOMENT"
        else:
            value, block = (
                load.w1 + (load.w2 or 0.0),
                "KP_SPREAD" if isinstance(load, records.DistributedLoad) else "KP_MOMENT",
            )
            end = float(self.geometry.lengths[row]) if load.b is None else load.b
            a = (load.a + end) / 2 if load.a or load.b is not None else None
        tag = self.on_member(block, layer, wording.member_load(load), load.member, a)
        tag.stamp.a = load.a if isinstance(load, records.ConcentratedLoad) else None
        if isinstance(load, records.DistributedLoad) and tag.ends is not None:
            tag.covers = tag.ends[0] + np.outer((load.a, end), self.geometry.directions[row])
        if block == "KP_MOMENT":
            tag.is_mirrored = value < 0
        else:
            tag.upward = (self.geometry.axes[row] if load.dir.islower() else np.eye(3))[axis] * (
                1 if value <= 0 else -1
            )
        return tag

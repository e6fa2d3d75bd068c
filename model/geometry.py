"""The model's geometry as arrays: points, member ends, lengths and local axes."""

from contextlib import suppress
from functools import cached_property
from itertools import repeat
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.structure import Model

# A member whose direction is within this of Z, or of its y_axis, is parallel to it.
PARALLEL = 1e-9
# A distance along a member may pass its end by this share of its length, since users type rounded lengths.
LENGTH_TOLERANCE = 1e-4


def field_array(records: list[Any], name: str) -> Floats:
    return np.fromiter(map(attrgetter(name), records), float, len(records))


def index_array(records: list[Any], name: str, index: dict[str, int]) -> Ints:
    """The position of the id that each record names, or -1 if there is no such id."""
    ids = list(map(attrgetter(name), records))
    if len(ids) > 1:
        # One call for all the ids is twice as fast, once the index outgrows the processor's cache.
        with suppress(KeyError):
            return np.fromiter(itemgetter(*ids)(index), np.intp, len(ids))
    return np.fromiter(map(index.get, ids, repeat(-1)), np.intp, len(ids))


def index_of(records: list[Any]) -> dict[str, int]:
    return dict(zip(map(attrgetter("id"), records), range(len(records)), strict=True))


class Geometry:
    """Rows follow `model.nodes` and `model.members`. Each array is made when first used, and not updated after."""

    def __init__(self, model: Model) -> None:
        self.model = model

    @cached_property
    def node_index(self) -> dict[str, int]:
        return index_of(self.model.nodes)

    @cached_property
    def member_index(self) -> dict[str, int]:
        return index_of(self.model.members)

    @cached_property
    def points(self) -> Floats:
        """[node, xyz]"""
        return np.stack([field_array(self.model.nodes, axis) for axis in "xyz"], axis=1)

    @cached_property
    def ends(self) -> Ints:
        """[member, 2]: the rows of nodes i and j."""
        return np.stack([index_array(self.model.members, end, self.node_index) for end in "ij"], axis=1)

    @cached_property
    def material_rows(self) -> Ints:
        return index_array(self.model.members, "material", index_of(self.model.materials))

    @cached_property
    def section_rows(self) -> Ints:
        """-1 for a stepped member."""
        return index_array(self.model.members, "section", index_of(self.model.sections))

    @cached_property
    def special(self) -> list[int]:
        """The members that are more than a prismatic line with the kind's defaults."""
        return [
            k
            for k, m in enumerate(self.model.members)
            if m.type
            or m.y_axis is not None
            or m.releases_i
            or m.releases_j
            or m.rigid_i
            or m.rigid_j
            or m.inextensible
            or m.segments
            or m.section_j
        ]

    @cached_property
    def is_bar(self) -> Bools:
        members = self.model.members
        bars = np.full(len(members), self.model.kind.endswith("truss"))
        bars[self.special] = [self.model.is_bar(members[k]) for k in self.special]
        return bars

    @cached_property
    def projections(self) -> Floats:
        """[member, xyz]: node j minus node i."""
        return np.subtract(self.points.take(self.ends[:, 1], axis=0), self.points.take(self.ends[:, 0], axis=0))

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.sqrt(np.einsum("mk,mk->m", self.projections, self.projections))
        return lengths

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round the nodes."""
        return float(np.linalg.norm(np.ptp(self.points, axis=0))) if len(self.points) else 0.0

    @cached_property
    def parts(self) -> Ints:
        """[node]: the row of the first node that members join it to. Nodes of one part share it."""
        part = np.arange(len(self.points))
        while ((joined := part[self.ends])[:, 0] != joined[:, 1]).any():
            np.minimum.at(part, joined.max(axis=1), joined.min(axis=1))
            while (part[part] != part).any():
                part = part[part]
        return part

    @cached_property
    def directions(self) -> Floats:
        """[member, xyz]: the direction cosines."""
        return self.projections / self.lengths[:, None]

    @cached_property
    def axes(self) -> Floats:
        """[member, local axis, xyz]. `axes[m] @ v` turns a global vector into the member's local axes."""
        x = self.directions
        y = np.cross([0.0, 0.0, 1.0], x)
        y[np.hypot(x[:, 0], x[:, 1]) < PARALLEL] = (0.0, 1.0, 0.0)
        for k in self.special:
            if (given := self.model.members[k].y_axis) is not None:
                y[k] = given
        y -= np.einsum("mk,mk->m", y, x)[:, None] * x
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        return np.stack([x, y, np.cross(x, y)], axis=1)

    def to_global(self, local: Floats) -> Floats:
        """Turns [member, ..., 6] from local to global axes."""
        return np.reshape(local.reshape(len(local), -1, 3) @ self.axes, local.shape)


def support_axes(angle: float) -> Floats:
    """[support axis, xyz], for an angle in degrees. Exact at right angles."""
    quarters, rest = divmod(angle, 90.0)
    cos, sin = float(np.cos(np.radians(rest))), float(np.sin(np.radians(rest)))
    for _ in range(int(quarters) % 4):
        cos, sin = -sin, cos
    return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])


def resultant(forces: Floats, points: Floats) -> Floats:
    """The six components about the origin of forces and moments [point, 6]."""
    return np.concatenate([forces[:, :3].sum(axis=0), (np.cross(points, forces[:, :3]) + forces[:, 3:]).sum(axis=0)])

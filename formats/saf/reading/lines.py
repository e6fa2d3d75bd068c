"""A member as SAF has it: a line through several nodes, which becomes one of ours between each pair."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import dist

from msgspec.structs import replace

from kingpost.formats.common.equivalents.ids import unused
from kingpost.formats.common.equivalents.spans import between, extent, moved
from kingpost.formats.saf.reading.rows import Row
from kingpost.model.arrays import Floats
from kingpost.model.geometry import LENGTH_TOLERANCE, PARALLEL, Geometry
from kingpost.model.kinds import FREEDOMS, Direction, Freedom
from kingpost.model.records import Member, MemberLoad, Node, SpreadLoad, Vector
from kingpost.model.structure import Model

# Programs write positions to the millimetre.
ROUNDING = 1e-3


def point(node: Node) -> Vector:
    return node.x, node.y, node.z


@dataclass
class Line:
    """`spans` holds the member from each joint to the next, with no ends or id until `finish`."""

    row: Row
    joints: list[Node]
    spans: list[Member]
    releases: tuple[set[Freedom], set[Freedom]] = field(default_factory=lambda: (set(), set()))
    is_twisted: bool = False

    def __post_init__(self) -> None:
        self.stations = [0.0, *accumulate(dist(point(a), point(b)) for a, b in pairwise(self.joints))]
        self.length = self.stations[-1]
        self.is_bar = self.spans[0].type == "truss"
        self.has_inner_nodes = len(self.joints) > 2

    def position(self, row: Row, column: str, further: float = 0.0) -> float:
        """The distance from the start of the point that a load's or a support's row gives."""
        given = row.number(column) + further
        relative = row.choice("Coordinate definition", ("Relative", "Absolute")) == "Relative"
        x, slack = given * self.length if relative else given, max(ROUNDING, LENGTH_TOLERANCE * self.length)
        if not -slack <= x <= self.length + slack:
            cure = "a Relative position runs from 0 to 1" if relative else "an Absolute position is a length"
            message = f"{column}: {given:g} is outside member {self.row.name}, which is {self.length:.10g} long"
            raise row.fault(column, message, cure)
        x = min(max(x, 0.0), self.length)
        return self.length - x if row.choice("Origin", ("From start", "From end"), "From start") == "From end" else x

    def span_at(self, x: float) -> int:
        return min(bisect_right(self.stations, x), len(self.spans)) - 1

    def axes(self, k: int) -> Floats:
        """[local axis, xyz] of a span."""
        start, end = self.joints[k : k + 2]
        alone = Model("space_frame", nodes=[start, end], members=[replace(self.spans[k], i=start.id, j=end.id)])
        axes: Floats = Geometry(alone).axes[0]
        return axes

    def is_twisted_by(self, dir: Direction) -> bool:
        """Whether a moment about that direction has a part about the axis of some span."""
        if dir.islower():
            return dir == "x"
        k = "XYZ".index(dir)
        return any(abs(point(a)[k] - point(b)[k]) > PARALLEL * self.length for a, b in pairwise(self.joints))

    def joint_at(self, x: float, nodes: dict[str, Node]) -> Node:
        """The joint there. A new one is made if need be, and added to `nodes`."""
        k = self.span_at(x)
        low, high = self.stations[k : k + 2]
        if min(x - low, high - x) <= ROUNDING:
            return self.joints[k + (high - x < x - low)]
        share = (x - low) / (high - low)
        place = (a + share * (b - a) for a, b in zip(point(self.joints[k]), point(self.joints[k + 1]), strict=True))
        node = Node(unused(f"{self.row.name}:{len(self.joints) - 1}", nodes), *place)
        nodes[node.id] = node
        self.joints.insert(k + 1, node)
        self.stations.insert(k + 1, x)
        self.spans.insert(k + 1, replace(self.spans[k]))
        return node

    def finish(self, taken: set[str]) -> None:
        """Names the spans and joins them up, once no more joints will be made."""
        name = self.row.name
        for k, span in enumerate(self.spans):
            span.id = unused(f"{name}.{k + 1}", taken) if len(self.spans) > 1 else name
            span.i, span.j = self.joints[k].id, self.joints[k + 1].id
            taken.add(span.id)
        first, last = self.releases
        # Free to twist at one end or at both, it carries no torque; but at both it could spin.
        if len(self.spans) == 1 and "rx" in first and not self.is_twisted:
            last = last - {"rx"}
        self.spans[0].releases_i = tuple(name for name in FREEDOMS if name in first)
        self.spans[-1].releases_j = tuple(name for name in FREEDOMS if name in last)

    def spans_between(self, a: float, b: float) -> range:
        """The spans that the stretch from a to b covers, more than by a rounding."""
        return range(self.span_at(a + ROUNDING), min(bisect_left(self.stations, b - ROUNDING), len(self.spans)))

    def shared_out(self, load: MemberLoad) -> list[MemberLoad]:
        """A load on the whole line, as loads on its spans."""
        first, last = map(self.span_at, extent(load, self.length))
        parts = []
        for k in range(first, last + 1):
            low, high = self.stations[k : k + 2]
            if part := between(load, low, high, self.length):
                if isinstance(part, SpreadLoad) and part.b == high:
                    part = replace(part, b=None)
                parts.append(moved(part, self.spans[k].id, low))
        return parts

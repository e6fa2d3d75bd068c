"""The sheets of nodes and of members, with each member's path, local axes and steps."""

from contextlib import suppress
from itertools import accumulate, pairwise
from math import cos, dist, hypot, radians, sin

from msgspec.structs import replace

from kingpost.formats.common.tables.headers import fold
from kingpost.formats.saf.layout import COORDINATES, MEMBERS, NODES, OFFSETS, SECTIONS, STEPS
from kingpost.formats.saf.reading.lines import ROUNDING, Line, point
from kingpost.formats.saf.reading.properties import Properties
from kingpost.formats.saf.reading.rows import BadRow, Row, Workbook
from kingpost.model.records import Member, Node, Vector

_AXES = ("Y by vector", "Z by vector", "Y by point", "Z by point")
_BEHAVIOURS = ("Standard", "Axial force only", "Compression only", "Tension only")
_CENTRED = ("", "centre", "center")
_ECCENTRIC = "an offset from the nodes changes the forces, and is not modelled"


class Framework:
    """The nodes and lines of a workbook. A name whose row is at fault is in `node_rows` or `member_rows` alone."""

    def __init__(self, book: Workbook, properties: Properties) -> None:
        self.properties = properties
        self.nodes: dict[str, Node] = {}
        self.lines: dict[str, Line] = {}
        self.node_rows, self.member_rows = _by_name(book, NODES, "node"), _by_name(book, MEMBERS, "member")
        self._steps = _by_name(book, STEPS, "arbitrary definition")
        for name, row in self.node_rows.items():
            with suppress(BadRow):
                self.nodes[name] = Node(name, *(row.number(column) for column in COORDINATES))
        for name, row in self.member_rows.items():
            with suppress(BadRow):
                self.lines[name] = self._line(row)

    def node(self, row: Row, column: str, name: str | None = None) -> Node:
        if node := self.nodes.get(row.reference(column, self.node_rows, NODES, name)):
            return node
        raise BadRow

    def line(self, row: Row, column: str) -> Line:
        if line := self.lines.get(row.reference(column, self.member_rows, MEMBERS)):
            return line
        raise BadRow

    def _line(self, row: Row) -> Line:
        behaviour = row.choice("Behaviour in analysis", _BEHAVIOURS, "Standard")
        if behaviour in _BEHAVIOURS[2:]:
            row.refuse("Behaviour in analysis", f"'{behaviour}' in a member", "the analysis is linear")
        if fold(row.text("System line", "")) not in _CENTRED:
            row.refuse("System line", "a system line off the centre", _ECCENTRIC)
        if offsets := [name for name in (*OFFSETS, "Eccentricity ey", "Eccentricity ez") if row.number(name, 0.0)]:
            row.refuse(offsets[0], "a member's eccentricity", _ECCENTRIC)
        member = Member("", type=None if behaviour == "Standard" else "truss", group=row.label("Layer"))
        self._give_section(member, row, "Cross section", row.text("Cross section"))
        corners, joints, spans = self._corners(row), [], []
        inner = [self.node(row, "Internal nodes", name) for name in dict.fromkeys(row.names("Internal nodes", ""))]
        for start, end in pairwise(corners):
            found = sorted((x, node.id) for node in inner if (x := _along(node, start, end)) is not None)
            joints += [start, *(self.nodes[id] for _, id in found)]
            y_axis = _y_axis(row, start, end)
            spans += [replace(member, y_axis=y_axis) for _ in range(len(found) + 1)]
        line = Line(row, [*joints, corners[-1]], spans)
        if (stray := {node.id for node in inner} - {node.id for node in line.joints}) and not _is_curved(row):
            message = f"internal node {min(stray)} does not lie between the ends of member {row.name}"
            raise row.fault("Internal nodes", message, "correct the node's coordinates, or remove it from the list")
        if row.has("Arbitrary definition"):
            self._step(line, self._steps[row.reference("Arbitrary definition", self._steps, STEPS)])
        return line

    def _give_section(self, member: Member, row: Row, column: str, name: str) -> None:
        member.section = row.reference(column, self.properties.sections, SECTIONS, name)
        member.material = self.properties.material_of.get(name, "")

    def _corners(self, row: Row) -> list[Node]:
        by_ends = not row.has("Nodes") and row.has("Begin node")
        names = [row.text("Begin node"), row.text("End node")] if by_ends else row.names("Nodes")
        corners = [self.node(row, "Nodes", name) for name in names]
        if len(corners) < 2:
            raise row.fault("Nodes", f"member {row.name} needs two nodes", "part their names by ;, as in N1;N2")
        for start, end in pairwise(corners):
            if dist(point(start), point(end)) < 1e-12:
                message = f"member {row.name} has zero length: nodes {start.id} and {end.id} are at one point"
                raise row.fault("Nodes", message, "correct its nodes, or remove it")
        if _is_curved(row):
            row.refuse("Segments", "a member's curvature", "members are straight, from node to node")
        elif any(_along(b, a, c) is None for a, b, c in zip(corners, corners[1:], corners[2:], strict=False)):
            row.warn_once("Nodes", "each leg of a polyline takes its local axes from the member's one LCS")
        return corners

    def _step(self, line: Line, row: Row) -> None:
        numbers = [n for n in row.table.repeats if row.has(f"Cross sections {n}")]
        shares = [row.number(f"Span {n}") for n in numbers]
        if abs(sum(shares) - 1) > ROUNDING or min(shares) <= 0:
            raise row.fault("Span 1", f"the spans of {row.name} must be positive, and add up to 1", "correct them")
        if line.is_bar:
            line.row.refuse("Arbitrary definition", "a varying section in an axial member", "it is not read")
            return
        ends = [0.0, *(line.length * total / sum(shares) for total in accumulate(shares))]
        for x in ends[1:-1]:
            line.joint_at(x, self.nodes)
        for n, (a, b) in zip(numbers, pairwise(ends), strict=True):
            column = f"Cross sections {n}"
            text = row.text(column)
            names = [text] if text in self.properties.sections else text.replace(";", ",").split(",")
            if len({name.strip() for name in names}) > 1:
                row.refuse(column, "a member's taper", "only steps of one section each are read")
            if fold(row.text(f"Alignment {n}", "")) not in _CENTRED:
                row.refuse(f"Alignment {n}", "a step aligned off the centre", _ECCENTRIC)
            for k in line.spans_between(a, b):
                self._give_section(line.spans[k], row, column, names[0].strip())


def _by_name(book: Workbook, sheet: str, noun: str) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in book.rows(sheet):
        with suppress(BadRow):
            if rows.setdefault(row.name, row) is not row:
                raise row.fault("Name", f"{noun} {row.name} is defined twice", "give each one a name of its own")
    return rows


def _is_curved(row: Row) -> bool:
    return any(fold(name) != "line" for name in row.names("Segments", ""))


def _along(node: Node, start: Node, end: Node) -> float | None:
    """The node's distance from the start, if it lies between the two."""
    length, reach = dist(point(start), point(end)), _from(start, point(node))
    if not length:
        return None
    x = sum(a * b for a, b in zip(reach, _from(start, point(end)), strict=True)) / length
    off = hypot(*_cross(reach, _from(start, point(end)))) / length
    return x if node is not end and 0 < x < length and off <= max(2 * ROUNDING, 2e-4 * length) else None


def _from(start: Node, to: Vector) -> Vector:
    return to[0] - start.x, to[1] - start.y, to[2] - start.z


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _unit(a: Vector) -> Vector:
    size = hypot(*a)
    return a[0] / size, a[1] / size, a[2] / size


def _y_axis(row: Row, start: Node, end: Node) -> Vector | None:
    how, x = row.choice("LCS", _AXES), _unit(_from(start, point(end)))
    given = row.number(COORDINATES[0], 0.0), row.number(COORDINATES[1], 0.0), row.number(COORDINATES[2], 0.0)
    given = _from(start, given) if how.endswith("point") else given
    if hypot(*_cross(x, given)) <= 1e-6 * hypot(*given):
        cure = "give a vector or a point across the member"
        row.refuse("LCS", "an LCS that does not point across its member", "it fixes no local axes", cure)
        return None
    y = _unit(_cross(_cross(x, given), x) if how.startswith("Y") else _cross(given, x))
    z, angle = _cross(x, y), radians(row.number("LCS Rotation", 0.0))
    a, b, c = (round(p * cos(angle) + q * sin(angle), 15) + 0.0 for p, q in zip(y, z, strict=True))
    return a, b, c

"""The nodes: from a table of their own, or from the points at which members end."""

from itertools import product
from math import dist, floor

from kingpost.formats.common.tables.building.draft import Draft, Names
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.roles import AT_NODES, AXES
from kingpost.formats.common.tables.table import Table, label
from kingpost.model.records import Node

Point = tuple[float, ...]
# Shares of the structure's size. Points are one node within the first, and suspiciously near within the second.
_SAME, _NEAR = 1e-6, 1e-3


def point_in(draft: Draft, table: Table, row: int, end: str = "") -> Point | None:
    """`end` is "i" or "j" for the end of a member."""
    values = [draft.number(table, row, axis + end) for axis in AXES]
    for axis, value in zip("xy", values, strict=False):
        if value is None and axis + end in table.roles:
            draft.lacks(table, row, axis + end, axis)
            return None
    return tuple(0.0 if value is None else value for value in values)


def is_placed_by_point(draft: Draft, table: Table) -> bool:
    """Whether the table gives supports or loads at points, rather than the nodes themselves."""
    if table.first_of("node", "id") or not set(table.roles) & AT_NODES:
        return False
    if draft.job.main is not None:
        return not any(draft.of_sort("members"))
    others = [other for other in draft.of_sort("nodes") if other is not table]
    by_points = any("xi" in other.roles and "i" not in other.roles for other in draft.of_sort("members"))
    return by_points or any(
        other.first_of("node", "id") or len(other.rows) > len(table.rows) or not set(other.roles) & AT_NODES
        for other in others
    )


def first_number(draft: Draft, sort: str, *roles: str) -> int:
    """Rows with no ids count from 1, or from 0 if something cites a 0."""
    cited = (
        value
        for table in draft.of_sort(sort)
        for role in roles
        if role in table.roles
        for _, value in table.filled(table.roles[role])
    )
    return 0 if any(shown(value) in ("0", "0.0") for value in cited) else 1


def read_nodes(draft: Draft) -> None:
    nodes = draft.model.nodes
    earlier: dict[str, Node] = {}
    for table in draft.of_sort("nodes"):
        if is_placed_by_point(draft, table):
            continue
        key, before = table.first_of("node", "id"), len(nodes)
        if not key and nodes:
            message = "this second table of nodes has no ids, so its rows cannot be told from those of the first"
            draft.log.error(message, table.place(), "add a Node column, or remove one of the tables")
            continue
        start = 0 if key else first_number(draft, "members", "i", "j")
        for number, row in enumerate(table.rows, start):
            if all(table.value(row, role) is None for role in table.roles if role != key):
                continue  # a numbered row that was never filled
            if not key and row > table.rows[0] + number - start and draft.once(table, "gap"):
                draft.log.note(
                    "the nodes are numbered by their order, in which blank rows do not count", table.place(row)
                )
            id = draft.text(table, row, key) if key else str(number)
            if key:
                draft.lacks(table, row, key, "id")
            node = Node(id, *(point_in(draft, table, row) or ()))
            draft.node_of[table, row] = id
            if earlier.get(id) != node:  # a later table may repeat the coordinates
                nodes.append(draft.marked(node, table, row))
        earlier |= {node.id: node for node in nodes[before:]}
    draft.nodes = Names(earlier or (node.id for node in (draft.job.main.nodes if draft.job.main else ())))
    for table in draft.of_sort("at nodes"):
        if not table.first_of("node", "id"):
            _place_by_rows(draft, table)


def _place_by_rows(draft: Draft, table: Table) -> None:
    nodes = draft.model.nodes
    if len(table.rows) != len(nodes):
        message = f"the table at {label(table.columns[0])} names no nodes, and has not one row for each"
        draft.log.loss(message, table.place(), "add a Node column; if it is no input, title it Results")
        table.rows = []
    draft.node_of |= {(table, row): node.id for row, node in zip(table.rows, nodes, strict=False)}


class Points:
    """Finds the node at a point. `extent` holds the points that may be asked for."""

    def __init__(self, draft: Draft, extent: list[Point]) -> None:
        self.draft = draft
        known = [(node.x, node.y, node.z) for node in draft.model.nodes]
        sound = [point for point in known + extent if max(map(abs, point)) < 1e100] or [(0.0, 0.0, 0.0)]
        self.size = max(
            dist([min(each) for each in zip(*sound, strict=True)], [max(each) for each in zip(*sound, strict=True)]),
            1e-100,
        )
        self._exact: dict[Point, str] = {}
        self._boxes: dict[tuple[int, ...], list[Point]] = {}
        for point, node in zip(known, draft.model.nodes, strict=True):
            self._keep(point, node.id)

    def _box(self, point: Point, shift: tuple[int, ...] = (0, 0, 0)) -> tuple[int, ...]:
        scaled = (max(-1e15, min(1e15, value / (2 * _NEAR * self.size))) for value in point)
        return tuple(floor(value + side / 2) for value, side in zip(scaled, shift, strict=True))

    def _keep(self, point: Point, id: str) -> None:
        self._exact.setdefault(point, id)
        self._boxes.setdefault(self._box(point), []).append(point)

    def _nearest(self, point: Point) -> tuple[float, str]:
        boxes = {self._box(point, shift) for shift in product((-1, 1), repeat=3)}
        near = [
            (dist(point, other) / self.size, self._exact[other]) for box in boxes for other in self._boxes.get(box, ())
        ]
        return min(near, default=(1.0, ""))

    def find(self, point: Point) -> str:
        if point in self._exact:
            return self._exact[point]
        gap, id = self._nearest(point)
        return id if gap <= _SAME else ""

    def find_or_add(self, point: Point, table: Table, row: int, role: str) -> str:
        if id := self.find(point):
            return id
        draft, (gap, other) = self.draft, self._nearest(point)
        if gap < _NEAR and draft.once(table, "near"):
            message = f"this end is only {gap * self.size:.3g} from node {other}, and is not joined to it"
            draft.log.warning(message, table.place(row, role), "if they are one node, give both the same coordinates")
        number = len(draft.model.nodes) + 1
        while str(number) in draft.nodes.ids:
            number += 1
        self.add(str(number), point, table, row, role)
        return str(number)

    def add(self, id: str, point: Point, table: Table, row: int, role: str) -> None:
        self.draft.model.nodes.append(self.draft.marked(Node(id, *point), table, row, role))
        self.draft.nodes.ids.add(id)
        self._keep(point, id)


def place_by_points(draft: Draft) -> None:
    """Finds the node of each support and load that is given by its point. A side file leaves that to the main model."""
    points = None
    for table in draft.of_sort("nodes"):
        for row in table.rows if is_placed_by_point(draft, table) else ():
            if draft.job.main is not None and not draft.model.nodes:
                draft.node_of[table, row] = "@" + _written(draft, table, row)
                continue
            if (point := point_in(draft, table, row)) is None:
                continue
            points = points or Points(draft, [])
            draft.node_of[table, row] = points.find(point)
            if not draft.node_of[table, row]:
                draft.log.error(
                    f"there is no node at ({_written(draft, table, row)})",
                    table.place(row, "x"),
                    "correct the coordinates",
                )


def _written(draft: Draft, table: Table, row: int) -> str:
    """`4,0,3`. A star stands for any value, as does the lack of a column."""
    parts = []
    for axis in AXES if "z" in table.roles else "xy":
        if axis in table.roles:
            draft.lacks(table, row, axis, axis)
        is_open = axis not in table.roles or table.value(row, axis) == "*"
        parts.append("*" if is_open else shown(draft.number(table, row, axis) or 0.0))
    return ",".join(parts)

"""What the names in a side file stand for in the model."""

import unicodedata
from collections import defaultdict
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from kingpost.converters.supply.places import Places, parse_point, point_of, shown, written_points
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Log, listed, named, suggestion
from kingpost.model.records import Member
from kingpost.model.structure import Model

_POINT = "write @x,y or @x,y,z; with decimal commas, part them with semicolons"
_GROUP = ("layer:", "group:", "capa:", "grupo:")


def folded(name: str) -> str:
    """A name with no regard to case, accents, spaces or dashes: `IPE 300` is `ipe-300`."""
    letters = unicodedata.normalize("NFKD", name.replace("×", "x").casefold())
    return "".join(each for each in letters if each not in " \t_-" and not unicodedata.combining(each))


class Names:
    """A look-up that finds nothing logs an error. `reversed` holds the members that the side file runs backwards."""

    def __init__(self, model: Model, side: Model, scale: float, log: Log) -> None:
        self.model, self.side, self.log = model, side, log
        self.places = places = Places(model)
        self.node_rows, self.member_rows = places.geometry.node_index, places.geometry.member_index
        self.reversed: set[int] = set()
        self.own_nodes: dict[str, list[str]] = {}
        self.own_members: dict[str, list[int]] = {}
        self.found: dict[str, list[str]] = {}
        # People copy coordinates from the drawing as often as they convert them, so either will do.
        typed = written_points(side.replace(nodes=[]))
        self.scale = min((scale, 1.0), key=lambda by: places.misses(typed, by)) if scale != 1.0 else 1.0
        self._match_nodes(scale)
        if model.members:
            self._match_members()

    def error(self, message: str, record: object, help: str = "") -> None:
        self.log.error(message, self.side.origin.place(record), help)

    def _match_nodes(self, scale: float) -> None:
        nodes = self.side.nodes
        points = [point_of(node) / scale for node in nodes]
        # A table of supports or loads by node number has nodes, but no coordinates.
        if not np.any(points) and (len(nodes) > 1 or not self.places.nodes(np.zeros(3), scale)):
            return
        by = min((scale, 1.0), key=lambda by: self.places.misses(points, by)) if scale != 1.0 else 1.0
        for node, point in zip(nodes, points, strict=True):
            if node.id.startswith("@"):
                continue
            if node.id in self.own_nodes:
                self.error(f"node {node.id} is defined twice", node, "give each one an id of its own")
            self.own_nodes[node.id] = self._at(point, by, f"node {node.id}, {shown(point)},", node, node.id)

    def _at(self, point: Floats, scale: float, what: str, record: object, own_id: str = "") -> list[str]:
        rows = self.places.nodes(point, scale)
        ids = [self.model.nodes[row].id for row in rows]
        if not ids:
            self.error(f"{what} is not at a node of the input", record, self.places.nearest(point * scale))
        elif own_id in ids:
            return [own_id]
        elif len(ids) > 1 and not np.isnan(point).any():
            choices = listed([self.places.name(row) for row in rows], conjunction="or")
            self.error(f"{what} may be any of {named('node', ids)}", record, f"give its id, or {choices}")
            return []
        return ids

    def nodes(self, name: str, record: object) -> list[str]:
        if name not in self.found:
            self.found[name] = self._nodes(name, record)
        return self.found[name]

    def _nodes(self, name: str, record: object) -> list[str]:
        if name in self.own_nodes:
            return self.own_nodes[name]
        marked = self.places.drawn.marked if self.places.drawn else {}
        layers = [ids for layer, ids in marked.items() if folded(layer) == folded(_group_name(name))]
        if name in self.node_rows:
            if layers and layers[0] != [name]:
                self.error(f"{name} is both a node and a layer", record, f"write layer:{name}, or the node's @x,y,z")
            return [name]
        if name == "*":
            return list(self.node_rows)
        if name.startswith("@"):
            if (point := parse_point(name)) is not None:
                return self._at(point, self.scale, name, record)
            self.error(f"{name!r} is not a point", record, _POINT)
        elif layers:
            return layers[0]
        else:
            cure = f"name it by its id or its coordinates, such as {self.places.name(0)}" if self.model.nodes else ""
            self.error(f"the input has no node {name}", record, cure)
        return []

    def _ends(self, member: Member) -> tuple[str, str] | None:
        i, j = (self.nodes(end, member) if end else [] for end in (member.i, member.j))
        if len(i) == len(j) == 1:
            return i[0], j[0]
        if not (member.i and member.j) or len(i) > 1 or len(j) > 1:
            self.error(f"member {member.id} needs one node at each end", member, "give both i and j, or neither")
        return None

    def _match_members(self) -> None:
        between: dict[frozenset[str], list[int]] = defaultdict(list)
        own = [member for member in self.side.members if member.i or member.j]
        for row, member in enumerate(self.model.members if own else ()):
            between[frozenset((member.i, member.j))].append(row)
        for member in own:
            if member.id in self.own_members:
                self.error(f"member {member.id} is defined twice", member, "give each one an id of its own")
            self.own_members[member.id] = []
            if ends := self._ends(member):
                rows = between[frozenset(ends)]
                rows = [row for row in rows if self.model.members[row].id == member.id] or rows
                if len(rows) != 1:
                    count = "several members" if rows else "no member"
                    message = f"member {member.id}: the input has {count} between nodes {ends[0]} and {ends[1]}"
                    self.error(message, member, "a side file adds no members: correct its ends, or name it by its id")
                    continue
                self.own_members[member.id] = rows
                if self.model.members[rows[0]].i != ends[0]:
                    self.reversed.add(rows[0])

    def adopt_members(self) -> Model:
        """An input of nodes alone takes its members from the side file."""
        given = [(member, ends) for member in self.side.members if member.i and (ends := self._ends(member))]
        members = [replace(member, i=i, j=j) for member, (i, j) in given]
        self.model.origin.inherit(members, [member for member, _ in given])
        self.model = self.model.replace(members=members)
        self.places = Places(self.model)
        self.member_rows = self.places.geometry.member_index
        return self.model

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = defaultdict(list)
        for row, member in enumerate(self.model.members):
            by_name[member.group].append(row)
        by_name.pop("", None)
        return dict(by_name)

    def breadth(self, name: str) -> int:
        """Orders the assignments, so that the one that names fewer members wins."""
        if name in self.own_members or name in self.member_rows:
            return 3
        return 0 if name == "*" else 1 + name.startswith("@") * (1 + ("*" not in name))

    def members(self, name: str, record: object) -> list[int]:
        if name in self.own_members:
            return self.own_members[name]
        if name in self.member_rows:
            if self.groups.get(name, [self.member_rows[name]]) != [self.member_rows[name]]:
                self.error(f"{name} is both a member and a layer", record, f"write layer:{name}, or @x,y on the member")
            return [self.member_rows[name]]
        if name == "*":
            return list(range(len(self.model.members)))
        group = _group_name(name)
        alike = [each for each in self.groups if folded(each) == folded(group)]
        if group in self.groups or len(alike) == 1:
            return self.groups.get(group) or self.groups[alike[0]]
        if name.startswith("@"):
            return self._members_at(name, record)
        cure = suggestion(group, self.groups) or "name a member by its id, by @x,y,z on it, or all with *"
        self.error(f"the input has no member, layer or group {name}", record, cure)
        return []

    def _members_at(self, name: str, record: object) -> list[int]:
        if (point := parse_point(name)) is None:
            self.error(f"{name!r} is not a point", record, _POINT)
            return []
        rows = self.places.members(point * self.scale)
        if not rows:
            self.error(f"no member of the input passes through {name}", record, "give a point along the member")
        elif len(rows) > 1 and not np.isnan(point).any():
            ids = [self.model.members[row].id for row in rows]
            self.error(f"{name} lies on {named('member', ids)}", record, "give a point that is on one alone")
            return []
        return rows


def _group_name(name: str) -> str:
    return name.split(":", 1)[1].strip() if name.casefold().startswith(_GROUP) else name

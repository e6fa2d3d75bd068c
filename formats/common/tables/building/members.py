"""The members: their ends, and the features that their own rows or other tables give them."""

import re
from collections.abc import Iterator
from math import dist
from typing import Any

from kingpost.formats.common.tables.building.draft import Draft, Names
from kingpost.formats.common.tables.building.nodes import Points, point_in
from kingpost.formats.common.tables.building.properties import Catalogue, Stated
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import FEATURES, PROPERTIES
from kingpost.formats.common.tables.table import Table
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import Member, Segment

_Y_AXIS = ("y_axis_x", "y_axis_y", "y_axis_z")


def read_members(draft: Draft) -> None:
    members = draft.model.members
    earlier: dict[str, Member] = {}
    for table in draft.of_sort("members"):
        key, before = table.first_of("member", "id"), len(members)
        # A table of loads may cite members by their ends.
        by_ends = {} if set(table.roles) & PROPERTIES else {(each.i, each.j): id for id, each in earlier.items()}
        for row, i, j in _ends(draft, table):
            id = draft.text(table, row, key) if key else by_ends.get((i, j), str(len(members) + 1))
            if key:
                draft.lacks(table, row, key, "id")
            elif earlier and id not in earlier and draft.once(table, "second"):
                message = "this second table of members has no ids, and is added to the first"
                draft.log.warning(message, table.place(), "add a Member column, or remove the table if it is a copy")
            draft.member_of[table, row] = id
            if id not in earlier or (earlier[id].i, earlier[id].j) != (i, j):  # a later table may repeat the ends
                members.append(draft.marked(Member(id, i, j, group=draft.text(table, row, "group")), table, row))
        earlier |= {member.id: member for member in members[before:]}
    draft.members = Names(earlier or (member.id for member in (draft.job.main.members if draft.job.main else ())))
    _check_lengths(draft)


def _ends(draft: Draft, table: Table) -> Iterator[tuple[int, str, str]]:
    keys = ("member", "id", "length", "angle")
    rows = [
        row for row in table.rows if any(table.value(row, role) is not None for role in table.roles if role not in keys)
    ]
    if "ends" in table.roles:
        for row in rows:
            text = draft.text(table, row, "ends").strip("()[] ")
            pair = list(text) if text.isalpha() else re.split(r"\s*(?:->|→|[-–,;/ ])\s*", text)
            if len(pair) == 2:
                yield row, draft.nodes.find(pair[0]), draft.nodes.find(pair[1])
            else:
                draft.log.error(
                    f"{table.quoted(row, 'ends')} is not two nodes",
                    table.place(row, "ends"),
                    "write them as 1-2, or in two columns",
                )
    elif "i" in table.roles and (draft.model.nodes or "xi" not in table.roles):
        for row in rows:
            i, j = draft.text(table, row, "i"), draft.text(table, row, "j")
            if i and j:
                yield row, draft.nodes.find(i), draft.nodes.find(j)
            else:
                draft.lacks(table, row, "j" if i else "i", "node at that end")
    else:
        yield from _ends_by_points(draft, table, rows)


def _ends_by_points(draft: Draft, table: Table, rows: list[int]) -> Iterator[tuple[int, str, str]]:
    ends = {
        row: (a, b)
        for row in rows
        if (a := point_in(draft, table, row, "i")) and (b := point_in(draft, table, row, "j"))
    }
    points = Points(draft, [point for pair in ends.values() for point in pair])
    for row, pair in ends.items():
        ids = []
        for end, point in zip("ij", pair, strict=True):
            id = draft.text(table, row, end)
            if id and id not in draft.nodes.ids:
                points.add(id, point, table, row, end)
            elif id and points.find(point) != id:
                draft.log.error(
                    f"node {id} has other coordinates in an earlier row", table.place(row, "x" + end), "make them agree"
                )
            ids.append(id or points.find_or_add(point, table, row, "x" + end))
        yield row, ids[0], ids[1]


def _check_lengths(draft: Draft) -> None:
    """A stated length is not used, but one that disagrees shows a slip in the coordinates or in their unit."""
    for table in draft.of_sort("members"):
        if "length" not in table.roles:
            continue
        points = {node.id: (node.x, node.y, node.z) for node in draft.model.nodes}
        ends = {member.id: (points.get(member.i), points.get(member.j)) for member in draft.model.members}
        for row in table.rows:
            i, j = ends.get(draft.member_of.get((table, row), ""), (None, None))
            stated = draft.number(table, row, "length") if is_number(table.value(row, "length")) else None
            if stated and i and j and abs(stated - dist(i, j)) > 0.02 * dist(i, j):
                message = f"{table.quoted(row, 'length')} is not used: the nodes are {dist(i, j):.6g} apart"
                draft.log.warning(
                    message, table.place(row, "length"), "check the coordinates, their unit, and the member's ends"
                )
                break


class Targets:
    """The members that a row is about: one by its id, those of a group, or all."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.groups: dict[str, list[str]] = {}
        for member in draft.model.members:
            self.groups.setdefault(member.group, []).append(member.id)
        self.group_names = Names(self.groups)

    def of(self, table: Table, row: int) -> list[str]:
        draft = self.draft
        if table.sort == "members":
            return [draft.member_of[table, row]] if (table, row) in draft.member_of else []
        role = next((role for role in ("member", "id", "group") if table.value(row, role) is not None), "")
        if not role:
            draft.lacks(table, row, table.first_of("member", "id", "group"), "member")
            return []
        text = draft.text(table, row, role)
        if role != "group" and (id := draft.members.find(text)) in draft.members.ids:
            return [id]
        if text == "*" or draft.words.meaning("rows", text) == "all":
            return [member.id for member in draft.model.members] or ["*"]
        if draft.job.main is not None and role == "group" and text in draft.members.ids and text not in self.groups:
            return [f"group:{text}"]
        return self.groups.get(self.group_names.find(text), [text])


def give_features(draft: Draft, catalogue: Catalogue) -> None:
    members = {member.id: member for member in reversed(draft.model.members)}
    targets = Targets(draft)
    stated: dict[str, Stated] = {}
    for table in draft.of_sort("members", "on members", "segments"):
        roles = set(table.roles) & (FEATURES | PROPERTIES | {"segment"})
        if table.sort == "on members" and set(table.roles) & {"direction", "a", "load", "value"}:
            roles.discard("type")  # of the load
        for row in table.rows if roles else ():
            features = _features(draft, table, row, roles, catalogue)
            values = catalogue.stated_in(table, row)
            for id in targets.of(table, row):
                if id not in members and draft.job.main is not None:
                    members[id] = draft.marked(Member(id), table, row)
                    draft.model.members.append(members[id])
                if not members:
                    if draft.once("no members"):
                        cure = "head the columns of their nodes Node i and Node j"
                        draft.log.error("no table gives the ends of the members", table.place(), cure)
                elif id not in members:
                    draft.log.error(
                        f"there is no member or group {id}", table.place(row), "correct the id, or add the member"
                    )
                elif table.sort == "segments":
                    length = draft.number(table, row, "segment") or 0.0
                    step = Segment(length, features.get("section", ""), features.get("section_j", ""))
                    members[id].segments += (step,)
                else:
                    for name, value in features.items():
                        setattr(members[id], name, value)
                    if values:
                        stated[id] = stated[id].updated(values) if id in stated else values
    catalogue.assign(stated)


def _features(draft: Draft, table: Table, row: int, roles: set[str], catalogue: Catalogue) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for role in ("material", "section", "section_j"):
        if role in roles and (text := draft.text(table, row, role)):
            found[role] = catalogue.find(role.removesuffix("_j"), text)
    if roles <= PROPERTIES | {"material", "section"}:
        return found
    found |= draft.numbers_in(table, row, ("rigid_i", "rigid_j"))
    if "type" in roles and (text := draft.text(table, row, "type")):
        meaning = draft.words.meaning("members", text)
        if (named := catalogue.named(text)) and named[0] not in table.roles:
            found[named[0]] = named[1]
        elif meaning.startswith("hinge"):
            found |= {"type": "frame", f"releases_{meaning[-1]}": ("rz",)}
        elif meaning:
            found["type"] = meaning
        else:
            draft.unknown_code(table, row, "type", "members", ("truss", "frame"))
    if vector := draft.numbers_in(table, row, _Y_AXIS):
        found["y_axis"] = tuple(vector.get(role, 0.0) for role in _Y_AXIS)
    for role in ("releases_i", "releases_j"):
        if role in roles and (freed := _releases(draft, table, row, role)):
            found[role] = freed
    if draft.yes(table, row, "inextensible"):
        found["inextensible"] = True
    if taper := draft.code(table, row, "taper", "tapers"):
        found["taper"] = taper
    return found


def _releases(draft: Draft, table: Table, row: int, role: str) -> tuple[str, ...]:
    """A list of freedoms. A plain yes is a hinge, which is noted as "hinge" until the kind is known."""
    text = draft.text(table, row, role)
    answer = {"1": "yes", "0": "no", "": "no"}.get(text) or draft.words.meaning("flags", text)
    if answer in ("yes", "no") or draft.words.meaning("supports", text) in ("pinned", "hinge"):
        return () if answer == "no" else ("hinge",)
    names = tuple(draft.words.meaning("directions", word) for word in re.split(r"[\s,;+]+", text))
    if not all(names):
        draft.unknown_code(table, row, role, "directions", FREEDOMS)
    return tuple(filter(None, names))

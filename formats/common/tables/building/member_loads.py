"""Loads on members, with temperature and misfit."""

from math import dist
from typing import Any, cast

from msgspec.structs import replace

from kingpost.formats.common.tables.building.cases import Cases
from kingpost.formats.common.tables.building.directions import way_in
from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.members import Targets
from kingpost.formats.common.tables.headers import words
from kingpost.formats.common.tables.roles import ON_MEMBERS
from kingpost.formats.common.tables.table import Table, label
from kingpost.model.kinds import Direction
from kingpost.model.records import DistributedLoad, DistributedMoment, Misfit, PointLoad, PointMoment, Temperature
from kingpost.model.units import FORCE, LINE_LOAD, MOMENT

# For each type of load: its record, its dimension, the columns that may hold its size, and that of its size at b.
_TYPES: dict[str, tuple[Any, Any, tuple[str, ...], str]] = {
    "distributed": (DistributedLoad, LINE_LOAD, ("w1", "w"), "w2"),
    "point": (PointLoad, FORCE, ("force",), ""),
    "moment": (PointMoment, MOMENT, ("moment",), ""),
    "distributed_moment": (DistributedMoment, FORCE, ("m1",), "m2"),
}
_AXES_CURE = "give --load-axes global or --load-axes local, or say which in the header, as in 'wy global'"


class MemberLoads:
    def __init__(self, draft: Draft, cases: Cases) -> None:
        self.draft, self.cases = draft, cases
        whole = draft.model if draft.model.nodes or draft.job.main is None else draft.job.main
        self.nodes = {node.id: node for node in whole.nodes}
        self.members = {member.id: member for member in whole.members}

    def read(self) -> None:
        draft, targets = self.draft, Targets(self.draft)
        for table in draft.of_sort("members", "on members"):
            for row in table.rows if set(table.roles) & ON_MEMBERS else ():
                strains = self._strains(table, row)
                loads = self._by_axis(table, row) + self._by_direction(table, row)
                self._check_row(table, row, loads)
                for member in targets.of(table, row) if loads or strains else ():
                    case = self.cases.of(table, row)
                    if table.sort == "on members":
                        self._check_length(table, row, member)
                    for load, role in loads:
                        direction = self._in_axes(table, row, role, load.dir, member)
                        case.member.append(draft.marked(replace(load, member=member, dir=direction), table, row, role))
                    for strain in strains:
                        records: list[Any] = case.misfit if isinstance(strain, Misfit) else case.temperature
                        records.append(draft.marked(replace(strain, member=member), table, row))

    def _strains(self, table: Table, row: int) -> list[Temperature | Misfit]:
        found: list[Temperature | Misfit] = []
        for record, roles in ((Temperature, ("dT", "gradient_y", "gradient_z")), (Misfit, ("dL",))):
            values = self.draft.numbers_in(table, row, roles)
            if any(values.values()) or (values and self.draft.is_ours):
                found.append(record("", **values))
        return found

    def _span(self, table: Table, row: int) -> dict[str, Any]:
        span: dict[str, Any] = self.draft.numbers_in(table, row, ("a", "b"))
        return span | ({"projected": True} if self.draft.yes(table, row, "projected") else {})

    def _by_axis(self, table: Table, row: int) -> list[tuple[Any, str]]:
        """Columns such as wy, or wy1 and wy2."""
        loads = []
        for axis in "xyz":
            for first, last in ((f"w{axis}", ""), (f"w{axis}1", f"w{axis}2")):
                w1, w2 = (self.draft.number(table, row, role) for role in (first, last))
                if w1 or w2:
                    role = first if w1 else last
                    sign = self._sign_along(table, row, role, min(w1 or 0.0, w2 or 0.0))
                    sizes = (sign * (w1 or 0.0) + 0.0, w2 and sign * w2)
                    loads.append((DistributedLoad("", cast(Direction, axis), *sizes, **self._span(table, row)), role))
        return loads

    def _sign_along(self, table: Table, row: int, role: str, least: float) -> float:
        """Beside a column that names its own axis, a direction may give the way or the axes, but no other axis."""
        if all(map(self._axes_in, words(self.draft.text(table, row, "direction")))):
            return 1.0
        axis, sign = way_in(self.draft, table, row, least) or (self._direction(table, row, role, "", least), 1.0)
        if axis and axis != role[1]:
            message = f"{table.quoted(row, 'direction')} is not the axis of {label(table.roles[role])}"
            self.draft.log.error(message, table.place(row, "direction"), "head the column w, or clear the direction")
        return sign

    def _check_row(self, table: Table, row: int, loads: list[tuple[Any, str]]) -> None:
        """The cells of one row may seem to speak of different loads."""
        draft, spread = self.draft, [(load, role) for load, role in loads if isinstance(load, DistributedLoad)]
        if not spread or draft.is_ours:
            return
        is_typed = table.sort == "on members" and draft.words.meaning("loads", draft.text(table, row, "type"))
        if is_typed and is_typed != "distributed" and len(spread) == len(loads):
            message = f"{table.quoted(row, spread[0][1])} does not go with a {is_typed} load"
            draft.log.error(message, table.place(row, spread[0][1]), "put it under P or M, or change the type")
        if any(isinstance(load, PointLoad | PointMoment) for load, _ in loads):
            for load, _ in spread:
                load.a, load.b = 0.0, None
            if draft.once(table, "whole length"):
                message = "in a row with both, a places the point load, and the distributed one covers the member"
                draft.log.warning(message, table.place(row, "a"), "give a partial load a row of its own")
        for load, role in spread:
            last = role.removesuffix("1") + "2"
            if load.w2 is None and role.endswith("1") and last in table.roles and draft.once(table, last):
                message = f"a blank under {label(table.roles[last])} makes the load uniform"
                draft.log.warning(message, table.place(row, last), "for a triangular load, write 0")

    def _check_length(self, table: Table, row: int, id: str) -> None:
        """Among loads, a length that is not the member's is that of the load."""
        member = self.members.get(id)
        if member and {member.i, member.j} <= self.nodes.keys() and (stated := self.draft.number(table, row, "length")):
            length = dist(*((node.x, node.y, node.z) for node in (self.nodes[member.i], self.nodes[member.j])))
            if abs(stated - length) > 0.01 * length:
                message = f"{table.quoted(row, 'length')} is not the length of member {id}, which is {length:.6g}"
                cure = "give the start and the end of a partial load under a and b"
                self.draft.log.error(message, table.place(row, "length"), cure)

    def _by_direction(self, table: Table, row: int) -> list[tuple[Any, str]]:
        draft = self.draft
        if table.sort == "on members" and "type" in table.roles and table.value(row, "type") is not None:
            stated = (
                draft.code(table, row, "type", "loads")
                if set(table.roles) & {"direction", "a", "load", "value"}
                else None
            )
        else:
            stated = None
        loads = []
        for name, (record, dimension, own, last) in _TYPES.items():
            shared = ("value", "load") if name == stated else ("load",) if stated is None and name == "point" else ()
            roles = [
                role
                for role in (*own, *shared)
                if table.value(row, role) is not None and (role != "force" or table.sort != "members")
            ]
            role = roles[0] if roles else table.first_of(last, "type")
            size, end = draft.number(table, row, roles[0], dimension) if roles else None, draft.number(table, row, last)
            if not (size or end or (name == stated and draft.is_ours)):
                continue
            if stated and name != stated:
                draft.log.error(
                    f"{table.quoted(row, role)} does not go with a {stated} load",
                    table.place(row, role),
                    "clear it, or change the type",
                )
                continue
            span = self._span(table, row)
            if not last and "a" not in span:
                draft.log.error(
                    f"{table.quoted(row, role)} has no position along the member",
                    table.place(row, role),
                    "give its distance from node i under a; for a distributed load, head the column wy",
                )
                continue
            sizes = [size or 0.0, *([end] if last else [])]
            way = None if "moment" in name else way_in(draft, table, row, min(size or 0.0, end or 0.0))
            direction, sign = way or (self._direction(table, row, role, name, size or end or 0.0), 1.0)
            if direction:
                fields = {key: value for key, value in span.items() if key in record.__struct_fields__}
                loads.append((record("", direction, *(each and sign * each for each in sizes), **fields), role))
        if stated is None and draft.number(table, row, "value", LINE_LOAD):
            draft.log.error(
                f"{table.quoted(row, 'value')} is a load of no stated type",
                table.place(row, "value"),
                "add a column Type, with distributed, point or moment",
            )
        return loads

    def _direction(self, table: Table, row: int, role: str, name: str, size: float) -> str:
        draft = self.draft
        if text := draft.text(table, row, "direction"):
            rest = " ".join(word for word in words(text) if not self._axes_in(word))
            if (
                (freedom := draft.words.meaning("directions", rest))
                and text[0] not in "-−"
                and (draft.model.kind.startswith("plane") or rest[-1] in "xyz")
            ):
                return freedom[-1]
            draft.unknown_code(table, row, "direction", "directions", ("global X", "global Y", "local x", "local y"))
            return ""
        kind = draft.model.kind
        # Many people write a downward load as positive.
        if kind.startswith("plane") and ("moment" in name or size < 0 or self._axes(table, row, role)):
            return "z" if "moment" in name else "y"
        if draft.once(table, role):
            cure = "add a column Direction, or head this one 'wy'; a downward load is negative"
            draft.log.error(f"{table.quoted(row, role)} does not say which way it acts", table.place(row, role), cure)
        return ""

    def _axes_in(self, text: str) -> str:
        said = self.draft.words.mentions("mentions", text) & {"local", "global"}
        return said.pop() if len(said) == 1 else ""

    def _axes(self, table: Table, row: int, role: str) -> str:
        if self.draft.words.meaning("ways", self.draft.text(table, row, "direction")):
            return "global"
        texts = [self.draft.text(table, row, "direction"), self.draft.text(table, row, "axes"), table.roles[role].hints]
        others = " ; ".join(column.hints for column in table.columns if column.role in ON_MEMBERS)
        found = (self._axes_in(text) for text in (*texts, others, table.title) if text)
        return next(filter(None, found), "") or str(self.draft.job.options.get("load_axes", ""))

    def _in_axes(self, table: Table, row: int, role: str, axis: str, id: str) -> str:
        """The direction as the model writes it. Where the sheet does not say whose axes, both must agree."""
        if axes := self._axes(table, row, role):
            return axis.upper() if axes == "global" else axis
        member = self.members.get(id)
        i, j = (self.nodes.get(member.i), self.nodes.get(member.j)) if member else (None, None)
        if member and i and j and member.y_axis is None and i.z == j.z and (axis == "z" or (i.y == j.y and j.x > i.x)):
            return axis.upper()
        if (member or self.draft.job.main) and self.draft.once(table, "axes"):
            what = table.quoted(row, "direction") if "direction" in table.roles else label(table.roles[role])
            message = f"{what} could be along the global {axis.upper()} or the local {axis} of member {id}"
            self.draft.log.error(message, table.place(row, role), _AXES_CURE)
        return axis.upper()

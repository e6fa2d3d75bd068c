"""Loads on nodes: a column to each component, or a row to each."""

from math import cos, radians, sin

from kingpost.formats.common.tables.building.cases import Cases
from kingpost.formats.common.tables.building.directions import (
    Numbered,
    direction_codes,
    direction_in,
    freedom_in,
    way_in,
)
from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.flags import flag_of
from kingpost.formats.common.tables.table import Table
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import NodalLoad
from kingpost.model.units import FORCE, MOMENT

_FORCE_OF = dict(zip(map(str, FREEDOMS), FORCES, strict=True))


def read_nodal_loads(draft: Draft, cases: Cases) -> None:
    held = {(support.node, _FORCE_OF[name]) for support in draft.model.supports for name in support.fixed}
    for table in draft.of_sort("nodes", "at nodes"):
        if "direction" in table.roles and table.first_of("load", "force"):
            codes = direction_codes(draft, table)
            for row in table.rows:
                text = draft.text(table, row, "direction")
                is_way = draft.words.meaning("ways", text) or text.startswith(("-", "−"))
                if is_way and (way := way_in(draft, table, row, _size(draft, table, row, "ux"))):
                    _add_one(draft, cases, table, row, draft.node_in(table, row), "u" + way[0], way[1])
                else:
                    node = draft.node_in(table, row)
                    _add_one(draft, cases, table, row, node, direction_in(draft, table, row, codes))
        if "resultant" in table.roles:
            _by_angle(draft, cases, table)
        if roles := [role for role in FORCES if role in table.roles]:
            for row in table.rows:
                known = [role for role in roles if not _is_reaction(draft, table, row, role, held)]
                forces = draft.numbers_in(table, row, known)
                if (any(forces.values()) or draft.is_ours) and (node := draft.node_in(table, row)):
                    cases.of(table, row).nodal.append(draft.marked(NodalLoad(node, **forces), table, row))


def _is_reaction(draft: Draft, table: Table, row: int, role: str, held: set[tuple[str, str]]) -> bool:
    """Where a movement is known, its force is not: people write ? or `unknown` for it."""
    value = table.value(row, role)
    return isinstance(value, str) and flag_of(draft, value) == "free" and (draft.node_in(table, row), role) in held


def _by_angle(draft: Draft, cases: Cases, table: Table) -> None:
    message = (
        "a load's angle is taken anticlockwise from +X, in the X-Y plane, and in degrees unless its header says rad"
    )
    draft.log.warning(message, table.place(None, "angle"), "to leave no doubt, give the load under Fx and Fy")
    for row in table.rows:
        if (size := draft.number(table, row, "resultant")) and (node := draft.node_in(table, row)):
            draft.lacks(table, row, "angle", "angle")
            angle = radians((draft.number(table, row, "angle") or 0.0) % 360)
            fx, fy = (size * round(part(angle), 15) + 0.0 for part in (cos, sin))
            cases.of(table, row).nodal.append(draft.marked(NodalLoad(node, fx, fy), table, row))


def read_loads_by_number(draft: Draft, cases: Cases, table: Table, numbered: Numbered) -> None:
    for row in table.rows:
        if found := freedom_in(draft, table, row, numbered):
            _add_one(draft, cases, table, row, *found)


def _size(draft: Draft, table: Table, row: int, freedom: str) -> float:
    dimension = MOMENT if freedom.startswith("r") else FORCE
    return draft.number(table, row, table.first_of("load", "force"), dimension) or 0.0


def _add_one(draft: Draft, cases: Cases, table: Table, row: int, node: str, freedom: str, sign: float = 1.0) -> None:
    size = sign * _size(draft, table, row, freedom)
    if node and freedom and size:
        cases.of(table, row).nodal.append(draft.marked(NodalLoad(node, **{_FORCE_OF[freedom]: size}), table, row))

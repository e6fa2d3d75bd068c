"""Says what was taken for what, and what the supports are, so that the user can see a misreading."""

from dataclasses import replace

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.nodes import is_placed_by_point
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.roles import ON_MEMBERS, SUPPORTING
from kingpost.formats.common.tables.table import Table, label
from kingpost.model.diagnostics import counted, listed, named
from kingpost.model.kinds import FORCES, Kind, freedoms_of, is_truss
from kingpost.model.records import Support

_ROLES = {
    "i": "node i",
    "j": "node j",
    "freedom_held": "the freedoms held",
    "factors": "a load case's factors",
    "support": "the support",
    "segment": "its length",
}
_PREFIXES = {
    "held_": "",
    "free_": "",
    "dof_": "",
    "spring_": "spring ",
    "moved_": "settlement ",
    "numbered_": "number of ",
    "number_": "number of ",
}
_MOST_GROUPS = 8


def echo_tables(draft: Draft) -> None:
    if draft.is_ours:
        counts = [f"{_what(table)} ({len(table.rows):,})" for table in draft.tables if table.rows]
        draft.log.note(f"read {listed(counts, 20)}", draft.file)
        return
    for table in (table for table in draft.tables if table.rows):
        taken = [_taken(c.text, label(c), c.role) for c in table.columns if c.role not in ("", "ignore")]
        if table.sort == "for all":
            draft.log.note(
                f"{taken[0]} serves every member that has none of its own", replace(table.place(), text=None)
            )
            continue
        corner = table.sheet.address(table.rows[-1], table.columns[-1].index)
        line, way = ("column", "across") if table.sheet.is_turned else ("row", "down")
        parts = [f"{_what(table)}, {counted(len(table.rows), line)} {way} to {corner}: {', '.join(taken)}"]
        if _is_numbered_by_row(draft, table):
            parts.append(f"numbered by {line}")
        if skipped := [label(column) for column in table.columns if column.role == "ignore" and column.text]:
            parts.append(f"skipped {listed(skipped)}")
        if table.totals:
            cells = [table.sheet.address(row, table.columns[0].index) for row in table.totals]
            parts.append(f"skipped the totals at {listed(cells)}")
        draft.log.note("; ".join(parts), replace(table.place(), text=None))


def _is_numbered_by_row(draft: Draft, table: Table) -> bool:
    if table.sort == "properties":
        return len(table.rows) > 1 and not table.first_of("id", "material", "section", "type")
    if table.sort == "nodes":
        return not table.first_of("id", "node") and not is_placed_by_point(draft, table)
    return table.sort in ("members", "at nodes") and not table.first_of("id", "member", "node")


def _taken(text: str, shown: str, role: str) -> str:
    for prefix, words in _PREFIXES.items():
        role = words + role.removeprefix(prefix) if role.startswith(prefix) else role
    return shown if fold(split_header(text).name) == fold(role) else f"{shown} as {_ROLES.get(role, role)}"


def _what(table: Table) -> str:
    roles = set(table.roles)
    if table.sort == "at nodes":
        loads = bool(roles & {*FORCES, "load", "force", "resultant"})
        if any(role.startswith("moved_") for role in roles) and not loads:
            return "settlements"
        return "supports" if not loads else "supports and loads" if roles & SUPPORTING else "nodal loads"
    if table.sort == "nodes" and not table.first_of("id", "node") and roles & {*FORCES, *SUPPORTING}:
        return "points, with their " + ("loads" if not roles & SUPPORTING else "supports")
    if table.sort == "on members":
        return "member loads" if roles & ON_MEMBERS else "member properties"
    return "supports and loads by freedom number" if table.sort == "freedoms" else table.sort


def echo_supports(draft: Draft) -> None:
    groups: dict[str, list[str]] = {}
    for support in draft.model.supports:
        groups.setdefault(_in_words(support, draft.model.kind), []).append(support.node)
    said = [f"{named('node', nodes)} {words}" for words, nodes in list(groups.items())[:_MOST_GROUPS]]
    if len(groups) > _MOST_GROUPS:
        said.append(f"and {len(groups) - _MOST_GROUPS:,} other sorts")
    if said:
        draft.log.note(f"supports: {'; '.join(said)}", draft.file)


def _in_words(support: Support, kind: Kind) -> str:
    own = freedoms_of(kind)
    held = [name for name in own if name in support.fixed]
    slides, turns = ([name[1] for name in held if name[0] == letter] for letter in "ur")
    parts = [f"held in {listed(slides)}"] if slides else []
    if turns:
        parts.append("held from turning" + (f" about {listed(turns)}" if kind != "plane_frame" else ""))
    if springs := [name for name, k in support.springs.items() if k]:
        parts.append(f"on a spring in {listed(list(map(str, springs)))}")
    if support.angle:
        parts.append(f"with axes turned {support.angle:g}°")
    text = ", ".join(parts) or "free"
    if len(held) == len(own):
        return f"{'pinned' if is_truss(kind) else 'fixed'} ({text})"
    return f"pinned ({text})" if held == [name for name in own if name[0] == "u"] else text

"""The freedom that a direction code names, and the freedoms that a sheet numbers by hand."""

import re
from itertools import product

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.finding.meaning import legend
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import NUMBERING
from kingpost.formats.common.tables.table import Table
from kingpost.model.diagnostics import listed
from kingpost.model.kinds import FREEDOMS, freedoms_of

Numbered = dict[str, tuple[str, str]]
_KEYS = ("freedom", "freedom_held")


def direction_codes(draft: Draft, table: Table) -> dict[str, str]:
    """By the legend of this table, or else of another. Without one, the kind's freedoms count from 1."""
    alike = [table, *(other for other in draft.of_sort("at nodes") if "direction" in other.roles)]
    legends = (legend(each.roles["direction"].hints, "directions", draft.words) for each in alike)
    stated = next(filter(None, legends), {})
    usual = dict(enumerate(FREEDOMS if draft.model.kind == "grid" else freedoms_of(draft.model.kind), 1))
    if draft.model.kind == "plane_truss":
        usual[3] = "rz"  # so that a frame whose inertias are yet to come is not misread
    codes = usual | stated if all(usual.get(code, name) == name for code, name in stated.items()) else stated
    cited = {draft.text(table, row, "direction") for row in table.rows}
    if guessed := [f"{code} is {name}" for code, name in codes.items() if code not in stated and str(code) in cited]:
        draft.log.note(
            f"direction {listed(guessed)}",
            table.place(None, "direction"),
            "to change that, put a legend such as '0 = x, 1 = y' in the header",
        )
    return {str(code): name for code, name in codes.items()}


def direction_in(draft: Draft, table: Table, row: int, codes: dict[str, str]) -> str:
    text = draft.text(table, row, "direction")
    draft.lacks(table, row, "direction", "direction")
    if text.casefold() in ("horizontal", "vertical", "h", "v") and not draft.model.kind.startswith("plane"):
        draft.log.error(
            f"{table.quoted(row, 'direction')} could be either of two axes",
            table.place(row, "direction"),
            "write x, y or z",
        )
    elif text[:1] in "-−" and text:
        draft.log.error(
            f"{table.quoted(row, 'direction')} has a sign", table.place(row, "direction"), "put the sign on the value"
        )
    elif text.isdecimal() and text not in codes and draft.once(table, text):
        example = "0 = x, 1 = y, 2 = rz" if text == "0" else "1 = x, 2 = y, 3 = rz"
        cure = f"put a legend in the header, as in 'Direction ({example})', or write x, y or rz"
        draft.log.error(f"{table.quoted(row, 'direction')} is not a direction", table.place(row, "direction"), cure)
    elif not text.isdecimal():
        return draft.code(table, row, "direction", "directions")
    return codes.get(text, "")


def numbered_freedoms(draft: Draft) -> Numbered | None:
    """The node and freedom of each number. None, with the reason logged, if they are not given or do not agree."""
    users = list(draft.of_sort("freedoms"))
    found: Numbered = {}
    numbers: dict[tuple[str, str], str] = {}
    members = {member.id: member for member in draft.model.members}
    for table in draft.tables if users else ():
        for role in [role for role in table.roles if role in NUMBERING or role.startswith("numbered_")]:
            for row, _ in table.filled(table.roles[role]):
                if role not in NUMBERING:
                    freedom = (draft.node_in(table, row), role[-2:])
                elif member := members.get(draft.member_of.get((table, row), "")):
                    freedom = (getattr(member, role[-1]), "u" + role[-2])
                else:
                    continue
                number = draft.text(table, row, role)
                if found.setdefault(number, freedom) != freedom or numbers.setdefault(freedom, number) != number:
                    clash = (
                        f"other rows number that freedom {numbers[freedom]}"
                        if numbers.get(freedom, number) != number
                        else "another freedom has that number"
                    )
                    _give_up(draft, f"{table.quoted(row, role)} cannot be right, as {clash}", table, row, role)
                    return None

    return _in_node_order(draft, users) if users and not found else found or None


def _in_node_order(draft: Draft, users: list[Table]) -> Numbered | None:
    """As programs number them. That needs nodes which count up from 1, or from 0 along with the freedoms."""
    ids, names = [node.id for node in draft.model.nodes], freedoms_of(draft.model.kind)
    cited = {draft.text(table, row, table.first_of(*_KEYS)) for table in users for row in table.rows}
    start = 0 if "0" in cited else 1
    # Such a table may also be old results: all the movements, or what other tables have given by node.
    moved = sum(is_number(table.value(row, "movement")) for table in users for row in table.rows)
    has_loads = any(case.nodal for case in draft.model.load_cases)
    is_repeat = (moved and draft.model.supports) or (has_loads and any(t.first_of("load", "force") for t in users))
    if is_repeat or moved >= len(ids) * len(names) or ids != [str(k) for k in range(start, start + len(ids))]:
        _give_up(draft, "no table says which node has which freedom", users[0], None, "freedom")
        return None
    first = listed([f"{k} is {name}" for k, name in enumerate(names, start)])
    message = f"freedoms are taken to be numbered node by node: at node {ids[0]}, {first}"
    draft.log.warning(message, users[0].place(), "to leave no doubt, give supports and loads by node")
    return {str(k): pair for k, pair in enumerate(product(ids, names), start)}


def freedom_in(draft: Draft, table: Table, row: int, numbered: Numbered) -> tuple[str, str] | None:
    role = table.first_of(*_KEYS)
    if (number := draft.text(table, row, role)) not in numbered and draft.once(table, row, "freedom"):
        message = f"{table.quoted(row, role)} is not the number of any freedom"
        draft.log.error(message, table.place(row, role), "correct it, or clear the row")
    return numbered.get(number)


def way_in(draft: Draft, table: Table, row: int, size: float) -> tuple[str, float] | None:
    """The axis and the sign, where the direction is a word such as `down` or, at a node, an axis such as -Y."""
    text = draft.text(table, row, "direction")
    if table.sort in ("nodes", "at nodes") and re.fullmatch("[-−] ?[xyzXYZ]", text):
        found = text[-1].lower(), -1.0
    elif (way := draft.words.meaning("ways", text)) and draft.model.kind.startswith("plane"):
        found = "y" if way in ("up", "down") else "x", 1.0 if way in ("up", "right") else -1.0
    else:
        return None
    if size < 0:
        message = f"{table.quoted(row, 'direction')} gives the way, and the load has a sign as well"
        draft.log.error(message, table.place(row, "direction"), "make the load positive, or write the axis")
    return found


def _give_up(draft: Draft, why: str, table: Table, row: int | None, role: str) -> None:
    cure = "number the freedoms alike in every row, or give supports and loads by node in place of this table"
    if any(draft.of_sort("at nodes")) or draft.model.supports or draft.model.load_cases:
        draft.log.loss(
            f"the supports and loads by freedom number cannot be placed: {why}", table.place(row, role), cure
        )
    else:  # with neither supports nor loads the model cannot be solved, so no result can be wrong
        draft.log.warning(f"the supports and loads by freedom number are left out: {why}", table.place(row, role), cure)

"""What the cells of a table of supports mean. 0 and 1 mean opposite things in different sheets."""

from collections.abc import Iterable
from typing import Literal

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.kind import is_used
from kingpost.formats.common.tables.cells import Unusable, Value, shown
from kingpost.formats.common.tables.finding.meaning import legend
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.numbers import readings
from kingpost.formats.common.tables.roles import SUPPORTING
from kingpost.formats.common.tables.table import Table, label

# The flag that means held; or the cells number the free freedoms, with 0 for held; or they are movements, where any
# number is held; or they are no supports at all.
Sense = Literal["1", "0", "numbering", "movements", "results", "unknown"]
_MARKS = {"✓": "yes", "✔": "yes", "√": "yes", "?": "free"}


def flag_of(draft: Draft, value: Value | None) -> str:
    """ "1", "0", another "number", a word's meaning (held, free, yes, no), "" for a blank, or else "?"."""
    if value is None or isinstance(value, Unusable):
        return "" if value is None else "?"
    if isinstance(value, bool):
        return "yes" if value else "no"
    found = set(readings(value).values()) if isinstance(value, str) else {value}
    if found:
        return "1" if found == {1.0} else "0" if found == {0.0} else "number"
    return _MARKS.get(str(value)) or draft.words.meaning("flags", str(value)) or "?"


def sense_of(draft: Draft, table: Table, roles: list[str]) -> Sense:
    """`roles` are columns that share a prefix."""
    rows = [[flag_of(draft, table.value(row, role)) for role in roles] for row in table.rows]
    seen = {flag for row in rows for flag in row}
    prefix = roles[0][:-2]
    about_supports = "supports" in table.topic or "supports" in draft.words.mentions(
        "titles", table.roles[roles[0]].text
    )
    every_node = len(rows) >= len(draft.nodes.ids)
    if "number" in seen and not prefix:
        return _sense_of_numbers(draft, table, roles, seen)
    if prefix == "dof_" and "number" in seen and _counts_freedoms(table, roles):
        return "numbering"
    if not seen & {"0", "1"}:
        return "1"
    if "held" in draft.job.options:
        return "0" if draft.job.options["held"] == "0" else "1"
    near = [
        " ; ".join(table.roles[role].hints for role in roles),
        table.title,
        " ; ".join(draft.notes[table.sheet.name]),
    ]
    if stated := _by_legend(draft, near):
        return stated
    if prefix in ("held_", "free_"):
        return "1" if prefix == "held_" else "0"
    if "1" not in seen and (seen & {"", "free"} or (about_supports and not every_node)):
        return "0"
    if "0" not in seen and not prefix and ("" in seen or not every_node) and not table.roles[roles[0]].unit:
        return "1"
    # A table that lists only the supports has no row in which nothing is held.
    all_ones, all_zeros = (any(set(row) == {flag} for row in rows) for flag in "10")
    if not prefix and about_supports and not every_node and all_ones and not all_zeros:
        return "1"
    if prefix == "dof_" and _loads_act_on_ones(draft, table, roles):
        return "0"
    column = table.roles[roles[0]]
    cure = "give --held 1 or --held 0, whichever means held; or head the columns 'fixed x' or 'free x'"
    row = next(row for row in table.rows for role in roles if flag_of(draft, table.value(row, role)) in ("0", "1"))
    start = table.sheet.quoted(row, column.index)
    message = f"0 and 1 could each mean held or free under {label(column)}, which starts with {start}"
    draft.log.error(message, table.place(None, roles[0]), cure)
    return "unknown"


def _by_legend(draft: Draft, texts: Iterable[str]) -> Sense | None:
    for text in texts:
        codes = legend(text, "flags", draft.words)
        held = {
            code if meaning == "held" else 1 - code for code, meaning in codes.items() if meaning in ("held", "free")
        }
        if held in ({0}, {1}):
            return "1" if held == {1} else "0"
    return None


def _counts_freedoms(table: Table, roles: list[str]) -> bool:
    cells = [shown(value) for role in roles for _, value in table.filled(table.roles[role])]
    free = [cell for cell in cells if cell != "0"]
    return len(free) < len(cells) and set(free) == {str(k + 1) for k in range(len(free))}


def _loads_act_on_ones(draft: Draft, table: Table, roles: list[str]) -> bool:
    """A freedom that exists is a 1, by its name. That is believed if the table's own loads bear it out."""
    loaded = [
        flag_of(draft, table.value(row, role))
        for role in roles
        if is_used(table, force := "f" + role[-1]) and role[-2] == "u"
        for row, value in table.filled(table.roles[force])
        if flag_of(draft, value) != "0"
    ]
    return set(loaded) == {"1"}


def _sense_of_numbers(draft: Draft, table: Table, roles: list[str], seen: set[str]) -> Sense:
    """Numbers other than 0 and 1 may be imposed movements, old results, coordinates, or some program's codes."""
    column = table.roles[roles[0]]
    name = fold(split_header(column.hints.split(" ; ")[0]).name)  # without the header above it
    is_bare = name in ("x", "y", "rx") and "displacements" not in draft.words.mentions("titles", column.text)
    elsewhere = any(set(each.roles) & (SUPPORTING - set(roles)) for each in draft.of_sort("nodes", "at nodes"))
    imposed = "supports" in table.topic or seen & {"free", "held"} or ("" in seen and not elsewhere)
    if name == "rx" and roles[0] == "ux" and elsewhere:
        return "results"  # reactions
    sizes = {shown(value).lstrip("-") for role in roles for _, value in table.filled(table.roles[role])}
    is_lone = len(roles) == 1 and name in ("v", "w")  # as likely a load as a deflection
    is_full = len(table.rows) >= len(draft.nodes.ids) and "" not in seen
    if not imposed and not is_lone and is_full and not sizes <= {"0", "1", "2"}:
        return "results"
    if imposed and not is_bare and not sizes & {"1", "2"}:
        return "movements"
    message = f"the numbers under {label(column)} could be codes, imposed movements or old results"
    cure = "write held or free, with any imposed movement under a header such as Settlement uy; or title it Results"
    draft.log.error(message, table.place(None, roles[0]), cure)
    return "unknown"

"""Notes in plain words that change what the numbers mean: their units, the sign of the loads, and self weight."""

import re
from itertools import pairwise

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.kind import is_used
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.roles import AXES, END_POINTS, by_freedom
from kingpost.formats.common.tables.table import Table, label
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.kinds import FORCES
from kingpost.model.units import METRES, NEWTONS, unit_name

_IN_UNIT = re.compile(r"(?i)(\w+) (?:(?:are|son|est[aá]n|estão) )?(?:in|en|em) (\w+)(?![\w/^·*-])")
_FAMILIES = {"lengths": ({*AXES, *END_POINTS}, METRES), "forces": ({"fx", "fy", "fz", "load", "force"}, NEWTONS)}
_UPRIGHT = {"fy", "fz", "wy", "wz", "wy1", "wy2", "wz1", "wz2", "w", "w1", "w2", "load", "force", "value"}
_SIGNED = _UPRIGHT | {*AXES, *END_POINTS, *FORCES, *by_freedom("moved_"), "wx", "wx1", "wx2", "moment"}
_TURNS = {"clockwise", "anticlockwise", "positive", "negative"}
# An arrow against an axis, or a minus that is no hyphen.
_REVERSED = re.compile(r"[↓⇓⬇▼←⇐⬅◄↻⟳↷]|(?:^|[ (\[])[-−](?=[^\W\d])|[^\W\d][-−]$")


def take_units(tables: list[Table], notes: list[str], words: Vocabulary) -> None:
    """`Dimensions in m, loads in kN` stands for a unit in each such header that has none."""
    said = [(words.meaning("notes", what), unit) for text in notes for what, unit in _IN_UNIT.findall(text[:400])]
    for family, (roles, known) in _FAMILIES.items():
        units = {unit_name(unit) or "" for what, unit in said if what == family} & known.keys()
        for column in (column for table in tables for column in table.columns) if len(units) == 1 else ():
            if column.role in roles and not column.unit:
                (column.unit,) = units


def question_remarks(draft: Draft) -> None:
    """Loads are positive upward and anticlockwise, so a sheet that says otherwise must not be solved as it stands."""
    if draft.is_ours:
        return
    for table in draft.tables:
        _question_reversed_headers(draft, table)
        if "direction" not in table.roles:
            _question_downward(draft, table)
        _question_clockwise(draft, table)
    if not any(case.self_weight for case in draft.model.load_cases):
        _question_self_weight(draft)


def _about(draft: Draft, table: Table, roles: list[str]) -> list[str]:
    return [table.title, *(table.roles[role].hints for role in roles), *draft.notes[table.sheet.name]] if roles else []


def _question_downward(draft: Draft, table: Table) -> None:
    roles = [role for role in table.roles if role in _UPRIGHT]
    headers = [table.roles[role].text for role in roles]
    for text in (*headers, *_about(draft, table, roles)):
        ways, signs = (draft.words.mentions(heading, text) for heading in ("ways", "notes"))
        is_positive = "negative" not in signs and ("positive" in signs or text in headers)
        if ways & {"up", "down"} == {"down"} and is_positive:
            message = f"{text[:60]!r} makes downward loads positive, but kingpost takes them as negative"
            draft.log.error(message, table.place(None, roles[0]), "change their signs, and remove those words")
            return
    for title in (table.title, table.sheet.name):
        if draft.words.mentions("ways", title) == {"down"} and (used := [r for r in roles if is_used(table, r)]):
            cells = (shown(value) for role in used for _, value in table.filled(table.roles[role]))
            if not any(cell.startswith(("-", "−", "(")) for cell in cells):
                message = f"the loads under {title[:60]!r} are positive, and so act upward"
                draft.log.warning(message, table.place(None, used[0]), "if they act downward, make them negative")
                return


def _question_clockwise(draft: Draft, table: Table) -> None:
    roles = [role for role in ("mz", "moment") if is_used(table, role)]
    for text in _about(draft, table, roles):
        if draft.words.mentions("notes", text) & _TURNS == {"clockwise", "positive"}:
            message = f"{text[:60]!r} makes clockwise moments positive, but kingpost takes them as negative"
            draft.log.error(message, table.place(None, roles[0]), "change their signs, and remove those words")
            return


def _question_self_weight(draft: Draft) -> None:
    for notes in draft.notes.values():
        for text, following in pairwise([*notes, ""]):
            said = draft.words.mentions("notes", text)
            if "self_weight" in said and "denied" not in said and draft.words.meaning("flags", following) != "no":
                cure = "to add it, give a Unit weight, and a table with the columns Load case and Self weight Y, as -1"
                draft.log.warning(f"{text[:60]!r} is a remark: no self weight is added", draft.file, cure)
                return


def _question_reversed_headers(draft: Draft, table: Table) -> None:
    """Headers are matched by their words alone, so `-Fy` would pass for Fy."""
    for role, column in table.roles.items():
        if role in _SIGNED and _REVERSED.search(column.text) and is_used(table, role):
            message = f"{label(column)} may count against its axis: up, right and anticlockwise are positive"
            draft.log.error(message, table.place(None, role), "give the values those signs, and remove the mark")

"""Fx and Fy may stand several times in one table: under each load case's name, under Reactions, or as restraints."""

from dataclasses import replace

from kingpost.formats.common.tables.table import Column, Table
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.units import parse_unit

_FREEDOM_OF = dict(zip(FORCES, map(str, FREEDOMS), strict=True))


def sort_forces(columns: list[Column], groups: dict[Column, str], words: Vocabulary) -> None:
    """`groups` holds the header above a column, where that is no title of the whole table."""
    loads = {}
    for column in columns:
        if not (force := next((role for role in column.meanings if role in FORCES), "")):
            continue
        said = words.mentions("titles", groups.get(column, ""))
        if "results" in said and "loads" not in said:
            column.meanings = ("ignore",)
        elif said == {"supports"}:
            column.meanings = (_FREEDOM_OF[force],)
        elif "properties" not in said:  # where Fy is the yield stress
            loads[column] = (_bracketed(column) or groups.get(column, ""), force)
    if len({force for _, force in loads.values()}) == len(loads):
        return
    first, *_, last = loads
    is_one_run = last.index - first.index == len(loads) - 1
    if is_one_run and all(case for case, _ in loads.values()) and len(set(loads.values())) == len(loads):
        for column, load in loads.items():
            # The first stays a load for now, so that the headers still make a table of loads.
            column.load, column.meanings = load, (load[1] if column is first else "ignore",)
            column.unit = "" if _bracketed(column) else column.unit


def _bracketed(column: Column) -> str:
    return "" if parse_unit(column.unit) or not column.unit[:1].isalpha() else column.unit


def parted_by_case(table: Table) -> list[Table]:
    """The table without the loads of named cases, and a table for each case."""
    loads = [(column, *column.load) for column in table.columns if column.load]
    key = table.first_of("node", "id")
    if not loads or table.topic == "results":
        return [table]
    if table.sort not in ("nodes", "at nodes") or not key or "case" in table.roles:
        for column, _, _ in loads:
            column.role = ""  # and so is refused
        return [replace(table)]
    cases: dict[str, list[Column]] = {}
    for column, case, force in loads:
        cases.setdefault(case, [replace(table.roles[key], role="node")]).append(replace(column, role=force))
    parts = [
        replace(table, sort="at nodes", columns=columns, title=case, topic="loads", case=case)
        for case, columns in cases.items()
    ]
    rest = [column for column in table.columns if not column.load]
    return [replace(table, columns=rest), *parts] if len(rest) > 1 else parts

"""Sweeps every sheet, in the way that its tables run, and again if ids were taken for headers."""

from kingpost.formats.common.tables.cells import Sheet
from kingpost.formats.common.tables.finding.sweep import Sweep
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.structure import Model

_MOST_HEADERS_ACROSS = 200


def search(sheets: list[Sheet], words: Vocabulary, main: Model | None) -> list[Sweep]:
    """A row such as `M1, N1, N2, beam` is all header words. Only the ids in other tables show it to be data."""
    ids = {node.id for node in main.nodes} | {member.id for member in main.members} if main else set()
    for _ in range(3):  # the nodes show the members, which show the tables that cite them
        sweeps = [_down_or_across(sheet, words, ids) for sheet in sheets]
        found = _ids(sweeps) - ids
        if not any(column.text in found for sweep in sweeps for table in sweep.tables for column in table.columns):
            break
        ids = ids | found
    return sweeps


def _ids(sweeps: list[Sweep]) -> set[str]:
    return {
        value
        for sweep in sweeps
        for table in sweep.tables
        if table.sort in ("nodes", "members")
        for role in table.roles.keys() & {table.first_of("node", "member", "id"), "i", "j"}
        for _, value in table.filled(table.roles[role])
        if isinstance(value, str) and not value.isdecimal()
    }


def _down_or_across(sheet: Sheet, words: Vocabulary, ids: set[str]) -> Sweep:
    """Down the sheet, unless that finds no table with two headers, and more is found across it."""
    down = Sweep(sheet, words, ids)
    if len(sheet.rows) > _MOST_HEADERS_ACROSS or any(
        table.rows and sum(column.text != "" and column.row == table.columns[0].row for column in table.columns) > 1
        for table in down.tables
    ):
        return down
    return max(down, Sweep(sheet.turned(), words, ids), key=_cells_taken)


def _cells_taken(sweep: Sweep) -> int:
    """Properties do not count, since a list such as `E | 200 | GPa` would pass for a table of them."""
    sorts = ("nodes", "members", "at nodes", "on members")
    return sum(len(table.rows) * len(table.roles) for table in sweep.tables if table.sort in sorts)

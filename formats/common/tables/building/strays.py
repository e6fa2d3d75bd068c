"""Columns that were taken for nothing. One that could change the results stops the reading."""

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.table import Column, Table, label
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.kinds import FORCES


def refuse_strays(table: Table, job: Job, words: Vocabulary) -> None:
    for column in table.columns:
        if column.role:
            continue
        cells = [(row, value) for row, value in table.filled(column) if shown(value).strip("0.,")]
        is_remark = "remark" in words.mentions("mentions", column.text)
        if all(isinstance(v, str) and not is_number(v) and (is_remark or len(v.split()) > 3) for _, v in cells):
            column.role = "ignore"
            continue
        name, start = label(column), table.sheet.quoted(cells[0][0], column.index)
        message = f"{name}, which holds {start}, is not understood{'' if column.text else ': it has no header'}"
        job.log.loss(message, table.sheet.place(column.row, column.index), _cure(table, column))


def _cure(table: Table, column: Column) -> str:
    if table.sort == "at nodes" and set(column.meanings) & {"load", "force", "value", "angle"}:
        return "give a load by its components, under Fx and Fy, or with a column Direction, under the title Loads"
    if set(column.meanings) & table.roles.keys() & set(FORCES):
        return "it repeats an earlier column: write each load case's name over its columns, or add a column Load case"
    if not column.text:
        return "give it a header"
    word = " ".join(column.text.split("[")[0].split("(")[0].split())[:40]
    cure = "give it a header that kingpost knows, or add its word with --headers FILE"
    return f'{cure}; if it changes nothing, FILE needs only the lines [columns] and ignore = ["{word}"]'

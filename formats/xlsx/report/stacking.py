"""The tables of all cases, stacked by sort with a column for the case, so that a filter can pick among them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kingpost.formats.common.language import say
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Cell, Chapter, Column, Phrase, Table


def stacked(chapters: list[Chapter]) -> list[Table]:
    sorts: dict[tuple[object, ...], list[tuple[str, Table]]] = {}
    for chapter in chapters:
        for table in (block for block in chapter.blocks if isinstance(block, Table)):
            headers = ((say(column.header, "en"), column.unit) for column in table.columns)
            sorts.setdefault((table.key, *headers), []).append((chapter.case or "", table))
    return [_stack(tables) for tables in sorts.values()]


def _stack(tables: list[tuple[str, Table]]) -> Table:
    first = tables[0][1]
    columns = [Column(Phrase("report.case"), [case for case, table in tables for _ in range(len(table))])]
    for k, column in enumerate(first.columns):
        columns.append(replace(column, values=_joined([table.columns[k].values for _, table in tables])))
    return replace(first, columns=columns, labels=first.labels + 1, totals=first.totals if len(tables) == 1 else 0)


def _joined(parts: list[Sequence[Cell] | Floats]) -> Sequence[Cell] | Floats:
    if all(isinstance(part, np.ndarray) for part in parts):
        return np.concatenate(parts)  # type: ignore[arg-type]
    return [value for part in parts for value in part]

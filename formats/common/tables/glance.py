"""A quick look at some text, to tell whether it holds tables of a model."""

from kingpost.formats.common.tables.delimited import delimiter_of
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.splitting import split
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.table import Column
from kingpost.formats.common.tables.vocabulary import built_in


def has_headers(lines: list[str]) -> bool:
    delimiter = delimiter_of("\n".join(lines))
    for line in lines:
        cells = [text for cell in line[:2000].split(delimiter) if (text := cell.strip(' \t"'))]
        if len(cells) > 1 and not line.startswith("| ") and not any(map(is_number, cells)):
            columns = [Column(0, k, text, *read_header(text, built_in())) for k, text in enumerate(cells)]
            if cells[1] == "kingpost-model" or (
                split(columns) and 2 * sum(bool(each.role) for each in columns) > len(cells)
            ):
                return True
    return False

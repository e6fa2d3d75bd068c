"""Sets a table in fixed columns."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from math import floor, log10
from textwrap import wrap
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.language import say
from kingpost.model.blocks import Column, Phrase, Table, Text

WIDTH = 132
_GAP, _BETWEEN_GROUPS = "  ", "    "
_WIDEST_LABEL, _WIDEST_TEXT = 36, 90
# A line break or a form feed in an id would pass for part of the listing.
_BLANKED = dict.fromkeys((*range(32), *range(127, 160), 0x2028, 0x2029), " ")


class _Set(NamedTuple):
    """A column as text. A cell that is too wide continues on further lines."""

    header: list[str]
    cells: list[str]
    width: int
    justify: Callable[[str, int], str]


def plain(text: Text, lang: str) -> str:
    return say(text, lang).translate(_BLANKED)


def heading(text: Text, lang: str) -> str:
    """The report's own headings are in capitals with no accents, as on a line printer. Others may hold symbols."""
    if isinstance(text, Phrase) and text.key.startswith("report."):
        return say(text, lang, _capitals).translate(_BLANKED)
    return plain(text, lang)


def _capitals(text: str) -> str:
    capitals = unicodedata.normalize("NFD", text.upper()).replace("\N{COMBINING ACUTE ACCENT}", "")
    return unicodedata.normalize("NFC", capitals)


def _number_format(values: np.ndarray, digits: int) -> str:
    """Fixed decimals where they show every value to within two digits of `digits`; otherwise E format."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if not len(sizes):
        return "{:.0f}"
    high, low = floor(log10(sizes.max())), floor(log10(sizes.min()))
    decimals = max(0, digits - 1 - high, digits - 3 - low)
    exact = next((d for d in range(min(decimals, 8)) if np.allclose(np.round(sizes, d), sizes, 1e-13, 0)), decimals)
    return f"{{:.{exact}f}}" if max(high, 0) + exact <= digits + 3 and high >= -3 else f"{{:.{digits - 1}E}}"


def _set(column: Column, table: Table, lang: str, widest: int) -> _Set:
    is_array = isinstance(column.values, np.ndarray)
    values = np.asarray(column.values).tolist() if is_array else column.values
    reals = np.asarray(column.values if is_array else [each for each in values if isinstance(each, float)], dtype=float)
    number = (f"{{:.{table.digits - 1}E}}" if table.across > 1 else _number_format(reals, table.digits)).format
    phrases = {id(each): each for each in values if isinstance(each, Phrase)}
    said = {key: plain(each, lang) for key, each in phrases.items()}
    cells = [
        number(each + 0.0)
        if isinstance(each, float)
        else said.get(id(each), "" if each is None else str(each).translate(_BLANKED))
        for each in values
    ]
    is_numeric = len(reals) > 0 or all(len(cell) < 9 for cell in cells)
    name, unit = heading(column.header, lang), f"({column.unit})" if column.unit else ""
    width = min(widest, max(map(len, [*cells, *name.split(), unit])))
    width = len(name) if width < len(name) <= 16 else width
    header = wrap(name, max(width, 1)) + ([unit] if unit else [])
    return _Set(header, cells, width, str.rjust if is_numeric else str.ljust)


def _span(columns: Sequence[_Set]) -> int:
    return sum(len(_GAP) + column.width for column in columns)


def table_lines(table: Table, lang: str) -> Iterator[str]:
    """Columns that do not fit are set below, after the labels once more."""
    count = table.labels
    labels = [_set(column, table, lang, _WIDEST_LABEL) for column in table.columns[:count]]
    room = max(20, min(_WIDEST_TEXT, WIDTH - _span(labels) - len(_GAP)))
    columns = [each for column in table.columns[count:] if any((each := _set(column, table, lang, room)).cells)]
    groups: list[list[_Set]] = [[]]
    for column in columns:
        if groups[-1] and _span([*labels, *groups[-1], column]) > WIDTH:
            groups.append([])
        groups[-1].append(column)
    for k, group in enumerate(groups):
        if k:
            yield ""
        yield from _block([*labels, *group], table, table.across if len(groups) == 1 else 1)


def _block(columns: list[_Set], table: Table, across: int) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        return "".join(_GAP + column.justify(cell, column.width) for cell, column in zip(cells, columns, strict=True))

    depth = max(len(column.header) for column in columns)
    headers = [
        line(row) for row in zip(*([""] * (depth - len(each.header)) + each.header for each in columns), strict=True)
    ]
    rule = line(["-" * column.width for column in columns])
    rows = list(zip(*(column.cells for column in columns), strict=True))
    if any(max(map(len, column.cells), default=0) > column.width for column in columns):
        across, lines = 1, ["\n".join(map(line, _folded(row, columns))) for row in rows]
    else:
        lines = list(map(line, rows))
    if table.totals:
        lines.insert(len(lines) - table.totals, rule)
    across = max(1, min(across, len(lines), (WIDTH + len(_BETWEEN_GROUPS)) // (_span(columns) + len(_BETWEEN_GROUPS))))
    yield from (_BETWEEN_GROUPS.join([each] * across) for each in (*headers, rule))
    yield from (_BETWEEN_GROUPS.join(lines[k : k + across]) for k in range(0, len(lines), across))


def _folded(row: Sequence[str], columns: list[_Set]) -> Iterator[list[str]]:
    parts = [wrap(cell, max(column.width, 1)) for cell, column in zip(row, columns, strict=True)]
    for k in range(max(1, *map(len, parts))):
        yield [part[k] if k < len(part) else "" for part in parts]

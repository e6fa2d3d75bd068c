"""Paragraphs and tables as HTML. Every word passes through `words`, so that a user's text stays text."""

from html import escape

import numpy as np

from kingpost.formats.common.digits import decimals_for, stragglers
from kingpost.formats.common.language import say
from kingpost.model.blocks import Cell, Column, Paragraph, Phrase, Table, Text

_LONG_TABLE, _WIDE_TABLE = 40, 9
_TAGS = {"plain": "p", "heading": "h3", "warning": "p", "formula": "pre"}
_COLOURED = {f"report.{name}": name for name in ("tension", "compression", "over_strain", "fails")}
_CONTROLS = dict.fromkeys((*range(9), 11, 12, *range(14, 32), 127), "·")


def words(text: Text, lang: str) -> str:
    return escape(say(text, lang)).translate(_CONTROLS)


def paragraph(block: Paragraph, lang: str) -> str:
    tag = _TAGS[block.style]
    return f'<{tag} class="{block.style}">{words(block.text, lang)}</{tag}>'


def table(block: Table, lang: str) -> str:
    headers, columns = [], []
    for k, column in enumerate(block.columns):
        values: list[Cell] = column.values.tolist() if isinstance(column.values, np.ndarray) else list(column.values)
        numbers = [value for value in values if isinstance(value, int | float)]
        side = "" if numbers else ' class="text"'
        headers.append(f'<th scope="col"{side}>{_header(column, lang)}</th>')
        tags = ('<th scope="row"', "</th>") if k < block.labels else ("<td", "</td>")
        columns.append(_cells(values, numbers, block.digits, tags, side, lang))
    rows = [f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True)]
    body, totals = rows[: len(rows) - block.totals], rows[len(rows) - block.totals :]
    sizes = " long" * (len(rows) > _LONG_TABLE) + " wide" * (len(columns) > _WIDE_TABLE)
    # Tells the style sheet how small the type must be for the table to fit a printed page.
    parts = [f'<div class="table{sizes}{" matrix" * (block.key == "matrix")}" style="--columns:{len(columns)}">']
    parts += [f"<h4>{words(block.title, lang)}</h4>"] if block.title else []
    parts += [f'<p class="note">{words(block.note, lang)}</p>'] if block.note else []
    parts += [f'<div class="scroll"><table><thead><tr>{"".join(headers)}</tr></thead><tbody>', *body, "</tbody>"]
    parts += ['<tbody class="totals">', *totals, "</tbody>"] if totals else []
    return "\n".join([*parts, "</table></div></div>"])


def _header(column: Column, lang: str) -> str:
    unit = f' <span class="unit">[{words(column.unit, lang)}]</span>' if column.unit else ""
    return words(column.header, lang) + unit


def _cells(
    values: list[Cell], numbers: list[int | float], digits: int, tags: tuple[str, str], side: str, lang: str
) -> list[str]:
    (start, end), small = tags, stragglers(numbers, digits)
    decimals = decimals_for(numbers, digits)
    pattern = f"z.{max(1, digits - 2)}e" if decimals is None else f"z.{decimals}f"

    def cell(value: Cell) -> str:
        if value is None or isinstance(value, str | Phrase):
            colour = _COLOURED.get(value.key, "") if isinstance(value, Phrase) else ""
            look = f' class="text {colour}"' if colour else side
            return f"{start}{look}>{words(value or '', lang)}{end}"
        if value == 0 and start == "<td":
            return f'{start} class="zero">{"0" if decimals is None else format(0, pattern)}{end}'
        return f"{start}>{format(value, f'.{min(4, digits)}g' if value in small else pattern)}{end}"

    known = {value: cell(value) for value in set(values)}
    return [known[value] for value in values]

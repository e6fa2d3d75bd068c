"""What a report is made of: chapters of paragraphs, tables, matrices and figures, in no one language.

The solver's hand methods and the report builder make these. The listing, the workbook and the page render them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from kingpost.model.arrays import Floats

if TYPE_CHECKING:
    from kingpost.model.results import Results
    from kingpost.model.structure import Model


class Phrase:
    """Words from the language files: `Phrase("report.case", id="wind")` is the entry `case` of `report.toml`.

    The values fill the entry's braces, as in `str.format`, and may be phrases themselves.
    """

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __repr__(self) -> str:
        return f"Phrase({self.key!r}, **{self.values!r})"


# A plain string is shown as it stands: an id, a symbol, or the user's own words.
Text = str | Phrase
Cell = Text | float | int | None
View = Literal["structure", "loads", "deformed", "N", "Vy", "Vz", "T", "My", "Mz"]


@dataclass
class Paragraph:
    """A formula keeps its spacing, and is set in a fixed font."""

    text: Text
    style: Literal["plain", "heading", "warning", "formula"] = "plain"


@dataclass
class Column:
    header: Text
    values: Sequence[Cell] | Floats
    unit: str = ""


@dataclass
class Table:
    """Columns of one length. The first `labels` of them name the row, and the last `totals` rows are sums.

    `key` tells tables of one sort, so that a workbook can stack those of all cases on a sheet. A listing sets `across`
    rows side by side, with `digits` significant digits.
    """

    title: Text
    columns: list[Column]
    note: Text = ""
    key: str = ""
    labels: int = 1
    totals: int = 0
    across: int = 1
    digits: int = 6

    def __len__(self) -> int:
        return len(self.columns[0].values)


def matrix(title: Text, rows: Sequence[Text], columns: Sequence[Text], values: Floats, note: Text = "") -> Table:
    """A matrix is a table with a label on every row and column."""
    numbers = [Column(label, values[:, k]) for k, label in enumerate(columns)]
    return Table(title, [Column("", rows), *numbers], note, key="matrix")


@dataclass
class Figure:
    """A view of the report's subject, which each renderer draws as it can. A listing leaves it out."""

    title: Text
    view: View
    case: str | None = None


Block = Paragraph | Table | Figure


@dataclass
class Chapter:
    """The key is `model`, `solution`, `case`, `envelope`, `summary`, or a hand method's name."""

    key: str
    title: Text
    blocks: list[Block] = field(default_factory=list)
    case: str | None = None


@dataclass
class Report:
    title: Text
    chapters: list[Chapter]
    model: Model | None = None
    results: Results | None = None

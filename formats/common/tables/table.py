"""A table that was found on a sheet: its columns, what each was taken for, and the rows that hold its data."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kingpost.formats.common.tables.cells import Sheet, Value, address
from kingpost.model.diagnostics import Place

# What people type for "nothing here".
DASHES = frozenset(("-", "--", "---", "–", "—"))


@dataclass(eq=False)
class Column:
    """`meanings` are what the header may mean, and `role` what it was taken for: "" if it is not understood.

    `hints` is all that is written about the column: its header, the header above that, and its comment.
    """

    row: int
    index: int
    text: str
    meanings: tuple[str, ...] = ()
    unit: str = ""
    hints: str = ""
    role: str = ""
    load: tuple[str, str] | None = None  # its load case and component, where cases stand side by side
    is_row: bool = False  # in the file, where its table runs across


@dataclass(eq=False)
class Table:
    """`topic` is what the title or the sheet's name says that the table is about."""

    sheet: Sheet
    sort: str
    columns: list[Column]
    title: str = ""
    topic: str = ""
    rows: list[int] = field(default_factory=list)
    roles: dict[str, Column] = field(default_factory=dict)
    case: str = ""  # of all its loads
    totals: list[int] = field(default_factory=list)
    subheadings: dict[int, str] = field(default_factory=dict)  # by the row that follows each

    def __post_init__(self) -> None:
        self.roles = {column.role: column for column in self.columns if column.role not in ("", "ignore")}

    def recast(self, role: str, new: str) -> None:
        """Takes a column for something else, once the other tables have shown what it is."""
        if column := self.roles.pop(role, None):
            self.take(column, new)

    def take(self, column: Column, role: str) -> None:
        column.role = "" if role in self.roles else role
        if column.role not in ("", "ignore"):
            self.roles[role] = column

    def first_of(self, *roles: str) -> str:
        return next((role for role in roles if role in self.roles), "")

    def value(self, row: int, role: str) -> Value | None:
        column = self.roles.get(role)
        value = self.sheet.rows[row].get(column.index) if column else None
        return None if value in DASHES else value

    def filled(self, column: Column) -> Iterator[tuple[int, Value]]:
        for row in self.rows:
            if (value := self.sheet.rows[row].get(column.index)) is not None and value not in DASHES:
                yield row, value

    def place(self, row: int | None = None, role: str = "") -> Place:
        """A cell of the table. With no row, its header."""
        column = self.roles.get(role, self.columns[0])
        return self.sheet.place(column.row if row is None else row, column.index)

    def quoted(self, row: int, role: str) -> str:
        column = self.roles[role]
        return self.sheet.quoted(row, column.index) + (f" under {label(column)}" if column.text else "")

    @property
    def hints(self) -> str:
        return " ; ".join([self.title, *(column.hints for column in self.columns)])


def label(column: Column) -> str:
    text = " ".join(column.text.split())
    if not text:
        return f"row {column.index + 1}" if column.is_row else f"column {address(0, column.index)[:-1]}"
    return repr(text if len(text) <= 40 else text[:37] + "...")

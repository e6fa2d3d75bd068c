"""Goes down a sheet once: opens a table at each row of headers, and gives it the rows that follow."""

from collections.abc import Iterator
from dataclasses import replace

from kingpost.formats.common.tables.cells import Sheet, Value, shown
from kingpost.formats.common.tables.finding.header_row import columns_of, is_unit_row, text_at
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.splitting import split
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import KEYS, NUMERIC, PROPERTIES
from kingpost.formats.common.tables.table import DASHES, Column, Table
from kingpost.formats.common.tables.vocabulary import Vocabulary

Cells = dict[int, Value]
_TOPICS = "results settlements supports loads displacements combinations properties members nodes"
_OWN_TOPICS = {"nodes": ("nodes",), "members": ("members", "properties"), "properties": ("properties", "members")}
_NAMES_ALONE = ("properties", "load cases", "combinations", "lists")


def topic_of(text: str, words: Vocabulary) -> str:
    said = words.mentions("titles", text) if len(text) < 80 else set()
    if {"supports", "loads"} <= said and "results" not in said:
        return "supports and loads"
    return next((topic for topic in _TOPICS.split() if topic in said), "")


def is_total(value: Value, words: Vocabulary) -> bool:
    if not isinstance(value, str) or value[0] == "'" or value.isdecimal():
        return False
    return words.meaning("rows", value.split()[0]) == "total" or value[0] == "∑"


class Sweep:
    """`tables` are those found. `loose` holds every cell that is in none of them.

    `ids` are the names of nodes and members, as far as they are known.
    """

    def __init__(self, sheet: Sheet, words: Vocabulary, ids: set[str]) -> None:
        self.sheet, self.words, self.ids = sheet, words, ids
        self.tables: list[Table] = []
        self.loose: dict[int, Cells] = {}
        self._open: list[Table] = []
        self._last: dict[Table, int] = {}  # the last row that each table took
        self._order = list(sheet.rows)
        self._subheading: dict[Table, str] = {}
        for at, row in enumerate(self._order):
            self._at = at
            self._take(row)
        for table in self.tables:
            self._adopt_neighbours(table)
            for column in table.columns:
                column.is_row = sheet.is_turned

    def _near(self, step: int) -> int | None:
        return self._order[self._at + step] if 0 <= self._at + step < len(self._order) else None

    def _take(self, row: int) -> None:
        cells = dict(self.sheet.rows[row])
        shares = {table: _share(table, cells) for table in self._open}
        busy = {index for table, share in shares.items() if self._is_data(table, row, share) for index in share}
        if len(busy) < len(cells):
            for run in self._runs(row, {k: value for k, value in cells.items() if k not in busy}, busy):
                if self._open_tables(row, run):
                    for index in run:
                        cells.pop(index, None)
        totals = False
        for table, share in shares.items():
            if table not in self._open or not share:
                continue
            left = table.columns[0].index - 1
            if left in cells and not any(left in other for other in shares.values()):
                totals = is_total(cells[left], self.words)
            if totals or self._belongs(table, row, share):
                if totals or self._holds_totals(table, share):
                    table.totals.append(row)
                elif row > self._last[table]:
                    table.rows.append(row)
                    if table in self._subheading:
                        table.subheadings[row] = self._subheading.pop(table)
                self._last[table] = row
                for index in share:
                    del cells[index]
            totals = totals and any(other.columns[0].index == table.columns[-1].index + 1 for other in self._open)
        if cells:
            self.loose[row] = cells

    def _holds_totals(self, table: Table, share: Cells) -> bool:
        """A load case may be called Total, but then its row names a node or a member."""
        first = next(iter(share))
        if not is_total(share[first], self.words):
            return False
        named = table.roles.get(table.first_of("case", "combination", "group", "material", "section"))
        return not (
            named and named.index == first and len(share) > 2 and first + 1 in share and table.sort != "properties"
        )

    def _is_data(self, table: Table, row: int, share: Cells) -> bool:
        """Whether the cells cannot be headers. Nodes are often called A, E or I, which are header words too."""
        if row <= self._last[table] or not all(map(_is_text, share.values())):
            return True
        if any(column.role in NUMERIC and share.get(column.index, "-") not in DASHES for column in table.columns):
            return False
        if self._cites_ids(table, row, share):
            return True
        known = [bool(read_header(str(text), self.words)[0]) for text in share.values()]
        if not all(known) and (row == self._last[table] + 1 or not known[0]):
            return True
        around = [self.sheet.get(near, k) for near in (self._last[table], self._near(1) or row) for k in share]
        return not any(map(is_number, around)) and all(len(str(text)) < 4 for text in share.values())

    def _cites_ids(self, table: Table, row: int, share: Cells) -> bool:
        """Whether the cells name known nodes or members, and not by chance, as the headers i and j may."""
        roles = ("i", "j") if table.sort == "members" else (table.first_of("node", "member", "id"),)
        citing = [table.roles[role].index for role in roles if role in table.roles]
        if not citing or any(share.get(index) not in self.ids for index in citing):
            return False
        heads_numbers = any(is_number(self.sheet.get(self._near(1) or row, index)) for index in citing)
        repeats = sum(share.get(column.index) == column.text for column in table.columns) > len(citing)
        is_under_title = not table.rows and not any(table.roles[role].text for role in roles)
        first = str(next(iter(share.values())))
        heads_ids = is_under_title and bool(KEYS.intersection(read_header(first, self.words)[0]))
        return not (heads_numbers or repeats or heads_ids)

    def _belongs(self, table: Table, row: int, share: Cells) -> bool:
        """Whether cells that are no headers of ours are the table's, rather than a note or the start of another."""
        first = next(iter(share.values()))
        if row <= self._last[table] or not _is_text(first) or is_total(first, self.words):
            return True
        text, gap = str(first), row > self._last[table] + 1
        if text.startswith("'"):
            return True
        if len(share) == 1 and len(table.columns) > 1:
            topic = topic_of(text, self.words)
            if table.sort in _NAMES_ALONE and not topic and not gap and text[0].isalnum() and len(text.split()) < 4:
                return True
            if topic and topic not in (table.topic, *_OWN_TOPICS.get(table.sort, ())):
                self._open.remove(table)
            self._subheading[table] = text
            return False
        if text.endswith((":", "=")) or (text.startswith("#") and " " in text):
            return False
        if not gap:
            return True
        numeric = [share[c.index] for c in table.columns if c.role in NUMERIC and c.index in share]
        above = self.sheet.get(table.rows[-1], next(iter(share))) if table.rows else None
        if all(map(_is_text, share.values())) and (numeric or is_number(above)) and not set(numeric) & DASHES:
            self._open.remove(table)  # headers that we do not know
            return False
        is_label = read_header(text, self.words)[0] or self.words.meaning("settings", text) or " " in text
        return not (is_label and is_number(above)) or (text[-1].isdigit() and len(text) < 12 and "=" not in text)

    def _runs(self, row: int, cells: Cells, busy: set[int]) -> Iterator[range]:
        """The stretches of text in a row. One goes on over a blank that has a header above it or data below."""
        texts = [index for index, value in cells.items() if _is_text(value)]
        upper, below, end = self._upper(row), self._near(1), -1

        def goes_on(index: int) -> bool:
            if index in cells or index in busy:
                return index in cells and _is_text(cells[index])
            return below is not None and self.sheet.get(below, index) is not None

        for start in texts:
            if start > end:
                end = start
                while goes_on(end + 1):
                    end += 1
                while start - 1 in upper and start - 1 not in cells and goes_on(start - 1):
                    start -= 1
                if start - 1 not in cells or end > start:
                    yield range(start, end + 1)

    def _upper(self, row: int) -> dict[int, str]:
        above = self._near(-1)
        cells = self.loose.get(above, {}) if above is not None and row - above <= 2 else {}
        texts = {index: str(value) for index, value in cells.items() if _is_text(value)}
        for index in [index for index in texts if is_number(cells.get(index + 1))]:
            # `A = | 20 | cm2` and `Number of loads | 2` head nothing.
            if (PROPERTIES | {"ignore"}).intersection(read_header(str(cells[index]), self.words)[0]):
                texts.pop(index, None)
                texts.pop(index + 2, None)
        return texts

    def _open_tables(self, row: int, run: range) -> bool:
        below = self._near(1)
        if not any(read_header(text, self.words)[0] for index in run if (text := text_at(self.sheet, row, index))):
            return False
        if len(run) == 1 and not self._is_lone_column(row, run[0]):
            return False
        if len(run) == 2 and self._is_setting(row, run):
            return False
        is_inside = any(table.columns[0].index <= run[0] <= table.columns[-1].index for table in self._open)
        if len(run) > 1 and is_inside and sum(index in self.sheet.rows[row] for index in run) == 1:
            return False  # a subheading
        columns = columns_of(self.sheet, row, run, self._upper(row), below, self.words)
        has_units = is_unit_row(self.sheet, below, columns)
        if not has_units and self._heads_other_headers(row, run):
            return False
        found = split(columns)
        if found:
            self._open = [t for t in self._open if t.columns[-1].index < run[0] or t.columns[0].index > run[-1]]
        for sort, own in found:
            title = self._title(own)
            table = Table(self.sheet, sort, own, title, topic_of(title, self.words))
            self.tables.append(table)
            self._open.append(table)
            self._last[table] = below if has_units and below is not None else row
        self._open.sort(key=lambda table: table.columns[0].index)
        return bool(found)

    def _is_setting(self, row: int, run: range) -> bool:
        """The value of a setting may be a header word too, as in `Force unit | tf`. No numbers follow it."""
        below = self._near(1)
        has_numbers = below is not None and any(is_number(self.sheet.get(below, index)) for index in run)
        return bool(self.words.meaning("settings", text_at(self.sheet, row, run[0]))) and not has_numbers

    def _is_lone_column(self, row: int, index: int) -> bool:
        """`E` or `Fixed DOFs` with a number under it, and none beside it."""
        roles, below = read_header(text_at(self.sheet, row, index), self.words)[0], self._near(1)
        return (
            (roles[:1] in (("E",), ("A",), ("Iz",), ("EA",)) or "freedom_held" in roles)
            and below is not None
            and is_number(self.sheet.get(below, index))
        )

    def _heads_other_headers(self, row: int, run: range) -> bool:
        """Whether the row is the top half of headers that take two rows."""
        below = self._near(1)
        if below is None or all(index in self.sheet.rows[row] for index in run):
            return False
        under = [self.sheet.get(below, index) for index in run]
        if not all(value is None or _is_text(value) for value in under):
            return False
        known = [value for value in under if isinstance(value, str) and read_header(value, self.words)[0]]
        further = self._near(2)
        return len(known) > 1 and further is not None and any(is_number(self.sheet.get(further, k)) for k in run)

    def _title(self, columns: list[Column]) -> str:
        """The nearest text that stands alone above the table, with only text between."""
        span, titles = range(columns[0].index - 1, columns[-1].index + 1), []
        for step in range(1, 5):
            if (row := self._near(-step)) is None:
                break
            there = {k: value for k, value in self.sheet.rows[row].items() if k in span}
            if any(k not in self.loose.get(row, {}) for k in there if k != span[0]):
                break
            texts = [(k, value) for k, value in self.loose.get(row, {}).items() if k in span and _is_text(value)]
            if len(texts) == 1 and (texts[0][0] <= columns[0].index or step > 1 or len(columns) < 5):
                beside = self.loose[row].get(texts[0][0] + 1)
                titles.append(f"{texts[0][1]} {shown(beside)}".strip())
        return next((title for title in titles if topic_of(title, self.words)), next(iter(titles), ""))

    def _adopt_neighbours(self, table: Table) -> None:
        """Cells that touch a table, with no header of their own: ids on its left, and who knows what on its right."""
        first, last = table.columns[0], table.columns[-1]
        left = [self.loose.get(row, {}).get(first.index - 1) for row in table.rows]
        if left and None not in left and len(set(left)) == len(left):
            unkeyed = not table.first_of("id", "node", "member", "group") and table.sort in ("nodes", "members")
            table.columns.insert(
                0, column := Column(first.row, first.index - 1, "", role="id" if unkeyed else "ignore")
            )
            if unkeyed:
                table.roles["id"] = column
            for row in table.rows:
                del self.loose[row][column.index]
        beside = [row for row in table.rows if is_number(self.loose.get(row, {}).get(last.index + 1))]
        if beside:
            table.columns.append(replace(last, index=last.index + 1, text="", meanings=(), unit="", role=""))
            for row in beside:
                del self.loose[row][last.index + 1]


def _share(table: Table, cells: Cells) -> Cells:
    return {column.index: cells[column.index] for column in table.columns if column.index in cells}


def _is_text(value: Value | None) -> bool:
    return isinstance(value, str) and not is_number(value)

"""Load cases and combinations, and the case that each load belongs to."""

import re

from kingpost.formats.common.tables.building.draft import Draft, Names
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.common.tables.roles import ON_MEMBERS, SELF_WEIGHT
from kingpost.formats.common.tables.table import Table, label
from kingpost.model.kinds import FORCES
from kingpost.model.records import Combination, LoadCase

_LOADS = ON_MEMBERS | {*FORCES, "resultant"}
_CURE = "to say which loads act together, add a column Load case"


class Cases:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.by_id: dict[str, LoadCase] = {}
        self._by_letters: dict[str, LoadCase] = {}
        self._above: dict[Table, dict[int, str]] = {}
        self._unnamed: Table | None = None
        self._titled = self._named_by_titles()
        for table in draft.of_sort("load cases"):
            for row in table.rows:
                draft.lacks(table, row, "case", "load case")
                weight = draft.numbers_in(table, row, SELF_WEIGHT)
                x, y, z = (weight.get(role, 0.0) for role in SELF_WEIGHT)
                case = LoadCase(draft.text(table, row, "case"), self_weight=(x, y, z) if weight else None)
                case.title = draft.text(table, row, "title")
                self._add(case, table, row)

    def _add(self, case: LoadCase, table: Table, row: int) -> LoadCase:
        self.by_id[case.id] = self._by_letters[case.id.casefold()] = case
        self.draft.model.load_cases.append(self.draft.marked(case, table, row, "case"))
        return case

    def _named_by_titles(self) -> dict[Table, str]:
        """A title such as `Load case 2` names a case. So do the titles of tables that hold the same sort of load."""
        draft, names = self.draft, {}
        tables = [t for t in draft.of_sort("at nodes", "on members") if set(t.roles) & _LOADS and "case" not in t.roles]
        has_sheets = len({id(table.sheet) for table in draft.tables}) > 1
        for table in tables:
            name = self._case_in(table.title) or table.case
            if name := name or (self._case_in(table.sheet.name) if has_sheets else ""):
                names[table] = name
                draft.log.note(f"these loads are load case {name!r}", table.place())
                continue
            alike = [
                each for each in tables if each.sort == table.sort and each.roles.keys() & table.roles.keys() & _LOADS
            ]
            if len(alike) == 1:
                continue
            for titles in ([each.title for each in alike], [each.sheet.name for each in alike]):
                if all(titles) and len(set(titles)) == len(alike):
                    names[table] = name = titles[alike.index(table)]
                    draft.log.warning(
                        f"these loads are taken for a load case of their own, {name!r}", table.place(), _CURE
                    )
                    break
            else:
                if table is not alike[0]:
                    draft.log.warning("these loads are added to those of an earlier table", table.place(), _CURE)
        return names

    def _by_subheadings(self, table: Table) -> dict[int, str]:
        """`Case 2` among the rows of a table of loads starts that case."""
        if table not in self._above:
            name, self._above[table] = self._titled.get(table, ""), {}
            for row in table.rows:
                if (text := table.subheadings.get(row, "")) and self._case_in(text):
                    name = self._case_in(text)
                elif text and row != table.rows[0] and table.sort not in ("nodes", "members"):
                    message = f"the loads under {text[:40]!r} are added to those above"
                    self.draft.log.warning(message, table.place(row), _CURE)
                self._above[table][row] = name
        return self._above[table]

    def _case_in(self, title: str) -> str:
        parts = re.findall(r"[^\W\d_]+|\d+", title[:80])
        for start in range(len(parts)):
            for end in range(len(parts) - 1, start, -1):
                if self.draft.words.meanings("columns", " ".join(parts[start:end])) == ("case",) and fold(
                    parts[end]
                ) not in ("de", "carga"):
                    return " ".join(parts[end:])
        return ""

    def of(self, table: Table, row: int) -> LoadCase:
        if "case" not in table.roles:
            id = self._by_subheadings(table)[row]
        elif not (id := self.draft.text(table, row, "case")) and not (id := self._name_above(table, row)):
            self.draft.lacks(table, row, "case", "load case")
        if not id:
            id, self._unnamed = "1", self._unnamed or table
        return self.by_id.get(id) or self._by_letters.get(id.casefold()) or self._add(LoadCase(id), table, row)

    def _name_above(self, table: Table, row: int, role: str = "case") -> str:
        """A name is often typed once, or merged, for all its rows."""
        if table not in self._above:
            name, self._above[table] = "", {}
            for each in table.rows:
                name = self._above[table][each] = self.draft.text(table, each, role) or name
            self.draft.log.note(
                f"a blank under {label(table.roles[role])} repeats the name above it", table.place(row, role)
            )
        return self._above[table][row]

    def finish(self) -> None:
        draft = self.draft
        if self._unnamed and len(self.by_id) > 1:
            draft.log.warning(
                "these loads name no case, and are taken as load case 1",
                self._unnamed.place(),
                "add a column Load case",
            )
        names = Names([*self.by_id, *(case.id for case in (draft.job.main.load_cases if draft.job.main else ()))])
        found: dict[str, Combination] = {}
        for table in draft.of_sort("combinations"):
            for row in table.rows:
                id = draft.text(table, row, "combination") or self._name_above(table, row, "combination")
                if id not in found:
                    found[id] = draft.marked(Combination(id), table, row)
                    draft.model.combinations.append(found[id])
                found[id].title = found[id].title or draft.text(table, row, "title")
                for case, factor in self._factors(table, row):
                    if (case := names.find(case)) in found[id].factors:
                        draft.log.error(
                            f"combination {id} has load case {case} twice", table.place(row), "keep one row"
                        )
                    found[id].factors[case] = factor

    def _factors(self, table: Table, row: int) -> list[tuple[str, float]]:
        """One row to a factor, or one column to a load case."""
        draft = self.draft
        if "case" not in table.roles:
            columns = [column for column in table.columns if column.role == "factors"]
            pairs = [
                (column.text, draft.numbers.read(table.sheet, row, column.index, column.text)) for column in columns
            ]
            return [(case, factor) for case, factor in pairs if factor]
        case, factor = draft.text(table, row, "case"), draft.number(table, row, "factor")
        if case and factor is None:
            if table.value(row, "factor") is None:
                draft.log.error(
                    f"load case {case} has no factor", table.place(row, "factor"), "give it one, under Factor"
                )
        elif factor is not None and not case:
            draft.lacks(table, row, "case", "load case")
        return [(case, factor)] if case and factor is not None else []

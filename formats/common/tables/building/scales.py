"""The units of the model, chosen from the headers, and the factor that brings each column to them."""

import re
from collections.abc import Sequence
from math import isclose, pi

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.building.unit_texts import agrees, spelled, unit_of, without_power
from kingpost.formats.common.tables.finding.header_row import unit_in
from kingpost.formats.common.tables.finding.meaning import legend
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.common.tables.roles import AXES, DIMENSIONS, END_POINTS, NONE, NUMERIC, SPREAD
from kingpost.formats.common.tables.table import Column, Table, label
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.diagnostics import Place, listed
from kingpost.model.kinds import FORCES
from kingpost.model.records import Units
from kingpost.model.units import METRES, NEWTONS, Dimension, si_factor, unit_label

_ANGLES = dict.fromkeys(("deg", "degree", "degrees", "grados", "graus", "o"), pi / 180)
_ANGLES |= dict.fromkeys(("rad", "radians", "radianes", "radianos"), 1.0) | {"mrad": 1e-3}
_COORDINATES = {*AXES, *END_POINTS}
_LOADS = {*FORCES, *SPREAD, "load", "force", "resultant", "moment", "value"}
_CURE = "put each unit in its header, as in 'x [m]', or give --sheet-units, such as --sheet-units kN,m"


class Scales:
    """`stated` are the units that the sheet or an option gives for the whole file."""

    def __init__(self, tables: Sequence[Table], stated: Units, job: Job, words: Vocabulary) -> None:
        self.log, self.words, self.stated = job.log, words, stated
        self._factors: dict[tuple[Column, Dimension], float] = {}
        self._assumed: dict[Column, tuple[Table, Dimension]] = {}
        numeric = [(table, column) for table in tables for column in table.columns if column.role in NUMERIC]
        self._take_comments(numeric)
        self._labelled = [(column, unit) for _, column in numeric if (unit := unit_of(column.unit))]
        self._check_temperatures(numeric)
        self._main = (job.main.units or Units()) if job.main else None
        self.units = self._choose()

    def _take_comments(self, numeric: list[tuple[Table, Column]]) -> None:
        """A comment that is a unit stands for one in the header, unless the file states other units."""
        for table, column in numeric:
            text = unit_in(table.sheet.comments.get((column.row, column.index), ""))
            unit = unit_of(text)
            if column.unit or not unit:
                continue
            if not (self.stated.force and self.stated.length):
                column.unit = text
            elif not agrees(unit, self.stated) and any(value for _, value in table.filled(column)):
                taken = unit_label(self.stated, unit.dimension)
                message = (
                    f"the comment on {label(column)} says {text}, but the file's units make it {taken}, which is taken"
                )
                self.log.warning(
                    message, table.place(None, column.role), f"if it is {text}, put [{text}] in the header"
                )

    def _check_temperatures(self, numeric: list[tuple[Table, Column]]) -> None:
        thermal = [(table, column) for table, column in numeric if column.role in ("alpha", "dT") and column.unit]
        if len({"F" in column.unit.upper() for _, column in thermal}) > 1:
            table, column = thermal[-1]
            message = f"{label(column)}: the file mixes Fahrenheit and Celsius"
            self.log.error(message, table.place(None, column.role), "give alpha and the temperatures in one of them")

    def _choose(self) -> Units:
        """The length is that of the coordinates, and the force that of the loads, so most numbers stay as typed."""

        def first(table: dict[str, float], *wanted: set[str] | frozenset[str]) -> str:
            names = (spelled(c.unit, table) for roles in wanted for c, _ in self._labelled if c.role in roles)
            return next(filter(None, names), "")

        length = self.stated.length or first(METRES, _COORDINATES)
        length = length or first(METRES, {"length"}, _LOADS, {"A"}, NUMERIC)
        force = self.stated.force or first(NEWTONS, _LOADS, NUMERIC)
        fitting = [
            Units(a, b)
            for a in ([length] if length else ["m", "mm", "in", "ft"])
            for b in ([force] if force else ["N", "kN", "lbf", "kip"])
        ]
        needs = [unit.dimension for _, unit in self._labelled]
        best = max(fitting, key=lambda units: sum(agrees(unit, units) for _, unit in self._labelled))
        return Units(
            length or best.length * any(each.length for each in needs),
            force or best.force * any(each.force for each in needs),
        )

    def factor(self, table: Table, column: Column, dimension: Dimension) -> float:
        if (column, dimension) not in self._factors:
            self._factors[column, dimension] = self._work_out(table, column, dimension)
        return self._factors[column, dimension]

    def _work_out(self, table: Table, column: Column, dimension: Dimension) -> float:
        text, place = column.unit, table.place(None, column.role)
        if (
            not text.strip("-– ")
            or legend(text, "directions", self.words)
            or self.words.meaning("mentions", text) in ("local", "global")
        ):
            siblings = [
                other
                for other in table.columns
                if other.unit
                and _family(other.role) == _family(column.role)
                and DIMENSIONS.get(other.role) == dimension
            ]
            if len({other.unit for other in siblings}) == 1 and unit_of(siblings[0].unit):
                return self.factor(table, siblings[0], dimension)
            if dimension != NONE:
                self._assumed[column] = table, dimension
            return 1.0
        if dimension == NONE:
            return self._plain(table, column)
        if column.role.startswith("gradient"):
            text = re.sub(r"^[°º]?[CFK]\s*/", "1/", text)
        unit = unit_of(text)
        if not without_power(text)[1]:
            self._assumed[column] = table, dimension
            return without_power(text)[0]
        if unit is None:
            self.log.error(
                f"{label(column)}: {text!r} is not a unit that kingpost knows",
                place,
                "write a unit such as kN, kg/cm2 or mm4, or none",
            )
        elif unit.dimension == dimension:
            factor = unit.factor / si_factor(self.units, dimension)
            return 1.0 if isclose(factor, 1.0, rel_tol=1e-12) else factor
        elif column.role in DIMENSIONS or not agrees(unit, self.units):
            wanted = unit_label(Units(self.units.length or "m", self.units.force or "kN"), dimension)
            self.log.error(
                f"{label(column)} is in {text}, where a unit such as {wanted} belongs",
                place,
                "correct the unit, or the header",
            )
        return 1.0

    def _plain(self, table: Table, column: Column) -> float:
        times, rest = without_power(column.unit)
        if column.role in ("alpha", "dT", "nu", "factor") or column.role.startswith("self"):
            if not re.fullmatch(r"[1/°º^\-⁻¹ ]*(deg ?)?[CFKcfk]?[\^\-⁻¹1]*", rest):
                self.log.error(
                    f"{label(column)}: {column.unit!r} is not a unit that kingpost knows",
                    table.place(None, column.role),
                    "write °C, 1/°C or none",
                )
            return times
        if fold(rest) not in _ANGLES:
            self.log.error(
                f"{label(column)}: {rest!r} is not a unit of angle", table.place(None, column.role), "write deg or rad"
            )
        factor = times * _ANGLES.get(fold(rest), 1.0)
        return factor / _ANGLES["deg"] if column.role == "angle" else factor

    def question_main_length(self, file: Place) -> None:
        """A main file with no units takes the side file's length, which that of an area alone does not prove."""
        lengths = (spelled(column.unit, METRES) for column, _ in self._labelled if column.role in _COORDINATES | _LOADS)
        if self._main is None or self._main.length or self.stated.length or self.units.length in ("", "m", *lengths):
            return
        message = f"no file gives the unit of the coordinates, and this one's headers would make it {self.units.length}"
        say = self.log.warning if all(agrees(unit, self.units) for _, unit in self._labelled) else self.log.error
        say(message, file, "add a row such as: Units, kN m")

    def _is_guessed(self, column: Column, dimension: Dimension) -> bool:
        """Whether a column with no unit is taken in one that the other headers alone suggest."""
        if self._main and column.role in AXES:
            return False
        force = dimension.force and self.units.force and not self.stated.force
        return bool(force or (dimension.length and self.units.length and not self.stated.length))

    def report_assumptions(self) -> None:
        """Such a column is taken in the model's units, with a warning, if the other headers leave no choice."""
        guessed = {column: each for column, each in self._assumed.items() if self._is_guessed(column, each[1])}
        if not guessed:
            return
        first = next(iter(guessed))
        place = guessed[first][0].place(None, first.role)
        odd = [column for column, unit in self._labelled if not agrees(unit, self.units)]
        # Sections and moduli are customarily in units of their own, but loads go with the coordinates.
        by_loads = any(column.role in _LOADS and spelled(column.unit, METRES) for column, _ in self._labelled)
        by_loads = by_loads and not any(column.role in _LOADS for column in odd)
        if odd and not (by_loads and all(column.role in _COORDINATES for column in guessed)):
            bare = listed([label(column) for column in guessed])
            self.log.error(
                f"{bare}: no unit is given, and other headers mix theirs, as {label(odd[0])} does", place, _CURE
            )
            return
        whole = Units(self.units.length or "length", self.units.force or "force")
        names = listed([f"{label(column)} in {unit_label(whole, each[1])}" for column, each in guessed.items()])
        self.log.warning(f"columns with no unit are taken to go with the others: {names}", place, _CURE)


def _family(role: str) -> str:
    return "coordinate" if role in _COORDINATES else "load" if role in _LOADS else role

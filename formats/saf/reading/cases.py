"""Load cases and their combinations."""

from contextlib import suppress

from kingpost.formats.common.equivalents.ids import unused
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.saf.layout import CASES, COMBINATIONS
from kingpost.formats.saf.reading.rows import BadRow, Row, Workbook
from kingpost.model.records import Combination, LoadCase, Vector
from kingpost.model.structure import Model

_LOAD_TYPES = ("Self weight", "Others", "Prestress", "Dynamic", "Static", "Temperature", "Wind", "Snow")
_LOAD_TYPES_TOO = ("Maintenance", "Fire", "Moving", "Seismic", "Standard")
_CURE = "export them as linear combinations, or delete their rows"


def read_cases(book: Workbook, model: Model, down: Vector | None) -> None:
    for row in book.rows(CASES):
        with suppress(BadRow):
            model.load_cases.append(case := LoadCase(row.name, title=_title(row)))
            model.origin.mark(case, row.place())
            sort = fold(row.text("Load type"))
            if sort not in map(fold, (*_LOAD_TYPES, *_LOAD_TYPES_TOO)):
                message = f"Load type {row.label('Load type')[:60]!r} is not known; the case holds only its load rows"
                row.warn_once("Load type", message, "for the structure's own weight, use Self weight")
            elif sort in ("dynamic", "seismic", "moving", "prestress"):
                row.warn_once("Load type", f"a {sort} case is analysed under its load rows alone, as static loads")
            elif sort == "selfweight":
                if down is None:
                    cure = "on the sheet Model, give 'Global coordinate system', such as Z vertical"
                    raise row.fault("Load type", "self weight has no direction", cure)
                case.self_weight = down


def read_combinations(book: Workbook, model: Model) -> None:
    cases = {case.id for case in model.load_cases}
    for row in book.rows(COMBINATIONS):
        with suppress(BadRow):
            if not _is_sum(row):
                continue
            combination = Combination(unused(row.name, cases), title=_title(row))
            if combination.id != row.name:
                book.log.note(f"combination {row.name} is {combination.id}, as a load case has its name", row.place())
            for n in row.table.repeats:
                if row.has(column := f"Load Case name {n}"):
                    case = row.reference(column, cases, CASES)
                    factor = row.number(f"Load Factor {n}", 1.0) * row.number(f"Multiplier {n}", 1.0)
                    combination.factors[case] = combination.factors.get(case, 0.0) + factor
                elif row.number(f"Load Factor {n}", 0.0) not in (0.0, 1.0):
                    raise row.fault(f"Load Factor {n}", f"Load Factor {n} has no load case", f"fill in {column}")
            model.combinations.append(combination)
            model.origin.mark(combination, row.place())


def _title(row: Row) -> str:
    return "" if row.label("Description") == row.name else row.label("Description")


def _is_sum(row: Row) -> bool:
    if "national" in fold(row.text("Category", "")):
        row.refuse("Category", "a combination by a national standard", "its factors are not in the workbook", _CURE)
        return False
    sort = row.choice("Type", ("Linear", "Envelope", "Nonlinear"), "Linear")
    if sort != "Linear":
        row.refuse("Type", f"a combination of type {sort}", "it is not a plain sum of load cases", _CURE)
    return sort == "Linear"

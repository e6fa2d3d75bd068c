"""The number in a cell, however it was typed. What cannot be told for sure is an error, never a zero."""

import re
from collections.abc import Sequence
from functools import cached_property
from math import isfinite

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.cells import Sheet, Unusable, Value

_TIDY = str.maketrans("−–‑\u00a0\u202f\u2009’", "---   '")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_POWER = re.compile(r" ?[x×*·] ?10 ?(?:\^|\*\*) ?\(?([+-]?[0-9]+)\)?$")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,4}[-/.]\d{1,4}([ T].*)?|\d{1,2}[-/][^\W\d]{3,4}\.?|[^\W\d]{3,4}-\d\d|\d+:\d\d.*")
_MARKS = {"point": ".", "comma": ","}


def readings(text: str) -> dict[str, float]:
    """What the text comes to with each decimal mark under which it is a number."""
    if len(text) > 400:
        return {}
    text = _POWER.sub(r"e\1", text.translate(_TIDY).lstrip("'"))
    if text.startswith("(") and text.endswith(")") and text[1:2].isdigit() and "," not in text:
        text = "-" + text[1:-1]  # as accounts write it
    grouped = _GROUPED.fullmatch(text)
    found = {}
    for mark, other in (".,", ",."):
        bare = text.replace(grouped[1], "") if grouped and grouped[1] != mark else text
        if other not in bare and _PLAIN.fullmatch(bare := bare.replace(mark, ".")):
            found[mark] = float(bare)
    return found


def is_number(value: Value | None) -> bool:
    if isinstance(value, str):
        return value.isdecimal() or (not value[0].isalpha() and bool(readings(value)))
    return isinstance(value, float)


class Numbers:
    """Reads the numbers of one file. Whether 1,250 is above a thousand is settled by the others, or by --decimal."""

    def __init__(self, sheets: Sequence[Sheet], job: Job) -> None:
        self.sheets, self.log = sheets, job.log
        self.stated = _MARKS.get(job.options.get("decimal", ""))
        self.told: set[str] = set()

    def read(self, sheet: Sheet, row: int, column: int, what: str = "") -> float | None:
        """None for a blank, and also for a fault, which is logged. `what` names the column in the message."""
        value = sheet.get(row, column)
        if value is None or (isinstance(value, float) and isfinite(value)):
            return value
        if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 300:
            return float(value)
        subject = f"{what}: {sheet.quoted(row, column)}" if what else sheet.quoted(row, column)
        found = readings(value) if isinstance(value, str) else {}
        if not found or not all(map(isfinite, found.values())):
            fault = _fault(value)
            self.log.error(f"{subject} {fault.why}", sheet.place(row, column), fault.cure)
            return None
        if self.stated and self.stated not in found:
            message = f"{subject} does not have the decimal mark that --decimal states"
            self.log.error(message, sheet.place(row, column), "correct the cell, or the option")
            return None
        if self.stated or len(set(found.values())) == 1:
            return found[self.stated or next(iter(found))]
        return self._either(sheet, row, column, subject, found)

    def _either(self, sheet: Sheet, row: int, column: int, subject: str, found: dict[str, float]) -> float | None:
        own = "," if "," in str(sheet.get(row, column)) else "."
        marks = self._marks_in_use[sheet.file]
        if marks == {own} or (not marks and own == "." and sheet.delimiter == ","):
            return found[own]
        cure = "give --decimal point or --decimal comma"
        # One program saved the whole of a text file. Text in a workbook was typed cell by cell.
        if len(marks) == 1 and sheet.delimiter and (own, sheet.delimiter) != (".", ","):
            number = found[next(iter(marks))]
            if "grouped" not in self.told:
                self.told.add("grouped")
                message = (
                    f"{subject} is read as {number:g}, since other numbers in the file have the other decimal mark"
                )
                self.log.warning(message, sheet.place(row, column), f"to confirm or change that, {cure}")
            return number
        if "either" not in self.told:
            self.told.add("either")
            message = f"{subject} could be {found[own]:g} or {found['.' if own == ',' else ',']:g}"
            self.log.error(message, sheet.place(row, column), cure)
        return None

    @cached_property
    def _marks_in_use(self) -> dict[str, set[str]]:
        marks: dict[str, set[str]] = {sheet.file: set() for sheet in self.sheets}
        for sheet in self.sheets:
            for cells in sheet.rows.values():
                for value in cells.values():
                    if isinstance(value, str) and ("." in value or "," in value) and value[0] != "'":
                        found = readings(value)
                        marks[sheet.file].update(found if len(found) == 1 else ())
        # The files of a folder were most likely saved alike.
        everywhere = set().union(*marks.values())
        return {file: own or everywhere for file, own in marks.items()}


def _fault(value: Value) -> Unusable:
    if isinstance(value, Unusable):
        return value
    text = str(value)
    if text.startswith(("#", "Err:")):
        return Unusable.error(text)
    if text.startswith("="):
        return Unusable.formula(text)
    if _DATE.fullmatch(text[:40]):
        return Unusable.date(text)
    return Unusable(text, "is not a number", "type the number alone; a unit belongs in the header, as in 'x [m]'")

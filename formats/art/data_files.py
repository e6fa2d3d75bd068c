"""ReadList and Import: tables of numbers in files beside the notebook."""

import re
from functools import partial
from math import isinf
from typing import Any

from kingpost.formats.art.functions import FUNCTIONS, List, Misuse
from kingpost.formats.art.text import Fault
from kingpost.formats.common.includes import Includes
from kingpost.model.diagnostics import Place

_NUMBER = re.compile(r"([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:`[0-9.]*)?(?:(?:[eEdD]|\*\^)([-+]?[0-9]+))?")
_READ_LIST = 'it is read as ReadList["file", Number, RecordLists -> True] or ReadList["file", {Number, Number}]'


def value_of(word: str) -> float | int | None:
    if not (match := _NUMBER.fullmatch(word)):
        return None
    is_exact = "." not in word and not match[2] and len(word) <= 18
    return int(match[1]) if is_exact else float(f"{match[1]}e{match[2] or 0}")


def read_table(function: str, arguments: list[Any], includes: Includes, place: Place) -> List:
    name, *forms = arguments or [None]
    if not isinstance(name, str):
        raise Misuse("the name of the file must be a string")
    width = len(forms[0]) if forms and isinstance(forms[0], list) else 0
    if function == "Import":
        if forms not in ([], ["Table"], ["Data"]):
            raise Misuse('it is read as Import["file", "Table"]')
        by_lines = True
    else:
        types = forms[0] if width else forms[:1] or [None]
        by_lines = forms[1:] == [("RecordLists", True)]
        if any(each not in ("Number", "Real") for each in types) or (forms[1:] and (width or not by_lines)):
            raise Misuse(_READ_LIST)
    rows = _rows(name, includes, place)
    return (
        rows
        if by_lines
        else FUNCTIONS["Partition"](FUNCTIONS["Flatten"](rows), width)
        if width
        else FUNCTIONS["Flatten"](rows)
    )


def _rows(name: str, includes: Includes, place: Place) -> List:
    if not (source := includes.open(name, place)):
        raise Fault
    rows = List()
    for number, line in enumerate(source.lines, 1):
        words = line.split()
        values = list(map(value_of, words))
        if faults := [word for word, value in zip(words, values, strict=True) if value is None or isinf(value)]:
            word = faults[0]
            where = source.place(number, line.index(word) + 1, line.index(word) + len(word))
            raise Fault(
                f"{word[:40]!r} is not a number", where, "part numbers with blanks, and write decimals with a point"
            )
        if values:
            rows.append(List(values, partial(source.place, number)))
    return rows

"""Loads that were read, but whose sum may not be what the drawing means."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.reading import Reading
from kingpost.model.diagnostics import listed

_TYPICAL = re.compile(r"(?i)[(\[][^)\]]*\b(t[yií]p|typical|t[ií]pic[oa]|each|every|all|cada|tod[oa]s)\b")


class Placed(NamedTuple):
    """A load from the user's own text. `is_named` says whether the text or its layer gave its case."""

    load: Any
    mark: Mark
    case: str
    is_named: bool


def question_loads(placed: Sequence[Placed], reading: Reading) -> None:
    log, seen = reading.log, set()
    layers: dict[str, dict[str, Mark]] = defaultdict(dict)
    twice, typical = [], []
    for load, mark, case, is_named in placed:
        twice += [mark] * ((key := (case, repr(load))) in seen)
        seen.add(key)
        typical += [mark] * bool(_TYPICAL.search(mark.text[:400]))
        if not is_named and mark.sort != "point on layer":
            layers[case].setdefault(mark.layer, mark)
    if twice:
        message = f"the same load is given twice in one place, and both count: {_quoted(twice)}"
        log.warning(message, reading.at(twice[0]), "if one is a stray copy, erase it")
    if typical:
        message = f"a load acts only where its text stands, whatever its remark says: {_quoted(typical)}"
        log.warning(message, reading.at(typical[0]), "copy the text to each node or member that it is meant for")
    for case, marks in layers.items():
        if len(marks) > 1:
            message = f"the loads on layers {listed(list(marks), 6)} are added up in load case {case}"
            cure = "for cases of their own, name the layers as LOADS_wind, or write CASE=wind in each text"
            log.warning(message, reading.at([*marks.values()][1]), cure)


def _quoted(marks: list[Mark]) -> str:
    return listed(list(dict.fromkeys(mark.quoted for mark in marks)), 3)

"""The statements that open load cases, copy them and combine them."""

import re
from typing import Any

from msgspec.structs import replace

from kingpost.formats.stress import loads
from kingpost.formats.stress.deck import Case, Deck, Weight
from kingpost.formats.stress.rows import Fault, Row
from kingpost.model.diagnostics import Place
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import Combination, LoadCase

_MAGNITUDES = {*FORCES, *FREEDOMS, "w1", "w2", "value", "dT", "gradient_y", "gradient_z", "dL"}
_LISTS = ("nodal", "member", "settlements", "temperature", "misfit")
_STAAD_CASE = re.compile(r"(?is)(R?)([0-9]{1,18})\b\s*(?:LOADTYPE\s.*?(?:\bTITLE\b|$)|TITLE\b)?(.*)")


def _claim(deck: Deck, id: str, row: Row) -> None:
    deck.case = deck.combination = None
    if id in deck.cases or id in deck.combinations:
        deck.job.log.error(f"load case {id} is defined twice", row.statement.place(), "give each a number of its own")


def _open_case(deck: Deck, id: str, title: str, row: Row) -> Case:
    _claim(deck, id, row)
    deck.case = deck.cases[id] = Case(deck.mark(LoadCase(id, title=title), row))
    return deck.case


def _open_combination(deck: Deck, id: str, title: str, row: Row) -> None:
    _claim(deck, id, row)
    deck.combination = deck.combinations[id] = deck.mark(Combination(id, title=title), row)


def _staad_name(deck: Deck, row: Row) -> tuple[str, str]:
    if not (match := _STAAD_CASE.match(row.text)):
        # Its loads go nowhere, rather than into the case before.
        deck.case, deck.combination = Case(LoadCase("")), Combination("")
        raise Fault("the load case has no number", row.statement.place(), "write LOAD 1, then its title")
    return f"{match[1].upper()}{int(match[2])}", " ".join(match[3].split())


def staad_case(deck: Deck, row: Row) -> None:
    id, title = _staad_name(deck, row)
    _open_case(deck, id, title, row).is_reference = id.startswith("R")


def staad_combination(deck: Deck, row: Row) -> None:
    _open_combination(deck, *_staad_name(deck, row), row)


def close_case(deck: Deck, row: Row) -> None:
    deck.case = deck.combination = None


def stress_case(deck: Deck, row: Row) -> None:
    id = str(len(deck.cases) + len(deck.combinations) + 1)
    if (number := re.match(r"[0-9]+\b", row.text)) and number[0].lstrip("0") != id:
        deck.assume("loadings are numbered in their order, whatever their titles say", row.statement.place())
    _open_case(deck, id, row.text, row)


def _strudl_name(row: Row) -> tuple[str, str]:
    return row.id("the load case's number or quoted name"), row.take().text if row.has("NAME") else ""


def strudl_case(deck: Deck, row: Row) -> None:
    _open_case(deck, *_strudl_name(row), row)
    row.end()


def strudl_weight_case(deck: Deck, row: Row) -> None:
    row.accept("LOADING")
    _open_case(deck, *_strudl_name(row), row)
    if row.next:
        loads.strudl_weight(deck, row)


def strudl_formed_case(deck: Deck, row: Row) -> None:
    _open_case(deck, *_strudl_name(row), row)
    if row.next:
        copy_loads(deck, row)


def strudl_combination(deck: Deck, row: Row) -> None:
    id, title = _strudl_name(row)
    if row.accept("TYPE") and (rule := row.keyword("ALGEBRAIC ABSOLUTE RMS SRSS")) != "ALGEBRAIC":
        close_case(deck, row)
        deck.lacks_cases = True
        deck.refuse(f"{rule} combinations", "only factored sums are modelled", row)
        return
    _open_combination(deck, id, title, row)
    if row.next:
        combine(deck, row)


def _terms(row: Row) -> list[tuple[str, float, Place]]:
    terms: list[tuple[str, float, Place]] = []
    while row.next or not terms:
        is_reference = row.has("WORD") and re.fullmatch("R[0-9]+", row.items[row.at].text)
        id, place = row.take().text if is_reference else row.id("a load case"), row.place(1)
        terms.append((id, row.number(f"the factor of load case {id}"), place))
    return terms


def _expanded(deck: Deck, row: Row) -> list[tuple[str, float, Place]]:
    """The terms, with each earlier combination replaced by its own."""
    terms = []
    for id, factor, place in _terms(row):
        if id in deck.combinations and deck.combinations[id] is not deck.combination:
            terms += [(case, factor * share, place) for case, share in deck.combinations[id].factors.items()]
        elif id in deck.cases or not deck.lacks_cases:
            terms.append((id, factor, place))
    deck.generate(len(terms), row)
    return terms


def combine(deck: Deck, row: Row) -> None:
    row.accept("COMBINE SPECS")
    if deck.combination is None:
        raise Fault("these factors belong to no combination", row.statement.place(), "open the combination first")
    for id, factor, _ in _expanded(deck, row):
        deck.combination.factors[id] = deck.combination.factors.get(id, 0.0) + factor


def stress_combine(deck: Deck, row: Row) -> None:
    """Makes the open loading a combination or, if it has loads of its own, adds the others to them."""
    if (case := deck.case) and any(getattr(case.loads, name) for name in _LISTS):
        copy_loads(deck, row)
        return
    if case:
        del deck.cases[case.loads.id]
        _open_combination(deck, case.loads.id, case.loads.title, row)
    combine(deck, row)


def strudl_combine(deck: Deck, row: Row) -> None:
    """With no factors, COMBINE only asks for results. An odd item at its start names the combination."""
    if len(row.items) == 1:
        return
    if len(row.items) % 2:
        if (id := row.id("a combination")) not in deck.combinations or deck.combinations[id].factors:
            cure = "give each case a factor, or name a LOADING COMBINATION that has none yet"
            raise Fault("the cases and factors do not pair off", row.statement.place(), cure)
        deck.case, deck.combination = None, deck.combinations[id]
    combine(deck, row)


def copy_loads(deck: Deck, row: Row) -> None:
    target = loads.open_case(deck, row)
    row.accept("FROM")
    for id, factor, place in _expanded(deck, row):
        if id not in deck.cases or deck.cases[id] is target:
            raise Fault(f"there is no earlier load case {id}", place, "correct it, or move this case after that one")
        source = deck.cases[id]
        for name in _LISTS:
            deck.generate(len(getattr(source.loads, name)), row)
            copies = [deck.mark(_scaled(load, factor), row) for load in getattr(source.loads, name)]
            getattr(target.loads, name).extend(copies)
        for weight in [*source.weights, Weight([], source.loads.self_weight or (0, 0, 0), row.statement)]:
            x, y, z = (factor * each for each in weight.factors)
            loads.add_weight(deck, row, (x, y, z), weight.members or None)


def _scaled(load: Any, factor: float) -> Any:
    names = _MAGNITUDES.intersection(load.__struct_fields__)
    return replace(load, **{name: value * factor for name in names if (value := getattr(load, name))})

"""A side file's supports, load cases and combinations."""

from typing import Any

from msgspec.structs import replace

from kingpost.converters.supply.names import Names, folded
from kingpost.formats.common.drawn import drawn_from
from kingpost.model.diagnostics import Log, named
from kingpost.model.records import Combination, LoadCase, Support
from kingpost.model.structure import Model

_LISTS = ("nodal", "settlements", "member", "temperature", "misfit")


def add_actions(model: Model, side: Model, names: Names, log: Log) -> Model:
    cases = _cases(model, side, names, log)
    return model.replace(
        supports=_supports(model, side, names, log),
        load_cases=cases,
        combinations=_combinations(model, side, cases, log),
    )


def _placed(records: list[Any], model: Model, names: Names) -> list[Any]:
    """Each record once for every node or member that it names."""
    placed, sources = [], []
    for record in records:
        if hasattr(record, "node"):
            copies = [replace(record, node=node) for node in names.nodes(record.node, record)]
        else:
            copies = [replace(record, member=model.members[row].id) for row in names.members(record.member, record)]
        placed += copies
        sources += [record] * len(copies)
    model.origin.inherit(placed, sources)
    return placed


def _supports(model: Model, side: Model, names: Names, log: Log) -> list[Support]:
    given: dict[str, Support] = {}
    for support in _placed(side.supports, model, names):
        if other := given.get(support.node):
            if other.angle != support.angle or set(other.springs) & set(support.springs):
                message = f"node {support.node} is given two supports that do not agree"
                log.error(message, model.origin.place(support), "merge them into one", nodes=(support.node,))
            fixed = tuple(dict.fromkeys(other.fixed + support.fixed))
            support = replace(support, fixed=fixed, springs=other.springs | support.springs)
            model.origin.inherit([support], [other])
        given[support.node] = support
    if changed := [each.node for each in model.supports if given.get(each.node, each) != each]:
        log.note(f"overrides the support of {named('node', changed)}", side.origin.place(side))
    return [*(given.pop(each.node, each) for each in model.supports), *given.values()]


def _cases(model: Model, side: Model, names: Names, log: Log) -> list[LoadCase]:
    cases = list(model.load_cases)
    rows = {case.id: row for row, case in enumerate(cases)}
    earlier = set(map(id, drawn.supplied_loads)) if (drawn := drawn_from(model)) else set()
    for given in side.load_cases:
        loads: dict[str, Any] = {name: _placed(getattr(given, name), model, names) for name in _LISTS}
        case = replace(given, **loads)
        if (row := rows.pop(case.id, None)) is None:
            cases.append(case)
        else:
            cases[row] = case = _joined(_own_loads(cases[row], earlier, side, log), case, side, given, log)
        model.origin.inherit([case], [given])
    return cases


def _own_loads(case: LoadCase, earlier: set[int], side: Model, log: Log) -> LoadCase:
    """An annotated drawing holds the loads of the side file that it was made with, which must not count twice."""
    kept: dict[str, Any] = {name: [load for load in getattr(case, name) if id(load) not in earlier] for name in _LISTS}
    if any(len(kept[name]) < len(getattr(case, name)) for name in _LISTS):
        log.note(f"overrides the loads that an earlier side file left in case {case.id}", side.origin.place(side))
    return replace(case, **kept)


def _joined(own: LoadCase, case: LoadCase, side: Model, given: LoadCase, log: Log) -> LoadCase:
    place = side.origin.place(given)
    if any(getattr(own, name) for name in _LISTS) and any(getattr(case, name) for name in _LISTS):
        cure = "if they are the same loads, remove them from one file; else give the side file's case its own id"
        log.warning(f"the input has loads in case {own.id} too, and the side file's are added to them", place, cure)
    if own.self_weight and case.self_weight not in (None, own.self_weight):
        log.note(f"overrides the self weight of load case {own.id}", place)
    loads = {name: getattr(own, name) + getattr(case, name) for name in _LISTS}
    return replace(own, **loads, self_weight=case.self_weight or own.self_weight, title=own.title or case.title)


def _combinations(model: Model, side: Model, cases: list[LoadCase], log: Log) -> list[Combination]:
    exact, alike = {case.id for case in cases}, {folded(case.id): case.id for case in cases}
    given = []
    for each in side.combinations:
        factors = {name if name in exact else alike.get(folded(name), name): by for name, by in each.factors.items()}
        given.append(replace(each, factors=factors) if len(factors) == len(each.factors) else each)
    model.origin.inherit(given, side.combinations)
    ids = {each.id for each in given}
    if changed := [each.id for each in model.combinations if each.id in ids]:
        log.note(f"overrides {named('combination', changed)}", side.origin.place(side))
    return [*(each for each in model.combinations if each.id not in ids), *given]

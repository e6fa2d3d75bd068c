"""The loads and reactions of a case as things to draw, in global axes and in no one view."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from kingpost.formats.common.figures.lettering import number
from kingpost.formats.common.language import say
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Phrase
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, FORCES, FREEDOMS
from kingpost.model.records import DistributedLoad, LoadCase, MemberLoad, PointLoad, SpreadLoad
from kingpost.model.results import CaseResults
from kingpost.model.structure import Model
from kingpost.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT, unit_label

Sort = Literal["force", "moment", "spread", "spread_moment", "movement", "note"]
# What is this small beside the largest force of its case is rounding, and is drawn as 0.
NOISE = 1e-9
_GLOBAL = np.eye(3)


class Action(NamedTuple):
    """`values` act along or about `direction`, at the points `at` and `to`. The row of a node or member, or -1.

    `texts` holds one text, or one for each end of a load that varies. They give sizes: the arrow gives the sense.
    """

    sort: Sort
    at: Floats
    to: Floats
    direction: Floats
    values: tuple[float, float]
    texts: tuple[str, ...]
    node: int = -1
    member: int = -1
    turns: bool = False


def factored_cases(model: Model, case: str) -> list[tuple[LoadCase, float]]:
    factors = next((each.factors for each in model.combinations if each.id == case), {case: 1.0})
    return [(each, factors[each.id]) for each in model.load_cases if factors.get(each.id)]


def self_weight(model: Model, case: str) -> Floats:
    weights = [
        np.multiply(each.self_weight, factor) for each, factor in factored_cases(model, case) if each.self_weight
    ]
    return np.sum(weights, axis=0) if weights else np.zeros(3)


def _summed(cases: list[tuple[LoadCase, float]], table: str, owner: str, names: tuple[str, ...]) -> dict[str, Any]:
    """The entries on each node or member, factored and added up."""
    totals: dict[str, list[float]] = defaultdict(lambda: [0.0] * len(names))
    for case, factor in cases:
        for record in getattr(case, table):
            total = totals[getattr(record, owner)]
            for k, name in enumerate(names):
                if value := factor * getattr(record, name):
                    total[k] = 0.0 if abs(total[k] + value) < NOISE * abs(value) else total[k] + value
    return totals


def loads_of(geometry: Geometry, case: str, lang: str) -> list[Action]:
    """All the actions of a load case or combination, but its self weight."""
    cases = factored_cases(geometry.model, case)
    actions = [_on_member(geometry, load, factor, lang) for each, factor in cases for load in each.member]
    units = [unit_label(geometry.model.units, dimension) for dimension in (FORCE, MOMENT)]
    for node, values in _summed(cases, "nodal", "node", FORCES).items():
        actions += _on_node(geometry, geometry.node_index[node], values, units, ("", ""))
    return [each for each in actions if any(each.values)] + [*_settlements(geometry, cases), *_strains(geometry, cases)]


def reactions_of(case: CaseResults) -> list[Action]:
    geometry = case.geometry
    units = [unit_label(geometry.model.units, dimension) for dimension in (FORCE, MOMENT)]
    noise = NOISE * case.force_scale * np.repeat([1.0, geometry.size], 3)
    actions: list[Action] = []
    for support in geometry.model.supports:
        row, values = geometry.node_index[support.node], np.zeros(6)
        values[list(COMPONENTS[geometry.model.kind])] = case.reactions[row]
        actions += _on_node(
            geometry, row, np.where(np.abs(values) > noise, values, 0).tolist(), units, ("R = ", "M = ")
        )
    return actions


def _on_node(
    geometry: Geometry, row: int, values: list[float], units: list[str], prefixes: tuple[str, str]
) -> Iterator[Action]:
    """An arrow for each component or, where more than three would hide one another, for each resultant."""
    point, crowded = geometry.points[row], values.count(0.0) < 3
    for turns, parts in ((False, values[:3]), (True, values[3:])):
        arrows = [(_GLOBAL[k], value, number(abs(value))) for k, value in enumerate(parts) if value]
        if crowded and len(arrows) > 1:
            size = float(np.linalg.norm(parts))
            arrows = [(np.divide(parts, size), size, f"({', '.join(map(number, parts))})")]
        for direction, value, text in arrows:
            text = f"{prefixes[turns]}{text} {units[turns]}".rstrip()
            yield Action(
                "moment" if turns else "force", point, point, direction, (value, value), (text,), row, -1, turns
            )


def _on_member(geometry: Geometry, load: MemberLoad, factor: float, lang: str) -> Action:
    row, units = geometry.member_index[load.member], geometry.model.units
    direction = (_GLOBAL if load.dir.isupper() else geometry.axes[row])["xyz".index(load.dir.lower())]
    start, along = geometry.points[geometry.ends[row, 0]], geometry.directions[row]
    at, pushes = start + load.a * along, isinstance(load, DistributedLoad | PointLoad)
    if not isinstance(load, SpreadLoad):
        value = factor * load.value
        text = number(abs(value), unit_label(units, FORCE if pushes else MOMENT))
        return Action("force" if pushes else "moment", at, at, direction, (value, value), (text,), -1, row, not pushes)
    values = (factor * load.w1, factor * (load.w1 if load.w2 is None else load.w2))
    unit = unit_label(units, LINE_LOAD if pushes else MOMENT)
    if unit and not pushes:
        unit += f"/{unit_label(units, LENGTH)}"
    texts = [number(abs(value), unit) for value in values[: 1 if values[0] == values[1] else 2]]
    if isinstance(load, DistributedLoad) and load.projected:
        texts = [say(Phrase("figures.projected", load=text), lang) for text in texts]
    to = start + (geometry.lengths[row] if load.b is None else load.b) * along
    return Action("spread" if pushes else "spread_moment", at, to, direction, values, tuple(texts), -1, row, not pushes)


def _settlements(geometry: Geometry, cases: list[tuple[LoadCase, float]]) -> Iterator[Action]:
    angles = {support.node: support.angle for support in geometry.model.supports}
    for node, values in _summed(cases, "settlements", "node", FREEDOMS).items():
        row, axes = geometry.node_index[node], support_axes(angles.get(node, 0.0))
        point = geometry.points[row]
        for k, value in enumerate(values):
            if value:
                text = f"{FREEDOMS[k]} = {number(value, 'rad' if k > 2 else unit_label(geometry.model.units, LENGTH))}"
                yield Action("movement", point, point, axes[k % 3], (value, value), (text,), node=row, turns=k > 2)


def _strains(geometry: Geometry, cases: list[tuple[LoadCase, float]]) -> Iterator[Action]:
    """Temperature and misfit have no arrow: they are written along the member."""
    length = unit_label(geometry.model.units, LENGTH)
    per_length = f"°/{length}" if length else ""
    for table, names, symbols, units in (
        ("temperature", ("dT", "gradient_y", "gradient_z"), ("dT", "dT/dy", "dT/dz"), ("°", per_length, per_length)),
        ("misfit", ("dL",), ("dL",), (f" {length}".rstrip(),)),
    ):
        for member, values in _summed(cases, table, "member", names).items():
            row = geometry.member_index[member]
            at, to = geometry.points[geometry.ends[row]]
            for symbol, value, unit in zip(symbols, values, units, strict=True):
                if value:
                    text = f"{symbol} = {number(value)}{unit}"
                    yield Action("note", at, to, geometry.directions[row], (value, value), (text,), member=row)


def largest_by_sort(actions: list[Action]) -> dict[Sort, float]:
    largest: dict[Sort, float] = defaultdict(float)
    for action in actions:
        largest[action.sort] = max(largest[action.sort], *map(abs, action.values))
    return largest

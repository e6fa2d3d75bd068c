"""The figures' content in three dimensions, as plain data for a page that turns the structure itself."""

from typing import Any

import numpy as np

from kingpost.formats.common.figures.actions import Action, largest_by_sort, loads_of, reactions_of
from kingpost.formats.common.figures.curves import by_member, deformed_shape, diagram_of
from kingpost.formats.common.figures.projection import natural_view, up_axis
from kingpost.formats.common.figures.scene import PENS
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import internal_forces_of, is_truss
from kingpost.model.results import Results
from kingpost.model.structure import Model


def scene_data(subject: Model | Results, lang: str) -> dict[str, Any]:
    """Ready for JSON. Each case has its loads and, if solved, its reactions, deformed shape and diagrams."""
    geometry = subject.geometry if isinstance(subject, Results) else Geometry(subject)
    model = geometry.model
    decimals = 6 - int(np.floor(np.log10(geometry.size or 1.0)))

    def rounded(points: Floats) -> Any:
        return points.round(decimals).tolist()

    def plain(actions: list[Action]) -> list[dict[str, Any]]:
        largest = largest_by_sort(actions)
        return [
            {
                "sort": each.sort,
                "turns": each.turns,
                "at": rounded(each.at),
                "to": rounded(each.to),
                "direction": each.direction.round(6).tolist(),
                "sizes": [round(value / largest[each.sort], 6) for value in each.values],
                "text": " … ".join(each.texts),
            }
            for each in actions
        ]

    ids = [each.id for each in model.load_cases] + [each.id for each in model.combinations]
    cases: dict[str, dict[str, Any]] = {id: {"id": id, "loads": plain(loads_of(geometry, id, lang))} for id in ids}
    for case in subject.cases if isinstance(subject, Results) else ():
        shape, diagrams = deformed_shape(case), {}
        for quantity in () if is_truss(model.kind) else internal_forces_of(model.kind):
            diagram = diagram_of(case, quantity)
            rows = np.column_stack([diagram.bases.round(decimals), diagram.tips.round(decimals), diagram.values])
            diagrams[quantity] = [each.tolist() for each in by_member(rows, diagram.member)]
        cases.setdefault(case.id, {"id": case.id, "loads": []}).update(
            reactions=plain(reactions_of(case)),
            deformed={"scale": shape.scale, "lines": [rounded(line) for line in shape.lines]},
            diagrams=diagrams,
        )
    return {
        "size": geometry.size,
        "up": up_axis(geometry),
        "axes": natural_view(geometry).axes.tolist(),
        "colours": {name: pen.colour for name, pen in PENS.items()},
        "cases": list(cases.values()),
    }

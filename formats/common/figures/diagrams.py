"""Results along members: diagrams with their peaks, the deformed shape, and mechanisms."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from kingpost.formats.common.figures.curves import Diagram, deformed_shape, diagram_of, mechanism_lines
from kingpost.formats.common.figures.lettering import number, one_line
from kingpost.formats.common.figures.peaks import label_peaks
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.scene import Shape
from kingpost.formats.common.figures.sketch import END_ON, Sketch
from kingpost.model.arrays import Floats
from kingpost.model.results import CaseResults, Mechanism, Results
from kingpost.model.units import FORCE, LENGTH, MOMENT, unit_label


def draw_deformed(sketch: Sketch, case: CaseResults, weight: float = 1.0, elevation: bool = False) -> None:
    """An elevation shows only the nearest members, which may not hold the largest displacement."""
    shape = deformed_shape(case)
    if not shape.largest:
        sketch.explain("still")
        return
    to_paper = sketch.paper.from_model
    lines = to_paper(shape.lines) if isinstance(shape.lines, np.ndarray) else [to_paper(each) for each in shape.lines]
    if elevation:
        lines = [lines[row] for row in np.flatnonzero(sketch.outline.shown_members)]
    sketch.add(Shape("deformed", "deformed", lines, weight=weight * sketch.outline.fineness))
    largest, at = number(shape.largest, unit_label(sketch.model.units, LENGTH)), to_paper(shape.at)
    if not elevation:
        sketch.circle("deformed", "deformed", at, 0.25, 1.0)
        sketch.label(Wish("deformed", "deformed", f"d = {largest}", at, 1.5, (0.5, -0.8), 0.5))
    scale = f"{number(shape.scale)} : 1" if shape.scale >= 1 else f"1 : {number(1 / shape.scale)}"
    sketch.explain("deformed", scale=scale, largest=largest)


def warn_of_doubts(sketch: Sketch, results: Results, displacements: bool = True, forces: bool = True) -> None:
    """A figure may be handed in alone, so it repeats what the analysis could not settle."""
    if displacements and results.mechanisms:
        sketch.explain("not_unique")
    if forces and results.undetermined:
        more = ", ..." * (len(results.undetermined) > 12)
        sketch.explain("undetermined", members=", ".join(results.undetermined[:12]) + more)


def draw_mechanism(sketch: Sketch, mechanism: Mechanism) -> None:
    lines = sketch.paper.from_model(mechanism_lines(sketch.geometry, mechanism))
    sketch.add(Shape("mechanism", "mechanism", lines, weight=0.8 * sketch.outline.fineness))
    sketch.explain("mechanism")


def draw_diagram(sketch: Sketch, case: CaseResults, quantity: str, hatched: bool = False) -> None:
    """Hatching stands in for the tint, where there is none."""
    diagram = _facing_viewer(sketch, diagram_of(case, quantity), quantity)
    if not diagram.scale:
        sketch.explain("nothing", quantity=quantity)
        return
    bases, tips = sketch.paper.from_model(diagram.bases), sketch.paper.from_model(diagram.tips)
    starts = np.searchsorted(diagram.member, np.arange(len(sketch.geometry.ends) + 1))
    peaks = np.maximum.reduceat(np.abs(diagram.values), starts[:-1])
    rows = np.flatnonzero((peaks > 0) & sketch.outline.shown_members)
    areas: dict[bool, list[Floats]] = defaultdict(list)
    for row in rows.tolist():
        own = slice(starts[row], starts[row + 1])
        for positive, area in _areas(bases[own], tips[own], diagram.values[own]):
            areas[positive].append(area)
    for positive, lines in areas.items():
        sketch.add(Shape(quantity, "positive" if positive else "negative", lines, 0.16, weight=sketch.outline.fineness))
    for pen, sign in (("positive", 1), ("negative", -1)) if hatched else ():
        tenths = 10 * diagram.x / sketch.geometry.lengths[diagram.member]
        drawn = (
            (sign * diagram.values > 0)
            & np.isclose(tenths, tenths.round())
            & sketch.outline.shown_members[diagram.member]
        )
        sketch.add(Shape(quantity, pen, np.stack([bases[drawn], tips[drawn]], axis=1), weight=0.55))
    label_peaks(sketch, quantity, diagram, starts, rows[sketch.foremost(peaks[rows])])
    unit = unit_label(sketch.model.units, MOMENT if quantity[0] in "MT" else FORCE)
    for pen, sign in (("positive", 1), ("negative", -1)):
        worst = int((sign * diagram.values).argmax())
        if sign * diagram.values[worst] > 0:
            member = one_line(sketch.model.members[diagram.member[worst]].id, 40)
            value = number(diagram.values[worst], unit)
            sketch.explain(pen, f"{pen}_peak", quantity=quantity, value=value, member=member)
    sketch.explain(f"sign_{quantity}")


def _facing_viewer(sketch: Sketch, diagram: Diagram, quantity: str) -> Diagram:
    """A diagram that would be seen edge on is turned about its member, from local z to y or from y to z."""
    axes = sketch.geometry.axes
    edge_on = np.linalg.norm(diagram.outwards @ sketch.paper.axes[:2].T, axis=1) < END_ON
    if not edge_on.any():
        return diagram
    on_y, on_z = (np.einsum("mk,mk->m", diagram.outwards, axes[:, k])[:, None] for k in (1, 2))
    if quantity not in ("N", "T"):
        sketch.explain("folded")
    return diagram._replace(
        outwards=np.where(edge_on[:, None], on_z * axes[:, 1] + on_y * axes[:, 2], diagram.outwards)
    )


def _areas(bases: Floats, tips: Floats, values: Floats) -> Iterator[tuple[bool, Floats]]:
    """The areas of one sign between a member and its diagram."""
    signs = np.sign(values).tolist()
    first, opening = 0, bases[0]
    for k in range(1, len(signs) + 1):
        if k < len(signs) and signs[k] == signs[k - 1]:
            continue
        closing = bases[-1]
        if k < len(signs):
            closing = bases[k - 1] + (bases[k] - bases[k - 1]) * values[k - 1] / (values[k - 1] - values[k])
        if signs[first]:
            yield signs[first] > 0, np.vstack([opening, tips[first:k], closing])
        first, opening = k, closing

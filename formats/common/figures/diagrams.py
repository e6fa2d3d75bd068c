"""Results along members: diagrams with their peaks, the deformed shape, and mechanisms."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from kingpost.formats.common.figures.curves import Diagram, deformed_shape, diagram_of, mechanism_lines, through_nodes
from kingpost.formats.common.figures.lettering import number, one_line, text_width
from kingpost.formats.common.figures.members import line_weight
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.scene import Shape
from kingpost.formats.common.figures.sketch import END_ON, Sketch, across
from kingpost.model.arrays import Floats, Ints
from kingpost.model.results import CaseResults, Mechanism, Results
from kingpost.model.units import FORCE, LENGTH, MOMENT, unit_label


def draw_deformed(sketch: Sketch, case: CaseResults, weight: float = 1.0, labelled: bool = True) -> None:
    shape = deformed_shape(case)
    if not shape.largest:
        sketch.explain("still")
        return
    to_paper = sketch.paper.from_model
    lines = to_paper(shape.lines) if isinstance(shape.lines, np.ndarray) else [to_paper(each) for each in shape.lines]
    sketch.add(Shape("deformed", "deformed", lines, weight=weight * line_weight(sketch)))
    largest, at = number(shape.largest, unit_label(sketch.model.units, LENGTH)), to_paper(shape.at)
    sketch.circle("deformed", "deformed", at, 0.25, 1.0)
    if labelled:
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
    sketch.add(Shape("mechanism", "mechanism", lines, weight=0.8 * line_weight(sketch)))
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
        sketch.add(Shape(quantity, "positive" if positive else "negative", lines, 0.16, weight=line_weight(sketch)))
    for pen, sign in (("positive", 1), ("negative", -1)) if hatched else ():
        drawn = (sign * diagram.values > 0) & sketch.outline.shown_members[diagram.member]
        sketch.add(Shape(quantity, pen, np.stack([bases[drawn], tips[drawn]], axis=1), weight=0.3))
    _label_peaks(sketch, quantity, diagram, tips, starts, rows[sketch.foremost(peaks[rows])])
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


def _notable(x: Floats, values: Floats, slight: float) -> Iterator[tuple[int, int]]:
    """The first and last station of each level stretch, however short, that deserves its value.

    Those are the ends, the member's extremes, and any other peak or side of a jump that is more than slight.
    """
    changes = np.flatnonzero(np.abs(np.diff(values)) > 1e-9 * np.abs(values).max()) + 1
    firsts, lasts = [0, *changes.tolist()], [*(changes - 1).tolist(), len(values) - 1]
    extremes = (values.argmin(), values.argmax())
    for first, last in zip(firsts, lasts, strict=True):
        if not values[first]:
            continue
        if first == 0 or last == len(values) - 1 or any(first <= k <= last for k in extremes):
            yield first, last
            continue
        before, after = values[first] - values[first - 1], values[last + 1] - values[last]
        jump = max(abs(before) * (x[first - 1] == x[first]), abs(after) * (x[last] == x[last + 1]))
        prominence = np.abs(values[[0, -1]] - values[first]).min() if before * after < 0 else 0.0
        if max(jump, prominence) > slight or x[last] - x[first] > 0.1 * x[-1]:
            yield first, last


def _label_peaks(sketch: Sketch, quantity: str, diagram: Diagram, tips: Floats, starts: Ints, rows: Ints) -> None:
    largest, passing = np.abs(diagram.values).max(), _passing(sketch, diagram, starts)
    written: set[tuple[str, float, float]] = set()
    # Where three members meet, a level value could belong to any of them. One that runs along its member cannot.
    aligned = np.bincount(sketch.geometry.ends.ravel()).max() > 2 or sketch.outline.projection.name != "plan"
    for row in rows.tolist():
        own = slice(starts[row], starts[row + 1])
        x, values, points = diagram.x[own], diagram.values[own], tips[own]
        outwards, along = sketch.turned(diagram.outwards[row])[:2], sketch.outline.directions[row]
        for first, last in _notable(x, values, 0.06 * largest):
            ends = [end for end, here in enumerate((first == 0, last == len(x) - 1)) if here]
            if ends and all((row, end) in passing for end in ends):
                continue
            at, value = (points[first] + points[last]) / 2, values[first]
            text = number(value)
            # Two members that meet in line often end in the same value.
            if (spot := (text, round(at[0], 1), round(at[1], 1))) in written:
                continue
            written.add(spot)
            if sketch.outline.overlapping[row]:
                text = f"{one_line(sketch.model.members[row].id, 40)}: {text}"
            opens, closes = first == 0 or x[first - 1] == x[first], last == len(x) - 1 or x[last] == x[last + 1]
            inwards = 0 if x[last] > x[first] else int(opens) - int(closes)
            towards = outwards * np.sign(value) + 0.7 * inwards * along
            pen, rank = "positive" if value > 0 else "negative", 1 - abs(value) / largest
            wish = Wish(quantity, pen, text, at, rank, (towards[0], towards[1]), 0.25, firmness=4.0)
            if aligned:
                reach = max(np.hypot(*(points[last] - points[first])[:2]), text_width(text) + (6 if inwards else 3))
                wish = _aligned(wish, np.append(along, 0.0) * (inwards or 1), reach, bool(inwards))
            sketch.label(wish)


def _aligned(wish: Wish, along: Floats, reach: float, at_end: bool) -> Wish:
    reading = along if (round(along[0], 6), along[1]) > (0, 0) else -along
    side = 1 if across(reading)[:2] @ wish.towards >= 0 else -1
    start = wish.at if at_end else wish.at - along * reach / 2
    return wish._replace(at=start, end=start + along * reach, side=side, bias=-1.0 * at_end)


def _passing(sketch: Sketch, diagram: Diagram, starts: Ints) -> set[tuple[int, int]]:
    """The member ends at which a finely divided beam's diagram only passes through, with no peak or jump."""
    geometry, through = sketch.geometry, through_nodes(sketch.geometry)
    if through.sum() < 6:
        return set()
    meeting: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for row, end in np.argwhere(through[geometry.ends]).tolist():
        meeting[geometry.ends[row, end]].append((row, end))
    sizes, passing = np.abs(diagram.values), set()
    noise = 1e-9 * sizes.max()
    for pair in meeting.values():
        here = [sizes[starts[row + 1] - 1 if end else starts[row]] for row, end in pair]
        rises = [
            sizes[starts[row + 1] - 2 if end else starts[row] + 1] - size
            for (row, end), size in zip(pair, here, strict=True)
        ]
        is_peak = max(rises) <= noise and min(rises) < -noise
        if (not is_peak and abs(here[0] - here[1]) < 0.02 * sizes.max() and max(here) < sizes.max() - noise) or (
            max(map(abs, rises)) <= noise and abs(here[0] - here[1]) <= noise
        ):
            passing.update(pair)
    return passing

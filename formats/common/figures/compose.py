"""Whole figures: what each view holds, and the size of text at which its labels fit."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from kingpost.formats.common.figures import arrows, diagrams, members
from kingpost.formats.common.figures.legend import case_title, general_keys, heading, legend
from kingpost.formats.common.figures.projection import Projection, natural_view
from kingpost.formats.common.figures.scene import Scene
from kingpost.formats.common.figures.sketch import Outline, Sketch, spacing
from kingpost.formats.common.figures.supports import draw_supports
from kingpost.formats.common.language import say
from kingpost.model.blocks import Figure, View
from kingpost.model.diagnostics import UsageError
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import is_truss
from kingpost.model.results import Results
from kingpost.model.structure import Model

T = TypeVar("T")

# A picture is at most so many text heights across, and holds at most so many labels.
_SPAN, _LABELS = 170, 700
# A structure that is too dense for its labels shows only the greatest few.
_FEW_LABELS = 6


def _text_range(geometry: Geometry, projection: Projection) -> tuple[float, float, float]:
    """In the model's lengths: the height of text that suits the whole, that which suits the members, and the extent."""
    flat = geometry.points @ projection.axes[:2].T
    width, height = np.ptp(flat, axis=0).tolist() if len(flat) else (0.0, 0.0)
    # In an oblique view, near and far members share the paper.
    share = 0.75 if np.count_nonzero(projection.axes[2]) > 1 else 1.0
    largest = share * max(width / 66, height / 44) or geometry.size / 66 or 1.0
    lengths = np.linalg.norm(geometry.projections @ projection.axes[:2].T, axis=1)
    lengths = lengths[lengths > 1e-6 * largest]
    if not len(lengths):
        return largest, largest, max(width, height)
    # A member of ordinary length has room for a value along it, and there is room for one between members.
    suited = min(float(np.median(lengths)) / 13, share * spacing(flat, lengths) / 3.3)
    return largest, min(largest, suited), max(width, height)


def text_heights(geometry: Geometry, projection: Projection, span: float, share: float = 1.0) -> list[float]:
    """The heights of text to try: from a share of that which suits the members, down to the extent over `span`."""
    largest, suited, extent = _text_range(geometry, projection)
    smallest = min(largest, extent / span or largest)
    first = suited if suited == largest else share * suited
    return sorted({max(first * step, smallest) for step in (1.0, 0.8, 0.62, 0.48)}, reverse=True)


def room_for_labels(geometry: Geometry, projection: Projection, span: float, most: int) -> int:
    _, suited, extent = _text_range(geometry, projection)
    return _FEW_LABELS if extent / span > 1.7 * suited and len(geometry.ends) > 150 else most


def fitted(heights: list[float], draw: Callable[[float], tuple[T, int]]) -> T:
    """Draws with smaller and smaller text, until no label is left out or smaller text no longer helps."""
    best, fewest = draw(heights[0])
    for height in heights[1:]:
        if not 0 < fewest < 1000:
            break
        attempt, omitted = draw(height)
        if omitted > 0.9 * fewest and omitted > 3:
            break
        if omitted < fewest:
            best, fewest = attempt, omitted
    return best


def draw_view(sketch: Sketch, subject: Model | Results, view: View, case: str | None) -> None:
    if view == "structure":
        members.draw_members(sketch)
        members.draw_joints(sketch, dots=True)
        draw_supports(sketch, named=True)
        members.draw_node_ids(sketch)
        members.draw_member_ids(sketch)
        return
    draw_supports(sketch, named=view == "loads" and not sketch.model.kind.startswith("plane"))
    if view == "loads" and case is not None:
        members.draw_members(sketch)
        arrows.draw_loads(sketch, case)
        if isinstance(subject, Results):
            arrows.draw_reactions(sketch, subject[case])
    elif not isinstance(subject, Results) or (case is None and view != "deformed"):
        raise UsageError.of(f"a figure of {view} needs {'a case' if case is None else 'results'}")
    elif case is None:
        members.draw_members(sketch, faint=True)
        for mechanism in subject.mechanisms[:1]:
            diagrams.draw_mechanism(sketch, mechanism)
        if len(subject.mechanisms) > 1:
            sketch.explain("mechanisms", count=len(subject.mechanisms))
    elif view == "deformed":
        members.draw_members(sketch, faint=True)
        diagrams.draw_deformed(sketch, subject[case])
        diagrams.warn_of_doubts(sketch, subject, forces=False)
        return
    elif is_truss(sketch.model.kind):
        members.draw_bar_forces(sketch, subject[case])
    else:
        diagrams.draw_diagram(sketch, subject[case], view)
        members.draw_members(sketch)
    if view == "N" and isinstance(subject, Results):
        diagrams.warn_of_doubts(sketch, subject, displacements=False)
    members.draw_joints(sketch)


def picture(subject: Model | Results, figure: Figure, lang: str, titled: bool = True) -> Scene:
    """One figure with its legend."""
    geometry = subject.geometry if isinstance(subject, Results) else Geometry(subject)
    labelled = figure.view == "structure" or (figure.view == "N" and is_truss(geometry.model.kind))
    projection = natural_view(geometry, labelled)

    most = room_for_labels(geometry, projection, _SPAN, _LABELS)

    def draw(height: float) -> tuple[tuple[Sketch, Scene], int]:
        sketch = Sketch(Outline(geometry, projection, height), lang, most)
        draw_view(sketch, subject, figure.view, figure.case)
        scene = sketch.finish()
        return (sketch, scene), scene.omitted

    heights = text_heights(geometry, projection, _SPAN)
    if most == _FEW_LABELS:
        heights = [0.7 * _text_range(geometry, projection)[0]]
    sketch, scene = fitted(heights, draw)
    bounds = scene.bounds()
    scene.add(legend(sketch.keys | general_keys(sketch, scene.omitted), bounds, axes=projection.axes))
    if titled:
        below = [] if figure.case is None else [case_title(sketch, figure.case)]
        scene.add(heading([say(figure.title, lang), *below], bounds))
    return scene

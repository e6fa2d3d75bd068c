"""A frame's diagrams, each on a copy of the structure, with its own heading and legend."""

from kingpost.formats.common.figures import diagrams, members
from kingpost.formats.common.figures.legend import heading, legend
from kingpost.formats.common.figures.projection import oblique_view
from kingpost.formats.common.figures.scene import Scene
from kingpost.formats.common.figures.sketch import Outline, Sketch
from kingpost.formats.common.figures.supports import draw_supports
from kingpost.model.kinds import internal_forces_of, is_truss
from kingpost.model.results import CaseResults

_MOST_LABELS, _MOST_HATCHED = 3000, 200


def diagram_panels(main: Sketch, case: CaseResults, scale: float) -> list[Scene]:
    """In the view of the main sketch. Each is all of one part, so that its layer shows or hides it whole."""
    panels = []
    for quantity in () if is_truss(main.model.kind) else internal_forces_of(main.model.kind):
        sketch = Sketch(main.outline, main.lang, min(main.most, _MOST_LABELS))
        diagrams.draw_diagram(sketch, case, quantity, hatched=len(main.outline.members) <= _MOST_HATCHED)
        members.draw_members(sketch)
        panels.append(_panel(sketch, quantity, scale))
    if panels and main.outline.projection.name == "plan" and not main.model.kind.startswith("plane"):
        # A plan cannot show how a floor sags.
        sketch = Sketch(Outline(main.geometry, oblique_view(main.geometry), main.paper.unit), main.lang, main.most)
        members.draw_members(sketch, faint=True)
        draw_supports(sketch)
        diagrams.draw_deformed(sketch, case)
        panels.append(_panel(sketch, "deformed", scale).flattened())
    return panels


def _panel(sketch: Sketch, part: str, scale: float) -> Scene:
    scene = sketch.finish()
    bounds = scene.bounds()
    scene.add(heading([sketch.say(f"title_{part}")], bounds, scale))
    scene.add(legend(sketch.keys, bounds, scale))
    return scene.as_part(part)

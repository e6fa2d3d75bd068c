"""The sheets of a space structure: plan, elevations and an isometric view, and the diagrams of a frame."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from kingpost.formats.common.figures import arrows, diagrams, members
from kingpost.formats.common.figures.compose import fitted, room_for_labels, text_heights
from kingpost.formats.common.figures.legend import case_title, enlargement, general_keys, heading, legend
from kingpost.formats.common.figures.projection import Paper, oblique_view, plan_shows_all, square_views
from kingpost.formats.common.figures.scene import Bounds, Scene, best_columns, tile
from kingpost.formats.common.figures.sketch import Outline, Sketch
from kingpost.formats.common.figures.supports import draw_supports
from kingpost.formats.dxf.annotate.panels import diagram_panels
from kingpost.model.kinds import is_truss
from kingpost.model.results import CaseResults, Results

# No more than an A0 sheet holds, four views to the sheet.
_SPAN, _LABELS = 260, 1500
_GAP = 6.0


@dataclass
class Window:
    """Where a view of the structure lies on its sheet, and the shift of the view's own origin."""

    paper: Paper
    bounds: Bounds
    shift: tuple[float, float]


@dataclass
class Sheet:
    name: str
    scene: Scene
    windows: list[Window] = field(default_factory=list)

    def bounds(self) -> Bounds:
        return Bounds.around([self.scene.bounds(), *(each.bounds.moved(*each.shift) for each in self.windows)])


def build_sheets(results: Results, cases: Sequence[CaseResults], lang: str, bare: bool = False) -> Iterator[Sheet]:
    """The structure's sheet, then each case's. If `bare`, the first has only its viewports and the supports."""
    geometry = results.geometry
    views = [*square_views(geometry), oblique_view(geometry, isometric=True)]
    # One scale serves all four views. The one that shows the structure best sets it.
    in_plan = plan_shows_all(geometry)
    heights = text_heights(geometry, views[0 if in_plan else 3], _SPAN)

    most = room_for_labels(geometry, views[0 if in_plan else 3], _SPAN, _LABELS)

    def four_views(draw: Callable[[Sketch, bool], None]) -> list[tuple[Sketch, Scene]]:
        def attempt(height: float) -> tuple[list[tuple[Sketch, Scene]], int]:
            sketches = [Sketch(Outline(geometry, view, height), lang, most) for view in views]
            for k, sketch in enumerate(sketches):
                # Values would only clutter the isometric view of a large roof, or the plan of a tower.
                draw(sketch, k != (3 if in_plan else 0) or len(geometry.ends) <= 40)
            scenes = [sketch.finish() for sketch in sketches]
            return list(zip(sketches, scenes, strict=True)), scenes[0 if in_plan else 3].omitted

        return fitted(heights, attempt)

    drawn = four_views((lambda sketch, _: draw_supports(sketch)) if bare else _draw_structure)
    yield _sheet_of_views(drawn[0][0].say("sheet_structure"), drawn[0][0].say("title_structure"), drawn)
    for case in cases:
        drawn = four_views(partial(_draw_case, results, case))
        sketch = drawn[3][0]
        # A viewport would show the members in their own colour, over those of their forces.
        yield replace(_sheet_of_views(case.id, case_title(sketch, case.id), drawn), windows=[])
        if not is_truss(results.model.kind):
            yield _sheet_of_diagrams(sketch, case)


def _draw_structure(sketch: Sketch, labelled: bool) -> None:
    members.draw_members(sketch)
    members.draw_joints(sketch, dots=True)
    draw_supports(sketch, named=True)
    if labelled or sketch.outline.projection.name != "plan":
        members.draw_node_ids(sketch)
    if labelled:
        members.draw_member_ids(sketch, side=1)


def _draw_case(results: Results, case: CaseResults, sketch: Sketch, labelled: bool) -> None:
    view, truss = sketch.outline.projection.name, sketch.geometry.is_bar.all()
    if view in ("front", "side") or (view != "plan" and not truss):
        diagrams.draw_deformed(sketch, case, weight=0.6, elevation=view in ("front", "side"))
    if not truss:
        members.draw_members(sketch)
    members.draw_bar_forces(sketch, case, values=labelled)
    members.draw_joints(sketch)
    draw_supports(sketch)
    # A square view that hides some of the loads and reactions shows none, since the rest would not balance.
    if view not in ("front", "side", "plan") or (view == "plan" and plan_shows_all(sketch.geometry)):
        arrows.draw_loads(sketch, case.id, values=labelled)
        arrows.draw_reactions(sketch, case)
    diagrams.warn_of_doubts(sketch, results)


def _sheet_of_views(name: str, title: str, drawn: list[tuple[Sketch, Scene]]) -> Sheet:
    # The elevations stand side by side, and the plan under the front one, in line with it.
    drawn = [drawn[k] for k in (1, 2, 0, 3)]
    cells = [Bounds.around([scene.bounds(), sketch.outline.bounds]) for sketch, scene in drawn]
    if best_columns(cells) > 2:
        # A tall structure has its four views in a row.
        columns, top = 4, max(cell.top for cell in cells)
        cells = [cell._replace(top=top) for cell in cells]
    else:
        columns = 2
        half = max(max(-cell.left, cell.right) for cell in cells[::2])
        top = max(cell.top for cell in cells[:2])
        cells = [cell._replace(left=-half, right=half) if k % 2 == 0 else cell for k, cell in enumerate(cells)]
        cells = [cell._replace(top=top) if k < 2 else cell for k, cell in enumerate(cells)]
    scale = enlargement(Bounds.around(cells))
    captions = [
        heading([sketch.say(sketch.outline.projection.name)], cell, scale)
        for (sketch, _), cell in zip(drawn, cells, strict=True)
    ]
    shifts = tile(
        [Bounds.around([cell, each.bounds()]) for cell, each in zip(cells, captions, strict=True)],
        columns,
        _GAP * scale,
    )
    sheet = Sheet(name, Scene())
    keys: dict[str, str] = {}
    for (sketch, scene), caption, cell, shift in zip(drawn, captions, cells, shifts, strict=True):
        scene.add(caption)
        sheet.scene.add(scene.moved(*shift))
        sheet.windows.append(Window(sketch.paper, cell, shift))
        keys |= sketch.keys
    for sketch, _ in drawn:
        keys |= general_keys(sketch, sheet.scene.omitted)
    return _completed(sheet, drawn[3][0], title, keys, scale)


def _sheet_of_diagrams(sketch: Sketch, case: CaseResults) -> Sheet:
    panels = diagram_panels(sketch, case, enlargement(sketch.outline.bounds))
    cells = [panel.bounds() for panel in panels]
    scale, sheet = enlargement(Bounds.around(cells)), Sheet(sketch.say("sheet_diagrams", id=case.id), Scene())
    for panel, shift in zip(panels, tile(cells, best_columns(cells), _GAP * scale), strict=True):
        sheet.scene.add(panel.moved(*shift))
    return _completed(sheet, sketch, case_title(sketch, case.id), general_keys(sketch, sheet.scene.omitted), scale)


def _completed(sheet: Sheet, sketch: Sketch, title: str, keys: dict[str, str], scale: float) -> Sheet:
    bounds = sheet.bounds()
    sheet.scene.add(legend(keys, bounds, scale, sketch.paper.axes))
    above = bounds._replace(top=bounds.top + scale)
    sheet.scene.add(heading([*filter(None, [sketch.model.title]), title], above, 1.4 * scale))
    return sheet

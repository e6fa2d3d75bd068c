"""What goes into model space: one scene for the structure, and one for each case.

A case's loads, reactions, bar forces and deformed shape lie on the structure. Its diagrams would bury them, so each
stands on a copy of the structure beside it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from kingpost.formats.common.figures import arrows, diagrams, members
from kingpost.formats.common.figures.compose import fitted, text_heights
from kingpost.formats.common.figures.legend import case_title, enlargement, general_keys, heading, legend
from kingpost.formats.common.figures.projection import (
    FACE_ON,
    Paper,
    Projection,
    oblique_view,
    plan_shows_all,
    square_views,
)
from kingpost.formats.common.figures.scene import Bounds, Box, Scene, Shape, best_columns, tile
from kingpost.formats.common.figures.sketch import Outline, Sketch
from kingpost.formats.common.figures.supports import draw_supports
from kingpost.formats.dxf.annotate.panels import diagram_panels
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import is_flat
from kingpost.model.results import CaseResults, Results

# A drawing can be zoomed, so it holds much smaller text than a picture, and much more.
_SPAN, _LABELS = 3000, 12_000
_GAP = 5.0
_TEXTS_AVOIDED = 2000  # by symbols, each of which looks at them all


@dataclass
class Surroundings:
    """The user's own drawing, on the paper: the boxes of its text, the bounds of each thing, and its lines."""

    texts: list[Box]
    things: list[Bounds]
    lines: Floats


@dataclass
class Overlay:
    """`view` holds all that shows with the first case.

    Many programs show model space only from above. So an oblique view has `copies`, one for each case, to be laid flat
    beside the structure. The diagrams are then in those.
    """

    paper: Paper
    shared: Scene
    cases: list[Scene]
    copies: list[Scene]
    view: Bounds

    @property
    def omitted(self) -> int:
        return sum(scene.omitted for scene in self.copies or (self.shared, *self.cases))


@dataclass
class _Margins:
    """What stands round the structure in each case: its heading, its legend and its diagrams."""

    axes: Floats
    scale: float
    titles: list[list[str]] = field(default_factory=list)
    keys: list[dict[str, str]] = field(default_factory=list)
    panels: list[list[Scene]] = field(default_factory=list)

    def around(self, cell: Bounds) -> list[Scene]:
        """Each diagram has one place in all cases, so that they can be compared by switching layers."""
        scenes = [heading(title, cell, self.scale) for title in self.titles]
        for scene, keys in zip(scenes, self.keys, strict=True):
            scene.add(legend(keys, cell, self.scale, self.axes))
        cells = [Bounds.around([cell, *(scene.bounds() for scene in scenes)])]
        cells += [Bounds.around([panel.bounds() for panel in same]) for same in zip(*self.panels, strict=True)]
        top = max(cell.top for cell in cells)
        cells = [cell._replace(top=top) for cell in cells]
        shifts = tile(cells, best_columns(cells), _GAP * self.scale)[1:]
        for scene, panels in zip(scenes, self.panels, strict=True):
            for panel, shift in zip(panels, shifts, strict=True):
                scene.add(panel.moved(*shift))
        return scenes


def opening_view(geometry: Geometry) -> Projection:
    if is_flat(geometry.model.kind):
        return FACE_ON
    return square_views(geometry)[0] if plan_shows_all(geometry) else oblique_view(geometry)


def build_overlay(
    results: Results,
    cases: Sequence[CaseResults],
    lang: str,
    remarks: dict[str, str],
    around: Callable[[Paper], Surroundings],
) -> Overlay:
    geometry = results.geometry
    projection = opening_view(geometry)

    def draw(height: float) -> tuple[tuple[Outline, Surroundings, list[Sketch], list[Scene]], int]:
        outline = Outline(geometry, projection, height)
        surroundings = around(outline.paper)
        sketches = _sketches(outline, results, cases, lang, surroundings.texts)
        scenes = _finished(sketches, surroundings)
        return (outline, surroundings, sketches, scenes), max(scene.omitted for scene in scenes)

    # A member here carries both its id and its force.
    heights = text_heights(geometry, projection, _SPAN, share=0.8)
    outline, surroundings, sketches, (shared, *scenes) = fitted(heights, draw)
    main = Bounds.around([outline.bounds, *(scene.bounds() for scene in (shared, *scenes))])
    margins = _Margins(projection.axes, enlargement(main))
    for sketch, scene, case in zip(sketches[1:], scenes, cases, strict=True):
        panels = diagram_panels(sketch, case, margins.scale)
        omitted = sum(each.omitted for each in (shared, scene, *panels))
        margins.titles.append([*filter(None, [results.model.title]), case_title(sketch, case.id)])
        margins.keys.append(sketch.keys | sketches[0].keys | general_keys(sketch, omitted) | remarks)
        margins.panels.append(panels)
    copies = []
    if projection.name == "oblique":
        copies = [
            _flat_copy(outline, [scene, shared], extra)
            for scene, extra in zip(scenes, margins.around(main), strict=True)
        ]
        margins.panels = [[] for _ in cases]
        margins.keys = [keys | {"flat_copy": sketches[0].say("flat_copy")} for keys in margins.keys]
    for scene, extra in zip(scenes, _clear_of(surroundings, outline.bounds, main, margins.around), strict=True):
        scene.add(extra)
    whole = Bounds.around([main, *(scene.bounds() for scene in scenes[:1])])
    far_flung = max(whole.width, whole.height) > 5 * max(main.width, main.height)
    return Overlay(outline.paper, shared, scenes, copies, main if far_flung else whole)


def _flat_copy(outline: Outline, parts: list[Scene], margins: Scene) -> Scene:
    copy = Scene([Shape("", "bar", outline.members)])
    for part in parts:
        copy.add(part)
    copy = copy.as_part("flat-copy")
    copy.add(margins)
    return copy.flattened()


def _sketches(
    outline: Outline, results: Results, cases: Sequence[CaseResults], lang: str, texts: list[Box]
) -> list[Sketch]:
    """The sketch that all cases share, then one for each."""
    shared = Sketch(outline, lang, _LABELS)
    if len(texts) <= _TEXTS_AVOIDED:
        shared.writing = np.reshape([box.bounds for box in texts], (-1, 4))[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
    members.draw_joints(shared, dots=True)
    draw_supports(shared, named=True)
    sketches = [shared]
    for case in cases:
        sketch = shared.overlay()
        diagrams.draw_deformed(sketch, case, weight=0.6)
        members.draw_bar_forces(sketch, case)
        arrows.draw_loads(sketch, case.id)
        arrows.draw_reactions(sketch, case)
        diagrams.warn_of_doubts(sketch, results)
        sketches.append(sketch)
    members.draw_node_ids(shared)
    members.draw_member_ids(shared, side=-1)
    return sketches


def _finished(sketches: list[Sketch], surroundings: Surroundings) -> list[Scene]:
    """The ids show with every case, so each case's labels keep clear of them. They give way to the first case's."""
    shared, *cases = sketches
    texts, lines, bounds = surroundings.texts, surroundings.lines, shared.outline.bounds
    near = (np.abs(lines[:, :, :2]) < (bounds.width + 20, bounds.height + 20)).all(axis=(1, 2))
    given = [Shape("", "member", shared.outline.members), Shape("", "bar", lines[near])]
    beneath = [*given, *shared.shapes()]
    scenes = [sketch.finish(beneath, texts) for sketch in cases[:1]]
    taken = texts + [label.box for scene in scenes for label in scene.labels]
    arrows_of_all = [shape for sketch in cases[:8] for shape in sketch.shapes() if shape.part in ("loads", "reactions")]
    ids = shared.finish([*given, *arrows_of_all, *(shape for scene in scenes for shape in scene.shapes)], taken)
    taken = texts + [label.box for label in ids.labels]
    return [ids, *scenes, *(sketch.finish(beneath, taken) for sketch in cases[1:])]


def _clear_of(
    surroundings: Surroundings, structure: Bounds, cell: Bounds, dressed: Callable[[Bounds], list[Scene]]
) -> list[Scene]:
    """Widens the structure's cell until the legends and panels round it fall on nothing of the user's."""
    # A border round the whole sheet is in nothing's way.
    things = [thing for thing in surroundings.things if not thing.holds(structure)]
    things += [box.bounds for box in surroundings.texts]
    for _ in range(3):
        extras = dressed(cell)
        used = Bounds.around([cell, *(extra.bounds() for extra in extras)])
        if not (in_the_way := [thing for thing in things if thing.meets(used) and not cell.holds(thing)]):
            return extras
        cell = Bounds.around([cell, *in_the_way])
    return dressed(Bounds.around([cell, *things]))

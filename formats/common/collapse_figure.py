"""The figure of a plastic mechanism, drawn from the table of its points in the working."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from kingpost.formats.common.figures import members
from kingpost.formats.common.figures.compose import text_heights
from kingpost.formats.common.figures.legend import heading, legend
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.projection import natural_view
from kingpost.formats.common.figures.scene import Scene
from kingpost.formats.common.figures.sketch import Outline, Sketch
from kingpost.formats.common.figures.supports import draw_supports
from kingpost.formats.common.language import say
from kingpost.model.blocks import Block, Phrase, Table
from kingpost.model.geometry import Geometry

_MOST_LABELS, _SPAN = 200, 170


def collapse_tables(blocks: Iterable[Block]) -> list[Table]:
    return [block for block in blocks if isinstance(block, Table) and block.key == "plastic.shape"]


def collapse_scene(geometry: Geometry, table: Table, lang: str) -> Scene:
    """The table's columns are the member, the section, the number of its hinge if it turns, X, Y, dX and dY."""
    ids, _, hinges, *numbers = (list(column.values) for column in table.columns)
    places, moves = (np.pad(np.array(pair, dtype=float).T, ((0, 0), (0, 1))) for pair in (numbers[:2], numbers[2:]))
    scale = 0.08 * geometry.size / (float(np.linalg.norm(moves, axis=1).max()) or 1.0)
    projection = natural_view(geometry, False)
    sketch = Sketch(Outline(geometry, projection, text_heights(geometry, projection, _SPAN)[0]), lang, _MOST_LABELS)
    draw_supports(sketch, named=False)
    members.draw_members(sketch, faint=True)
    points = sketch.paper.from_model(places + scale * moves)
    for _, rows in groupby(range(len(ids)), ids.__getitem__):
        sketch.line("mechanism", "deformed", points[list(rows)], weight=1.4)
    for point, hinge in zip(points, hinges, strict=True):
        if hinge is not None:
            sketch.circle("hinges", "compression", point, 0.5, 1.0)
            sketch.label(Wish("hinges", "compression", str(hinge), point, 1, gap=0.9))
    scene = sketch.finish()
    bounds = scene.bounds()
    keys = {pen: say(Phrase(f"plastic.key_{pen}"), lang) for pen in ("deformed", "text")}
    scene.add(legend(keys, bounds, axes=projection.axes))
    scene.add(heading([say(table.title, lang)], bounds))
    return scene

"""Headings, legends and the small picture of the axes."""

from collections.abc import Mapping, Sequence

import numpy as np

from kingpost.formats.common.figures.lettering import one_line, wrapped
from kingpost.formats.common.figures.scene import PENS, Bounds, Label, Scene, Shape
from kingpost.formats.common.figures.sketch import Sketch, across, on_paper
from kingpost.model.arrays import Floats

_ROW = 2.0
_NARROWEST = 62.0
# These entries explain text, which has no line to show as a sample.
_TEXT_ONLY = ("text", "member_id", "support")


def enlargement(bounds: Bounds) -> float:
    """Labels are sized to the members. Headings and legends grow with the whole, to be read without zooming."""
    return max(1.0, bounds.width / 150, bounds.height / 110)


def heading(lines: Sequence[str], over: Bounds, scale: float = 1.0) -> Scene:
    """The first line is the larger."""
    width = max(over.width / scale, _NARROWEST)
    heights = [1.3] + [1.0] * len(lines)
    rows = [(row, size) for text, size in zip(lines, heights, strict=False) for row in _rows(text, width / size)]
    scene, level = Scene(), 1.0
    for text, size in reversed(rows):
        scene.labels.insert(0, Label("legend", "text", text, (0.0, level + size, 0.0), height=size, left=True))
        level += _ROW * size
    return scene.moved(over.left, over.top, scale)


def _rows(text: str, width: float) -> list[str]:
    return [row for row in wrapped(" ".join(one_line(word, 60) for word in one_line(text, 400).split()), width) if row]


def legend(keys: Mapping[str, str], under: Bounds, scale: float = 1.0, axes: Floats | None = None) -> Scene:
    """A row for each entry, with a sample of its pen if it has one; and the axes at the left, if given."""
    indent = 11.0 if axes is not None else 0.0
    width = max(under.width / scale, _NARROWEST + indent) - indent - 4
    scene, level = Scene() if axes is None else _triad(axes).moved(4.5, -7.0), -3.0
    for topic, text in sorted(keys.items(), key=lambda pair: pair[0] not in PENS):
        if topic in PENS and topic not in _TEXT_ONLY:
            scene.shapes.append(
                Shape("legend", topic, np.array([[[indent, level, 0], [indent + 3, level, 0]]]), weight=1.5)
            )
        for row in _rows(text, width):
            pen = topic if topic in _TEXT_ONLY else "text"
            scene.labels.append(Label("legend", pen, row, (indent + 4, level, 0.0), left=True))
            level -= _ROW
    return scene.moved(under.left, under.bottom, scale)


def _triad(axes: Floats) -> Scene:
    scene = Scene()
    for name, axis in zip("XYZ", axes.T, strict=True):
        if (way := on_paper(axis)) is not None:
            tip, wing = 3 * way, 0.25 * across(way)
            scene.shapes.append(Shape("legend", "support", np.array([[0 * tip, tip]])))
            scene.shapes.append(Shape("legend", "support", np.array([[tip, 2.2 * way + wing, 2.2 * way - wing]]), 1.0))
            scene.labels.append(Label("legend", "support", name, (4.1 * way[0], 4.1 * way[1], 0.0)))
    return scene


def general_keys(sketch: Sketch, omitted: int) -> dict[str, str]:
    """What every legend ends with: the units, and whatever the figure does not show."""
    units, outline = sketch.model.units, sketch.outline
    stated = ", ".join(filter(None, (units.force, units.length))) if units else ""
    keys = {"units": sketch.say("units", units=stated) if stated else sketch.say("no_units")}
    if not (outline.shown_nodes.all() and outline.shown_members.all()):
        keys["hidden"] = sketch.say("hidden")
    if omitted:
        keys["omitted"] = sketch.say("omitted", count=omitted)
    return keys


def case_title(sketch: Sketch, case: str) -> str:
    model = sketch.model
    for combination in model.combinations:
        if combination.id == case:
            terms = " + ".join(f"{factor:g} {id}" for id, factor in combination.factors.items()).replace("+ -", "- ")
            return sketch.say("combination", id=case, terms=terms)
    title = next((each.title for each in model.load_cases if each.id == case), "")
    return sketch.say("case", id=case) + (f": {one_line(title)}" if title and title != case else "")

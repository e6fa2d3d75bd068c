"""What a figure is made of.

Coordinates run right, up and towards the viewer, in units of the height of a capital letter. So a symbol has one size
whatever the structure, and a renderer needs one scale.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.figures.lettering import text_width
from kingpost.model.arrays import Floats


class Pen(NamedTuple):
    """`width` is in text heights. Labels avoid a line in proportion to its `ink`."""

    colour: str
    width: float
    ink: int = 2
    dashed: bool = False


# Blue against vermilion, and the rest, stay distinct to colour-blind readers.
PENS = {
    "member": Pen("#22272e", 0.22, 3),
    "bar": Pen("#22272e", 0.14),
    "rigid": Pen("#22272e", 0.55),
    "ghost": Pen("#9aa1a9", 0.11),
    "text": Pen("#22272e", 0.09),
    "member_id": Pen("#6b5b1e", 0.07),
    "support": Pen("#4b5563", 0.12, 4),
    "load": Pen("#8e2c9e", 0.13, 4),
    "reaction": Pen("#12753a", 0.17, 4),
    "tension": Pen("#1560bd", 0.2),
    "compression": Pen("#cc3311", 0.2),
    "unloaded": Pen("#7d858e", 0.11),
    "positive": Pen("#1560bd", 0.13, 1),
    "negative": Pen("#cc3311", 0.13, 1),
    "deformed": Pen("#008794", 0.17, 1),
    "mechanism": Pen("#d9480f", 0.2, 1, dashed=True),
}


@dataclass
class Shape:
    """Lines of one pen, each [point, 3]. The part says what they show, and names their layer in a drawing.

    A fill of 1 is solid, a fraction is a tint, and -1 is blank paper. Filled lines are closed. With a radius, each line
    is one point, the centre of a circle.
    """

    part: str
    pen: str
    lines: Sequence[Floats] | Floats
    fill: float = 0.0
    radius: float = 0.0
    weight: float = 1.0

    def points(self) -> Floats:
        return self.lines.reshape(-1, 3) if isinstance(self.lines, np.ndarray) else np.concatenate(self.lines)


class Box(NamedTuple):
    """A rectangle by its centre, its half sides and the direction of its width."""

    x: float
    y: float
    half_width: float
    half_height: float
    cos: float = 1.0
    sin: float = 0.0

    @property
    def bounds(self) -> "Bounds":
        cos, sin = abs(self.cos), abs(self.sin)
        across, up = self.half_width * cos + self.half_height * sin, self.half_width * sin + self.half_height * cos
        return Bounds(self.x - across, self.y - up, self.x + across, self.y + up)


@dataclass
class Label:
    """One line of text, by its centre or, if `left`, the middle of its left end. The angle is in radians."""

    part: str
    pen: str
    text: str
    at: tuple[float, float, float]
    angle: float = 0.0
    height: float = 1.0
    left: bool = False

    @property
    def box(self) -> Box:
        half = text_width(self.text) * self.height / 2
        x = self.at[0] + (half if self.left else 0.0)
        return Box(x, self.at[1], half, 0.8 * self.height, math.cos(self.angle), math.sin(self.angle))


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def moved(self, right: float, up: float) -> "Bounds":
        return Bounds(self.left + right, self.bottom + up, self.right + right, self.top + up)

    def holds(self, other: "Bounds") -> bool:
        return (
            self.left <= other.left
            and self.bottom <= other.bottom
            and self.right >= other.right
            and self.top >= other.top
        )

    def meets(self, other: "Bounds") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )

    @staticmethod
    def around(parts: Sequence["Bounds"]) -> "Bounds":
        left, bottom, right, top = zip(*parts, strict=True)
        return Bounds(min(left), min(bottom), max(right), max(top))


@dataclass
class Scene:
    """Shapes are drawn in order, then labels. `omitted` counts the labels for which there was no room."""

    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    omitted: int = 0

    def bounds(self) -> Bounds:
        parts = []
        for shape in self.shapes:
            points = shape.points()[:, :2]
            parts.append(Bounds(*(points.min(axis=0) - shape.radius), *(points.max(axis=0) + shape.radius)))
        parts += [label.box.bounds for label in self.labels]
        return Bounds(*map(float, Bounds.around(parts))) if parts else Bounds(0.0, 0.0, 0.0, 0.0)

    def moved(self, right: float, up: float, scale: float = 1.0) -> "Scene":
        """A copy that is scaled about the origin, then shifted."""
        return self._mapped(np.full(3, scale), np.array([right, up, 0.0]))

    def _mapped(self, scales: Floats, shift: Floats) -> "Scene":
        mapped, scale = Scene(omitted=self.omitted), float(scales[0])
        for shape in self.shapes:
            lines = shape.lines
            lines = (
                lines * scales + shift if isinstance(lines, np.ndarray) else [each * scales + shift for each in lines]
            )
            mapped.shapes.append(replace(shape, lines=lines, radius=shape.radius * scale))
        for label in self.labels:
            x, y, z = (label.at * scales + shift).tolist()
            mapped.labels.append(replace(label, at=(x, y, z), height=label.height * scale))
        return mapped

    def as_part(self, part: str) -> "Scene":
        shapes = [replace(shape, part=part) for shape in self.shapes]
        return Scene(shapes, [replace(label, part=part) for label in self.labels], self.omitted)

    def flattened(self) -> "Scene":
        """With no depth, and so without the lines that are seen end on."""
        flat = self._mapped(np.array([1.0, 1.0, 0.0]), np.zeros(3))
        for shape in flat.shapes:
            if not shape.radius:
                shape.lines = [line for line in shape.lines if len(line) > 2 or (line[0] != line[1]).any()]
        flat.shapes = [shape for shape in flat.shapes if len(shape.lines)]
        return flat

    def add(self, other: "Scene") -> None:
        self.shapes += other.shapes
        self.labels += other.labels
        self.omitted += other.omitted


def tile(cells: Sequence[Bounds], columns: int, gap: float) -> list[tuple[float, float]]:
    """The shift that sets each cell in a table, at the top and in the middle of its place. The first stays put."""
    widths = [max(cell.width for cell in cells[k::columns]) for k in range(min(columns, len(cells)))]
    shifts, top = [], 0.0
    for first in range(0, len(cells), columns):
        row, left = cells[first : first + columns], 0.0
        for cell, width in zip(row, widths, strict=False):
            shifts.append((left + (width - cell.width) / 2 - cell.left, top - cell.top))
            left += width + gap
        top -= max(cell.height for cell in row) + gap
    return [(right - shifts[0][0], up - shifts[0][1]) for right, up in shifts]


def best_columns(cells: Sequence[Bounds], aspect: float = 1.5) -> int:
    """The number of columns at which the table shows largest on a page of that width to height."""

    def extent(columns: int) -> float:
        table = Bounds.around([cell.moved(*shift) for cell, shift in zip(cells, tile(cells, columns, 0), strict=True)])
        return max(table.width / aspect, table.height)

    return min(range(1, len(cells) + 1), key=extent)

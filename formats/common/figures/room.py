"""What is already on the paper: the text, which a label must not touch, and the lines, which it had better not."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import floor

import numpy as np

from kingpost.formats.common.figures.scene import PENS, Box, Shape
from kingpost.model.arrays import Floats


def overlap(a: Box, b: Box) -> bool:
    """Two rectangles are apart if, and only if, a side of one of them separates them."""
    dx, dy = b.x - a.x, b.y - a.y
    cos, sin = abs(a.cos * b.cos + a.sin * b.sin), abs(a.cos * b.sin - a.sin * b.cos)
    return (
        abs(dy * a.cos - dx * a.sin) < a.half_height + b.half_width * sin + b.half_height * cos
        and abs(dx * a.cos + dy * a.sin) < a.half_width + b.half_width * cos + b.half_height * sin
        and abs(dy * b.cos - dx * b.sin) < b.half_height + a.half_width * sin + a.half_height * cos
        and abs(dx * b.cos + dy * b.sin) < b.half_width + a.half_width * cos + a.half_height * sin
    )


class TextIndex:
    """The boxes of text, filed under the squares of a grid that they touch."""

    SQUARE = 6.0

    def __init__(self, boxes: Iterable[Box] = ()) -> None:
        self._squares: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._huge: list[Box] = []
        for box in boxes:
            self.add(box)

    def _touched(self, box: Box) -> Iterator[tuple[int, int]]:
        left, bottom, right, top = (floor(side / self.SQUARE) for side in box.bounds)
        for column in range(left, right + 1):
            for row in range(bottom, top + 1):
                yield column, row

    def add(self, box: Box) -> None:
        if box.half_width + box.half_height > 40 * self.SQUARE:
            self._huge.append(box)
            return
        for square in self._touched(box):
            self._squares[square].append(box)

    def is_free(self, box: Box) -> bool:
        near = (other for square in self._touched(box) for other in self._squares.get(square, ()))
        return not any(overlap(box, other) for other in near) and not any(overlap(box, each) for each in self._huge)


class Ink:
    """A coarse picture of the lines drawn, which tells how much of them a label would cover."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        strokes = sorted(((_ink(shape), _segments(shape)) for shape in shapes), key=lambda pair: pair[0])
        every = np.concatenate([np.zeros((1, 2))] + [segments.reshape(-1, 2) for _, segments in strokes])
        length = sum(np.linalg.norm(each[:, 1] - each[:, 0], axis=1).sum() for _, each in strokes)
        extent = np.ptp(every, axis=0)
        self._cell = max(0.2, float(extent.max()) / 4000, float(length) / 2e6)
        # The margin is blank, and wide enough for a label that stands off the edge.
        margin = 24 + 2 * self._cell
        self._corner = every.min(axis=0) - margin
        self._picture = np.zeros(((extent + 2 * margin) / self._cell).astype(int), np.uint8)
        for ink, segments in strokes:
            spans = segments[:, 1] - segments[:, 0]
            counts = (np.linalg.norm(spans, axis=1) * 1.5 / self._cell).astype(int) + 1
            rows = np.repeat(np.arange(len(counts)), counts)
            shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
            cells = ((segments[rows, 0] + shares[:, None] * spans[rows] - self._corner) / self._cell).astype(int)
            self._picture[cells[:, 0], cells[:, 1]] = ink

    def under(self, centres: Floats, angles: Floats, half_widths: Floats) -> Floats:
        """[label, choice]: the cost of the lines that each place covers."""
        along, up = (each.ravel() for each in np.meshgrid(np.linspace(-1, 1, 37), np.linspace(-0.57, 0.57, 7)))
        along = half_widths[:, None] * along
        cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
        offsets = np.stack([along * cos - up * sin, along * sin + up * cos], axis=2)
        steps = (self._picture.shape[1], 1)
        around = np.round(offsets / self._cell).astype(np.intp) @ steps
        middles = np.floor((centres - self._corner) / self._cell).astype(np.intp) @ steps
        inks = self._picture.take(middles[:, :, None] + around[:, None], mode="clip")
        # One line through a number is already most of the harm.
        return np.asarray(
            2.8 * inks.max(axis=2)
            + inks.sum(axis=2, dtype=np.uint16) * half_widths[:, None] * 2 / (self._cell * len(up))
        )


def _ink(shape: Shape) -> int:
    return PENS[shape.pen].ink if shape.weight > 0.5 else 0


def _segments(shape: Shape) -> Floats:
    """[segment, end, xy]"""
    if shape.radius:
        turns = np.linspace(0, 2 * np.pi, 9)
        lines: Sequence[Floats] | Floats = shape.points()[:, None] + shape.radius * np.stack(
            [np.cos(turns), np.sin(turns), 0 * turns], axis=1
        )
    else:
        lines = shape.lines
    if isinstance(lines, np.ndarray):
        return np.stack([lines[:, :-1, :2], lines[:, 1:, :2]], axis=2).reshape(-1, 2, 2)
    starts, ends = np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])
    return np.stack([starts[:, :2], ends[:, :2]], axis=1)

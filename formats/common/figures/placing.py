"""Finds each label a place that is clear of all other text, near what it names, and over as few lines as can be."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import floor
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.figures.lettering import text_width
from kingpost.formats.common.figures.scene import PENS, Box, Label, Scene, Shape
from kingpost.model.arrays import Bools, Floats


class Wish(NamedTuple):
    """A label to place. Lower ranks choose first.

    With an `end` it runs along the line from `at` to there, above it if `side` is 1 and below if -1. Else it is level,
    `gap` away from `at`, and for choice in the direction `towards`.
    """

    part: str
    pen: str
    text: str
    at: Floats
    rank: float
    towards: tuple[float, float] = (0.7, 0.7)
    gap: float = 0.4
    end: Floats | None = None
    side: int = 1
    framed: bool = False


class Choices(NamedTuple):
    """The places open to some labels, [label, choice]. One that is `far` gets a leader line to its anchor."""

    centres: Floats
    anchors: Floats
    costs: Floats
    far: Bools
    angles: Floats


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
        across, up = box.reach
        for column in range(floor((box.x - across) / self.SQUARE), floor((box.x + across) / self.SQUARE) + 1):
            for row in range(floor((box.y - up) / self.SQUARE), floor((box.y + up) / self.SQUARE) + 1):
                yield column, row

    def add(self, box: Box) -> None:
        if max(box.reach) > 40 * self.SQUARE:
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
        self._cell = max(0.3, float(extent.max()) / 3000, float(length) / 2e6)
        self._corner = every.min(axis=0) - 2 * self._cell
        self._picture = np.zeros((extent / self._cell).astype(int) + 5, np.uint8)
        for ink, segments in strokes:
            spans = segments[:, 1] - segments[:, 0]
            counts = (np.linalg.norm(spans, axis=1) * 1.5 / self._cell).astype(int) + 1
            rows = np.repeat(np.arange(len(counts)), counts)
            shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
            cells = ((segments[rows, 0] + shares[:, None] * spans[rows] - self._corner) / self._cell).astype(int)
            self._picture[cells[:, 0], cells[:, 1]] = ink

    def under(self, choices: Choices, half_widths: Floats) -> Floats:
        """[label, choice]: about the length of line that each place covers, weighted by its pen."""
        along, up = (each.ravel() for each in np.meshgrid(np.linspace(-1, 1, 17), (-0.55, -0.18, 0.18, 0.55)))
        along = half_widths[:, None] * along
        cos, sin = np.cos(choices.angles)[:, None], np.sin(choices.angles)[:, None]
        cells = []
        for axis, offsets in enumerate((along * cos - up * sin, along * sin + up * cos)):
            spots = (choices.centres[:, :, axis, None] - self._corner[axis] + offsets[:, None]) / self._cell
            cells.append(np.clip(spots, 0, self._picture.shape[axis] - 1).astype(np.intp))
        covered: Floats = self._picture[cells[0], cells[1]].mean(axis=2) * half_widths[:, None] * 3 / self._cell
        return covered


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


def _around(wishes: Sequence[Wish], halves: Floats) -> Choices:
    turns = np.tile(np.radians([0, 22, -22, 45, -45, 68, -68, 90, -90, 120, -120, 150, -150, 180]), 4)
    rings = np.repeat([0.0, 0.9, 2.6, 5.0], len(turns) // 4)
    towards = np.array([wish.towards for wish in wishes])
    angles = np.arctan2(towards[:, 1], towards[:, 0])[:, None] + turns
    rays = np.stack([np.cos(angles), np.sin(angles)], axis=2)
    gaps = np.array([wish.gap for wish in wishes])[:, None] + rings
    # The label touches the ring with its corner or, where the ray is nearly level or upright, with its side.
    offsets = (
        rays * gaps[:, :, None] + np.clip(2.2 * rays / np.abs(rays).max(axis=2, keepdims=True), -1, 1) * halves[:, None]
    )
    anchors = np.array([wish.at for wish in wishes])[:, None].repeat(len(turns), axis=1)
    costs = np.broadcast_to(1.6 * np.abs(turns) + 2.5 * rings + 3 * (rings > 1), angles.shape)
    return Choices(anchors[:, :, :2] + offsets, anchors, costs, rings > 1, np.zeros(len(wishes)))


def _along(wishes: Sequence[Wish], halves: Floats) -> Choices:
    shares, sides, rings = (
        each.ravel()
        for each in np.meshgrid([0, -0.2, 0.2, -0.4, 0.4, -0.6, 0.6, -0.8, 0.8, -1, 1], [1, -1], [0.0, 2.2])
    )
    starts, ends = np.array([wish.at for wish in wishes]), np.array([wish.end for wish in wishes])
    spans = ends - starts
    lengths = np.maximum(np.hypot(spans[:, 0], spans[:, 1]), 1e-9)
    # Text reads from the left or, on an upright line, from below.
    angles = (np.arctan2(spans[:, 1], spans[:, 0]) + np.pi / 2 - 1e-6) % np.pi - np.pi / 2 + 1e-6
    angles = np.where(np.abs(angles) < 1e-9, 0.0, np.minimum(angles, np.pi / 2))
    slack = np.clip(0.5 - (halves[:, 0] + 0.5) / lengths, 0.05, 0.36)
    anchors = starts[:, None] + (0.5 + slack[:, None] * shares)[:, :, None] * spans[:, None]
    lifts = np.array([wish.side for wish in wishes])[:, None] * sides * (halves[:, 1:] + 0.25 + rings)
    normals = np.stack([-np.sin(angles), np.cos(angles)], axis=1)
    costs = np.broadcast_to(2.5 * np.abs(shares) + 1.5 * (sides < 0) + 14 * (rings > 0), lifts.shape)
    return Choices(anchors[:, :, :2] + lifts[:, :, None] * normals[:, None], anchors, costs, rings > 0, angles)


def _options(wishes: Sequence[Wish], ink: Ink) -> dict[int, tuple[Choices, int, Floats, list[int]]]:
    """For each wish: its choices and its row in them, its half sides, and the choices from best to worst."""
    options: dict[int, tuple[Choices, int, Floats, list[int]]] = {}
    for level, make in ((True, _around), (False, _along)):
        if rows := [k for k, wish in enumerate(wishes) if (wish.end is None) == level]:
            group = [wishes[k] for k in rows]
            halves = np.array([(text_width(each.text) / 2 + 0.2, 0.8) for each in group])
            halves += np.array([(0.25, 0.15) if each.framed else (0, 0) for each in group])
            choices = make(group, halves)
            orders = np.argsort(choices.costs + ink.under(choices, halves[:, 0]), axis=1, kind="stable").tolist()
            options |= {k: (choices, row, halves[row], orders[row]) for row, k in enumerate(rows)}
    return options


def place(wishes: Sequence[Wish], drawn: Sequence[Shape], taken: Iterable[Box] = ()) -> Scene:
    """The labels, with their frames and leaders. One for which there is no room is counted, and left out."""
    scene = Scene()
    if not wishes:
        return scene
    ink, index = Ink(drawn), TextIndex(taken)
    lines: dict[tuple[str, str, bool], list[Floats]] = defaultdict(list)
    ranked = sorted(wishes, key=lambda wish: wish.rank)
    for first in range(0, len(ranked), 200):
        batch = ranked[first : first + 200]
        options = _options(batch, ink)
        for k, wish in enumerate(batch):
            choices, row, half, order = options[k]
            angle = float(choices.angles[row])
            size = (*half.tolist(), float(np.cos(angle)), float(np.sin(angle)))
            centres = choices.centres[row].tolist()
            choice = next((each for each in order if index.is_free(Box(*centres[each], *size))), None)
            if choice is None:
                scene.omitted += 1
                continue
            box, anchor = Box(*centres[choice], *size), choices.anchors[row, choice]
            index.add(box)
            scene.labels.append(Label(wish.part, wish.pen, wish.text, (box.x, box.y, float(anchor[2])), angle))
            if wish.framed:
                lines[wish.part, wish.pen, True].append(_frame(box, anchor[2]))
            if choices.far[choice]:
                lines[wish.part, wish.pen, False].append(_leader(box, anchor))
    for (part, pen, framed), each in lines.items():
        scene.shapes.append(Shape(part, pen, np.array(each), -1.0 if framed else 0.0, weight=1.0 if framed else 0.4))
    return scene


def _frame(box: Box, depth: float) -> Floats:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (box.half_width - 0.1, box.half_height - 0.1)
    turned = corners @ np.array([[box.cos, box.sin, 0], [-box.sin, box.cos, 0]])
    return np.asarray(turned + np.array([box.x, box.y, depth]))


def _leader(box: Box, anchor: Floats) -> Floats:
    """From the anchor to the nearest point of the box."""
    axes, centre = np.array([[box.cos, box.sin], [-box.sin, box.cos]]), np.array([box.x, box.y])
    half = np.array([box.half_width, box.half_height])
    return np.array([anchor, [*(centre + np.clip(axes @ (anchor[:2] - centre), -half, half) @ axes), anchor[2]]])

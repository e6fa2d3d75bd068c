"""Finds each label a place that is clear of all other text, near what it names, and over as few lines as can be."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.figures.lettering import text_width
from kingpost.formats.common.figures.room import Ink, TextIndex
from kingpost.formats.common.figures.scene import Box, Label, Scene, Shape
from kingpost.model.arrays import Bools, Floats


class Wish(NamedTuple):
    """A label to place. Lower ranks choose first.

    With an `end` it runs along the line from `at` to there, unless it is `level`: above the line if `side` is 1, below
    if -1, and on it if 0; at its middle or, with a `bias` of -1, at its start. With no end it is level, `gap` away from
    `at`, in the direction `towards`. `firmness` is how much it minds being on another side.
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
    level: bool = False
    firmness: float = 1.6
    bias: float = 0.0


class Choices(NamedTuple):
    """The places open to some labels, [label, choice]. One that is `far` gets a leader line to its anchor."""

    centres: Floats
    anchors: Floats
    costs: Floats
    far: Bools
    angles: Floats


def _around(wishes: Sequence[Wish], halves: Floats) -> Choices:
    turns = np.tile(np.radians([0, 22, -22, 45, -45, 68, -68, 90, -90, 120, -120, 150, -150, 180]), 5)
    rings = np.repeat([0.0, 0.7, 1.4, 2.6, 5.0], len(turns) // 5)
    towards = np.array([wish.towards for wish in wishes])
    angles = np.arctan2(towards[:, 1], towards[:, 0])[:, None] + turns
    rays = np.stack([np.cos(angles), np.sin(angles)], axis=2)
    gaps = np.array([wish.gap for wish in wishes])[:, None] + rings
    # The label touches the ring with its corner or, where the ray is nearly level or upright, with its side.
    offsets = (
        rays * gaps[:, :, None] + np.clip(2.2 * rays / np.abs(rays).max(axis=2, keepdims=True), -1, 1) * halves[:, None]
    )
    anchors = np.array([wish.at for wish in wishes])[:, None].repeat(len(turns), axis=1)
    costs = np.array([[wish.firmness] for wish in wishes]) * np.abs(turns) + 2.0 * rings + 2 * (rings > 2)
    return Choices(anchors[:, :, :2] + offsets, anchors, costs, rings > 2, np.zeros(len(wishes)))


def _along(wishes: Sequence[Wish], halves: Floats) -> Choices:
    shares, sides, rings = (
        each.ravel()
        for each in np.meshgrid([0, -0.2, 0.2, -0.4, 0.4, -0.6, 0.6, -0.8, 0.8, -1, 1], [1, -1], [0.0, 0.5, 1.1, 2.4])
    )
    starts, ends = np.array([wish.at for wish in wishes]), np.array([wish.end for wish in wishes])
    spans = ends - starts
    lengths = np.maximum(np.hypot(spans[:, 0], spans[:, 1]), 1e-9)
    # Text reads from the left or, on an upright line, from below.
    angles = (np.arctan2(spans[:, 1], spans[:, 0]) + np.pi / 2 - 1e-6) % np.pi - np.pi / 2 + 1e-6
    angles = np.where(np.abs(angles) < 1e-9, 0.0, np.minimum(angles, np.pi / 2))
    slack = np.clip(
        0.5 - (halves[:, 0] + 0.5) / lengths, 0.05, 0.36 + 0.14 * np.array([bool(wish.bias) for wish in wishes])
    )
    anchors = starts[:, None] + (0.5 + slack[:, None] * shares)[:, :, None] * spans[:, None]
    normals = np.stack([-np.sin(angles), np.cos(angles)], axis=1)
    level = np.array([wish.level for wish in wishes])
    clearances = np.where(level, (halves * np.abs(normals)).sum(axis=1), halves[:, 1])[:, None]
    wanted = np.array([[wish.side] for wish in wishes])
    lifts = np.where(wanted, wanted, rings > 0) * sides * (clearances + 0.25 + rings)
    angles[level] = 0.0
    bias, firmness = np.array([(wish.bias, wish.firmness) for wish in wishes]).T[:, :, None]
    costs = (1.4 + np.abs(bias)) * np.abs(shares - bias) + firmness * (sides < 0) + 3.5 * rings + 5 * (rings > 2)
    costs += 100 * (wanted == 0) * (rings > 0)
    return Choices(anchors[:, :, :2] + lifts[:, :, None] * normals[:, None], anchors, costs, rings > 2, angles)


def _options(wishes: Sequence[Wish], ink: Ink) -> dict[int, tuple[Choices, int, Floats, list[int]]]:
    """For each wish: its choices and its row in them, its half sides, and the choices from best to worst."""
    options: dict[int, tuple[Choices, int, Floats, list[int]]] = {}
    # The margin keeps a value away from a crossing, where it might belong to either bar.
    for level, make, margin in ((True, _around, -0.1), (False, _along, 0.3)):
        if rows := [k for k, wish in enumerate(wishes) if (wish.end is None) == level]:
            group = [wishes[k] for k in rows]
            halves = np.array([(text_width(each.text) / 2 + 0.2, 0.8) for each in group])
            halves += np.array([(0.25, 0.15) if each.framed else (0, 0) for each in group])
            choices = make(group, halves)
            # A label on its line hides whatever crosses there, so it minds other lines the more.
            minding = np.array([[1.0 if each.side else 3.0] for each in group])
            orders = np.argsort(
                choices.costs + minding * ink.under(choices.centres, choices.angles, halves[:, 0] + margin),
                axis=1,
                kind="stable",
            ).tolist()
            options |= {k: (choices, row, halves[row], orders[row]) for row, k in enumerate(rows)}
    return options


def place(wishes: Sequence[Wish], drawn: Sequence[Shape], taken: Iterable[Box] = ()) -> Scene:
    """The labels, with their frames and leaders. One for which there is no room is counted, and left out."""
    if not wishes:
        return Scene()
    placer = _Placer(Ink(drawn), TextIndex(taken))
    left = placer.place(sorted(wishes, key=lambda wish: wish.rank))
    # A few may stand further off, on a leader. Many leaders would hide more than they tell.
    if len(left) <= max(12, 0.03 * len(wishes)):
        left = placer.place([_further_off(wish) for wish in left], led=True)
    shapes = [
        Shape(part, pen, np.array(lines), -1.0 if framed else 0.0, weight=1.0 if framed else 0.4)
        for (part, pen, framed), lines in placer.lines.items()
    ]
    return Scene(shapes, placer.labels, len(left))


def _further_off(wish: Wish) -> Wish:
    if wish.end is None:
        return wish._replace(gap=wish.gap + 6.0)
    return wish._replace(at=wish.at if wish.bias else (wish.at + wish.end) / 2, end=None, gap=1.8)


class _Placer:
    def __init__(self, ink: Ink, index: TextIndex) -> None:
        self.ink, self.index = ink, index
        self.labels: list[Label] = []
        self.lines: dict[tuple[str, str, bool], list[Floats]] = defaultdict(list)

    def place(self, wishes: list[Wish], led: bool = False) -> list[Wish]:
        """Gives each in turn the best place that is still free. Returns those that have none."""
        left = []
        for first in range(0, len(wishes), 50):
            batch = wishes[first : first + 50]
            options = _options(batch, self.ink)
            left += [wish for k, wish in enumerate(batch) if not self._settle(wish, *options[k], led)]
        return left

    def _settle(self, wish: Wish, choices: Choices, row: int, half: Floats, order: list[int], led: bool) -> bool:
        angle = float(choices.angles[row])
        size = (*half.tolist(), float(np.cos(angle)), float(np.sin(angle)))
        centres = choices.centres[row].tolist()
        choice = next((each for each in order if self.index.is_free(Box(*centres[each], *size))), None)
        if choice is None:
            return False
        box, anchor = Box(*centres[choice], *size), choices.anchors[row, choice]
        self.index.add(box)
        self.labels.append(Label(wish.part, wish.pen, wish.text, (box.x, box.y, float(anchor[2])), angle))
        if wish.framed:
            self.lines[wish.part, wish.pen, True].append(_frame(box, anchor[2]))
        if led or choices.far[choice]:
            self.lines[wish.part, wish.pen, False].append(_leader(box, anchor))
        return True


def _frame(box: Box, depth: float) -> Floats:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (box.half_width - 0.1, box.half_height - 0.1)
    turned = corners @ np.array([[box.cos, box.sin, 0], [-box.sin, box.cos, 0]])
    return np.asarray(turned + np.array([box.x, box.y, depth]))


def _leader(box: Box, anchor: Floats) -> Floats:
    """From the anchor to the nearest point of the box."""
    axes, centre = np.array([[box.cos, box.sin], [-box.sin, box.cos]]), np.array([box.x, box.y])
    half = np.array([box.half_width, box.half_height])
    return np.array([anchor, [*(centre + np.clip(axes @ (anchor[:2] - centre), -half, half) @ axes), anchor[2]]])

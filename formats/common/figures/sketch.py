"""A figure in the making: the structure in one view, and what has been drawn and asked for on it so far."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from kingpost.formats.common.figures.lettering import one_line
from kingpost.formats.common.figures.placing import Wish, place
from kingpost.formats.common.figures.projection import Paper, Projection
from kingpost.formats.common.figures.scene import Box, Scene, Shape
from kingpost.formats.common.language import say
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.blocks import Phrase
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import is_flat

# A direction that shows less than this share of its length points at the viewer, or away.
END_ON = 0.15


def on_paper(vector: Floats) -> Floats | None:
    """The direction in which a unit vector shows, or None if it is seen end on."""
    length = float(np.hypot(vector[0], vector[1]))
    return np.array([vector[0] / length, vector[1] / length, 0.0]) if length > END_ON else None


def across(direction: Floats) -> Floats:
    """A quarter turn anticlockwise on the paper."""
    return np.array([-direction[1], direction[0], 0.0])


def spacing(points: Floats, lengths: Floats) -> float:
    """How far apart the members lie on the paper: the area that they cover, over their length."""
    sides = np.maximum(np.ptp(points[:, :2], axis=0), np.median(lengths))
    return float(sides.prod() / lengths.sum())


class Outline:
    """The structure in one view and at one size. Several sketches may share it."""

    def __init__(self, geometry: Geometry, projection: Projection, unit: float) -> None:
        points = geometry.points
        centre = (points.min(axis=0) + points.max(axis=0)) / 2 if len(points) else np.zeros(3)
        self.geometry, self.projection = geometry, projection
        self.paper = Paper(projection.axes, centre, unit)
        self.nodes = self.paper.from_model(points)
        self.members = self.nodes[geometry.ends]
        self.bounds = Scene([Shape("", "member", self.nodes[None])] if len(points) else []).bounds()
        spans = self.members[:, 1] - self.members[:, 0]
        self.lengths: Floats = np.hypot(spans[:, 0], spans[:, 1])
        self.directions: Floats = spans[:, :2] / np.maximum(self.lengths, 1e-12)[:, None]

    @cached_property
    def fineness(self) -> float:
        """1, or less where members are so close on the paper that lines and arrows of full size would run together."""
        lengths = self.lengths[self.shown_members]
        if len(lengths) < 150:
            return 1.0
        return float(np.clip(min(np.median(lengths) / 6, spacing(self.nodes, lengths) / 1.5), 0.3, 1.0))

    def symbol_size(self, count: int) -> float:
        """A few supports or arrows on a structure with very small text are enlarged, so that they can be found."""
        if self.fineness < 1:
            return self.fineness
        return max(1.0, max(self.bounds.width, self.bounds.height) / max(170, 40 * count**0.5))

    @cached_property
    def _spots(self) -> Ints:
        """Nodes that fall on one spot of the paper share a number."""
        if is_flat(self.geometry.model.kind) and self.projection.name == "plan":
            return np.arange(len(self.nodes))
        return np.unique(np.round(self.nodes[:, :2] * 50 + 0.123) @ (1, 1j), return_inverse=True)[1]

    @cached_property
    def shown_nodes(self) -> Bools:
        return self.nearest_of(np.arange(len(self.nodes)))

    def nearest_of(self, nodes: Ints) -> Bools:
        """Which of these nodes are behind no other of them."""
        return _nearest(self._spots[nodes], self.nodes[nodes, 2])

    @cached_property
    def shown_members(self) -> Bools:
        """Those that are neither seen end on nor right behind another."""
        i, j = np.sort(self._spots[self.geometry.ends], axis=1).T
        shown: Bools = _nearest(i * len(self.nodes) + j, self.members[:, :, 2].mean(axis=1)) & (i != j)
        return shown

    @cached_property
    def overlapping(self) -> Bools:
        """Members that leave a spot along the same line as another, so that a bare value could belong to either."""
        rows = np.flatnonzero(self.shown_members)
        turns = np.round(np.degrees(np.arctan2(self.directions[rows, 1], self.directions[rows, 0])) * 2).astype(int)
        keys = self._spots[self.geometry.ends[rows]] * 720 + (turns[:, None] + (0, 360)) % 720
        _, inverse, counts = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
        overlapping = np.zeros(len(self.members), bool)
        overlapping[rows] = (counts[inverse] > 1).reshape(-1, 2).any(axis=1)
        return overlapping

    @cached_property
    def _by_node(self) -> tuple[Ints, Floats]:
        shown = self.lengths > 1e-6
        nodes = self._spots[self.geometry.ends[shown].T.ravel()]
        order = np.argsort(nodes, kind="stable")
        leaving = np.concatenate([self.directions[shown], -self.directions[shown]])
        return np.searchsorted(nodes[order], np.arange(len(self.nodes) + 1)), leaving[order]

    def leaving(self, node: int) -> Floats:
        """[member, xy]: the directions in which members leave the node's spot on the paper."""
        starts, directions = self._by_node
        return directions[starts[self._spots[node]] : starts[self._spots[node] + 1]]


def _nearest(groups: Ints, depths: Floats) -> Bools:
    front = np.full(len(groups), -np.inf)
    inverse = np.unique(groups, return_inverse=True)[1]
    np.maximum.at(front, inverse, depths)
    return np.asarray(depths >= front[inverse] - 1e-6)


class Sketch:
    """`most` limits the labels. `keys` are the legend's entries, by pen or by topic."""

    def __init__(self, outline: Outline, lang: str, most: int) -> None:
        self.outline, self.lang, self.most = outline, lang, most
        self.geometry, self.paper, self.model = outline.geometry, outline.paper, outline.geometry.model
        self.keys: dict[str, str] = {}
        self.omitted = 0
        self.wishes: list[Wish] = []
        # The sides of each node that a symbol has taken, and how far out it reaches.
        self.claims: dict[int, tuple[tuple[Floats, float], ...]] = {}
        self.writing = np.zeros((0, 4, 2))  # the corners of each text that is already on the paper
        self._shapes: list[Shape] = []
        self._symbols: dict[tuple[str, str, float, float, float], list[Floats]] = defaultdict(list)

    def overlay(self) -> "Sketch":
        """An empty sketch to lay over this one, whose symbols keep out of the way of those here."""
        overlay = Sketch(self.outline, self.lang, self.most)
        overlay.claims, overlay.writing = copy(self.claims), self.writing
        return overlay

    def say(self, key: str, **values: object) -> str:
        return one_line(say(Phrase(f"figures.{key}", **values), self.lang))

    def explain(self, topic: str, key: str = "", **values: object) -> None:
        self.keys[topic] = self.say(key or topic, **values)

    def turned(self, direction: Floats) -> Floats:
        return self.paper.axes @ direction

    def add(self, shape: Shape) -> None:
        if len(shape.lines):
            self._shapes.append(shape)

    def line(
        self, part: str, pen: str, points: Sequence[Floats] | Floats, fill: float = 0.0, weight: float = 1.0
    ) -> None:
        self._symbols[part, pen, fill, 0.0, weight].append(np.asarray(points))

    def circle(self, part: str, pen: str, centre: Floats, radius: float, fill: float = -1.0) -> None:
        self._symbols[part, pen, fill, radius, 1.0].append(centre[None])

    def label(self, wish: Wish) -> None:
        self.wishes.append(wish)

    def foremost(self, sizes: Floats) -> list[int]:
        """The rows to label, largest first. Those past the limit are counted as left out."""
        self.omitted += max(0, len(sizes) - self.most)
        rows: list[int] = np.argsort(-sizes, kind="stable")[: self.most].tolist()
        return rows

    def crowding(self, node: int, direction: Floats) -> float:
        """The cosine of the angle from that direction to the nearest member."""
        return float((self.outline.leaving(node) @ direction[:2]).max(initial=-1.0))

    def claimed(self, node: int, direction: Floats) -> float:
        """How far from the node other symbols reach, on that side."""
        return max((reach for side, reach in self.claims.get(node, ()) if side @ direction > 0.75), default=0.0)

    def past_writing(self, node: int, direction: Floats, start: float, length: float, half_width: float) -> float:
        """How far from the node a symbol must start, so as not to cover a text that lies in its way."""
        corners = self.writing - self.outline.nodes[node, :2]
        out, aside = corners @ direction[:2], corners @ across(direction)[:2]
        in_line = (aside.min(axis=1) < half_width) & (aside.max(axis=1) > -half_width)
        covered = in_line & (out.min(axis=1) < start + length) & (out.max(axis=1) < start + 2 * length)
        return float(out[covered].max(initial=start))

    def claim(self, node: int, direction: Floats, reach: float) -> None:
        self.claims[node] = (*self.claims.get(node, ()), (direction, reach))

    def shapes(self) -> list[Shape]:
        symbols = [Shape(part, pen, lines, *style) for (part, pen, *style), lines in self._symbols.items()]
        return self._shapes + sorted(symbols, key=lambda shape: (shape.fill != -1, not shape.radius))

    def finish(self, beneath: Sequence[Shape] = (), taken: Iterable[Box] = ()) -> Scene:
        """Places the labels, clear of the text that is `taken` and, where they can be, of the lines `beneath` too."""
        wishes = sorted(self.wishes, key=lambda wish: wish.rank)
        if self.outline.fineness < 1:
            # Among so many lines, only a blank box lets a label be read.
            wishes[: self.most] = [wish._replace(framed=True) for wish in wishes[: self.most]]
        scene = Scene(self.shapes(), omitted=self.omitted + max(0, len(wishes) - self.most))
        scene.add(place(wishes[: self.most], [*beneath, *scene.shapes], taken))
        return scene

"""Support symbols: pins, rollers, clamps and springs."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from kingpost.formats.common.figures.lettering import number
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.sketch import Sketch, across, on_paper
from kingpost.model.arrays import Floats
from kingpost.model.geometry import support_axes
from kingpost.model.kinds import FREEDOMS, freedoms_of
from kingpost.model.records import Support
from kingpost.model.units import spring_dimension, unit_label

_DOWN, _RIGHT = np.array([0.0, -1.0, 0.0]), np.array([1.0, 0.0, 0.0])


class _Stamp:
    """Draws in a symbol's own axes: sideways, and from the node towards the ground."""

    def __init__(self, sketch: Sketch, node: int, side: Floats) -> None:
        self.sketch, self.node, self.side = sketch, node, side
        self.size = sketch.outline.symbol_size(len(sketch.model.supports))
        is_first = not sketch.claimed(node, side)
        self.start = sketch.past_writing(node, side, 0.0, 2.8 * self.size, 1.2 * self.size) if is_first else 0.0

    def _placed(self, points: Sequence[tuple[float, float]]) -> Floats:
        origin = self.sketch.outline.nodes[self.node] + self.start * self.side
        return np.asarray(self.size * np.array(points) @ [across(self.side), self.side] + origin)

    def line(self, *points: tuple[float, float], fill: float = 0.0, weight: float = 1.0) -> None:
        self.sketch.line("supports", "support", self._placed(points), fill, weight * min(1.0, self.size))

    def ground(self, depth: float, half: float = 1.6) -> None:
        self.line((-half, depth), (half, depth), weight=1.5)
        for x in np.arange(-half + 0.5, half + 0.1, 0.54):
            self.line((x, depth), (x - 0.5, depth + 0.65), weight=0.7)
        self.sketch.claim(self.node, self.side, self.start + (depth + 0.8) * self.size)

    def wheels(self, depth: float) -> None:
        for centre in self._placed([(-0.6, depth + 0.33), (0.6, depth + 0.33)]):
            self.sketch.circle("supports", "support", centre, 0.33 * self.size)
        self.ground(depth + 0.66)

    def pin(self) -> None:
        self.line((0, 0), (-1.05, 1.8), (1.05, 1.8), fill=0.15)
        self.ground(1.8)

    def roller(self) -> None:
        self.line((0, 0), (-1.05, 1.5), (1.05, 1.5), fill=0.15)
        self.wheels(1.5)

    def guide(self) -> None:
        self.line((-1.3, 0), (1.3, 0), weight=2.0)
        self.wheels(0.1)

    def block(self) -> None:
        self.line((-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7), fill=0.15)

    def spring(self) -> None:
        start = self.sketch.claimed(self.node, self.side) / self.size
        coils = [(0.6 * (-1) ** k, start + 1.0 + 0.4 * k) for k in range(6)]
        self.line((0, start), (0, start + 0.8), *coils, (0, start + 3.2), (0, start + 3.8))
        self.ground(start + 3.8, 1.1)

    def coil(self) -> None:
        turns = np.linspace(0, 3.5 * np.pi, 40)
        radii = 1.5 * turns / turns[-1]
        self.line(*zip(radii * np.cos(turns), -radii * np.sin(turns), strict=True), (0, 2.2))
        self.ground(2.2, 0.7)


def draw_supports(sketch: Sketch, named: bool = False) -> None:
    """If `named`, what a symbol cannot tell is written beside it."""
    rows = [sketch.geometry.node_index[support.node] for support in sketch.model.supports]
    shown = sketch.outline.nearest_of(np.array(rows, np.intp))
    for node, support in compress(zip(rows, sketch.model.supports, strict=True), shown):
        words = _draw_held(sketch, node, support) + _draw_springs(sketch, node, support)
        if not named:
            continue
        if words and "=" not in words[0]:
            sketch.explain("support")
        if support.angle % 360:
            words.append(f"{number(support.angle)}°")
        side, reach = sketch.claims.get(node, ((_DOWN, 0.0),))[0]
        at = sketch.outline.nodes[node] + side * reach * 0.55
        for text in words:
            sketch.label(Wish("supports", "support", text, at, 3, (side[1], -side[0]), 1.7))


def _freest(sketch: Sketch, node: int, sides: list[Floats]) -> Floats:
    """The first side that no member or symbol is in the way of, or else the least crowded."""
    return min(sides, key=lambda side: max(round(sketch.crowding(node, side), 6), 0.72) + sketch.claimed(node, side))


def _stands(sketch: Sketch, node: int) -> bool:
    """In a view of space, members behind a support are not in its way. Only one that hangs goes above its node."""
    leaving = sketch.outline.leaving(node)
    return not len(leaving) or bool(leaving[:, 1].max() > -0.01)


def _both_ways(direction: Floats) -> list[Floats]:
    """Down before up, and left before right."""
    return sorted([direction, -direction], key=lambda side: (round(side[1], 6), side[0]))


def _draw_held(sketch: Sketch, node: int, support: Support) -> list[str]:
    """Draws the symbol, and returns the names of the freedoms held if it cannot tell them by itself."""
    freedoms = freedoms_of(sketch.model.kind)
    held = [name for name in freedoms if name in support.fixed]
    if not held:
        return []
    axes = support_axes(support.angle)
    moves = [name for name in held if name[0] == "u"]
    pinned, clamped = len(moves) == sum(name[0] == "u" for name in freedoms), len(held) > len(moves)
    plane = sketch.model.kind.startswith("plane")
    sides = [_DOWN, -_RIGHT, _RIGHT, -_DOWN]
    if plane and (len(moves) == 1 or support.angle):
        ways = [FREEDOMS.index(moves[0])] if len(moves) == 1 else [1, 0]
        sides = [side for way in ways for side in _both_ways(sketch.turned(axes[way]))]
    elif len(moves) == 1 and (direction := on_paper(sketch.turned(axes[FREEDOMS.index(moves[0])]))) is not None:
        sides = _both_ways(direction)
    if not plane and not (pinned and clamped) and _DOWN @ sides[0] > 0.9 and _stands(sketch, node):
        sides = sides[:1]
    if pinned and clamped:
        leaving = sketch.outline.leaving(node)
        if len(leaving) == 1:
            sides = [np.append(-leaving[0], 0.0)]
        elif len(leaving):
            sides = [min(sides, key=lambda side: max(round(sketch.crowding(node, side), 6), 0.0))]
    stamp = _Stamp(sketch, node, _freest(sketch, node, sides))
    if not moves:
        stamp.block()
    elif clamped and (plane or len(held) == len(freedoms)):
        stamp.ground(0.0, 1.9) if pinned else stamp.guide()
    else:
        stamp.pin() if pinned else stamp.roller()
    if moves and (plane or (pinned and len(held) in (len(moves), len(freedoms)))):
        return []
    return [" ".join(held)]


def _draw_springs(sketch: Sketch, node: int, support: Support) -> list[str]:
    words, axes, coiled = [], support_axes(support.angle), False
    for name, stiffness in support.springs.items():
        if not stiffness or name not in freedoms_of(sketch.model.kind):
            continue
        unit = unit_label(sketch.model.units, spring_dimension(name))
        if name[0] == "u":
            direction = on_paper(sketch.turned(axes[FREEDOMS.index(name)]))
            sides = _both_ways(direction if direction is not None else np.array([0.6, 0.8, 0.0]))
            _Stamp(sketch, node, _freest(sketch, node, sides)).spring()
        elif not coiled:
            corners = [np.array([x, y, 0.0]) * 0.5**0.5 for y in (1, -1) for x in (-1, 1)]
            _Stamp(sketch, node, _freest(sketch, node, corners)).coil()
            coiled = True
        words.append(f"k {name} = {number(stiffness, unit + '/rad' if unit and name[0] == 'r' else unit)}")
    return words

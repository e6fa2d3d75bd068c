"""Loads and reactions, as arrows."""

from collections import Counter, defaultdict

import numpy as np

from kingpost.formats.common.figures.actions import Action, largest_by_sort, loads_of, reactions_of, self_weight
from kingpost.formats.common.figures.lettering import number, text_width
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.sketch import Sketch, across, on_paper
from kingpost.model.arrays import Floats
from kingpost.model.results import CaseResults

_LENGTH = 5.0
_SPREAD_HEIGHT = 3.4
_MOST_ARROWS = 5000


def draw_loads(sketch: Sketch, case: str, values: bool = True) -> None:
    actions = loads_of(sketch.geometry, case, sketch.lang)
    _Archer(sketch, "loads", "load", values).draw(actions)
    weight = self_weight(sketch.model, case)
    if weight.any():
        factors = ", ".join(f"{axis} {number(factor)}" for axis, factor in zip("XYZ", weight, strict=True) if factor)
        sketch.explain("self_weight", factors=factors)
    if actions:
        sketch.explain("load")
    if any(action.sort == "note" for action in actions):
        sketch.explain("strains")


def draw_reactions(sketch: Sketch, case: CaseResults, values: bool = True) -> None:
    if actions := reactions_of(case):
        _Archer(sketch, "reactions", "reaction", values).draw(actions)
        sketch.explain("reaction")


class _Archer:
    """Draws the actions of one pen. It remembers how high the loads on each side of each member are stacked."""

    def __init__(self, sketch: Sketch, part: str, pen: str, values: bool) -> None:
        self.sketch, self.part, self.pen, self.values = sketch, part, pen, values
        self.size = 1.0
        self.usual: tuple[str, ...] = ()
        self.stacks: dict[int, list[tuple[float, float, bool, float]]] = defaultdict(list)

    def draw(self, actions: list[Action]) -> None:
        outline, largest = self.sketch.outline, largest_by_sort(actions)
        shown = [
            each
            for each in actions
            if (outline.shown_nodes[each.node] if each.node >= 0 else outline.shown_members[each.member])
        ]
        self.size = outline.symbol_size(len(shown))
        shares = [max(map(abs, each.values)) / largest[each.sort] for each in shown]
        rows = sorted(range(len(shown)), key=lambda k: -shares[k])[: max(_MOST_ARROWS, self.sketch.most)]
        if len(rows) < len(shown):
            self.sketch.explain(f"some_{self.part}", count=len(rows), total=len(shown))
        # One value on scores of loads is said once, in the legend.
        for text, count in Counter(each.texts for each in shown if each.sort != "note").most_common(1):
            if self.pen == "load" and self.values and len(text) == 1 and count > 24:
                self.usual = text
                self.sketch.explain("usual_load", value=text[0], count=count, total=len(shown))
        for k in sorted(rows, key=lambda k: (self._distance(shown[k]), k)):
            action, rank = shown[k], (1.0 if self.pen == "reaction" else 2.0) - shares[k]
            at, to = self.sketch.paper.from_model(np.array([action.at, action.to]))
            if action.texts == self.usual:
                action = action._replace(texts=("",))
            if action.sort == "note":
                self._label(action.texts[0], at, rank, end=to)
            elif action.sort.startswith("spread"):
                self._spread(action, at, to, largest[action.sort], rank)
            else:
                self._single(action, at, rank)

    def _distance(self, action: Action) -> int:
        """What lies nearest to the structure is drawn first, and the rest beyond it."""
        if action.sort.startswith("spread"):
            return 0
        return 1 if action.turns and on_paper(self.sketch.turned(action.direction)) is None else 2

    def _label(
        self,
        text: str,
        at: Floats,
        rank: float,
        towards: Floats | None = None,
        gap: float = 0.3,
        end: Floats | None = None,
    ) -> None:
        if self.values and text:
            way = (0.7, 0.7) if towards is None else (float(towards[0]), float(towards[1]))
            self.sketch.label(Wish(self.part, self.pen, text, at, rank, way, gap, end))

    def _head(self, tip: Floats, direction: Floats, size: float, hollow: bool = False) -> None:
        wing = across(direction) if np.hypot(direction[0], direction[1]) > 0.1 else np.array([1.0, 0.0, 0.0])
        base, wing = tip - size * direction, 0.3 * size * wing / np.linalg.norm(wing)
        self.sketch.line(self.part, self.pen, [tip, base + wing, base - wing], -1.0 if hollow else 1.0, 0.6)

    def _arrow(self, tail: Floats, tip: Floats, head: float, action: Action, weight: float = 1.0) -> None:
        length = float(np.linalg.norm(tip - tail))
        direction, head = (tip - tail) / length, min(head * self.size, 0.7 * length)
        self.sketch.line(self.part, self.pen, [tail, tip - head * direction], weight=weight * min(1.0, self.size))
        for k in range(1 + action.turns):
            self._head(tip - 0.85 * k * head * direction, direction, head, action.sort == "movement")
        if action.turns:
            self.sketch.explain("double_arrow")

    def _single(self, action: Action, at: Floats, rank: float) -> None:
        acting = self.sketch.turned(action.direction) * np.sign(action.values[0])
        shown = on_paper(acting)
        if shown is None and action.turns:
            self._arc(action, at, acting[2] > 0, rank)
        elif shown is None:
            at = at + self._aside(action)
            self._end_on(action, at, acting)
            # With no arrow to stand at, a bare number might be taken for a bar's.
            named = self.pen == "load" and action.texts[0][:1].isdigit()
            self._label("P = " * named + action.texts[0], at, rank, gap=0.3 + 0.6 * self.size)
        else:
            side, near, shift = self._side(action, shown)
            length = _LENGTH * self.size + (self._height(action, at, side) if action.member >= 0 else 0.0)
            # The arrow keeps its true direction in space, and shows at the same length in every view.
            ray = acting * float(side @ shown) / np.hypot(acting[0], acting[1])
            inner, outer = at + shift + near * ray, at + shift + (near + length) * ray
            if near > 7 * self.size:
                # It stands beyond other arrows, so a fine line ties it to its node.
                self.sketch.line(self.part, self.pen, [at, inner], weight=0.3)
            self._arrow(*((inner, outer) if side @ shown > 0 else (outer, inner)), 1.25, action)
            self._label(action.texts[0], outer, rank, side)
            if action.texts[0].count(",") > 1:
                self.sketch.explain("components")
            if action.node >= 0 and not shift.any():
                self.sketch.claim(
                    action.node,
                    side,
                    near + length + (2.2 if abs(side[1]) > 0.4 else text_width(action.texts[0]) + 0.5),
                )

    def _side(self, action: Action, acting: Floats) -> tuple[Floats, float, Floats]:
        """The side of its point on which an arrow lies, how far off it starts, and its shift if a member is there."""
        sketch, node, still = self.sketch, action.node, np.zeros(3)
        if node < 0:
            along = sketch.outline.directions[action.member]
            return -acting, 0.15, 0.9 * across(along) if abs(along @ acting[:2]) > 0.97 else still

        def cost(side: Floats) -> float:
            crowding = sketch.crowding(node, side)
            blocked = 30 if crowding > 0.985 else 4 if crowding > 0.9 else 0
            return (
                blocked
                + sketch.claimed(node, side) / self.size * (0.7 if self.pen == "reaction" else 1.0)
                + 0.1 * crowding
            )

        side = min((-acting, acting), key=lambda side: cost(side) + (2.6 if side @ acting > 0 else 0))
        if sketch.crowding(node, side) > 0.985:
            # It lies beside the member: a load on the freer side, and a reaction further out, by the support.
            upper = across(side) * (1 if across(side)[1] > 0 else -1)
            if self.pen == "reaction":
                return side, 2.0, -2.0 * upper
            return side, 0.8, min((upper, -upper), key=lambda way: sketch.crowding(node, 0.5 * side + 0.87 * way))
        beside_support = (2.2 if self.pen == "reaction" or action.sort == "movement" else 0.45) * self.size
        near = max(sketch.claimed(node, side) + 0.3 * self.size, beside_support)
        return side, sketch.past_writing(node, side, near, _LENGTH * self.size, 0.0), still

    def _support_side(self, node: int) -> Floats:
        return self.sketch.claims.get(node, ((np.array([0.0, -1.0, 0.0]), 0.0),))[0][0]

    def _aside(self, action: Action) -> Floats:
        """A reaction that is seen end on goes beyond its support, to leave the node to the load."""
        if self.pen != "reaction" and action.sort != "movement":
            return np.zeros(3)
        side = self._support_side(action.node)
        reach = self.sketch.claimed(action.node, side) + self.size
        self.sketch.claim(action.node, side, reach + self.size)
        return side * reach

    def _end_on(self, action: Action, at: Floats, acting: Floats, size: float = 1.0) -> None:
        """A dot for an arrow that comes at the viewer, and a cross for one that leaves."""
        radius = 0.62 * self.size * size
        self.sketch.circle(self.part, self.pen, at, radius)
        if acting[2] > 0:
            self.sketch.circle(self.part, self.pen, at, 0.3 * radius, 1.0)
        else:
            for corner in np.array([[1, 1, 0], [1, -1, 0]]) * 0.7 * radius:
                self.sketch.line(self.part, self.pen, [at - corner, at + corner])
        # It hides in this view, and shows when a drawing is turned.
        self.sketch.line(self.part, self.pen, [at - acting * _LENGTH * self.size * size, at])
        self.sketch.explain("end_on")

    def _arc(self, action: Action, at: Floats, anticlockwise: bool, rank: float | None, radius: float = 2.0) -> None:
        """A load nearly circles its point. A support's moment or rotation is a shorter arc, behind the support."""
        middle, sweep, anchor = np.pi / 2, 2.55, 1
        if self.pen == "reaction" or action.sort == "movement":
            side = self._support_side(action.node)
            radius = max(self.sketch.claimed(action.node, side) / self.size + 0.7, 2.7)
            middle, sweep, anchor = float(np.arctan2(side[1], side[0])), 2.6 / radius, 2
            self.sketch.claim(action.node, side, (radius + 0.1) * self.size)
        turns = middle + np.linspace(-sweep, sweep, 17) * (1 if anticlockwise else -1)
        rays = np.stack([np.cos(turns), np.sin(turns), 0 * turns], axis=1)
        points = at + radius * self.size * rays
        self.sketch.line(self.part, self.pen, points[:-1])
        chord = points[-1] - points[-4]
        size = min(1.15, 0.6 * radius) * self.size
        self._head(points[-1], chord / np.linalg.norm(chord), size, action.sort == "movement")
        if rank is not None:
            self._label(action.texts[0], points[anchor], rank, rays[anchor])

    def _extent(self, action: Action, at: Floats, side: Floats) -> tuple[float, bool]:
        """How far along its member a point lies, and whether the side is the member's left."""
        along = self.sketch.outline.directions[action.member]
        return float(at[:2] @ along), bool(across(along) @ side > 0)

    def _height(self, action: Action, at: Floats, side: Floats, to: Floats | None = None) -> float:
        (start, left), (end, _) = self._extent(action, at, side), self._extent(action, at if to is None else to, side)
        stack = self.stacks[action.member]
        return max((top for a, b, on, top in stack if on == left and a < end - 0.01 and b > start + 0.01), default=0.0)

    def _spread(self, action: Action, at: Floats, to: Floats, largest: float, rank: float) -> None:
        along = np.append(self.sketch.outline.directions[action.member], 0.0)
        acting, values = self.sketch.turned(action.direction), np.array(action.values)
        shown, peak = on_paper(acting), values[np.abs(values).argmax()]
        count = int(np.clip(np.hypot(*(to - at)[:2]) / 2.6 / self.size, 1, 40 if self.size >= 1 else 2))
        shares = np.linspace(0, 1, count + 1)
        sizes = (values[0] + shares * (values[1] - values[0])) / abs(peak)
        upright = shown is not None and abs(shown @ along) < 0.97
        side = across(along) * (1 if across(along)[1] >= 0 else -1)
        height = 2.0 * self.size
        if shown is not None and upright:
            side, height = -shown * np.sign(peak), _SPREAD_HEIGHT * self.size * (0.55 + 0.45 * abs(peak) / largest)
        floor = self._height(action, at, side, to)
        bases = at + shares[:, None] * (to - at) + side * (floor + 0.2 * self.size)
        if upright:
            tails = bases - sizes[:, None] * height * acting / np.hypot(acting[0], acting[1])
            self.sketch.line(self.part, self.pen, [bases[0], tails[0], tails[-1], bases[-1]], 0.08, 0.6)
            for tail, tip in zip(tails[np.abs(sizes) * height > 0.6], bases[np.abs(sizes) * height > 0.6], strict=True):
                self._arrow(tail, tip, 0.85, action, 0.6)
        else:
            tails = bases + side * height * 0.8
            for centre, size in zip(
                (bases[1:] + bases[:-1]) / 2 + side * 0.8 * self.size, sizes[1:] + sizes[:-1], strict=True
            ):
                self._small_mark(action, centre, acting * (np.sign(size) or 1.0))
        (start, left), (end, _) = self._extent(action, at, side), self._extent(action, to, side)
        self.stacks[action.member].append((start, end, left, floor + height + 2.2))
        if len(action.texts) == 1:
            self._label(action.texts[0], (tails[0] + tails[-1]) / 2, rank, side)
            return
        for text, value, tail in zip(action.texts, values, tails[[0, -1]], strict=True):
            if value:
                self._label(text, tail, rank, side * (np.sign(value * peak) if upright else 1))

    def _small_mark(self, action: Action, centre: Floats, acting: Floats) -> None:
        """One of the row of marks of a spread load that runs along its member, or along the line of sight."""
        if (shown := on_paper(acting)) is not None:
            self._arrow(centre - shown * self.size, centre + shown * self.size, 0.75, action, 0.6)
        elif action.turns:
            self._arc(action, centre, acting[2] > 0, None, 0.8)
        else:
            self._end_on(action, centre, acting, 0.7)

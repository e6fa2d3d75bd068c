"""kingpost's blocks. Each is drawn in text heights, with its insertion point on the node and its Y up."""

from collections.abc import Sequence
from math import cos, radians, sin

from ezdxf.document import Drawing

Stroke = list[tuple[float, float]]


def _ring(x: float, y: float, radius: float, first: int = 0, last: int = 360) -> Stroke:
    return [(x + radius * cos(radians(a)), y + radius * sin(radians(a))) for a in range(first, last + 1, 15)]


def _ground(y: float) -> list[Stroke]:
    return [[(-1.6, y), (1.6, y)], *([(0.64 * k - 1.1, y), (0.64 * k - 1.6, y - 0.6)] for k in range(5))]


def _arrow(x: float, length: float) -> list[Stroke]:
    return [[(x, 0.0), (x, length)], [(x - 0.3, 0.9), (x, 0.0), (x + 0.3, 0.9), (x - 0.3, 0.9)]]


_TRIANGLE: Stroke = [(0, 0), (-1, -1.6), (1, -1.6), (0, 0)]
# The strokes of each, and what its attribute says when it is newly inserted.
SYMBOLS: dict[str, tuple[list[Stroke], str]] = {
    "KP_PIN": ([_TRIANGLE, *_ground(-1.6)], ""),
    "KP_ROLLER": ([_TRIANGLE, _ring(-0.55, -1.9, 0.3), _ring(0.55, -1.9, 0.3), *_ground(-2.2)], ""),
    "KP_FIXED": (_ground(0.0), ""),
    "KP_SUPPORT": ([[(-0.8, 0), (0.8, 0), (0.8, -1.6), (-0.8, -1.6), (-0.8, 0)], *_ground(-1.6)], "FIX=UX"),
    "KP_HINGE": ([_ring(0, 0, 0.5)], ""),
    "KP_FORCE": (_arrow(0, 5), "FY=-10"),
    "KP_MOMENT": ([_ring(0, 0, 2, -90, 180), [(-2.2, 0.95), (-2, 0), (-1.55, 0.85), (-2.2, 0.95)]], "MZ=10"),
    "KP_SPREAD": ([*(each for k in range(-2, 3) for each in _arrow(1.5 * k, 2.5)), [(-3, 2.5), (3, 2.5)]], "WY=-10"),
    "KP_NOTE": ([[(0, 0.5), (0.5, 0), (0, -0.5), (-0.5, 0), (0, 0.5)]], "DT=20"),
}
ATTRIBUTE = "DATA"


def spread_symbol(start: Sequence[float], end: Sequence[float]) -> tuple[str, list[Stroke]]:
    """The name and strokes of a row of arrows that reaches from one point of a member to another."""
    x0, y0, x1, y1 = (round(value, 1) + 0.0 for value in (*start, *end))
    count = min(max(round(abs(x1 - x0) / 3), 1), 30)
    tips = [(x0 + (x1 - x0) * k / count, y0 + (y1 - y0) * k / count) for k in range(count + 1)]
    arrows = [[(x, y + level) for x, y in each] for along, level in tips for each in _arrow(along, 2.5)]
    return f"KP_SPREAD_{x0:g}_{y0:g}_{x1:g}_{y1:g}", [*arrows, [(x0, y0 + 2.5), (x1, y1 + 2.5)]]


def define_symbol(document: Drawing, name: str, strokes: list[Stroke], text: str) -> None:
    if name not in document.blocks:
        block = document.blocks.new(name)
        for stroke in strokes:
            block.add_lwpolyline(stroke, dxfattribs={"color": 0})
        if text:
            prompt = f"what it stands for, such as {text}"
            block.add_attdef(ATTRIBUTE, (0.8, 3.0), text, dxfattribs={"height": 1.0, "prompt": prompt, "color": 0})

"""The standard shapes of PBARL and PBEAML. The depth lies along local y, so that Iz is NASTRAN's I1."""

from collections.abc import Callable
from math import pi

from kingpost.model import shapes
from kingpost.model.records import Section


def _rod(radius: float) -> Section:
    A, I = pi * radius**2, pi * radius**4 / 4
    return Section("", A, I, I, 2 * I, 6 * A / 7, 6 * A / 7)


def _tube(outer: float, inner: float) -> Section | None:
    return Section("", *shapes.pipe(2 * outer, outer - inner)[:6]) if inner < outer else None


def _bar(width: float, depth: float) -> Section:
    long, short = max(width, depth), min(width, depth)
    J = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    return Section("", *shapes.rectangle(depth, width)._replace(J=J)[:6])


def _box(width: float, depth: float, flange: float, web: float) -> Section | None:
    if 2 * flange >= depth or 2 * web >= width:
        return None
    areas = {"Ay": 2 * web * (depth - 2 * flange), "Az": 2 * flange * (width - 2 * web)}
    return Section("", *shapes.box(depth, width, web, flange)._replace(**areas)[:6])


def _flanged(depth: float, bottom: float, top: float, web: float, under: float, over: float) -> Section | None:
    """Flanges of widths `bottom` and `top`, and thicknesses `under` and `over`, centred on the web."""
    high = depth - under - over
    if high <= 0:
        return None
    plates = ((bottom, under, under / 2), (web, high, under + high / 2), (top, over, depth - over / 2))
    A = sum(b * h for b, h, _ in plates)
    centroid = sum(b * h * y for b, h, y in plates) / A
    Iz = sum(b * h * (h**2 / 12 + (y - centroid) ** 2) for b, h, y in plates)
    J = (bottom * under**3 + top * over**3 + (depth - (under + over) / 2) * web**3) / 3
    return Section("", A, Iz, sum(h * b**3 / 12 for b, h, _ in plates), J, web * high, (A - web * high) / 1.2)


def _tee(width: float, depth: float, flange: float, web: float) -> Section | None:
    return _flanged(depth, 0.0, width, web, 0.0, flange)


def _channel(width: float, depth: float, web: float, flange: float) -> Section | None:
    if not (section := _flanged(depth, width, width, web, flange, flange)) or web >= width:
        return None
    exact = shapes.channel(depth, width, web, flange)
    section.Iy, section.J = exact.Iy, exact.J
    return section


# Each with its count of dimensions. It gives None for dimensions that make no such shape.
SHAPES: dict[str, tuple[Callable[..., Section | None], int]] = {
    "ROD": (_rod, 1),
    "TUBE": (_tube, 2),
    "TUBE2": (lambda outer, wall: _tube(outer, outer - wall) if wall <= outer else None, 2),
    "BAR": (_bar, 2),
    "BOX": (_box, 4),
    "I": (_flanged, 6),
    "T": (_tee, 4),
    "CHAN": (_channel, 4),
}
SOLID = ("ROD", "BAR")


def is_doubly_symmetric(shape: str, dimensions: list[float]) -> bool:
    if shape == "I":
        return dimensions[1] == dimensions[2] and dimensions[4] == dimensions[5]
    return shape not in ("T", "CHAN")

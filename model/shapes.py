"""Sections by shape: the one place where dimensions become properties.

The depth lies along local y, so Iz is the strong axis of an upright beam. In a grid, which bends about local y, the
depth lies along local z. Corners are square. A channel is taken to be loaded through its shear centre.
"""

from collections.abc import Callable
from math import pi, tanh
from typing import NamedTuple

from msgspec.structs import replace

from kingpost.model.kinds import Kind
from kingpost.model.records import Section, ShapeName


class ShapeProperties(NamedTuple):
    """Zz and Sz are the plastic and the least elastic modulus about z."""

    A: float
    Iz: float
    Iy: float
    J: float
    Ay: float
    Az: float
    Zz: float
    Sz: float


def rectangle(depth: float, width: float) -> ShapeProperties:
    long, short = max(depth, width), min(depth, width)
    # Saint-Venant's series.
    series = sum(tanh(n * pi * long / (2 * short)) / n**5 for n in range(1, 200, 2))
    J = long * short**3 / 3 * (1 - 192 / pi**5 * short / long * series)
    A = depth * width
    return ShapeProperties(A, A * depth**2 / 12, A * width**2 / 12, J, A / 1.2, A / 1.2, A * depth / 4, A * depth / 6)


def circle(diameter: float) -> ShapeProperties:
    A, I = pi * diameter**2 / 4, pi * diameter**4 / 64
    return ShapeProperties(A, I, I, 2 * I, 0.9 * A, 0.9 * A, diameter**3 / 6, 2 * I / diameter)


def pipe(diameter: float, wall: float) -> ShapeProperties:
    bore = diameter - 2 * wall
    A, I = pi * (diameter**2 - bore**2) / 4, pi * (diameter**4 - bore**4) / 64
    return ShapeProperties(A, I, I, 2 * I, A / 2, A / 2, (diameter**3 - bore**3) / 6, 2 * I / diameter)


def box(depth: float, width: float, web: float, flange: float) -> ShapeProperties:
    high, wide = depth - 2 * flange, width - 2 * web
    A = depth * width - high * wide
    Iz, Iy = (width * depth**3 - wide * high**3) / 12, (depth * width**3 - high * wide**3) / 12
    # Bredt's formula, on the centre line of the walls.
    J = 2 * ((depth - flange) * (width - web)) ** 2 / ((depth - flange) / web + (width - web) / flange)
    Zz = (width * depth**2 - wide * high**2) / 4
    return ShapeProperties(A, Iz, Iy, J, 2 * depth * web, 2 * width * flange, Zz, 2 * Iz / depth)


def i_shape(depth: float, width: float, web: float, flange: float) -> ShapeProperties:
    high = depth - 2 * flange
    A = 2 * width * flange + high * web
    Iz, Iy = (width * depth**3 - (width - web) * high**3) / 12, (2 * flange * width**3 + high * web**3) / 12
    J = (2 * width * flange**3 + (depth - flange) * web**3) / 3
    Zz = width * flange * (depth - flange) + web * high**2 / 4
    return ShapeProperties(A, Iz, Iy, J, depth * web, 2 * width * flange / 1.2, Zz, 2 * Iz / depth)


def channel(depth: float, width: float, web: float, flange: float) -> ShapeProperties:
    upright = i_shape(depth, width, web, flange)
    high = depth - 2 * flange
    from_back = (flange * width**2 + high * web**2 / 2) / upright.A
    Iy = (2 * flange * width**3 + high * web**3) / 3 - upright.A * from_back**2
    return upright._replace(Iy=Iy, J=((2 * width - web) * flange**3 + (depth - flange) * web**3) / 3)


def t_shape(depth: float, width: float, web: float, flange: float) -> ShapeProperties:
    stem, wings = depth - flange, width - web
    A = width * flange + stem * web
    centroid = (wings * flange**2 + web * depth**2) / (2 * A)  # from the top, as is the plastic axis
    Iz = (wings * flange**3 + web * depth**3) / 3 - A * centroid**2
    Iy = (flange * width**3 + stem * web**3) / 12
    J = (width * flange**3 + (depth - flange / 2) * web**3) / 3
    axis = A / (2 * width) if width * flange >= A / 2 else depth - A / (2 * web)
    Zz = sum(b * (axis**2 + (h - axis) * abs(h - axis)) / 2 for b, h in ((wings, flange), (web, depth)))
    return ShapeProperties(A, Iz, Iy, J, depth * web, width * flange / 1.2, Zz, Iz / (depth - centroid))


_FLANGED = ("depth", "width", "web", "flange")
SHAPES: dict[ShapeName, tuple[Callable[..., ShapeProperties], tuple[str, ...]]] = {
    "rectangle": (rectangle, ("depth", "width")),
    "circle": (circle, ("diameter",)),
    "pipe": (pipe, ("diameter", "wall")),
    "box": (box, _FLANGED),
    "I": (i_shape, _FLANGED),
    "T": (t_shape, _FLANGED),
    "channel": (channel, _FLANGED),
}
DIMENSIONS = (*_FLANGED, "diameter", "wall")
STIFFNESS_PROPERTIES = ("A", "Iz", "Iy", "J", "Ay", "Az")


def shape_fault(section: Section) -> str:
    """Why the dimensions make no shape, or "" if they do."""
    needed = SHAPES[section.shape][1] if section.shape else ()
    if stray := [name for name in DIMENSIONS if getattr(section, name) and name not in needed]:
        return f"has a {stray[0]}, " + (f"which a {section.shape} does not use" if needed else "but no shape")
    if lacking := [name for name in needed if not getattr(section, name) > 0]:
        return f"is a {section.shape}, and needs a positive {' and '.join(lacking)}"
    flanges, webs = (1 if section.shape == "T" else 2), (2 if section.shape == "box" else 1)
    if 2 * section.wall > section.diameter or flanges * section.flange > section.depth:
        return "has walls or flanges thicker than its depth allows"
    return "has a web thicker than its width allows" if webs * section.web > section.width else ""


def shape_properties(section: Section) -> ShapeProperties:
    """The properties of a section that has a shape, upright."""
    assert section.shape
    formula, dimensions = SHAPES[section.shape]
    return formula(*(getattr(section, name) for name in dimensions))


def by_properties(section: Section, kind: Kind, Fy: float = 0.0) -> Section:
    """The section as the analysis takes it: with no shape, and with the shape's values where none are stated."""
    if not section.shape:
        return section
    shape = shape_properties(section)
    if kind == "grid":
        shape = shape._replace(Iz=shape.Iy, Iy=shape.Iz, Ay=shape.Az, Az=shape.Ay, Zz=0.0, Sz=0.0)
    if not section.shear_deformation:
        shape = shape._replace(Ay=0.0, Az=0.0)
    values = {name: getattr(section, name) or getattr(shape, name) for name in STIFFNESS_PROPERTIES}
    return Section(section.id, **values, Mp=section.Mp or shape.Zz * Fy, M_yield=section.M_yield or shape.Sz * Fy)


def tapered(start: Section, end: Section, share: float, taper: str, kind: Kind) -> Section:
    """The section, by properties, at a share of the way along a taper."""
    names: tuple[str, ...] = DIMENSIONS
    if taper == "properties":
        start, end, names = by_properties(start, kind), by_properties(end, kind), STIFFNESS_PROPERTIES
    values = {name: (1 - share) * getattr(start, name) + share * getattr(end, name) for name in names}
    return by_properties(replace(start, **values), kind)

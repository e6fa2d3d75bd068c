"""The local axes of members, as these languages set them."""

from math import cos, hypot, radians, sin

from kingpost.formats.stress.deck import Bar, Deck
from kingpost.model.kinds import is_flat
from kingpost.model.records import Vector

_PLUMB = 1e-6


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(vector: Vector) -> Vector:
    length = hypot(*vector) or 1.0
    return vector[0] / length, vector[1] / length, vector[2] / length


def towards(deck: Deck, bar: Bar, point: Vector) -> Vector:
    start = deck.points[bar.i]
    return point[0] - start[0], point[1] - start[1], point[2] - start[2]


def y_is_up(deck: Deck, bar: Bar) -> bool:
    """If not, local z lies along +Z, as it does in a model by default."""
    return deck.dialect == "STAAD" or not is_flat(bar.kind or "space_frame")


def local_axes(deck: Deck, bar: Bar) -> tuple[Vector, Vector, Vector]:
    x = unit(towards(deck, bar, deck.points[bar.j]))
    if bar.reference is not None:
        z = unit(cross(x, towards(deck, bar, bar.reference)))
        return x, cross(z, x), z
    z = unit(cross(x, (0.0, 1.0, 0.0))) if y_is_up(deck, bar) and hypot(x[0], x[2]) > _PLUMB else (0.0, 0.0, 1.0)
    y = cross(z, x)
    # Rounded, so that a right angle is exact.
    c, s = round(cos(radians(bar.beta)), 14), round(sin(radians(bar.beta)), 14)
    y = (c * y[0] + s * z[0] + 0.0, c * y[1] + s * z[1] + 0.0, c * y[2] + s * z[2] + 0.0)
    return x, y, cross(x, y)


def direction(deck: Deck, bar: Bar, axis: str) -> Vector:
    """The global vector of a load's `dir`."""
    if axis.islower():
        return local_axes(deck, bar)["xyz".index(axis)]
    return float(axis == "X"), float(axis == "Y"), float(axis == "Z")

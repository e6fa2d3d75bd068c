"""The properties of SAF's parametric shapes, upright: Iz is about the horizontal axis, as in `model.shapes`."""

from collections.abc import Callable, Sequence
from math import pi
from typing import NamedTuple

from kingpost.model import shapes


class Profile(NamedTuple):
    """`size` is the height and width of a shape whose centroid is at their middle, else None."""

    A: float
    Iz: float
    Iy: float
    J: float
    size: tuple[float, float] | None


class _Piece(NamedTuple):
    """An area, where its centroid is, and its own second moments."""

    A: float
    up: float
    across: float
    Iz: float
    Iy: float


def _plate(height: float, width: float, up: float, across: float = 0.0) -> _Piece:
    A = height * width
    return _Piece(A, up, across, A * height**2 / 12, A * width**2 / 12)


def _fillets(radius: float, up: float, across: float, outwards: int, sign: int = 1) -> list[_Piece]:
    """Four corners at ±up and ±across, each filled to a radius. They reach inwards in height."""
    A, reach = (1 - pi / 4) * radius**2, (10 - 3 * pi) / (12 - 3 * pi) * radius
    I = (1 - 5 * pi / 16) * radius**4 - A * reach**2
    up, across = up - reach, across + outwards * reach
    return [_Piece(sign * A, i * up, j * across, sign * I, sign * I) for i in (1, -1) for j in (1, -1)]


def _joined(pieces: Sequence[_Piece], J: float, size: tuple[float, float] | None) -> Profile:
    A = sum(each.A for each in pieces)
    up, across = sum(each.A * each.up for each in pieces) / A, sum(each.A * each.across for each in pieces) / A
    Iz = sum(each.Iz + each.A * (each.up - up) ** 2 for each in pieces)
    return Profile(A, Iz, sum(each.Iy + each.A * (each.across - across) ** 2 for each in pieces), J, size)


def _rectangle(H: float, B: float) -> Profile | None:
    return Profile(*shapes.rectangle(H, B)[:4], (H, B))


def _circle(D: float) -> Profile | None:
    return Profile(*shapes.circle(D)[:4], (D, D))


def _pipe(D: float, wall: float) -> Profile | None:
    return Profile(*shapes.pipe(D, wall)[:4], (D, D)) if 2 * wall <= D else None


def _tube(H: float, B: float, wall: float, outer: float = 0.0, inner: float = 0.0) -> Profile | None:
    if 2 * max(wall + inner, outer) > min(H, B):
        return None
    A, Iz, Iy, J = shapes.box(H, B, wall, wall)[:4]
    corners = _fillets(outer, H / 2, B / 2, -1, -1) + _fillets(inner, H / 2 - wall, B / 2 - wall, -1)
    return _joined([_Piece(A, 0, 0, Iz, Iy), *corners], J, (H, B))


def _rolled(H: float, B: float, flange: float, web: float, root: float = 0.0) -> Profile | None:
    if 2 * (flange + root) > H or web + 2 * root > B:
        return None
    A, Iz, Iy, J = shapes.i_shape(H, B, web, flange)[:4]
    return _joined([_Piece(A, 0, 0, Iz, Iy), *_fillets(root, H / 2 - flange, web / 2, 1)], J, (H, B))


def _i_section(H: float, top: float, bottom: float, lower: float, upper: float, web: float) -> Profile | None:
    if (clear := H - lower - upper) < 0:
        return None
    plates = [
        _plate(lower, bottom, lower / 2),
        _plate(clear, web, lower + clear / 2),
        _plate(upper, top, H - upper / 2),
    ]
    J = (bottom * lower**3 + top * upper**3 + (H + clear) / 2 * web**3) / 3
    return _joined(plates, J, (H, top) if (top, upper) == (bottom, lower) else None)


def _tee(H: float, B: float, flange: float, web: float) -> Profile | None:
    return Profile(*shapes.t_shape(H, B, web, flange)[:4], None) if flange <= H and web <= B else None


def _ell(H: float, B: float, foot: float, leg: float) -> Profile | None:
    if foot > H or leg > B:
        return None
    plates = [_plate(foot, B, foot / 2, B / 2), _plate(H - foot, leg, (H + foot) / 2, leg / 2)]
    return _joined(plates, ((B - leg / 2) * foot**3 + (H - foot / 2) * leg**3) / 3, None)


# By folded name: the formula, how many sizes it needs, and how many radii may follow.
_SHAPES: dict[str, tuple[Callable[..., Profile | None], int, int]] = {
    "rectangle": (_rectangle, 2, 0),
    "circle": (_circle, 1, 0),
    "pipe": (_pipe, 2, 0),
    "tube": (_tube, 3, 2),
    "irolled": (_rolled, 4, 1),
    "isection": (_i_section, 6, 0),
    "tsection": (_tee, 4, 0),
    "lsection": (_ell, 4, 0),
}
KNOWN_SHAPES = frozenset(_SHAPES)


def profile_of(shape: str, parameters: Sequence[float]) -> Profile | None:
    """None if the parameters make no such shape."""
    formula, sizes, radii = _SHAPES[shape]
    if not sizes <= len(parameters) <= sizes + radii or min(parameters) < 0:
        return None
    if min(parameters[:sizes]) <= 1e-9 * max(1e-9, *parameters):
        return None
    profile = formula(*parameters)
    return profile if profile and min(profile[:4]) > 0 else None

"""The straight lines, curves and text boxes of single entities, in the coordinates of their block."""

import re
from itertools import pairwise
from math import cos, radians, sin
from typing import Any, NamedTuple

from ezdxf.math import Vec3
from ezdxf.math.bulge import bulge_to_arc
from ezdxf.tools.text import fast_plain_mtext, plain_text

from kingpost.formats.dxf.naming import decoded

Line = tuple[Vec3, Vec3]
# Control points within this share of a spline's length make it straight.
_STRAIGHT = 1e-5
# The mean width of a letter, and the pitch of lines, in text heights.
_LETTER, _PITCH = 0.8, 5 / 3
# Private characters stand for MTEXT's stacking while ezdxf strips the other codes.
_RAISED, _LOWERED = "\ue000", "\ue001"
_SHOWN = str.maketrans(_RAISED + _LOWERED, "^_")


class Outline(NamedTuple):
    """`curves` holds the two ends of each curve that is left out."""

    lines: list[Line]
    curves: list[Line]


def outline(entity: Any, pieces: int) -> Outline | None:
    """None if the entity is never a member. With `pieces`, each arc becomes so many lines."""
    sort, dxf = entity.dxftype(), entity.dxf
    if sort == "LINE":
        return Outline([(dxf.start, dxf.end)], [])
    if sort == "LWPOLYLINE":
        corners = [(Vec3(x, y, dxf.elevation), bulge) for x, y, bulge in entity.get_points("xyb")]
        return _chain(corners, entity.closed, entity.ocs(), pieces)
    if sort == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        return _polyline(entity, pieces)
    if sort == "SPLINE":
        return _spline(entity)
    if sort == "ARC":
        sweep = radians((dxf.end_angle - dxf.start_angle) % 360 or 360)
        arc = _arc(Vec3(dxf.center), dxf.radius, radians(dxf.start_angle), sweep, pieces or 1)
        lines = list(pairwise(entity.ocs().points_to_wcs(arc)))
        return Outline(lines, []) if pieces else Outline([], lines)
    if sort == "ELLIPSE" and not entity.start_point.isclose(entity.end_point):
        return Outline([], [(entity.start_point, entity.end_point)])
    return None


def _arc(centre: Vec3, radius: float, start: float, sweep: float, pieces: int) -> list[Vec3]:
    turns = (start + sweep * k / pieces for k in range(pieces + 1))
    return [centre + Vec3(radius * cos(turn), radius * sin(turn)) for turn in turns]


def _polyline(entity: Any, pieces: int) -> Outline:
    vertices = [vertex.dxf for vertex in entity.vertices if vertex.dxf.hasattr("location")]
    if entity.is_3d_polyline:
        corners, ocs = [(each.location, 0.0) for each in vertices], None
    else:
        # Some programs put the elevation in each vertex, and not in the polyline.
        level = Vec3(entity.dxf.elevation).z
        corners = [(each.location.replace(z=level or each.location.z), each.bulge) for each in vertices]
        ocs = entity.ocs()
    found = _chain(corners, entity.is_closed, ocs, pieces)
    if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED and found.lines:
        return Outline([], [(found.lines[0][0], found.lines[-1][1])])
    return found


def _chain(corners: list[tuple[Vec3, float]], closed: bool, ocs: Any, pieces: int) -> Outline:
    found = Outline([], [])
    for (start, bulge), (end, _) in pairwise(corners + corners[:1] if closed else corners):
        # A closed polyline often repeats its first corner.
        if start == end:
            continue
        points = [start, end]
        if (bent := abs(bulge) > _STRAIGHT) and pieces:
            centre, first, last, radius = bulge_to_arc(start, end, bulge)
            arc = _arc(Vec3(centre).replace(z=start.z), radius, first, (last - first) % radians(360), pieces)
            points[1:1] = arc[1:-1] if bulge > 0 else arc[-2:0:-1]
        target = found.curves if bent and not pieces else found.lines
        target += pairwise(ocs.points_to_wcs(points) if ocs else points)
    return found


def _spline(entity: Any) -> Outline:
    points = Vec3.list(entity.control_points) or Vec3.list(entity.fit_points)
    if len(points) < 2:
        return Outline([], [])
    if entity.dxf.degree == 1:
        return _chain([(point, 0.0) for point in points], entity.closed, None, 0)
    ends = points[0], points[-1]
    span = ends[1] - ends[0]
    # A spline through fit points also follows the tangents at its ends.
    tangents = [] if len(entity.control_points) else [entity.dxf.get(f"{end}_tangent") for end in ("start", "end")]
    offsets = [point - ends[0] for point in points] + [t.normalize(span.magnitude) for t in tangents if t]
    if span and all(offset.cross(span).magnitude <= _STRAIGHT * span.magnitude_square for offset in offsets):
        knots, order = list(entity.knots), entity.dxf.degree + 1
        if knots and (knots[0] != knots[order - 1] or knots[-1] != knots[-order]):
            curve = entity.construction_tool()
            ends = curve.point(curve.knots()[order - 1]), curve.point(curve.knots()[-order])
        return Outline([ends], [])
    return Outline([], [ends])


class Lettering(NamedTuple):
    """The text runs from `start` to `end` through its middle. `up` is one text height long."""

    lines: list[str]
    at: Vec3
    start: Vec3
    end: Vec3
    up: Vec3


def lines_of(entity: Any) -> list[str]:
    if entity.dxftype() == "MTEXT":
        return paragraph(entity.text)
    if getattr(entity, "has_embedded_mtext_entity", False):
        return paragraph(entity.virtual_mtext_entity().text)
    return [plain_text(_with_powers(decoded(entity.dxf.text)))]


def paragraph(text: str) -> list[str]:
    text = re.sub(r"\\\\|\\S([^;\\]*);", _unstacked, decoded(text).replace("\\~", " "))
    plain = str(fast_plain_mtext(_with_powers(text)))
    # A raised or lowered part goes on a word, as in cm2, but must never run into a number.
    return re.sub(f"(?<=[^\\W\\d])[{_RAISED}{_LOWERED}]", "", plain).translate(_SHOWN).split("\n")


def _with_powers(text: str) -> str:
    """CAD saves a caret with a blank after it. Scripts do not, and ezdxf would take the ^2 of cm^2 for a code."""
    return re.sub(r"\^(?=[\d+-])", "^ ", text)


def _unstacked(match: re.Match[str]) -> str:
    if match[1] is None:
        return match[0]
    upper, lower = (part.strip() for part in [*re.split(r"[\^/#]", match[1], maxsplit=1), ""][:2])
    return f" {upper}/{lower}" if upper and lower else _RAISED + upper if upper else _LOWERED + lower


def lettering(entity: Any) -> Lettering:
    dxf, lines = entity.dxf, lines_of(entity)
    if entity.dxftype() == "MTEXT":
        height, at = dxf.char_height, Vec3(dxf.insert)
        along = entity.get_text_direction().normalize()
        up = Vec3(dxf.extrusion).cross(along).normalize(height)
        row, column = divmod(dxf.attachment_point - 1, 3)
        before, below = column / 2, (1 - row) / 2 * (1 + _PITCH * (len(lines) - 1))
    else:
        ocs, height, turn = entity.ocs(), dxf.height, radians(dxf.rotation)
        is_aligned = (dxf.halign or dxf.valign) and dxf.halign not in (3, 5) and dxf.hasattr("align_point")
        at = ocs.to_wcs(Vec3(dxf.align_point if is_aligned else dxf.insert))
        along, up = ocs.to_wcs(Vec3(cos(turn), sin(turn))), ocs.to_wcs(Vec3(-sin(turn), cos(turn)) * height)
        before = {1: 0.5, 2: 1.0, 4: 0.5}.get(dxf.halign, 0.0)
        below = 0.0 if dxf.halign == 4 else {2: 0.0, 3: 0.5}.get(dxf.valign, -0.5)
    run = along * (_LETTER * height * max(map(len, lines)))
    start = at - run * before - up * below
    return Lettering(lines, at, start, start + run, up)

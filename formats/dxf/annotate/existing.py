"""What a drawing already shows, so that the annotations keep out of its way."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Vec3

from kingpost.formats.common.figures.lettering import text_width, wrapped
from kingpost.formats.common.figures.scene import Bounds, Box
from kingpost.formats.dxf.annotate.entities import Plane
from kingpost.formats.dxf.annotate.overlay import Surroundings
from kingpost.model.arrays import Floats

# Enough for any symbol or title block. A larger block is structure, and the members tell where that lies.
_MOST_IN_BLOCK, _DEEPEST = 2000, 8
_DAMAGE = (DXFError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


class Contents:
    """In world coordinates: the four corners of each text, and points that span each other entity."""

    def __init__(self, document: Drawing) -> None:
        self._hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        self.texts: list[Floats] = []
        self.things: list[Floats] = []
        self.lines: list[list[tuple[float, float, float]]] = []
        self.line_layers: set[str] = set()
        for entity in document.modelspace():
            # A damaged entity that is no member cannot be avoided, and should not stop the drawing.
            try:
                self._take(entity)
            except _DAMAGE:
                continue

    def _take(self, entity: DXFEntity) -> None:
        points: list[Vec3] = []
        for part in islice(self._shown([entity], 0), _MOST_IN_BLOCK):
            if part.dxftype() in ("TEXT", "ATTRIB", "MTEXT"):
                self.texts += _corners(part)
            elif found := _points(part):
                points += found
                self.lines += [[a.xyz, b.xyz] for a, b in pairwise(found)]
                self.line_layers |= {part.dxf.layer.casefold(), entity.dxf.layer.casefold()}
        if points:
            self.things.append(np.array([point.xyz for point in points]))

    def _shown(self, entities: Iterable[Any], depth: int) -> Iterator[Any]:
        for entity in entities:
            if entity.dxf.get("invisible", 0) or entity.dxf.get("layer", "0").casefold() in self._hidden:
                continue
            if entity.dxftype() != "ATTRIB" or not entity.is_invisible:
                yield entity
            if entity.dxftype() in ("INSERT", "DIMENSION", "MULTILEADER") and depth < _DEEPEST:
                yield from self._shown(getattr(entity, "attribs", ()), depth + 1)
                yield from self._shown(entity.virtual_entities(), depth + 1)

    def seen_on(self, plane: Plane) -> Surroundings:
        boxes = []
        for corners in self.texts:
            start, end, _, top = plane.scene(corners) @ (1, 1j, 0)
            way = (end - start) / abs(end - start) if abs(end - start) > 1e-9 else 1 + 0j
            # Text in another plane shows slanted, and its box holds all of it.
            rise, middle = (top - start) / way, (end + top) / 2
            sides = (abs(end - start) + abs(rise.real)) / 2, abs(rise.imag) / 2
            boxes.append(Box(middle.real, middle.imag, *sides, way.real, way.imag))
        things = []
        if self.things:
            points = plane.scene(np.concatenate(self.things))[:, :2]
            firsts = np.cumsum([0, *map(len, self.things[:-1])])
            spans = np.hstack([np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)])
            things = [Bounds(*span) for span in spans[np.isfinite(spans).all(axis=1)].tolist()]
        return Surroundings(
            [box for box in boxes if np.isfinite(box).all()], things, plane.scene(np.reshape(self.lines, (-1, 2, 3)))
        )


def _points(entity: Any) -> list[Vec3]:
    match entity.dxftype():
        case "LINE":
            return [entity.dxf.start, entity.dxf.end]
        case "LWPOLYLINE":
            return list(entity.vertices_in_wcs())
        case "POLYLINE":
            return list(entity.points_in_wcs())
        case "SPLINE":
            return [Vec3(point) for point in (*entity.control_points, *entity.fit_points)]
        case "ARC" | "CIRCLE":
            return list(entity.vertices(entity.angles(9) if entity.dxftype() == "ARC" else range(0, 360, 90)))
    return []


def _corners(entity: Any) -> list[Floats]:
    """Anticlockwise from the bottom left; or nothing for blank text."""
    lines = entity.plain_text().splitlines()
    if not any(line.strip() for line in lines):
        return []
    if entity.dxftype() == "MTEXT":
        size, axes, anchor = entity.dxf.char_height, entity.ucs(), entity.dxf.insert
        if room := entity.dxf.get("width", 0):
            lines = [row for line in lines for row in wrapped(line, room / size)]
        width, height = size * max(map(text_width, lines)), size * (1 + 1.67 * (len(lines) - 1))
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        right, up, shares = axes.ux, axes.uy, (column / 2, 1 - row / 2)
    else:
        size = height = entity.dxf.height
        width, ocs = size * entity.dxf.width * text_width(lines[0]), entity.ocs()
        across, rise = entity.dxf.halign, entity.dxf.valign
        start, end = entity.dxf.insert, entity.dxf.get("align_point", entity.dxf.insert)
        way = Vec3.from_deg_angle(entity.dxf.rotation)
        if across in (3, 5) and start != end:
            width, way = start.distance(end), (end - start).normalize()
        anchor = ocs.to_wcs(start if across in (3, 5) or not (across or rise) else end)
        right, up = ocs.to_wcs(way), ocs.to_wcs(way.orthogonal())
        shares = ({1: 0.5, 2: 1.0, 4: 0.5}.get(across, 0.0), 0.5 if across == 4 else {2: 0.5, 3: 1.0}.get(rise, 0.0))
    margin = 0.3 * size
    left, bottom = -shares[0] * width - margin, -shares[1] * height - margin
    offsets = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (width + 2 * margin, height + 2 * margin) + (left, bottom)
    return [offsets @ np.array([right.xyz, up.xyz]) + anchor.xyz]

"""Puts tags and lines of text into a drawing, facing the viewer, with text that is sized to the structure."""

from collections.abc import Sequence
from math import atan2, degrees
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import OCS, Vec3

from kingpost.formats.common.figures.lettering import text_width
from kingpost.formats.common.figures.placing import Wish, place
from kingpost.formats.common.figures.projection import natural_view, up_axis
from kingpost.formats.common.figures.scene import Shape
from kingpost.formats.dxf import naming, proximity
from kingpost.formats.dxf.stamps import Stamp, put_stamp
from kingpost.formats.dxf.symbols import ATTRIBUTE, SYMBOLS, Stroke, define_symbol, spread_symbol
from kingpost.formats.dxf.tags import Tag
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry

_STYLE = "KINGPOST"
# Past so many, labels are not worth the time that it takes to keep them apart.
_MOST_PLACED = 1500
_LONGEST_TEXT = 250
_PITCH = 1.8
_COLOURS = {naming.SUPPORTS: 3, naming.PROPERTIES: 7, naming.NODES: 8}
_CASE_COLOURS = (6, 1, 5, 30, 200, 4)


def _vector(values: Floats) -> tuple[float, float, float]:
    x, y, z = (values + 0.0).tolist()
    return x, y, z


class Canvas:
    """`axes` holds right, up and towards the viewer, in the drawing. The paper runs along them, in text heights."""

    def __init__(self, document: Drawing, lines: Floats, axes: Floats, up: Floats) -> None:
        self.document, self.space, self.axes, self.up = document, document.modelspace(), axes, up
        self.matrix, self.offset = np.eye(3), np.zeros(3)
        size, lengths = proximity.diagonal(lines) or 1.0, proximity.lengths_of(lines)
        # In an oblique view, near and far members share the paper.
        lengths = lengths * (0.6 if np.count_nonzero(axes[2]) > 1 else 1.0)
        self.height = float(f"{min(size / 70, np.median(lengths) / 14 if lengths.any() else size) or size / 70:.2g}")
        self.members = self.to_paper(lines)
        corners = self.members.reshape(-1, 3) if len(lines) else np.zeros((1, 3))
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)
        self.cases = 0
        if naming.APPLICATION not in document.appids:
            document.appids.add(naming.APPLICATION)
        if _STYLE not in document.styles:
            document.styles.add(_STYLE, font="arial.ttf")

    @classmethod
    def of(cls, document: Drawing, geometry: Geometry, matrix: Floats, offset: Floats) -> "Canvas":
        """For a sound model, whose points are at `point @ matrix + offset` in the drawing."""
        turn = matrix / np.linalg.norm(matrix[0])
        lines = geometry.points[geometry.ends].reshape(-1, 2, 3) @ matrix + offset
        up = up_axis(geometry) if len(geometry.points) else 1
        canvas = cls(document, lines, natural_view(geometry).axes @ turn, turn[up])
        canvas.matrix, canvas.offset = matrix, offset
        return canvas

    def to_paper(self, points: Floats) -> Floats:
        return points @ self.axes.T / self.height

    def from_paper(self, points: Floats) -> Floats:
        return points @ self.axes * self.height

    def cover(self, points: Floats) -> None:
        """Widens what the drawing opens on to these points of the paper."""
        self.low, self.high = np.minimum(self.low, points.min(axis=0)), np.maximum(self.high, points.max(axis=0))

    def layer(self, name: str, colour: int = 7) -> str:
        """The layer's name as the drawing spells it."""
        if name not in self.document.layers:
            if name.startswith(naming.LOADS):
                colour, self.cases = _CASE_COLOURS[self.cases % len(_CASE_COLOURS)], self.cases + 1
            self.document.layers.add(name, color=_COLOURS.get(name, colour))
        return str(self.document.layers.get(name).dxf.name)

    def lettering(self, layer: str) -> dict[str, Any]:
        ocs = OCS(_vector(self.axes[2]))
        right = ocs.from_wcs(Vec3(_vector(self.axes[0])))
        attributes = {
            "layer": layer,
            "style": _STYLE,
            "height": self.height,
            "rotation": round(degrees(atan2(right.y, right.x)), 9),
        }
        return attributes | ({"extrusion": ocs.uz} if ocs.transform else {})

    def put(self, text: Any, at: Floats, *, centred: bool) -> None:
        """Sets a TEXT or ATTRIB at a point of the paper: the middle of the text, or of its left end."""
        width = text_width(text.dxf.text)
        start = at - (width / 2 * centred, 0.5, 0.0)
        text.set_placement(text.ocs().from_wcs(Vec3(_vector(self.from_paper(start)))), align=TextEntityAlignment.LEFT)
        self.cover(np.array([start, start + np.array([width, 1.0, 0.0])]))

    def column(self, lines: Sequence[str], layer: str, stamp: Stamp | None = None) -> None:
        """Lines of text below all that is drawn so far."""
        left, top, depth = self.low[0], self.low[1] - 4, (self.low[2] + self.high[2]) / 2
        attributes = self.lettering(self.layer(layer))
        for k, line in enumerate(lines):
            at = np.array([left, top - _PITCH * k, depth])
            entity: Any
            if len(line) > _LONGEST_TEXT:
                corner, along = _vector(self.from_paper(at + np.array([0, 0.5, 0]))), _vector(self.axes[0])
                own = {"layer": layer, "style": _STYLE, "char_height": self.height, "insert": corner}
                entity = self.space.add_mtext(line, own | {"text_direction": along, "extrusion": _vector(self.axes[2])})
                self.cover(at[None])
            else:
                self.put(entity := self.space.add_text(line, dxfattribs=attributes), at, centred=False)
            if stamp:
                put_stamp(entity, stamp)

    def draw(self, tags: Sequence[Tag], labels: Sequence[tuple[str, Wish]] = ()) -> None:
        """The tags, and labels that only inform, each with its layer."""
        for name, symbol in SYMBOLS.items():
            define_symbol(self.document, name, *symbol)
        is_few = len(tags) + len(labels) <= _MOST_PLACED
        inserts = [self._insert(tag, is_few) for tag in tags]
        shapes, wishes = [Shape("", "member", self.members)], []
        for k, (tag, (_, frame, strokes)) in enumerate(zip(tags, inserts, strict=True)):
            at = self.to_paper(tag.at @ self.matrix + self.offset)
            if is_few:
                shapes.append(Shape("", "load", [at + np.array(each) @ frame for each in strokes]))
                self.cover(shapes[-1].points())
            reach = {"KP_FORCE": 5.0, "KP_SPREAD": 2.5, "KP_SUPPORT": -2.2, "KP_MOMENT": 2.0}.get(tag.block, 0.5)
            towards = tuple((frame[1, :2] * np.sign(reach) + (1e-6, 0)).tolist())
            wishes.append(Wish(str(k), "text", tag.text, at + reach * frame[1], 0, towards, firmness=0.8))
        wishes += [wish._replace(part=str(k)) for k, (_, wish) in enumerate(labels, len(tags))]
        placed = place([wish for wish in wishes if wish.text], shapes).labels if is_few else []
        spots = {int(label.part): np.array(label.at) for label in placed}
        lettering = self.lettering("")
        for k, (tag, (insert, _, _)) in enumerate(zip(tags, inserts, strict=True)):
            if tag.text:
                attribute = insert.add_attrib(ATTRIBUTE, tag.text, dxfattribs=lettering | {"layer": insert.dxf.layer})
                self.put(attribute, spots.get(k, wishes[k].at + np.array([0, 1, 0])), centred=True)
        for k, (layer, wish) in enumerate(labels, len(tags)):
            if k in spots:
                self.put(
                    self.space.add_text(wish.text, dxfattribs=lettering | {"layer": layer}), spots[k], centred=True
                )

    def _insert(self, tag: Tag, in_detail: bool) -> tuple[Any, Floats, list[Stroke]]:
        """The insert, its own X and Y on the paper, and its strokes."""
        at = tag.at @ self.matrix + self.offset
        y = self.axes[1] if tag.block in ("KP_MOMENT", "KP_NOTE") else self.up
        y = y if tag.upward is None else (tag.upward / np.abs(tag.upward).max()) @ self.matrix
        y = y / np.linalg.norm(y)
        z, name, strokes = self._facing(y), tag.block, SYMBOLS[tag.block][0]
        if tag.covers is not None and in_detail:
            offsets = (tag.covers @ self.matrix + self.offset - at) / self.height
            if np.linalg.norm(normal := np.cross(offsets[1] - offsets[0], y)) > 1:
                z = normal / np.linalg.norm(normal) * (1 if normal @ self.axes[2] >= 0 else -1)
                name, strokes = spread_symbol(*(offsets @ np.array([np.cross(y, z), y]).T).tolist())
                define_symbol(self.document, name, strokes, SYMBOLS[tag.block][1])
        ocs, x = OCS(_vector(z)), np.cross(y, z)
        right, sign = ocs.from_wcs(Vec3(_vector(x))), -1 if tag.is_mirrored else 1
        attributes = {"layer": self.layer(tag.layer), "rotation": degrees(atan2(right.y, right.x))}
        attributes |= {"xscale": sign * self.height, "yscale": self.height, "zscale": self.height}
        attributes |= {"extrusion": ocs.uz} if ocs.transform else {}
        insert = self.space.add_blockref(name, ocs.from_wcs(Vec3(_vector(at))), attributes)
        tag.stamp.at = _vector(at)
        tag.stamp.upward = None if tag.upward is None else _vector(y)
        if tag.ends is not None:
            i, j = tag.ends @ self.matrix + self.offset - at
            tag.stamp.span = _vector(i), _vector(j)
        put_stamp(insert, tag.stamp)
        return insert, np.array([sign * x, y]) @ self.axes.T, strokes

    def _facing(self, y: Floats) -> Floats:
        """The normal of the plane through y that best faces the viewer."""
        z = self.axes[2] - (self.axes[2] @ y) * y
        z = z if np.linalg.norm(z) > 1e-3 else np.cross(self.axes[0], y)
        return np.asarray(z / np.linalg.norm(z))

    def zoom(self) -> None:
        """The drawing opens on all that was drawn, seen from the canvas's own direction."""
        (width, height, _), middle = (
            (self.high - self.low + 8) * self.height,
            self.from_paper((self.low + self.high) / 2),
        )
        view = self.document.set_modelspace_vport(max(height, width / 1.5), _vector(middle)[:2])
        if (ocs := OCS(_vector(self.axes[2]))).transform:
            right = ocs.from_wcs(Vec3(_vector(self.axes[0])))
            view.dxf.direction, view.dxf.target, view.dxf.center = ocs.uz, _vector(middle), (0, 0)
            view.dxf.view_twist = -degrees(atan2(right.y, right.x)) % 360
        corners = self.from_paper(np.stack(np.meshgrid(*zip(self.low, self.high, strict=True)), axis=-1).reshape(-1, 3))
        self.space.dxf.extmin, self.space.dxf.extmax = _vector(corners.min(axis=0)), _vector(corners.max(axis=0))
        self.document.header["$EXTMIN"], self.document.header["$EXTMAX"] = self.space.dxf.extmin, self.space.dxf.extmax

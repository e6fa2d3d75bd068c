"""A scene as DXF entities, on layers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS
from ezdxf.math import OCS, Vec3

from kingpost.formats.common.figures.scene import PENS, Label, Scene, Shape
from kingpost.formats.dxf.naming import safe_text
from kingpost.model.arrays import Floats

STYLE = "KINGPOST"
# Indexed colours that show on both a black screen and white paper.
_COLOURS = {
    "ghost": 8,
    "member_id": 42,
    "support": 8,
    "load": 200,
    "reaction": 94,
    "tension": 150,
    "compression": 1,
    "unloaded": 8,
    "positive": 150,
    "negative": 1,
    "deformed": 134,
    "mechanism": 30,
}
_FOREGROUND = 7


class Plane:
    """Where a scene lies in a drawing: `vectors` are its right, up and depth, each one text height long."""

    def __init__(self, origin: Floats, vectors: Floats) -> None:
        self.origin, self.vectors = origin, vectors
        self.unit = float(np.linalg.norm(vectors[0]))
        self.normal = Vec3(np.cross(vectors[0], vectors[1])).normalize()
        if self.normal.isclose((0, 0, 1), abs_tol=1e-12):
            self.normal = Vec3(0, 0, 1)
        ocs = OCS(self.normal)
        # Flat entities are stored in axes that DXF derives from their normal, in which the scene may be turned.
        self._own_axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz])
        right = self._own_axes @ vectors[0]
        self.turn = round(float(np.degrees(np.arctan2(right[1], right[0]))), 9)

    def world(self, points: Floats) -> Floats:
        return points @ self.vectors + self.origin

    def flat(self, points: Floats) -> Floats:
        return np.asarray(self.world(points) @ self._own_axes.T)

    def scene(self, points: Floats) -> Floats:
        return np.asarray((points - self.origin) @ np.linalg.inv(self.vectors))


class Plotter:
    """`layer_of` names the layer of each part. A new layer takes the colour of the first thing drawn on it."""

    def __init__(self, layout: BaseLayout, plane: Plane, layer_of: Callable[[str], str], shown: bool = True) -> None:
        self.layout, self.plane, self.layer_of, self.shown = layout, plane, layer_of, shown
        self.document: Drawing = layout.doc
        self.facing = {} if plane.normal == (0, 0, 1) else {"extrusion": plane.normal}
        self._known: dict[tuple[str, str], dict[str, Any]] = {}
        if STYLE not in self.document.styles:
            self.document.styles.add(STYLE, font="arial.ttf")

    def plot(self, scene: Scene) -> None:
        for shape in scene.shapes:
            self._shape(shape)
        for label in scene.labels:
            self._label(label)

    def _look(self, part: str, pen: str) -> dict[str, Any]:
        if (part, pen) not in self._known:
            name, colour = self.layer_of(part), _COLOURS.get(pen, _FOREGROUND)
            if name not in self.document.layers:
                self.document.layers.add(name, color=colour)
            layer = self.document.layers.get(name)
            layer.on() if self.shown else layer.off()
            self._known[part, pen] = {"layer": name} | ({} if layer.color == colour else {"color": colour})
        return self._known[part, pen]

    def _shape(self, shape: Shape) -> None:
        # In hundredths of a millimetre, to suit text that is plotted 2 mm high or less.
        width = (
            PENS[shape.pen].width
            * shape.weight
            * 100
            * (2.0 if self.layout.is_modelspace else min(2.0, self.plane.unit))
        )
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - width))
        look = self._look(shape.part, shape.pen) | {"lineweight": weight}
        points = shape.points()
        world, flat, first = self.plane.world(points).tolist(), self.plane.flat(points).tolist(), 0
        for line in shape.lines:
            own, first = slice(first, first + len(line)), first + len(line)
            if shape.radius:
                self.layout.add_circle(flat[own][0], shape.radius * self.plane.unit, look | self.facing)
            elif len(line) == 2:
                self.layout.add_line(world[first - 2], world[first - 1], look)
            elif shape.fill == 1:
                self.layout.add_solid([(x, y, flat[own][0][2]) for x, y, _ in flat[own]], look | self.facing)
            elif np.ptp(line[:, 2]) < 1e-9:
                level = look | self.facing | {"elevation": flat[own][0][2]}
                self.layout.add_lwpolyline(flat[own], "xy", close=bool(shape.fill), dxfattribs=level)
            else:
                self.layout.add_polyline3d(world[own], close=bool(shape.fill), dxfattribs=look)

    def _label(self, label: Label) -> None:
        # The first point is for programs that ignore alignment: about where the baseline starts.
        box = label.box
        back = 0.0 if label.left else 0.88 * box.half_width
        down = label.height / 2
        start = (
            label.at[0] - back * box.cos + down * box.sin,
            label.at[1] - back * box.sin - down * box.cos,
            label.at[2],
        )
        insert, anchor = self.plane.flat(np.array([start, label.at])).tolist()
        placing = {"insert": insert, "height": label.height * self.plane.unit, "style": STYLE}
        placing["rotation"] = round(float(np.degrees(label.angle)) + self.plane.turn, 6)
        if not label.left:
            placing |= {"align_point": anchor, "halign": 1, "valign": 2}
        self.layout.add_text(
            safe_text(label.text), dxfattribs=self._look(label.part, label.pen) | self.facing | placing
        )

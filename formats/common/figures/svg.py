"""A scene as SVG."""

from html import escape

import numpy as np

from kingpost.formats.common.figures.lettering import CAPITAL, one_line
from kingpost.formats.common.figures.scene import PENS, Label, Scene, Shape
from kingpost.model.arrays import Floats

# The pixels to a text height, and the text heights of margin.
PIXELS, MARGIN = 9.0, 1.5


def page_of(scene: Scene) -> tuple[Floats, int, int]:
    """The page's top left corner in the scene, and its width and height in pixels."""
    bounds = scene.bounds()
    width, height = (int(np.ceil((side + 2 * MARGIN) * PIXELS)) for side in (bounds.width, bounds.height))
    return np.array([bounds.left - MARGIN, bounds.top + MARGIN]), width, height


def svg_element(scene: Scene, title: str) -> str:
    corner, width, height = page_of(scene)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'role="img"><title>{escape(one_line(title))}</title><rect width="{width}" height="{height}" fill="#fff"/>',
        '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
        *(_shape(shape, corner) for shape in scene.shapes),
        "</g>",
        '<g font-family="Arial,Helvetica,\'Liberation Sans\',sans-serif" text-anchor="middle" stroke="#fff" '
        f'stroke-width="2.4" stroke-linejoin="round" paint-order="stroke" font-size="{PIXELS / CAPITAL:.1f}">',
        *(_label(label, corner) for label in scene.labels),
        "</g></svg>",
    ]
    return "\n".join(parts)


def _shape(shape: Shape, corner: Floats) -> str:
    pen = PENS[shape.pen]
    points = (shape.points()[:, :2] - corner) * (PIXELS, -PIXELS)
    if shape.radius:
        radius = shape.radius * PIXELS
        points[:, 0] -= radius
        arcs = "".join(f"a{radius:.1f} {radius:.1f} 0 1 0 {way * 2 * radius:.1f} 0" for way in (1, -1))
        pattern = f"M%.1f %.1f{arcs}z" * len(points)
    else:
        end = "z" if shape.fill else ""
        pattern = "".join("M" + " ".join(["%.1f"] * 2 * len(line)) + end for line in shape.lines)
    style = f'stroke="{pen.colour}" stroke-width="{pen.width * shape.weight * PIXELS:.2f}"'
    if shape.fill:
        style += f' fill="{"#fff" if shape.fill < 0 else pen.colour}"'
    if 0 < shape.fill < 1:
        style += f' fill-opacity="{shape.fill}"'
    if pen.dashed:
        style += ' stroke-dasharray="6 4"'
    return f'<path class="{shape.part}" {style} d="{pattern % tuple(points.ravel().tolist())}"/>'


def _label(label: Label, corner: Floats) -> str:
    # The baseline is placed here, since not every viewer can centre text on its height.
    x = (label.at[0] + label.height / 2 * np.sin(label.angle) - corner[0]) * PIXELS
    y = (corner[1] - label.at[1] + label.height / 2 * np.cos(label.angle)) * PIXELS
    style = f'fill="{PENS[label.pen].colour}"'
    if label.angle:
        style += f' transform="rotate({-np.degrees(label.angle):.1f} {x:.1f} {y:.1f})"'
    if label.left:
        style += ' text-anchor="start"'
    if label.height != 1:
        style += f' font-size="{label.height * PIXELS / CAPITAL:.1f}"'
    return f'<text class="{label.part}" x="{x:.1f}" y="{y:.1f}" {style}>{escape(label.text)}</text>'

"""A scene as PNG."""

import io
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from kingpost.formats.common.figures.fonts import lettered
from kingpost.formats.common.figures.scene import PENS, Label, Scene, Shape
from kingpost.formats.common.figures.svg import PIXELS, page_of
from kingpost.model.arrays import Floats

# Pillow draws lines with hard edges, so they are drawn larger and then reduced.
_OVERSAMPLING = 2


def render(scene: Scene, density: float = 2.0) -> tuple[bytes, int, int, float]:
    """The file; the size to show it at; and its pixels to each of those, which a large picture has fewer of."""
    corner, width, height = page_of(scene)
    density = min(density, (3.5e6 / (width * height)) ** 0.5)
    size = round(width * density), round(height * density)
    image = Image.new("RGB", (size[0] * _OVERSAMPLING, size[1] * _OVERSAMPLING), "white")
    canvas = ImageDraw.Draw(image, "RGBA")
    for shape in scene.shapes:
        _draw(canvas, shape, corner, PIXELS * density * _OVERSAMPLING)
    image = image.reduce(_OVERSAMPLING)
    for label in scene.labels:
        _write(image, label, corner, PIXELS * density)
    file = io.BytesIO()
    image.quantize(palette=_palette(), dither=Image.Dither.NONE).save(file, "PNG")
    return file.getvalue(), width, height, density


def _palette() -> Image.Image:
    """Each pen's colour in steps to white, which makes the file a third of the size."""
    colours = np.array([ImageColor.getrgb(colour) for colour in sorted({pen.colour for pen in PENS.values()})])
    shares = np.linspace(0.08, 1.0, 13)[:, None, None]
    # There is no fainter tint, since Pillow looks colours up roughly and would take it for white.
    palette = Image.new("P", (1, 1))
    palette.putpalette([255, 255, 255, *np.round(255 + shares * (colours - 255)).astype(int).ravel().tolist()])
    return palette


def _draw(canvas: ImageDraw.ImageDraw, shape: Shape, corner: Floats, scale: float) -> None:
    pen = PENS[shape.pen]
    colour = ImageColor.getrgb(pen.colour)[:3]
    fill = (255, 255, 255, 255) if shape.fill < 0 else (*colour, round(255 * shape.fill))
    width = max(1, round(pen.width * shape.weight * scale))
    points = ((shape.points()[:, :2] - corner) * (scale, -scale)).ravel().tolist()
    first = 0
    for line in shape.lines:
        path, first = points[first : first + 2 * len(line)], first + 2 * len(line)
        if shape.radius:
            (x, y), radius = path, shape.radius * scale + width / 2
            canvas.ellipse((x - radius, y - radius, x + radius, y + radius), fill, colour, width)
        elif shape.fill:
            canvas.polygon(path, fill)
            canvas.line(path + path[:4], colour, width, "curve")
        else:
            for piece in _dashes(path, 0.55 * scale) if pen.dashed else [path]:
                canvas.line(piece, colour, width)


def _dashes(path: list[float], dash: float) -> Iterator[list[float]]:
    for start, end in pairwise(np.reshape(path, (-1, 2))):
        marks = np.linspace(start, end, 2 * int(np.linalg.norm(end - start) / dash / 2) + 2)
        yield from marks.reshape(-1, 4).tolist()


def _write(image: Image.Image, label: Label, corner: Floats, scale: float) -> None:
    letters, halo, margin = lettered(label.text, label.height * scale)
    x, y = (label.at[0] - corner[0]) * scale, (corner[1] - label.at[1]) * scale
    if label.left:
        x += letters.width / 2 - margin
    for mask, colour in ((halo, "white"), (letters, PENS[label.pen].colour)):
        if label.angle:
            mask = mask.rotate(np.degrees(label.angle), Image.Resampling.BICUBIC, expand=True)
        image.paste(colour, (round(x - mask.width / 2), round(y - mask.height / 2)), mask)

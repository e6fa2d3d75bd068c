"""Puts sheets on paper layouts, and sets the view in which a drawing opens."""

import re
from collections.abc import Callable

import numpy as np
from ezdxf.document import Drawing
from ezdxf.layouts.layout import Paperspace

from kingpost.formats.common.figures.scene import Bounds
from kingpost.formats.dxf.annotate.entities import Plane, Plotter
from kingpost.formats.dxf.annotate.sheets import Sheet
from kingpost.model.arrays import Floats

_MARK = "kingpost "
_PAPERS = {"A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
# Millimetres: the border's distance from the paper's edge, and the least and greatest height of text.
_BORDER, _SMALLEST_TEXT, _LARGEST_TEXT = 10.0, 1.8, 3.5


def remove_old_layouts(document: Drawing) -> None:
    """Those of an earlier run, when an annotated drawing is the input."""
    for name in document.layout_names():
        if name.startswith(_MARK):
            if len(document.layouts) == 2:
                document.layouts.new("Layout1")
            document.layouts.delete(name)


def remove_blank_layouts(document: Drawing) -> None:
    for name in document.layout_names():
        blank = (
            all(entity.dxftype() == "VIEWPORT" for entity in document.layout(name)) and len(document.layout(name)) < 2
        )
        if blank and re.fullmatch(r"Layout\d", name) and len(document.layouts) > 2:
            document.layouts.delete(name)


def _new_layout(document: Drawing, wanted: str) -> Paperspace:
    stem = _MARK + re.sub(r"[^\w .+()-]", "_", wanted)[:60].strip()
    name, count = stem, 1
    while name in document.layouts:
        count += 1
        name = f"{stem} ({count})"
    return document.layouts.new(name)


def _paper_for(bounds: Bounds) -> tuple[str, tuple[int, int], float]:
    """The smallest paper on which the text can be read, its size, and the height of text that fills it."""

    def text_height(size: tuple[int, int]) -> float:
        return min((size[0] - 4 * _BORDER) / bounds.width, (size[1] - 4 * _BORDER) / bounds.height, _LARGEST_TEXT)

    for name, (long, short) in _PAPERS.items():  # noqa: B007
        size = max((long, short), (short, long), key=text_height)
        if text_height(size) >= _SMALLEST_TEXT:
            break
    return name, size, text_height(size)


def add_sheet(
    document: Drawing, sheet: Sheet, planes: list[Plane], layer_of: Callable[[str], str], frozen: list[str]
) -> None:
    """Each window is a viewport on the drawing's own members, with its annotations on the paper over it."""
    bounds, layout = sheet.bounds(), _new_layout(document, sheet.name)
    name, (width, height), scale = _paper_for(bounds)
    layout.page_setup((width, height), (0, 0, 0, 0), "mm", name=f"ISO_{name}")
    corner = [
        (width - scale * (bounds.left + bounds.right)) / 2,
        (height - scale * (bounds.bottom + bounds.top)) / 2,
        0,
    ]
    on_paper, frames = Plane(np.array(corner), scale * np.eye(3)), layer_of("viewports")
    if frames not in document.layers:
        document.layers.add(frames, color=9, plot=False)
    for window, plane in zip(sheet.windows, planes, strict=True):
        middle = _middle(window.bounds)
        viewport = layout.add_viewport(
            center=on_paper.world(middle + np.array([*window.shift, 0.0]))[:2].tolist(),
            size=(scale * (window.bounds.width + 1), scale * (window.bounds.height + 1)),
            view_center_point=_view_centre(plane, middle),
            view_height=plane.unit * (window.bounds.height + 1),
            dxfattribs={"layer": frames, "view_direction_vector": plane.normal, "view_twist_angle": -plane.turn % 360},
        )
        # Locked, since the annotations would not follow a zoom.
        viewport.dxf.flags |= 0x4000
        viewport.frozen_layers = frozen
    Plotter(layout, on_paper, layer_of).plot(sheet.scene.flattened())
    edges = ((0, 0), (1, 0), (1, 1), (0, 1))
    border = [(_BORDER + x * (width - 2 * _BORDER), _BORDER + y * (height - 2 * _BORDER)) for x, y in edges]
    look = {"layer": layer_of("legend"), "color": 7, "lineweight": 50}
    layout.add_lwpolyline(border, close=True, dxfattribs=look)


def _middle(bounds: Bounds) -> Floats:
    return np.array([(bounds.left + bounds.right) / 2, (bounds.bottom + bounds.top) / 2, 0.0])


def _view_centre(plane: Plane, point: Floats) -> tuple[float, float]:
    """A view that looks at the drawing's origin has its centre given in the axes of the screen."""
    right, up = plane.vectors[:2] @ plane.world(point) / plane.unit
    return float(right), float(up)


def open_on(document: Drawing, plane: Plane, bounds: Bounds) -> None:
    """Whatever view the user's drawing was saved in, its copy opens on the structure, in model space."""
    height = 1.08 * plane.unit * max(bounds.height, bounds.width / 1.5)
    view = document.set_modelspace_vport(height, _view_centre(plane, _middle(bounds)))
    view.dxf.direction, view.dxf.target, view.dxf.aspect_ratio = plane.normal, (0, 0, 0), 1.5
    view.dxf.view_twist = -plane.turn % 360
    document.header["$TILEMODE"] = 1
    document.header["$LWDISPLAY"] = 1

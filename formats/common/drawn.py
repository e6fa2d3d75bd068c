"""What the reader of a drawing leaves with its model, for side files and for annotating the drawing."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kingpost.formats.common.source import Source
from kingpost.model.arrays import Floats
from kingpost.model.records import Units
from kingpost.model.structure import Model


@dataclass
class Drawn:
    """The rows of `axes` are the model's axes in the drawing. `marked` holds the nodes that have a POINT, by layer.

    `units` are those of the drawing's numbers, which stay as they are when the model is converted.
    """

    source: Source
    options: Mapping[str, Any]
    axes: Floats
    offset: Floats
    units: Units
    header_unit: str = ""
    unit_is_stated: bool = False
    marked: dict[str, list[str]] = field(default_factory=dict)
    # The loads that an earlier side file left in an annotated drawing.
    supplied_loads: list[object] = field(default_factory=list)

    @property
    def is_turned(self) -> bool:
        return bool(self.offset.any()) or not np.array_equal(self.axes, np.eye(3))

    def to_drawing(self, points: Floats) -> Floats:
        return points @ self.axes + self.offset


def drawn_from(model: Model) -> Drawn | None:
    drawn: Drawn | None = model.origin.kept.get("drawing")
    return drawn

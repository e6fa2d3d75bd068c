"""Finds the nodes and members of a model by their coordinates."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import isfinite, nan
from typing import Any

import numpy as np

from kingpost.formats.common.drawn import drawn_from
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry
from kingpost.model.records import Node
from kingpost.model.structure import Model

# A typed coordinate is rounded. It may miss by the lesser of these shares of the structure and of its usual member.
_OF_SIZE, _OF_MEMBER = 1e-3, 0.02


def parse_point(name: str) -> Floats | None:
    """`@4,0`, `@(4, 0, 3)`, `@4,5;0` with decimal commas, or `@*,*,0`. What is left open is NaN."""
    text = name.strip().removeprefix("@").strip("() ").replace("−", "-")
    words = text.replace(",", ".").split(";") if ";" in text else re.split(r"\s*,\s*|\s+", text)
    try:
        values = [None if word.strip() == "*" else float(word) for word in words]
    except ValueError:
        return None
    if len(values) not in (2, 3) or not all(isfinite(each) and abs(each) < 1e60 for each in values if each):
        return None
    return np.array([nan if each is None else each for each in values])


def written_points(side: Model) -> list[Floats]:
    """Every point by which a side file names a node, as it was typed."""
    names = [support.node for support in side.supports]
    for case in side.load_cases:
        names += [load.node for load in case.nodal] + [each.node for each in case.settlements]
    names += [end for member in side.members for end in (member.i, member.j)]
    points = [parse_point(name) for name in dict.fromkeys(names) if name.startswith("@")]
    return [each for each in points if each is not None] + [point_of(node) for node in side.nodes[:200]]


def point_of(node: Node) -> Floats:
    """A coordinate that is no number is put where no node can be, since NaN would match any."""
    return np.asarray(np.nan_to_num([node.x, node.y, node.z], nan=1e100).clip(-1e100, 1e100))


def shown(point: Sequence[float] | Floats) -> str:
    return "@" + ",".join(f"{value + 0.0:.8g}" for value in point)


class Places:
    def __init__(self, model: Model) -> None:
        self.model, self.geometry, self.drawn = model, Geometry(model), drawn_from(model)
        self.points = np.nan_to_num(self.geometry.points, nan=1e60, posinf=1e60, neginf=-1e60).clip(-1e60, 1e60)
        self.rows = np.flatnonzero((self.geometry.ends >= 0).all(axis=1))
        self.ends = self.points[self.geometry.ends[self.rows]].reshape(-1, 2, 3)
        lengths = np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)
        size = float(np.linalg.norm(np.ptp(self.points, axis=0))) if len(self.points) else 0.0
        self.tolerance = min(_OF_SIZE * size, _OF_MEMBER * float(np.median(lengths)) if len(lengths) else size)
        self.is_level = len(self.points) > 0 and np.ptp(self.points[:, 2]) <= self.tolerance

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import cKDTree

        return cKDTree(self.points)

    def _readings(self, point: Floats) -> Iterator[Floats]:
        """The point in the model's axes and, where a drawing was turned to lie flat, first in the drawing's."""
        if len(point) == 2:
            yield np.append(point, self.points[0, 2] if self.is_level else nan)
            return
        if self.drawn and self.drawn.is_turned:
            turned = self.drawn.axes @ (np.nan_to_num(point) - self.drawn.offset)
            yield np.where(np.abs(self.drawn.axes) @ np.isnan(point) > 1e-9, nan, turned)
        yield point

    def nodes(self, point: Floats, scale: float) -> list[int]:
        """The rows of the nodes at a typed point. Of a whole point, only the nearest, with any about as near."""
        # Rounding explains no more than the last digit, so @8,0 in metres is not the origin of a drawing in mm.
        decimals = next((k for k in range(12) if np.allclose(point.round(k), point, 1e-12, 0, equal_nan=True)), 12)
        reach = min(self.tolerance, max(0.1 * self.tolerance, 0.99 * scale / 10**decimals))
        for reading in self._readings(point * scale) if len(self.points) else ():
            rows = np.arange(len(self.points))
            if len(rows) > 2000 and not np.isnan(reading).any():
                rows = np.array(sorted(self._tree.query_ball_point(reading, 2 * reach)), np.intp)
            gaps = np.nan_to_num(np.abs(self.points[rows] - reading)).max(axis=1)
            if (near := gaps <= reach).any():
                if not np.isnan(point).any():
                    near &= gaps <= 2 * gaps.min() + 1e-6 * self.tolerance
                return list(rows[near].tolist())
        return []

    def members(self, point: Floats) -> list[int]:
        """The members that pass through a whole point, or that lie wholly at the coordinates of an open one."""
        for reading in self._readings(point) if len(self.rows) else ():
            offsets = np.nan_to_num(self.ends - reading)
            if np.isnan(point).any():
                gaps = np.linalg.norm(offsets, axis=2).max(axis=1)
            else:
                spans = offsets[:, 1] - offsets[:, 0]
                shares = -(offsets[:, 0] * spans).sum(axis=1) / np.maximum((spans**2).sum(axis=1), 1e-300)
                gaps = np.linalg.norm(offsets[:, 0] + shares.clip(0, 1)[:, None] * spans, axis=1)
            if (near := gaps <= self.tolerance).any():
                return list(self.rows[near].tolist())
        return []

    def misses(self, points: Sequence[Floats], scale: float) -> int:
        return sum(not self.nodes(point, scale) for point in points[:400])

    def nearest(self, point: Floats) -> str:
        """The cure for a point at which there is no node."""
        if not len(self.points):
            return "the input has no nodes"
        reading = next(self._readings(point))
        row = int(np.argmin(np.nansum((self.points - reading) ** 2, axis=1)))
        return f"the nearest is node {self.model.nodes[row].id}, {self.name(row)}"

    def name(self, row: int) -> str:
        return shown(self.points[row, : 2 if self.is_level else 3])

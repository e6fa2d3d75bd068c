"""The directions from which a structure is drawn."""

from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry, field_array
from kingpost.model.kinds import is_flat
from kingpost.model.records import DistributedLoad, PointLoad


class Projection(NamedTuple):
    """`axes` holds the global directions of right, up and towards the viewer. The name is a key of the phrases."""

    name: str
    axes: Floats


class Paper(NamedTuple):
    """Ties a scene to the model: its origin is this point, and its text is `unit` high in the model's lengths."""

    axes: Floats
    origin: Floats
    unit: float

    def from_model(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T / self.unit

    def to_model(self, points: Floats) -> Floats:
        return points @ self.axes * self.unit + self.origin


def up_axis(geometry: Geometry) -> int:
    """1 for Y or 2 for Z. A space model does not say, so its weight, then its supports, then its loads tell."""
    model = geometry.model
    if is_flat(model.kind):
        return 2 if model.kind == "grid" else 1
    for case in model.load_cases:
        if case.self_weight and any(case.self_weight[1:]):
            return 1 if abs(case.self_weight[1]) > abs(case.self_weight[2]) else 2
    if model.supports:
        held = geometry.points[[geometry.node_index[support.node] for support in model.supports]]
        close = 1e-6 * geometry.size
        at_foot = held.max(axis=0) - geometry.points.min(axis=0) <= close
        at_foot &= np.ptp(geometry.points, axis=0) > close
        if at_foot[1] != at_foot[2]:
            return 1 if at_foot[1] else 2
    down = {"Y": 0, "Z": 0}
    for case in model.load_cases:
        for axis in down:
            down[axis] += int((field_array(case.nodal, f"f{axis.lower()}") < 0).sum())
        for load in case.member:
            if load.dir in down and isinstance(load, DistributedLoad | PointLoad):
                down[load.dir] += (load.w1 if isinstance(load, DistributedLoad) else load.value) < 0
    return 1 if down["Y"] > 2 * down["Z"] else 2


def _looking(name: str, up: int, azimuth: float, elevation: float) -> Projection:
    """From the front, turned to the right by the azimuth and raised by the elevation, in degrees."""
    turn, rise = np.radians([azimuth, elevation])
    right = np.array([np.cos(turn), np.sin(turn), 0.0])
    towards = np.array([np.sin(turn) * np.cos(rise), -np.cos(turn) * np.cos(rise), np.sin(rise)])
    axes = np.array([right, np.cross(towards, right), towards])
    axes[np.abs(axes) < 1e-12] = 0.0
    return Projection(name, axes if up == 2 else axes[:, [0, 2, 1]] * (1, 1, -1))


FACE_ON = Projection("plan", np.eye(3))


def square_views(geometry: Geometry) -> list[Projection]:
    """The plan and the two elevations."""
    up = up_axis(geometry)
    return [_looking("plan", up, 0, 90), _looking("front", up, 0, 0), _looking("side", up, 90, 0)]


def oblique_view(geometry: Geometry, isometric: bool = False) -> Projection:
    """A direction in which few nodes fall on other members. The isometric will not do for a frame of cubes."""
    up = up_axis(geometry)
    views = [_looking("oblique", up, turn, rise) for turn in (36, 28, 20, 55, 65, -28, -55) for rise in (26, 18, 34)]
    if isometric:
        views.insert(0, _looking("isometric", up, 45, float(np.degrees(np.arctan(0.5**0.5)))))
    if not 0 < len(geometry.points) * len(geometry.ends) <= 20_000:
        return next((view for view in views[:2] if _no_node_hidden(geometry, view)), views[1])
    clashes = np.array([_clashes(geometry, view) for view in views])
    return views[int(np.argmax(clashes <= 1.15 * clashes.min() + 0.06 * len(geometry.points)))]


def _clashes(geometry: Geometry, view: Projection) -> float:
    """How often, and how closely, nodes show beside members that are not their own."""
    nodes = geometry.points @ (view.axes[0] + 1j * view.axes[1])
    starts, ends = nodes[geometry.ends.T]
    offsets, spans = nodes[:, None] - starts, ends - starts
    along = (offsets * spans.conj()).real / np.maximum(np.abs(spans) ** 2, 1e-300)
    nearness = 1 - np.abs(offsets - np.clip(along, 0, 1) * spans) / (0.12 * _typical_length(geometry))
    return max(0.0, float(nearness.clip(0).sum()) - geometry.ends.size)


def _typical_length(geometry: Geometry) -> float:
    return float(np.median(geometry.lengths)) if len(geometry.lengths) else geometry.size or 1.0


def _no_node_hidden(geometry: Geometry, view: Projection) -> bool:
    spots = np.round(geometry.points @ view.axes[:2].T / (0.01 * _typical_length(geometry)) + 0.123)
    return len(np.unique(spots @ (1, 1j))) == len(spots)


def plan_shows_all(geometry: Geometry) -> bool:
    """Whether the structure is low and has no node over another, as a double-layer roof."""
    plan = square_views(geometry)[0]
    width, depth, height = np.ptp(geometry.points @ plan.axes.T, axis=0)
    return bool(height <= 0.6 * min(width, depth)) and _no_node_hidden(geometry, plan)


def natural_view(geometry: Geometry, labelled: bool = False) -> Projection:
    """The view to show if there is but one. Where every member is `labelled`, a large roof reads best in plan."""
    kind = geometry.model.kind
    if kind in ("plane_truss", "plane_frame") or not len(geometry.points):
        return FACE_ON
    if labelled and len(geometry.ends) > 40 and plan_shows_all(geometry):
        return square_views(geometry)[0]
    if kind != "grid":
        # A plane structure that is modelled in space is seen from the front.
        for view in square_views(geometry)[1:]:
            if np.ptp(geometry.points @ view.axes[2]) == 0 and kind == "space_truss":
                return view
    return oblique_view(geometry)

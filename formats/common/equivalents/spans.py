"""A load on a member as six components in its local axes, which can be cut and summed."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from kingpost.model.arrays import Floats
from kingpost.model.records import DistributedLoad, DistributedMoment, MemberLoad, PointMoment, SpreadLoad

# Three Gauss points integrate a linear load against a cubic exactly.
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


class Span(NamedTuple):
    """Runs from `first` at a to `last` at b, each fx to mz. Where a is b, it is concentrated."""

    a: float
    b: float
    first: Floats
    last: Floats

    def points(self) -> list[tuple[float, Floats]]:
        """Concentrated loads that do the same work on any cubic."""
        if self.a == self.b:
            return [(self.a, self.first)]
        reach, rise = self.b - self.a, self.last - self.first
        return [(self.a + at * reach, (self.first + at * rise) * weight * reach) for at, weight in _GAUSS]

    def resultant(self, x: float) -> Floats:
        """The force, and the moment about the point of the axis at x."""
        total = np.zeros(6)
        for at, load in self.points():
            total += load
            total[4:] += (at - x) * np.array([-load[2], load[1]])
        return total


def extent(load: MemberLoad, length: float) -> tuple[float, float]:
    """Where the load starts and ends. A typed distance may pass the member's end by a rounding."""
    b = (length if load.b is None else load.b) if isinstance(load, SpreadLoad) else load.a
    return min(max(load.a, 0.0), length), min(max(b, 0.0), length)


def span_of(load: MemberLoad, axes: Floats, length: float) -> Span:
    axis = "xyz".index(load.dir.lower())
    direction = axes[:, axis] if load.dir.isupper() else np.eye(3)[axis]
    if isinstance(load, DistributedLoad) and load.projected:
        direction = direction * np.hypot(direction[1], direction[2])
    unit = np.zeros(6)
    unit[slice(3, 6) if isinstance(load, PointMoment | DistributedMoment) else slice(3)] = direction
    a, b = extent(load, length)
    if not isinstance(load, SpreadLoad):
        return Span(a, a, unit * load.value, unit * load.value)
    unit *= a < b
    return Span(a, b, unit * load.w1, unit * (load.w1 if load.w2 is None else load.w2))


def between(load: MemberLoad, start: float, end: float, length: float) -> MemberLoad | None:
    """The part of the load from start to end, both included. Its distances are still from node i."""
    a, b = extent(load, length)
    if not isinstance(load, SpreadLoad):
        return replace(load, a=a) if start <= a <= end else None
    low, high = max(a, start), min(b, end)
    if high - low <= 1e-12 * length:
        return None
    if load.w2 is None or load.w2 == load.w1:
        return replace(load, a=low, b=high, w2=None)
    slope = (load.w2 - load.w1) / (b - a)
    return replace(load, a=low, b=high, w1=load.w1 + slope * (low - a), w2=load.w2 - slope * (b - high))


def moved(load: MemberLoad, member: str, start: float) -> MemberLoad:
    """The load on a member that begins `start` along the old one."""
    if isinstance(load, SpreadLoad) and load.b is not None:
        return replace(load, member=member, a=load.a - start, b=load.b - start)
    return replace(load, member=member, a=load.a - start)


def to_global(local: Floats, axes: Floats) -> Floats:
    """Turns the last dimension, fx to mz, from a member's axes."""
    return np.reshape(local.reshape(-1, 3) @ axes, local.shape)

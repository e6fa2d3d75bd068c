"""The loads along one member, in its local axes, and the forces that they cause at a cut."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.records import DistributedLoad, DistributedMoment, MemberLoad, PointMoment, SpreadLoad
from kingpost.solver.methods.structure.profile import Profile

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class Concentrated(NamedTuple):
    """Three forces and three moments, at distance a."""

    a: float
    value: Floats


class Spread(NamedTuple):
    """The six intensities at a, midway and at b. The weight of a taper is a parabola."""

    a: float
    b: float
    values: Floats

    def at(self, x: Floats) -> Floats:
        t = (x - self.a) / (self.b - self.a)
        return np.stack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)], axis=-1) @ self.values


def at_cut(forces: Floats, arm: Floats) -> Floats:
    """What the face towards j must carry, to balance forces and moments that act at a distance before it."""
    cut = -forces * np.ones_like(arm)[..., None]
    cut[..., 4] -= arm * forces[..., 2]
    cut[..., 5] += arm * forces[..., 1]
    return cut


@dataclass
class SpanLoads:
    """`strain` is the free strain of the flexible length, in the order of the six forces at a cut."""

    length: float
    concentrated: list[Concentrated] = field(default_factory=list)
    spread: list[Spread] = field(default_factory=list)
    strain: Floats = field(default_factory=lambda: np.zeros(6))

    @property
    def breaks(self) -> list[float]:
        return [each.a for each in self.concentrated] + [x for each in self.spread for x in (each.a, each.b)]

    def add(self, load: MemberLoad, axes: Floats, factor: float) -> None:
        axis = "xyz".index(load.dir.lower())
        direction = axes[:, axis] if load.dir.isupper() else np.eye(3)[axis]
        if isinstance(load, DistributedLoad) and load.projected:
            factor *= float(np.hypot(*direction[1:]))
        unit = factor * np.roll([*direction, 0, 0, 0], 3 * isinstance(load, PointMoment | DistributedMoment))
        a = min(max(load.a, 0.0), self.length)
        if not isinstance(load, SpreadLoad):
            self.concentrated.append(Concentrated(a, load.value * unit))
        elif (b := self.length if load.b is None else min(load.b, self.length)) > a:
            w2 = load.w1 if load.w2 is None else load.w2
            self.spread.append(Spread(a, b, np.outer([load.w1, (load.w1 + w2) / 2, w2], unit)))

    def add_weight(self, profile: Profile, gravity: Floats) -> None:
        for step in profile.steps:
            areas = [profile.section(step, x).A for x in (step.start, (step.start + step.end) / 2, step.end)]
            weights = profile.material.weight_density * np.outer(areas, [*gravity, 0, 0, 0])
            self.spread.append(Spread(step.start, step.end, weights))

    def cut(self, x: Floats, after: Bools | bool) -> Floats:
        """[point, 6]: the forces at each x, were end i free. `after` counts a load that is just at x."""
        total = np.zeros((len(x), 6))
        for a, value in self.concentrated:
            total += at_cut(value, x - a) * np.where(after, x >= a, x > a)[:, None]
        for each in self.spread:
            reach = (np.clip(x, each.a, each.b) - each.a) / 2
            for point, weight in zip(_POINTS, _WEIGHTS, strict=True):
                at = each.a + reach * (point + 1)
                total += at_cut(each.at(at), x - at) * (weight * reach)[:, None]
        return total

"""The section at each point of a member, and the points at which to integrate along it."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from kingpost.model import shapes
from kingpost.model.arrays import Floats
from kingpost.model.kinds import Kind
from kingpost.model.records import Material, Member, Section, Segment

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


class Step(NamedTuple):
    """A length of the member over which the section is constant, or tapers from `first` to `last`."""

    start: float
    end: float
    first: Section
    last: Section | None


class Profile:
    """The member is flexible from `start` to `end`, between its rigid zones."""

    def __init__(
        self, member: Member, length: float, material: Material, sections: dict[str, Section], kind: Kind
    ) -> None:
        self.member, self.material, self.kind = member, material, kind
        self.start, self.end = member.rigid_i, length - member.rigid_j
        segments = member.segments or (Segment(length, member.section, member.section_j),)
        bounds = np.cumsum([0.0, *(each.length for each in segments)])
        bounds *= length / bounds[-1]
        bounds[-1] = length
        self.steps = [
            Step(float(a), float(b), sections.get(each.section, Section("")), sections.get(each.section_j))
            for (a, b), each in zip(pairwise(bounds), segments, strict=True)
        ]

    @property
    def is_prismatic(self) -> bool:
        return len(self.steps) == 1 and self.steps[0].last is None

    def section(self, step: Step, x: float) -> Section:
        if step.last is None:
            return shapes.by_properties(step.first, self.kind)
        share = (x - step.start) / (step.end - step.start)
        return shapes.tapered(step.first, step.last, share, self.member.taper, self.kind)

    def rigidities(self, step: Step, x: float) -> Floats:
        """EA, GAy, GAz, GJ, EIy and EIz. Each is 0 if it is not given."""
        s, E, G = self.section(step, x), self.material.E, self.material.G
        return np.array([E * s.A, G * s.Ay, G * s.Az, G * s.J, E * s.Iy, E * s.Iz])

    def strengths(self, step: Step, x: float) -> tuple[float, float]:
        """The plastic moment and the moment of first yield. Along a taper, those that are stated vary linearly."""
        ends = [shapes.by_properties(each or step.first, self.kind, self.material.Fy) for each in step[2:]]
        share = (x - step.start) / (step.end - step.start)
        plastic, elastic = (
            (1 - share) * a + share * b if a and b else 0.0
            for a, b in ((ends[0].Mp, ends[1].Mp), (ends[0].M_yield, ends[1].M_yield))
        )
        if step.last is None or self.member.taper == "properties":
            return plastic, elastic
        sizes = {n: (1 - share) * getattr(step.first, n) + share * getattr(step.last, n) for n in shapes.DIMENSIONS}
        here = shapes.by_properties(replace(step.first, **sizes), self.kind, self.material.Fy)
        return (
            plastic if step.first.Mp or step.last.Mp else here.Mp,
            elastic if step.first.M_yield or step.last.M_yield else here.M_yield,
        )

    def pieces(self, breaks: Iterable[float] = ()) -> Iterator[tuple[Step, float, float]]:
        """The flexible length, cut at each step and each break."""
        cuts = sorted(set(breaks))
        for step in self.steps:
            a, b = max(step.start, self.start), min(step.end, self.end)
            if a < b:
                for left, right in pairwise([a, *(x for x in cuts if a < x < b), b]):
                    yield step, left, right

    def quadrature(self, breaks: Iterable[float] = ()) -> tuple[Floats, Floats, Floats]:
        """Gauss points, their weights, and 1 over each rigidity there: 0 where that strain is not counted."""
        points, weights, rigidities = [], [], []
        for step, left, right in self.pieces(breaks):
            for a, b in self._gentle(step, left, right):
                x = a + (b - a) * (_POINTS + 1) / 2
                points.append(x)
                weights.append(_WEIGHTS * (b - a) / 2)
                rigidities += [self.rigidities(step, at) for at in x] if step.last else [self.rigidities(step, a)] * 8
        stiff = np.array(rigidities)
        compliance = np.divide(1.0, stiff, out=np.zeros_like(stiff), where=stiff > 0)
        return np.concatenate(points), np.concatenate(weights), compliance

    def _gentle(self, step: Step, a: float, b: float, halvings: int = 40) -> list[tuple[float, float]]:
        """Halves a taper until no rigidity doubles within a part, where eight points integrate it to rounding."""
        if step.last and halvings:
            ends = np.array([self.rigidities(step, a), self.rigidities(step, b)])
            if (ends.max(axis=0) > 2 * ends.min(axis=0)).any():
                middle = (a + b) / 2
                return self._gentle(step, a, middle, halvings - 1) + self._gentle(step, middle, b, halvings - 1)
        return [(a, b)]

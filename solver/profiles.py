"""The section along each member: its stretches of one section or one taper, and their flexibility."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, log

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints, median
from kingpost.model.geometry import Geometry, field_array
from kingpost.model.records import Member, Section, Segment
from kingpost.model.shapes import DIMENSIONS, STIFFNESS_PROPERTIES, by_properties, tapered

# The section property that resists each internal force: N, Vy, Vz, T, My, Mz.
_RESISTING = ("A", "Ay", "Az", "J", "Iy", "Iz")
# Over a stretch in which no dimension changes by more than this ratio, a polynomial of this degree is 1/EI to 1e-12.
_TAPER_RATIO, TAPER_DEGREE = 1.2, 10
_TAPER_POINTS = (1 - np.cos(np.pi * (np.arange(TAPER_DEGREE + 1) + 0.5) / (TAPER_DEGREE + 1))) / 2


@dataclass(frozen=True)
class Stretch:
    member: int
    start: float
    end: float
    first: Section
    last: Section | None


class Profiles:
    """Arrays are by member. `area` is that at end i, and `rigid` holds the lengths of the two rigid zones."""

    def __init__(self, geometry: Geometry) -> None:
        model = geometry.model
        self.geometry = geometry
        self._sections = {section.id: section for section in model.sections}
        self.rigid = np.zeros((len(model.members), 2))
        self.inextensible = np.zeros(len(model.members), dtype=bool)
        self.stretches: list[Stretch] = []
        self._rows = geometry.section_rows.copy()
        section_row = {section.id: k for k, section in enumerate(model.sections)}
        for k in geometry.special:
            member = model.members[k]
            self.rigid[k] = member.rigid_i, member.rigid_j
            self.inextensible[k] = member.inextensible and model.kind != "grid"
            if member.segments or member.section_j:
                self.stretches += self._stretches_of(member, k)
                self._rows[k] = section_row.get(member.segments[0].section if member.segments else member.section, -1)
        # The last row serves an inextensible bar that has no section.
        self._table = np.array([*map(self._properties, model.sections), [0.0] * 6])
        self.E = field_array(model.materials, "E")[geometry.material_rows]
        self.area = self._table[self._rows, 0]
        self.flexible_lengths = geometry.lengths - self.rigid.sum(axis=1)

    def _stretches_of(self, member: Member, k: int) -> list[Stretch]:
        length = self.geometry.lengths[k]
        steps = member.segments or (Segment(length, member.section, member.section_j),)
        ends = np.cumsum([0.0, *(step.length for step in steps)])
        ends = ends / ends[-1] * length
        return [
            Stretch(k, start, end, self._sections.get(step.section, Section("")), self._sections.get(step.section_j))
            for step, start, end in zip(steps, ends, ends[1:], strict=False)
        ]

    def _properties(self, section: Section) -> list[float]:
        section = by_properties(section, self.geometry.model.kind)
        return [getattr(section, name) for name in _RESISTING]

    @cached_property
    def stand_in_area(self) -> float:
        """For an inextensible member with no area. It only shares out an axial force that statics leaves open."""
        given = self.area[self.area > 0]
        return median(given) if len(given) else 1.0

    def breaks(self) -> tuple[Ints, Floats]:
        """The points, by member and distance, where a section changes or a taper is subdivided."""
        points = [
            (each.member, each.start + share * (each.end - each.start))
            for each in self.stretches
            for share in self._shares(each)
        ]
        table = np.array(points).reshape(-1, 2)
        return table[:, 0].astype(np.intp), table[:, 1]

    def _shares(self, stretch: Stretch) -> list[float]:
        shares = {0.0}
        first, last, names = stretch.first, stretch.last, DIMENSIONS
        if last is not None:
            model = self.geometry.model
            if model.members[stretch.member].taper == "properties":
                first, last, names = (
                    by_properties(first, model.kind),
                    by_properties(last, model.kind),
                    STIFFNESS_PROPERTIES,
                )
            ratios = [getattr(last, name) / getattr(first, name) for name in names if getattr(first, name)] or [1.0]
            for ratio in (min(ratios), max(ratios)):
                count = ceil(abs(log(ratio)) / log(_TAPER_RATIO))
                shares |= {(ratio ** (k / count) - 1) / (ratio - 1) for k in range(1, count)}
        return sorted(shares)

    def along(self, member: Ints, x: Floats, length: Floats, first: Ints) -> tuple[Floats, Floats]:
        """The flexibility [power, piece, internal force] and the area [power, piece] of pieces, as polynomials."""
        tapers = any(stretch.last for stretch in self.stretches)
        values = np.repeat(self._table[self._rows[member]][None], TAPER_DEGREE + 1 if tapers else 1, axis=0)
        varying = np.zeros(len(member), dtype=bool)
        model, middles = self.geometry.model, x + length / 2
        for each in self.stretches:
            pieces = np.arange(first[each.member], first[each.member + 1])
            for piece in pieces[(middles[pieces] >= each.start) & (middles[pieces] <= each.end)]:
                varying[piece] = each.last is not None
                if each.last is None:
                    values[:, piece] = self._properties(each.first)
                    continue
                shares = (x[piece] + _TAPER_POINTS * length[piece] - each.start) / (each.end - each.start)
                taper = model.members[each.member].taper
                values[:, piece] = [
                    self._properties(tapered(each.first, each.last, s, taper, model.kind)) for s in shares
                ]
        area = values[:, :, 0].copy()
        values[:, :, 0] = np.where(area > 0, area, self.stand_in_area)
        G = field_array(model.materials, "G")[self.geometry.material_rows]
        values *= np.stack([self.E, G, G, G, self.E, self.E], axis=1)[member]
        values[:, self.geometry.is_bar[member], 1:] = 0.0
        flexibility = np.divide(1.0, values, out=np.zeros_like(values), where=values > 0)
        return _fitted(flexibility, varying, TAPER_DEGREE), _fitted(area, varying, 2)


def _fitted(samples: Floats, varying: Bools, degree: int) -> Floats:
    """Polynomials through the samples of the pieces that vary, and constants for the rest."""
    if len(samples) == 1:
        return samples
    fitted = np.zeros((degree + 1, *samples.shape[1:]))
    fitted[0] = samples[0]
    values = samples[:, varying]
    powers = np.vander(_TAPER_POINTS, degree + 1, increasing=True)
    solution = np.linalg.lstsq(powers, values.reshape(len(values), -1), rcond=1e-14)[0]
    fitted[:, varying] = solution.reshape(degree + 1, *values.shape[1:])
    return fitted

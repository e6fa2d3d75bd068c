"""Internal forces and deflections along the members in one case, worked out only when asked for."""

from functools import cached_property

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.kinds import DEFLECTIONS, INTERNAL_FORCES, all_six
from kingpost.model.results import Extremes, Stations
from kingpost.solver import polynomials
from kingpost.solver.elements import Elements
from kingpost.solver.member_loads import MemberLoads
from kingpost.solver.pieces import SIGNS, runs

QUANTITIES = (*INTERNAL_FORCES, *DEFLECTIONS)
# Points closer than this share of the length are one station.
_SAME = 1e-9


class CaseDiagrams:
    """See `model.results.Diagrams` for the signs."""

    def __init__(self, elements: Elements, loads: MemberLoads, end_forces: Floats, displacements: Floats) -> None:
        self._elements, self._loads = elements, loads
        self._end_forces, self._displacements = end_forces, displacements
        self._extremes: dict[str, Extremes] = {}

    def _all_six(self, values: Floats) -> Floats:
        return all_six(values, self._elements.geometry.model.kind)

    @cached_property
    def _forces(self) -> tuple[Floats, Floats]:
        return self._elements.pieces.internal_forces(self._loads, SIGNS * self._all_six(self._end_forces[:, 0]))

    @cached_property
    def _deflections(self) -> tuple[Floats, Floats]:
        """Polynomials for dx, dy and dz, and their jumps, which only a release that slides can cause."""
        elements, pieces, geometry = self._elements, self._elements.pieces, self._elements.geometry
        count = len(geometry.lengths)
        strain = polynomials.multiply(self._forces[0], pieces.flexibility)
        strain[:, elements.profiles.inextensible[pieces.member], 0] = 0.0
        free = np.zeros((count, 6))
        np.add.at(free, self._loads.stretched, self._loads.free_strain)
        strain[0] += free[pieces.member] * pieces.is_flexible[:, None]
        # The member's own distortion, from a held end i. Slopes are those of (dx, dy, dz); dx has none.
        slope = pieces.accumulate(strain[..., [0, 5, 4]] * [0.0, 1.0, 1.0], np.zeros((count, 3)))
        shape = pieces.accumulate(polynomials.add(slope, strain[..., :3] * [1.0, -1.0, -1.0]), np.zeros((count, 3)))

        nodes = self._all_six(self._displacements)[geometry.ends].reshape(count, 4, 3)
        local = (nodes @ geometry.axes.transpose(0, 2, 1)).reshape(count, 2, 6)
        node_shift, node_slope = local[..., :3], local[..., [3, 5, 4]] * [0.0, 1.0, -1.0]
        hinges, node_x = elements.hinges, np.outer(geometry.lengths, [0.0, 1.0])
        at_hinges = np.stack([pieces.locate(np.arange(count), x) for x in hinges.T], axis=1)
        shift_gap = node_shift + (hinges - node_x)[..., None] * node_slope - shape[0, at_hinges]
        offset, turn = self._rigid_movement(shift_gap, node_slope - slope[0, at_hinges])
        member, x = pieces.member, pieces.x
        shape[0] += offset[member] + (x - hinges[member, 0])[:, None] * turn[member]
        shape[1] += pieces.length[:, None] * turn[member]
        for end, zone in enumerate((x < hinges[member, 0], x >= hinges[member, 1])):
            owner = member[zone]
            shape[:, zone] = 0.0
            shape[0, zone] = node_shift[owner, end] + (x[zone] - node_x[owner, end])[:, None] * node_slope[owner, end]
            shape[1, zone] = pieces.length[zone, None] * node_slope[owner, end]
        before = np.roll(shape.sum(axis=0), 1, axis=0)
        before[pieces.first] = node_shift[:, 0]
        slides = np.zeros(before.shape, dtype=bool)
        slides[at_hinges] = elements.released[..., :3]
        return shape, (shape[0] - before) * slides

    def _rigid_movement(self, shift_gap: Floats, slope_gap: Floats) -> tuple[Floats, Floats]:
        """The shift at hinge i and the turn that close the gaps [member, end, axis] wherever there is no release."""
        released, span = self._elements.released, np.diff(self._elements.hinges, axis=1)
        slides = released[..., :3]
        by_chord = (shift_gap[:, 1] - shift_gap[:, 0]) / span * [0.0, 1.0, 1.0]
        by_slope = np.where(released[:, 0][:, [3, 5, 4]], slope_gap[:, 1], slope_gap[:, 0])
        turn = np.where(slides.any(axis=1), by_slope, by_chord)
        return np.where(slides[:, 0], shift_gap[:, 1] - span * turn, shift_gap[:, 0]), turn

    def _curve(self, quantity: str) -> tuple[Floats, Floats]:
        """[power, piece] and the jump at the start of each piece."""
        k = QUANTITIES.index(quantity)
        curves, jumps = self._forces if k < 6 else self._deflections
        return curves[:, :, k % 6], jumps[:, k % 6]

    def at(self, member: Ints, x: Floats, after: Bools) -> dict[str, Floats]:
        pieces, lengths = self._elements.pieces, self._elements.geometry.lengths[member]
        x = np.clip(x, 0.0, lengths)
        # A point within rounding of a jump is at the jump.
        piece = pieces.locate(member, x + 1e-12 * lengths)
        past = x - pieces.x[piece]
        t = np.divide(past, pieces.length[piece], out=np.zeros(len(x)), where=pieces.length[piece] > 0).clip(0.0, 1.0)
        before_jump = ~after & (past <= 1e-12 * lengths)
        curves = {name: self._curve(name) for name in QUANTITIES}
        return {
            name: polynomials.evaluate(p[:, piece], t) - jumps[piece] * before_jump
            for name, (p, jumps) in curves.items()
        }

    def stations(self, divisions: int, members: Ints | None = None) -> Stations:
        pieces, lengths = self._elements.pieces, self._elements.geometry.lengths
        members = np.arange(len(lengths)) if members is None else np.asarray(members, dtype=np.intp)
        owner, piece = runs(pieces.first[members], pieces.last[members] - pieces.first[members] + 1)
        found = [(owner, pieces.x[piece])]
        for moment in ("My", "Mz"):
            for t in polynomials.roots(polynomials.derivative(self._curve(moment)[0][:, piece])):
                inside = (t > _SAME) & (t < 1 - _SAME)
                found.append((owner[inside], (pieces.x[piece] + t * pieces.length[piece])[inside]))
        found += [(np.arange(len(members)), lengths[members] * k / divisions) for k in range(1, divisions)]
        jumping = (self._forces[1][piece].any(axis=1) | self._deflections[1][piece].any(axis=1)).astype(np.intp)
        owner, x = (np.concatenate(each) for each in zip(*found, strict=True))
        order = np.lexsort((x, owner))
        owner, x, sides = owner[order], x[order], np.pad(jumping, (0, x.size - jumping.size))[order] + 1
        # Of points that nearly coincide, keep those with a jump or, if there is none, the first.
        fresh = (np.diff(owner, prepend=-1) > 0) | (np.diff(x, prepend=0.0) > _SAME * lengths[members[owner]])
        has_jump = (np.maximum.reduceat(sides, np.flatnonzero(fresh)) > 1)[np.cumsum(fresh) - 1] if len(x) else fresh
        point, side = runs(2 - sides, sides * np.where(has_jump, sides > 1, fresh))
        member = members[owner[point]]
        return Stations(member, x[point], self.at(member, x[point], side == 1))

    def extremes(self, quantity: str) -> Extremes:
        if quantity not in self._extremes:
            self._extremes[quantity] = self._find_extremes(quantity)
        return self._extremes[quantity]

    def _find_extremes(self, quantity: str) -> Extremes:
        if quantity == "N" and self._elements.bars_only and not self._loads.has_forces:
            N = -self._end_forces[:, 0, 0]
            return Extremes(N, np.zeros(len(N)), N, np.zeros(len(N)))
        pieces = self._elements.pieces
        p, jumps = self._curve(quantity)
        turns = polynomials.roots(polynomials.derivative(p))
        # The candidates of each piece, in order along the member: before its start, after it, and its turning points.
        values = np.vstack([p[0] - jumps, p[0], polynomials.evaluate(p[:, None], turns)]).T
        x = np.vstack([pieces.x, pieces.x, pieces.x + turns * pieces.length]).T.ravel()
        starts, member = pieces.first * values.shape[1], np.repeat(pieces.member, values.shape[1])
        values = values.ravel()
        least, greatest = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        slack = 1e-13 * np.maximum(-least, greatest)[member]

        def first_at(extreme: Floats) -> Floats:
            return np.minimum.reduceat(np.where(np.abs(values - extreme[member]) <= slack, x, np.inf), starts)

        return Extremes(least, first_at(least), greatest, first_at(greatest))

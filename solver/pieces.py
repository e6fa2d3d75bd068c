"""Members cut into pieces, at every point where a load, a section or a rigid zone starts or ends.

Within a piece, loads and internal forces are polynomials in t = (x - start) / length, so they integrate exactly.
A member's last piece has no length: it stands for end j. Polynomials are [power, piece, component].
"""

from collections.abc import Sequence

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.model.geometry import field_array
from kingpost.solver import polynomials
from kingpost.solver.member_loads import MemberLoads
from kingpost.solver.profiles import Profiles

# What a force (fx ... mz) applied before a cut adds to the internal forces there (N, Vy, Vz, T, My, Mz).
SIGNS = np.array([-1.0, 1.0, 1.0, -1.0, 1.0, -1.0])
# The shears that are the slopes of My and Mz.
SHEARS = [2, 1]


def runs(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Expands runs of consecutive numbers: which run each belongs to, and the numbers."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


class Pieces:
    def __init__(self, profiles: Profiles, cases: Sequence[MemberLoads]) -> None:
        self.geometry = geometry = profiles.geometry
        every = np.arange(len(geometry.lengths))
        faces = np.stack([profiles.rigid[:, 0], geometry.lengths - profiles.rigid[:, 1]], axis=1)
        points = [(every, np.zeros(len(every))), (every, geometry.lengths), *((every, x) for x in faces.T)]
        points += [profiles.breaks(), *((case.member, x) for case in cases for x in case.span.T)]
        # Complex numbers sort by member, and then by distance.
        self._keys = np.unique(np.concatenate([member + 1j * x for member, x in points]))
        self.member, self.x = self._keys.real.astype(np.intp), self._keys.imag.astype(float)
        bounds = np.searchsorted(self.member, np.arange(len(every) + 1))
        self.first, self.last = bounds[:-1], bounds[1:] - 1
        self.length = np.diff(self.x, append=0.0)
        self.length[self.last] = 0.0
        self.faces = faces
        self.middle = faces.mean(axis=1)
        self.is_flexible = (self.x >= faces[self.member, 0]) & (self.x < faces[self.member, 1])
        self.flexibility, self.area = profiles.along(self.member, self.x, self.length, bounds)
        self.flexibility *= self.is_flexible[:, None]
        rank = np.arange(len(self.x)) - self.first[self.member]
        self._by_rank = np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])

    def locate(self, member: Ints, x: Floats) -> Ints:
        """The piece that starts at or before each point."""
        return np.searchsorted(self._keys, member + 1j * x, side="right") - 1

    def accumulate(self, rate: Floats, start: Floats, jumps: Floats | None = None) -> Floats:
        """Integrates along each member, from the value `start` at node i, adding `jumps` at the starts of pieces."""
        total = np.concatenate(
            [np.zeros_like(rate[:1]), rate * (self.length[:, None] / (polynomials.powers(rate) + 1))]
        )
        gains, values = total.sum(axis=0), total[0]
        if jumps is not None:
            values += jumps
        values[self.first] += start
        for pieces in self._by_rank[1:]:
            values[pieces] += values[pieces - 1] + gains[pieces - 1]
        return total

    def integral(self, p: Floats, power: int = 0) -> Floats:
        """[member, component]: the integral of p times (x - middle) to a power."""
        arm = np.stack([self.x - self.middle[self.member], self.length])[:, :, None]
        for _ in range(power):
            p = polynomials.multiply(p, arm)
        means = np.tensordot(1 / np.arange(1.0, len(p) + 1), p, axes=1)
        return np.add.reduceat(means * self.length[:, None], self.first)

    def internal_forces(self, loads: MemberLoads, at_i: Floats) -> tuple[Floats, Floats]:
        """The internal forces, given those at node i, and their jumps at the start of each piece."""
        spread, jumps = self._loads(loads)
        direct = self.accumulate(spread[..., :4], at_i[:, :4], jumps[:, :4])
        moments = self.accumulate(polynomials.add(spread[..., 4:], direct[..., SHEARS]), at_i[:, 4:], jumps[:, 4:])
        return np.concatenate([polynomials.padded(direct, len(moments)), moments], axis=2), jumps

    def _loads(self, loads: MemberLoads) -> tuple[Floats, Floats]:
        spread, jumps = np.zeros((max(2, len(self.area)), len(self.x), 6)), np.zeros((len(self.x), 6))
        start, stop = (self.locate(loads.member, x) for x in loads.span.T)
        np.add.at(jumps, start[start == stop], loads.intensity[start == stop, 0])
        load, piece = runs(start, stop - start)
        (a, b), (w1, w2) = loads.span[load].T, loads.intensity[load].transpose(1, 0, 2)
        slope = (w2 - w1) / (b - a)[:, None]
        np.add.at(spread[0], piece, w1 + slope * (self.x[piece] - a)[:, None])
        np.add.at(spread[1], piece, slope * self.length[piece, None])
        if loads.weight.any():
            density = field_array(self.geometry.model.materials, "weight_density")[self.geometry.material_rows]
            pull = density[:, None] * (self.geometry.axes @ loads.weight)
            spread[: len(self.area), :, :3] += self.area[:, :, None] * pull[self.member]
        return spread * SIGNS, jumps * SIGNS

"""The sections where a plastic hinge may form, and the bending moment at each."""

from itertools import pairwise

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.solver.methods.structure.element import Span
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.profile import Profile, Step


class Sections:
    """The ends of each flexible piece of a frame member and, where the peak may lie between them, `divisions` more.

    Between neighbours, a parabola passes the larger of their moments by at most 2/divisions² of Mp. Moments are
    positive when they stretch the −y face.
    """

    def __init__(self, loading: Loading, divisions: int) -> None:
        self.loading, self.skeleton = loading, loading.skeleton
        pieces = [
            self._piece(m, span, step, a, b, divisions)
            for m, span in enumerate(loading.spans)
            if not span.element.is_bar
            for step, a, b in span.element.profile.pieces(span.loads.breaks)
        ]
        table = np.vstack(pieces)
        self.piece: Ints = np.repeat(np.arange(len(pieces)), [len(each) for each in pieces])
        self.member: Ints = table[:, 0].astype(np.intp)
        self.x, self.spacing, self.Mp, self.My, self.M0 = table[:, 1:6].T
        self.is_inner = self.spacing > 0
        self._b, self._rows = table[:, 6:9], table[:, 9:].astype(np.intp)
        geometry = self.skeleton.geometry
        starts = geometry.points[geometry.ends[self.member, 0]]
        self.points: Floats = starts + self.x[:, None] * geometry.directions[self.member]

    def _piece(self, m: int, span: Span, step: Step, a: float, b: float, divisions: int) -> Floats:
        element = span.element
        curved = any(each.a < b and each.b > a and each.values[:, [1, 5]].any() for each in span.loads.spread)
        x = np.linspace(a, b, divisions + 1 if curved or step.last else 2)
        table = np.zeros((len(x), 12))
        table[:, 0], table[:, 1], table[1:-1, 2] = m, x, x[1] - x[0]
        table[:, 3:5] = _strengths(element.profile, step, x)
        table[:, 5] = span.cut(x, x < b)[:, 5]
        # A row that the member lacks is a last, spare one, which carries nothing.
        count, table[:, 9:] = len(element.kept), -1
        table[:, 6 : 6 + count] = element.influence(x)[:, 5] @ element.expansion
        table[:, 9 : 9 + count] = self.skeleton.spans[m].start + np.arange(count)
        return table

    def moments(self, p: Floats, factor: float) -> Floats:
        """When the rows carry p, and the members `factor` times their loads."""
        return np.asarray(factor * self.M0 + np.einsum("sk,sk->s", self._b, np.append(p, 0.0)[self._rows]))

    def influence(self, which: Ints) -> Floats:
        """[section, row]: the moment for a unit force in each row."""
        b = np.zeros((len(which), len(self.skeleton.rows) + 1))
        np.add.at(b, (np.arange(len(which))[:, None], self._rows[which]), self._b[which])
        return b[:, :-1]

    def peaks(self, shares: Floats) -> list[int]:
        """The section of each piece at which a share is greatest, and that at which it is least."""
        bounds = [*np.flatnonzero(~self.is_inner)[::2].tolist(), len(shares)]
        return [a + int(pick(shares[a:b])) for a, b in pairwise(bounds) for pick in (np.argmax, np.argmin)]

    def node(self, section: int) -> int | None:
        m, geometry = self.member[section], self.skeleton.geometry
        if self.x[section] in (0.0, geometry.lengths[m]):
            return int(geometry.ends[m, int(self.x[section] > 0)])
        return None

    def label(self, section: int) -> str:
        """`BC@B` at a node, and `BC@2.5` at a distance from node i."""
        node = self.node(section)
        where = f"{self.x[section]:.5g}" if node is None else self.skeleton.model.nodes[node].id
        return f"{self.skeleton.elements[self.member[section]].id}@{where}"


def _strengths(profile: Profile, step: Step, x: Floats) -> Floats:
    if step.last is None:
        return np.array(profile.strengths(step, x[0]))
    from scipy.interpolate import CubicSpline

    knots = np.linspace(x[0], x[-1], 129)
    return np.asarray(CubicSpline(knots, [profile.strengths(step, at) for at in knots])(x))

"""One member: the forces that statics leaves open, the deformations that go with them, and its flexibility.

The six basic forces are N, T and the end moments about y and about z. A kind of structure uses some of them, and each
release removes one more. Those that are left are the member's rows in the matrices of the structure.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.kinds import COMPONENTS, FREEDOMS
from kingpost.solver.methods.structure.algebra import solved
from kingpost.solver.methods.structure.profile import Profile
from kingpost.solver.methods.structure.span_loads import SpanLoads, at_cut

N, T, MYI, MYJ, MZI, MZJ = range(6)
# The component of the end forces that each basic force is.
_COMPONENT = (0, 3, 4, 4, 5, 5)
# The basic forces that a release of each local freedom may remove, at end i. At end j the order is reversed.
_REMOVES = ((N,), (MZJ, MZI), (MYJ, MYI), (T,), (MYI, MYJ), (MZI, MZJ))


class Release(NamedTuple):
    x: float
    at_j: bool
    component: int


class Element:
    """`turn` takes the freedoms of its two nodes, each in its own axes, to the member's local axes."""

    def __init__(self, profile: Profile, length: float, axes: Floats, node_axes: Floats, is_bar: bool) -> None:
        self.profile, self.length, self.axes, self.is_bar = profile, length, axes, is_bar
        self.member, self.id = profile.member, profile.member.id
        self.components = COMPONENTS[profile.kind]
        self.end_components = [c + end for end in (0, 6) for c in self.components]
        turn = np.zeros((12, 12))
        for k in range(4):
            turn[3 * k : 3 * k + 3, 3 * k : 3 * k + 3] = axes @ node_axes[k // 2].T
        self.turn = turn[np.ix_(self.end_components, self.end_components)]
        self.releases = [] if is_bar else self._releases()
        self.removed = self._removed()
        used = [k for k in ([N] if is_bar else range(6)) if _COMPONENT[k] in self.components]
        self.kept = [k for k in used if k not in self.removed]
        # The six basic forces for a unit value of each one that is kept.
        self.expansion = np.eye(6)[:, self.kept]
        self.expansion[self.removed] = -solved(self.at_releases[:, self.removed], self.at_releases[:, self.kept])

    def _releases(self) -> list[Release]:
        ends = ((self.profile.start, False, self.member.releases_i), (self.profile.end, True, self.member.releases_j))
        return [Release(x, at_j, c) for x, at_j, names in ends for c in self.components if FREEDOMS[c] in names]

    def _removed(self) -> list[int]:
        removed: list[int] = []
        for release in self.releases:
            choice = _REMOVES[release.component][:: -1 if release.at_j and release.component > 3 else 1]
            removed.append(next(k for k in choice if k not in removed))
        return removed

    @cached_property
    def at_releases(self) -> Floats:
        """[release, basic force]: the force at each release, which must come to nothing."""
        cuts = self.influence(np.array([each.x for each in self.releases]))
        return np.array([cut[each.component] for cut, each in zip(cuts, self.releases, strict=True)]).reshape(-1, 6)

    @cached_property
    def chord(self) -> Floats:
        """[basic deformation, 12 local movements]. Its transpose gives the end forces."""
        a = np.zeros((6, 12))
        a[N, [0, 6]] = a[T, [3, 9]] = -1, 1
        a[[MYI, MYJ], 2], a[[MYI, MYJ], 8] = -1 / self.length, 1 / self.length
        a[[MZI, MZJ], 1], a[[MZI, MZJ], 7] = 1 / self.length, -1 / self.length
        a[[MYI, MYJ, MZI, MZJ], [4, 10, 5, 11]] = 1
        return a

    @cached_property
    def a(self) -> Floats:
        """The member's continuity matrix, in local axes."""
        return self.expansion.T @ self.chord[:, self.end_components]

    def influence(self, x: Floats) -> Floats:
        """[point, force at the cut, basic force]"""
        return at_cut(self.chord[:, :6], x[:, None] * np.ones(6)).transpose(0, 2, 1)

    def quadrature(self, breaks: list[float]) -> tuple[Floats, Floats, Floats]:
        """As the profile's, with only the strains that this member counts."""
        x, weights, compliance = self.profile.quadrature(breaks)
        counted = [
            c in self.components and (not self.member.inextensible if c == 0 else not self.is_bar) for c in range(6)
        ]
        return x, weights, compliance * counted

    @cached_property
    def f(self) -> Floats:
        x, weights, compliance = self.quadrature([])
        b = self.influence(x) @ self.expansion
        return np.asarray(np.einsum("x,xca,xc,xcb->ab", weights, b, compliance, b))

    @cached_property
    def rigid(self) -> Bools:
        """Which kept force has no deformation: the N of an inextensible member."""
        return np.array([k == N and self.member.inextensible for k in self.kept], dtype=bool)

    @cached_property
    def k(self) -> Floats:
        k, elastic = np.zeros_like(self.f), np.ix_(~self.rigid, ~self.rigid)
        k[elastic] = solved(self.f[elastic], np.eye(len(self.f[elastic])))
        return k

    @cached_property
    def cantilever_flexibility(self) -> Floats:
        """The movements of end j under unit forces there, with end i fixed and no releases."""
        x, weights, compliance = self.quadrature([])
        b = -at_cut(np.eye(6), (x[:, None] - self.length) * np.ones(6))[:, self.components]
        return np.asarray(np.einsum("x,xac,xc,xbc->ab", weights, b, compliance, b))

    def under(self, loads: SpanLoads) -> "Span":
        span = Span(self, loads, np.zeros(12), np.zeros(6), np.zeros(len(self.kept)))
        if not (loads.breaks or loads.strain.any()):
            return span
        end = np.array([self.length])
        whole = loads.cut(end, True)[0]
        span.simple[1:3] = -whole[5] / self.length, whole[4] / self.length
        # Loads along the axis, and torques, are shared between the ends as if both were held.
        x, weights, compliance = self.profile.quadrature(loads.breaks)
        cuts = loads.cut(x, True)
        for c in (0, 3):
            shares = weights * compliance[:, c] if compliance[:, c].all() else weights
            span.simple[c] = shares @ cuts[:, c] / shares.sum()
        span.simple[6:] = at_cut(span.simple[:6], end)[0] + whole
        unreleased = [span.cut(np.array([each.x]), each.at_j)[0, each.component] for each in self.releases]
        span.relief[self.removed] = -solved(self.at_releases[:, self.removed], np.array(unreleased))
        x, weights, compliance = self.quadrature(loads.breaks)
        strains = compliance * span.cut(x, True) + loads.strain
        span.e0 = np.einsum("x,xca,xc->a", weights, self.influence(x) @ self.expansion, strains)
        return span


@dataclass
class Span:
    """A member under its own loads, while the basic forces that it keeps are zero.

    `simple` is the twelve end forces of a simply supported span, `relief` the basic forces that clear its releases,
    and `e0` its deformations in that state, with those of temperature and misfit.
    """

    element: Element
    loads: SpanLoads
    simple: Floats
    relief: Floats
    e0: Floats

    def basic(self, p: Floats | None) -> Floats:
        return self.relief if p is None else self.relief + self.element.expansion @ p

    def end_forces(self, p: Floats | None = None) -> Floats:
        """In local axes, with the kind's components at i and then at j."""
        return (self.simple + self.element.chord.T @ self.basic(p))[self.element.end_components]

    def cut(self, x: Floats, after: Bools | bool, p: Floats | None = None) -> Floats:
        """[point, 6]: the forces on the face towards j."""
        at_i = self.simple[:6] + self.element.chord[:, :6].T @ self.basic(p)
        return at_cut(at_i, x) + self.loads.cut(x, after)

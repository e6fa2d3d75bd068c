"""A plane frame with no axial strain, in terms of its end moments, for slope-deflection and moment distribution."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import solved
from kingpost.solver.methods.structure.element import MZI, MZJ, N
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import Unknowns


class End(NamedTuple):
    """`side` is 0 at i and 1 at j. `sign` is −1 if the member's y_axis turns its local z against global Z."""

    member: int
    side: int
    node: int
    sign: float


@dataclass
class Locked:
    """With every unknown at 0: the end moments, the forces in the links, and the load on each unknown."""

    movement: Floats
    moments: Floats
    link_forces: Floats
    loads: Floats


class Bending:
    """M = μ + r θ at the ends, anticlockwise, where θ = turns @ x is measured from the chord.

    Links are the springs, braces and ties: the rows that still stretch, by `stretch @ x`. An overhang is known by
    statics, so it has no stiffness here, and its free nodes have no unknowns.
    """

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.overhangs = _overhangs(skeleton)
        self.tips = [int(k) for node in self.overhangs.values() for k in skeleton.at(node)]
        self.unknowns = Unknowns(skeleton, self.tips)
        used = [u for u, k in enumerate(self.unknowns.named) if k not in self.tips]
        used.sort(key=lambda u: not self.unknowns.is_rotation[u])
        self.named, self.shapes = [self.unknowns.named[u] for u in used], self.unknowns.shapes[:, used]
        self.labels = skeleton.labels(self.named)
        self.rotations = int(skeleton.is_rotation[self.named].sum())
        self.beams = [m for m, element in enumerate(skeleton.elements) if not element.is_bar]
        self.ends = [
            End(m, side, int(skeleton.geometry.ends[m, side]), float(np.sign(skeleton.elements[m].axes[2, 2])))
            for m in self.beams
            for side in (0, 1)
        ]
        self.r = np.zeros((len(self.ends), len(self.ends)))
        self._chords = np.zeros((len(self.ends), skeleton.size))
        for k, m in enumerate(self.beams):
            element, pair = skeleton.elements[m], slice(2 * k, 2 * k + 2)
            chord = element.chord[MZI:, element.end_components] @ element.turn
            self._chords[pair, skeleton.freedoms[m]] = self.ends[2 * k].sign * chord
            if m not in self.overhangs:
                self.r[pair, pair] = element.expansion[MZI:] @ element.k @ element.expansion[MZI:].T
        self.turns = self._chords @ self.shapes
        self.links = [
            r
            for r, row in enumerate(skeleton.rows)
            if not (skeleton.rigid[r] or (row.is_moment and row.freedom is None))
        ]
        self.stretch = skeleton.a[self.links] @ self.shapes
        self.link_stiffness = np.diag(skeleton.k)[self.links]

    @property
    def sways(self) -> int:
        return len(self.named) - self.rotations

    def label(self, end: End) -> str:
        """`AB@B` is member AB at its node B."""
        return f"{self.skeleton.elements[end.member].id}@{self.skeleton.model.nodes[end.node].id}"

    def locked(self, loading: Loading) -> Locked:
        skeleton = self.skeleton
        movement = self.unknowns.locked(loading)
        p = skeleton.k @ (skeleton.a @ movement - loading.e0)
        rows = [r for m in self.overhangs for r in range(len(p))[skeleton.spans[m]]]
        p[rows] = solved(skeleton.a[np.ix_(rows, self.tips)].T, loading.carried[self.tips])
        moments = [
            end.sign * loading.spans[end.member].basic(p[skeleton.spans[end.member]])[(MZI, MZJ)[end.side]]
            for end in self.ends
        ]
        # The end forces with no end moments. A member that is free to slide takes its axial loads to one end.
        simple = np.array(
            [(s.simple + s.relief[N] * s.element.chord[N])[s.element.end_components] for s in loading.spans]
        )
        loads = self.shapes.T @ (loading.nodal - skeleton.gathered(simple))
        return Locked(movement, np.array(moments), p[self.links], loads)

    def resistance(self, moments: Floats, link_forces: Floats) -> Floats:
        """What these forces need at each unknown: the sum of moments at a node, or their virtual work in a sway."""
        return self.turns.T @ moments + self.stretch.T @ link_forces


def _overhangs(skeleton: Skeleton) -> dict[int, int]:
    """Each member of a cantilevered branch, with its outer node."""
    ends, found = skeleton.geometry.ends.tolist(), dict[int, int]()
    loose = [
        node
        for node in range(len(skeleton.model.nodes))
        if set(skeleton.at(node)) <= set(skeleton.free) and not skeleton.springs[skeleton.at(node)].any()
    ]
    while True:
        for node in loose:
            meeting = [m for m, pair in enumerate(ends) if node in pair and m not in found]
            if len(meeting) == 1 and len(skeleton.elements[meeting[0]].kept) == 3:
                found[meeting[0]] = node
                break
        else:
            return found

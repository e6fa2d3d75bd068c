"""The force method: p = b0 F + bR R, with the redundants R that close every cut."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import independent, solved
from kingpost.solver.methods.structure.loading import Loading, State
from kingpost.solver.methods.structure.skeleton import Skeleton


@dataclass
class ForceCase:
    """`gaps` are those of the primary structure, bRᵀ(f p0 + e0). `closure` is bRᵀ e, which should be 0."""

    F: Floats
    p0: Floats
    e0: Floats
    gaps: Floats
    R: Floats
    e: Floats
    closure: Floats
    d: Floats
    state: State


def primary_rows(skeleton: Skeleton, redundants: Sequence[int] = ()) -> list[int]:
    """The rows of a determinate structure that has none of the redundants; too few, if there is no such structure.

    Axial forces are taken first, so that the redundants of a frame are moments.
    """
    rows = skeleton.rows
    order = sorted(
        set(range(len(rows))) - set(redundants),
        key=lambda r: (not skeleton.rigid[r], rows[r].freedom is not None, rows[r].is_moment, r),
    )
    return independent(skeleton.plain_a[:, skeleton.free], order)


class Force:
    """The redundants are the rows `chosen`, which must leave a stable structure, and as many more as are needed."""

    def __init__(self, skeleton: Skeleton, chosen: Sequence[int] = ()) -> None:
        self.skeleton = skeleton
        self.primary = primary_rows(skeleton, chosen)
        self.redundants = [*chosen, *sorted(set(range(len(skeleton.rows))) - {*self.primary, *chosen})]
        plain, arms = skeleton.plain_a[:, skeleton.free], skeleton.row_arms
        b0 = np.zeros(plain.shape)
        b0[self.primary] = solved(plain[self.primary].T, np.eye(len(self.primary)))
        bR = np.eye(len(arms))[:, self.redundants] - b0 @ plain[self.redundants].T
        b0, bR = (np.where(np.abs(b) < 1e-11, 0.0, b) for b in (b0, bR))
        self.b0 = b0 * arms[:, None] / skeleton.freedom_arms[skeleton.free]
        self.bR = bR * arms[:, None] / arms[self.redundants]
        self.flexibility = self.bR.T @ skeleton.f @ self.bR
        # A redundant that strains nothing, as between two pins of an inextensible beam, is left at 0.
        self.straining = independent(bR[~skeleton.rigid].T, range(len(self.redundants)))

    @property
    def indeterminacy(self) -> int:
        return len(self.redundants)

    def solve(self, loading: Loading) -> ForceCase:
        skeleton, e0, some = self.skeleton, loading.imposed, self.straining
        F = loading.carried[skeleton.free]
        p0 = self.b0 @ F
        gaps = self.bR.T @ (skeleton.f @ p0 + e0)
        R = np.zeros(self.indeterminacy)
        R[some] = solved(self.flexibility[np.ix_(some, some)], -gaps[some])
        p = p0 + self.bR @ R
        e = skeleton.f @ p + e0
        displacements = loading.settlements.copy()
        displacements[skeleton.free] = d = self.b0.T @ e
        return ForceCase(F, p0, e0, gaps, R, e, self.bR.T @ e, d, State(loading, displacements, p))

"""Hardy Cross's moment distribution, with all nodes released together, and its correction for sway."""

from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.methods.structure.algebra import largest, solved
from kingpost.solver.methods.structure.bending import Bending, Locked
from kingpost.solver.methods.structure.loading import Loading

MOST_CYCLES = 12
# The table stops at a balance smaller than this share of the first.
SMALL = 1e-3
# A trial sway is made large enough to cause a fixed-end moment of this size.
TRIAL_MOMENT = 100.0


@dataclass
class Distribution:
    """`steps` is a balance, a carry-over, a balance and so on. `rest` is the sum of all the cycles after them."""

    fixed: Floats
    steps: list[Floats]
    rest: Floats

    @property
    def total(self) -> Floats:
        return sum(self.steps, self.fixed + self.rest)


@dataclass
class Trial:
    """One sway of that size, with the others held. `holding` is the force that each sway's prop then exerts."""

    size: float
    distribution: Distribution
    link_forces: Floats
    holding: Floats


@dataclass
class CrossCase:
    """`factors` multiply the trial sways, so that the props carry nothing. `moments` are those of the frame's ends."""

    locked: Locked
    propped: Distribution
    holding: Floats
    factors: Floats
    moments: Floats


class Cross:
    """The table's columns are the frame's ends, and then each spring that resists a rotation."""

    def __init__(self, frame: Bending) -> None:
        self.frame = frame
        turning = frame.rotations
        self.springs = [k for k in range(len(frame.links)) if frame.stretch[k, :turning].any()]
        # [column, node that turns]: 1 where the column is at that node.
        self.meets = np.vstack([frame.turns[:, :turning], -frame.stretch[self.springs, :turning]]).round()
        ends, count = len(frame.ends), len(self.meets)
        r = np.zeros((count, count))
        r[:ends, :ends], r[ends:, ends:] = frame.r, np.diag(frame.link_stiffness[self.springs])
        self.stiffness = np.diag(r)
        self._shares = self.stiffness[:, None] * self.meets / (self.stiffness @ self.meets)
        self.factors = self._shares.sum(axis=1)
        self.D = -self._shares @ self.meets.T
        self.C = np.divide(r - np.diag(self.stiffness), self.stiffness, out=np.zeros_like(r), where=self.stiffness > 0)
        self.carry_over = self.C.sum(axis=0)
        self.trials = [self._trial(u) for u in range(turning, len(frame.named))]

    def distribute(self, fixed: Floats, couples: Floats) -> Distribution:
        """`couples` are the moments applied to the nodes that turn."""
        steps = [self.D @ fixed + self._shares @ couples]
        while len(steps) < 2 * MOST_CYCLES - 1 and largest(steps[-1]) > SMALL * largest(steps[0]) + 1e-12 * largest(
            fixed
        ):
            steps.append(self.C @ steps[-1])
            steps.append(self.D @ steps[-1])
        identity = np.eye(len(fixed))
        rest = (identity + self.D) @ solved(identity - self.C @ self.D, self.C @ steps[-1])
        return Distribution(fixed, steps, rest)

    def _columns(self, moments: Floats) -> Floats:
        return np.concatenate([moments, np.zeros(len(self.springs))])

    def _holding(self, distribution: Distribution, link_forces: Floats) -> Floats:
        frame = self.frame
        return frame.resistance(distribution.total[: len(frame.ends)], link_forces)[frame.rotations :]

    def _trial(self, unknown: int) -> Trial:
        frame = self.frame
        moments = frame.r @ frame.turns[:, unknown]
        bends = largest(moments) > 1e-9 * largest(frame.r) / frame.skeleton.arm
        size = TRIAL_MOMENT / largest(moments) if bends else 1.0
        distribution = self.distribute(self._columns(size * moments * bends), np.zeros(frame.rotations))
        link_forces = size * frame.link_stiffness * frame.stretch[:, unknown]
        return Trial(size, distribution, link_forces, self._holding(distribution, link_forces))

    def solve(self, loading: Loading) -> CrossCase:
        frame = self.frame
        locked = frame.locked(loading)
        propped = self.distribute(self._columns(locked.moments), locked.loads[: frame.rotations])
        holding = self._holding(propped, locked.link_forces) - locked.loads[frame.rotations :]
        factors = solved(np.array([trial.holding for trial in self.trials]).T, -holding)
        total = propped.total
        for factor, trial in zip(factors, self.trials, strict=True):
            total += factor * trial.distribution.total
        return CrossCase(locked, propped, holding, factors, total[: len(frame.ends)])

"""Raises the load factor from one event to the next, until the hinges make a mechanism.

In each step the moments grow as the elastic ones do, plus the self-stress of least strain energy that keeps every
hinge from passing Mp. That one rule releases the hinges that turn, locks again those that would turn backwards, and
lets a hinge under a distributed load follow the peak of moment. When no such self-stress exists, the frame collapses.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import nnls

from kingpost.model.arrays import Floats, Ints
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.plastic.sections import Sections
from kingpost.solver.methods.structure.algebra import fitted, largest, solved
from kingpost.solver.methods.structure.loading import Loading

DIVISIONS = 2000
_MOST_STEPS = 20_000
AT_MP = 1 - 1e-9


@dataclass(eq=False)
class Hinge:
    """It formed at the section `first`, and was last at `last`. `unloaded` is the factor at which it locked again."""

    first: int
    last: int
    sign: float
    formed: float
    unloaded: float | None = None


@dataclass
class Stage:
    """Ends at that load factor, with those moments and new hinges. `moving` hinges changed place during it."""

    factor: float
    moments: Floats
    formed: list[Hinge]
    moving: list[Hinge] = field(default_factory=list)


class History:
    """`turning` holds the rotation of each section that turns in the mechanism. It is empty if none was reached.

    Sections that always carry one moment, as where just two members meet, count as one: the weakest. `twins` gives
    those others that are just as weak.
    """

    def __init__(self, force: Force, loading: Loading) -> None:
        self.sections = sections = Sections(loading, DIVISIONS)
        self.elastic = force.solve(loading).state
        self.elastic_moments = sections.moments(self.elastic.p, 1.0)
        some = force.straining
        energy = np.linalg.cholesky(force.flexibility[np.ix_(some, some)])
        # States of self-stress, which do no work on each other and store equal energy.
        self._states = solved(np.asarray(energy, dtype=float), force.bR[:, some].T).T
        self._states /= largest(self._shares(np.flatnonzero(~sections.is_inner))) or 1.0
        self.counted = np.ones(len(sections.x), dtype=bool)
        self.twins: dict[int, list[int]] = {}
        self._merge_twins()
        self.hinges: list[Hinge] = []
        self.stages: list[Stage] = []
        self.turning: dict[int, float] = {}
        self.hinge_at: dict[int, Hinge] = {}
        self.factor, self.p = 0.0, np.zeros_like(self.elastic.p)
        self._follow()

    @property
    def first_yield(self) -> float | None:
        """The factor at which a fibre first yields, if every section has a yield moment."""
        return 1 / largest(self.elastic_moments / self.sections.My) if (self.sections.My > 0).all() else None

    def _shares(self, which: Ints) -> Floats:
        return np.asarray(self.sections.influence(which) @ self._states / self.sections.Mp[which, None])

    def _merge_twins(self) -> None:
        sections = self.sections
        ends = np.flatnonzero(~sections.is_inner)
        ends = ends[np.argsort(sections.Mp[ends], kind="stable")]
        moments = np.column_stack([self.elastic_moments[ends] / largest(self.elastic_moments), self._shares(ends)])
        moments[:, 1:] *= (sections.Mp[ends] / sections.Mp.max())[:, None]
        self.counted[ends] = np.abs(moments).max(axis=1) > 1e-11
        for k, section in enumerate(ends.tolist()):
            near = (
                np.abs(sections.points[ends] - sections.points[section]).max(axis=1) < 1e-9 * self.sections.skeleton.arm
            )
            apart = np.minimum(*(np.abs(moments - sign * moments[k]).max(axis=1) for sign in (1, -1)))
            for twin in ends[k + 1 :][(near & (apart < 1e-10 * largest(moments[k])))[k + 1 :]].tolist():
                if self.counted[section] and self.counted[twin]:
                    self.counted[twin] = False
                    if sections.Mp[twin] * AT_MP <= sections.Mp[section] and sections.label(twin) != sections.label(
                        section
                    ):
                        self.twins.setdefault(section, []).append(twin)

    def _follow(self) -> None:
        sections = self.sections
        pace = largest(self.elastic_moments / sections.Mp)
        shares, moving = np.zeros(len(sections.x)), list[Hinge]()
        for _ in range(_MOST_STEPS):
            active = np.array(list(self.hinge_at), dtype=np.intp)
            signs = np.sign(shares[active])
            growth = signs * self.elastic_moments[active] / sections.Mp[active] / pace
            stress, weights = _least_stress(signs[:, None] * self._shares(active), growth)
            if stress is None:
                self.turning = {
                    int(s): float(t) for s, t in zip(active, signs * weights / sections.Mp[active], strict=True) if t
                }
                if self.stages[-1].factor < self.factor:
                    self.stages.append(Stage(self.factor, shares * sections.Mp, [], moving))
                return
            rate = self.elastic.p + pace * self._states @ stress
            rates = sections.moments(rate, 1.0) / sections.Mp
            rising = self.counted & (np.abs(rates) > 1e-10 * pace)
            rising[active] &= rates[active] * signs < 0
            if not rising.any():
                return
            step = float(((np.sign(rates) - shares)[rising] / rates[rising]).min())
            before = self.factor
            self.factor, self.p = before + step, self.p + step * rate
            shares = sections.moments(self.p, self.factor) / sections.Mp
            formed = self._update_hinges(shares, before, moving)
            if formed:
                self.stages.append(Stage(self.factor, shares * sections.Mp, formed, moving))
                moving = []

    def _update_hinges(self, shares: Floats, before: float, moving: list[Hinge]) -> list[Hinge]:
        """Finds the sections now at Mp, and tells a new hinge from one that has moved to the next section."""
        old, formed = self.hinge_at, []
        active = np.flatnonzero(self.counted & (np.abs(shares) >= AT_MP)).tolist()
        self.hinge_at = {s: old[s] for s in active if s in old and old[s].sign * shares[s] > 0}
        for section in active:
            if section in self.hinge_at:
                continue
            if (hinge := self._beside(section, old) or self._beside(section, self.hinge_at)) is None:
                formed.append(hinge := Hinge(section, section, float(np.sign(shares[section])), self.factor))
            elif hinge not in (*moving, *formed):
                moving.append(hinge)
            hinge.last, hinge.sign = section, float(np.sign(shares[section]))
            self.hinge_at[section] = hinge
        for hinge in set(old.values()) - set(self.hinge_at.values()):
            hinge.unloaded = before
        self.hinges += formed
        return formed

    def _beside(self, section: int, hinges: dict[int, Hinge]) -> Hinge | None:
        sections, others = self.sections, np.array(list(hinges), dtype=np.intp)
        distances = np.linalg.norm(sections.points[others] - sections.points[section], axis=1)
        near = others[distances < 1.5 * np.maximum(sections.spacing[others], sections.spacing[section])]
        own = near[sections.member[near] == sections.member[section]]
        return hinges[int(own[0] if len(own) else near[0])] if len(near) else None


def _least_stress(effects: Floats, growth: Floats) -> tuple[Floats | None, Floats]:
    """The shortest v with effects @ v + growth <= 0, by Lawson and Hanson's reduction to non-negative least squares.

    If there is none, the weights prove it: they are the plastic work of each hinge in a mechanism.
    """
    if not len(growth):
        return np.zeros(effects.shape[1]), growth
    wanted = np.zeros(effects.shape[1] + 1)
    wanted[-1] = 1.0
    matrix = np.vstack([-effects.T, growth])
    # What is only rounding must not pass for a way to carry more load.
    matrix[np.abs(matrix) < 1e-12] = 0.0
    weights = nnls(matrix, wanted, maxiter=50 * len(growth) + 100)[0]
    turning = weights > 1e-10 * weights.max()
    if np.linalg.norm(matrix @ weights - wanted) < 1e-7:
        return None, weights * turning
    return fitted(effects[turning], -growth[turning]), weights

"""Finds the fields that most likely keep the loops from closing, along one axis.

A wrong field spoils its own bar and the run of bars that repeat it. A wrong node spoils one bar. Each such suspect is
judged by how much of the least-squares misfit its correction removes, and the best is taken until none is left.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kingpost.formats.aatd.network import Adjustment, gaps
from kingpost.model.arrays import Bools, Floats, Ints

_PROBES = 16
_SHORT_LIST = 6
_MOST_SUSPECTS = 24
# Each suspect costs some solutions of the whole network, so a huge deck is told of fewer at a time.
_EFFORT = 1_000_000


class Suspect(NamedTuple):
    """Bars `first` to `stop - 1` should have the projection `value`. A fault in bar `rival` would explain as much."""

    first: int
    stop: int
    value: float
    rival: int | None


class Inquiry:
    def __init__(self, walked: Floats, ends: Ints, spans: Floats, repeated: Bools, slack: Floats, noise: float) -> None:
        self.spans, self.repeated, self.noise = spans, repeated, noise
        self.fit = Adjustment(len(walked), ends, np.ones(len(ends)))
        self.misfit = self.fit.residuals(gaps(walked, ends, spans))
        self.allowed = np.maximum(slack, np.median(slack[slack > 0]) if slack.any() else 0.0) + noise
        given = np.append(np.flatnonzero(~repeated), len(spans))
        bars = np.arange(len(spans))
        stops = given[np.searchsorted(given, bars, side="right")]
        alone = bars[stops > bars + 1]
        self.firsts, self.stops = np.append(bars, alone), np.append(stops, alone + 1)
        # The suspects that would be a forgotten 1.E-10.
        self.forgotten = np.append(repeated & (spans != 0), np.zeros(len(alone), bool))
        random = np.random.default_rng(0)
        self.probes = [self.fit.residuals(random.standard_normal(len(spans))) for _ in range(_PROBES)]

    def suspects(self, *, zeros_only: bool = False, doubted: Sequence[int] = ()) -> tuple[list[Suspect], bool]:
        """The suspects, and whether their correction closes every loop. `doubted` bars fail on other axes."""
        self.doubted = np.flatnonzero(np.isin(self.firsts, doubted) & (self.stops == self.firsts + 1)).tolist()
        self.rivals: dict[int, int | None] = {}
        chosen: list[int] = []
        effects = np.zeros((len(self.spans), 0))
        left = self.misfit
        errors: Floats = np.zeros(0)
        for _ in range(min(_MOST_SUSPECTS, max(2, _EFFORT // len(self.spans)))):
            if (best := self._best(left, effects, chosen, zeros_only)) is None:
                break
            chosen.append(best)
            effects = np.column_stack([effects, self._effect(best)])
            errors = self.spans[self.firsts[chosen]] if zeros_only else self._fitted(effects)
            left = self.misfit - effects @ errors
            if self._closed(left):
                break
        found = [self._suspect(k, error) for k, error in zip(chosen, errors.tolist(), strict=True)]
        needed = [each for each in found if abs(each.value - self.spans[each.first]) > self.allowed[each.first]]
        return needed or found[:1], self._closed(left)

    def _fitted(self, effects: Floats) -> Floats:
        return np.linalg.lstsq(effects, self.misfit, None)[0].astype(float)

    def _closed(self, left: Floats) -> bool:
        return bool((np.abs(left) <= 2 * self.allowed).all())

    def _suspect(self, k: int, error: float) -> Suspect:
        first = int(self.firsts[k])
        value, allowed = float(self.spans[first]) - error, float(self.allowed[first])
        value = 0.0 if abs(value) <= 2 * allowed else round(value, 1 - int(np.floor(np.log10(allowed))))
        return Suspect(first, int(self.stops[k]), value, self.rivals[k])

    def _effect(self, k: int) -> Floats:
        """The misfit that an error of 1 in suspect k would leave."""
        error = np.zeros(len(self.spans))
        error[self.firsts[k] : self.stops[k]] = 1.0
        return self.fit.residuals(error)

    def _alike(self, one: int, other: int) -> bool:
        a, b = self._effect(one), self._effect(other)
        return bool((a @ b) ** 2 > 0.999 * (a @ a) * (b @ b))

    def _over_runs(self, values: Floats) -> Floats:
        total = np.append(0.0, np.cumsum(values))
        sums: Floats = total[self.stops] - total[self.firsts]
        return sums

    def _short_list(self, left: Floats, zeros_only: bool) -> list[int]:
        """Ranks all suspects at once, by random probes in place of a solution for each."""
        size, likeness = np.zeros(len(self.firsts)), np.zeros(len(self.firsts))
        for probe in self.probes:
            seen = self._over_runs(probe)
            size += seen**2 / _PROBES
            likeness += seen * (probe @ left)
        size[size < 1e-12] = np.inf  # no loop passes through these
        share, span = self._over_runs(left), self.spans[self.firsts]
        # The first ranking copes with many errors. The second is exact for one.
        rankings = [share**2 / size, likeness**2 / size]
        plausible = self.forgotten & (share * span > 0)
        rankings = [ranking * plausible for ranking in rankings] + ([] if zeros_only else rankings)
        tops = [(ranking, np.argsort(-ranking, kind="stable")[:_SHORT_LIST]) for ranking in rankings]
        return sorted({int(k) for ranking, top in tops for k in top if ranking[k] > 0})

    def _best(self, left: Floats, effects: Floats, chosen: list[int], zeros_only: bool) -> int | None:
        basis = np.linalg.qr(effects)[0] if chosen and not zeros_only else effects[:, :0]
        gains, scores = {}, {}
        for k in sorted({*self._short_list(left, zeros_only), *self.doubted}):
            effect = self._effect(k)
            effect -= basis @ (basis.T @ effect)
            size, share, first = float(effect @ effect), float(effect @ left), self.firsts[k]
            if k in chosen or size < 1e-9:
                continue
            span = float(self.spans[first])
            as_zero = 2 * span * share - span**2 * size if self.forgotten[k] else 0.0
            gains[k] = as_zero if zeros_only else share**2 / size
            # Of those that explain as much, the likeliest is a doubted bar, a forgotten zero, and then a punched field.
            favour = 1.03 if k in self.doubted else 1.0 if self.repeated[first] else 1.0001
            scores[k] = max(1.02 * as_zero, favour * gains[k])
        most = max(scores.values(), default=0.0)
        if most <= 0:
            return None
        best = next(k for k, score in scores.items() if score >= most * (1 - 1e-9))
        rivals = (k for k, gain in gains.items() if gain >= 0.999 * gains[best] and self.firsts[k] != self.firsts[best])
        self.rivals[best] = next((int(self.firsts[k]) for k in rivals if self._alike(k, best)), None)
        return best

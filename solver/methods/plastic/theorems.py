"""The collapse factor by the static theorem, and by the work equation of a mechanism. Neither uses any stiffness."""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
from scipy.optimize import linprog

from kingpost.model.arrays import Floats, Ints
from kingpost.model.records import PointLoad
from kingpost.solver.methods.plastic.sections import Sections
from kingpost.solver.methods.structure.algebra import fitted, largest
from kingpost.solver.methods.structure.element import Span
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.span_loads import SpanLoads

# Finer than the history's, and not in step with them, so that this checks their spacing too.
_DIVISIONS = 6006
_MOST_ROUNDS = 60
_BOUNDLESS = 1e7


def static_factor(loading: Loading) -> float:
    """The largest factor that the frame can balance with no moment above Mp; infinite if bending sets no limit.

    A linear programme in the member forces. It starts with a few sections, and adds the worst until none is over Mp.
    """
    skeleton, sections = loading.skeleton, Sections(loading, _DIVISIONS)
    force = float(np.median(sections.Mp)) / skeleton.arm
    loads = (loading.carried / skeleton.freedom_arms)[skeleton.free]
    load = max(largest(loads), largest(sections.M0) / skeleton.arm, loading.force_scale)
    if not load:
        return inf
    # The unknowns are the row forces and the factor, each in a unit that makes it about 1.
    units = np.append(force * skeleton.row_arms, force / load)
    balance = np.column_stack([skeleton.plain_a[:, skeleton.free].T, -loads / load])
    watched = np.flatnonzero(~sections.is_inner | (np.arange(len(sections.x)) % (_DIVISIONS // 6) == 0))
    for _ in range(_MOST_ROUNDS):
        rows = np.column_stack([sections.influence(watched), sections.M0[watched]]) * units / sections.Mp[watched, None]
        highest = _highest(rows, balance)
        if highest > _BOUNDLESS / 2:
            return inf
        *p, factor = units * _calmest(rows, balance, highest * (1 - 1e-8), sections.piece[watched])
        shares = sections.moments(np.array(p), factor) / sections.Mp
        if largest(shares) < 1 + 3e-7:
            break
        watched = np.union1d(watched, sections.peaks(shares)).astype(np.intp)
    return float(factor / max(1.0, largest(shares)))


def _least(cost: Floats, limits: Floats, most: float, balance: Floats, bounds: list[Any]) -> Floats:
    found = linprog(cost, limits, np.full(len(limits), most), balance, np.zeros(len(balance)), bounds=bounds)
    if not found.success:
        raise np.linalg.LinAlgError(found.message)
    return np.asarray(found.x)


def _highest(rows: Floats, balance: Floats) -> float:
    """The largest factor with no watched section over Mp."""
    bounds = [(None, None)] * (rows.shape[1] - 1) + [(0, _BOUNDLESS)]
    return float(_least(-np.eye(rows.shape[1])[-1], np.vstack([rows, -rows]), 1.0, balance, bounds)[-1])


def _calmest(rows: Floats, balance: Floats, factor: float, pieces: Ints) -> Floats:
    """Of the states at that factor, the one with the least peaks. Any other might pass Mp where nobody watches."""
    count, peaks = rows.shape[1], np.eye(pieces.max() + 1)[pieces]
    limits = np.block([[rows, -peaks], [-rows, -peaks]])
    bounds = [(None, None)] * (count - 1) + [(factor, factor)] + [(0, 1 + 1e-7)] * peaks.shape[1]
    cost = np.append(np.zeros(count), np.ones(peaks.shape[1]))
    return _least(cost, limits, 0.0, np.pad(balance, ((0, 0), (0, peaks.shape[1]))), bounds)[:count]


@dataclass
class Mechanism:
    """Scaled so that the largest rotation is 1. `rotations` and `internal` go by section, and `movements` by freedom.

    `on_nodes` (by freedom) and `on_members` are the work of the unfactored loads. `drops` is the movement along
    its member's local y of each hinge, and of each section that ends a piece.
    """

    sections: list[int]
    rotations: Floats
    internal: Floats
    drops: dict[int, float]
    movements: Floats
    on_nodes: Floats
    on_members: Floats

    @property
    def external(self) -> float:
        return float(self.on_nodes.sum() + self.on_members.sum())

    @property
    def factor(self) -> float:
        return float(self.internal.sum()) / self.external


def mechanism(sections: Sections, turning: dict[int, float]) -> Mechanism:
    """The movement that those hinge rotations give, with every member straight between its hinges."""
    loading, skeleton = sections.loading, sections.skeleton
    which = np.array(sorted(turning), dtype=np.intp)
    rotations = np.array([turning[s] for s in which.tolist()])
    rotations /= largest(rotations)
    kinks = sections.influence(which).T @ rotations * skeleton.row_arms
    movements = np.zeros(skeleton.size)
    movements[skeleton.free] = fitted(skeleton.plain_a[:, skeleton.free], kinks)
    if largest(skeleton.plain_a @ movements - kinks) > 1e-5 * skeleton.arm:
        raise np.linalg.LinAlgError("the hinges make no mechanism")
    movements /= skeleton.freedom_arms

    def work(m: int, span: Span, moments: Floats) -> float:
        local = span.element.turn @ movements[skeleton.freedoms[m]]
        return float((rotations * moments)[sections.member[which] == m].sum() - span.end_forces() @ local)

    def drop(section: int) -> float:
        m = int(sections.member[section])
        unit = SpanLoads(skeleton.elements[m].length)
        unit.add(PointLoad("", "y", 1.0, float(sections.x[section])), np.eye(3), 1.0)
        span = skeleton.elements[m].under(unit)
        return work(m, span, span.cut(sections.x[which], True)[:, 5])

    on_members = np.array([work(m, span, sections.M0[which]) for m, span in enumerate(loading.spans)])
    internal = sections.Mp[which] * np.abs(rotations)
    drops = {s: drop(s) for s in sorted({*turning, *np.flatnonzero(~sections.is_inner).tolist()})}
    return Mechanism(which.tolist(), rotations, internal, drops, movements, loading.nodal * movements, on_members)

"""The collapse of one load case, found hinge by hinge and checked by both theorems."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import named
from kingpost.model.structure import Model
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.plastic.history import History
from kingpost.solver.methods.plastic.theorems import Mechanism, mechanism, static_factor
from kingpost.solver.methods.refusal import Refusal
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton

TOLERANCE = 1e-5
# A·Fy is about Mp/r, so with no Fy this slenderness L/r bounds the axial force of any real member.
_MOST_SLENDER = 200


class Axial(NamedTuple):
    """A share of A·Fy or, if the member has none, of a generous bound on it."""

    share: float
    member: str
    of_squash_load: bool


@dataclass
class Collapse:
    """`mechanism` is None if the history reached none. `static` is the factor by the static theorem."""

    history: History
    mechanism: Mechanism | None
    static: float

    @property
    def factor(self) -> float:
        return self.history.factor

    @property
    def is_confirmed(self) -> bool:
        others = (self.factor, self.mechanism.factor if self.mechanism else inf)
        return all(abs(each - self.static) <= TOLERANCE * self.static for each in others)

    @property
    def safety_factor(self) -> float | None:
        """The collapse load over the load at first yield."""
        return self.factor / first if (first := self.history.first_yield) else None

    def axial_forces(self) -> list[Axial]:
        """The largest axial force at collapse in each member, as a share of what it can carry."""
        loading, found = self.history.sections.loading, []
        for span, rows in zip(loading.spans, loading.skeleton.spans, strict=True):
            element, profile, p = span.element, span.element.profile, self.history.p[rows] / self.factor
            shares = []
            for step, a, b in profile.pieces(span.loads.breaks):
                for x in (a, b):
                    squash = profile.section(step, x).A * profile.material.Fy
                    limit = squash or _MOST_SLENDER * profile.strengths(step, x)[0] / element.length
                    N = self.factor * abs(float(span.cut(np.array([x]), x == a, p)[0, 0]))
                    shares += [Axial(N / limit, element.id, bool(squash))] if limit else []
            if shares and not loading.skeleton.undetermined[rows].any():
                found.append(max(shares))
        return found


def loads_alone(model: Model) -> Model:
    """The model with no settlement, temperature or misfit, none of which changes the collapse factor."""
    cases = [replace(case, settlements=[], temperature=[], misfit=[]) for case in model.load_cases]
    return model if cases == model.load_cases else model.replace(load_cases=cases)


def require_plastic_moments(skeleton: Skeleton) -> None:
    lacking = [
        element.id
        for element in skeleton.elements
        if not element.is_bar
        and not all(element.profile.strengths(step, a)[0] > 0 for step, a, _ in element.profile.pieces())
    ]
    if lacking:
        raise Refusal(
            f"there is no plastic moment for {named('member', lacking)}",
            Phrase("plastic.no_mp", members=", ".join(lacking[:20]) + "…" * (len(lacking) > 20)),
            "give each section its Mp, or give it a shape and its material Fy",
        )


def collapse(force: Force, loading: Loading) -> Collapse:
    static = static_factor(loading)
    if static == inf:
        raise Refusal(
            f"no mechanism of plastic hinges forms under case {loading.id}, at any load factor",
            Phrase("plastic.never", case=loading.id),
            "the loads are carried with no need of bending; check the members' axial strength instead",
        )
    history = History(force, loading)
    return Collapse(history, mechanism(history.sections, history.turning) if history.turning else None, static)

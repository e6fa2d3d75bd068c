"""The results of an analysis, by id and as arrays. Array rows follow `model.nodes` and `model.members`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, Protocol

import numpy as np

from kingpost.model import display
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.blocks import Chapter
from kingpost.model.diagnostics import Diagnostic, UsageError, counted, listed, suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE, Geometry, resultant
from kingpost.model.kinds import all_six, deflections_of, forces_of, freedoms_of, internal_forces_of
from kingpost.model.structure import Id, Model


class Extremes(NamedTuple):
    """The least and greatest value of one quantity, with their distances from node i: each [member]."""

    min: Floats
    min_at: Floats
    max: Floats
    max_at: Floats

    @property
    def peak(self) -> Floats:
        """Whichever of the two is larger in size."""
        return np.where(-self.min > self.max, self.min, self.max)

    @property
    def peak_at(self) -> Floats:
        return np.where(-self.min > self.max, self.min_at, self.max_at)


class Stations(NamedTuple):
    """Points along members, in order. A jump has two, at one x: before it, then after it."""

    member: Ints
    x: Floats
    values: dict[str, Floats]


class Diagrams(Protocol):
    """Internal forces (N, Vy, Vz, T, My, Mz) and displacements along local axes (dx, dy, dz) in one case.

    N is positive in tension, and T by the right-hand rule on the face towards j. Mz is positive when it stretches the
    -y face, and My the -z face. Vy = dMz/dx and Vz = dMy/dx.
    """

    def at(self, member: Ints, x: Floats, after: Bools) -> dict[str, Floats]:
        """Every quantity at the given points, each taken just after or just before x."""

    def stations(self, divisions: int, members: Ints | None = None) -> Stations:
        """Equal divisions of each member, with the points where a load or section changes and the peaks of moment."""

    def extremes(self, quantity: str) -> Extremes:
        """The exact extremes of one quantity in every member."""


class Extreme(NamedTuple):
    value: float
    x: float


@dataclass(frozen=True)
class Mechanism:
    """A movement that strains nothing. `shape` is [node, freedom of the kind], in global axes, at most 1 in size."""

    shape: Floats = field(repr=False)
    description: str


@dataclass(repr=False, eq=False)
class CaseResults:
    """One load case or combination.

    `displacements`, `reactions` and `unbalanced` are [node, freedom of the kind], in global axes. `unbalanced` is the
    load plus the member forces on each node: zero, but for minus the reaction at a support. `end_forces` is
    [member, end i or j, freedom of the kind], what the nodes exert on the member in its local axes. `stress` and
    `strain` are N/A and N/EA at end i. `applied` is the resultant of the loads, as six components about the origin.
    `residual` is the largest force out of balance at a node, as a share of `force_scale`, the case's largest force.
    """

    id: str
    is_combination: bool
    geometry: Geometry
    displacements: Floats
    reactions: Floats
    unbalanced: Floats
    end_forces: Floats
    N: Floats
    stress: Floats
    strain: Floats
    applied: Floats
    residual: float
    force_scale: float
    diagrams: Diagrams

    @cached_property
    def reacted(self) -> Floats:
        """The resultant of the reactions, as six components about the origin."""
        return resultant(all_six(self.reactions, self.geometry.model.kind), self.geometry.points)

    @property
    def overall_residual(self) -> float:
        """What the loads and reactions together leave out of balance, as a share of the forces in the case."""
        reach = max(self.geometry.size, float(np.abs(self.geometry.points).max()))
        left = float(np.abs((self.applied + self.reacted) / [1, 1, 1, reach, reach, reach]).max())
        return left / max(self.force_scale, float(np.abs(self.applied[:3]).max())) if self.force_scale else 0.0

    def displacement(self, node: Id) -> dict[str, float]:
        """`{"ux": ..., "uy": ..., "rz": ...}`"""
        row = self.displacements[_row(self.geometry.node_index, node, "node")]
        return dict(zip(freedoms_of(self.geometry.model.kind), row.tolist(), strict=True))

    def reaction(self, node: Id) -> dict[str, float]:
        """`{"fx": ..., "fy": ..., "mz": ...}`: what the support exerts on the structure."""
        row = self.reactions[_row(self.geometry.node_index, node, "node")]
        return dict(zip(forces_of(self.geometry.model.kind), row.tolist(), strict=True))

    def member(self, id: Id) -> "MemberResults":
        return MemberResults(self, _row(self.geometry.member_index, id, "member"))

    def __repr__(self) -> str:
        kind = self.geometry.model.kind
        peaks = [f"{name} {np.abs(self.diagrams.extremes(name).peak).max():.4g}" for name in internal_forces_of(kind)]
        movement = np.abs(self.displacements[:, : len(deflections_of(kind))]).max()
        what = "Combination" if self.is_combination else "Load case"
        return f"<{what} {self.id!r}: largest displacement {movement:.4g}, {', '.join(peaks)}>"


class MemberResults:
    """One member in one case."""

    def __init__(self, case: CaseResults, row: int) -> None:
        kind = case.geometry.model.kind
        self._diagrams, self._row = case.diagrams, row
        self._quantities = (*internal_forces_of(kind), *deflections_of(kind))
        self.id = case.geometry.model.members[row].id
        self.length = float(case.geometry.lengths[row])
        self.N, self.stress, self.strain = float(case.N[row]), float(case.stress[row]), float(case.strain[row])
        self.i, self.j = (dict(zip(forces_of(kind), end, strict=True)) for end in case.end_forces[row].tolist())

    def at(self, x: float, side: Literal["before", "after"] = "after") -> dict[str, float]:
        """The internal forces and deflections at distance x from node i, on one side of any jump there."""
        if not -LENGTH_TOLERANCE <= x / self.length <= 1 + LENGTH_TOLERANCE:
            raise UsageError.of(f"x = {x:g} is outside member {self.id}, which is {self.length:g} long")
        if side not in ("before", "after"):
            raise UsageError.of(f"{side!r} is not a side", help="use 'before' or 'after'")
        values = self._diagrams.at(np.array([self._row]), np.array([float(x)]), np.array([side == "after"]))
        return {name: float(values[name][0]) for name in self._quantities}

    def stations(self, divisions: int = 10) -> dict[str, Floats]:
        """Arrays of x and of each quantity, ready to plot."""
        stations = self._diagrams.stations(divisions, np.array([self._row]))
        return {"x": stations.x} | {name: stations.values[name] for name in self._quantities}

    def min(self, quantity: str) -> Extreme:
        return Extreme(*self._extremes(quantity)[:2])

    def max(self, quantity: str) -> Extreme:
        return Extreme(*self._extremes(quantity)[2:])

    def _extremes(self, quantity: str) -> list[float]:
        if quantity not in self._quantities:
            raise UsageError.of(f"there is no quantity {quantity!r}", help=f"use one of {', '.join(self._quantities)}")
        return [float(values[self._row]) for values in self._diagrams.extremes(quantity)]

    def __repr__(self) -> str:
        i, j = (", ".join(f"{name} {value:.5g}" for name, value in end.items()) for end in (self.i, self.j))
        return f"<Member {self.id!r}: N {self.N:.5g}; at i {i}; at j {j}>"


class Envelope(NamedTuple):
    """The least and greatest value over the cases, with the id of the governing case: each [member] or [node].

    For a quantity along members, `min_at` and `max_at` are distances from node i. At nodes they are 0.
    """

    min: Floats
    min_at: Floats
    min_case: list[str]
    max: Floats
    max_at: Floats
    max_case: list[str]


@dataclass(repr=False, eq=False)
class Results:
    """`cases` holds the load cases in order, then the combinations. `results["wind"]` picks one by id.

    `mechanisms` are movements on which no load does work. `undetermined` names the inextensible members whose axial
    force statics cannot fix. `working` holds the chapters of the hand methods asked for.
    """

    model: Model
    geometry: Geometry
    cases: list[CaseResults]
    unknowns: int
    indeterminacy: int
    mechanisms: list[Mechanism] = field(default_factory=list)
    undetermined: list[str] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    working: list[Chapter] = field(default_factory=list)

    def __getitem__(self, id: Id) -> CaseResults:
        return self.cases[_row({case.id: k for k, case in enumerate(self.cases)}, id, "case")]

    def __iter__(self) -> Iterator[CaseResults]:
        return iter(self.cases)

    @cached_property
    def node_ids(self) -> list[str]:
        return [node.id for node in self.model.nodes]

    @cached_property
    def member_ids(self) -> list[str]:
        return [member.id for member in self.model.members]

    @cached_property
    def support_rows(self) -> Ints:
        """The rows of the supported nodes, in the order of `model.supports`."""
        return np.array([self.geometry.node_index[each.node] for each in self.model.supports], dtype=np.intp)

    @property
    def enveloped(self) -> list[CaseResults]:
        """The cases that an envelope covers: the combinations or, if there are none, the load cases."""
        return [case for case in self.cases if case.is_combination] or self.cases

    def envelope(self, quantity: str) -> Envelope:
        """The envelope of a quantity along members (`Mz`, `dy`), a displacement (`uy`) or a reaction (`fy`)."""
        each = np.array([self._extremes(case, quantity) for case in self.enveloped])
        ids = np.array([case.id for case in self.enveloped], dtype=object)
        rows = np.arange(each.shape[2])
        low, high = each[:, 0].argmin(axis=0), each[:, 2].argmax(axis=0)
        least = each[low, 0, rows], each[low, 1, rows], ids[low].tolist()
        return Envelope(*least, each[high, 2, rows], each[high, 3, rows], ids[high].tolist())

    def _extremes(self, case: CaseResults, quantity: str) -> Extremes:
        kind = self.model.kind
        along = (*internal_forces_of(kind), *deflections_of(kind))
        if quantity in along:
            return case.diagrams.extremes(quantity)
        at_nodes = (*freedoms_of(kind), *forces_of(kind))
        if quantity not in at_nodes:
            raise UsageError.of(f"there is no quantity {quantity!r}", help=f"use one of {', '.join(along + at_nodes)}")
        values = np.hstack([case.displacements, case.reactions])[:, at_nodes.index(quantity)]
        return Extremes(values, np.zeros_like(values), values, np.zeros_like(values))

    def __repr__(self) -> str:
        warnings = [each.message for each in self.diagnostics if each.severity == "warning"]
        head = f"<Results of {self.model!r} for {listed([repr(case.id) for case in self.cases])}"
        return head + (f"; {counted(len(warnings), 'warning')}: {warnings[0]}>" if warnings else ">")

    def _repr_html_(self) -> str | None:
        return display.as_html(self)


def _row(index: dict[str, int], id: Id, noun: str) -> int:
    if str(id) not in index:
        raise KeyError(f"there is no {noun} {str(id)!r}: {suggestion(str(id), index)}")
    return index[str(id)]

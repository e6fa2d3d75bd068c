"""Checks load cases and combinations."""

from typing import Any

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Log, suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE, PARALLEL, Geometry, field_array, index_array
from kingpost.model.kinds import COMPONENTS, FORCES, FREEDOMS, Kind, freedoms_of
from kingpost.model.load_table import load_table
from kingpost.model.records import DistributedLoad, DistributedMoment, LoadCase, MemberLoad, PointMoment, SpreadLoad
from kingpost.model.validation.checks import LARGEST, Checks

_AS_FRAME: dict[Kind, Kind] = {"plane_truss": "plane_frame", "space_truss": "space_frame"}


class LoadChecks(Checks):
    def __init__(self, geometry: Geometry, log: Log, lengths: Floats) -> None:
        super().__init__(geometry, log)
        self.lengths = lengths
        self.fixed = {support.node: support.fixed for support in self.model.supports}

    def loads(self, case: LoadCase) -> None:
        what = f"load case {case.id}"
        forces = np.stack([field_array(case.nodal, name) for name in FORCES], axis=1)
        stray = np.delete(forces, COMPONENTS[self.kind], axis=1)
        suspect = ~(np.abs(forces) < LARGEST).all(axis=1) | (np.count_nonzero(stray, axis=1) > 0)
        suspect |= index_array(case.nodal, "node", self.geometry.node_index) < 0
        for load in (case.nodal[k] for k in np.flatnonzero(suspect)):
            if self.known_node(load, f"{what} loads") and self.finite(load, f"{what}, node {load.node}"):
                self.lacks(load, f"{what} loads node {load.node} with", [n for n in FORCES if getattr(load, n)], FORCES)
        for each in case.settlements:
            if self.known_node(each, f"{what} moves") and self.finite(each, f"{what}, node {each.node}"):
                moved = [name for name in FREEDOMS if getattr(each, name)]
                self.lacks(each, f"{what} moves node {each.node} in", moved, FREEDOMS)
                held = self.fixed.get(each.node, ())
                if free := [name for name in moved if name in freedoms_of(self.kind) and name not in held]:
                    message = f"{what} settles node {each.node} in {', '.join(free)}, which is not fixed"
                    self.error(each, message, "fix that freedom at the node's support, or remove the settlement")
        for member_load in self.doubtful(case.member):
            if (row := self.loaded_member(member_load, what)) is not None:
                self.member_load(member_load, what, row)
        for misfit in case.misfit:
            if self.loaded_member(misfit, what) is not None and misfit.dL:
                self.lacks(misfit, f"{what}: the misfit of member {misfit.member} acts along", ["ux"], FREEDOMS)
        for heat in case.temperature:
            if self.loaded_member(heat, what) is not None:
                acts = [
                    n for n, value in zip(FREEDOMS, (heat.dT, heat.gradient_y, heat.gradient_z), strict=False) if value
                ]
                self.lacks(heat, f"{what}: the temperature of member {heat.member} acts along local", acts, FREEDOMS)
        weight = list(zip(FORCES, case.self_weight or (), strict=False))
        if self.finite(case, f"{what}, self weight", weight):
            self.lacks(case, f"{what} has self weight along", [name for name, factor in weight if factor], FORCES)

    def doubtful(self, loads: list[MemberLoad]) -> list[MemberLoad]:
        """Clears the plainly sound loads all at once, so that only the rest are looked at one by one."""
        if not loads or not self.model.members:
            return loads
        table, rows = load_table(loads), index_array(loads, "member", self.geometry.member_index)
        (a, b), length = table.span.T, self.lengths[rows]
        sound = (rows >= 0) & (np.abs(table.values) < LARGEST).all(axis=1) & (a >= 0) & ((b <= length) | table.to_end)
        sound &= (a < np.where(table.to_end, length, b)) | ~table.is_spread
        sound &= np.isin(table.axis + 3 * table.is_moment, COMPONENTS[self.kind]) & ~table.projected
        sound &= ~(table.is_moment & self.geometry.is_bar[rows])
        return [loads[k] for k in np.flatnonzero(~sound)]

    def loaded_member(self, load: Any, what: str) -> int | None:
        row = self.geometry.member_index.get(load.member)
        if row is None:
            self.error(load, f"{what} acts on member {load.member}, which does not exist", "correct the member's id")
        return row if row is not None and self.finite(load, f"{what}, member {load.member}") else None

    def member_load(self, load: MemberLoad, what: str, row: int) -> None:
        length = self.lengths[row]
        slack = LENGTH_TOLERANCE * length
        end = (length if load.b is None else load.b) if isinstance(load, SpreadLoad) else load.a
        if min(load.a, end) < -slack or max(load.a, end) > length + slack:
            where = f"from {load.a:g} to {end:g}" if isinstance(load, SpreadLoad) else f"at {load.a:g}"
            message = f"{what}: a load {where} lies outside member {load.member}, which is {length:.10g} long"
            self.error(load, message, "a and b are distances from node i")
        elif isinstance(load, SpreadLoad) and end <= load.a:
            message = f"{what}: a load on member {load.member} starts at {load.a:g} and ends at {end:g}"
            self.error(load, message, "b must be greater than a; leave b out to reach the member's end")
        axis = "xyz".index(load.dir.lower())
        is_moment = isinstance(load, PointMoment | DistributedMoment)
        # A truss member passes a moment in its plane to its nodes as two forces.
        components = COMPONENTS[_AS_FRAME.get(self.kind, self.kind)]
        if axis + 3 * is_moment not in components:
            message = f"{what}: member {load.member} has a {'moment about' if is_moment else 'load along'} {load.dir}"
            self.error(load, f"{message}, which a {self.kind} lacks", "correct dir, or change the kind")
        elif is_moment and self.geometry.is_bar[row]:
            along = self.geometry.projections[row, axis] / length if load.dir.isupper() and length > 0 else axis == 0
            if abs(along) > PARALLEL:
                message = f"{what}: member {load.member} is a truss member, and cannot carry a torque"
                self.error(load, message, "make it a frame member, or remove the load")
        elif isinstance(load, DistributedLoad) and load.projected and load.dir == "x":
            message = f"{what}: member {load.member} has no length projected normal to its own axis"
            self.error(load, message, "remove projected, or give a global dir")

    def combinations(self) -> None:
        cases = [case.id for case in self.model.load_cases]
        for combination in self.model.combinations:
            what = f"combination {combination.id}"
            self.finite(combination, what, combination.factors.items())
            for name in combination.factors:
                if name not in cases:
                    self.error(combination, f"{what} uses {name}, which is not a load case", suggestion(name, cases))

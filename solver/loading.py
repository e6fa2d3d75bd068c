"""The load cases as the equations take them: node loads, settlements, fixed-end forces and free deformations."""

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry, field_array, index_array, resultant
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import LoadCase, NodalLoad, Settlement
from kingpost.solver.elements import Elements
from kingpost.solver.member_loads import MemberLoads
from kingpost.solver.system import System


class Loading:
    """Arrays end in the case. `applied` [6, case] is the resultant of the loads about the origin."""

    def __init__(
        self, cases: list[LoadCase], on_members: list[MemberLoads], elements: Elements, system: System
    ) -> None:
        geometry, components = system.geometry, elements.components
        self.fixed_states = [elements.fixed_state(loads) for loads in on_members]
        self.free_deformations = np.stack([elements.free_deformations(loads) for loads in on_members], axis=2)
        self.fixed_forces = np.zeros_like(self.free_deformations)
        self.settlements = np.stack([_summed(case.settlements, FREEDOMS, geometry)[:, components] for case in cases], 2)
        self.loads, self.sizes = np.zeros_like(self.settlements), np.zeros((system.shape[0], len(cases)))
        self.applied = np.zeros((6, len(cases)))
        for k, (case, fixed) in enumerate(zip(cases, self.fixed_states, strict=True)):
            nodal = _summed(case.nodal, FORCES, geometry)
            self.applied[:, k] = resultant(nodal, geometry.points)
            self.loads[:, :, k] = nodal[:, components]
            self.sizes[:, k] = np.abs(nodal[:, components]) @ system.as_force
            if fixed:
                self.applied[:, k] += resultant(
                    geometry.to_global(fixed.resultant), geometry.points[geometry.ends[:, 1]]
                )
                carried = geometry.to_global(fixed.carried)[..., components]
                self.loads[:, :, k] -= system.on_nodes(carried)
                sizes = np.abs(carried) @ system.as_force
                self.sizes[:, k] += system.on_nodes(np.maximum(sizes, 1e-3 * sizes[:, ::-1]))
                self.fixed_forces[:, :, k] = fixed.forces
        self.loads = system.to_supports(self.loads)


def _summed(records: list[NodalLoad] | list[Settlement], names: tuple[str, ...], geometry: Geometry) -> Floats:
    """[node, 6]"""
    nodes = index_array(records, "node", geometry.node_index)
    return np.stack(
        [np.bincount(nodes, field_array(records, name), len(geometry.points)) for name in names], 1, dtype=float
    )

"""The live results, node by node and member by member, and their comparison with the solver's."""

from collections.abc import Sequence

import numpy as np

from kingpost.formats.xlsx.report.live.formulas import dot, is_constant, total
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.loads import MemberActions
from kingpost.formats.xlsx.report.live.members import AT_I, AT_J, AXIAL, MEMBER, LiveMember
from kingpost.formats.xlsx.report.live.numbering import NODE, Numbering
from kingpost.formats.xlsx.report.live.pages import Grid, Page
from kingpost.formats.xlsx.report.live.solution import Loading, Solution
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Text
from kingpost.model.results import Results

_AGREEMENT = 1e-7


class Answers:
    """Three grids for each case: displacements, member forces and reactions."""

    def __init__(
        self,
        results: Results,
        members: list[LiveMember],
        actions: MemberActions,
        numbering: Numbering,
        loading: Loading,
        solution: Solution,
    ) -> None:
        self._results, self._members, self._actions = results, members, actions
        self._numbering, self._loading, self._solution = numbering, loading, solution
        self._unknown = {place: k for k, place in enumerate(numbering.free)}
        self._row = {(row.member.record.id, row.force): k for k, row in enumerate(numbering.rows) if row.member}
        self._frame = results.model.kind == "plane_frame"
        self._cases: list[list[Grid]] = []

    def write(self, read: Inputs, page: Page) -> None:
        model, numbering = self._results.model, self._numbering
        ends = [f"{name} {end}" for end in "ij" for name in numbering.force_names] * self._frame
        tables: list[tuple[str, Sequence[str], Text, list[str]]] = [
            ("displacements", numbering.names, NODE, self._results.node_ids),
            ("member_forces", ["N", *ends], MEMBER, self._results.member_ids),
            ("reactions", numbering.force_names, NODE, [support.node for support in model.supports]),
        ]
        for k, case in enumerate(self._results.cases):
            if case.is_combination:
                combination = model.combinations[k - len(model.load_cases)]
                values = self._combined([read.factor(combination, each.id) for each in model.load_cases])
            else:
                values = [
                    [self._displacement(node.id, k) for node in model.nodes],
                    [self._end_forces(member, k) for member in self._members],
                    [self._reaction(support.node, k) for support in model.supports],
                ]
            self._cases.append([])
            for (key, headers, corner, labels), rows in zip(tables, values, strict=True):
                self._cases[-1].append(page.matrix(key, labels, headers, rows, brief=k > 0, case=case.id))
                self._cases[-1][-1].corner = corner

    def _combined(self, factors: list[float]) -> list[list[list[float]]]:
        def cell(grids: Sequence[Grid], r: int, c: int) -> float:
            return dot(factors, (0.0 if is_constant(grid.rows[r][c], 0) else grid[r, c] for grid in grids))

        return [
            [[cell(grids, r, c) for c in range(len(row))] for r, row in enumerate(grids[0].rows)]
            for grids in zip(*self._cases[: len(factors)], strict=True)
        ]

    def _displacement(self, node: str, case: int) -> list[float]:
        own = [0.0] * self._numbering.count
        for f in range(len(own)):
            if (node, f) in self._unknown:
                own[f] = self._solution.displacements[self._unknown[node, f], case]
            elif (node, f) in self._loading.settlements:
                own[f] = self._loading.settlements[node, f][case]
        return self._numbering.to_own_axes(node, own, back=True)

    def _force(self, member: LiveMember, force: int, case: int) -> float:
        return self._solution.forces[self._row[member.record.id, force], case] if force in member.forces else 0.0

    def _end_forces(self, member: LiveMember, case: int) -> list[float]:
        N, Mi, Mj = (self._force(member, force, case) for force in (AXIAL, AT_I, AT_J))
        axes = range(len(member.cosines))
        at_i, at_j = ([self._actions.on_node(case, member.record.id, end, axis) for axis in axes] for end in (0, 1))
        axial = N + dot(at_i, member.cosines)
        if not self._frame:
            return [axial]
        shear = (Mi + Mj) / member.length
        end_j = [N - dot(at_j, member.cosines), -shear - dot(at_j, member.normal), Mj]
        return [axial, -axial, shear - dot(at_i, member.normal), Mi, *end_j]

    def _reaction(self, node: str, case: int) -> list[float]:
        numbering, forces = self._numbering, self._solution.forces
        places = [(node, f) for f in range(numbering.count)]
        loads = [self._loading.on_nodes[at][case] if at in self._loading.on_nodes else 0.0 for at in places]
        own = []
        for place, load in zip(places, numbering.to_own_axes(node, loads), strict=True):
            meeting = [(k, row) for k, row in enumerate(numbering.rows) if place in row.terms]
            if place in numbering.held:
                own.append(total(row.terms[place] * forces[k, case] for k, row in meeting) - load)
            else:
                own.append(-total(forces[k, case] for k, row in meeting if row.member is None))
        return numbering.to_own_axes(node, own, back=True)

    def agree_with_solver(self) -> bool:
        results = self._results
        # A rotation counts as the movement that it gives across the structure, and a moment as a force at that arm.
        arms = np.array([1.0, 1.0, results.geometry.size if self._frame else 1.0])[: self._numbering.count]
        for case, grids in zip(results.cases, self._cases, strict=True):
            moved, forces, reactions = (grid.block().values for grid in grids)
            pairs = [(forces[:, 0], case.N), (reactions / arms, case.reactions[results.support_rows] / arms)]
            if self._frame:
                pairs.append((forces[:, 1:].reshape(-1, 2, 3) / arms, case.end_forces / arms))
            scale = max(
                case.force_scale, 1e-6 * self._solution.restraint, *(np.abs(theirs).max() for _, theirs in pairs)
            )
            reach = max(np.abs(case.displacements * arms).max(), 1e-9 * results.geometry.size)
            if not _close(moved * arms, case.displacements * arms, reach):
                return False
            if not all(_close(ours, theirs, scale) for ours, theirs in pairs):
                return False
        return True


def _close(ours: Floats, theirs: Floats, scale: float) -> bool:
    return bool(np.abs(ours - theirs).max() <= _AGREEMENT * scale)

"""What is held: supports, the freedoms that the kind lacks, and movements that nothing resists."""

import numpy as np

from kingpost.formats.calculix.lines import data, in_rows, node_set
from kingpost.formats.calculix.mesh import Mesh
from kingpost.formats.common.equivalents.idle import idle_directions, rigid_movements
from kingpost.formats.common.equivalents.loads import summed_at_nodes
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.diagnostics import Log
from kingpost.model.geometry import support_axes
from kingpost.model.kinds import COMPONENTS, FREEDOMS
from kingpost.model.records import LoadCase

# An equation among all the nodes fills CalculiX's matrix, so it serves only a small structure.
_MOST_TIED = 1000


class Holds:
    """Arrays are [node, ux to rz], in the axes of each node's support."""

    def __init__(self, mesh: Mesh, log: Log) -> None:
        self.mesh, self.geometry, self.model, self.log = mesh, mesh.geometry, mesh.model, log
        geometry, count = self.geometry, len(mesh.tags)
        own = np.isin(np.arange(6), COMPONENTS[self.model.kind])
        self.axes = np.tile(np.eye(3), (count, 1, 1))
        self.fixed = np.zeros((count, 6), dtype=bool)
        self.fixed[:] = ~own
        for support in self.model.supports:
            row = geometry.node_index[support.node]
            self.axes[row] = support_axes(support.angle)
            self.fixed[row] |= [name in support.fixed for name in FREEDOMS]
        # Only the nodes of beams can turn, and those of no element are left out altogether.
        self.exists = np.zeros((count, 6), dtype=bool)
        self.exists[geometry.ends.ravel(), :3] = True
        self.exists[geometry.ends[~geometry.is_bar].ravel()] = True
        for support in self.model.supports:
            self.exists[geometry.node_index[support.node], :3] |= any(support.springs.values())
        self.idle = idle_directions(geometry)
        self.movements = rigid_movements(geometry, self.idle)

    def turned(self, values: Floats, rows: slice | list[int] = slice(None)) -> Floats:
        return np.reshape(values.reshape(-1, 2, 3) @ self.axes[rows].transpose(0, 2, 1), (-1, 6))

    def lines(self) -> list[str]:
        lines = []
        for support in self.model.supports:
            if support.angle:
                tag, axes = self.mesh.numbers.nodes[support.node], support_axes(support.angle)
                lines += [f"** Node {tag} has the axes of its support, at {support.angle:g} degrees"]
                lines += [*node_set(f"AT{tag}", [tag]), f"*TRANSFORM, NSET=AT{tag}", data(*axes[:2].flat)]
        return lines + self._equations()

    def _equations(self) -> list[str]:
        """Holds each idle translation, and each rigid-body movement, at 0 with no force, as kingpost reports them."""
        equations, taken = [], self.fixed[:, :3].copy()
        by_node: dict[int, list[Floats]] = {}
        for each in self.idle:
            if each.direction[:3].any() and self.exists[each.node, 0]:
                by_node.setdefault(each.node, []).append(self.turned(each.direction, [each.node])[0, :3])
        for row, directions in by_node.items():
            equations += self._reduced(np.array(directions), np.array([row]), taken)
        for first in dict.fromkeys(int(each.nodes[0]) for each in self.movements):
            alike = [each for each in self.movements if each.nodes[0] == first]
            shapes = [self.turned(each.shape, each.nodes.tolist())[:, :3].ravel() for each in alike]
            if len(alike[0].nodes) > _MOST_TIED or np.linalg.matrix_rank(shapes, 1e-9) < len(shapes):
                message = "the supports let the structure move as a rigid body, which CalculiX cannot solve"
                self.log.error(message, self.model.origin.place(self.model), "`kingpost check` says what to hold")
                break
            equations += self._reduced(np.array(shapes), alike[0].nodes, taken)
        return ["** Movements that nothing resists are held at 0", "*EQUATION", *equations] if equations else []

    def _reduced(self, rows: Floats, nodes: Ints, taken: Bools) -> list[str]:
        """The equations rows · u = 0. Each starts with a freedom that is in no other, which CalculiX eliminates."""
        pivots, lines = [], []
        for k in range(len(rows)):
            pivots.append(int(np.abs(rows[k] * ~taken[nodes].ravel()).round(12).argmax()))
            rows[k] /= rows[k, pivots[k]]
            rows -= np.outer(rows[:, pivots[k]] * (np.arange(len(rows)) != k), rows[k])
        for row, pivot in zip(rows, pivots, strict=True):
            taken[nodes[pivot // 3], pivot % 3] = True
            terms = [pivot, *(n for n in np.flatnonzero(np.abs(row) > 1e-12).tolist() if n != pivot)]
            if len(terms) == 1:
                self.fixed[nodes[pivot // 3], pivot % 3] = True
                continue
            values = [v for n in terms for v in (self.mesh.tags[nodes[n // 3]], n % 3 + 1, float(row[n]))]
            lines += [str(len(terms)), *in_rows(values, 9)]
        return lines

    def refuse_work(self, case: LoadCase, loads: Floats, inner: dict[int, Floats]) -> None:
        """The equations would carry, in silence, a load that does work on what they hold."""
        loads = loads.copy()
        for row, forces in inner.items():
            arms = np.linspace(0.0, self.geometry.projections[row], len(forces) + 2)[1:-1]
            loads[self.geometry.ends[row, 0]] += [*forces.sum(axis=0), *np.cross(arms, forces).sum(axis=0)]
        sizes = np.abs(loads[:, :3]).sum() + np.abs(loads[:, 3:]).sum() / self.geometry.size
        works = [(each.node, each.direction @ loads[each.node]) for each in self.idle]
        works += [(each.pin.node, (each.shape * loads[each.nodes]).sum()) for each in self.movements]
        if moved := [self.model.nodes[row] for row, work in works if abs(work) > 1e-9 * sizes]:
            message = f"the structure is unstable under load case {case.id}: nothing resists node {moved[0].id}"
            self.log.error(message, self.model.origin.place(moved[0]), "`kingpost check` says what to hold")

    def boundary(self, case: LoadCase) -> list[str]:
        """Each step states all that is held, since CalculiX 2.20 can miss the change of a single value."""
        moves = np.zeros(self.fixed.shape)
        for node, values in summed_at_nodes(case.settlements, FREEDOMS).items():
            moves[self.geometry.node_index[node]] = values
        held = np.argwhere(self.fixed & self.exists).tolist()
        lines = [data(self.mesh.tags[row], k + 1, k + 1, moves[row, k]) for row, k in held]
        return ["*BOUNDARY, OP=NEW", *lines, *(data(tag, 1, 3) for tag in self.mesh.anchors)]

"""Movements that nothing resists. kingpost reports them as 0, while other programs find a singular matrix.

Only the two plain sorts are found here: a node that moves alone, and a whole part that moves as a rigid body.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.equivalents.loads import summed_at_nodes
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.diagnostics import Log
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, FORCES, FREEDOMS
from kingpost.model.records import Member

# Directions that agree to within this are one.
_IN_LINE = 1e-6


class Idle(NamedTuple):
    """A node's row, and a unit movement of it, ux to rz in global axes: a translation or a rotation, never both."""

    node: int
    direction: Floats

    @property
    def freedom(self) -> int | None:
        """Which of the six it is, unless it is skew."""
        k = int(np.abs(self.direction).argmax())
        return k if np.count_nonzero(self.direction) == 1 else None


class RigidMovement(NamedTuple):
    """`shape` is [one of `nodes`, ux to rz]. Holding `pin` stops it."""

    nodes: Ints
    shape: Floats
    pin: Idle


def _held(geometry: Geometry) -> Floats:
    """[node, 6, 6]: projects on the directions that supports hold, with springs or without."""
    held = np.zeros((len(geometry.points), 6, 6))
    for support in geometry.model.supports:
        names = {*support.fixed, *(name for name, stiffness in support.springs.items() if stiffness)}
        rows = np.kron(np.eye(2), support_axes(support.angle))[[name in names for name in FREEDOMS]]
        held[geometry.node_index[support.node]] = rows.T @ rows
    return held


def _resisted(member: Member) -> Bools:
    """[end, local freedom]: the movements of a node that strain a frame member."""
    free = np.array([[name in names for name in FREEDOMS] for names in (member.releases_i, member.releases_j)])
    resisted = np.tile(~free.any(axis=0), (2, 1))
    for shear, moment in ((1, 5), (2, 4)):
        count = free[:, [shear, moment]].sum()
        resisted[:, shear] &= count < 2
        # Shear at a hinge still turns the node, through the arm of a rigid zone.
        arm = resisted[:, shear] & (np.array([member.rigid_i, member.rigid_j]) > 0)
        resisted[:, moment] = (count < 2) & (~free[:, moment] | arm)
    return resisted


def idle_directions(geometry: Geometry) -> list[Idle]:
    """The directions in which a node can move or turn while all else stays still."""
    model, count = geometry.model, len(geometry.points)
    own = np.isin(np.arange(6), COMPONENTS[model.kind])
    resisted = np.ones((len(model.members), 2, 6), dtype=bool)
    resisted[geometry.is_bar, :, 1:] = False
    for k in geometry.special:
        if not geometry.is_bar[k] and (model.members[k].releases_i or model.members[k].releases_j):
            resisted[k] = _resisted(model.members[k])
    held, found = _held(geometry) + np.diag(~own), []
    for part in (slice(0, 3), slice(3, 6)):
        if not own[part].any():
            continue
        stiffness = held[:, part, part].copy()
        for end in range(2 * bool(model.members)):
            rows = geometry.axes * resisted[:, end, part, None]
            np.add.at(stiffness, geometry.ends[:, end], rows.transpose(0, 2, 1) @ rows)
        values, vectors = np.linalg.eigh(stiffness) if count else (np.zeros((0, 3)), stiffness)
        for node in np.flatnonzero(values[:, 0] < _IN_LINE**2):
            for vector in _plainest(vectors[node][:, values[node] < _IN_LINE**2]):
                found.append(Idle(int(node), np.zeros(6)))
                found[-1].direction[part] = vector
    return sorted(found, key=lambda each: each.node)


def _plainest(basis: Floats) -> list[Floats]:
    """Unit vectors that span the same directions as the columns, along the global axes wherever they can be."""
    projector, found = basis @ basis.T, []
    for _ in range(basis.shape[1]):
        k = int(projector.diagonal().round(12).argmax())
        vector = projector[k] / np.sqrt(projector[k, k])
        projector = projector - np.outer(vector, vector)
        found.append(np.where(np.abs(vector) > 1e-12, vector, 0.0))
    return sorted(found, key=lambda vector: int(np.abs(vector).argmax()))


def loaded(geometry: Geometry, idle: list[Idle]) -> list[tuple[str, Idle]]:
    """The idle directions on which a nodal load acts, each with the first load case that does so."""
    model, found = geometry.model, {}
    for case in model.load_cases if idle else ():
        loads = summed_at_nodes(case.nodal, FORCES)
        sizes: dict[str, float] = defaultdict(float)
        for load in case.nodal:
            sizes[load.node] += sum(abs(getattr(load, name)) for name in FORCES)
        for k, each in enumerate(idle):
            id = model.nodes[each.node].id
            if k not in found and id in loads and abs(each.direction @ loads[id]) > _IN_LINE * sizes[id]:
                found[k] = (case.id, each)
    return list(found.values())


def rigid_movements(geometry: Geometry, idle: list[Idle]) -> list[RigidMovement]:
    """The rigid-body movements that the supports allow, less their idle directions.

    They are orthonormal, with a rotation counted as the movement that it gives at the end of a median member.
    """
    model = geometry.model
    if not model.members:
        return []
    own = np.isin(np.arange(6), COMPONENTS[model.kind])
    unit = movement_units(geometry)
    held, strained = _held(geometry) * np.outer(own, own), np.tile(np.diag(own * 1.0), (len(geometry.points), 1, 1))
    for each in idle:
        strained[each.node] -= np.outer(each.direction, each.direction)
    order, found = np.argsort(geometry.parts, kind="stable"), []
    for nodes in np.split(order, np.flatnonzero(np.diff(geometry.parts[order])) + 1):
        if len(nodes) == 1:
            continue
        arms = geometry.points[nodes] - geometry.points[nodes].mean(axis=0)
        modes = np.tile(np.eye(6), (len(nodes), 1, 1))
        modes[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).transpose(0, 2, 1)
        modes = strained[nodes] @ (modes * unit[:, None] / np.repeat([1.0, np.abs(arms).max()], 3))
        _, sizes, turn = np.linalg.svd((held[nodes] @ modes).reshape(-1, 6), full_matrices=False)
        shapes, sizes, _ = np.linalg.svd(modes.reshape(-1, 6) @ turn[sizes < 1e-9].T, full_matrices=False)
        shapes = shapes[:, sizes > _IN_LINE].T.reshape(-1, len(nodes), 6)
        pins = _pins(shapes.copy())
        found += [
            RigidMovement(nodes, shape / unit, Idle(int(nodes[row]), direction))
            for shape, (row, direction) in zip(shapes, pins, strict=True)
        ]
    return found


def movement_units(geometry: Geometry) -> Floats:
    """Factors on ux to rz that make them all lengths."""
    return np.repeat([1.0, np.median(geometry.lengths)], 3)


def _pins(shapes: Floats) -> list[tuple[int, Floats]]:
    """For each shape in turn, the node that moves most and its direction, once the earlier ones are held."""
    pins = []
    for k, shape in enumerate(shapes):
        sizes = np.linalg.norm(shape.reshape(-1, 2, 3), axis=2)
        row, half = divmod(int(sizes.round(12).argmax()), 2)
        direction = shape[row] * np.repeat([1 - half, half], 3) / sizes[row, half]
        pins.append((row, np.where(np.abs(direction) > 1e-12, direction, 0.0)))
        shapes[k + 1 :] -= (shapes[k + 1 :, row] @ direction)[:, None, None] * shape / sizes[row, half]
    return pins


def refuse_idle_loads(geometry: Geometry, idle: list[Idle], log: Log) -> None:
    """For a program that would drop a load on an idle direction in silence."""
    model = geometry.model
    for case, each in loaded(geometry, idle):
        node, way = model.nodes[each.node], "skew" if each.freedom is None else FREEDOMS[each.freedom]
        message = f"the structure is unstable under load case {case}: nothing resists node {node.id} ({way})"
        log.error(message, model.origin.place(node), "add a support or a member there", nodes=(node.id,))

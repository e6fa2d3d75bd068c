"""Puts a mechanism in words: the nodes and directions that move, and the likely cause."""

from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats, Ints, median
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import listed, named, some
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, all_six, freedoms_of, is_flat, is_truss


class Account(NamedTuple):
    """`nodes` are those that move, the furthest first."""

    nodes: tuple[str, ...]
    movement: str
    cure: str
    phrase: Phrase


def account_of(shape: Floats, geometry: Geometry) -> Account:
    """`shape` is [node, freedom of the kind], in global axes."""
    model = geometry.model
    full = all_six(shape, model.kind)
    full[:, 3:] *= geometry.size
    full /= np.abs(full).max()
    translates = np.abs(full[:, :3]).max() > 1e-6
    shown = np.abs(full * ([1, 1, 1, 0, 0, 0] if translates else [0, 0, 0, 1, 1, 1]))[:, COMPONENTS[model.kind]]
    amounts = np.round(np.linalg.norm(shown, axis=1) / shown.max(), 5)
    moving = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
    nodes = tuple(model.nodes[k].id for k in moving)
    directions = tuple(
        name for name, most in zip(freedoms_of(model.kind), shown.max(axis=0), strict=True) if most > 1e-4 * shown.max()
    )
    movement = (
        f"{named('node', nodes)} {'move' if translates else 'turn'}{'s' * (len(nodes) == 1)} in {listed(directions)}"
    )
    parts = np.isin(geometry.parts, geometry.parts[moving])
    rigid = _rigid_movement(full, np.flatnonzero(parts), geometry) if np.count_nonzero(parts) > 1 else None
    phrase = Phrase("report.nodes_move", nodes=some(nodes), directions=", ".join(directions))
    if rigid:
        verb, axis, through = rigid
        how = f"slide along {axis}" if verb == "slide" else f"spin about {axis} through {through}"
        movement = f"{'the whole structure' if parts.all() else 'a part'} can {how}, so that {movement}"
        phrase = Phrase(f"report.can_{verb}", axis=axis) if parts.all() else phrase
    cure = _cure(moving, geometry, bool(rigid), translates) + _near_miss(moving, geometry)
    return Account(nodes, movement, cure, phrase)


def _rigid_movement(full: Floats, nodes: Ints, geometry: Geometry) -> tuple[str, str, str] | None:
    """If the nodes move as one rigid body: "slide" or "spin", the axis, and a point on it."""
    kind = geometry.model.kind
    centre = geometry.points[nodes].mean(axis=0)
    arms = (geometry.points[nodes] - centre) / geometry.size
    modes = np.tile(np.eye(6), (len(nodes), 1, 1))
    modes[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).transpose(0, 2, 1)
    # The rotation of a node where every member is hinged says nothing, unless there is no translation to go by.
    used = [k for k in COMPONENTS[kind] if k < 3 or not full[nodes, :3].any()]
    modes, moved = modes[:, used].reshape(-1, 6), full[nodes][:, used].ravel()
    fit = np.asarray(np.linalg.lstsq(modes, moved, rcond=1e-9)[0], dtype=float)
    if np.abs(modes @ fit - moved).max() > 1e-6 * np.abs(moved).max():
        return None
    shift, turn = fit[:3], fit[3:]
    if np.linalg.norm(turn) < 1e-6 * np.linalg.norm(shift):
        return "slide", _direction(shift), ""
    through = centre + geometry.size * np.cross(turn, shift) / (turn @ turn)
    off_axis = np.linalg.norm(np.cross(geometry.points[nodes] - through, turn / np.linalg.norm(turn)), axis=1)
    if off_axis.min() < 1e-6 * geometry.size:
        return "spin", _direction(turn), f"node {geometry.model.nodes[nodes[off_axis.argmin()]].id}"
    through = np.where(np.abs(through) < 1e-9 * geometry.size, 0.0, through)[: 2 if is_flat(kind) else 3]
    return "spin", _direction(turn), f"({', '.join(f'{value:.5g}' for value in through)})"


def _direction(vector: Floats) -> str:
    unit = np.round(vector / np.linalg.norm(vector), 3) + 0.0
    return (
        "XYZ"[int(np.abs(unit).argmax())] if np.count_nonzero(unit) == 1 else f"({', '.join(f'{v:g}' for v in unit)})"
    )


def _cure(moving: Ints, geometry: Geometry, whole: bool, translates: bool) -> str:
    model = geometry.model
    supported = [geometry.node_index[each.node] for each in model.supports if each.fixed or any(each.springs.values())]
    if not supported:
        return "the structure has no supports; add them"
    if not np.isin(moving, geometry.ends).any():
        return "no member reaches there; join it to the structure, or move its load"
    if not np.isin(geometry.parts[moving], geometry.parts[supported]).all():
        return "that part is not attached to the rest, and has no support of its own; join it or support it"
    if whole:
        return "the supports are too few, or are all parallel or meet at a point; hold it against that movement"
    if not translates:
        return "every member is hinged there; keep one end fixed to the node, or remove the moment"
    if len(model.nodes) > 2 and model.kind == "space_truss" and np.linalg.matrix_rank(geometry.projections) < 3:
        return "the truss is flat, and nothing holds it normal to its plane; hold those nodes, or make it a plane_truss"
    touching = np.flatnonzero(np.isin(geometry.ends, moving).any(axis=1))
    if not is_truss(model.kind) and any(model.members[k].releases_i or model.members[k].releases_j for k in touching):
        return "there are too many hinges; remove a release, or add a support or a brace"
    if len(moving) == 1:
        return "its bars lie in one line or plane, and cannot hold it across that; add a bar or a support"
    return "a panel has no diagonal, or a support is missing; brace it"


def _near_miss(moving: Ints, geometry: Geometry) -> str:
    """Names two nodes that nearly meet and that no member joins, the usual fault of a drawing."""
    reach, nodes = 0.01 * median(geometry.lengths), geometry.model.nodes
    for node in moving[:50]:
        distances = np.linalg.norm(geometry.points - geometry.points[node], axis=1)
        close = np.flatnonzero(distances < reach)
        for other in close[close != node][:5]:
            if not np.isin(geometry.ends, (node, other)).all(axis=1).any():
                return f". Nodes {nodes[node].id} and {nodes[other].id} are {distances[other]:.3g} apart: are they one?"
    return ""

"""Every deck is a space frame. This finds the simpler kind of structure that it may stand for."""

from collections import defaultdict

import numpy as np

from kingpost.formats.common.equivalents.idle import idle_directions, loaded
from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import PARALLEL, Geometry
from kingpost.model.kinds import COMPONENTS, FORCES, FREEDOMS, Kind, freedoms_of, is_flat, is_truss
from kingpost.model.records import DistributedMoment, PointMoment, Support
from kingpost.model.structure import Model


def acting_components(model: Model) -> set[int]:
    """Those along which some load or movement acts."""
    found: set[int] = set()
    for case in model.load_cases:
        found |= {k for k, name in enumerate(FORCES) if any(getattr(load, name) for load in case.nodal)}
        found |= {k for k, name in enumerate(FREEDOMS) if any(getattr(each, name) for each in case.settlements)}
        found |= {"xyz".index(w.dir.lower()) + 3 * isinstance(w, PointMoment | DistributedMoment) for w in case.member}
        for k, name in enumerate(("dT", "gradient_y", "gradient_z")):
            found |= {k for heat in case.temperature if getattr(heat, name)}
        found |= {0 for each in case.misfit if each.dL}
    return found


def narrowed(model: Model, log: Log, *, rods_only: bool) -> Model:
    """Also does what AUTOSPC does: holds each unloaded translation that has no stiffness."""
    geometry, acting = Geometry(model), acting_components(model)
    if not model.members:
        return model
    if rods_only and max(acting, default=0) < 3:
        model.kind = "space_truss"
    idle = idle_directions(geometry)
    touched = np.bincount(geometry.ends.ravel(), minlength=len(model.nodes)) > 0
    busy = {id(each) for _, each in loaded(geometry, idle)}
    idle = [each for each in idle if id(each) not in busy and touched[each.node]]
    still = np.zeros((len(model.nodes), 6))
    for each in idle:
        still[each.node] += each.direction**2
    for support in model.supports:
        still[geometry.node_index[support.node], [FREEDOMS.index(name) for name in support.fixed]] += 1
    if _lies_flat(geometry):
        kinds: tuple[Kind, ...] = ("plane_truss",) if is_truss(model.kind) else ("plane_frame", "grid")
        # Turning about Z mixes x with y, so each pair is counted together.
        sums = {(0, 1): still[touched][:, :2].sum(axis=1) / 2, (2,): still[touched, 2]}
        sums |= {(3, 4): still[touched][:, 3:5].sum(axis=1) / 2, (5,): still[touched, 5]}
        free = {k for ks, held in sums.items() for k in ks if k in COMPONENTS[model.kind] and held.min() < 1 - 1e-9}
        model.kind = next((kind for kind in kinds if _fits(model, kind, acting | free)), model.kind)
    slack: dict[str, list[int]] = defaultdict(list)
    for each in idle:
        if each.freedom is not None and each.freedom < 3 and each.freedom in COMPONENTS[model.kind]:
            slack[model.nodes[each.node].id].append(each.freedom)
    _fit_supports(model, slack, log)
    if is_flat(model.kind):
        for member, z in zip(model.members, geometry.axes[:, 2, 2], strict=True):
            member.y_axis = None if z > 0 or member.y_axis is None else (*member.y_axis[:2], 0.0)
    return model


def _lies_flat(geometry: Geometry) -> bool:
    is_level = np.ptp(geometry.points[:, 2]) <= PARALLEL * geometry.size
    return bool(is_level and np.abs(geometry.axes[:, 1, 2]).max() <= PARALLEL)


def _fits(model: Model, kind: Kind, components: set[int]) -> bool:
    return components <= set(COMPONENTS[kind]) and not (kind == "grid" and any(map(model.is_bar, model.members)))


def _fit_supports(model: Model, slack: dict[str, list[int]], log: Log) -> None:
    supports, own, added = {each.node: each for each in model.supports}, freedoms_of(model.kind), []
    for node, components in slack.items():
        support = supports.setdefault(node, Support(node))
        if more := {FREEDOMS[k] for k in components if k == 2 or not support.angle}:
            support.fixed = (*support.fixed, *more)
            added.append(node)
    for support in supports.values():
        support.fixed = tuple(name for name in own if name in support.fixed)
        support.springs = {name: k for name, k in support.springs.items() if name in own}
    model.supports = [each for each in supports.values() if each.fixed or each.springs]
    if added:
        message = f"a direction with no stiffness and no load is held at {named('grid', added)}, as AUTOSPC holds it"
        log.note(message, model.origin.place(model))

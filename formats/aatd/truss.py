"""Reduces a model to what a deck can hold: bars of one modulus, plain supports, and forces on nodes."""

from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats
from kingpost.model.completeness import require_properties
from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import FREEDOMS, is_flat
from kingpost.model.shapes import by_properties


class Truss(NamedTuple):
    modulus: float
    areas: Floats
    held: Bools  # [node, xyz]
    cases: list[str]
    forces: Floats  # [node, case, xyz]


def as_truss(geometry: Geometry, log: Log) -> Truss:
    require_properties(geometry.model, geometry, log)
    log.raise_errors()
    return Truss(*_stiffness(geometry, log), _held(geometry, log), *_forces(geometry, log))


def _stiffness(geometry: Geometry, log: Log) -> tuple[float, Floats]:
    """The commonest modulus, and the areas that give each bar its stiffness with it."""
    model = geometry.model
    area_of = {section.id: by_properties(section, model.kind).A for section in model.sections}
    areas = np.array(list(area_of.values()))[geometry.section_rows]
    uneven = []
    for k in geometry.special:
        bar, length = model.members[k], float(geometry.lengths[k])
        if bar.segments or bar.rigid_i or bar.rigid_j:
            steps = [(step.length, step.section) for step in bar.segments] or [(length, bar.section)]
            stations = np.cumsum([0.0, *(step for step, _ in steps)])
            flexible = np.diff(np.clip(stations * length / stations[-1], bar.rigid_i, length - bar.rigid_j))
            areas[k] = length / np.sum(flexible / [area_of[section] for _, section in steps])
            uneven.append(bar.id)
    moduli = np.array([material.E for material in model.materials])[geometry.material_rows]
    values, uses = np.unique(moduli, return_counts=True)
    modulus = float(values[uses.argmax()])
    same = "the same stiffness; forces and displacements are kept, but not stresses"
    if uneven:
        log.note(f"a deck's bars are uniform, so the area of {named('member', uneven)} is one that gives {same}")
    if others := [model.members[k].id for k in np.flatnonzero(moduli != modulus)]:
        log.note(f"a deck has one modulus, {modulus:g}, so the area of {named('member', others)} is scaled to {same}")
    return modulus, areas * (moduli / modulus)


def _held(geometry: Geometry, log: Log) -> Bools:
    model = geometry.model
    held = np.zeros((len(model.nodes), 3), bool)
    for support in model.supports:
        codes = np.array([name in support.fixed for name in FREEDOMS[:3]])
        if support.angle and codes[0] != codes[1]:
            if support.angle % 90:
                message = f"the aatd format cannot hold inclined supports (the angle of node {support.node})"
                log.loss(message, model.origin.place(support), "write another format, such as json")
            else:
                codes = codes @ np.abs(support_axes(support.angle)) > 0.5
        held[geometry.node_index[support.node]] = codes
    if is_flat(model.kind):
        held[:, 2] = True
        log.note("a deck is a space truss, so every node is held along Z")
    return held


def _forces(geometry: Geometry, log: Log) -> tuple[list[str], Floats]:
    """The load cases, and then the combinations as further cases."""
    model = geometry.model
    column = {each.id: k for k, each in enumerate(model.load_cases)}
    forces = np.zeros((len(model.nodes), len(column) + len(model.combinations), 3))
    for k, case in enumerate(model.load_cases):
        nodes = np.array([geometry.node_index[load.node] for load in case.nodal], np.intp)
        np.add.at(forces[:, k], nodes, np.reshape([(load.fx, load.fy, load.fz) for load in case.nodal], (-1, 3)))
        if turning := [load for load in case.nodal if load.mx or load.my or load.mz]:
            message = f"the aatd format cannot hold moments (node {turning[0].node} in load case {case.id})"
            log.loss(message, model.origin.place(turning[0]), "write another format, such as json")
    for k, combination in enumerate(model.combinations, len(column)):
        for name, factor in combination.factors.items():
            forces[:, k] += factor * forces[:, column[name]]
    return [*column, *(combination.id for combination in model.combinations)], forces

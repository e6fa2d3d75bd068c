"""Writes the script: the model in OpenSees's own commands, then the part that is the same in every script."""

from importlib.resources import files

from msgspec.structs import replace

from kingpost.formats.common.description import Job
from kingpost.formats.common.equivalents.carried import Carried, carried_to_nodes
from kingpost.formats.common.equivalents.idle import RigidMovement, idle_directions, movement_units, rigid_movements
from kingpost.formats.common.equivalents.ids import Numbering, changed
from kingpost.formats.common.equivalents.loads import misfit_as_temperature, self_weight_as_loads
from kingpost.formats.common.equivalents.members import Parts, split_stepped
from kingpost.formats.common.equivalents.sections import sections_by_properties, with_stand_ins
from kingpost.formats.common.equivalents.spans import to_global
from kingpost.formats.common.plain_text import units_in_words
from kingpost.formats.opensees.code import Code, call, function, literal, table
from kingpost.formats.opensees.loading import Loading
from kingpost.formats.opensees.structure import LARGEST_TAG, Structure, components_of
from kingpost.model.completeness import require_properties
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS
from kingpost.model.structure import Model

_HEAD = '''"""A linear static analysis in OpenSeesPy, written by kingpost.

    python model.py                 prints the results of every case
    python model.py results.json    also saves them, as the cases of a kingpost results document

Results are under the model's own ids. Displacements and reactions are in global axes. End forces are what the nodes
exert on a member, in its local axes, and N is the tension at end i.
"""

import itertools
import json
import math
import random
import sys

import openseespy.opensees as ops
'''


def write_model(model: Model, job: Job) -> bytes:
    geometry = Geometry(model)
    require_properties(model, geometry, job.log)
    job.log.raise_errors()
    loaded = misfit_as_temperature(self_weight_as_loads(sections_by_properties(model)))
    plain, carried = carried_to_nodes(loaded)
    plain, parts = split_stepped(with_stand_ins(plain, components_of(model.kind)), job.log)
    numbers = Numbering.of(plain, LARGEST_TAG)
    numbers.record(job.renaming, parts)
    structure = Structure(plain, numbers)
    idle = idle_directions(geometry)
    movements = rigid_movements(geometry, idle)
    held = idle + [each.pin for each in movements]
    structure.steady(held)
    steadied: list[object] = [(model.nodes[each.node].id, each.direction.tolist()) for each in held]
    pieces = [
        _HEAD + "\n" + _heading(model, structure),
        _build(structure),
        *_load_cases(structure, loaded, carried, geometry),
        "\n".join(
            [
                *_cases(model),
                *_ids(model, structure, parts),
                table(
                    "STEADIED", "Directions, ux to rz, that are held only because nothing else resists them.", steadied
                ),
                _movements(geometry, movements),
            ]
        ),
        files("kingpost.formats.opensees").joinpath("analysis.tmpl").read_text(encoding="utf-8"),
    ]
    return "\n\n".join(pieces).encode("utf-8")


def _heading(model: Model, structure: Structure) -> str:
    lines = [
        f"TITLE = {model.title!r}",
        f"UNITS = {units_in_words(model)!r}",
        f"KIND = {model.kind!r}",
        f"REPORTED = {COMPONENTS[model.kind]}  # which of ux, uy, uz, rx, ry, rz this kind of structure has",
        f"MODELLED = {tuple(structure.components)}  # and which of them an OpenSees node has",
        f"STIFFNESS = {structure.stiffest:.3e}  # force per length: about that of the stiffest member",
        f"HANDLER = {'Transformation' if structure.settles else 'Plain'!r}",
        f"SPAN = {structure.geometry.size:.3e}  # about that of the whole structure",
    ]
    numbers = structure.numbers
    for noun, tags in (("Nodes", numbers.nodes), ("Members", numbers.members)):
        if renamed := changed(tags):
            lines += [
                "",
                f"# {noun} whose tag in OpenSees is not their id:",
                *(f"#   {id!r} is {n}" for id, n in renamed),
            ]
    return "\n".join(lines) + "\n"


def _parameters(structure: Structure) -> str:
    return ", ".join(sorted(structure.large_factors))


def _build(structure: Structure) -> str:
    flat = structure.dimensions == 2
    headings = {
        "nodes": "Nodes",
        "supports": "Supports. One that is skew to the axes is a spring to the ground",
        "plane": "A grid does not move in its own plane",
        "idle": "What nothing else resists. The run stops if one of these takes a force",
        "axes": "Local axes" if flat else "Local axes, by their z",
        "joints": "Rigid zones and releases: the element ends at a node of its own",
        "materials": "Materials of truss members: E",
        "Truss": "Truss members: tag, nodes, A, material",
        "elasticBeamColumn": "Frame members: tag, nodes, " + ("A, E, Iz, axes" if flat else "A, E, G, J, Iy, Iz, axes"),
        "ElasticTimoshenkoBeam": "Frame members that deform in shear: tag, nodes, "
        + ("E, G, A, Iz, Ay, axes" if flat else "E, G, A, J, Iy, Iz, Ay, Az, axes"),
    }
    start = call("ops.model", "basic", "-ndm", structure.dimensions, "-ndf", len(structure.components))
    blocks = [("", [start]), *((heading, structure.lines[key]) for key, heading in headings.items())]
    return function(f"build({_parameters(structure)})", blocks)


def _load_cases(structure: Structure, original: Model, carried: Carried, geometry: Geometry) -> list[str]:
    loading, functions = Loading(structure), []
    for k, (case, before) in enumerate(zip(structure.model.load_cases, original.load_cases, strict=True), 1):
        passed = {
            id: to_global(-ends, geometry.axes[geometry.member_index[id]]) for id, ends in carried[case.id].items()
        }
        blocks = loading.blocks(replace(case, nodal=before.nodal), passed)
        remark = repr(case.id) + (f": {case.title!r}" if case.title else "")
        functions.append(function(f"load_case_{k}({_parameters(structure)})", blocks, remark))
    remark = "# The arguments of those functions, which stand for infinity. The results are extrapolated to it.\n"
    return [*functions, f"{remark}LARGE_FACTORS = {sorted(structure.large_factors)}\n"]


def _cases(model: Model) -> list[str]:
    cases = {case.id: Code(f"load_case_{k}") for k, case in enumerate(model.load_cases, 1)}
    return [
        table("LOAD_CASES", "The function that loads each case.", cases),
        table("COMBINATIONS", "The factor on each load case.", {each.id: each.factors for each in model.combinations}),
    ]


def _ids(model: Model, structure: Structure, parts: Parts) -> list[str]:
    nodes, elements = structure.numbers.nodes, structure.numbers.members
    members = {
        m.id: (nodes[m.i], nodes[m.j], [elements[id] for id in parts.get(m.id, [m.id])], m.y_axis)
        for m in model.members
    }
    return [
        table("NODES", "The tag of each node.", {node.id: nodes[node.id] for node in model.nodes}),
        table(
            "MEMBERS", "Each member's nodes i and j, its elements from i to j, and its y_axis if it has one.", members
        ),
        table("SUPPORTS", "The nodes that have reactions.", [support.node for support in model.supports]),
        table("ATTACHED", "The ground, rigid zone and release nodes that belong to a node.", dict(structure.attached)),
    ]


def _movements(geometry: Geometry, movements: list[RigidMovement]) -> str:
    nodes, own = geometry.model.nodes, list(COMPONENTS[geometry.model.kind])
    shapes: list[object] = [
        {nodes[k].id: shape for k, shape in zip(each.nodes, each.shape[:, own].tolist(), strict=True)}
        for each in movements
    ]
    weights = literal((movement_units(geometry)[own] ** 2).tolist())
    remark = "Rigid-body movements that the supports allow, and the weights under which they are orthonormal."
    return table("FREE_MOVEMENTS", remark, shapes) + f"WEIGHTS = {weights}\n"

"""Writes the input file, with a step for each load case and each combination."""

import dataclasses

import numpy as np
from msgspec.structs import replace

from kingpost.formats.calculix.beams import rectangle_for
from kingpost.formats.calculix.holds import Holds
from kingpost.formats.calculix.lines import LARGEST_ID, data, node_set
from kingpost.formats.calculix.mesh import Mesh
from kingpost.formats.calculix.nodal import nodal_loads
from kingpost.formats.common.description import Job
from kingpost.formats.common.equivalents.carried import carried_to_nodes
from kingpost.formats.common.equivalents.ids import Numbering, changes_in_words
from kingpost.formats.common.equivalents.loads import combinations_as_cases, misfit_as_temperature, self_weight_as_loads
from kingpost.formats.common.equivalents.members import Parts, split_stepped
from kingpost.formats.common.equivalents.sections import sections_by_properties, stretches
from kingpost.formats.common.plain_text import comment, printable, provenance
from kingpost.model.completeness import require_properties
from kingpost.model.diagnostics import Log, named
from kingpost.model.features import Feature, without
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import is_truss
from kingpost.model.records import LoadCase
from kingpost.model.structure import Model

# The shear flexibility that a rectangle may add to a member, as a share of its bending flexibility in sway.
_MOST_EXCESS = 0.1
# Bounds on the largest differences that were found with CalculiX 2.20.
MEASURED_PERCENT = {"plane_frame": 0.5, "grid": 0.1, "space_frame": 2.0}


def write_model(model: Model, job: Job) -> bytes:
    original = Geometry(model)
    require_properties(model, original, job.log)
    job.log.raise_errors()
    model = misfit_as_temperature(self_weight_as_loads(combinations_as_cases(sections_by_properties(model))))
    model = _with_plain_supports(model, job.log)
    _check_torsion(model, original, job.log)
    model, carried = carried_to_nodes(model)
    model, parts = split_stepped(model, job.log)
    geometry, numbers = Geometry(model), Numbering.of(model, LARGEST_ID)
    numbers.cases = {case.id: step for step, case in enumerate(model.load_cases, 1)}
    numbers.record(job.renaming, parts)
    job.renaming.unloaded = {id for members in carried.values() for id in members}
    mesh = Mesh(geometry, numbers)
    holds = Holds(mesh, job.log)
    shown = [tag for tag, exists in zip(mesh.tags[: len(original.points)], holds.exists[:, 0], strict=False) if exists]
    lines = [line for remark in _remarks(original.model, numbers, parts) for line in comment(remark, "**", 100)]
    # A line that starts with a star is a keyword.
    lines += ["*HEADING", printable(model.title).lstrip("* ")[:66] or "kingpost model"]
    lines += [*mesh.lines, *node_set("JOINTS", shown), *holds.lines(), *_steps(holds)]
    if not is_truss(model.kind):
        job.log.note(_inexactness(model), model.origin.place(model))
    return "\n".join([*lines, ""]).encode("ascii")


def _inexactness(model: Model) -> str:
    return (
        "CalculiX expands beams into solids, so its displacements differ from beam theory: by up to "
        f"{MEASURED_PERCENT[model.kind]:g} % of the largest, in the {model.kind.replace('_', ' ')}s that were measured"
    )


def _with_plain_supports(model: Model, log: Log) -> Model:
    """CalculiX has no spring for a beam's rotation, and does not turn a node's rx and ry with its support."""
    sprung = [each for each in model.supports if any(k for name, k in each.springs.items() if name.startswith("r"))]
    turned = [each for each in model.supports if each.angle and model.kind in ("grid", "space_frame")]
    for what, supports in (("rotational springs", sprung), (f"inclined supports in a {model.kind}", turned)):
        if supports:
            message = f"the calculix format cannot hold {what} ({named('node', [each.node for each in supports])})"
            log.loss(message, model.origin.place(supports[0]), "write another format, such as nastran")
    kept = [replace(s, springs={n: k for n, k in s.springs.items() if n.startswith("u")}) for s in model.supports]
    return without(model.replace(supports=kept), [Feature.INCLINED_SUPPORTS] * bool(turned))


def _check_torsion(model: Model, geometry: Geometry, log: Log) -> None:
    """A rectangle that twists as easily as an open section is also soft in shear."""
    materials, sections = {m.id: m for m in model.materials}, {s.id: s for s in model.sections}
    soft = [
        member
        for member, length in zip(model.members, geometry.lengths.tolist(), strict=True)
        if model.kind != "plane_frame" and not model.is_bar(member)
        if any(
            rectangle_for(sections[name], materials[member.material], model.kind, length).excess
            > _MOST_EXCESS * length**2
            for _, _, name in stretches(member, length)
        )
    ]
    if soft:
        message = (
            f"the calculix format cannot hold the sections of {named('member', [member.id for member in soft])}: "
            "no solid rectangle has their stiffness in both torsion and shear"
        )
        log.loss(message, model.origin.place(soft[0]), "write another format, such as nastran")


def _remarks(model: Model, numbers: Numbering, parts: Parts) -> list[str]:
    remarks = [
        provenance(model),
        "Run `ccx NAME`. NAME.dat then has the displacements of each step, in global axes.",
        "CalculiX does not report a mechanism, so run `kingpost check` on the model first.",
        "Loads on members, temperature and misfit are written as the nodal loads that give the same displacements. "
        "The stress of a heated or misfitting member therefore lacks -E times its free strain, and RF is the "
        "reaction plus the load at a node.",
    ]
    if not is_truss(model.kind):
        remarks.append(
            f"{_inexactness(model)}. Each section is a rectangle of the same "
            "stiffness, so the stresses are not those of the real section."
        )
    changes = changes_in_words(dataclasses.replace(numbers, materials={}, sections={}, cases={}), parts)
    return remarks + ["Ids that had to change:"] * bool(changes) + changes


def _steps(holds: Holds) -> list[str]:
    lines, tags = [], holds.mesh.tags
    # The supports are stated in the steps, so there must be one.
    for step, case in enumerate(holds.model.load_cases or [LoadCase("no loads")], 1):
        loads, inner = nodal_loads(case, holds.geometry)
        holds.refuse_work(case, loads, inner)
        forces = dict(zip(tags, holds.turned(loads) * holds.exists, strict=True))
        for row, along in inner.items():
            forces.update(zip(holds.mesh.inner[row], along, strict=True))
        least = 1e-13 * max(np.abs(each).max() for each in forces.values())
        lines += [*comment(f"Step {step} is case {case.id!a}", "**", 100), "*STEP", "*STATIC"]
        lines += holds.boundary(case)
        lines.append("*CLOAD, OP=NEW")
        lines += [data(tag, k, f) for tag, load in forces.items() for k, f in enumerate(load, 1) if abs(f) > least]
        lines += ["*NODE PRINT, NSET=JOINTS, GLOBAL=YES", "U, RF", "*NODE FILE", "U", "*EL FILE", "S", "*END STEP"]
    return lines

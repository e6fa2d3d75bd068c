"""Checks that a consistent model has all that an analysis needs. A bare drawing converts, but does not solve."""

from collections import defaultdict
from typing import Any

import numpy as np

from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import PARALLEL, Geometry
from kingpost.model.kinds import COMPONENTS
from kingpost.model.records import Material, Member, Section
from kingpost.model.shapes import by_properties
from kingpost.model.structure import Model

_WITH = "add it to the input, or supply it from a second file with --with"


def require_properties(model: Model, geometry: Geometry, log: Log) -> None:
    """Logs each material and section property that the analysis needs and the model lacks."""
    if not model.members:
        log.error("the model has no members", model.origin.file, "add the members that join its nodes")
        return
    lacking: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    materials = {material.id: material for material in model.materials}
    sections = {section.id: by_properties(section, model.kind) for section in model.sections}
    weighed = any(any(case.self_weight or ()) for case in model.load_cases)
    for rows in _alike(geometry):
        member = model.members[rows[0]]
        for key in _needs(model, member, materials.get(member.material), sections, weighed):
            lacking[key] += [model.members[k].id for k in rows]
    for case in model.load_cases:
        for heat in case.temperature:
            material = materials.get(model.members[geometry.member_index[heat.member]].material)
            if material and not material.alpha and (heat.dT or heat.gradient_y or heat.gradient_z):
                lacking["material", material.id, "alpha"].append(heat.member)
    records: dict[str, dict[str, Any]] = {"material": materials, "section": {each.id: each for each in model.sections}}
    for (noun, name, value), users in lacking.items():
        ids = list(dict.fromkeys(users))
        if name:
            message = f"{noun} {name} has no {value}, which {named('member', ids)} need{'s' * (len(ids) == 1)}"
        else:
            message = f"{named('member', ids)} {'has' if len(ids) == 1 else 'have'} no {noun} ({value})"
        record = records[noun][name] if name else model.members[geometry.member_index[ids[0]]]
        log.error(message, model.origin.place(record), _WITH)
    if weighed:
        _check_weight(model, geometry, log)
    if model.kind == "space_frame":
        _warn_of_flat_beams(model, geometry, log)


def require_supports_and_loads(model: Model, log: Log, *, loads_needed: bool) -> None:
    """A model with no supports is otherwise left to the stability check, which says what moves."""
    place = model.origin.file
    if not model.load_cases:
        (log.error if loads_needed else log.warning)("the model has no loads", place, _WITH)
    if not model.supports and log.errors:
        log.error("the model has no supports", place, _WITH)


def _alike(geometry: Geometry) -> list[Any]:
    """Groups the rows of members that have the same needs."""
    key = (geometry.material_rows + 1) * (len(geometry.model.sections) + 1) + geometry.section_rows + 1
    key[geometry.special] = -1 - np.arange(len(geometry.special))
    order = np.argsort(key, kind="stable")
    return sorted(np.split(order, np.flatnonzero(np.diff(key[order])) + 1), key=lambda rows: rows[0])


def _needs(
    model: Model, member: Member, material: Material | None, sections: dict[str, Section], weighed: bool
) -> list[tuple[str, str, str]]:
    """What the member lacks, as (material or section, its id, the property). The id is "" if it has none at all."""
    components = () if model.is_bar(member) else COMPONENTS[model.kind]
    released = (*member.releases_i, *member.releases_j)
    # A member hinged at both ends, or free to twist, carries the same forces whatever its stiffness there.
    needed = ["A"] if weighed or (model.kind != "grid" and not member.inextensible) else []
    needed += ["J"] if 3 in components and "rx" not in released else []
    needed += [name for k, name in ((5, "Iz"), (4, "Iy")) if k in components and not _link(model, member, k)]
    names = [name for step in member.segments for name in (step.section, step.section_j) if name]
    names = names or [name for name in (member.section, member.section_j) if name]
    faults = [("section", name, value) for name in names for value in needed if not getattr(sections[name], value)]
    if needed and not (member.section or (member.segments and all(step.section for step in member.segments))):
        faults.append(("section", "", ", ".join(needed)))
    shear_areas = [value for k, value in ((5, "Ay"), (4, "Az")) if k in components]
    sheared = any(getattr(sections[name], value) for name in names for value in shear_areas)
    moduli = ["E", "G"] if sheared or "J" in needed else ["E"]
    if material is None:
        return [*faults, ("material", "", ", ".join(moduli))]
    return faults + [("material", material.id, value) for value in moduli if not getattr(material, value)]


def _link(model: Model, member: Member, component: int) -> bool:
    """Whether the member is hinged at both ends about that axis, and so bends only under loads of its own."""
    turn = "rz" if component == 5 else "ry"
    if turn not in member.releases_i or turn not in member.releases_j:
        return False
    return not any(case.member or case.self_weight for case in model.load_cases)


def _check_weight(model: Model, geometry: Geometry, log: Log) -> None:
    used = [model.materials[k] for k in np.unique(geometry.material_rows) if k >= 0]
    weightless = [material for material in used if not material.weight_density]
    for material in weightless:
        # Among other materials, a weightless one may be meant: a stiff link, for one.
        say = log.error if len(weightless) == len(used) else log.warning
        say(
            f"material {material.id} has no weight_density, which self weight needs",
            model.origin.place(material),
            _WITH,
        )


def _warn_of_flat_beams(model: Model, geometry: Geometry, log: Log) -> None:
    deep = np.array([section.depth > 0 and section.depth != section.width for section in model.sections] + [False])
    sloping = np.hypot(*geometry.directions[:, :2].T) > PARALLEL
    rows = np.flatnonzero(deep[geometry.section_rows] & sloping & ~geometry.is_bar)
    if flat := [model.members[k].id for k in rows if model.members[k].y_axis is None]:
        log.warning(
            f"the section of {named('member', flat)} has its depth parallel to the X-Y plane, as no y_axis is given",
            model.origin.place(model.members[geometry.member_index[flat[0]]]),
            "the depth lies along local y; where Z is up, y_axis [0, 0, 1] stands a beam upright",
            members=tuple(flat),
        )

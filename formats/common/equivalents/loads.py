"""Loads of one sort as loads of another."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from kingpost.formats.common.equivalents.sections import stretches
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import FORCES, FREEDOMS, Direction
from kingpost.model.records import DistributedLoad, LoadCase, MemberLoad, Misfit, Temperature
from kingpost.model.shapes import by_properties
from kingpost.model.structure import Model

_GLOBAL: tuple[Direction, ...] = ("X", "Y", "Z")
# Any value serves a material that has none, since no temperature acts on it.
_ALPHA = 1e-5
_SIZES = (*FORCES, *FREEDOMS, "w1", "w2", "value", "dT", "gradient_y", "gradient_z", "dL")


def each_case(model: Model, change: Callable[[LoadCase], LoadCase]) -> Model:
    cases = [change(case) for case in model.load_cases]
    model.origin.inherit(cases, model.load_cases)
    return model.replace(load_cases=cases)


def self_weight_as_loads(model: Model) -> Model:
    """Self weight becomes distributed loads. The model must have no tapered member."""
    if not any(case.self_weight for case in model.load_cases):
        return model
    areas = {section.id: by_properties(section, model.kind).A for section in model.sections}
    densities = {material.id: material.weight_density for material in model.materials}
    weights = [
        (member.id, weight, a, b if member.segments else None)
        for member, length in zip(model.members, Geometry(model).lengths.tolist(), strict=True)
        for a, b, section in stretches(member, length)
        if (weight := densities.get(member.material, 0.0) * areas.get(section, 0.0))
    ]

    def weighed(case: LoadCase) -> LoadCase:
        factors = [(dir, factor) for dir, factor in zip(_GLOBAL, case.self_weight or (), strict=False) if factor]
        loads: list[MemberLoad]
        loads = [DistributedLoad(id, dir, factor * w, a=a, b=b) for id, w, a, b in weights for dir, factor in factors]
        return replace(case, member=case.member + loads, self_weight=None)

    return each_case(model, weighed)


def flexible_lengths(model: Model) -> dict[str, float]:
    lengths = Geometry(model).lengths.tolist()
    return {m.id: length - m.rigid_i - m.rigid_j for m, length in zip(model.members, lengths, strict=True)}


def misfit_as_temperature(model: Model) -> Model:
    """A misfit becomes the rise that lengthens the member as much. A material with no alpha is given one."""
    misfitting = {each.member for case in model.load_cases for each in case.misfit}
    if not misfitting:
        return model
    material_of = {member.id: member.material for member in model.members if member.id in misfitting}
    needed = set(material_of.values())
    materials = [replace(m, alpha=_ALPHA) if m.id in needed and not m.alpha else m for m in model.materials]
    alphas, lengths = {m.id: m.alpha for m in materials}, flexible_lengths(model)

    def heated(case: LoadCase) -> LoadCase:
        rises = [Temperature(m.member, m.dL / lengths[m.member] / alphas[material_of[m.member]]) for m in case.misfit]
        return replace(case, temperature=case.temperature + rises, misfit=[])

    return each_case(model.replace(materials=materials), heated)


def summed_temperatures(case: LoadCase) -> list[Temperature]:
    """One entry for each member, for formats in which a second would replace the first."""
    found: dict[str, Temperature] = {}
    for heat in case.temperature:
        total = found.setdefault(heat.member, Temperature(heat.member))
        total.dT += heat.dT
        total.gradient_y += heat.gradient_y
        total.gradient_z += heat.gradient_z
    return list(found.values())


def summed_misfits(case: LoadCase) -> list[Misfit]:
    found: dict[str, Misfit] = {}
    for misfit in case.misfit:
        found.setdefault(misfit.member, Misfit(misfit.member)).dL += misfit.dL
    return list(found.values())


def summed_at_nodes(records: list[Any], names: tuple[str, ...]) -> dict[str, list[float]]:
    """The total of nodal loads (`FORCES`) or settlements (`FREEDOMS`) at each node."""
    found: dict[str, list[float]] = {}
    for record in records:
        total = found.setdefault(record.node, [0.0] * 6)
        for k, name in enumerate(names):
            total[k] += getattr(record, name)
    return found


def scaled(load: Any, factor: float) -> Any:
    """Any entry of a load case, times a factor."""
    return replace(load, **{name: factor * value for name in _SIZES if (value := getattr(load, name, None))})


def combinations_as_cases(model: Model) -> Model:
    """Each combination becomes a load case that holds the factored loads, under the same id."""
    cases, added = {case.id: case for case in model.load_cases}, []
    for combination in model.combinations:
        total = LoadCase(combination.id, title=combination.title)
        for id, factor in combination.factors.items():
            case = cases[id]
            for name in ("nodal", "member", "settlements", "temperature", "misfit"):
                getattr(total, name).extend(scaled(load, factor) for load in getattr(case, name) if factor)
            if case.self_weight:
                x, y, z = (
                    a + factor * b for a, b in zip(total.self_weight or (0, 0, 0), case.self_weight, strict=True)
                )
                total.self_weight = (x, y, z)
        added.append(total)
    return model.replace(load_cases=model.load_cases + added, combinations=[])

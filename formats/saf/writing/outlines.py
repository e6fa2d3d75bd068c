"""Sections as SAF's parametric shapes, whose height lies along local z."""

from typing import NamedTuple

from msgspec.structs import replace

from kingpost.formats.common.equivalents.loads import each_case, scaled
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import Direction, Freedom
from kingpost.model.records import LoadCase, Member, MemberLoad, Section
from kingpost.model.shapes import by_properties, rectangle
from kingpost.model.structure import Model

_TURNED: dict[Freedom, Freedom] = {"uy": "uz", "uz": "uy", "ry": "rz", "rz": "ry"}
_TURNED_LOADS: dict[Direction, tuple[Direction, int]] = {"y": ("z", 1), "z": ("y", -1)}


class Outline(NamedTuple):
    """`numbers` has A, Iy, Iz and J in the written axes. `size` is along z and y. If `is_turned`, z is the old y."""

    numbers: Section
    shape: str
    parameters: tuple[float, ...]
    size: tuple[float, float]
    is_turned: bool = False
    is_stand_in: bool = False


def outlines_of(model: Model) -> dict[str, Outline]:
    """For each section that a member has."""
    bowed = {
        heat.member for case in model.load_cases for heat in case.temperature if heat.gradient_y or heat.gradient_z
    }
    heated = {member.section for member in model.members if member.id in bowed}
    used = {member.section for member in model.members}
    return {each.id: _outline(each, model, each.id in heated) for each in model.sections if each.id in used}


def _outline(section: Section, model: Model, is_heated: bool) -> Outline:
    numbers, is_upright = by_properties(section, model.kind), model.kind == "grid"
    H, B, web, flange, D = section.depth, section.width, section.web, section.flange, section.diameter
    size = (H, B) if is_upright else (B, H)
    if section.shape == "rectangle":
        return Outline(numbers, "Rectangle", size, size)
    if section.shape == "circle":
        return Outline(numbers, "Circle", (D,), (D, D))
    if section.shape == "pipe":
        return Outline(numbers, "Pipe", (D, section.wall), (D, D))
    if section.shape == "box" and web == flange:
        return Outline(numbers, "Tube", (*size, web, 0.0, 0.0), size)
    standing = numbers if is_upright else replace(numbers, Iy=numbers.Iz, Iz=numbers.Iy)
    if section.shape == "I":
        return Outline(standing, "I section", (H, B, B, flange, flange, web), (H, B), not is_upright)
    # A T's centroid is off its middle, so that a receiver would find a rise in a pure difference of temperature.
    if section.shape == "T" and not is_heated:
        return Outline(standing, "T section", (H, B, flange, web), (H, B), not is_upright)
    return _stand_in(numbers, model)


def _stand_in(numbers: Section, model: Model) -> Outline:
    """The rectangle with the same A and main I. It also gives what the section lacks because no result needs it."""
    about_y = {"plane_frame": False, "grid": True}.get(model.kind, numbers.Iy > numbers.Iz)
    inertia = numbers.Iy if about_y else numbers.Iz
    area = numbers.A or (12 * (inertia or numbers.J or 1e-4)) ** 0.5
    deep = (12 * inertia / area) ** 0.5 if inertia else area**0.5
    along_z, along_y = size = (deep, area / deep) if about_y else (area / deep, deep)
    own = rectangle(along_y, along_z)
    filled = Section(numbers.id, A=area, Iz=numbers.Iz or own.Iz, Iy=numbers.Iy or own.Iy, J=numbers.J or own.J)
    return Outline(filled, "Rectangle", size, size, is_stand_in=True)


def with_turned_axes(model: Model, outlines: dict[str, Outline]) -> Model:
    """Turns local z to where y was, in members whose shape cannot lie on its side. Use the outlines' numbers after."""
    turned = {member.id for member in model.members if outlines[member.section].is_turned}
    if not turned:
        return model

    def member_turned(member: Member, z: list[float]) -> Member:
        i, j = (tuple(_TURNED.get(name, name) for name in end) for end in (member.releases_i, member.releases_j))
        return replace(member, y_axis=(-z[0], -z[1], -z[2]), releases_i=i, releases_j=j)

    def case_turned(case: LoadCase) -> LoadCase:
        heats = [
            replace(heat, gradient_y=-heat.gradient_z, gradient_z=heat.gradient_y) if heat.member in turned else heat
            for heat in case.temperature
        ]
        return replace(case, member=[_turned(w) if w.member in turned else w for w in case.member], temperature=heats)

    pairs = zip(model.members, Geometry(model).axes[:, 2].tolist(), strict=True)
    members = [member_turned(member, z) if member.id in turned else member for member, z in pairs]
    return each_case(model.replace(members=members), case_turned)


def _turned(load: MemberLoad) -> MemberLoad:
    dir, sign = _TURNED_LOADS.get(load.dir, (load.dir, 1))
    turned: MemberLoad = scaled(replace(load, dir=dir), sign)
    return turned

"""Sections as the programs that know only A, I and J take them."""

from statistics import median

from msgspec.structs import replace

from kingpost.formats.common.equivalents.ids import unused
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS
from kingpost.model.records import Member, Section
from kingpost.model.shapes import by_properties
from kingpost.model.structure import Model


def sections_by_properties(model: Model) -> Model:
    """Shapes become their properties. The model must have no tapered member."""
    return model.replace(sections=[by_properties(section, model.kind) for section in model.sections])


def with_stand_ins(model: Model, components: tuple[int, ...] | None = None) -> Model:
    """Fills the properties that frame members lack because no result depends on them, such as J where rx is released.

    The model must be complete, with its sections by properties. `components` are the freedoms that the receiving
    program has, by default those of the kind.
    """
    needs = {0: "A", 3: "J", 4: "Iy", 5: "Iz"}
    names = [needs[k] for k in components or COMPONENTS[model.kind] if k in needs]
    area = typical_area(model)
    if any(not (member.section or member.segments) for member in model.members):
        spare = Section(unused("stand-in", {section.id for section in model.sections}))
        members = [m if m.section or m.segments else replace(m, section=spare.id) for m in model.members]
        model = model.replace(members=members, sections=[*model.sections, spare])
    frames = [member for member in model.members if not model.is_bar(member)]
    used = {step.section for member in frames for step in member.segments} | {member.section for member in frames}
    twisted = {member.material for member in frames if "J" in names}
    rigid = {member.section for member in model.members if member.inextensible}

    def filled(section: Section) -> Section:
        if section.id not in used:
            return replace(section, A=section.A or area) if section.id in rigid else section
        inertia = max(section.Iz, section.Iy) or (section.A or area) ** 2
        values = {"A": section.A or (area if model.kind != "grid" else inertia**0.5)}
        return replace(section, **{name: getattr(section, name) or values.get(name, inertia) for name in names})

    return model.replace(
        sections=[filled(section) for section in model.sections],
        materials=[replace(m, G=m.E / 2.6) if m.id in twisted and not m.G else m for m in model.materials],
    )


def typical_area(model: Model) -> float:
    """The area that the analysis gives an inextensible member that has none."""
    areas = {section.id: section.A for section in model.sections}
    given = (areas.get(m.segments[0].section if m.segments else m.section) for m in model.members)
    return median([area for area in given if area] or [1.0])


def stretches(member: Member, length: float) -> list[tuple[float, float, str]]:
    """The start, end and section of each step of a member. Typed lengths are scaled to add up exactly."""
    if not member.segments:
        return [(0.0, length, member.section)]
    scale, start, found = length / sum(step.length for step in member.segments), 0.0, []
    for step in member.segments:
        found.append((start, min(length, start + step.length * scale), step.section))
        start = found[-1][1]
    return found


def uniform_bars(model: Model) -> Model:
    """A truss member with steps or rigid zones becomes a uniform one of the same stiffness.

    Cutting it would put a hinge at each step. Its weight changes, so turn self weight into loads first.
    """
    uneven = [k for k, m in enumerate(model.members) if (m.segments or m.rigid_i or m.rigid_j) and model.is_bar(m)]
    if not uneven:
        return model
    lengths, stand_in = Geometry(model).lengths, typical_area(model)
    areas = {each.id: by_properties(each, model.kind).A for each in model.sections}
    members, sections, flexible_share = list(model.members), list(model.sections), {}
    for k in uneven:
        bar, length = members[k], float(lengths[k])
        low, high = bar.rigid_i, length - bar.rigid_j
        give = sum(
            max(0.0, min(b, high) - max(a, low)) / (areas.get(s) or stand_in) for a, b, s in stretches(bar, length)
        )
        sections.append(Section(unused(f"bar {bar.id}", areas), A=length / give))
        areas[sections[-1].id] = sections[-1].A
        members[k] = replace(bar, section=sections[-1].id, segments=(), rigid_i=0.0, rigid_j=0.0)
        flexible_share[bar.id] = (high - low) / length
    cases = [
        replace(case, temperature=[replace(t, dT=t.dT * flexible_share.get(t.member, 1.0)) for t in case.temperature])
        for case in model.load_cases
    ]
    model.origin.inherit(members, model.members)
    return model.replace(members=members, sections=sections, load_cases=cases)

"""What must wait for the --with files: the sections that a deck takes from a catalogue, and the weight of members."""

from collections import defaultdict
from functools import partial
from typing import cast

from kingpost.formats.stress.deck import Deck
from kingpost.model.diagnostics import named
from kingpost.model.kinds import Direction
from kingpost.model.records import DistributedLoad
from kingpost.model.shapes import by_properties, shape_fault
from kingpost.model.structure import Model

_NEEDS = {"plane_frame": "A, Iz", "grid": "J, Iy", "space_frame": "A, J, Iy, Iz"}


def await_sections(deck: Deck) -> None:
    deck.job.after_supply += [partial(_require_sections, deck), partial(_weigh_members, deck)]


def _require_sections(deck: Deck, model: Model) -> None:
    sections = {section.id: section for section in model.sections}
    users = defaultdict(list)
    for member in model.members:
        users[member.section].append(member)
    for name, place in deck.catalogue.items():
        section, members = sections.get(name), users[name]
        if not (section and members) or section.shape or section.A or section.Iz or section.Iy or section.J:
            continue
        is_bent = not all(map(model.is_bar, members))
        needs = _NEEDS[model.kind] if is_bent else "A"
        if is_bent and deck.dialect == "STAAD" and deck.has_shear:
            needs += ", and the shear areas that STAAD counts, Ay and Az"
        what = named("member", [member.id for member in members])
        message = f"section {name} ({what}) comes from a table, and its properties are not in the deck"
        deck.job.log.loss(message, place, f'--with FILE supplies them: give a section "{name}" with {needs}')


def _weigh_members(deck: Deck, model: Model) -> None:
    """The self weight of some members only becomes loads along them."""
    if not any(case.weights for case in deck.cases.values()):
        return
    areas = {each.id: by_properties(each, model.kind).A for each in model.sections if not shape_fault(each)}
    densities = {each.id: each.weight_density for each in model.materials}
    weights = {each.id: areas.get(each.section, 0.0) * densities.get(each.material, 0.0) for each in model.members}
    for case in model.load_cases:
        for weight in deck.cases[case.id].weights if case.id in deck.cases else ():
            place = weight.statement.place()
            for axis, factor in zip("XYZ", weight.factors, strict=True):
                for id in (id for id in weight.members if factor and weights.get(id)):
                    case.member.append(DistributedLoad(id, cast(Direction, axis), factor * weights[id]))
                    model.origin.mark(case.member[-1], place)
            if (weightless := [id for id in weight.members if not weights.get(id)]) and not deck.job.log.errors:
                message = f"the self weight of {named('member', weightless)} lacks a DENSITY or an area"
                say = deck.job.log.loss if len(weightless) == len(weight.members) else deck.job.log.warning
                say(message, place, "add it to the deck, or supply it with --with")

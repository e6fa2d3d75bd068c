"""The constants of each member become the materials of the model."""

from kingpost.formats.stress.constants import STAAD_MATERIALS
from kingpost.formats.stress.deck import Bar, Deck
from kingpost.model.records import Material, Member
from kingpost.model.structure import Model
from kingpost.model.units import STRESS, si_factor


def assign_materials(deck: Deck, model: Model) -> None:
    shared: dict[tuple[object, ...], Material] = {}
    names: set[str] = set()
    heated = {load.member for case in deck.cases.values() for load in case.loads.temperature}
    is_weighed = any(case.weights or case.loads.self_weight for case in deck.cases.values())
    for member in model.members:
        bar = deck.bars[member.id]
        if not bar.constants:
            continue
        needs_G = _needs_shear_modulus(deck, model, member)
        E, G, alpha, density = (bar.constants.get(name, 0.0) for name in ("E", "G", "ALPHA", "DENSITY"))
        G = G or _shear_modulus(deck, model, bar, needs_G)
        key = (bar.material, E, G, alpha, density)
        if key not in shared:
            id = bar.material if bar.material and bar.material not in names else f"M{len(shared) + 1}"
            while id in names or (id != bar.material and id in deck.materials):
                id += "'"
            names.add(id)
            shared[key] = Material(id, E, G, alpha, density)
            model.origin.mark(shared[key], (bar.material_given or bar.statement).place())
        member.material = shared[key].id
        for name, guess in bar.guesses.items():
            matters = {"G": needs_G, "ALPHA": member.id in heated, "DENSITY": is_weighed}.get(name, True)
            if matters and guess not in deck.said:
                deck.assume(guess, (bar.material_given or bar.statement).place())
    model.materials = list(shared.values())


def _needs_shear_modulus(deck: Deck, model: Model, member: Member) -> bool:
    section = deck.bars[member.id].section
    if model.is_bar(member) or section is None:
        return False
    may_shear = section.Ay or section.shear_deformation or (section.id in deck.catalogue and deck.has_shear)
    return model.kind != "plane_frame" or bool(may_shear)


def _shear_modulus(deck: Deck, model: Model, bar: Bar, is_needed: bool) -> float:
    E = bar.constants.get("E", 0.0)
    if "POISSON" in bar.constants:
        return E / (2 * (1 + bar.constants["POISSON"]))
    if not (is_needed and E):
        return 0.0
    place = (bar.material_given or bar.statement).place()
    if deck.dialect != "STAAD" or model.units is None:
        deck.assume("with no G, G = 0.4 E", place)
        return 0.4 * E
    pascals = E * si_factor(model.units, STRESS)
    name = min(STAAD_MATERIALS, key=lambda each: abs(STAAD_MATERIALS[each]["E"] - pascals))
    ratio = STAAD_MATERIALS[name]["POISSON"]
    deck.assume(f"with no G or POISSON, Poisson's ratio is {ratio}, that of {name}, whose E is nearest", place)
    return E / (2 * (1 + ratio))

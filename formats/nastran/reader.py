"""Reads a deck: its lines, then its cards, then the model that the case control selects from them."""

import numpy as np

from kingpost.formats.common.cards.numbers import parse_real
from kingpost.formats.common.description import Job
from kingpost.formats.common.refusals import Refusals
from kingpost.formats.common.source import Source
from kingpost.formats.nastran.bulk import Bulk
from kingpost.formats.nastran.cards import cards_of
from kingpost.formats.nastran.control import Control, Subcase
from kingpost.formats.nastran.elements import Elements, is_rod
from kingpost.formats.nastran.grids import Grids, cleaned
from kingpost.formats.nastran.kinds import acting_components, narrowed
from kingpost.formats.nastran.lines import read_sections
from kingpost.formats.nastran.loads import Loads
from kingpost.formats.nastran.properties import Properties
from kingpost.formats.nastran.rows import rows_of
from kingpost.formats.nastran.stiffness import Stiffness
from kingpost.formats.nastran.strains import Strains
from kingpost.formats.nastran.supports import Supports
from kingpost.model.diagnostics import Place, listed, named
from kingpost.model.records import Combination, LoadCase, Node
from kingpost.model.structure import Model

_PARAMETERS = {"WTMASS": 1.0, "COUPMASS": -1.0, "INREL": 0.0}


def read(source: Source, job: Job) -> Model:
    log, refusals = job.log, Refusals()
    sections = read_sections(source, job)
    # Without an included file, every card that refers to it would be an error too.
    log.raise_errors()
    if sections.beyond:
        refusals.refuse("BEGIN", "superelements and further models are not read", sections.beyond.place())
    control = Control(sections.control, source.place(), log, refusals)
    bulk = Bulk(cards_of(rows_of(sections.bulk, job), log), job, refusals)
    if not bulk.named("GRID"):
        log.raise_errors()
        refusals.report(log, source.place())
        raise log.fatal("the deck has no GRID cards", source.place(), "the bulk data follow BEGIN BULK")
    with np.errstate(all="ignore"):
        return _model(control, bulk, source)


def _model(control: Control, bulk: Bulk, source: Source) -> Model:
    grids, properties = Grids(bulk), Properties(bulk)
    elements = Elements(bulk, grids, properties)
    model = Model("space_frame", control.title)
    model.nodes = [bulk.mark(Node(str(g.id), *cleaned(g.point).tolist()), g.card) for g in grids.table.all()]
    members = elements.table.all()
    model.members = [element.member for element in members]
    used = properties.substances.values
    model.materials = [used[id].material for id in properties.substances.cards if id in used]
    model.sections = list(properties.sections.values())
    _add_supports_and_loads(model, control, bulk, elements)
    properties.report()
    bulk.skip_dependents()
    bulk.refusals.report(bulk.log, source.place())
    bulk.log.raise_errors()

    model.origin.path = source.path
    model.origin.absorb(bulk.places())
    _drop_markers(model, grids)
    rods_only = all(is_rod(element.card) for element in members)
    stiffness = Stiffness(
        members, model, bulk.log, rods_twist=not rods_only or max(acting_components(model), default=0) > 2
    )
    model = narrowed(model, bulk.log, rods_only=rods_only)
    stiffness.fit(model)
    return model


def _drop_markers(model: Model, grids: Grids) -> None:
    """A grid that only gives a direction, or grounds a spring, is no part of the structure."""
    used = {end for member in model.members for end in (member.i, member.j)}
    for case in model.load_cases:
        used |= {load.node for load in case.nodal} | {moved.node for moved in case.settlements}
    if ids := [id for id in sorted(grids.markers) if str(id) not in used]:
        dropped = set(map(str, ids))
        model.nodes = [node for node in model.nodes if node.id not in dropped]
        model.supports = [support for support in model.supports if support.node not in dropped]
        which = named("grid", [str(id) for id in ids])
        message = f"left out, as serving only to give a direction or to ground a spring: {which}"
        grids.bulk.log.note(message, grids.table[ids[0]].card.place())


def _add_supports_and_loads(model: Model, control: Control, bulk: Bulk, elements: Elements) -> None:
    parameters = _parameters(control, bulk)
    loads = Loads(bulk, elements, bulk.sets("SPCD"), parameters["WTMASS"], parameters["COUPMASS"] > 0)
    strains = Strains(bulk, elements)
    subcases = _guessed(control.defaults, loads, strains, bulk) if control.is_absent else control.subcases
    supports = Supports(bulk, elements.grids, subcases or [control.defaults])
    model.supports = supports.records()
    for subcase in subcases or [control.defaults]:
        case = LoadCase(subcase.id, settlements=supports.settlements(subcase), title=_title(subcase, control))
        case.temperature, case.misfit = strains.temperatures(subcase), strains.misfits(subcase)
        if subcase.sets.get("LOAD", (0,))[0]:
            loads.add(case, *subcase.sets["LOAD"])
        if subcases or case.settlements or subcase.sets.keys() - {"SPC"}:
            model.load_cases.append(case)
            model.origin.mark(case, subcase.place)
    for each in control.combinations:
        model.combinations.append(Combination(each.id, control.factors(each), _title(each, control)))
        model.origin.mark(model.combinations[-1], each.place)
    selected = {name for each in subcases or [control.defaults] for name in each.sets}
    for name, sets in (("SPC", supports.direct), ("LOAD", loads.direct)):
        if sets and not selected & ({name} if name == "SPC" else {name, "TEMP", "DEFORM"}):
            message = f"the deck has {name} sets, but its case control selects none"
            bulk.log.warning(message, next(iter(sets.values()))[0].place(), f"add {name} = {next(iter(sets))}")


def _title(subcase: Subcase, control: Control) -> str:
    texts = (subcase.texts.get(name, "") for name in ("LABEL", "SUBTITLE", "TITLE"))
    return next((text for text in texts if text and text != control.title), "")


def _guessed(defaults: Subcase, loads: Loads, strains: Strains, bulk: Bulk) -> list[Subcase]:
    """For bulk data alone: a case for each set, with all the constraints together."""
    place = defaults.place
    defaults.sets["SPC"] = (-1, place)
    subcases: dict[str, Subcase] = {}
    groups = {"LOAD": loads.unused_sets(), "TEMP": strains.temperature_sets, "DEFORM": sorted(strains.misfit_sets)}
    for name, ids in groups.items():
        for id in ids:
            label = f"{name} {id}" if str(id) in subcases else str(id)
            subcases[label] = defaults.below(label, place)
            subcases[label].sets[name] = (id, place)
    if subcases or bulk.named("SPC", "SPC1"):
        cases = f", and each set of loads is a case: {listed(list(subcases))}" if subcases else ""
        message = f"the deck has no case control, so all its SPC sets act together{cases}"
        bulk.log.warning(message, place, "to choose, put SPC = n and LOAD = n above a line BEGIN BULK")
    return list(subcases.values())


def _parameters(control: Control, bulk: Bulk) -> dict[str, float]:
    stated: dict[str, tuple[str, Place]] = {card.text(0): (card.text(1), card.place(1)) for card in bulk.named("PARAM")}
    values = dict(_PARAMETERS)
    for name, (text, place) in (stated | control.parameters).items():
        if name not in values:
            bulk.refusals.skip(f"PARAM {name}" if len(stated) < 6 else "PARAM")
            continue
        try:
            values[name] = parse_real(text) if text else values[name]
        except ValueError:
            bulk.log.error(f"PARAM {name} is {text[:40]!r}, which is not a number", place, "correct it")
        if name == "INREL" and values[name]:
            bulk.refusals.refuse("PARAM INREL", "inertia relief is not modelled", place)
    return values

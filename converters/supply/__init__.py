"""`--with`: a second file supplies what the input lacks."""

from kingpost.converters.supply.actions import add_actions
from kingpost.converters.supply.agreement import agreed_kind, agreed_units
from kingpost.converters.supply.names import Names
from kingpost.converters.supply.properties import assign_members, fill_properties
from kingpost.formats.common.description import Job
from kingpost.model.diagnostics import counted, listed
from kingpost.model.structure import Model


def supply(model: Model, side: Model, job: Job) -> Model:
    """The model with the side file's properties, supports and loads. A name that matches nothing is an error."""
    log, place = job.log, side.origin.place(side)
    model = agreed_kind(model, side, job)
    model, side, scale = agreed_units(model, side, job)
    model.origin.absorb(side.origin)
    if not model.nodes:
        model = model.replace(nodes=list(side.nodes))
    names = Names(model, side, scale, log)
    if not model.members:
        model = names.adopt_members()
    model = fill_properties(assign_members(model, side, names, log), side, log)
    model = add_actions(model, side, names, log)
    log.raise_errors()
    loads = sum(
        len(each) for c in side.load_cases for each in (c.nodal, c.member, c.settlements, c.temperature, c.misfit)
    )
    counts = {
        "material": len(side.materials),
        "section": len(side.sections),
        "support": sum(len(names.nodes(support.node, support)) for support in side.supports),
        "load case": len(side.load_cases),
        "load": loads,
        "combination": len(side.combinations),
    }
    if given := [counted(count, noun) for noun, count in counts.items() if count]:
        log.note(f"supplied {listed(given)}", place)
    elif not (side.members or side.nodes or side.title or side.units):
        log.warning("the side file holds no sections, materials, supports or loads", place, "check that it is the file")
    return model.replace(title=model.title or side.title)

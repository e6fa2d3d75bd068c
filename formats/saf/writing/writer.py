"""Writes SAF 2.2.0, in metric units."""

from collections.abc import Iterable, Iterator

from kingpost.formats.common.description import Job
from kingpost.formats.common.equivalents.loads import misfit_as_temperature
from kingpost.formats.common.equivalents.members import split_stepped
from kingpost.formats.common.equivalents.sections import with_stand_ins
from kingpost.formats.common.figures.projection import up_axis
from kingpost.formats.common.workbook import Book
from kingpost.formats.saf import layout
from kingpost.formats.saf.writing import actions, equivalent, structure
from kingpost.formats.saf.writing.names import Names
from kingpost.formats.saf.writing.outlines import Outline, outlines_of, with_turned_axes
from kingpost.formats.saf.writing.tables import LONGEST_TEXT, Cells, add_entries, add_rows
from kingpost.model.completeness import require_properties
from kingpost.model.diagnostics import listed, named
from kingpost.model.geometry import Geometry
from kingpost.model.records import Units
from kingpost.model.structure import Model
from kingpost.model.units import in_units

# The sheets of loads, in order, with what the name of each row begins with.
_LOAD_SHEETS = {
    layout.POINT_FORCES: "F",
    layout.POINT_MOMENTS: "M",
    layout.LINE_FORCES: "LF",
    layout.LINE_MOMENTS: "LM",
    layout.HEAT: "LT",
    layout.SETTLEMENTS: "D",
}


def write_model(model: Model, job: Job) -> bytes:
    geometry = Geometry(model)
    if not (model.units and model.units.length and model.units.force):
        cure = "say which units its numbers are in with --units, such as --units kN,m"
        job.log.error("SAF needs units, and the model does not state them", model.origin.file, cure)
    require_properties(model, geometry, job.log)
    job.log.raise_errors()
    vertical = "XYZ"[up_axis(geometry)]
    model = equivalent.with_global_supports(in_units(model, Units("m", "kN")), job)
    job.log.raise_errors()
    model = equivalent.with_weight_as_loads(misfit_as_temperature(model), vertical)
    # With no freedom that needs a property, this only gives a section to members that have none.
    model, parts = split_stepped(with_stand_ins(equivalent.with_plain_bars(model, job), components=(1,)), job.log)
    outlines = outlines_of(model)
    model = with_turned_axes(equivalent.in_space(model, job), outlines)
    names = Names(model)
    job.renaming.nodes, job.renaming.cases = names.nodes, names.cases
    job.renaming.members = {id: [name] for id, name in names.members.items()}
    job.renaming.members |= {id: [names.members[part] for part in each] for id, each in parts.items()}
    changes = [f"member {id!r} is cut into {', '.join(job.renaming.members[id])}" for id in parts] + names.changes()
    if changes:
        job.log.note(f"names that had to change, as the sheet Project lists: {listed(changes, 3)}")
    _tell_of_sections(model, outlines, job)
    book = Book(model.title)
    _add_settings(book, model.title[:LONGEST_TEXT], vertical, changes)
    _add_objects(book, model, names, outlines)
    return book.to_bytes()


def _tell_of_sections(model: Model, outlines: dict[str, Outline], job: Job) -> None:
    bent = {member.section for member in model.members if not model.is_bar(member)}
    if rectangles := [id for id, outline in outlines.items() if outline.is_stand_in]:
        # A rectangle of the right area is all that an axial member needs.
        (job.log.warning if bent.intersection(rectangles) else job.log.note)(
            f"SAF needs a shape for {named('section', rectangles)}: a rectangle with the same A and main I is written "
            "beside the true numbers, and a receiver may work from the rectangle",
            model.origin.file,
            "check A, Iy, Iz and It after the import, or give the section a shape",
        )
    if spare := [section.id for section in model.sections if section.id not in outlines]:
        job.log.note(f"left out, as no member uses them: {named('section', spare)}")
    if turned := [id for id, outline in outlines.items() if outline.is_turned]:
        job.log.note(f"members of {named('section', turned)} have local z where y was, as SAF stands a shape along z")
    bars = {member.id for member in model.members if model.is_bar(member)}
    if any(heat.gradient_y and heat.member not in bars for case in model.load_cases for heat in case.temperature):
        message = "a temperature gradient along local y is written with TempR on the +y face, which SAF only implies"
        job.log.warning(message, model.origin.file, "check the sense of bending after the import")


def _add_settings(book: Book, title: str, vertical: str, changes: list[str]) -> None:
    remark = f"Names that had to change: {'; '.join(changes)}" if changes else ""
    remark = remark if len(remark) <= LONGEST_TEXT else f"{remark[:LONGEST_TEXT]}..."
    add_entries(book, "Project", {"Name": title, "Description": remark})
    settings = {
        "Name": title,
        "Source application": "kingpost",
        "SAF Version": "2.2.0",
        "Global coordinate system": f"{vertical} vertical",
        "LCS of cross-section": "ZYX",
        "System of units": "Metric",
        "National code": "EC-Standard-EN",
    }
    add_entries(book, "Model", settings)


def _add_objects(book: Book, model: Model, names: Names, outlines: dict[str, Outline]) -> None:
    geometry = Geometry(model)
    add_rows(book, layout.MATERIALS, structure.material_rows(model, names))
    add_rows(book, layout.SECTIONS, structure.section_rows(outlines, names))
    add_rows(book, layout.NODES, structure.node_rows(model, names))
    add_rows(book, layout.MEMBERS, structure.member_rows(geometry, names))
    add_rows(book, layout.SUPPORTS, structure.support_rows(model, names))
    add_rows(book, layout.HINGES, _numbered(structure.hinge_rows(model, names), "H"))
    add_rows(book, layout.GROUPS, [actions.GROUP] if model.load_cases else [])
    add_rows(book, layout.CASES, actions.case_rows(model, names))
    add_rows(book, layout.COMBINATIONS, actions.combination_rows(model, names))
    loads = actions.load_rows(geometry, names, outlines)
    for sheet, prefix in _LOAD_SHEETS.items():
        add_rows(book, sheet, _numbered(loads[sheet], prefix))


def _numbered(rows: Iterable[Cells], prefix: str) -> Iterator[Cells]:
    return (row | {"Name": f"{prefix}{n}"} for n, row in enumerate(rows, 1))

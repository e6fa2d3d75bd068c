"""Reads the sheets in turn, and accounts for those that are left."""

from dataclasses import replace

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.common.tables.opening import open_sheets
from kingpost.formats.saf.layout import MEMBERS, NODES
from kingpost.formats.saf.reading.cases import read_cases, read_combinations
from kingpost.formats.saf.reading.loads import Loads
from kingpost.formats.saf.reading.members import Framework
from kingpost.formats.saf.reading.properties import Properties
from kingpost.formats.saf.reading.restraints import read_releases, read_supports
from kingpost.formats.saf.reading.rows import Workbook
from kingpost.formats.saf.reading.settings import read_settings
from kingpost.formats.saf.reading.unjoined import warn_of_unjoined_nodes
from kingpost.model.diagnostics import Place, counted, named
from kingpost.model.records import Units
from kingpost.model.structure import Model

# Both go by the start of a sheet's folded name.
_HARMLESS = ("structuralloadgroup", "structuralstorey", "structuralproxy", "structuralcurveedge")
_PLATES = "plates, walls and what acts on them are not modelled"
_REASONS = {
    "structuralsurface": _PLATES,
    "structuraledge": _PLATES,
    "structuralcurvememberrib": _PLATES,
    "relconnectssurface": _PLATES,
    "relconnectsrigid": "rigid links are not modelled",
    "structuralcurveconnection": "supports along a member are not modelled",
    "structuralpointactionfree": "free loads are not modelled",
    "structuralcurveactionfree": "free loads are not modelled",
    "structural": "kingpost does not know this sheet, which may change the results",
    "relconnects": "kingpost does not know this sheet, which may change the results",
}


def read(source: Source, job: Job) -> Model:
    book, file, errors = Workbook(open_sheets(source, job), job), source.place(), job.log.errors
    if lacking := [name for name in (NODES, MEMBERS) if fold(name) not in book.unread]:
        cure = "kingpost reads the line members of a SAF workbook; for other tables, give --from xlsx"
        raise job.log.fatal(f"there is no sheet {' or '.join(lacking)}", file, cure)
    settings = read_settings(book, file)
    book.imperial = settings.imperial
    model = Model("space_frame", settings.title, Units("ft", "kip") if settings.imperial else Units("m", "kN"))
    framework = Framework(book, Properties(book, model, upright=settings.faces[0][0]))
    supports = read_supports(book, framework, model)
    read_releases(book, framework)
    read_cases(book, model, settings.down)
    read_combinations(book, model)
    loads = Loads(book, framework, model, supports, settings.faces)
    _add_members(book, framework, model, file)
    loads.share_out()
    if _account_for_the_rest(book):
        _drop_nodes_of_plates(book, model, file)
    is_faulty = job.log.errors > errors
    book.refusals.report(job.log, file)
    if is_faulty:
        job.log.raise_errors()
    warn_of_unjoined_nodes(model, job.log)
    return model


def _add_members(book: Workbook, framework: Framework, model: Model, file: Place) -> None:
    taken, lines = set(framework.lines), framework.lines.values()
    for line in lines:
        line.finish(taken)
        model.members += line.spans
    model.nodes += framework.nodes.values()
    member_rows = [line.row for line in lines for _ in line.spans]
    node_rows = [framework.node_rows.get(name) for name in framework.nodes]
    model.origin.mark_all(model.members, lambda k: member_rows[k].place())
    model.origin.mark_all(model.nodes, lambda k: row.place() if (row := node_rows[k]) else file)
    if cut := [name for name, line in framework.lines.items() if len(line.spans) > 1]:
        parts = f"{cut[0]}.1, {cut[0]}.2 and so on"
        book.log.note(f"cut at the nodes along them: {named('member', cut)}; the parts are {parts}", file)


def _account_for_the_rest(book: Workbook) -> bool:
    """Names each sheet that was not read. Returns whether there are plates."""
    has_plates = False
    for key, sheet in book.unread.items():
        if not (rows := list(sheet.rows)[1:]):
            continue
        reason = next((reason for start, reason in _REASONS.items() if key.startswith(start)), "")
        if reason and not key.startswith(_HARMLESS):
            book.refusals.refuse(sheet.name, reason, replace(sheet.place(rows[0]), line=rows[0] + 1), count=len(rows))
            has_plates |= reason is _PLATES
        else:
            book.refusals.skip(sheet.name, len(rows))
    return has_plates


def _drop_nodes_of_plates(book: Workbook, model: Model, file: Place) -> None:
    joined = {node for member in model.members for node in (member.i, member.j)}
    if count := len(model.nodes) - len(joined):
        message = f"left out with the plates: {counted(count, 'node')} on no line member, with any supports and loads"
        book.log.note(message, file)
    model.nodes = [node for node in model.nodes if node.id in joined]
    model.supports = [support for support in model.supports if support.node in joined]
    for case in model.load_cases:
        case.nodal = [load for load in case.nodal if load.node in joined]
        case.settlements = [each for each in case.settlements if each.node in joined]

"""A workbook, a text table or a folder of them becomes a model."""

from kingpost.formats.common.description import Job
from kingpost.formats.common.language import entries
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.building.cases import Cases
from kingpost.formats.common.tables.building.directions import numbered_freedoms
from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.echo import echo_supports, echo_tables
from kingpost.formats.common.tables.building.kind import infer_kind, settle_members
from kingpost.formats.common.tables.building.member_loads import MemberLoads
from kingpost.formats.common.tables.building.members import give_features, read_members
from kingpost.formats.common.tables.building.nodal_loads import read_loads_by_number, read_nodal_loads
from kingpost.formats.common.tables.building.nodes import place_by_points, read_nodes
from kingpost.formats.common.tables.building.properties import Catalogue
from kingpost.formats.common.tables.building.remarks import question_remarks, take_units
from kingpost.formats.common.tables.building.scales import Scales
from kingpost.formats.common.tables.building.settings import Settings, read_settings
from kingpost.formats.common.tables.building.sorting import settled
from kingpost.formats.common.tables.building.supports import Supports
from kingpost.formats.common.tables.cells import Sheet
from kingpost.formats.common.tables.finding.loose import notes_of, take_properties, take_settings
from kingpost.formats.common.tables.finding.search import search
from kingpost.formats.common.tables.finding.skipped import report_skipped
from kingpost.formats.common.tables.numbers import Numbers
from kingpost.formats.common.tables.opening import open_sheets
from kingpost.formats.common.tables.table import Table
from kingpost.formats.common.tables.vocabulary import vocabulary_for
from kingpost.model.diagnostics import InputError, listed
from kingpost.model.structure import Model

_EXPECTED = (
    "run a sheet's tables all one way, and head them, such as Node, X, Y for the nodes; "
    "Member, Node i, Node j, E, A for the members; Node, Support "
    "for the supports; and Node, Fx, Fy for the loads. `kingpost new example.xlsx` writes an example, and "
    "--headers FILE adds words of your own"
)
_MARK_ROWS = 5


def read(source: Source, job: Job) -> Model:
    words = vocabulary_for(job)
    sheets = [sheet for sheet in map(_without_results, open_sheets(source, job)) if sheet.rows]
    sweeps = search(sheets, words, job.main)
    settings = read_settings([each for sweep in sweeps for each in take_settings(sweep)], job, words)
    found = [table for sweep in sweeps for table in (*sweep.tables, *take_properties(sweep))]
    tables = settled(found, job, words)
    if not settings.is_ours and not (job.main and settings.kind):
        _require_a_structure(tables, sheets, source, job)
    if skipped := [span for sweep in sweeps for span in report_skipped(sweep, job.log)]:
        job.log.note(f"skipped, as no part of the model: {listed(skipped, 12)}", source.place())
    for sweep in sweeps:
        if sweep.sheet.hidden and any(table.sheet is sweep.sheet for table in tables):
            job.log.warning(
                "this sheet is hidden, and its tables are read", sweep.sheet.place(), "delete it if it is old"
            )
    notes = {sweep.sheet.name: notes_of(sweep) for sweep in sweeps}
    if not settings.is_ours:
        take_units(tables, [text for texts in notes.values() for text in texts], words)
    draft = Draft(tables, job, words, Numbers(sheets, job), Scales(tables, settings.units, job, words), source.place())
    draft.notes = notes
    _build(draft, settings)
    job.log.raise_errors()
    return draft.finish()


def _build(draft: Draft, settings: Settings) -> None:
    model = draft.model
    model.title, draft.is_ours = settings.title, settings.is_ours
    echo_tables(draft)
    read_nodes(draft)
    read_members(draft)
    place_by_points(draft)
    give_features(draft, Catalogue(draft))
    model.kind, draft.kind_is_stated = settings.kind or infer_kind(draft), settings.kind is not None
    settle_members(draft)
    cases = Cases(draft)
    supports = Supports(draft, cases)
    supports.read()
    read_nodal_loads(draft, cases)
    MemberLoads(draft, cases).read()
    if numbered := numbered_freedoms(draft):
        for table in draft.of_sort("freedoms"):
            supports.by_number(table, numbered)
            read_loads_by_number(draft, cases, table, numbered)
    question_remarks(draft)
    supports.finish()
    cases.finish()
    draft.scales.report_assumptions()
    draft.scales.question_main_length(draft.file)
    units = draft.scales.units
    model.units = units if units.length or units.force else None
    if not draft.log.errors:
        echo_supports(draft)


def _without_results(sheet: Sheet) -> Sheet:
    """kingpost marks its own results: a whole sheet near its top, or the rest of a text file."""
    marks = {text.casefold() for text in entries("sheets")["results_mark"].values()}
    for count, (row, cells) in enumerate(sheet.rows.items()):
        if count >= _MARK_ROWS and not sheet.delimiter:
            break
        if any(isinstance(value, str) and len(value) > 30 and value.casefold() in marks for value in cells.values()):
            sheet.rows = {above: sheet.rows[above] for above in sheet.rows if above < row and sheet.delimiter}
            break
    return sheet


def _require_a_structure(tables: list[Table], sheets: list[Sheet], source: Source, job: Job) -> None:
    if any(table.rows and (job.main or table.sort in ("nodes", "members")) for table in tables):
        return
    if not sheets:
        raise InputError.of("the file has no filled cells, or only results", source.place())
    if any(table.rows for table in tables):
        cure = f"if it completes another file, give it with --with; else {_EXPECTED}"
        raise job.log.fatal("no table of nodes or members is found", source.place(), cure)
    row, cells = next(iter(sheets[0].rows.items()))
    message = (
        f"no table with headers that kingpost knows is found; the first cell holds {sheets[0].quoted(row, min(cells))}"
    )
    raise job.log.fatal(message, sheets[0].place(row, min(cells)), _EXPECTED)

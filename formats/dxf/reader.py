"""A drawing becomes a model."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from ezdxf.document import Drawing

from kingpost.formats.common.description import Job
from kingpost.formats.common.drawn import Drawn
from kingpost.formats.common.source import Source
from kingpost.formats.dxf import OPTIONS, inventory, proximity, scale, selection
from kingpost.formats.dxf.contents import Contents, Stroke, gather
from kingpost.formats.dxf.document import load
from kingpost.formats.dxf.finder import Doubt, Finder, bring_to_level, shrink_huge_text
from kingpost.formats.dxf.flaws import Flaws
from kingpost.formats.dxf.loads import Loads
from kingpost.formats.dxf.marks import layer_statement
from kingpost.formats.dxf.network import TOLERANCE, Network, join
from kingpost.formats.dxf.numbering import number
from kingpost.formats.dxf.orientation import Orientation, orient
from kingpost.formats.dxf.properties import Properties
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.sheet import sheet_members
from kingpost.formats.dxf.stamps import Stamp
from kingpost.formats.dxf.supports import AT_NODES, echo_supports, read_supports
from kingpost.formats.dxf.unread import report_unread
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Place, counted
from kingpost.model.limits import Limits
from kingpost.model.records import Node
from kingpost.model.structure import Model

_RAISE = "if the drawing is sound, raise the limit with --limit entities=NUMBER"


@dataclass
class Lines:
    """The lines that are members."""

    ends: Floats
    strokes: list[Stroke]
    stamps: list[Stamp | None]
    tolerance: float
    limits: Limits

    def joined(self, extra: Floats | None = None) -> Network:
        return join(self.ends, self.stamps, self.tolerance, self.limits, extra)


def read(source: Source, job: Job) -> Model:
    return interpret(load(source, job.log), source, job)


def interpret(document: Drawing, source: Source, job: Job) -> Model:
    reading = Reading(source, job)
    contents = _contents(document, reading)
    try:
        why = selection.reasons(contents, reading.settings.get("layers"), job.limits)
        lines, network = _structure(document, contents, why, reading)
        shrink_huge_text(reading.marks, network)
        if reading.is_level:
            bring_to_level(reading.marks, network)
        finder, crossings = _joints(lines, network, contents, reading)
    except proximity.Crowded:
        cure = f"erase the overlaps, as OVERKILL does, or choose the structure's layers with --layers; {_RAISE}"
        raise job.log.fatal("the lines lie on one another far too often to be members", reading.place(), cure) from None
    network = finder.network
    orientation = orient(network.points, lines.tolerance, reading)
    model = Model(orientation.kind, reading.settings.get("title", ""))
    summary = f"read {counted(len(finder.numbering.nodes), 'node')} and {counted(len(network.ends), 'member')}"
    cure = "" if "kind" in reading.settings else "--kind states another kind"
    table = inventory.layer_table(contents, why)
    job.log.note("\n".join([f"{summary}, as a {model.kind}", *table]), reading.place(), cure)
    points = orientation.to_model(finder.numbering.points)
    header = scale.header_unit(document, reading)
    extents = np.ptp(points, axis=0).tolist()
    units = scale.drawing_units(reading, header, extents if extents[2] else extents[:2])
    scale.convert_values(reading, units)
    model.units = units if units.length or units.force else None
    flaws = Flaws(reading, finder, lines.strokes, lines.stamps)
    flaws.report_joints(lines.ends, crossings)
    _fill(model, points, lines, reading, finder, orientation)
    supplied_loads = Loads(model, reading, finder, orientation).read()
    inventory.report_skipped(contents, why, finder, reading)
    report_unread(contents.hidden_marks, finder, reading)
    if job.main is None:
        job.after_supply.append(flaws.report_free_ends)
    options = {each.name: reading.settings[each.name] for each in OPTIONS if each.name in reading.settings}
    model.origin.kept["drawing"] = Drawn(
        source,
        options,
        orientation.axes,
        orientation.offset,
        units,
        header,
        bool(scale.stated_length(reading)),
        _marked_nodes(contents, finder),
        supplied_loads,
    )
    return model


def _contents(document: Drawing, reading: Reading) -> Contents:
    arcs = reading.job.options.get("arcs", 0)
    contents = gather(document, reading.place(), reading.job, arcs)
    reading.marks = contents.marks
    reading.settle()
    if int(reading.settings.get("arcs", 0)) != arcs:
        contents = gather(document, reading.place(), reading.job, int(reading.settings["arcs"]))
    # A POINT says what its layer is called.
    for point in contents.points:
        if (said := layer_statement(point.layer)) and said.about("force", *AT_NODES):
            point.statements = [said]
    reading.marks = contents.marks + [point for point in contents.points if point.statements]
    reading.question_points()
    inventory.check_layers(contents, reading)
    return contents


def _structure(document: Drawing, contents: Contents, why: list[str], reading: Reading) -> tuple[Lines, Network]:
    """The border of a sheet is found among the joined lines, and the rest are then joined afresh."""

    def chosen() -> tuple[list[int], Lines, Network]:
        rows = [row for row, reason in enumerate(why) if not reason]
        ends = contents.lines[rows]
        tolerance = reading.settings.get("tolerance", TOLERANCE * proximity.diagonal(ends))
        # Even exact ends differ in their last digits once a block has placed them.
        tolerance = max(tolerance, 1e-14 * float(np.abs(ends).max(initial=0.0)), 1e-60)
        strokes, stamps = [contents.strokes[k] for k in rows], [contents.stamps[k] for k in rows]
        lines = Lines(ends, strokes, stamps, tolerance, reading.job.limits)
        if not rows or not len((network := lines.joined()).ends):
            if "tolerance" in reading.settings and rows:
                raise reading.log.fatal(
                    "every line is shorter than the tolerance", reading.place(), "give a smaller one"
                )
            raise inventory.no_members(document, contents, why, reading)
        return rows, lines, network

    rows, lines, network = chosen()
    on_sheet = network.covers[sheet_members(network, reading.marks)[network.covers[:, 1]], 0]
    if dropped := [rows[line] for line in on_sheet if not lines.stamps[line]]:
        for row in dropped:
            why[row] = "border or title block"
        _, lines, network = chosen()
    reading.is_level = bool(np.ptp(network.points[:, 2]) <= lines.tolerance)
    return lines, network


def _joints(lines: Lines, network: Network, contents: Contents, reading: Reading) -> tuple[Finder, Floats | None]:
    """Adds the nodes that no end makes: at crossings on request, and wherever a support stands along a line."""
    crossings = proximity.crossings(network.members, network.ends, lines.tolerance, lines.limits)
    extra: list[Floats] = []
    if reading.settings.get("join_crossings"):
        if crossings is None:
            raise reading.log.fatal(
                "the lines are too crowded to find their crossings", reading.place(), f"split them in CAD; {_RAISE}"
            )
        reading.job.limits.require("entities", len(crossings), "crossings to join", reading.place())
        extra += list(crossings)
    finder = Finder(network, number(network, lines.stamps, contents.points), contents.points)
    for mark, _ in reading.statements(*AT_NODES):
        with suppress(Doubt):
            if (spot := finder.spot(mark)) and spot.node < 0:
                extra.append(spot.point)
    if extra:
        network = lines.joined(np.array(extra))
        finder = Finder(network, number(network, lines.stamps, contents.points), contents.points)
    return finder, crossings


def _fill(
    model: Model, points: Floats, lines: Lines, reading: Reading, finder: Finder, orientation: Orientation
) -> None:
    network, numbering = finder.network, finder.numbering
    _swap_ends(reading, finder)
    properties = Properties(reading, finder, lines.strokes, lines.stamps, model.origin)
    nodes = [Node(name, *point) for name, point in zip(numbering.nodes, points.tolist(), strict=True)]
    members = list(properties.members())

    def member_place(row: int) -> Place:
        return reading.place(lines.strokes[network.line[row]].layer, network.members[row].mean(axis=0))

    model.origin.mark_all(nodes, lambda row: reading.place("", numbering.points[row]))
    model.origin.mark_all(members, member_place)
    model.nodes = [nodes[row] for row in numbering.node_order]
    model.members = [members[row] for row in numbering.member_order]
    model.materials, model.sections = (
        list(each.records.values()) for each in (properties.materials, properties.sections)
    )
    properties.echo()
    read_supports(model, reading, finder, orientation)
    echo_supports(model, reading)


def _swap_ends(reading: Reading, finder: Finder) -> None:
    """A side file may have run a member from right to left, and its loads were then written so."""
    for mark in reading.marks:
        if mark.stamp and mark.stamp.swap and (span := finder.stamped_span(mark)):
            for each in (finder.network.ends, finder.network.members):
                each[span.rows] = each[span.rows, ::-1]


def _marked_nodes(contents: Contents, finder: Finder) -> dict[str, list[str]]:
    dots = [point for point in contents.points if not point.stamp]
    marked: dict[str, dict[str, None]] = defaultdict(dict)
    for point, row in zip(dots, finder.nodes_at([point.at for point in dots]), strict=True):
        if row >= 0:
            marked[point.layer][finder.numbering.nodes[row]] = None
    return {layer: list(ids) for layer, ids in marked.items()}

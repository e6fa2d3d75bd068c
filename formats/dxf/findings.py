"""What `check` found, on a drawing: each problem circled on a layer of its own, and the shape of each mechanism."""

from contextlib import suppress
from textwrap import wrap

import numpy as np
from ezdxf.document import Drawing
from ezdxf.math import OCS, Vec3

from kingpost.formats.common.description import LIKELY, Findings, Job
from kingpost.formats.common.drawn import drawn_from
from kingpost.formats.common.figures.curves import mechanism_lines
from kingpost.formats.common.language import say
from kingpost.formats.dxf import naming, proximity, recognise
from kingpost.formats.dxf.base import drawing_scale
from kingpost.formats.dxf.canvas import Canvas
from kingpost.formats.dxf.document import load_copy, new_document, purge_annotation, to_bytes
from kingpost.formats.dxf.writer import draw_model
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import Diagnostic, InputError, Log
from kingpost.model.geometry import Geometry
from kingpost.model.structure import Model
from kingpost.model.validation import validate

_COLOURS = {"error": 1, "warning": 30}
_RADIUS, _WIDTH = 2.0, 110
_MOST_MECHANISMS = 12


def write_findings(findings: Findings, job: Job) -> bytes:
    problems = [each for each in findings.diagnostics if each.severity != "note"]
    geometry = Geometry(findings.model or Model("plane_truss"))
    canvas = _canvas(findings, geometry, problems)
    taken: dict[tuple[int, int], int] = {}
    layers = [canvas.layer(f"{naming.ANNOTATION}PROBLEM_{k}", _COLOURS[p.severity]) for k, p in enumerate(problems, 1)]
    for number, (problem, layer) in enumerate(zip(problems, layers, strict=True), 1):
        for point in _points(problem, geometry, canvas, findings.source.name):
            _circle(canvas, point, str(number), layer, taken)
    shapes = []
    for number, mechanism in enumerate(findings.mechanisms[:_MOST_MECHANISMS], 1):
        shapes.append(layer := canvas.layer(f"{naming.ANNOTATION}MECHANISM_{number}", 6))
        lines = mechanism_lines(geometry, mechanism) @ canvas.matrix + canvas.offset
        for start, end in lines[np.abs(canvas.to_paper(lines) - canvas.members).max(axis=(1, 2)) > 1e-3].tolist():
            canvas.space.add_line(start, end, {"layer": layer})
        canvas.cover(canvas.to_paper(lines.reshape(-1, 3)))
        if number > 1:
            canvas.document.layers.get(layer).off()
    title = Phrase("dxf.problems" if problems else "dxf.no_problems")
    canvas.column([say(title, job.lang)], canvas.layer(f"{naming.ANNOTATION}PROBLEMS"))
    for number, (problem, layer) in enumerate(zip(problems, layers, strict=True), 1):
        _paragraph(
            canvas, f"{number}. {problem.severity}: {problem.message}{f' ({problem.help})' * bool(problem.help)}", layer
        )
    for number, (mechanism, layer) in enumerate(zip(findings.mechanisms, shapes, strict=False), 1):
        _paragraph(canvas, f"{say(Phrase('dxf.mechanism'), job.lang)} {number}: {mechanism.description}", layer)
    canvas.zoom()
    return to_bytes(canvas.document)


def _paragraph(canvas: Canvas, text: str, layer: str) -> None:
    canvas.low[1] += 2
    canvas.column([naming.safe_text(line) for line in wrap(text[:1500], _WIDTH, subsequent_indent="    ")], layer)


def _is_sound(model: Model) -> bool:
    log = Log()
    with suppress(InputError):
        validate(model, log)
    return bool(model.members) and not log.errors


def _canvas(findings: Findings, geometry: Geometry, problems: list[Diagnostic]) -> Canvas:
    """On the user's own drawing if it can be opened, and else on as much of the model as can be drawn."""
    document: Drawing | None = None
    if recognise(findings.source) >= LIKELY:
        with suppress(InputError):
            purge_annotation(document := load_copy(findings.source))
    model, matrix, offset = geometry.model, np.eye(3), np.zeros(3)
    if document and (drawn := drawn_from(model)):
        matrix, offset = drawn.axes * drawing_scale(model, drawn), drawn.offset
    if _is_sound(model):
        return Canvas.of(document, geometry, matrix, offset) if document else draw_model(model)
    lines = geometry.points[geometry.ends[(geometry.ends >= 0).all(axis=1)]].reshape(-1, 2, 3)
    if document and not len(lines):
        own = [(each.dxf.start.xyz, each.dxf.end.xyz) for each in document.modelspace() if each.dxftype() == "LINE"]
        spots = [_padded(each.place.point) for each in problems if each.place and each.place.point]
        lines = np.array(own or list(zip(spots, spots[::-1], strict=True)), float).reshape(-1, 2, 3)
    lines = lines[(np.abs(lines) < 1e30).all(axis=(1, 2))] @ matrix + offset
    canvas = Canvas(document or new_document(), lines, matrix / np.linalg.norm(matrix[0]), np.eye(3)[1])
    canvas.matrix, canvas.offset = matrix, offset
    for start, end in () if document else lines.tolist():
        canvas.space.add_line(start, end, {"layer": canvas.layer("MEMBERS")})
    return canvas


def _padded(point: tuple[float, ...]) -> tuple[float, ...]:
    return (*point, 0.0)[:3]


def _points(problem: Diagnostic, geometry: Geometry, canvas: Canvas, file: str) -> Floats:
    """Its nodes, or else its place in the drawing and the middles of its members."""
    rows = [geometry.node_index[name] for name in problem.nodes if name in geometry.node_index]
    points = list(geometry.points[rows])
    for name in () if points else problem.members:
        if (row := geometry.member_index.get(name)) is not None and (ends := [k for k in geometry.ends[row] if k >= 0]):
            points.append(geometry.points[ends].mean(axis=0))
    found = np.reshape(points, (-1, 3))
    found = found[(np.abs(found) < 1e30).all(axis=1)] @ canvas.matrix + canvas.offset
    place = problem.place
    if place and place.point and place.file == file:
        own = np.array([_padded(place.point)])
        if (
            not len(found)
            or proximity.lengths_of(np.stack([found, own.repeat(len(found), 0)], 1)).min() > canvas.height
        ):
            found = np.concatenate([own, found])
    return np.asarray(found)


def _circle(canvas: Canvas, point: Floats, label: str, layer: str, taken: dict[tuple[int, int], int]) -> None:
    """Problems at one place get rings of different sizes, and their numbers in a row."""
    at, ocs = canvas.to_paper(point), OCS(canvas.axes[2].tolist())
    cell = round(at[0] / 3), round(at[1] / 3)
    earlier = taken[cell] = taken.get(cell, -1) + 1
    radius = (_RADIUS + 0.3 * min(earlier, 4)) * canvas.height
    canvas.space.add_circle(ocs.from_wcs(Vec3(point.tolist())), radius, {"layer": layer, "extrusion": ocs.uz})
    text = canvas.space.add_text(label, dxfattribs=canvas.lettering(layer))
    canvas.put(text, at + np.array([2.2 + 2.2 * earlier, 2.6, 0.0]), centred=False)
    canvas.cover(np.array([at - 3, at + 3]))

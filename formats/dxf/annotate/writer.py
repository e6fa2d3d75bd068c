"""Writes results onto the model's drawing, or onto a copy of the user's own."""

from functools import partial

import numpy as np
from ezdxf.document import Drawing

from kingpost.formats.common.description import Job
from kingpost.formats.common.figures.projection import Paper
from kingpost.formats.common.figures.scene import Bounds
from kingpost.formats.common.language import say
from kingpost.formats.dxf.annotate.entities import Plane, Plotter
from kingpost.formats.dxf.annotate.existing import Contents
from kingpost.formats.dxf.annotate.layouts import add_sheet, open_on, remove_blank_layouts, remove_old_layouts
from kingpost.formats.dxf.annotate.overlay import Overlay, build_overlay
from kingpost.formats.dxf.annotate.sheets import build_sheets
from kingpost.formats.dxf.base import Base, base_drawing
from kingpost.formats.dxf.document import to_bytes
from kingpost.formats.dxf.naming import ANNOTATION, safe_layer
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import counted, named
from kingpost.model.kinds import internal_forces_of, is_truss
from kingpost.model.results import CaseResults, Results

# Past about so many lines in model space, or on its sheets, a drawing is too slow to open.
_MOST_LINES, _MOST_SHEET_LINES = 300_000, 20_000
# A sheet of more members than this would be solid ink.
_MOST_ON_SHEET = 4000
_DIAGRAM_LAYERS = {"N": "AXIAL", "Vy": "SHEAR", "Vz": "SHEAR", "T": "TORQUE", "My": "MOMENT", "Mz": "MOMENT"}


def write_results(results: Results, job: Job) -> bytes:
    base = base_drawing(results.model, job)
    document, contents = base.document, Contents(base.document)
    remove_old_layouts(document)
    cases = _cases_within(results, _MOST_LINES, "in the drawing", job)
    remarks = {}
    if len(cases) > 1:
        remarks["other_cases"] = say(Phrase("figures.other_cases", layers=f"{ANNOTATION}CASE_*"), job.lang)
    if len(cases) < len(results.cases):
        remarks["some_cases"] = say(Phrase("figures.some_cases", count=len(cases), total=len(results.cases)), job.lang)
    overlay = build_overlay(results, cases, job.lang, remarks, lambda paper: contents.seen_on(_plane(base, paper)))
    plane = _plane(base, overlay.paper)
    for k, (scene, stem) in enumerate(zip(overlay.cases, _layer_stems(cases), strict=True)):
        Plotter(document.modelspace(), plane, partial(_layer, stem), shown=k == 0).plot(scene)
    Plotter(document.modelspace(), plane, partial(_layer, ANNOTATION)).plot(overlay.shared)
    if overlay.copies:
        beside = _beside(plane, overlay, contents)
        for k, (scene, stem) in enumerate(zip(overlay.copies, _layer_stems(cases), strict=True)):
            Plotter(document.modelspace(), beside, partial(_copy_layer, stem), shown=k == 0).plot(scene)
    if not results.model.kind.startswith("plane"):
        _add_sheets(base, contents, results, job)
    open_on(document, plane, overlay.view)
    if overlay.omitted:
        job.log.note(
            f"the drawing leaves out {counted(overlay.omitted, 'label')} for lack of room, as its legend says",
            help="a listing or a workbook holds every value",
        )
    return to_bytes(document)


def _plane(base: Base, paper: Paper) -> Plane:
    return Plane(paper.origin @ base.matrix + base.offset, paper.unit * paper.axes @ base.matrix)


def _beside(plane: Plane, overlay: Overlay, contents: Contents) -> Plane:
    """A level plane for the flat copies, to the right of all else in the drawing."""
    scenes = (overlay.shared, *overlay.cases)
    drawn = [shape.points() for scene in scenes for shape in scene.shapes]
    drawn.append(np.array([(x, y, 0.0) for x in overlay.view[::2] for y in overlay.view[1::2]]))
    points = np.concatenate([plane.world(np.concatenate(drawn)), *contents.things, *contents.texts])
    points = points[np.isfinite(points).all(axis=1)]
    copy = Bounds.around([scene.bounds() for scene in overlay.copies])
    x, y = (
        points[:, 0].max() + (10 - copy.left) * plane.unit,
        plane.origin[1] - (copy.bottom + copy.top) / 2 * plane.unit,
    )
    return Plane(np.array([x, y, points[:, 2].min()]), plane.unit * np.eye(3))


def _cases_within(results: Results, most_lines: int, where: str, job: Job) -> list[CaseResults]:
    """As many cases as there is room for, and at least one."""
    kind = results.model.kind
    lines_each = len(results.model.members) * (3 if is_truss(kind) else 3 + 3 * len(internal_forces_of(kind)))
    count = max(1, most_lines // max(1000, lines_each))
    if left_out := [case.id for case in results.cases[count:]]:
        job.log.note(
            f"there is no room for every case {where}, so it leaves out {named('case', left_out)}",
            help="put the cases that you need first; a listing or a workbook holds them all",
        )
    return results.cases[:count]


def _layer_stems(cases: list[CaseResults]) -> list[str]:
    """Layer names ignore letter case and lack some signs, so two ids may need a number to tell them apart."""
    stems: dict[str, str] = {}
    for case in cases:
        stem = plain = safe_layer(f"{ANNOTATION}CASE_{case.id[:60]}")
        count = 1
        while stem.casefold() in stems:
            count += 1
            stem = f"{plain}({count})"
        stems[stem.casefold()] = stem
    return [f"{stem}_" for stem in stems.values()]


def _layer(stem: str, part: str) -> str:
    name = f"{_DIAGRAM_LAYERS[part]}_{part}" if part in _DIAGRAM_LAYERS else part
    return stem + name.upper().replace("-", "_")


def _copy_layer(stem: str, part: str) -> str:
    return _layer(stem, part if part in _DIAGRAM_LAYERS else "flat-copy")


def _add_sheets(base: Base, contents: Contents, results: Results, job: Job) -> None:
    frozen = _not_structure(base.document, contents, results)
    if bare := len(results.model.members) > _MOST_ON_SHEET:
        job.log.note("the model is too large to show results on a sheet, so they are in model space alone")
    cases = [] if bare else _cases_within(results, _MOST_SHEET_LINES, "on a sheet", job)
    for sheet in build_sheets(results, cases, job.lang, bare):
        planes = [_plane(base, window.paper) for window in sheet.windows]
        add_sheet(base.document, sheet, planes, partial(_layer, f"{ANNOTATION}SHEET_"), frozen)
    remove_blank_layouts(base.document)


def _not_structure(document: Drawing, contents: Contents, results: Results) -> list[str]:
    """The layers that a sheet's viewports hide, since what is on them was placed for another view."""
    groups = {member.group.casefold() for member in results.model.members}
    structure = groups if groups <= contents.line_layers else contents.line_layers
    return [layer.dxf.name for layer in document.layers if layer.dxf.name.casefold() not in structure]

"""Sets the figures of a model or of its results on one sheet, each case starting a new row."""

from itertools import groupby

from kingpost.formats.common.description import Job
from kingpost.formats.common.figure_budget import figures_to_draw
from kingpost.formats.common.figures.compose import picture
from kingpost.formats.common.figures.legend import heading
from kingpost.formats.common.figures.pictures import figures_of
from kingpost.formats.common.figures.scene import Scene
from kingpost.formats.common.figures.svg import svg_element
from kingpost.model.blocks import Chapter, Report
from kingpost.model.diagnostics import counted
from kingpost.model.results import Results
from kingpost.model.structure import Model

_GAP = 6.0


def write(subject: Model | Results, job: Job) -> bytes:
    model, results = (subject.model, subject) if isinstance(subject, Results) else (subject, None)
    title, wanted = model.title, figures_of(subject)
    chosen, left_out = figures_to_draw(Report(title, [Chapter("model", title, list(wanted))], model, results))
    if left_out:
        job.log.note(
            f"{left_out} of the {len(wanted)} figures are left out, since there are so many or the model is so large",
            help="a listing or a workbook holds every case",
        )
    groups = [
        [picture(subject, figure, job.lang) for figure in figures]
        for _, figures in groupby(chosen or wanted[:1], lambda figure: figure.case if results else None)
    ]
    sheet = _arranged(groups)
    if title:
        bounds = sheet.bounds()
        sheet.add(heading([title], bounds._replace(top=bounds.top + 1), 1.3))
    if sheet.omitted:
        job.log.note(
            f"the figures leave out {counted(sheet.omitted, 'label')} for lack of room, as their legends say",
            help="a drawing (.dxf) has room for more, and a listing or a workbook holds every value",
        )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg_element(sheet, title or "kingpost")}\n'.encode()


def _arranged(groups: list[list[Scene]]) -> Scene:
    width = max(scene.bounds().width for group in groups for scene in group) + _GAP
    columns = 1 if width > 130 else 3 if len(groups[-1]) == 3 and width < 95 else 2
    sheet, top = Scene(), 0.0
    for group in groups:
        for first in range(0, len(group), columns):
            row = [(scene, scene.bounds()) for scene in group[first : first + columns]]
            for column, (scene, bounds) in enumerate(row):
                sheet.add(scene.moved(column * width - bounds.left, top - bounds.top))
            top -= max(bounds.height for _, bounds in row) + _GAP
    return sheet

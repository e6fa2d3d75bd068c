"""Renders the report as a page."""

from kingpost.formats.common.collapse_figure import collapse_scene, collapse_tables
from kingpost.formats.common.description import Job
from kingpost.formats.common.figure_budget import figures_to_draw
from kingpost.formats.common.figures.pictures import svg_of
from kingpost.formats.common.figures.svg import svg_element
from kingpost.formats.common.language import say
from kingpost.formats.common.report import build_report
from kingpost.formats.html import markup
from kingpost.formats.html.document import page
from kingpost.formats.html.viewer import viewer
from kingpost.model.blocks import Figure, Paragraph, Phrase, Report, Table, Text
from kingpost.model.results import Results
from kingpost.model.structure import Model

# Of the summary's warnings, so that the figure is not explored without them.
_MOST_REPEATED = 3


def write(subject: Model | Results, job: Job) -> bytes:
    return write_report(build_report(subject, job), job)


def write_report(report: Report, job: Job) -> bytes:
    subject, lang = report.results or report.model, job.lang
    figures, left_out = figures_to_draw(report)
    drawn = set(map(id, figures))
    sections: list[tuple[Text, list[str]]] = []
    if subject is not None and figures:
        warnings = [
            each for each in report.chapters[0].blocks if isinstance(each, Paragraph) and each.style == "warning"
        ]
        content = [markup.paragraph(each, lang) for each in warnings[:_MOST_REPEATED]]
        sections.append((Phrase("page.explore"), [*content, viewer(subject, lang)]))
    for chapter in report.chapters:
        content = []
        for block in chapter.blocks:
            if isinstance(block, Table):
                if report.results and collapse_tables([block]):
                    scene = collapse_scene(report.results.geometry, block, lang)
                    content.append(f"<figure>{svg_element(scene, say(block.title, lang))}</figure>")
                content.append(markup.table(block, lang))
            elif not isinstance(block, Figure):
                content.append(markup.paragraph(block, lang))
            elif subject is not None and id(block) in drawn:
                content.append(f"<figure>{svg_of(subject, block, lang)}</figure>")
        if left_out and chapter is report.chapters[0]:
            content.append(markup.paragraph(Paragraph(Phrase("workbook.figures_left_out", count=left_out)), lang))
        sections.append((chapter.title, content))
    return page(report.title, sections, lang)

"""How a model or its results show in Jupyter.

The figure runs in a sandboxed frame, so that its styles and script touch nothing else. The tables are plain HTML, which
takes the notebook's own style, and shows even where a viewer strips frames.
"""

from html import escape

from kingpost.formats.common.description import Job
from kingpost.formats.common.report.cases import case_chapter
from kingpost.formats.common.report.summary import model_summary, summary_chapter
from kingpost.formats.html import markup
from kingpost.formats.html.document import document
from kingpost.formats.html.viewer import viewer
from kingpost.model.blocks import Chapter, Paragraph, Phrase, Table
from kingpost.model.results import Results
from kingpost.model.structure import Model

# Members times cases. A notebook stores every output, and slows down as they grow.
_MOST_DRAWN, _MOST_TABULATED = 20_000, 300


def notebook_view(subject: Model | Results, job: Job) -> str:
    model, lang = subject if isinstance(subject, Model) else subject.model, job.lang
    size = len(model.members) * max(1, len(model.load_cases) + len(model.combinations))
    parts = [f"<h3>{markup.words(model.title, lang)}</h3>"] if model.title else []
    if 0 < size <= _MOST_DRAWN:
        inner = escape(document(model.title, [viewer(subject, lang)], lang, "framed"))
        look = "width:100%;height:560px;border:0;background:#fff"
        title = markup.words(Phrase("page.structure"), lang)
        parts.append(f'<iframe title="{title}" sandbox="allow-scripts" style="{look}" srcdoc="{inner}"></iframe>')
    parts += _blocks(model_summary(subject) if isinstance(subject, Model) else summary_chapter(subject), lang)
    if isinstance(subject, Results):
        cases = [case_chapter(subject, case, 0) for case in subject.cases] if size <= _MOST_TABULATED else []
        for chapter in (*cases, *subject.working):
            parts += [
                f"<details><summary>{markup.words(chapter.title, lang)}</summary>",
                *_blocks(chapter, lang),
                "</details>",
            ]
    # MathJax would take an id between dollar signs for a formula.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _blocks(chapter: Chapter, lang: str) -> list[str]:
    shown = (block for block in chapter.blocks if isinstance(block, Paragraph | Table))
    return [markup.table(each, lang) if isinstance(each, Table) else markup.paragraph(each, lang) for each in shown]

"""The one report, built once from a model or its results. The listing, the workbook and the page render it."""

from kingpost.formats.common.description import Job
from kingpost.formats.common.report.cases import case_chapter, solution_chapter
from kingpost.formats.common.report.columns import words
from kingpost.formats.common.report.envelopes import envelope_chapter
from kingpost.formats.common.report.structure import model_chapter
from kingpost.formats.common.report.summary import model_summary, summary_chapter
from kingpost.model.blocks import Report
from kingpost.model.geometry import Geometry
from kingpost.model.results import Results
from kingpost.model.structure import Model

_DIVISIONS = 4
_MOST_MEMBERS_WITH_STATIONS = 500


def build_report(subject: Model | Results, job: Job) -> Report:
    if isinstance(subject, Model):
        chapters = [model_summary(subject), model_chapter(Geometry(subject))]
        return Report(subject.title or words("model_title"), chapters, subject)
    model = subject.model
    divisions = job.options.get("stations", _DIVISIONS if len(model.members) <= _MOST_MEMBERS_WITH_STATIONS else 0)
    chapters = [summary_chapter(subject), model_chapter(subject.geometry), solution_chapter(subject)]
    chapters += [case_chapter(subject, case, divisions) for case in subject.cases]
    if model.combinations or len(subject.cases) > 1:
        chapters.append(envelope_chapter(subject))
    return Report(model.title or words("title"), [*chapters, *subject.working], model, subject)

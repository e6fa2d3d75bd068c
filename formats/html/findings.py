"""What `check` found, as a page: each problem, and the structure with the faults circled and any mechanism moving."""

from dataclasses import replace
from math import dist, isfinite

from kingpost.formats.common.description import Findings, Job
from kingpost.formats.html.document import page
from kingpost.formats.html.markup import words
from kingpost.formats.html.viewer import viewer
from kingpost.model.blocks import Phrase, Text
from kingpost.model.diagnostics import Diagnostic
from kingpost.model.structure import Model

_FARTHEST = 1e100


def write_findings(findings: Findings, job: Job) -> bytes:
    lang = job.lang
    problems = [each for each in findings.diagnostics if each.severity != "note"]
    notes = [each for each in findings.diagnostics if each.severity == "note"]
    sections: list[tuple[Text, list[str]]] = []
    if findings.model and (model := _drawable(findings.model)).members:
        whole = len(model.nodes) == len(findings.model.nodes)
        sections.append(
            (Phrase("page.structure"), [viewer(model, lang, findings.mechanisms if whole else (), problems)])
        )
    verdict = [f'<p class="sound">{words(Phrase("report.stable"), lang)}</p>']
    failed = any(each.severity == "error" for each in problems)
    listed = verdict * (not failed) + [_problem(each, lang) for each in problems]
    # A long list would push the figure out of sight.
    sections.insert(len(listed) > 3, (Phrase("page.problems" if problems else "report.verdict"), listed))
    if notes:
        sections.append((Phrase("page.notes"), [_problem(each, lang) for each in notes]))
    return page(Phrase("page.check_title", file=_base_name(findings.source.place().file)), sections, lang)


def _base_name(path: str) -> str:
    return path.replace("\\", "/").rstrip("/").rsplit("/", 1)[-1]


def _problem(diagnostic: Diagnostic, lang: str) -> str:
    place = diagnostic.place
    where = f" <code>{words(str(replace(place, file=_base_name(place.file))), lang)}</code>" if place else ""
    severity = words(Phrase(f"page.{diagnostic.severity}"), lang)
    message = diagnostic.phrase if diagnostic.phrase and lang != "en" else diagnostic.message
    parts = [f'<div class="problem {diagnostic.severity}"><p><b>{severity}</b>{where}: {words(message, lang)}</p>']
    if place and (quotation := "\n".join(place.quotation())):
        parts.append(f"<pre>{words(quotation, lang)}</pre>")
    if diagnostic.help:
        parts.append(f"<p><i>{words(Phrase('page.help'), lang)}</i>: {words(diagnostic.help, lang)}</p>")
    return "\n".join([*parts, "</div>"])


def _drawable(model: Model) -> Model:
    """As much of a faulty model as has a place to be drawn."""
    nodes = [node for node in model.nodes if all(abs(value) < _FARTHEST for value in (node.x, node.y, node.z))]
    points = {node.id: (node.x, node.y, node.z) for node in nodes}
    members = [
        m for m in model.members if m.i in points and m.j in points and dist(points[m.i], points[m.j]) > 1 / _FARTHEST
    ]
    supports = [each for each in model.supports if each.node in points and isfinite(each.angle)]
    return Model(model.kind, nodes=nodes, members=members, supports=supports, units=model.units)

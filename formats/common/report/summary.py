"""The summary: what was analysed, the warnings, the governing values, the equilibrium check and the signs."""

from typing import NamedTuple

import numpy as np

from kingpost.formats.common.plain_text import readable
from kingpost.formats.common.report.columns import cleaned, unit_of, words
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Block, Chapter, Column, Figure, Paragraph, Phrase, Table
from kingpost.model.diagnostics import Diagnostic, some
from kingpost.model.kinds import Kind, deflections_of, internal_forces_of, is_truss
from kingpost.model.results import CaseResults, Results
from kingpost.model.structure import Model

BALANCED = 1e-6
# The headline figures, and the quantities that each is the largest of.
_HEADLINES = {
    "largest_tension": ("N",),
    "largest_compression": ("N",),
    "shear": ("Vy", "Vz"),
    "moment": ("My", "Mz"),
    "torsion": ("T",),
}


class Peak(NamedTuple):
    """`x` is None at a node, and in a truss."""

    value: float
    quantity: str
    id: str
    x: float | None
    case: str


def signs(kind: Kind) -> list[Phrase]:
    frame = ["signs_ends", "signs_plane" if kind == "plane_frame" else "signs_space"]
    return [words(key) for key in ("signs_global", *([] if is_truss(kind) else frame))]


def description(model: Model) -> list[Phrase]:
    counts = {"nodes": len(model.nodes), "members": len(model.members), "supports": len(model.supports)}
    lines = (
        [words("read_from", file=readable(model.origin.path.name), format=model.origin.format)]
        if model.origin.path
        else []
    )
    lines.append(words("extent", kind=words(model.kind), **counts))
    if not model.units or not model.units.length:
        return [*lines, words("no_units")]
    return [
        *lines,
        words("units" if model.units.force else "length_unit", force=model.units.force, length=model.units.length),
    ]


def indeterminacy(results: Results) -> Phrase:
    key = "indeterminate" if results.indeterminacy else "determinate"
    return words(key, degree=results.indeterminacy, unknowns=results.unknowns)


def _warnings(diagnostics: list[Diagnostic]) -> list[Paragraph]:
    warnings = (each for each in diagnostics if each.severity == "warning")
    return [Paragraph(words("warning", text=each.phrase or each.message), "warning") for each in warnings]


def model_summary(model: Model) -> Chapter:
    blocks: list[Block] = [*map(Paragraph, description(model)), *_warnings(model.diagnostics)]
    blocks.append(Figure(words("figure_structure"), "structure"))
    blocks += [Figure(words("figure_loads", id=case.id), "loads", case.id) for case in model.load_cases]
    return Chapter("summary", words("summary"), blocks)


def summary_chapter(results: Results) -> Chapter:
    blocks: list[Block] = [*map(Paragraph, [*description(results.model), indeterminacy(results)])]
    blocks += _warnings(results.diagnostics)
    found = {case.id: peaks(results, case) for case in results.cases}
    blocks.append(_governing(results, found))
    if len(results.cases) > 1:
        blocks.append(_by_case(results, found))
    blocks += [_equilibrium(results), Paragraph(words("signs"), "heading"), *map(Paragraph, signs(results.model.kind))]
    blocks.append(Figure(words("figure_structure"), "structure"))
    if results.mechanisms:
        blocks.append(Figure(words("figure_mechanism"), "deformed"))
    return Chapter("summary", words("summary"), blocks)


def _first_largest(sizes: Floats) -> int:
    """Of values equal but for rounding, the first, so that a symmetric structure names the same one on any machine."""
    return int(np.argmax(sizes >= sizes.max() - 1e-9 * abs(sizes.max())))


def peaks(results: Results, case: CaseResults) -> dict[str, Peak]:
    """The headline figures of a case. A displacement is the length of a node's movement."""
    kind = results.model.kind
    movement = np.linalg.norm(case.displacements[:, : len(deflections_of(kind))], axis=1)
    node = _first_largest(movement)
    found = {
        "displacement": Peak(float(cleaned([case], "u", movement)[node]), "u", results.node_ids[node], None, case.id)
    }
    for key, names in _HEADLINES.items():
        if candidates := [_member_peak(results, case, key, name) for name in names if name in internal_forces_of(kind)]:
            found[key] = largest(candidates)
    return found


def deflection(results: Results, case: CaseResults) -> Peak:
    """A beam can sag a long way between two nodes that do not move."""
    across = [name for name in deflections_of(results.model.kind) if name != "dx"]
    return largest([_member_peak(results, case, "deflection", name) for name in across])


def largest(candidates: list[Peak]) -> Peak:
    return candidates[_first_largest(np.abs([peak.value for peak in candidates]))]


def _member_peak(results: Results, case: CaseResults, key: str, quantity: str) -> Peak:
    each = case.diagrams.extremes(quantity)
    sides = {
        "largest_tension": (each.max.clip(min=0), each.max_at),
        "largest_compression": (each.min.clip(max=0), each.min_at),
    }
    values, places = sides.get(key) or (each.peak, each.peak_at)
    values = cleaned([case], quantity, values)
    k = _first_largest(np.abs(values))
    x = None if quantity in ("N", "T") else float(places[k])
    return Peak(float(values[k]), quantity, results.member_ids[k], x, case.id)


def _where(peak: Peak) -> Phrase | None:
    if not peak.value:
        return None
    return words(
        "at_node" if peak.quantity == "u" else "in_member" if peak.x is None else "along_member", id=peak.id, x=peak.x
    )


def _governing(results: Results, found: dict[str, dict[str, Peak]]) -> Table:
    cases = results.enveloped
    rows = {key: [found[case.id][key] for case in cases] for key in found[cases[0].id]}
    if not is_truss(results.model.kind):
        sags = [deflection(results, case) for case in cases]
        rows = {"displacement": rows["displacement"], "deflection": sags} | rows
    worst = [largest(candidates) for candidates in rows.values()]
    columns = [
        Column(words("quantity"), [words(key) for key in rows]),
        Column(words("value"), [each.value for each in worst]),
    ]
    if results.model.units:
        columns.append(Column(words("unit"), [unit_of(results.model, each.quantity) for each in worst]))
    columns.append(Column(words("where"), [_where(each) for each in worst]))
    columns.append(Column(words("case"), [each.case if each.value else None for each in worst]))
    note = words("governing_note", cases=some([case.id for case in cases]))
    return Table(words("governing"), columns, note, key="governing")


def _by_case(results: Results, found: dict[str, dict[str, Peak]]) -> Table:
    columns = [Column(words("case"), list(found))]
    for key, first in found[results.cases[0].id].items():
        values = np.array([each[key].value for each in found.values()])
        columns.append(Column(words(key), values, unit_of(results.model, first.quantity)))
    return Table(words("by_case"), columns, key="by_case")


def _equilibrium(results: Results) -> Table:
    residuals = np.array([(case.residual, case.overall_residual) for case in results.cases])
    columns = [
        Column(words("case"), [case.id for case in results.cases]),
        Column(words("at_nodes"), residuals[:, 0]),
        Column(words("overall"), residuals[:, 1]),
        Column(words("verdict"), [words("holds" if worst < BALANCED else "fails") for worst in residuals.max(axis=1)]),
    ]
    return Table(words("equilibrium_check"), columns, words("equilibrium_note"), key="equilibrium_check", digits=2)

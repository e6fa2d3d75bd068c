"""Proves a conversion: reads the written file back, solves both models, and compares their results."""

from typing import NamedTuple

import numpy as np

from kingpost.converters.reading import read_model
from kingpost.converters.solving import solve_model
from kingpost.formats.common.description import Format, Job, Renaming
from kingpost.formats.common.source import Source
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Diagnostic, InputError, KingpostError, OutputError, Place, named
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, all_six
from kingpost.model.results import CaseResults, Results
from kingpost.model.structure import Model
from kingpost.model.units import in_units


class Difference(NamedTuple):
    """`share` is of the largest value of its sort in that case."""

    share: float
    where: str


def verify(model: Model, written: bytes, name: str, chosen: Format, job: Job) -> str:
    """Returns the verdict in words, or raises OutputError."""
    job.stage(f"verifying {name}")
    try:
        original = solve_model(Geometry(model), Job())
    except InputError as error:
        cure = "supply what is missing with --with, or convert without --verify"
        refusal = Diagnostic("error", "--verify solves the model, which is not complete", Place(name), cure)
        raise OutputError([refusal, *error.diagnostics]) from None
    try:
        again = Job(limits=job.limits)
        copy = read_model(Source(written, name), again, chosen.name).model
        again.log.raise_errors()
        results = solve_model(Geometry(in_units(copy, model.units) if model.units else copy), again)
    except KingpostError as error:
        refusal = Diagnostic("error", "verification failed: what was written does not read back and solve", Place(name))
        raise OutputError([refusal, *(each for each in error.diagnostics if each.severity == "error")]) from None
    worst = largest_difference(original, results, job.renaming)
    verdict = f"the largest difference is {worst.share:.1e}{worst.where if worst.share else ''}"
    verdict += f", and the tolerance {chosen.tolerance:.0e}"
    if not worst.share <= chosen.tolerance:
        raise OutputError.of(
            f"verification failed: {verdict}", Place(name), "nothing was written; json keeps every digit"
        )
    return f"{name}: verified: {verdict}"


def largest_difference(original: Results, copy: Results, renaming: Renaming) -> Difference:
    """Compares displacements, reactions and end forces in global axes, since a format may choose other local axes."""
    nodes = _rows([renaming.nodes.get(id, id) for id in original.node_ids], copy.geometry.node_index, "node")
    parts = [renaming.members.get(id, [id]) for id in original.member_ids]
    first, last = (_rows([each[end] for each in parts], copy.geometry.member_index, "member") for end in (0, -1))
    case_index = {case.id: k for k, case in enumerate(copy.cases)}
    cases = _rows([renaming.cases.get(case.id, case.id) for case in original.cases], case_index, "case")
    turn = np.kron(np.eye(2), np.eye(3) if renaming.axes is None else renaming.axes)
    own = np.isin(np.arange(6), COMPONENTS[original.model.kind])
    size = original.geometry.size
    unloaded = [k for k, id in enumerate(original.member_ids) if id in renaming.unloaded]
    found = []
    for case, twin in zip(original.cases, (copy.cases[k] for k in cases), strict=True):
        ends, twin_ends = _end_forces(case), _end_forces(twin)
        twin_ends = np.stack([twin_ends[first, 0], twin_ends[last, 1]], axis=1) @ turn
        twin_ends[unloaded] = ends[unloaded]
        force_scale = case.force_scale * np.repeat([1.0, size], 3)
        reactions = _six(case, case.reactions) - _six(twin, twin.reactions)[nodes] @ turn
        gaps = [("the reaction at node", original.node_ids, reactions, force_scale)]
        gaps.append(("an end force of member", original.member_ids, ends - twin_ends, force_scale))
        movement = _six(case, case.displacements)
        reach = np.abs(movement * np.repeat([1.0, size], 3)).max() / np.repeat([1.0, size], 3)
        # Where there is a mechanism, only the forces are unique.
        if not original.mechanisms:
            gap = (movement - _six(twin, twin.displacements)[nodes] @ turn) * own
            gaps.append(("the displacement of node", original.node_ids, gap, reach))
        # A case that strains nothing has no force to judge by. It is judged beside the others.
        fallback = max(each.force_scale for each in original.cases) or 1.0
        for what, ids, gap, scale in gaps:
            shares = np.abs(gap / np.where(scale > 0, scale, fallback)).reshape(len(ids), -1).max(axis=1)
            found.append(Difference(float(shares.max()), f" ({what} {ids[shares.argmax()]}, case {case.id})"))
    return max(found)


def _rows(ids: list[str], index: dict[str, int], noun: str) -> Ints:
    if lost := [id for id in ids if id not in index]:
        raise OutputError.of(f"verification failed: what was written lacks {named(noun, lost)}")
    return np.array([index[id] for id in ids], dtype=np.intp)


def _six(case: CaseResults, values: Floats) -> Floats:
    return all_six(values, case.geometry.model.kind)


def _end_forces(case: CaseResults) -> Floats:
    return case.geometry.to_global(_six(case, case.end_forces))

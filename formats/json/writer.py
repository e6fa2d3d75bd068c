"""Writes the two documents, with one record to a line so that they can be read, edited and compared."""

from collections.abc import Iterable
from typing import Any

import msgspec
import numpy as np

from kingpost.formats.common.description import Job
from kingpost.formats.common.examples import example_in
from kingpost.formats.common.language import say
from kingpost.formats.common.report.summary import signs
from kingpost.formats.json.documents import MODEL, RESULTS, VERSION, MemberEntry, Range
from kingpost.model.arrays import Floats
from kingpost.model.kinds import Kind, deflections_of, forces_of, freedoms_of, internal_forces_of, is_truss
from kingpost.model.results import CaseResults, Results
from kingpost.model.structure import Model

_DIVISIONS = 10
# Stations multiply the size of the document, so a large model has them only on request.
_MOST_MEMBERS_WITH_STATIONS = 2000


class _Open(dict[str, Any]):
    """An object that is written one entry to a line."""


def write_model(model: Model, job: Job) -> bytes:
    return _laid_out(_model(model)) + b"\n"


def write_example(kind: Kind, job: Job) -> bytes:
    return write_model(example_in(kind, job.lang), job)


def write_results(results: Results, job: Job) -> bytes:
    document = _Open(
        format=RESULTS, version=VERSION, signs=" ".join(say(each, job.lang) for each in signs(results.model.kind))
    )
    document["warnings"] = [each.message for each in results.diagnostics if each.severity == "warning"]
    document["indeterminacy"] = results.indeterminacy
    document["model"] = _model(results.model)
    document["cases"] = [_case(results, case, job) for case in results.cases]
    if results.model.combinations:
        document["envelopes"] = _envelopes(results)
    return _laid_out(document) + b"\n"


def _stated(record: msgspec.Struct) -> _Open:
    return _Open({name: value for name in record.__struct_fields__ if (value := getattr(record, name))})


def _model(model: Model) -> _Open:
    document = _Open(format=MODEL, version=VERSION, **_stated(model))
    axes = "xyz" if model.kind.startswith("space") or any(node.z for node in model.nodes) else "xy"
    document["nodes"] = [{"id": node.id} | {axis: getattr(node, axis) for axis in axes} for node in model.nodes]
    if model.load_cases:
        document["load_cases"] = [_stated(case) for case in model.load_cases]
    return document


def _named(names: Iterable[str], rows: Floats) -> list[dict[str, float]]:
    keys = tuple(names)
    return [dict(zip(keys, row, strict=True)) for row in (rows + 0.0).tolist()]  # adding 0 turns -0 into 0


def _case(results: Results, case: CaseResults, job: Job) -> _Open:
    kind = results.model.kind
    supported = [support.node for support in results.model.supports]
    axial = (np.stack([case.N, case.stress, case.strain], axis=1) + 0.0).tolist()
    members = [MemberEntry(*values) for values in axial]
    if not is_truss(kind):
        _add_frame_results(members, case, kind, job)
    return _Open(
        id=case.id,
        residual=case.residual,
        displacements=_Open(zip(results.node_ids, _named(freedoms_of(kind), case.displacements), strict=True)),
        reactions=_Open(zip(supported, _named(forces_of(kind), case.reactions[results.support_rows]), strict=True)),
        members=_Open(zip(results.member_ids, members, strict=True)),
    )


def _add_frame_results(members: list[MemberEntry], case: CaseResults, kind: Kind, job: Job) -> None:
    quantities = (*internal_forces_of(kind), *deflections_of(kind))
    ends = (_named(forces_of(kind), case.end_forces[:, end]) for end in (0, 1))
    extremes = (np.array([case.diagrams.extremes(name) for name in quantities]) + 0.0).transpose(2, 0, 1)
    for member, i, j, rows in zip(members, *ends, extremes[:, :, [0, 2, 1, 3]].tolist(), strict=True):
        member.i, member.j = i, j
        member.extremes = {name: Range(*row) for name, row in zip(quantities, rows, strict=True)}
    if divisions := job.options.get("stations", _DIVISIONS if len(members) <= _MOST_MEMBERS_WITH_STATIONS else 0):
        stations = case.diagrams.stations(divisions)
        table = np.array([stations.x, *(stations.values[name] for name in quantities)]) + 0.0
        for member, part in zip(members, np.split(table, np.flatnonzero(np.diff(stations.member)) + 1, 1), strict=True):
            member.stations = dict(zip(("x", *quantities), part.tolist(), strict=True))


def _envelopes(results: Results) -> _Open:
    kind = results.model.kind

    def ranges(ids: list[str], rows: Iterable[int], quantities: Iterable[str], *, along: bool = False) -> _Open:
        columns = {}
        for name in quantities:
            each = results.envelope(name)
            where = [values.tolist() if along else [None] * len(ids) for values in (each.min_at, each.max_at)]
            limits = [(values + 0.0).tolist() for values in (each.min, each.max)]
            columns[name] = list(map(Range, *limits, *where, each.min_case, each.max_case))
        return _Open({ids[k]: {name: column[k] for name, column in columns.items()} for k in rows})

    along = internal_forces_of(kind) if is_truss(kind) else (*internal_forces_of(kind), *deflections_of(kind))
    return _Open(
        cases=tuple(case.id for case in results.enveloped),
        displacements=ranges(results.node_ids, range(len(results.node_ids)), freedoms_of(kind)),
        reactions=ranges(results.node_ids, results.support_rows.tolist(), forces_of(kind)),
        members=ranges(results.member_ids, range(len(results.member_ids)), along, along=True),
    )


def _laid_out(value: Any, indent: bytes = b"\n") -> bytes:
    inner = indent + b"  "
    if isinstance(value, _Open) and value:
        entries = (msgspec.json.encode(key) + b": " + _laid_out(item, inner) for key, item in value.items())
        return b"{" + inner + (b"," + inner).join(entries) + indent + b"}"
    if isinstance(value, list) and value:
        return b"[" + inner + (b"," + inner).join(_laid_out(item, inner) for item in value) + indent + b"]"
    return msgspec.json.format(msgspec.json.encode(value), indent=0)

"""The chapter of envelopes, which names the case that governs each value."""

import numpy as np

from kingpost.formats.common.report.cases import quantities_along, quantity_labels
from kingpost.formats.common.report.columns import cleaned, interleaved, unit_of, words
from kingpost.model.arrays import Ints
from kingpost.model.blocks import Chapter, Column, Paragraph, Table
from kingpost.model.diagnostics import some
from kingpost.model.kinds import forces_of, freedoms_of, is_truss
from kingpost.model.results import Results


def envelope_chapter(results: Results) -> Chapter:
    kind = results.model.kind
    members, nodes = np.arange(len(results.member_ids)), np.arange(len(results.node_ids))
    return Chapter(
        "envelope",
        words("envelope"),
        [
            Paragraph(words("governing_note", cases=some([case.id for case in results.enveloped]))),
            _table(results, "member_envelope", "member", members, quantities_along(kind)),
            _table(results, "reaction_envelope", "node", results.support_rows, forces_of(kind)),
            _table(results, "displacement_envelope", "node", nodes, freedoms_of(kind)),
        ],
    )


def _table(results: Results, key: str, noun: str, rows: Ints, names: tuple[str, ...]) -> Table:
    ids = results.member_ids if noun == "member" else results.node_ids
    columns = quantity_labels(results, noun, [ids[k] for k in rows], names)
    labels = len(columns)
    envelopes = {name: results.envelope(name) for name in names}
    for header, side in (("least", "min"), ("greatest", "max")):
        values = (cleaned(results.enveloped, name, getattr(each, side))[rows] for name, each in envelopes.items())
        columns.append(Column(words(header), interleaved(values)))
        if noun == "member" and not is_truss(results.model.kind):
            places = interleaved(getattr(each, f"{side}_at") for each in envelopes.values())
            columns.append(Column(words("at_x"), places, unit_of(results.model, "x")))
        cases = [getattr(each, f"{side}_case") for each in envelopes.values()]
        columns.append(Column(words("case"), [column[k] for k in rows.tolist() for column in cases]))
    return Table(words(key), columns, key=key, labels=labels)

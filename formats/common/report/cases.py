"""The chapters of results: one for each load case and combination."""

from typing import cast

import numpy as np

from kingpost.formats.common.report.columns import cleaned, interleaved, repeated, result_columns, unit_of, words
from kingpost.formats.common.report.structure import is_complete
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Block, Cell, Chapter, Column, Figure, Paragraph, Table, View
from kingpost.model.kinds import COMPONENTS, Kind, deflections_of, forces_of, freedoms_of, internal_forces_of, is_truss
from kingpost.model.results import CaseResults, Results
from kingpost.model.units import STRESS, unit_label

# Past this strain no structural material is still elastic: suspect E, A or the units.
FLAGGED_STRAIN = 0.005


def bandwidth(results: Results) -> int:
    """The largest difference between the node numbers of a member, complete supports left out."""
    model, geometry = results.model, results.geometry
    counted = np.ones(len(model.nodes), dtype=bool)
    counted[results.support_rows] = [not is_complete(support, model) for support in model.supports]
    ids = [results.node_ids[k] for k in np.flatnonzero(counted)]
    numbers = np.cumsum(counted)
    if all(id.isdecimal() and len(id) < 16 for id in ids):
        numbers[counted] = [int(id) for id in ids]
    ends = geometry.ends[counted[geometry.ends].all(axis=1)]
    return int(np.ptp(numbers[ends], axis=1).max(initial=0))


def solution_chapter(results: Results) -> Chapter:
    return Chapter("solution", words("solution"), [Paragraph(words("bandwidth", width=bandwidth(results)), "heading")])


def quantities_along(kind: Kind) -> tuple[str, ...]:
    """What is tabulated along a member. Its axial displacement is of no interest."""
    return ("N",) if is_truss(kind) else (*internal_forces_of(kind), *(d for d in deflections_of(kind) if d != "dx"))


def case_chapter(results: Results, case: CaseResults, divisions: int) -> Chapter:
    kind = results.model.kind
    nodes = Column(words("node"), results.node_ids)
    moved = result_columns(case, freedoms_of(kind), case.displacements.T)
    blocks: list[Block] = [Table(words("displacements"), [nodes, *moved], key="displacements", across=2)]
    if kind != "grid":
        blocks.append(_axial_forces(results, case))
    if not is_truss(kind):
        blocks += [_end_forces(results, case), _extremes(results, case)]
        blocks += [_stations(results, case, divisions)] if divisions else []
    left = [nodes, *result_columns(case, forces_of(kind), case.unbalanced.T)]
    blocks.append(Table(words("node_equilibrium"), left, words("node_equilibrium_note"), "equilibrium", across=2))
    supported = Column(words("node"), [support.node for support in results.model.supports])
    reactions = result_columns(case, forces_of(kind), case.reactions[results.support_rows].T)
    blocks += [Table(words("reactions"), [supported, *reactions], key="reactions"), _balance(case)]
    blocks += [Figure(words(f"figure_{view}", id=case.id), view, case.id) for view in _SHAPE_VIEWS]
    for name in internal_forces_of(kind):
        blocks.append(Figure(words("figure_force", quantity=name, id=case.id), cast(View, name), case.id))
    return Chapter("case", words("combined_case" if case.is_combination else "load_case", id=case.id), blocks, case.id)


_SHAPE_VIEWS: tuple[View, ...] = ("loads", "deformed")


def _axial_forces(results: Results, case: CaseResults) -> Table:
    model, force = results.model, unit_of(results.model, "N")
    N, extremes = cleaned([case], "N", case.N), case.diagrams.extremes("N")
    least, greatest = cleaned([case], "N", extremes.min), cleaned([case], "N", extremes.max)
    states = [words(key) for key in ("no_force", "tension", "compression", "both")]
    columns = [Column(words("member"), results.member_ids), Column(words("force"), N, force)]
    # The same columns in every case, so that a workbook can stack them.
    varies = any(each.member or each.self_weight for each in model.load_cases)
    if varies and is_truss(model.kind):
        columns.append(Column(words("least_of", quantity="N"), least, force))
        columns.append(Column(words("greatest_of", quantity="N"), greatest, force))
    over = words("over_strain")
    columns += [
        Column(words("state"), [states[k] for k in ((greatest > 0) + 2 * (least < 0)).tolist()]),
        Column(words("stress"), np.where(N, case.stress, 0.0), unit_label(model.units, STRESS)),
        Column(words("strain"), np.where(N, case.strain, 0.0)),
        Column(words("flag"), [over if each else None for each in np.abs(case.strain) > FLAGGED_STRAIN]),
    ]
    plain = is_truss(model.kind) and not varies and not results.geometry.special
    return Table(words("forces"), columns, "" if plain else words("axial_note"), key="forces")


def _end_forces(results: Results, case: CaseResults) -> Table:
    members = results.model.members
    labels = [
        Column(words("member"), repeated(results.member_ids, 2)),
        Column(words("end"), ["i", "j"] * len(members)),
        Column(words("node"), [node for member in members for node in (member.i, member.j)]),
    ]
    forces = result_columns(case, forces_of(results.model.kind), case.end_forces.reshape(2 * len(members), -1).T)
    return Table(words("end_forces"), labels + forces, key="end_forces", labels=3)


def quantity_labels(results: Results, key: str, ids: list[str], names: tuple[str, ...]) -> list[Column]:
    """The labels of a table with one row for each id and quantity."""
    columns = [Column(words(key), repeated(ids, len(names))), Column(words("quantity"), list(names) * len(ids))]
    if results.model.units:
        columns.append(Column(words("unit"), [unit_of(results.model, name) for name in names] * len(ids)))
    return columns


def _extremes(results: Results, case: CaseResults) -> Table:
    names = quantities_along(results.model.kind)
    found = {name: case.diagrams.extremes(name) for name in names}
    columns = quantity_labels(results, "member", results.member_ids, names)
    labels = len(columns)
    for key, k in (("least", 0), ("greatest", 2)):
        columns.append(Column(words(key), interleaved(cleaned([case], name, each[k]) for name, each in found.items())))
        columns.append(
            Column(words("at_x"), interleaved(each[k + 1] for each in found.values()), unit_of(results.model, "x"))
        )
    return Table(words("extremes"), columns, key="extremes", labels=labels)


def _stations(results: Results, case: CaseResults, divisions: int) -> Table:
    kind, stations = results.model.kind, case.diagrams.stations(divisions)
    names = (*internal_forces_of(kind), *deflections_of(kind))
    columns = [
        Column(words("member"), [results.member_ids[k] for k in stations.member]),
        Column("x", stations.x, unit_of(results.model, "x")),
        *result_columns(case, names, (stations.values[name] for name in names)),
    ]
    return Table(words("stations"), columns, words("stations_note"), key="stations")


def _balance(case: CaseResults) -> Table:
    kind = case.geometry.model.kind
    sums: Floats = np.array([case.applied, case.reacted, case.applied + case.reacted])[:, COMPONENTS[kind]]
    rows: list[Cell] = [words("loads"), words("reactions"), words("sum")]
    columns = [Column(words("item"), rows), *result_columns(case, forces_of(kind), sums.T)]
    return Table(words("balance"), columns, "" if is_truss(kind) else words("balance_note"), key="balance", totals=1)

"""The chapter that echoes the model: its data, members, supports and loads."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from kingpost.formats.common.report.columns import quantity_columns, unit_of, words
from kingpost.model.blocks import Block, Cell, Chapter, Column, Paragraph, Phrase, Table, Text
from kingpost.model.geometry import Geometry, field_array
from kingpost.model.kinds import forces_of, freedoms_of, is_flat, is_truss
from kingpost.model.records import LoadCase, Member, MemberLoad, PointMoment, Section, SpreadLoad, Support
from kingpost.model.shapes import SHAPES, STIFFNESS_PROPERTIES, by_properties
from kingpost.model.structure import Model
from kingpost.model.units import AREA, FIELD_DIMENSIONS, unit_label


def is_complete(support: Support, model: Model) -> bool:
    return set(freedoms_of(model.kind)) <= set(support.fixed)


def model_chapter(geometry: Geometry) -> Chapter:
    model = geometry.model
    blocks: list[Block] = [_general(model), _materials(model)]
    if not is_truss(model.kind) or any(section.shape for section in model.sections) or geometry.special:
        blocks.append(_sections(model))
    blocks += [_nodes(geometry), _members(geometry), _features(geometry), _supports(model)]
    for case in model.load_cases:
        blocks += _loads(geometry, case)
    blocks.append(_combinations(model))
    return Chapter("model", words("general"), [each for each in blocks if not isinstance(each, Table) or len(each)])


def _general(model: Model) -> Table:
    complete = sum(is_complete(support, model) for support in model.supports)
    rows: dict[str, Cell] = {
        "kind": words(model.kind),
        "node_count": len(model.nodes),
        "member_count": len(model.members),
        "complete_count": complete,
        "partial_count": len(model.supports) - complete,
        "case_count": len(model.load_cases),
    }
    columns = [Column(words("item"), [words(key) for key in rows]), Column(words("value"), list(rows.values()))]
    return Table("", columns, key="general")


def _fields(model: Model, records: Sequence[Any], headers: dict[str, Text]) -> list[Column]:
    """A column for each field that some record states."""
    dimensions = FIELD_DIMENSIONS[type(records[0])] if records else {}
    return [
        Column(header, values, unit_label(model.units, dimensions[name]) if name in dimensions else "")
        for name, header in headers.items()
        if (values := field_array(list(records), name)).any()
    ]


def _materials(model: Model) -> Table:
    headers: dict[str, Text] = {
        "E": "E",
        "G": "G",
        "alpha": "alpha",
        "weight_density": words("weight_density"),
        "Fy": "Fy",
    }
    ids = Column(words("material"), [material.id for material in model.materials])
    return Table(words("materials"), [ids, *_fields(model, model.materials, headers)], key="materials")


def _sections(model: Model) -> Table:
    def shape(section: Section) -> Cell:
        if not section.shape:
            return None
        return words(section.shape, size=" × ".join(f"{getattr(section, name):g}" for name in SHAPES[section.shape][1]))

    columns = [Column(words("section"), [section.id for section in model.sections])]
    if any(section.shape for section in model.sections):
        columns.append(Column(words("shape"), [shape(section) for section in model.sections]))
    sections = [by_properties(section, model.kind) for section in model.sections]
    columns += _fields(model, sections, {name: name for name in (*STIFFNESS_PROPERTIES, "Mp", "M_yield")})
    return Table(words("sections"), columns, key="sections")


def _nodes(geometry: Geometry) -> Table:
    model = geometry.model
    axes = "xy" if is_flat(model.kind) and not geometry.points[:, 2].any() else "xyz"
    columns = quantity_columns(model, axes, geometry.points.T[: len(axes)])
    return Table(
        words("coordinates"), [Column(words("node"), [node.id for node in model.nodes]), *columns], key="nodes"
    )


def _members(geometry: Geometry) -> Table:
    model, members = geometry.model, geometry.model.members
    length = unit_of(model, "x")

    def names(key: str, field: str) -> Column:
        return Column(words(key), [getattr(member, field) for member in members])

    columns = [names("member", "id"), names("node_i", "i"), names("node_j", "j")]
    axes = "XY" if is_flat(model.kind) else "XYZ"
    columns += [
        Column(words("projection", axis=axis), geometry.projections[:, k], length) for k, axis in enumerate(axes)
    ]
    columns.append(Column(words("length"), geometry.lengths, length))
    if is_truss(model.kind):
        areas = [by_properties(section, model.kind).A or None for section in model.sections] + [None]
        columns.append(Column(words("area"), [areas[k] for k in geometry.section_rows], unit_label(model.units, AREA)))
    if not is_truss(model.kind) or geometry.special:
        columns.append(names("section", "section"))
    if len(model.materials) > 1:
        columns.append(names("material", "material"))
    return Table(words("members"), columns, key="members")


def _features_of(member: Member, model: Model) -> Iterator[Phrase]:
    if model.is_bar(member) and not is_truss(model.kind):
        yield words("truss_member")
    for end in "ij":
        if releases := getattr(member, f"releases_{end}"):
            yield words("released", end=end, freedoms=", ".join(releases))
        if rigid := getattr(member, f"rigid_{end}"):
            yield words("rigid", end=end, length=rigid)
    if member.inextensible:
        yield words("inextensible")
    if member.y_axis:
        yield words("y_axis", vector=", ".join(f"{value:g}" for value in member.y_axis))
    if member.section_j:
        yield words(f"tapers_{member.taper}", first=member.section, last=member.section_j)
    for number, step in enumerate(member.segments, 1):
        yield words("segment", number=number, length=step.length, section=step.section)
        if step.section_j:
            yield words(f"tapers_{member.taper}", first=step.section, last=step.section_j)


def _features(geometry: Geometry) -> Table:
    members = [geometry.model.members[k] for k in geometry.special]
    rows = [(member.id, feature) for member in members for feature in _features_of(member, geometry.model)]
    return Table(words("features"), _transposed(rows, "member", "feature"), key="features")


def _transposed(rows: Sequence[Sequence[Cell]], *keys: str) -> list[Column]:
    return [Column(words(key), [row[k] for row in rows]) for k, key in enumerate(keys)]


def _supports(model: Model) -> Table:
    held, free = words("held"), words("free")
    columns = [Column(words("node"), [support.node for support in model.supports])]
    for name in freedoms_of(model.kind):
        states = [
            held if name in each.fixed else words("spring", stiffness=k) if (k := each.springs.get(name)) else free
            for each in model.supports
        ]
        columns.append(Column(name, states))
    if (angles := field_array(model.supports, "angle")).any():
        columns.append(Column(words("angle"), angles, "°"))
    return Table(words("restraints"), columns, key="supports")


def _loads(geometry: Geometry, case: LoadCase) -> Iterator[Block]:
    model = geometry.model

    def at_nodes(key: str, records: list[Any], names: Sequence[str]) -> Table:
        columns = quantity_columns(model, names, (field_array(records, name) for name in names))
        return Table(
            words(key, id=case.id), [Column(words("node"), [each.node for each in records]), *columns], key=key
        )

    def on_members(key: str, records: list[Any], headers: dict[str, Text]) -> Table:
        ids = Column(words("member"), [each.member for each in records])
        return Table(words(key, id=case.id), [ids, *_fields(model, records, headers)], key=key)

    yield at_nodes("nodal_loads", case.nodal, forces_of(model.kind))
    rows = [_member_load(load, geometry) for load in case.member]
    columns = _transposed(rows, "member", "type", "direction")
    headers: list[Text] = [words("value_at", point="a"), words("value_at", point="b"), words("unit"), "a", "b"]
    for k, header in enumerate(headers, 3):
        if any(row[k] not in (None, "") for row in rows):
            columns.append(Column(header, [row[k] for row in rows], unit_of(model, "x") if k > 5 else ""))
    yield Table(words("member_loads", id=case.id), columns, words("member_loads_note"), key="member_loads")
    yield at_nodes("settlements", case.settlements, freedoms_of(model.kind))
    gradients = {f"gradient_{axis}": words("gradient", axis=axis) for axis in "yz"}
    yield on_members("temperature", case.temperature, {"dT": "dT", **gradients})
    yield on_members("misfit", case.misfit, {"dL": "dL"})
    if case.self_weight and np.any(case.self_weight):
        yield Paragraph(words("self_weight", id=case.id, factors=", ".join(f"{each:g}" for each in case.self_weight)))


def _member_load(load: MemberLoad, geometry: Geometry) -> tuple[Cell, ...]:
    dimensions, units = FIELD_DIMENSIONS[type(load)], geometry.model.units
    if not isinstance(load, SpreadLoad):
        sort = words("point_moment" if isinstance(load, PointMoment) else "point")
        return load.member, sort, load.dir, load.value, None, unit_label(units, dimensions["value"]), load.a, None
    sort = words("projected" if getattr(load, "projected", False) else str(load.__struct_config__.tag))
    w2 = load.w1 if load.w2 is None else load.w2
    b = float(geometry.lengths[geometry.member_index[load.member]]) if load.b is None else load.b
    return load.member, sort, load.dir, load.w1, w2, unit_label(units, dimensions["w1"]), load.a, b


def _combinations(model: Model) -> Table:
    rows = [(each.id, case, factor) for each in model.combinations for case, factor in each.factors.items()]
    return Table(
        words("combinations"), _transposed(rows, "combination", "case", "factor"), key="combinations", labels=2
    )

"""The drawing that results are added to: a copy of the user's own if there is one, made to hold the whole model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
import numpy as np
from ezdxf.document import Drawing
from msgspec.structs import replace

from kingpost.formats.common.description import Job
from kingpost.formats.common.drawn import Drawn, drawn_from
from kingpost.formats.dxf import naming, wording
from kingpost.formats.dxf.canvas import Canvas
from kingpost.formats.dxf.document import load_copy, purge_annotation
from kingpost.formats.dxf.reader import interpret
from kingpost.formats.dxf.stamps import Stamp, stamp_of
from kingpost.formats.dxf.tags import Tag, Tags
from kingpost.formats.dxf.writer import draw_model
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import InputError, Log
from kingpost.model.geometry import Geometry
from kingpost.model.records import LoadCase, Member, Support, Units
from kingpost.model.structure import Model
from kingpost.model.units import LENGTH, in_units, si_factor

_LOADS = ("nodal", "member", "settlements", "temperature", "misfit")
_SUPPLIED = Stamp(supplied=True)


class Base(NamedTuple):
    """A point of the model is at `point @ matrix + offset` in the drawing."""

    document: Drawing
    matrix: Floats
    offset: Floats
    is_users: bool


def base_drawing(model: Model, job: Job) -> Base:
    """Its members show. The layers of kingpost's own tags are switched off, since the results show the same."""
    base = None
    if drawn := drawn_from(model):
        try:
            base = _users_drawing(model, drawn, job)
        except InputError:
            base = None
        if base is None:
            message = "the model differs too much from the drawing that it was read from, so it is drawn afresh"
            job.log.note(message, drawn.source.place())
    base = base or Base(draw_model(model, with_ids=False).document, np.eye(3), np.zeros(3), False)
    for layer in base.document.layers:
        if naming.is_data(layer.dxf.name):
            layer.off()
    return base


def drawing_scale(model: Model, drawn: Drawn) -> float:
    """The drawing's units in one of the model's, which `--units` may have changed."""
    if not (model.units and model.units.length and drawn.units.length) or model.units.length == drawn.units.length:
        return 1.0
    return si_factor(model.units, LENGTH) / si_factor(drawn.units, LENGTH)


def _users_drawing(model: Model, drawn: Drawn, job: Job) -> Base | None:
    """None if the copy cannot be made to read back as the model."""
    document = load_copy(drawn.source)
    purge_annotation(document)
    base = Base(document, drawn.axes * drawing_scale(model, drawn), drawn.offset, True)
    if (units := model.units) and units != drawn.units:
        model = in_units(model, Units(drawn.units.length or units.length, drawn.units.force or units.force))

    def read_back() -> Model:
        return interpret(document, drawn.source, Job(Log(job.log.allow_loss), job.limits))

    wanted = _essence(model)
    try:
        if _essence(read_back()) == wanted:
            return base
    except InputError:
        pass  # It needs the options that it was read with, which are written next.
    _forget_supplied(document)
    canvas = Canvas.of(document, Geometry(model), drawn.axes, drawn.offset)
    options = {name: value for name, value in drawn.options.items() if name not in ("kind", "drawing_unit")}
    canvas.column([*wording.heading(model), *filter(None, [wording.pairs(options)])], naming.PROPERTIES, _SUPPLIED)
    own = read_back()
    if _geometry(own) != _geometry(model):
        return None
    if lacking := list(_definitions(model, own)):
        canvas.column(lacking, naming.PROPERTIES, _SUPPLIED)
        own = read_back()
    _supply(canvas, model, own)
    return base if _essence(read_back()) == wanted else None


def _forget_supplied(document: Drawing) -> None:
    space = document.modelspace()
    for entity in space:
        if (stamp := stamp_of(entity)) and stamp.supplied:
            entity.destroy()
    space.purge()  # type: ignore[no-untyped-call]


def _rounded(value: Any) -> Any:
    """Something to compare and to count, in which a change of units and back makes no difference."""
    if isinstance(value, msgspec.Struct):
        return (type(value).__name__, *map(_rounded, msgspec.structs.astuple(value)))
    if isinstance(value, dict):
        return tuple(sorted((key, _rounded(each)) for key, each in value.items()))
    if isinstance(value, tuple | list):
        return tuple(map(_rounded, value))
    return float(f"{value:.11g}") if isinstance(value, float) else value


def _geometry(model: Model) -> object:
    return set(map(_rounded, model.nodes)), {member.id: {member.i, member.j} for member in model.members}


def _member(member: Member) -> Any:
    releases = {name: tuple(sorted(getattr(member, name))) for name in ("releases_i", "releases_j")}
    return _rounded(replace(member, group="", **releases))


def _support(support: Support) -> Any:
    return _rounded(replace(support, fixed=tuple(sorted(set(support.fixed)))))


def _loads(case: LoadCase) -> Counter[Any]:
    return Counter(_rounded(load) for name in _LOADS for load in getattr(case, name))


def _essence(model: Model) -> object:
    """All that bears on the results, in no order."""
    used = {member.material for member in model.members} | {member.section for member in model.members}
    for member in model.members:
        used |= {member.section_j, *(name for step in member.segments for name in (step.section, step.section_j))}
    defined: list[Any] = [*model.materials, *model.sections]
    return (
        (model.kind, model.units or Units(), set(map(_rounded, model.nodes)), set(map(_member, model.members))),
        {_rounded(record) for record in defined if record.id in used},
        set(map(_support, model.supports)),
        {case.id: (_loads(case), _rounded(case.self_weight)) for case in model.load_cases},
        {each.id: _rounded(each.factors) for each in model.combinations},
    )


def _definitions(model: Model, own: Model) -> Iterator[str]:
    for name in ("materials", "sections", "combinations"):
        had = set(map(_rounded, getattr(own, name)))
        yield from (wording.definition(record) for record in getattr(model, name) if _rounded(record) not in had)
    cases = {(case.id, case.title, case.self_weight) for case in own.load_cases}
    yield from (wording.definition(c) for c in model.load_cases if (c.id, c.title, c.self_weight) not in cases)


def _supply(canvas: Canvas, model: Model, own: Model) -> None:
    """Adds what the model has and the drawing lacks."""
    tags, had = Tags(Geometry(model), supplied=True), set(map(_support, own.supports))
    every = [tags.support(support) for support in model.supports if _support(support) not in had]
    cases = {case.id: _loads(case) for case in own.load_cases}
    for case in model.load_cases:
        drawn = cases.get(case.id, Counter())
        lacking: dict[str, Any] = {name: [] for name in _LOADS}
        for name in _LOADS:
            for load in getattr(case, name):
                drawn[key := _rounded(load)] -= 1
                lacking[name] += [load] * (drawn[key] < 0)
        every += tags.loads(replace(case, **lacking))
    layers, single = _member_changes(model, own, tags)
    canvas.column(layers, naming.PROPERTIES, _SUPPLIED)
    canvas.draw([*every, *single])


def _member_changes(model: Model, own: Model, tags: Tags) -> tuple[list[str], list[Tag]]:
    """One text for a layer whose members are all alike, so that a line added there is served too; else a tag each."""
    now = {member.id: member for member in model.members}
    by_layer: dict[str, list[Member]] = defaultdict(list)
    for member in own.members:
        by_layer[member.group].append(member)
    lines, single = [], []
    for layer, members in by_layer.items():
        shared: dict[str, Any] = {}
        for name in ("material", "section", "type"):
            values = {getattr(now[member.id], name) for member in members}
            if layer and len(values) == 1 and any(values) and not any(getattr(member, name) for member in members):
                shared[name] = values.pop()
        if shared:
            lines.append(f"LAYER {wording.quoted(layer)} {wording.pairs(shared)}")
        for before in (replace(member, **shared) for member in members):
            if _member(after := now[before.id]) != _member(before):
                changed = [
                    n for n in ("material", "section", "type", "y_axis") if getattr(after, n) != getattr(before, n)
                ]
                single.append(tags.on_member("KP_NOTE", naming.PROPERTIES, wording.features(after, *changed), after.id))
                single[-1].stamp.swap = after.i != before.i
    return lines, single

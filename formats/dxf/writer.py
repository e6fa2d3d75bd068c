"""A whole model as a drawing that can be edited in CAD, and read back."""

from collections import Counter, defaultdict

import numpy as np

from kingpost.formats.common.description import Job
from kingpost.formats.common.examples import example_in
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.language import say
from kingpost.formats.dxf import naming, proximity, wording
from kingpost.formats.dxf.canvas import Canvas
from kingpost.formats.dxf.document import new_document, to_bytes
from kingpost.formats.dxf.network import TOLERANCE
from kingpost.formats.dxf.scale import HEADER_UNITS
from kingpost.formats.dxf.stamps import Stamp, put_stamp
from kingpost.formats.dxf.tags import Tags
from kingpost.model.blocks import Phrase
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import Kind
from kingpost.model.records import Member
from kingpost.model.structure import Model
from kingpost.model.units import unit_name

_MOST_IDS = 1000
# With more members and tags than this, a drawing opens on one load case, and with no member ids.
_MOST_SHOWN = 120
_NODE_IDS, _MEMBER_IDS = f"{naming.ANNOTATION}NODE_IDS", f"{naming.ANNOTATION}MEMBER_IDS"
_HELP = ("lines", "supports", "loads", "member_loads", "cases", "sections", "blocks")


def write_model(model: Model, job: Job) -> bytes:
    canvas = draw_model(model)
    canvas.zoom()
    return to_bytes(canvas.document)


def write_example(kind: Kind, job: Job) -> bytes:
    canvas = draw_model(example_in(kind, job.lang))
    canvas.column(
        [say(Phrase(f"dxf.help_{topic}"), job.lang) for topic in _HELP], canvas.layer(f"{naming.ANNOTATION}HELP", 8)
    )
    canvas.zoom()
    return to_bytes(canvas.document)


def draw_model(model: Model, *, with_ids: bool = True) -> Canvas:
    document, geometry = new_document(), Geometry(model)
    length = unit_name(model.units.length) if model.units else None
    document.header["$INSUNITS"] = next((code for code, name in HEADER_UNITS.items() if name == length), 0)
    canvas = Canvas.of(document, geometry, np.eye(3), np.zeros(3))
    _draw_members(canvas, geometry)
    tags = Tags(geometry)
    every = [*map(tags.support, model.supports), *(tag for case in model.load_cases for tag in tags.loads(case))]
    canvas.draw([*every, *tags.features(model.members)], _ids(canvas, geometry) if with_ids else ())
    if len(every) + len(model.members) > _MOST_SHOWN:
        cases = list(dict.fromkeys(tag.layer for tag in every if tag.layer != naming.SUPPORTS))
        for layer in (*cases[1:], _MEMBER_IDS):
            if layer in document.layers and layer.casefold() not in map(str.casefold, cases[:1]):
                document.layers.get(layer).off()
    defined = [*model.materials, *model.sections, *model.load_cases, *model.combinations]
    canvas.column([*wording.heading(model), *map(wording.definition, defined)], naming.PROPERTIES)  # type: ignore[arg-type]
    return canvas


def _layer_of(member: Member, several_materials: bool) -> str:
    """Its group or, so that a line drawn beside it gets the same, its section and material."""
    if member.group:
        name = naming.safe_layer(member.group)
        return f"MEMBERS_{name}" if naming.is_data(name) or naming.is_annotation(name) else name
    words = ("MEMBERS", member.section, member.material if several_materials else "")
    return naming.safe_layer("_".join(filter(None, words)))


def _draw_members(canvas: Canvas, geometry: Geometry) -> None:
    model, points = geometry.model, geometry.points.tolist()
    apart, passes = _unjoined(geometry)
    pairs = Counter(frozenset((member.i, member.j)) for member in model.members)
    layers: dict[tuple[str, str, str], str] = {}
    for row, (member, (i, j)) in enumerate(zip(model.members, geometry.ends.tolist(), strict=True)):
        if (key := (member.group, member.section, member.material)) not in layers:
            layers[key] = canvas.layer(_layer_of(member, len(model.materials) > 1))
        stamp = Stamp(member.id, member.i, member.j, member.material, member.section, member.type, member.y_axis)
        stamp.group, stamp.layer, stamp.twin = member.group, layers[key], pairs[frozenset((member.i, member.j))] > 1
        stamp.apart = tuple(name for name in (member.i, member.j) if name in apart)
        stamp.passes = tuple(passes.get(row, ()))
        put_stamp(canvas.space.add_line(points[i], points[j], {"layer": layers[key]}), stamp)
    layer, touched = canvas.layer(naming.NODES), set(geometry.ends.ravel().tolist())
    for row, (node, point) in enumerate(zip(model.nodes, points, strict=True)):
        put_stamp(
            canvas.space.add_point(point, {"layer": layer}), Stamp(node.id, apart=() if row in touched else (node.id,))
        )


def _unjoined(geometry: Geometry) -> tuple[set[str], dict[int, list[str]]]:
    """What the reader would join, and the model does not: nodes at one point, and nodes that a member only passes."""
    passes: dict[int, list[str]] = defaultdict(list)
    if not len(geometry.ends):
        return set(), passes
    nodes, points, reach = geometry.model.nodes, geometry.points, 2 * TOLERANCE * geometry.size
    labels = proximity.clusters(points, reach)
    hits = proximity.touches(points, points[geometry.ends], reach)
    is_other = (geometry.ends[hits.lines] != hits.points[:, None]).all(axis=1)
    for row, node in zip(hits.lines[is_other].tolist(), hits.points[is_other].tolist(), strict=True):
        passes[row].append(nodes[node].id)
    return {nodes[row].id for row in np.flatnonzero(np.bincount(labels)[labels] > 1)}, passes


def _ids(canvas: Canvas, geometry: Geometry) -> list[tuple[str, Wish]]:
    model = geometry.model
    if len(model.nodes) + len(model.members) > _MOST_IDS:
        return []
    nodes, members = canvas.layer(_NODE_IDS), canvas.layer(_MEMBER_IDS, 40)
    labels = [
        (nodes, Wish("", "text", naming.safe_text(node.id), at, 1))
        for node, at in zip(model.nodes, canvas.to_paper(geometry.points), strict=True)
    ]
    for member, (i, j) in zip(model.members, canvas.members, strict=True):
        labels.append((members, Wish("", "text", f"({naming.safe_text(member.id)})", i, 2, end=j, framed=True)))
    return labels

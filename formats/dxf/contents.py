"""Walks model space and its blocks, and gathers the lines and marks, in world coordinates."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44, Vec3

from kingpost.formats.common.description import Job
from kingpost.formats.dxf import leaders, outlines
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.naming import decoded, is_annotation, is_data
from kingpost.formats.dxf.nesting import Nesting, copies, is_symbol, true_name
from kingpost.formats.dxf.stamps import Stamp, stamp_of
from kingpost.formats.dxf.vocabulary import ACTIONS
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Place

_FARTHEST = 1e30


class Stroke(NamedTuple):
    """What the lines of one entity share. `blocks` numbers the outermost and innermost inserts round them, or is -1."""

    layer: str
    sort: str
    linetype: str
    hidden: bool
    blocks: tuple[int, int]
    outer_layer: str


@dataclass
class Contents:
    """`lines` is [line, end, xyz]. `skipped` counts by layer and by what it is."""

    lines: Floats = field(default_factory=lambda: np.zeros((0, 2, 3)))
    strokes: list[Stroke] = field(default_factory=list)
    stamps: list[Stamp | None] = field(default_factory=list)
    curves: list[tuple[Stroke, Floats]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    hidden_marks: list[Mark] = field(default_factory=list)
    points: list[Mark] = field(default_factory=list)
    inserts: int = 0
    skipped: Counter[tuple[str, str]] = field(default_factory=Counter)


class _Within(NamedTuple):
    """What an insert hands down to the entities of its block."""

    matrix: Matrix44 | None = None
    layer: str = "0"
    linetype: str = ""
    frozen: bool = False
    blocks: tuple[int, int] = (-1, -1)
    outer_layer: str = ""

    def point(self, point: Any) -> Floats:
        found = np.array((self.matrix.transform(point) if self.matrix else Vec3(point)).xyz)
        if not (np.abs(found) < _FARTHEST).all():
            raise ValueError("a coordinate is not a finite number")
        return found


class _Layer(NamedTuple):
    name: str
    linetype: str = ""
    off: bool = False
    frozen: bool = False


def gather(document: Drawing, place: Place, job: Job, arcs: int) -> Contents:
    walk = _Walk(document, place, job, arcs)
    nesting = Nesting(job, place)
    for entity in document.modelspace():
        if entity.dxftype() == "INSERT":
            nesting.admit(entity)
    for entity in document.modelspace():
        walk.visit(entity, _Within())
    found = walk.found
    if pointers := [leaders.Pointer(tip, tail, walk.texts.get(key)) for tip, tail, key in walk.leaders]:
        found.marks += leaders.follow(pointers, found.marks)
    found.lines = np.array(walk.coordinates, float).reshape(-1, 2, 3) + 0.0
    for row in np.flatnonzero(~(np.abs(found.lines) < _FARTHEST).all(axis=(1, 2))):
        stroke = found.strokes[row]
        message = f"a {stroke.sort} has a coordinate that is not a number, or is past {_FARTHEST:g}"
        job.log.error(message, Place(place.file, layer=stroke.layer), "erase it, or repair the drawing with AUDIT")
    job.log.raise_errors()
    return found


class _Walk:
    def __init__(self, document: Drawing, place: Place, job: Job, arcs: int) -> None:
        self.place, self.job, self.arcs = place, job, arcs
        self.found = Contents()
        self.coordinates: list[float] = []
        self.layers: dict[str, _Layer] = {}
        self.table = {str(each.dxf.name).upper(): each for each in document.layers}
        # Texts and leaders, by the insert that they are in and the text's handle.
        self.texts: dict[tuple[int, str], Mark] = {}
        self.leaders: list[tuple[Floats, Floats, tuple[int, str]]] = []

    def layer(self, name: str) -> _Layer:
        if name not in self.layers:
            entry = self.table.get(name.upper())
            shown = decoded(entry.dxf.name if entry else name)
            self.layers[name] = _Layer(shown)
            if entry and not is_data(name):
                self.layers[name] = _Layer(shown, entry.dxf.linetype, entry.is_off(), entry.is_frozen())
        return self.layers[name]

    def visit(self, entity: Any, within: _Within) -> None:
        sort = entity.dxftype()
        if not entity.dxf.is_supported("layer"):
            self.found.skipped["", sort] += 1
            return
        own = entity.dxf.layer
        layer = self.layer(within.layer if own == "0" else own)
        if is_annotation(layer.name) or entity.dxf.invisible or sort == "ATTDEF":
            return
        # ezdxf leaves an entity's numbers unchecked, and its geometry raises whatever they lead to.
        try:
            self._take(entity, sort, layer, within)
        except (ArithmeticError, ValueError, TypeError, IndexError, AttributeError, DXFError):
            where = Place(self.place.file, layer=layer.name)
            self.job.log.loss(f"a {sort} (handle {entity.dxf.handle}) is damaged", where, "erase it, and draw it again")

    def _take(self, entity: Any, sort: str, layer: _Layer, within: _Within) -> None:
        hidden = within.frozen or layer.frozen or layer.off
        linetype = entity.dxf.linetype.upper()
        linetype = {"BYLAYER": layer.linetype, "BYBLOCK": within.linetype}.get(linetype, linetype)
        if (outline := outlines.outline(entity, self.arcs)) is not None:
            stroke = Stroke(layer.name, sort, linetype, hidden, within.blocks, within.outer_layer)
            self._lines(outline, stroke, stamp_of(entity) if len(outline.lines) == 1 else None, within)
        elif sort == "INSERT":
            for each in entity.multi_insert() if copies(entity) > 1 else (entity,):
                self._insert(each, layer, linetype, within)
        elif mark := self._mark(entity, sort, layer.name, within):
            shown = self.found.points if sort == "POINT" else self.found.marks
            (self.found.hidden_marks if hidden else shown).append(mark)
        else:
            if sort == "LEADER" and len(entity.vertices) > 1 and not hidden:
                tip, tail = (within.point(entity.vertices[k]) for k in (0, -1))
                self.leaders.append((tip, tail, (within.blocks[1], entity.dxf.get("annotation_handle", ""))))
            self.found.skipped[layer.name, "mesh" if sort == "POLYLINE" else sort] += 1

    def _lines(self, outline: outlines.Outline, stroke: Stroke, stamp: Stamp | None, within: _Within) -> None:
        found = self.found
        for start, end in outline.lines:
            if within.matrix:
                start, end = within.matrix.transform(start), within.matrix.transform(end)
            self.coordinates += start.xyz + end.xyz
            found.strokes.append(stroke)
            found.stamps.append(stamp)
        found.curves += [(stroke, np.array([within.point(end) for end in curve])) for curve in outline.curves]
        self.job.limits.require("entities", len(found.strokes), "lines in the drawing", self.place)

    def _mark(self, entity: Any, sort: str, layer: str, within: _Within) -> Mark | None:
        if sort == "POINT":
            at = within.point(entity.dxf.location)
            return Mark("point on layer", layer, layer, at, at, at, stamp=stamp_of(entity))
        if sort in ("TEXT", "MTEXT"):
            lines, *points, up = outlines.lettering(entity)
            at, start, end = map(within.point, points)
            height = float(np.linalg.norm(within.point(points[0] + up) - at))
        elif sort in ("MULTILEADER", "MLEADER") and entity.context.mtext:
            tips = [line.vertices[0] for each in entity.context.leaders for line in each.lines if line.vertices]
            lines, height = outlines.paragraph(entity.context.mtext.default_content), 0.0
            at = start = end = within.point(tips.pop() if tips else entity.context.mtext.insert)
            for tip in map(within.point, tips):
                self.found.marks.append(other := Mark("text", "\n".join(lines), layer, tip, tip, tip))
                other.read(lines)
        else:
            return None
        mark = Mark("text", "\n".join(lines), layer, at, start, end, height, stamp=stamp_of(entity))
        mark.read(lines)
        self.texts[within.blocks[1], entity.dxf.handle] = mark
        return mark

    def _insert(self, insert: Any, layer: _Layer, linetype: str, within: _Within) -> None:
        name, block = true_name(insert), insert.block()
        matrix = insert.matrix44() @ within.matrix if within.matrix else insert.matrix44()
        at = within.point(insert.ocs().to_wcs(Vec3(insert.dxf.insert)))
        values = [(decoded(each.dxf.tag), " ".join(outlines.lines_of(each))) for each in insert.attribs]
        values += [(each.dxf.tag, each.dxf.text) for each in (block.attdefs() if block else ()) if each.is_const]
        if is_symbol(name):
            # A symbol is not exploded, so a text that is drawn in it acts where it is inserted.
            texts = (each for each in block or () if each.dxftype() in ("TEXT", "MTEXT"))
            values += [("TEXT", line) for each in texts for line in outlines.lines_of(each) if "=" in line]
        values = [(tag, value) for tag, value in values if value.strip()]
        text = " ".join([name, *(value if "=" in value else f"{tag}={value}" for tag, value in values)])
        mark = Mark("block", text, layer.name, at, at, at, 0.0, np.array(matrix.uy.xyz), stamp_of(insert))
        mark.read_block(name, values)
        acts = any(each.about("support", "hinge", *ACTIONS) for each in mark.statements)
        if mark.statements or mark.fault or is_symbol(name):
            hidden = within.frozen or layer.frozen or layer.off
            (self.found.hidden_marks if hidden else self.found.marks).append(mark)
            if acts or is_symbol(name) or not any(each.dxftype() in _LINEAR for each in block or ()):
                return
        if block is None or block.block_record.is_xref:
            if not (within.frozen or layer.frozen):
                what = "is not defined" if block is None else "is in another file, which is not read"
                where = Place(self.place.file, layer=layer.name, point=tuple(at.tolist()))
                self.job.log.warning(f"block {name} {what}", where, "if it holds members, bind it into the drawing")
            return
        number, self.found.inserts = self.found.inserts, self.found.inserts + 1
        outermost = number if within.blocks[0] < 0 else within.blocks[0]
        within = within._replace(blocks=(outermost, number), outer_layer=within.outer_layer or layer.name)
        own = within.layer if insert.dxf.layer == "0" else insert.dxf.layer
        inner = within._replace(matrix=matrix, layer=own, linetype=linetype, frozen=within.frozen or layer.frozen)
        for entity in block:
            self.visit(entity, inner)


_LINEAR = ("LINE", "LWPOLYLINE", "POLYLINE", "SPLINE", "INSERT")

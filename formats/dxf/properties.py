"""The materials and sections of a drawing, and each member's share of what its layer and its texts say."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, count
from typing import Any

from kingpost.formats.dxf import naming
from kingpost.formats.dxf.contents import Stroke
from kingpost.formats.dxf.finder import Finder, Span
from kingpost.formats.dxf.marks import Mark, layer_statement
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.spans import ON_IT, spans_of, stretch
from kingpost.formats.dxf.stamps import Stamp
from kingpost.formats.dxf.statements import Statement
from kingpost.formats.dxf.vocabulary import BY_NAME, PROPERTIES
from kingpost.model.diagnostics import listed, named, suggestion
from kingpost.model.origin import Origin
from kingpost.model.records import Material, Member, Section, Segment

Values = dict[str, Any]
_STAMPED = ("material", "section", "type", "y_axis")
_OF_ONE_END = ("releases_i", "rigid_i", "releases_j", "rigid_j")


class Catalogue:
    """The materials, or the sections: those defined by name, and those that texts make by giving numbers alone."""

    def __init__(self, noun: str, reading: Reading, origin: Origin) -> None:
        self.noun, self.reading, self.origin = noun, reading, origin
        self.defined: dict[str, Values] = {}
        self.records: dict[str, Any] = {}
        self.made: dict[tuple[object, ...], str] = {}
        self.numbers = (f"{noun[0].upper()}{number}" for number in count(1))
        for mark, each in sorted(reading.definitions(noun), key=lambda pair: pair[0].is_supplied):
            if self.defined.get(each.name, each.values) != each.values and not mark.is_supplied:
                reading.log.error(f"{noun} {each.name} is defined twice", reading.at(mark), "keep one of the two")
            self.defined[each.name] = each.values
            origin.mark(self._add(each.name, each.values), reading.at(mark))
        self.alike = {name.casefold(): name for name in self.defined}

    def _add(self, name: str, values: Values) -> Any:
        fields = {"Fy" if key == "yield" else key: value for key, value in values.items()}
        self.records[name] = record = (Material if self.noun == "material" else Section)(name, **fields)
        return record

    def known(self, name: str) -> str:
        return name if name in self.defined else self.alike.get(name.casefold(), "")

    def named(self, name: str) -> str:
        """One that is not defined is left empty, for a side file to fill."""
        if name and not self.known(name) and name not in self.records:
            self._add(name, {})
        return self.known(name) or name

    def resolve(self, levels: list[Values], layer: str) -> str:
        """Each level overrides those before it. One that gives a name starts afresh."""
        name = next(iter(self.defined)) if len(self.defined) == 1 else ""
        values: Values = {}
        for level in levels:
            if self.noun in level:
                name, values = level[self.noun], {}
            values |= {key: value for key, value in level.items() if BY_NAME[key].topic == self.noun}
        if not values:
            return self.named(name)
        base = {} if "shape" in values else self.defined.get(self.known(name), {})
        if (key := (name, *sorted(values.items()))) not in self.made:
            wishes = chain([name] if name else [], [layer] if layer != "0" else [], self.numbers)
            self.made[key] = next(each for each in wishes if each not in self.records and not self.known(each))
            self._add(self.made[key], base | values)
        return self.made[key]


class Properties:
    """From the weakest to the strongest: text that stands alone, the layer's name, what kingpost wrote in the line,
    a LAYER text, text beside the member, and what a side file once supplied."""

    def __init__(
        self, reading: Reading, finder: Finder, strokes: list[Stroke], stamps: list[Stamp | None], origin: Origin
    ):
        self.reading, self.finder, self.strokes, self.stamps = reading, finder, strokes, stamps
        self.materials, self.sections = (Catalogue(noun, reading, origin) for noun in ("material", "section"))
        self.general: Values = {}
        self.beside: dict[int, Values] = defaultdict(dict)
        self.supplied: dict[int, Values] = defaultdict(dict)
        self.by_layer: dict[str, Values] = defaultdict(dict)
        self.echoes: dict[str, list[str]] = defaultdict(list)
        self.overridden: list[str] = []
        self.layers = {stroke.layer.casefold(): stroke.layer for stroke in strokes}
        self._read_layers()
        self._read_texts()

    def _add(self, values: Values, more: Values, mark: Mark, whose: str) -> None:
        for name, value in more.items():
            if values.setdefault(name, value) != value:
                message = f"{mark.quoted} gives {whose} a second {name.upper()}"
                self.reading.log.error(
                    message, self.reading.at(mark), f"keep one; if it is for another member, {ON_IT}"
                )

    def _read_layers(self) -> None:
        for mark, statement in self.reading.definitions("layer"):
            if layer := self.layers.get(statement.name.casefold()):
                self._add(self.by_layer[layer], statement.values, mark, f"layer {layer}")
            else:
                cure = suggestion(statement.name, self.layers.values())
                self.reading.log.warning(f"{mark.quoted} names a layer with no members", self.reading.at(mark), cure)

    def _read_texts(self) -> None:
        reading, wanted, general = self.reading, [], []
        for mark in reading.marks:
            name = "" if mark.statements or mark.sort != "text" else self.sections.known(mark.text.strip())
            if len(name) > 2 and not name.isdigit():
                mark.statements, mark.fault = [Statement(values={"section": name}, name="label")], None
        for mark, statement in reading.statements(*PROPERTIES):
            # A block that is named for a material stands wherever there is room.
            if "all" in statement.values or (mark.sort == "block" and mark.text.upper().startswith("MATERIAL ")):
                general.append((mark, statement))
            else:
                wanted.append((mark, statement, frozenset(statement.about(*PROPERTIES))))
        for mark, statement, span in spans_of(wanted, self.finder, reading, are_loads=False):
            if span:
                self._give(span, statement.about(*PROPERTIES), mark)
            elif (mark.stamp and mark.stamp.span) or statement.values.keys() & {*_OF_ONE_END, "segment", "section_j"}:
                reading.log.warning(f"{mark.quoted} is beside no member, and is passed over", reading.at(mark), ON_IT)
            elif statement.name != "label":
                general.append((mark, statement))
        for mark, statement in general:
            self._add(self.general, statement.about(*PROPERTIES), mark, "all members")
            reading.log.note(f"{mark.quoted} serves every member that is given no other value", reading.at(mark))

    def _give(self, span: Span, values: Values, mark: Mark) -> None:
        ids = [self.finder.numbering.members[row] for row in span.rows]
        if len(ids) > 1 and ("section_j" in values or any(len(step) > 2 for step in values.get("segment", ()))):
            message = f"a tapered member is split into {named('member', ids)} by lines that end on it"
            self.reading.log.error(message, self.reading.at(mark), "draw each part, and give it sections of its own")
        if not mark.stamp:
            self.echoes[mark.quoted] += ids
            self._question_small_letter(mark, ids)
        for row, name in zip(span.rows, ids, strict=True):
            share = dict(values) if len(ids) == 1 else _share(values, span, *stretch(span, row, self.finder))
            self._add((self.supplied if mark.is_supplied else self.beside)[row], share, mark, f"member {name}")

    @cached_property
    def _capitals(self) -> set[str]:
        return {letter for mark in self.reading.marks for letter in re.findall(r"\b([A-Z]) *=", mark.text)}

    def _question_small_letter(self, mark: Mark, ids: list[str]) -> None:
        """Where E is the modulus, e is more likely a thickness; and so with a length a, or a slope i."""
        if (lone := re.fullmatch(r"\s*([a-z]) *=[^=]*", mark.text)) and (key := lone[1].upper()) in self._capitals:
            message = f"{mark.quoted} is taken for the {key} of {named('member', ids)}"
            cure = f"write {key} to confirm that; if it is a remark, put it in brackets"
            self.reading.log.warning(message, self.reading.at(mark), cure)

    def _of_layer(self, layer: str, own: list[Stamp]) -> list[Values]:
        """A new line takes what all of kingpost's own lines on its layer share."""
        said = layer_statement(layer)
        values = said.about(*PROPERTIES) if said else {}
        for catalogue in (self.materials, self.sections):
            if name := catalogue.known(layer):
                values[catalogue.noun] = name
        if values and not own:
            shown = listed([f"{key}={value}" for key, value in values.items()])
            self.reading.log.note(f"by its name, the layer's members have {shown}", self.reading.place(layer))
        shared = {name: {getattr(stamp, name) for stamp in own} for name in _STAMPED}
        return [values, {name: next(iter(each)) for name, each in shared.items() if len(each) == 1 and any(each)}]

    def members(self) -> Iterator[Member]:
        """In the network's order."""
        network, numbering = self.finder.network, self.finder.numbering
        own: dict[str, list[Stamp]] = defaultdict(list)
        for stroke, stamp in zip(self.strokes, self.stamps, strict=True):
            if stamp and stamp.layer == stroke.layer:
                own[stroke.layer].append(stamp)
        of_layer = {layer: self._of_layer(layer, own[layer]) for layer in dict.fromkeys(s.layer for s in self.strokes)}
        known: dict[object, Values] = {}
        for row, (line, (i, j)) in enumerate(zip(network.line.tolist(), network.ends.tolist(), strict=True)):
            layer, stamp = self.strokes[line].layer, self.stamps[line]
            texts = [self.beside.get(row, {}), self.supplied.get(row, {})]
            written = stamp and (stamp.layer, stamp.group, stamp.material, stamp.section, stamp.type, stamp.y_axis)
            if texts[0] and texts[1].keys() & {"material", "section"}:
                self.overridden.append(numbering.members[row])
            if (key := (layer, written, *(tuple(each.items()) for each in texts))) not in known:
                levels = [self.general, *_stamped(stamp, layer, of_layer[layer]), self.by_layer.get(layer, {}), *texts]
                known[key] = self._fields(levels, layer)
                known[key]["group"] = stamp.group if stamp and stamp.layer == layer else layer
            yield Member(numbering.members[row], numbering.nodes[i], numbering.nodes[j], **known[key])

    def echo(self) -> None:
        """Says which members the texts beside them were taken for."""
        said = [f"{text} is for {named('member', ids)}" for text, ids in self.echoes.items()]
        if self.overridden:
            message = f"what a side file once supplied overrides the text beside {named('member', self.overridden)}"
            self.reading.log.note(message, self.reading.place(naming.PROPERTIES), "erase its block to undo that")
        if said:
            self.reading.log.note("; ".join(said[:8]) + "; ..." * (len(said) > 8), self.reading.place())

    def _fields(self, levels: list[Values], layer: str) -> Values:
        fields: Values = {}
        for level in levels:
            if "section" in level:
                fields.pop("segment", None)
            fields |= {name: value for name, value in level.items() if BY_NAME[name].topic == "member"}
        steps = fields.pop("segment", ())
        fields["segments"] = tuple(Segment(length, *map(self.sections.named, names)) for length, *names in steps)
        fields["material"] = self.materials.resolve(levels, layer)
        fields["section"] = "" if steps else self.sections.resolve(levels, layer)
        fields["section_j"] = self.sections.named(fields.get("section_j", ""))
        return fields


def _stamped(stamp: Stamp | None, layer: str, of_layer: list[Values]) -> list[Values]:
    """A line that was moved to another layer takes that layer's material and section."""
    if stamp is None:
        return of_layer
    written = {name: value for name in _STAMPED if (value := getattr(stamp, name))}
    if stamp.layer == layer:
        return [written]
    return [written, *({name: value for name, value in each.items() if name != "y_axis"} for each in of_layer)]


def _share(values: Values, span: Span, start: float, end: float) -> Values:
    """What falls to the member that lies between those distances along a span."""
    close = 1e-9 * span.length
    share = {name: value for name, value in values.items() if name not in _OF_ONE_END}
    for name in _OF_ONE_END:
        there = 0.0 if name.endswith("i") else span.length
        for own, distance in (("i", start), ("j", end)):
            if name in values and abs(distance - there) < 1e3 * close:
                share[name[:-1] + own] = values[name]
    if "segment" in values:
        steps, reached = [], 0.0
        for length, *sections in values["segment"]:
            if (inside := min(reached + length, max(start, end)) - max(reached, min(start, end))) > close:
                steps.append((inside, *sections))
            reached += length
        share["segment"] = tuple(steps if start < end else reversed(steps))
    return share

"""The tables and columns in which a model is written."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from kingpost.formats.common.language import entries, say
from kingpost.formats.common.tables.building.settings import OUR_FORMAT
from kingpost.model import units
from kingpost.model.blocks import Phrase
from kingpost.model.kinds import FORCES, FREEDOMS, forces_of, freedoms_of, is_flat, is_truss
from kingpost.model.records import DistributedLoad, DistributedMoment, Material, PointLoad, PointMoment, Section
from kingpost.model.structure import Model
from kingpost.model.units import FIELD_DIMENSIONS, Dimension

Cell = str | float | None


class Field(NamedTuple):
    """A column. `name` is the record's field, and `about` names the header's note in the language file."""

    name: str
    header: str
    unit: str
    values: list[Cell]
    about: str


class Listing(NamedTuple):
    """A table, with the record that each of its rows holds."""

    key: str
    title: str
    records: Sequence[Any]
    fields: list[Field]


class Layout:
    """A column that nothing uses is left out. A `template` keeps the common ones, and empty tables, to be filled in."""

    def __init__(self, model: Model, lang: str, *, template: bool = False) -> None:
        self.model, self.lang, self.template = model, lang, template
        own = model.units
        is_known = own and all(
            not name or units.unit_name(name) in table
            for name, table in ((own.length, units.METRES), (own.force, units.NEWTONS))
        )
        self.units = own if is_known else None

    def word(self, key: str, **values: str) -> str:
        """A symbol is the same in both languages, and has no entry."""
        return say(Phrase(f"sheets.{key}", **values), self.lang) if key in entries("sheets") else key

    def listings(self) -> list[Listing]:
        model = self.model
        tables: list[tuple[str, Sequence[Any], Callable[[Any], Iterator[Field | None]]]] = [
            ("nodes", model.nodes, self._nodes),
            ("members", model.members, self._members),
            ("segments", [(member, step) for member in model.members for step in member.segments], self._segments),
            ("materials", model.materials, self._materials),
            ("sections", model.sections, self._sections),
            ("supports", model.supports, self._supports),
            ("load_cases", model.load_cases, self._cases),
            ("nodal", self._of_cases("nodal"), self._nodal),
            ("member_loads", self._of_cases("member"), self._member_loads),
            ("settlements", self._of_cases("settlements"), self._settlements),
            ("temperature", self._of_cases("temperature"), self._temperature),
            ("misfit", self._of_cases("misfit"), self._misfit),
            (
                "combinations",
                [(each, case) for each in model.combinations for case in each.factors or [""]],
                self._factors,
            ),
        ]
        found = [self._settings()]
        for key, rows, fields in tables:
            if rows or (self.template and key != "segments"):
                records = [row[1] if isinstance(row, tuple) and key != "combinations" else row for row in rows]
                found.append(Listing(key, self.word(key), records, [field for field in fields(rows) if field]))
        return found

    def _of_cases(self, name: str) -> list[tuple[Any, Any]]:
        return [(case, load) for case in self.model.load_cases for load in getattr(case, name)]

    def _field(
        self,
        name: str,
        values: list[Any],
        unit: Dimension | str = "",
        *,
        always: bool = False,
        header: str = "",
        about: str = "",
    ) -> Field | None:
        if not always and all(value is None or value == "" for value in values):
            return None
        label = unit if isinstance(unit, str) else units.unit_label(self.units, unit)
        return Field(name, header or self.word(name), label, values, about or name)

    def _own(
        self,
        name: str,
        records: Sequence[Any],
        unit: Dimension | str = "",
        *,
        always: bool = False,
        zeros: bool = False,
        **words: str,
    ) -> Field | None:
        """A field of the records. With `zeros` the column is always there, and shows its zeros."""
        values = list(map(attrgetter(name), records))
        if not zeros:
            values = [self.word("yes") if value is True else value or None for value in values]
        return self._field(name, values, unit, always=always or zeros, **words)

    def _ids(self, noun: str, records: Sequence[Any], name: str = "id") -> Field | None:
        return self._field(noun, list(map(attrgetter(name), records)), always=True)

    def _codes(self, name: str, codes: list[str | None], *, always: bool = False) -> Field | None:
        words = {code: self.word(code) for code in set(codes) if code}
        return self._field(name, [words.get(code or "") for code in codes], always=always)

    def _settings(self) -> Listing:
        model, own = self.model, self.model.units
        rows = {"title": model.title, "kind": self.word(model.kind)}
        rows |= {"length_unit": own.length, "force_unit": own.force} if own else {}
        rows = {key: value for key, value in rows.items() if value} | {"format": OUR_FORMAT}
        names = Field("setting", self.word("setting"), "", list(map(self.word, rows)), "")
        return Listing(
            "model",
            self.word("model"),
            list(rows),
            [names, Field("text", self.word("value"), "", list(rows.values()), "value")],
        )

    def _nodes(self, nodes: Sequence[Any]) -> Iterator[Field | None]:
        yield self._ids("node", nodes)
        for axis in "xy" if is_flat(self.model.kind) and not any(node.z for node in nodes) else "xyz":
            yield self._own(axis, nodes, units.LENGTH, zeros=True)

    def _members(self, members: Sequence[Any]) -> Iterator[Field | None]:
        frame = self.template and not is_truss(self.model.kind)
        yield self._ids("member", members)
        yield from (self._own(name, members, always=True) for name in ("i", "j", "material", "section"))
        yield self._codes("type", [member.type for member in members], always=frame and self.model.kind != "grid")
        for name in ("releases_i", "releases_j"):
            yield self._field(
                name, [" ".join(getattr(member, name)) for member in members], always=frame, about="releases_i"
            )
        for k, axis in enumerate("XYZ"):
            parts = [member.y_axis and member.y_axis[k] for member in members]
            yield self._field(f"y_axis_{k}", parts, header=self.word("y_axis", axis=axis))
        yield from (self._own(name, members, units.LENGTH) for name in ("rigid_i", "rigid_j"))
        yield from (self._own(name, members) for name in ("inextensible", "section_j"))
        yield self._codes(
            "taper", [each.taper if each.section_j or each.taper != "dimensions" else None for each in members]
        )
        yield self._own("group", members)

    def _segments(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        steps = [step for _, step in rows]
        yield self._ids("member", [member for member, _ in rows])
        yield self._own("length", steps, units.LENGTH, zeros=True)
        yield self._own("section", steps, always=True)
        yield self._own("section_j", steps)

    def _materials(self, materials: Sequence[Any]) -> Iterator[Field | None]:
        yield self._ids("material", materials)
        for name in Material.__struct_fields__[1:]:
            common = name == "E" or (self.template and name in ("alpha", "weight_density"))
            yield self._own(name, materials, FIELD_DIMENSIONS[Material].get(name, ""), always=common)

    def _sections(self, sections: Sequence[Any]) -> Iterator[Field | None]:
        yield self._ids("section", sections)
        for name in Section.__struct_fields__[1:]:
            if name == "shape":
                yield self._codes(name, [section.shape for section in sections])
            else:
                yield self._own(name, sections, FIELD_DIMENSIONS[Section].get(name, ""), always=name == "A")

    def _supports(self, supports: Sequence[Any]) -> Iterator[Field | None]:
        own, held, free = freedoms_of(self.model.kind), self.word("held"), self.word("free")
        yield self._ids("node", supports, "node")
        for name in FREEDOMS:
            if name in own or any(name in support.fixed for support in supports):
                yield self._field(
                    name, [held if name in each.fixed else free for each in supports], always=True, about="flag"
                )
        for name in FREEDOMS:
            stiffnesses, header = [each.springs.get(name) for each in supports], self.word("spring", freedom=name)
            common = self.template and name in own
            yield self._field(
                f"spring_{name}",
                stiffnesses,
                units.spring_dimension(name),
                always=common,
                header=header,
                about="spring",
            )
        yield self._own("angle", supports, "deg", always=self.template)

    def _cases(self, cases: Sequence[Any]) -> Iterator[Field | None]:
        yield self._ids("case", cases)
        yield self._own("title", cases, always=True)
        for k, axis in enumerate("XYZ"):
            factors = [case.self_weight and case.self_weight[k] for case in cases]
            common = self.template and f"f{axis.lower()}" in forces_of(self.model.kind)
            yield self._field(
                f"self_weight_{k}",
                factors,
                always=common,
                header=self.word("self_weight", axis=axis),
                about="self_weight",
            )

    def _whose(self, rows: Sequence[Any], noun: str) -> Iterator[Field | None]:
        yield self._ids("case", [case for case, _ in rows])
        yield self._ids(noun, [load for _, load in rows], noun)

    def _nodal(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        yield from self._whose(rows, "node")
        for name in FORCES:
            unit, own = units.FORCE if name[0] == "f" else units.MOMENT, name in forces_of(self.model.kind)
            yield self._own(name, [load for _, load in rows], unit, zeros=own, header=name.capitalize(), about="load")

    def _member_loads(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        loads = [load for _, load in rows]

        def of(record: Any, name: str) -> list[Any]:
            return [getattr(load, name) if isinstance(load, record) else None for load in loads]

        yield from self._whose(rows, "member")
        yield self._codes("type", [load.__struct_config__.tag for load in loads], always=True)
        yield self._field(
            "dir", [f"{'global' if load.dir.isupper() else 'local'} {load.dir}" for load in loads], always=True
        )
        yield from (
            self._field(name, of(DistributedLoad, name), units.LINE_LOAD, always=self.template) for name in ("w1", "w2")
        )
        yield from (self._field(f"w{k}", of(DistributedMoment, f"w{k}"), units.FORCE, header=f"m{k}") for k in "12")
        for record, key, unit in ((PointLoad, "force", units.FORCE), (PointMoment, "moment_size", units.MOMENT)):
            yield self._field(
                "value", of(record, "value"), unit, always=self.template, header=self.word(key), about=key
            )
        yield self._own("a", loads, units.LENGTH, zeros=True)
        yield self._field("b", of(DistributedLoad | DistributedMoment, "b"), units.LENGTH, always=self.template)
        yield self._codes("projected", ["yes" if flag else None for flag in of(DistributedLoad, "projected")])

    def _settlements(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        yield from self._whose(rows, "node")
        for name in FREEDOMS:
            unit, header = units.LENGTH if name[0] == "u" else "rad", self.word("settlement", freedom=name)
            yield self._own(
                name,
                [each for _, each in rows],
                unit,
                zeros=name in freedoms_of(self.model.kind),
                header=header,
                about="settlement",
            )

    def _temperature(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        yield from self._whose(rows, "member")
        yield self._own("dT", [each for _, each in rows], zeros=True)
        yield from (
            self._own(name, [each for _, each in rows], units.PER_LENGTH) for name in ("gradient_y", "gradient_z")
        )

    def _misfit(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        yield from self._whose(rows, "member")
        yield self._own("dL", [each for _, each in rows], units.LENGTH, zeros=True)

    def _factors(self, rows: Sequence[Any]) -> Iterator[Field | None]:
        yield self._ids("combination", [each for each, _ in rows])
        yield self._field("case", [case for _, case in rows], always=True)
        yield self._field("factor", [each.factors.get(case) for each, case in rows], always=True)
        yield self._field(
            "title", [each.title if case == next(iter(each.factors), "") else None for each, case in rows]
        )

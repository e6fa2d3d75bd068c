"""The tables in which a model is written, and the columns of the structure itself."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from kingpost.formats.common.tables.finding.loose import OUR_FORMAT
from kingpost.formats.common.tables.writing.columns import Field
from kingpost.formats.common.tables.writing.load_columns import LoadColumns
from kingpost.model import units
from kingpost.model.kinds import FREEDOMS, freedoms_of, is_flat, is_truss
from kingpost.model.records import Material, Section
from kingpost.model.units import FIELD_DIMENSIONS


class Listing(NamedTuple):
    """A table, with the record that each of its rows holds."""

    key: str
    title: str
    records: Sequence[Any]
    fields: list[Field]


class Layout(LoadColumns):
    """A template has empty tables too, to be filled in."""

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

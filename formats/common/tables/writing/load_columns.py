"""The columns in which load cases, their loads and combinations are written."""

from collections.abc import Iterator, Sequence
from typing import Any

from kingpost.formats.common.tables.writing.columns import Columns, Field
from kingpost.model import units
from kingpost.model.kinds import FORCES, FREEDOMS, forces_of, freedoms_of
from kingpost.model.records import DistributedLoad, DistributedMoment, PointLoad, PointMoment


class LoadColumns(Columns):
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

"""The load cases and combinations that a drawing's marks state."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, cast

import numpy as np

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf.finder import Finder, Span
from kingpost.formats.dxf.load_doubts import Placed, question_loads
from kingpost.formats.dxf.marks import Mark, case_of_layer
from kingpost.formats.dxf.orientation import DIRECTED, Orientation
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.spans import ON_IT, spans_of, stretch
from kingpost.formats.dxf.statements import Statement
from kingpost.formats.dxf.supports import ON_THE_NODE, spot_of
from kingpost.formats.dxf.vocabulary import ACTIONS
from kingpost.model import records
from kingpost.model.diagnostics import counted, named
from kingpost.model.geometry import LENGTH_TOLERANCE
from kingpost.model.kinds import Direction
from kingpost.model.structure import Model

_MOST_ECHOED = 12


class Loads:
    def __init__(self, model: Model, reading: Reading, finder: Finder, orientation: Orientation) -> None:
        self.model, self.reading, self.finder, self.orientation = model, reading, finder, orientation
        self.cases: dict[str, records.LoadCase] = {}
        self.alike: dict[str, str] = {}
        # A load that names no case is in the only one that the drawing defines, or else in case 1.
        defined = {each.name for mark, each in reading.definitions("case") if not mark.is_supplied}
        self.usual = defined.pop() if len(defined) == 1 else "1"
        self.supplied: list[object] = []
        self.sources: dict[int, Mark] = {}
        self.placed: list[Placed] = []
        self.echoes: dict[tuple[str, str, str], list[str]] = defaultdict(list)

    def read(self) -> list[object]:
        """Adds them to the model. Returns the loads that a side file left in the drawing."""
        reading = self.reading
        for mark, statement in sorted(reading.definitions("case"), key=lambda pair: pair[0].is_supplied):
            if statement.name not in self.cases:
                self._new_case(statement.name, mark)
            self._describe(self.cases[statement.name], mark, statement)
        for mark, statement in reading.statements("model"):
            if "self_weight" in statement.values:
                self._describe(self._case(mark, statement), mark, statement)
        along = []
        for mark, statement in reading.statements(*ACTIONS):
            self._check(mark, statement)
            if statement.about("spread", "strain") or "at" in statement.values:
                along.append((mark, statement, (self._case(mark, statement).id, bool(statement.about("spread")))))
            else:
                self._at_a_point(mark, statement)
        for mark, statement, span in spans_of(along, self.finder, reading, are_loads=True):
            if span:
                self._along(span, mark, statement)
            else:
                self._on_nothing(mark)
        self.model.load_cases = list(self.cases.values())
        order = {mark: k for k, mark in enumerate(reading.marks)}
        for case in self.model.load_cases:
            case.member.sort(key=lambda load: order[self.sources[id(load)]])
        self._combinations()
        self._echo()
        question_loads(self.placed, reading)
        return self.supplied

    def _on_nothing(self, mark: Mark) -> None:
        gone = self.finder.is_orphan(mark)
        message = f"{mark.quoted} is {'on a member that is gone' if gone else 'beside no member'}"
        self.reading.log.loss(message, self.reading.at(mark), "move it to a member, or erase it" if gone else ON_IT)

    def _new_case(self, name: str, mark: Mark) -> None:
        self.cases[name] = records.LoadCase(name)
        self.alike.setdefault(name.casefold(), name)
        self.model.origin.mark(self.cases[name], self.reading.at(mark))

    def _known(self, name: str) -> str:
        return name if name in self.cases else self.alike.get(name.casefold(), name)

    def _case(self, mark: Mark, statement: Statement) -> records.LoadCase:
        name = statement.values.get("case") or case_of_layer(mark.layer)
        if (name := self._known(name or self.usual)) not in self.cases:
            self._new_case(name, mark)
        return self.cases[name]

    def _describe(self, case: records.LoadCase, mark: Mark, statement: Statement) -> None:
        if statement.head:
            case.title = statement.values.get("title", case.title)
        if (weight := statement.values.get("self_weight")) is not None:
            vector = -np.eye(3)[self.orientation.up] if weight is True else self.orientation.letters_of(mark) @ weight
            case.self_weight = tuple((vector + 0.0).tolist())
            if not mark.stamp:
                self.echoes["self weight", case.id, ""] = []

    def _check(self, mark: Mark, statement: Statement) -> None:
        values, log, place = statement.values, self.reading.log, self.reading.at(mark)
        stems = [DIRECTED[name][0] for name in values if name in DIRECTED]
        forces, spreads = stems.count("f") + stems.count("m"), stems.count("w") + stems.count("t")
        if any(f"{stem}2" in values and stems.count(stem) != 1 for stem in "wt"):
            log.error(f"{mark.quoted} needs one load for the second value to belong to", place, "write WY=-5 W2=-8")
        elif (statement.about("spread") and not spreads) or ("at" in values and not forces):
            log.error(f"{mark.quoted} says where a load acts, but gives none", place, "write it on the same line")
        elif statement.about("spread", "strain") and "at" not in values and (forces or statement.about("settlement")):
            log.error(f"{mark.quoted} holds loads for a node and for a member", place, "write them as two texts")
        if mark.stamp and mark.stamp.upward and mark.upward is not None:
            turned = np.linalg.norm(mark.upward / (np.linalg.norm(mark.upward) or 1.0) - mark.stamp.upward) > 1e-6
            if turned:
                cure = "the text gives the direction: edit it, and insert a new block to be rid of this warning"
                log.warning(f"{mark.quoted} was turned or mirrored, which does not turn the load", place, cure)

    def _components(self, mark: Mark, statement: Statement, stems: str) -> Iterator[tuple[str, str, float, float]]:
        """For each value with a direction: its stem, the model's axis, the value, and the sign that it took."""
        for name, value in statement.values.items():
            if name in DIRECTED and (stem := DIRECTED[name][0]) in stems.split():
                axis, sign = DIRECTED[name][1], 1.0
                if "local" not in statement.values and (value or statement.values.get(f"{stem}2")):
                    axis, sign = self.orientation.axis(axis, mark, self.reading)
                yield stem, ("xyz" if "local" in statement.values else "XYZ")[axis], sign * value + 0.0, sign

    def _add(self, field: str, record: Any, mark: Mark, statement: Statement) -> None:
        case = self._case(mark, statement)
        getattr(case, field).append(record)
        self.sources[id(record)] = mark
        self.supplied += [record] * mark.is_supplied
        self.model.origin.mark(record, self.reading.at(mark))
        if not mark.stamp:
            is_named = bool(statement.values.get("case") or case_of_layer(mark.layer))
            self.placed.append(Placed(record, mark, case.id, is_named))
            noun = "node" if hasattr(record, "node") else "member"
            self.echoes[mark.quoted, case.id, noun].append(getattr(record, noun))

    def _at_a_point(self, mark: Mark, statement: Statement) -> None:
        finder, stamp = self.finder, mark.stamp
        if stamp and stamp.a is not None and not statement.about("settlement"):
            if span := finder.stamped_span(mark):
                share, gap = proximity.feet(mark.at, np.array([span.start, span.end]))
                has_slid = gap <= finder.tolerance and abs(share * span.length - stamp.a) > 10 * finder.tolerance
                return self._point_loads(span, float(share) * span.length if has_slid else stamp.a, mark, statement)
            if finder.is_orphan(mark):
                return self._on_nothing(mark)
        if (spot := spot_of(mark, finder, self.reading, is_load=True)) is None:
            return None
        if spot.node < 0:
            span = finder.alone(spot.member)
            return self._point_loads(span, span.distance(spot.point), mark, statement)
        if "local" in statement.values:
            self.reading.log.error(
                f"{mark.quoted} is at a node, which has no local axes", self.reading.at(mark), ON_THE_NODE
            )
        node = finder.numbering.nodes[spot.node]
        for field, record, stems in (("nodal", records.NodalLoad, "f m"), ("settlements", records.Settlement, "u r")):
            values = {stem + axis.lower(): value for stem, axis, value, _ in self._components(mark, statement, stems)}
            # UY=0 says only that the node is held.
            if any(values.values()) or (values and (stamp or field == "nodal")):
                self._add(field, record(node, **values), mark, statement)
        return None

    def _point_loads(self, span: Span, a: float, mark: Mark, statement: Statement) -> None:
        row = next((k for k in span.rows if min(ends := stretch(span, k, self.finder)) <= a <= max(ends)), None)
        row = span.rows[0 if a < 0 else -1] if row is None else row
        start, end = stretch(span, row, self.finder)
        member, own = self.finder.numbering.members[row], a - start if start < end else start - a
        for stem, axis, value, _ in self._components(mark, statement, "f m"):
            record = records.PointLoad if stem == "f" else records.PointMoment
            if value or mark.stamp:
                self._add("member", record(member, cast(Direction, axis), value, own), mark, statement)

    def _along(self, span: Span, mark: Mark, statement: Statement) -> None:
        values = statement.values
        if "at" in values:
            self._point_loads(span, values["at"], mark, statement)
        for stem, axis, w1, sign in self._components(mark, statement, "w t"):
            w2 = sign * values[f"{stem}2"] if f"{stem}2" in values else None
            more = {"projected": True} if "projected" in values and stem == "w" else {}
            record: Any = records.DistributedLoad if stem == "w" else records.DistributedMoment
            for row, *shape in self._spread(span, w1, w2, values, mark) if w1 or w2 or mark.stamp else ():
                self._add("member", record(self.finder.numbering.members[row], axis, *shape, **more), mark, statement)
        heat = {name: values[name] for name in ("dT", "gradient_y", "gradient_z") if name in values}
        for row in span.rows:
            member = self.finder.numbering.members[row]
            if heat:
                self._add("temperature", records.Temperature(member, **heat), mark, statement)
            if "dL" in values:
                share = float(self.finder.network.lengths[row]) / span.length if len(span.rows) > 1 else 1.0
                self._add("misfit", records.Misfit(member, values["dL"] * share), mark, statement)

    def _spread(
        self, span: Span, w1: float, w2: float | None, values: dict[str, Any], mark: Mark
    ) -> Iterator[tuple[int, float, float | None, float, float | None]]:
        """Each member's part of a load: its row, w1, w2, a and b."""
        a, b = values.get("from", 0.0), values.get("to")
        if len(span.rows) == 1 and not stretch(span, span.rows[0], self.finder)[0]:
            yield span.rows[0], w1, w2, a, b
            return
        b, slack = span.length if b is None else b, LENGTH_TOLERANCE * span.length
        if not -slack <= a < b <= span.length + slack:
            message = f"{mark.quoted} runs from {a:g} to {b:g} on a line that is {span.length:.10g} long"
            self.reading.log.error(message, self.reading.at(mark), "FROM and TO are distances from its first node")
            return
        for row in span.rows:
            start, end = stretch(span, row, self.finder)
            ends = float(np.clip(start, a, b)), float(np.clip(end, a, b))
            if abs(ends[1] - ends[0]) > 1e-9 * span.length:
                first, last = (w1 if w2 is None else w1 + (w2 - w1) * (each - a) / (b - a) for each in ends)
                stop = None if abs(ends[1] - end) < 1e-9 * span.length else abs(ends[1] - start)
                yield row, first, None if w2 is None else last, abs(ends[0] - start), stop

    def _combinations(self) -> None:
        given = sorted(self.reading.definitions("combination"), key=lambda pair: pair[0].is_supplied)
        overridden = {statement.name for mark, statement in given if mark.is_supplied}
        for mark, statement in given:
            if mark.is_supplied or statement.name not in overridden:
                factors: dict[str, float] = {}
                for name, factor in statement.factors.items():
                    factors[self._known(name)] = factors.get(self._known(name), 0.0) + factor
                combination = records.Combination(statement.name, factors, statement.values.get("title", ""))
                self.model.combinations.append(combination)
                self.model.origin.mark(combination, self.reading.at(mark))

    def _echo(self) -> None:
        for (what, case, noun), ids in list(self.echoes.items())[:_MOST_ECHOED]:
            where = f" acts on {named(noun, list(dict.fromkeys(ids)))}" if ids else ""
            self.reading.log.note(f"load case {case}: {what}{where}", self.reading.place())
        if len(self.echoes) > _MOST_ECHOED:
            self.reading.log.note(f"and {counted(len(self.echoes) - _MOST_ECHOED, 'more load')}", self.reading.place())

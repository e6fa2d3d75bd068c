"""The sheets of loads. Those on members wait until every line has been cut, and are then shared among its spans."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from kingpost.formats.saf import layout
from kingpost.formats.saf.reading.lines import Line
from kingpost.formats.saf.reading.members import Framework
from kingpost.formats.saf.reading.rows import BadRow, Row, Workbook
from kingpost.model.kinds import FORCES, FREEDOMS, Direction
from kingpost.model.records import (
    DistributedLoad,
    DistributedMoment,
    LoadCase,
    MemberLoad,
    NodalLoad,
    PointLoad,
    PointMoment,
    Settlement,
    Temperature,
)
from kingpost.model.structure import Model

_DIRECTIONS: dict[str, tuple[Direction, ...]] = {"Global": ("X", "Y", "Z"), "Local": ("x", "y", "z")}
_FORCE, _MOMENT = ("X", "Y", "Z", "Vector"), ("Mx", "My", "Mz")
_PLACES = ("On beam", "On edge", "On subregion edge", "On opening edge", "On rib", "On internal edge")


class Loads:
    """`supports` gives the nodes of each support, and `faces` the top and the right of a section as (axis, sign)."""

    def __init__(
        self,
        book: Workbook,
        framework: Framework,
        model: Model,
        supports: dict[str, set[str]],
        faces: tuple[tuple[str, int], tuple[str, int]],
    ) -> None:
        self.book, self.framework, self.supports, self.faces = book, framework, supports, faces
        self.origin, self.cases = model.origin, {case.id: case for case in model.load_cases}
        self._waiting: list[tuple[Row, LoadCase, Line, MemberLoad]] = []
        self._heated: list[tuple[Row, LoadCase, Line, float, float]] = []
        self._records: list[Any] = []
        self._rows: list[Row] = []
        readers: dict[str, Callable[[Row, LoadCase], None]] = {
            layout.POINT_FORCES: lambda row, case: self._point(row, case, _FORCE),
            layout.POINT_MOMENTS: lambda row, case: self._point(row, case, _MOMENT),
            layout.LINE_FORCES: lambda row, case: self._spread(row, case, _FORCE),
            layout.LINE_MOMENTS: lambda row, case: self._spread(row, case, _MOMENT),
            layout.HEAT: self._heat,
            layout.SETTLEMENTS: self._settlement,
        }
        for sheet, read in readers.items():
            for row in book.rows(sheet):
                with suppress(BadRow):
                    read(row, self.cases[row.reference("Load case", self.cases, layout.CASES)])

    def share_out(self) -> None:
        for row, case, line, load in self._waiting:
            for part in line.shared_out(load):
                self._add(case.member, part, row)
        for row, case, line, a, b in self._heated:
            with suppress(BadRow):
                self._heat_spans(row, case, line, a, b)
        rows = self._rows
        self.origin.mark_all(self._records, lambda k: rows[k].place())

    def _add(self, records: list[Any], record: Any, row: Row) -> None:
        records.append(record)
        self._records.append(record)
        self._rows.append(row)

    def _point(self, row: Row, case: LoadCase, ways: tuple[str, ...]) -> None:
        is_moment, values = ways is _MOMENT, _components(row, ways, "Value", "Vector (X;Y;Z)")
        likely = "On beam" if row.has("Reference member") and not row.has("Reference node") else "In node"
        if row.choice("Force action", ("In node", "On beam"), likely) == "In node":
            node = self.framework.node(row, "Reference node").id
            self._add(case.nodal, NodalLoad(node, **dict(zip(FORCES[3 * is_moment :], values, strict=False))), row)
            return
        line, directions = self.framework.line(row, "Reference member"), _directions(row)
        count = row.number("Repeat (n)", 1.0) or 1.0
        if count < 0 or count % 1:
            raise row.fault("Repeat (n)", f"Repeat (n) cannot be {count:g}", "give the number of loads")
        self.book.job.limits.require("entities", len(self._waiting) + count, "loads", row.place("Repeat (n)"))
        step = row.number("Delta x") if count > 1 else 0.0
        for n in range(int(count)):
            a, sort = line.position(row, "Position x", n * step), PointMoment if is_moment else PointLoad
            for dir, value in zip(directions, values, strict=True):
                if value:
                    self._on_line(row, case, line, sort("", dir, value, a))

    def _on_line(self, row: Row, case: LoadCase, line: Line, load: MemberLoad) -> None:
        if isinstance(load, PointMoment | DistributedMoment) and line.is_twisted_by(load.dir):
            if line.is_bar:
                row.refuse("Direction", "a torque on an axial member", "the member cannot carry it")
                return
            line.is_twisted = True
        self._waiting.append((row, case, line, load))

    def _stretch(self, row: Row) -> tuple[Line, float, float]:
        """The loaded line, and where the row's start and end points are on it. `From end` makes them run backwards."""
        if row.choice("Force action", _PLACES, "On beam") != "On beam":
            row.refuse("Force action", "a load on a plate's edge or rib", "plates are not modelled")
            raise BadRow
        line = self.framework.line(row, "Member")
        if line.has_inner_nodes and row.choice("Extent", ("Full", "Span"), "Full") == "Span":
            row.refuse("Extent", "a load on one span of a member", "SAF does not say which span", "use Extent Full")
            raise BadRow
        a, b = line.position(row, "Start point"), line.position(row, "End point")
        if a == b or row.number("End point") < row.number("Start point"):
            raise row.fault("End point", "End point must be greater than Start point", "a whole member is 0 to 1")
        return line, a, b

    def _spread(self, row: Row, case: LoadCase, ways: tuple[str, ...]) -> None:
        (line, a, b), directions = self._stretch(row), _directions(row)
        first = last = _components(row, ways, "Value 1", "Vector 1(X;Y;Z)")
        if row.choice("Distribution", ("Uniform", "Trapez")) == "Trapez":
            last = _components(row, ways, "Value 2", "Vector 2(X;Y;Z)")
        if a > b:
            a, b, first, last = b, a, last, first
        acting = [(dir, w1, w2) for dir, w1, w2 in zip(directions, first, last, strict=True) if w1 or w2]
        projected = row.choice("Location", ("Length", "Projection"), "Length") == "Projection" and directions[0] == "X"
        if offsets := [name for name in ("Eccentricity ey", "Eccentricity ez") if row.number(name, 0.0)]:
            row.refuse(offsets[0], "a load's eccentricity", "loads are read on the axis", "add its moment as a load")
        if projected and ways is _MOMENT:
            row.refuse("Location", "the projection of a line moment", "it is read per unit of length only")
        elif projected and len(acting) > 1:
            row.warn_once("Location", "each component of a projected vector is taken on its own projection")
        for dir, w1, w2 in acting:
            if ways is _MOMENT:
                self._on_line(row, case, line, DistributedMoment("", dir, w1, w2, a, b))
            else:
                self._on_line(row, case, line, DistributedLoad("", dir, w1, w2, a, b, projected))

    def _heat(self, row: Row, case: LoadCase) -> None:
        line, *ends = self._stretch(row)
        # A joint would be a hinge in an axial member.
        for x in () if line.is_bar else ends:
            line.joint_at(x, self.framework.nodes)
        self._heated.append((row, case, line, min(ends), max(ends)))

    def _heat_spans(self, row: Row, case: LoadCase, line: Line, a: float, b: float) -> None:
        if row.choice("Variation", ("Constant", "Linear")) == "Constant":
            rise, differences = row.number("deltaT"), (0.0, 0.0)
        else:
            rise, differences = _linear_heat(row)
        for k in line.spans_between(a, b):
            span, (low, high) = line.spans[k], line.stations[k : k + 2]
            heat = Temperature(span.id, rise * ((min(b, high) - max(a, low)) / (high - low) if line.is_bar else 1.0))
            profile = self.framework.properties.profiles.get(span.section)
            if any(differences) and not (profile and profile.size):
                reason = "it needs the size of a section that is parametric and symmetrical"
                row.refuse("Variation", "a difference of temperature across a member", reason)
            elif profile and profile.size and not line.is_bar:
                for (axis, sign), difference, size in zip(self.faces, differences, profile.size, strict=True):
                    setattr(heat, f"gradient_{axis}", sign * difference / size + 0.0)
            self._add(case.temperature, heat, row)

    def _settlement(self, row: Row, case: LoadCase) -> None:
        nodes = self.supports[row.reference("Point support", self.supports, layout.SUPPORTS)]
        if len(nodes) > 1:
            raise row.fault("Point support", "several nodes have a support of this name", "give each its own name")
        k = layout.MOVEMENTS.index(row.choice("Direction", layout.MOVEMENTS))
        value = row.number("Translation value" if k < 3 else "Rotation value")
        for node in nodes:
            self._add(case.settlements, Settlement(node, **{FREEDOMS[k]: value}), row)


def _directions(row: Row) -> tuple[Direction, ...]:
    return _DIRECTIONS[row.choice("Coordinate system", ("Global", "Local"))]


def _components(row: Row, ways: tuple[str, ...], value: str, vector: str) -> list[float]:
    way = row.choice("Direction", ways)
    return (
        row.numbers(vector, 3) if way == "Vector" else [row.number(value) if each == way else 0.0 for each in ways[:3]]
    )


def _linear_heat(row: Row) -> tuple[float, tuple[float, float]]:
    """The rise at the axis; and the top less the bottom, and the right less the left."""
    top, bottom, right, left = (row.number(f"Temp{face}", 0.0) for face in "TBRL")
    means = [(a + b) / 2 for a, b in ((top, bottom), (right, left)) if a or b] or [0.0]
    if (top + bottom) != (right + left):
        message = "the mean of TempT and TempB is not that of TempL and TempR"
        row.warn_once("TempT", f"{message}; the rise at the axis is taken as the mean of the pairs that are not 0")
    if right != left:
        row.warn_once(
            "TempR", "TempR is taken on the right as seen from the member's end", "check the sense of bending"
        )
    return sum(means) / len(means), (top - bottom, right - left)

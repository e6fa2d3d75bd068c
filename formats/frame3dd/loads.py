"""Reads the load cases of a Frame3DD file: seven blocks each, all present."""

from collections.abc import Iterator
from math import hypot
from typing import TypeVar

from kingpost.formats.frame3dd.stream import Row, Stream
from kingpost.model.kinds import Direction
from kingpost.model.records import DistributedLoad, LoadCase, NodalLoad, PointLoad, Settlement, Temperature
from kingpost.model.structure import Model

R = TypeVar("R")

_AXES: tuple[Direction, ...] = ("x", "y", "z")
_TRAPEZOID = " ".join(f"{name}({axis})" for axis in _AXES for name in ("x1", "x2", "w1", "w2"))


class LoadReader:
    def __init__(self, stream: Stream, model: Model) -> None:
        self.stream, self.model, self.log = stream, model, stream.job.log
        self.members = {member.id: member for member in model.members}
        self.materials = {material.id: material for material in model.materials}
        self.sections = {section.id: section for section in model.sections}
        self.records: list[object] = []
        self.positions: list[int] = []
        self.noted: set[str] = set()

    def read_cases(self) -> None:
        for number in range(1, self.stream.count("load cases", 1) + 1):
            case = self.mark(LoadCase(str(number)), self.stream.at)
            self.model.load_cases.append(case)
            x, y, z = (self.stream.number(f"g{axis} of load case {case.id}") for axis in "XYZ")
            case.self_weight = (x, y, z) if x or y or z else None
            for block in (self.nodal, self.uniform, self.trapezoidal, self.point, self.temperature, self.prescribed):
                block(case)
        self.model.origin.mark_all(self.records, lambda k: self.stream.place(self.positions[k]))
        self.weigh()

    def mark(self, record: R, at: int) -> R:
        self.records.append(record)
        self.positions.append(at)
        return record

    def rows(self, case: LoadCase, what: str, noun: str, fields: str) -> Iterator[Row]:
        what = f"{what} of load case {case.id}"
        last = len(self.model.nodes if noun == "node" else self.model.members)
        return self.stream.rows(self.stream.count(what), what, noun, last, fields)

    def latest(self, rows: Iterator[Row], what: str) -> list[Row]:
        """A second row for a node replaces the first."""
        kept: dict[str, Row] = {}
        for row in rows:
            if row.id in kept and any(kept[row.id].values):
                line = self.stream.place(kept[row.id].at).line
                message = f"this {what} of node {row.id} replaces the one on line {line}, as it does in Frame3DD"
                self.log.warning(message, self.stream.place(row.at), "if both are meant, give their sum in one row")
            kept[row.id] = row
        return list(kept.values())

    def nodal(self, case: LoadCase) -> None:
        rows = self.latest(self.rows(case, "nodal loads", "node", "Fx Fy Fz Mx My Mz"), "load")
        case.nodal = [self.mark(NodalLoad(row.id, *row.values), row.at) for row in rows]

    def uniform(self, case: LoadCase) -> None:
        for row in self.rows(case, "uniform loads", "member", "Ux Uy Uz"):
            pairs = zip(_AXES, row.values, strict=True)
            case.member += [self.mark(DistributedLoad(row.id, axis, w), row.at) for axis, w in pairs if w]

    def trapezoidal(self, case: LoadCase) -> None:
        for row in self.rows(case, "trapezoidal loads", "member", _TRAPEZOID):
            for k, axis in enumerate(_AXES):
                a, b, w1, w2 = row.values[4 * k : 4 * k + 4]
                if (w1 or w2) and a != b:
                    case.member.append(self.mark(DistributedLoad(row.id, axis, w1, w2, a, b), row.at + 4 * k + 1))
                elif w1 or w2:
                    message = f"this load on member {row.id} starts and ends at {a:g}, so it is no load"
                    self.log.warning(message, self.stream.place(row.at + 4 * k + 1), "give x1 and x2")

    def point(self, case: LoadCase) -> None:
        for row in self.rows(case, "point loads", "member", "Px Py Pz x"):
            *forces, a = row.values
            pairs = zip(_AXES, forces, strict=True)
            case.member += [self.mark(PointLoad(row.id, axis, force, a), row.at) for axis, force in pairs if force]
            s = self.sections[self.members[row.id].section]
            if forces[0]:
                self.differs("shares an axial point load between the ends the wrong way round", row)
            if any(forces[1:]) and s.Iz * s.Az != s.Iy * s.Ay:
                self.differs("gives a transverse point load the shear flexibility of the other plane", row)

    def differs(self, fault: str, row: Row) -> None:
        if fault not in self.noted:
            self.noted.add(fault)
            self.log.note(f"Frame3DD {fault}; kingpost does not, so its results differ", self.stream.place(row.at))

    def temperature(self, case: LoadCase) -> None:
        for row in self.rows(case, "temperature loads", "member", "alpha hy hz Ty+ Ty- Tz+ Tz-"):
            alpha, hy, hz, *faces = row.values
            gradients = []
            for k, (name, depth, rise) in enumerate((("hy", hy, faces[0] - faces[1]), ("hz", hz, faces[2] - faces[3]))):
                if rise and depth <= 0:
                    message = f"{name} of member {row.id} is {depth:g}, but its two faces differ in temperature"
                    self.log.error(message, self.stream.place(row.at + 2 + k), "give the depth of the section")
                gradients.append(rise / depth if depth > 0 else 0.0)
            if alpha:
                # The coefficient belongs to the load here, and to the material in a model.
                material = self.materials[self.members[row.id].material]
                material.alpha = material.alpha or alpha
                values = (value * (alpha / material.alpha) for value in (sum(faces) / 4, *gradients))
                case.temperature.append(self.mark(Temperature(row.id, *values), row.at))
                if alpha != material.alpha and "alpha" not in self.noted:
                    self.noted.add("alpha")
                    message = f"material {material.id} keeps its first alpha, and the temperatures are scaled to suit"
                    self.log.note(message, self.stream.place(row.at + 1))

    def prescribed(self, case: LoadCase) -> None:
        rows = self.latest(self.rows(case, "prescribed displacements", "node", "Dx Dy Dz Rx Ry Rz"), "displacement")
        case.settlements = [self.mark(Settlement(row.id, *row.values), row.at) for row in rows if any(row.values)]

    def weigh(self) -> None:
        """Turns mass density into weight density, by the largest gravity that any load case has."""
        gravity = max((hypot(*case.self_weight) for case in self.model.load_cases if case.self_weight), default=0.0)
        for material in self.model.materials:
            material.weight_density *= gravity
        for case in self.model.load_cases:
            if case.self_weight:
                x, y, z = case.self_weight
                case.self_weight = (x / gravity, y / gravity, z / gravity)

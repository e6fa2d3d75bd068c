"""The variables of Art2D and Art3D become a truss."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from kingpost.formats.art import is_notebook
from kingpost.formats.art.evaluator import Evaluator
from kingpost.formats.art.functions import List, is_number, shown
from kingpost.formats.art.notebook import input_cells
from kingpost.formats.art.syntax import parse
from kingpost.formats.art.text import Fault, joined, plain
from kingpost.formats.common.description import Job
from kingpost.formats.common.includes import Includes
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Place, counted
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import LoadCase, Material, Member, NodalLoad, Node, Section, Support
from kingpost.model.structure import Model

_COUNTS = {"nudos": "coordenadas", "barras": "croquis", "tipos": "areas", "ligaduras": "apoyos", "hipotesis": "cargas"}
_MOST_WARNINGS = 50


def read(source: Source, job: Job) -> Model:
    evaluator = Evaluator(Includes(source, job))
    try:
        for text in input_cells(joined(source), job.limits) if is_notebook(source) else [plain(source)]:
            evaluator.run(parse(text, job.limits), text)
    except Fault as fault:
        raise job.log.fatal(*fault.args) from None
    except RecursionError:
        raise job.log.fatal("the expressions or lists are nested too deeply", source.place(), "flatten them") from None
    evaluator.refusals.report(job.log, source.place())
    job.log.raise_errors()
    return _Truss(evaluator, source, job).build()


class _Truss:
    def __init__(self, evaluator: Evaluator, source: Source, job: Job) -> None:
        self.values = {name: value for name, value in evaluator.values.items() if not isinstance(value, Fault)}
        self.places, self.source, self.job, self.log = evaluator.places, source, job, job.log
        self.marks: list[tuple[object, str, Any]] = []
        self.lost = 0

    def place(self, name: str, row: Any = None) -> Place:
        """Where the row was written or, failing that, where the variable was assigned."""
        find: Callable[[], Place] = getattr(row, "place", None) or self.places.get(name, self.source.place)
        return find()

    def items(self, name: str) -> List:
        value = self.values.get(name, List())
        if not isinstance(value, List):
            raise self.log.fatal(f"{name} is {shown(value)}, not a list", self.place(name), "put its items in braces")
        self.job.limits.require("entities", len(value), f"items of {name}", self.place(name))
        return value

    def rows(self, name: str, table: List, fields: list[str], what: str = "") -> List:
        for k, row in enumerate(table, 1):
            if not (isinstance(row, List) and len(row) == len(fields) and all(map(is_number, row))):
                cure = f"each row is {{{', '.join(fields)}}}, and decimals take a point"
                self.log.error(f"row {k} of {what or name} is {shown(row)}", self.place(name, row), cure)
        return table

    def id(self, name: str, row: List, column: int, noun: str, count: int) -> str:
        value = row[column]
        if not (1 <= value <= count and abs(value - round(value)) < 1e-9):
            cure = f"give a whole number from 1 to {count}"
            self.log.error(f"{name} names {noun} {value:g}, which does not exist", self.place(name, row), cure)
            return ""
        return str(round(value))

    def build(self) -> Model:
        for name in ("coordenadas", "croquis"):
            if not self.items(name):
                self.log.error(f"the input gives no {name}", self.source.place(), "assign it, as entradas.nb does")
        self.log.raise_errors()
        self.check_counts()
        points = self.items("coordenadas")
        widths = [len(row) for row in points if isinstance(row, List)]
        axes = list("xyz" if widths.count(3) > widths.count(2) else "xy")
        self.rows("coordenadas", points, axes)
        bars = self.rows("croquis", self.items("croquis"), ["i", "j", "type"])
        supports = self.rows("apoyos", self.items("apoyos"), ["node", *axes])
        cases = self.items("cargas")
        self.job.limits.require(
            "entities", sum(len(each) for each in cases if isinstance(each, List)), "loads", self.place("cargas")
        )
        for k, case in enumerate(cases, 1):
            if isinstance(case, List):
                self.rows("cargas", case, ["node", *(f"F{axis}" for axis in axes)], f"load case {k}")
            else:
                self.log.error(f"load case {k} is {shown(case)}", self.place("cargas"), "give a list of rows")
        model = Model("space_truss" if len(axes) == 3 else "plane_truss")
        self.add_properties(model)
        self.log.raise_errors()
        model.nodes = [self.mark(Node(str(k), *map(float, row)), "coordenadas", row) for k, row in enumerate(points, 1)]
        self.add_members(model, bars)
        self.add_supports(model, supports)
        model.load_cases = [self.load_case(str(k), case, len(points)) for k, case in enumerate(cases, 1)]
        self.log.raise_errors()
        if self.lost > _MOST_WARNINGS:
            self.log.warning(f"{counted(self.lost - _MOST_WARNINGS, 'more load')} lost likewise", self.place("cargas"))
        model.origin.mark_all([record for record, *_ in self.marks], lambda k: self.place(*self.marks[k][1:]))
        return model

    def mark(self, record: Any, name: str, row: Any = None) -> Any:
        self.marks.append((record, name, row))
        return record

    def check_counts(self) -> None:
        for count, table in _COUNTS.items():
            found = len(self.items(table))
            if count in self.values and self.values[count] != found:
                has = f"has {counted(found, 'item')}" if table in self.values else "is not given"
                message = f"{count} is {shown(self.values[count])}, but {table} {has}"
                self.log.error(message, self.place(count), "correct the count, or the table")

    def add_properties(self, model: Model) -> None:
        for k, area in enumerate(self.items("areas"), 1):
            # Typed as a matrix, the areas are a column.
            area = area[0] if isinstance(area, List) and len(area) == 1 else area
            if is_number(area):
                model.sections.append(self.mark(Section(str(k), A=float(area)), "areas"))
            else:
                self.log.error(
                    f"item {k} of areas is {shown(area)}", self.place("areas"), "give a number for each type"
                )
        if is_number(E := self.values.get("e", 0)):
            model.materials = [self.mark(Material("1", float(E)), "e")]
        else:
            self.log.error(f"e is {shown(E)}, not a number", self.place("e"), "give Young's modulus")

    def add_members(self, model: Model, bars: List) -> None:
        id = partial(self.id, "croquis")
        types = len(model.sections) or self.job.limits.entities
        for k, row in enumerate(bars, 1):
            i, j = id(row, 0, "node", len(model.nodes)), id(row, 1, "node", len(model.nodes))
            model.members.append(self.mark(Member(str(k), i, j, "1", id(row, 2, "type", types)), "croquis", row))
        if not model.sections:
            model.sections = [Section(name) for name in dict.fromkeys(member.section for member in model.members)]

    def add_supports(self, model: Model, supports: List) -> None:
        for row in supports:
            node, codes = (
                self.id("apoyos", row, 0, "node", len(model.nodes)),
                dict(zip(FREEDOMS, row[1:], strict=False)),
            )
            fixed = tuple(name for name, code in codes.items() if code == 0)
            springs = {name: float(code) for name, code in codes.items() if code not in (0, 1)}
            if fixed or springs:
                model.supports.append(self.mark(Support(node, fixed, springs), "apoyos", row))
            else:
                message = f"the support of node {node} holds nothing"
                self.log.warning(message, self.place("apoyos", row), "0 is held, and 1 is free")

    def load_case(self, id: str, table: List, nodes: int) -> LoadCase:
        case: LoadCase = self.mark(LoadCase(id), "cargas", table)
        by_node = defaultdict(list)
        kept = set(map(tuple, table))
        merged = [
            row for row in table.merged if isinstance(row, List) and all(map(is_number, row)) and tuple(row) in kept
        ]
        for row in (*merged, *table):
            by_node[self.id("cargas", row, 0, "node", nodes)].append(row)
        adds = self.job.options.get("add_repeated_loads")
        for node, rows in by_node.items():
            case.nodal += [
                self.mark(NodalLoad(node, *map(float, row[1:])), "cargas", row) for row in rows[0 if adds else -1 :]
            ]
            for row in () if adds else filter(lambda row: any(row[1:]), rows[:-1]):
                self.lost += 1
                if self.lost <= _MOST_WARNINGS:
                    message = f"load case {id} loses the load {shown(row[1:])} on node {node}"
                    why = f"as in the original, only its last row counts, {shown(rows[-1][1:])}"
                    cure = "--add-repeated-loads adds them instead"
                    self.log.warning(f"{message}: {why}", self.place("cargas", row), cure, nodes=(node,))
        return case

"""What every step of reading a drawing shares: the job, the settings, and the way to point into the drawing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.dxf import OPTIONS
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.naming import is_data
from kingpost.formats.dxf.statements import Statement
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Log, Place, listed

_DECIMAL_COMMA = re.compile(r"= *[+−–-]? *\d+,\d++(?!,[\d+.-]|\.\d)")
_THOUSANDS = re.compile(r"= *[+−–-]? *([1-9]\d{0,2})\.(\d{3})(?![\deE])")


@dataclass
class Reading:
    """`settings` holds the options and what the drawing says of the whole model. A level drawing shows no z."""

    source: Source
    job: Job
    settings: dict[str, Any] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)
    is_level: bool = False

    @property
    def log(self) -> Log:
        return self.job.log

    def place(self, layer: str = "", point: Floats | None = None) -> Place:
        shown = None if point is None else tuple((point[: 2 if self.is_level and not point[2] else 3] + 0.0).tolist())
        return Place(self.source.name, layer=layer, point=shown)

    def at(self, mark: Mark) -> Place:
        return self.place(mark.layer, mark.at)

    def where(self, points: Floats | Sequence[Floats], most: int = 6) -> str:
        """`(0, 0), (4, 3) and 7 more`"""
        shown = [f"({', '.join(f'{v + 0.0:.8g}' for v in p[: 2 if self.is_level else 3])})" for p in points[:most]]
        return listed(shown + [""] * (len(points) - len(shown)), most)

    def statements(self, *topics: str) -> Iterator[tuple[Mark, Statement]]:
        """Those that are not definitions, and that say something on one of the topics."""
        for mark in self.marks:
            for statement in mark.statements:
                if not statement.head and statement.about(*topics):
                    yield mark, statement

    def definitions(self, head: str) -> Iterator[tuple[Mark, Statement]]:
        return ((mark, each) for mark in self.marks for each in mark.statements if each.head == head)

    def question_points(self) -> None:
        """Whoever writes 12,5 for twelve and a half may write 2.500 for two thousand five hundred."""
        texts = [mark for mark in self.marks if mark.statements and not mark.stamp and not is_data(mark.layer)]
        if comma := next((mark for mark in texts if _DECIMAL_COMMA.search(mark.text)), None):
            for mark in texts:
                if match := _THOUSANDS.search(mark.text):
                    message = f"in {mark.quoted}, the point may mark thousands, as {comma.quoted} has a decimal comma"
                    cure = f"write {match[1]}{match[2]} or {match[1]},{match[2]}0"
                    self.log.error(message, self.at(mark), cure)

    def settle(self) -> None:
        """An option overrides what a side file left in the drawing, and that overrides the drawing's own text."""
        self.settings = {}
        for supplied in (False, True):
            said: dict[str, Any] = {}
            for mark, statement in self.statements("model"):
                for name, value in statement.about("model").items() if mark.is_supplied == supplied else ():
                    if name == "self_weight":
                        continue
                    if name == "units" and name in said:
                        value = tuple(new or old for new, old in zip(value, said[name], strict=True))
                        said[name] = tuple(old or new for new, old in zip(value, said[name], strict=True))
                    if said.setdefault(name, value) != value and name != "title":
                        self.log.error(f"{mark.quoted} contradicts another {name.upper()}", self.at(mark), "keep one")
            self.settings |= said
        self.settings |= {each.name: self.job.options[each.name] for each in OPTIONS if each.name in self.job.options}
        if not (1 <= self.settings.get("arcs", 1) <= 1000 and 0 <= self.settings.get("tolerance", 0) < 1e30):
            raise self.log.fatal("ARCS must be 1 to 1000, and TOLERANCE a distance", self.place())

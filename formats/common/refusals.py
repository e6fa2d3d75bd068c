"""What a deck holds and kingpost does not model, gathered so that each sort is named once."""

from collections.abc import Callable
from dataclasses import dataclass, field

from kingpost.model.diagnostics import Log, Place, listed, named


@dataclass
class _Refusal:
    reason: str
    place: Place
    help: str
    count: int = 0
    cases: dict[str, None] = field(default_factory=dict)


@dataclass
class Refusals:
    """`refuse` what changes the results, `skip` what does not, and `report` both when the deck has been read.

    A place may be given as a function, which is called only for the first of its name.
    """

    refused: dict[str, _Refusal] = field(default_factory=dict)
    skipped: dict[str, int] = field(default_factory=dict)

    def refuse(
        self, name: str, reason: str, place: Place | Callable[[], Place], help: str = "", count: int = 1, case: str = ""
    ) -> None:
        """`refuse("CQUAD4", "plates are not modelled", place)`. `case` is the load case that it stands in."""
        if name not in self.refused:
            self.refused[name] = _Refusal(reason, place if isinstance(place, Place) else place(), help)
        self.refused[name].count += count
        if case:
            self.refused[name].cases[case] = None

    def skip(self, name: str, count: int = 1) -> None:
        self.skipped[name] = self.skipped.get(name, 0) + count

    def report(self, log: Log, file: Place) -> None:
        if self.skipped:
            names = [name if count == 1 else f"{name} ({count:,})" for name, count in self.skipped.items()]
            log.note(f"skipped, with no effect on the results: {listed(names, 40)}", file)
        for name, each in self.refused.items():
            times = "once," if each.count == 1 else f"{each.count:,} times, first"
            where = f"in cell {each.place.cell}" if each.place.cell else f"on line {each.place.line}"
            cases = f", in {named('load case', list(each.cases))}" if each.cases else ""
            log.loss(f"{name} ({times} {where}{cases}): {each.reason}", each.place, each.help)

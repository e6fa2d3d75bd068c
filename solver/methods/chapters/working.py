"""The chapter that a method is writing, with what every method needs to write one."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Block, Cell, Column, Paragraph, Phrase, Table, Text, matrix
from kingpost.model.diagnostics import Log
from kingpost.model.results import CaseResults, Results
from kingpost.model.structure import Model
from kingpost.model.units import Dimension, unit_label
from kingpost.solver.methods.comparison import TOLERANCE, Comparison, solver_case
from kingpost.solver.methods.refusal import Refusal

_MOST_CASES = 10
# A larger difference from the model as given is no longer the small price of a hand method.
_POOR_ASSUMPTION = 0.25


def shared(key: str, /, **values: object) -> Phrase:
    return Phrase(f"methods.{key}", **values)


def joined(labels: Sequence[str]) -> str:
    return ", ".join(labels)


def cells(values: Floats, shown: Any = True, scale: float | None = None) -> list[Cell]:
    """Numbers with no rounding noise, and blanks where `shown` is false."""
    mask = np.broadcast_to(shown, values.shape)
    return [value if show else None for value, show in zip(without_noise(values, scale).tolist(), mask, strict=True)]


class Writing:
    """Gathers blocks. A key names an entry of the topic's language file; a table's note is the entry KEY_note."""

    def __init__(self, topic: str) -> None:
        self.topic = topic
        self.blocks: list[Block] = []

    def phrase(self, key: str, /, **values: object) -> Phrase:
        return Phrase(key if "." in key else f"{self.topic}.{key}", **values)

    def say(self, key: str, /, **values: object) -> None:
        self.blocks.append(Paragraph(self.phrase(key, **values)))

    def heading(self, key: str, /, **values: object) -> None:
        self.blocks.append(Paragraph(self.phrase(key, **values), "heading"))

    def formula(self, text: Text) -> None:
        self.blocks.append(Paragraph(text, "formula"))

    def table(self, key: str, columns: list[Column], /, labels: int = 1, totals: int = 0, **values: object) -> None:
        """A table with no rows is left out."""
        if len(columns[0].values):
            title, note = self.phrase(key, **values), self.phrase(f"{key}_note", **values)
            self.blocks.append(Table(title, columns, note, title.key, labels, totals))

    def matrix(
        self, key: str, rows: Sequence[Text], columns: Sequence[Text], terms: Floats, /, **values: object
    ) -> None:
        if terms.size:
            title, note = self.phrase(key, **values), self.phrase(f"{key}_note", **values)
            self.blocks.append(matrix(title, rows, columns, _clean(terms), note))


def _clean(terms: Floats) -> Floats:
    """A matrix mixes units, so a term is noise only beside both its row and its column."""
    sizes = np.abs(terms)
    beside = np.minimum(sizes.max(axis=0, keepdims=True), sizes.max(axis=1, keepdims=True))
    return np.where((sizes <= 1e-11 * beside) | (sizes <= 1e-15 * sizes.max()), 0.0, terms)


class Working(Writing):
    def __init__(self, name: str, results: Results, options: Mapping[str, Any], log: Log) -> None:
        super().__init__(name.replace("-", "_"))
        self.name, self.results, self.model, self.options, self.log = name, results, results.model, options, log

    def unit(self, dimension: Dimension) -> str:
        return unit_label(self.model.units, dimension)

    def warn(self, message: str, phrase: Phrase, help: str = "") -> None:
        self.blocks.append(Paragraph(phrase, "warning"))
        self.log.warning(f"--steps {self.name}: {message}", self.model.origin.place(self.model), help, phrase=phrase)

    def refuse(self, refusal: Refusal) -> None:
        phrase = shared("refused", method=self.phrase("title"), why=refusal.phrase)
        self.warn(f"not worked, as {refusal.message}", phrase, refusal.help)

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """A refusal ends the block, and is told in the chapter and the log."""
        try:
            yield
        except Refusal as refusal:
            self.refuse(refusal)

    def require_size(self, **counts: tuple[int, int]) -> None:
        """Each keyword is a thing counted, with how many there are and the most that can be printed."""
        for thing, (count, most) in counts.items():
            if count > most:
                raise Refusal(
                    f"the model has {count:,} {thing}, and the working is printed for at most {most}",
                    shared("too_large", count=count, things=shared(f"many_{thing}"), most=most),
                    "work a smaller model, such as one frame of the structure; the solver's results are complete",
                )

    def require_small(self, members: int, unknowns: int | None = None) -> None:
        self.require_size(members=(len(self.model.members), members), nodes=(len(self.model.nodes), 2 * members))
        if unknowns:
            self.require_size(unknowns=(self.results.unknowns, unknowns))

    def require_plane_frame(self) -> None:
        model = self.model
        if model.kind != "plane_frame" or all(map(model.is_bar, model.members)):
            what = "has only truss members" if model.kind == "plane_frame" else f"is a {model.kind}"
            raise Refusal(
                f"it is for beams and plane frames, and this model {what}",
                shared("frames_only"),
                "stiffness, assembly, force, unit-load and gauss-seidel take every kind",
            )

    def cases(self, default: Sequence[CaseResults] | None = None) -> Iterator[str]:
        """Opens a heading for each case to work: those asked for or, by default, the load cases."""
        ids = list(dict.fromkeys(map(str, self.options.get("steps_case", ()))))
        if not ids:
            ids = [case.id for case in default or self.results.cases if default or not case.is_combination]
            if len(ids) > _MOST_CASES:
                message = f"only the first {_MOST_CASES} of {len(ids)} cases are worked"
                self.warn(message, shared("some_cases", most=_MOST_CASES), "name the cases with --steps-case")
            ids = ids[:_MOST_CASES]
        for id in ids:
            self.heading("methods.combination" if self.results[id].is_combination else "methods.case", id=id)
            yield id

    def solver(self, model: Model, id: str) -> CaseResults:
        """The solver's answer for the model as the method takes it."""
        return self.results[id] if model is self.model else solver_case(model, id)

    def compare(self, id: str, same: Comparison, given: Comparison | None = None, tolerance: float = TOLERANCE) -> None:
        """Ends a case. `given` is against the model as given, where the method assumed no axial strain."""
        columns = [Column(shared("quantity"), same.labels), Column(shared("ours"), _tidy(same.ours, same))]
        columns.append(Column(shared("solver_same" if given else "solver"), _tidy(same.solver, same)))
        if given:
            columns.append(Column(shared("solver_given"), _tidy(given.solver, given)))
        self.table("methods.comparison", columns)
        if given and given.worst <= tolerance:
            self.say("methods.given_same")
        elif given:
            self.say("methods.given_differs", percent=100 * given.worst, label=given.labels[given.shares.argmax()])
        if given and given.worst > _POOR_ASSUMPTION:
            self.warn(
                f"ignoring axial strain changes the answer to case {id} by {given.worst:.0%} of its largest value",
                shared("poor_assumption", method=self.phrase("title"), case=id),
                "check the areas, and any members nearly in line; mark members inextensible if that is meant",
            )
        if same.worst <= tolerance:
            self.say("methods.agrees", percent=f"{100 * tolerance:g}")
            return
        label = same.labels[same.shares.argmax()]
        self.warn(
            f"case {id} does not agree with the solver: {label} differs by {same.worst:.2g} of the largest value",
            shared("disagrees", method=self.phrase("title"), case=id, label=label, percent=100 * same.worst),
            "do not rely on this working; look for members far stiffer than the rest, or nearly in line",
        )


def _tidy(values: Floats, comparison: Comparison) -> Floats:
    return np.where(np.abs(values) <= 1e-10 * comparison.scales, 0.0, values)

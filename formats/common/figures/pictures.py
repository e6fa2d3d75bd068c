"""Figures for reports, as SVG and PNG."""

from typing import NamedTuple, cast

from kingpost.formats.common.figures.compose import picture
from kingpost.formats.common.figures.svg import svg_element
from kingpost.formats.common.language import say
from kingpost.model.blocks import Figure, Phrase, View
from kingpost.model.kinds import internal_forces_of
from kingpost.model.results import Results
from kingpost.model.structure import Model


class Png(NamedTuple):
    """The width and height are those to show it at, in screen pixels. The file has `density` times as many."""

    data: bytes
    width: int
    height: int
    density: float


def figures_of(subject: Model | Results) -> list[Figure]:
    """The structure, any mechanism, and each case's loads and results."""
    figures = [Figure(Phrase("figures.title_structure"), "structure")]
    if isinstance(subject, Model):
        return figures + [Figure(Phrase("figures.title_loads"), "loads", case.id) for case in subject.load_cases]
    if subject.mechanisms:
        figures.append(Figure(Phrase("figures.title_mechanism"), "deformed"))
    for case in subject.cases:
        figures.append(Figure(Phrase("figures.title_reactions"), "loads", case.id))
        for view in (*internal_forces_of(subject.model.kind), "deformed"):
            figures.append(Figure(Phrase(f"figures.title_{view}"), cast(View, view), case.id))
    return figures


def svg_of(subject: Model | Results, figure: Figure, lang: str, titled: bool = True) -> str:
    """An element that can stand in a page: it has no ids, style sheet or script."""
    return svg_element(picture(subject, figure, lang, titled), say(figure.title, lang))


def png_of(subject: Model | Results, figure: Figure, lang: str, titled: bool = True) -> Png:
    from kingpost.formats.common.figures.png import render

    return Png(*render(picture(subject, figure, lang, titled)))

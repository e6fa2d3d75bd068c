"""Which of a report's figures are drawn. A hundred cases of a large model would take minutes, and nobody would look."""

from kingpost.model.blocks import Figure, Report

_MOST_FIGURES, _FEWEST_FIGURES, _MOST_MEMBERS_DRAWN = 60, 4, 200_000


def figures_to_draw(report: Report) -> tuple[list[Figure], int]:
    """Those that fit the budget, in the report's order, and the number left out. The enveloped cases go first."""
    figures = [block for chapter in report.chapters for block in chapter.blocks if isinstance(block, Figure)]
    if report.model is None or not report.model.members:
        return [], 0
    most = max(_FEWEST_FIGURES, min(_MOST_FIGURES, _MOST_MEMBERS_DRAWN // len(report.model.members)))
    first = {None, *(case.id for case in (report.results.enveloped if report.results else ()))}
    kept = sorted(sorted(range(len(figures)), key=lambda k: figures[k].case not in first)[:most])
    return [figures[k] for k in kept], len(figures) - len(kept)

"""The hand methods that courses teach, each worked step by step.

`structure` holds what they share, the modules beside this one do each method's arithmetic, and `chapters` puts it in
words. None of them uses the solver, but to compare answers at the end.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from kingpost.model.blocks import Chapter
from kingpost.model.diagnostics import Log
from kingpost.model.options import Option, comma_list
from kingpost.model.results import Results

METHODS = ("stiffness", "assembly", "force", "unit-load", "slope-deflection", "cross", "gauss-seidel", "plastic")
OPTIONS: tuple[Option, ...] = (
    Option("steps_case", "the load cases or combinations to work by hand", "ID[,ID...]", comma_list),
    Option(
        "redundants",
        "for force and unit-load: bars (9), end moments (AB:Mj) or reactions (D:fx)",
        "NAME[,NAME...]",
        comma_list,
    ),
    Option("deflection", "for unit-load: a node's freedom (B:ux), or a point along a member (BC@2.5)", "WHERE"),
)


def work(results: Results, names: Sequence[str], options: Mapping[str, Any], log: Log) -> list[Chapter]:
    """One chapter for each method. A method that does not apply says why, there and in the log."""
    from kingpost.solver.methods.chapters import write_chapters

    return write_chapters(results, names, options, log)

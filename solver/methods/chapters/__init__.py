"""The working of each method in words and tables. The words are in the language files."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from kingpost.model.blocks import Chapter, Phrase
from kingpost.model.diagnostics import Log, UsageError, listed, suggestion
from kingpost.model.results import Results
from kingpost.solver.methods import METHODS, OPTIONS
from kingpost.solver.methods.chapters.working import Working
from kingpost.solver.methods.refusal import Refusal

_USERS = {"steps_case": METHODS, "redundants": ("force", "unit-load"), "deflection": ("unit-load",)}


def write_chapters(results: Results, names: Sequence[str], options: Mapping[str, Any], log: Log) -> list[Chapter]:
    _check_options(results, names, options)
    return [_chapter(Working(name, results, options, log)) for name in names]


def _check_options(results: Results, names: Sequence[str], options: Mapping[str, Any]) -> None:
    for option in OPTIONS:
        users = _USERS[option.name]
        if option.name in options and not set(users) & set(names):
            message = f"{option.flag} is for the method {listed(users, 8, 'or')}, which --steps does not name"
            raise UsageError.of(message, help=f"add {users[0]} to --steps")
    ids = [case.id for case in results.cases]
    for id in map(str, options.get("steps_case", ())):
        if id not in ids:
            raise UsageError.of(f"--steps-case: there is no load case or combination {id!r}", help=suggestion(id, ids))


def _chapter(working: Working) -> Chapter:
    module = import_module(f"{__name__}.{working.name.replace('-', '_')}")
    try:
        with working.refusing(), np.errstate(over="raise", invalid="raise", divide="raise"):
            module.write(working)
    except (np.linalg.LinAlgError, FloatingPointError, OverflowError):
        message = "its equations are too ill-conditioned to solve"
        cure = "look for members far stiffer or shorter than the rest"
        working.refuse(Refusal(message, Phrase("methods.ill_conditioned"), cure))
    return Chapter(working.name, working.phrase("title"), working.blocks)

"""The hand methods that courses teach, each worked step by step."""

from collections.abc import Mapping, Sequence
from typing import Any

from kingpost.model.blocks import Chapter
from kingpost.model.diagnostics import Log
from kingpost.model.options import Option
from kingpost.model.results import Results

METHODS = ("stiffness", "assembly", "force", "unit-load", "slope-deflection", "cross", "gauss-seidel", "plastic")
OPTIONS: tuple[Option, ...] = ()


def work(results: Results, names: Sequence[str], options: Mapping[str, Any], log: Log) -> list[Chapter]:
    raise NotImplementedError

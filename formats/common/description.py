"""The description of a format, and the job that its reader and writers are given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from kingpost.formats.common.source import Source
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Diagnostic, Log
from kingpost.model.features import ALL_FEATURES, Feature
from kingpost.model.limits import Limits
from kingpost.model.options import Option
from kingpost.model.results import Mechanism
from kingpost.model.structure import Model

# Scores of `Format.recognise`. Detection stops at a certain format, and else takes the best likely one. A lower
# score still ranks the format when none fits, so that the message can say which came closest.
CERTAIN = 1.0
LIKELY = 0.5


def no_progress(stage: str) -> None:
    pass


@dataclass
class Renaming:
    """What a writer had to change, so that `--verify` can compare like with like. An id left out is unchanged.

    A member that was split maps to its parts, from i to j. `axes` turns the model's global vectors into the file's.
    """

    nodes: dict[str, str] = field(default_factory=dict)
    members: dict[str, list[str]] = field(default_factory=dict)
    cases: dict[str, str] = field(default_factory=dict)
    axes: Floats | None = None
    # Members with a load that was written as loads on their nodes, which changes their end forces and nothing else.
    unloaded: set[str] = field(default_factory=set)


@dataclass
class Job:
    """What one run asks for, and the log of its problems. `options` holds the formats' own options, by name."""

    log: Log = field(default_factory=Log)
    limits: Limits = field(default_factory=Limits)
    lang: str = "en"
    options: Mapping[str, Any] = field(default_factory=dict)
    renaming: Renaming = field(default_factory=Renaming)
    # Every file that was read, so that no output overwrites one. A reader adds those that it opens itself.
    inputs: list[Path] = field(default_factory=list)
    # While a --with file is read, which may be any fragment of a model: the model that it supplies.
    main: Model | None = None
    # What a reader leaves to check until the --with files have been merged.
    after_supply: list[Callable[[Model], None]] = field(default_factory=list)
    # Told the name of each stage of long work.
    stage: Callable[[str], None] = no_progress


@dataclass
class Findings:
    """What `check` found. The model is None if the input could not be read as one."""

    source: Source
    model: Model | None
    diagnostics: Sequence[Diagnostic]
    mechanisms: Sequence[Mechanism]


@dataclass(frozen=True)
class Format:
    """One row of the registry. Each function is named as `module:function` within the format's folder, and is imported
    only when it is used.

    reader(Source, Job) -> Model          logs every problem; the model is validated afterwards
    explainer(Source, Job) -> str         the input with its fields marked, for `check --explain`
    model_writer(Model, Job) -> bytes     gets only features that the format holds or has equivalents for
    results_writer(Results, Job) -> bytes
    report_writer(Report, Job) -> bytes   a report that has no model, such as that of `storey`
    findings_writer(Findings, Job) -> bytes
    example_writer(Kind, Job) -> bytes    a small file to edit, for `new`

    `endings` choose the format of an output. A format that shares another's ending names it as `borrowed_ending`.
    `equivalents` says, for each feature that the format lacks, what exact equivalent is written in its place.
    `tolerance` is the largest difference that `--verify` accepts, as a share of the largest value of its sort.
    """

    name: str
    title: str
    endings: tuple[str, ...] = ()
    borrowed_ending: str = ""
    recognise: Callable[[Source], float] | None = None
    reader: str = ""
    explainer: str = ""
    model_writer: str = ""
    results_writer: str = ""
    report_writer: str = ""
    findings_writer: str = ""
    example_writer: str = ""
    holds: frozenset[Feature] = ALL_FEATURES
    equivalents: Mapping[Feature, str] = field(default_factory=dict)
    options: tuple[Option, ...] = ()
    tolerance: float = 1e-6

    def load(self, function: str) -> Callable[..., Any]:
        module, name = function.split(":")
        loaded: Callable[..., Any] = getattr(import_module(f"kingpost.formats.{self.name}.{module}"), name)
        return loaded

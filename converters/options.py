"""The options of a job, as the command line and the Python functions both take them."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from kingpost.converters import registry
from kingpost.formats.common.description import Job
from kingpost.formats.common.language import LANGUAGES
from kingpost.model.diagnostics import Log, UsageError, suggestion
from kingpost.model.limits import Limits
from kingpost.model.options import Option, comma_list
from kingpost.solver import methods

ENCODING = Option("encoding", "the code page of a text file that does not mark its own, such as cp850", "NAME")


def file_options() -> list[Option]:
    return [ENCODING, *registry.format_options()]


def new_job(
    given: Mapping[str, Any],
    known: Iterable[Option],
    *,
    lang: str = "en",
    allow_loss: bool = False,
    limits: Mapping[str, float] | None = None,
) -> Job:
    """An option given as text is parsed as its flag's would be."""
    if lang not in LANGUAGES:
        raise UsageError.of(f"there is no language {lang!r}", help=suggestion(lang, LANGUAGES))
    declared = {option.name: option for option in known}
    options = {}
    for name, value in given.items():
        if name not in declared:
            raise UsageError.of(f"there is no option {name!r}", help=suggestion(name, declared))
        if value is not None and value is not False:
            options[name] = _parsed(declared[name], value)
    names = [each.name for each in fields(Limits)]
    for name in limits or ():
        if name not in names:
            raise UsageError.of(f"there is no limit {name!r}", help=suggestion(name, names))
    raised = Limits(**{name: int(value) for name, value in (limits or {}).items()})
    return Job(Log(allow_loss), raised, lang, options)


def _parsed(option: Option, value: Any) -> Any:
    if not option.metavar or not isinstance(value, str | Path | int | float):
        return value
    if option.choices and str(value) not in option.choices:
        raise UsageError.of(f"{option.flag} cannot be {value!r}", help=suggestion(str(value), option.choices))
    try:
        return option.parse(str(value))
    except ValueError as problem:
        raise UsageError.of(f"{option.flag} cannot be {value!r}: {problem}", help=option.help) from None


def method_names(steps: str | Iterable[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(comma_list(steps if isinstance(steps, str) else ",".join(steps))))
    for name in names:
        if name not in methods.METHODS:
            raise UsageError.of(f"there is no method {name!r}", help=suggestion(name, methods.METHODS))
    return names

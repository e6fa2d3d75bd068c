"""An option that a format or a hand method declares for itself."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Option:
    """`Option("up_axis", ...)` is the flag `--up-axis`, and the keyword `up_axis` in Python.

    With no `metavar` it is a switch. `parse` turns the flag's text into the value, and raises ValueError on bad text.
    Only the options that were given appear in a job.
    """

    name: str
    help: str
    metavar: str = ""
    parse: Callable[[str], Any] = str
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def comma_list(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]

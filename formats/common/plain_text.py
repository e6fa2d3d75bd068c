"""A user's words, for outputs that cannot take every character."""

import re
import textwrap
import unicodedata

from kingpost.model.structure import Model


def printable(text: str) -> str:
    """On one line, with accents dropped and any other character as a question mark."""
    letters = (
        each for each in unicodedata.normalize("NFKD", " ".join(text.split())) if not unicodedata.combining(each)
    )
    return "".join(each if " " <= each <= "~" else "?" for each in letters)


def readable(name: str) -> str:
    """A file's name may hold bytes that the locale could not decode, and that no output can take."""
    return re.sub(
        "[\udc80-\udcff]+", lambda run: run[0].encode("ascii", "surrogateescape").decode(errors="replace"), name
    )


def units_in_words(model: Model) -> str:
    stated = (model.units.force, model.units.length) if model.units else ()
    return ", ".join(filter(None, stated)) or "any consistent system"


def provenance(model: Model) -> str:
    return f"A {model.kind.replace('_', ' ')}, written by kingpost. Units: {units_in_words(model)}."


def comment(text: str, mark: str, width: int = 72) -> list[str]:
    return textwrap.wrap(printable(text), width, initial_indent=f"{mark} ", subsequent_indent=f"{mark} ")

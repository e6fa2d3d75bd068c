"""STRESS, and the two languages that grew from it: STRUDL and STAAD."""

import re
from typing import Literal

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.includes import INCLUDE_FROM
from kingpost.formats.common.source import Source

Dialect = Literal["STRESS", "STRUDL", "STAAD"]

_FIRST_WORDS: dict[Dialect, str] = {
    "STAAD": r"STA(AD?)?\s+(SPA|PLA|TRU|FLO)|STAAD\b",
    "STRUDL": r"(GT\s*)?STRUDL\b",
    "STRESS": r"STRUCTURE\b",
}
_HEADINGS = (r"JOI\w*\s+COO", r"MEMB?\w*\s+INC", r"MEMB?\w*\s+PRO", r"TYPE\s+(PLANE|SPACE)\b", r"CONSTANTS?\b")


def stated_dialect(source: Source) -> Dialect | None:
    """The language that the first statement names, past any comments and job control cards."""
    first = re.search(r"^[^\S\n]*(?![*$/])(\S.*)", source.head, re.MULTILINE)
    return next((name for name, word in _FIRST_WORDS.items() if first and re.match(word, first[1], re.I)), None)


def recognise(source: Source) -> float:
    dialect = stated_dialect(source)
    headings = sum(
        bool(re.search(rf"(?mi)^[ \t]*{each}[^,;\n]*(,[ \t]*\w+[ \t]*|;.*[^;\n])?$", source.head)) for each in _HEADINGS
    )
    # Any deck's title may begin with the word STRUCTURE, and any table may be headed JOINT COORDINATES.
    if dialect and (headings or dialect != "STRESS"):
        return CERTAIN if headings else LIKELY
    return LIKELY if headings >= 4 else 0.1 * (headings + bool(dialect))


FORMAT = Format(
    "stress",
    "STRESS, STRUDL and STAAD decks",
    (".str", ".gti", ".std"),
    recognise=recognise,
    reader="reader:read",
    options=(INCLUDE_FROM,),
)

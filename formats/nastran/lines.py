"""The lines of a deck and its included files, without comments, sorted into control and bulk data."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kingpost.formats.common.description import Job
from kingpost.formats.common.includes import Includes
from kingpost.formats.common.source import Source
from kingpost.formats.nastran.catalogue import READ
from kingpost.model.diagnostics import Place

_INCLUDE = re.compile(r"\s*(?:INCLUDE|READFILE)(?:\s*[,(]\s*NOPRINT\s*[,)]?)?(?![A-Z0-9])\s*(.*)", re.IGNORECASE)
_END = re.compile(r"\s*END ?DATA", re.IGNORECASE)
_BEGIN = re.compile(r"\s*BEGIN(BULK)?\b", re.IGNORECASE)
_BEGIN_MAIN = re.compile(r"\s*BEGIN\s*(BULK)?\s*(SUPER\s*=?\s*0)?\s*", re.IGNORECASE)
_CARD = re.compile(r"\s*([A-Z][A-Z0-9]*)\*?[\s,][^=]*$", re.IGNORECASE)


class Line(NamedTuple):
    source: Source
    number: int
    text: str

    def place(self, first: int = 0, last: int = 0) -> Place:
        text = self.source.lines[self.number - 1].expandtabs(8)
        return Place(self.source.name, self.number, (first, last) if first else None, text)


class Sections(NamedTuple):
    """`beyond` is the BEGIN line of a superelement or other further model, which is not read."""

    control: list[Line]
    bulk: list[Line]
    beyond: Line | None


def read_sections(source: Source, job: Job) -> Sections:
    lines = []
    for line in (following := _lines(Includes(source, job), [source])):
        if _END.match(line.text):
            if line.source is not source and (rest := next(following, None)) and not _END.match(rest.text):
                message = f"this ENDDATA ends the whole deck, so {rest.place()} and all after it are not read"
                job.log.warning(message, line.place(), "remove it from the included file")
            break
        lines.append(line)
    begins = [k for k, line in enumerate(lines) if _BEGIN.match(line.text)]
    if not begins:
        start = next((k for k, line in enumerate(lines) if _starts_bulk(line.text, k)), len(lines))
        return Sections(lines[:start], lines[start:], None)
    # Included files often repeat the line, and old decks carry a sequence number past column 72.
    others = [k for k in begins if not _BEGIN_MAIN.fullmatch(lines[k].text[:72])]
    end = others[0] if others else len(lines)
    bulk = [line for line in lines[begins[0] + 1 : end] if not _BEGIN.match(line.text)]
    return Sections(lines[: begins[0]], bulk, lines[end] if others else None)


def _starts_bulk(text: str, k: int) -> bool:
    """With no BEGIN BULK, a file is bulk data throughout, unless it opens as the control sections do."""
    if k == 0 and not re.match(
        r"\s*(NASTRAN|ASSIGN|INIT|ID|SOL|APP|TIME|DIAG|CEND|SUBC\w*)\b|[^,]*\w\s*=", text.upper()
    ):
        return True
    card = _CARD.match(text)
    return bool(card and card[1].upper() in READ - {"PARAM"})


def _lines(includes: Includes, chain: list[Source]) -> Iterator[Line]:
    source = chain[-1]
    numbered = enumerate(source.lines, 1)
    for number, raw in numbered:
        text = raw.partition("$")[0].replace("\xa0", " ").expandtabs(8).rstrip()
        if not text or text.startswith(("//", "#")):
            continue
        if not _INCLUDE.match(text):
            yield Line(source, number, text)
            continue
        place, name = source.place(number), _name(raw, numbered)
        if name is None:
            includes.job.log.error("the name of the included file has no closing quote", place, "add it")
        elif included := includes.open(name, place, chain):
            yield from _lines(includes, [*chain, included])


def _name(raw: str, following: Iterator[tuple[int, str]]) -> str | None:
    """A quoted name may run over several lines, and may hold a $."""
    match = _INCLUDE.match(raw.replace("\xa0", " "))
    rest = match[1].strip() if match else ""
    if rest[:1] not in ("'", '"'):
        return rest.partition("$")[0].strip()
    quote, parts = rest[0], [rest[1:]]
    while quote not in parts[-1]:
        if (line := next(following, None)) is None:
            return None
        parts.append(line[1].strip())
    return "".join(parts).partition(quote)[0]

"""Sorts a deck's statements under their headings, and notes the units in force at each."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from kingpost.formats.stress import Dialect
from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.headings import GEOMETRY, HEADINGS, LOADS, UNKNOWN, Heading, Reader
from kingpost.formats.stress.rows import Row, keyword_for, likeness
from kingpost.formats.stress.scales import AT_THE_START, SHORT_TON, Scale, unit_words, with_unit
from kingpost.formats.stress.statements import Statement
from kingpost.model.diagnostics import suggestion

_WORD = re.compile(r"[^\s,']+")
_LIST = re.compile(r"(?i)[-+.'_0-9]|(ALL|R[0-9]+|EXI(ST\w*)?)\b|(GROUP|GRP)\s*'")
# `JOINT 5 LOAD FORCE X 5.`: a heading with a list in its midst.
_SPLIT_HEADING = re.compile(
    r"(?i)(?:JOI|MEM)[A-Z]*(\s+(?:[0-9]+|'[^']*')(?:[\s,]+(?:[0-9]+|'[^']*'|TO|THRU|BY)(?![^\s,]))*+)[\s,]+[A-Z]"
)
_TITLES = ("STAAD", "STRUCTURE", "STRUDL")
_CURE = "remove it, or replace it with statements that are read"


class Step(NamedTuple):
    read: Reader
    statement: Statement
    start: int
    scale: Scale
    heading: Row | None = None


def _is_abbreviation(word: str, keyword: str) -> bool:
    return keyword.startswith(word) or word in (f"{keyword}S", f"{keyword}ING")


@lru_cache(maxsize=1024)
def find_heading(dialect: Dialect, words: tuple[str, ...], exactly: bool) -> Heading | None:
    """The longest heading that the words begin with. Only a statement that is read may be misspelt."""
    best, best_score = None, (0, 0)
    for heading in HEADINGS[dialect]:
        keywords = heading.phrase.split()
        pairs = list(zip(words, keywords, strict=False))
        scores = [likeness(word, keyword) for word, keyword in pairs]
        if len(pairs) < len(keywords) or not all(scores):
            continue
        if (exactly or heading.role != "read" or heading.phrase in _TITLES) and not all(
            _is_abbreviation(*pair) for pair in pairs
        ):
            continue
        if (len(scores), sum(scores)) > best_score:
            best, best_score = heading, (len(scores), sum(scores))
    return best


class Outline:
    """`steps` holds what is to be read at each stage. What is skipped or refused goes to the deck's refusals."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.log = deck, deck.job.log
        self.steps: list[list[Step]] = [[] for _ in range(LOADS + 1)]
        self.scale = AT_THE_START[deck.dialect]
        self.base: Scale | None = None
        self.block: Heading | None = None
        self.opening: Statement | None = None
        self.block_scale = self.scale
        self.shared: Row | None = None
        self.rows = 0
        self.has_title = self.is_analysed = self.is_finished = False
        # What would change the structure, if another analysis followed.
        self.changes: list[tuple[str, Statement]] = []

    def sort(self, statements: Iterable[Statement]) -> None:
        for statement in statements:
            if self.is_finished:
                self.log.note("what follows the end of the deck is not read", statement.place())
                break
            if self.block and self.block.extent == "rest":
                break
            self._place(statement)
        for name, _ in self.changes:
            self.deck.refusals.skip(f"{name} after the last analysis")
        if self.block and self.block.extent == "end" and self.opening:
            self.log.error(f"{self.block.phrase} has no END", self.opening.place(), "close the block with END")

    def _place(self, statement: Statement) -> None:
        text, block, dialect = statement.text, self.block, self.deck.dialect
        extent = block.extent if block else "line"
        if extent != "end" and _LIST.match(text) and not text.upper().startswith("1893 LOA"):
            self._row(statement)
            return
        split = _SPLIT_HEADING.match(text) if dialect != "STAAD" else None
        matches = list(islice(_WORD.finditer(text, split.end(1) if split else 0), 4))
        words = (*([text[:3].upper()] if split else []), *(match[0].upper() for match in matches))
        is_loose = extent in ("design", "anything", "definition", "end")
        heading = find_heading(dialect, words[:4], is_loose) if words else None
        length = len(heading.phrase.split()) if heading else 0
        if heading and heading.role == "units":
            self._units(statement, matches[0].end())
        elif extent == "end":
            self._close_at_end(statement, words)
        elif block and self._belongs(block, heading, words):
            self._row(statement)
        elif heading and split and heading.rows and length > 1:
            end = matches[length - 2].end()
            bare = f"{' ' * split.start(1)}{split[1]}".ljust(end) + text[end:]
            self._open(heading, statement, len(text))
            self._row(replace(statement, text=bare))
        elif heading and not split:
            self._open(heading, statement, matches[length - 1].end())
        else:
            self._open(heading if heading and heading.role == "refuse" else UNKNOWN, statement, len(text))

    def _belongs(self, block: Heading, heading: Heading | None, words: tuple[str, ...]) -> bool:
        """Whether a statement that starts with a word is a row of the open block."""
        first = words[0] if words else ""
        is_one_word = heading is not None and " " not in heading.phrase
        if keyword := keyword_for(first, block.words):
            return not heading or (is_one_word and likeness(first, keyword) >= likeness(first, heading.phrase))
        if block.extent == "definition" and heading and heading.role == "read" and heading.stage == LOADS:
            return self.deck.dialect != "STAAD" or not heading.phrase.startswith(("LOADING", "DEFINE", "END"))
        if block.extent == "design" and is_one_word and len(first) < 4 and first != "END":
            return True
        return heading is None and block.extent in ("design", "anything", "definition")

    def _close_at_end(self, statement: Statement, words: tuple[str, ...]) -> None:
        if words[:1] == ("END",):
            self.block = None
            if self.scale != self.block_scale:
                self.deck.note("a UNIT inside a block stays in force after its END", statement.place())

    def _units(self, statement: Statement, start: int) -> None:
        if self.shared and re.search(r"\s[-+.0-9]", f" {self.shared.text}"):
            # Its values are in the old units, and so cannot serve the rows that follow.
            self.block = None
        for match in _WORD.finditer(statement.text, start):
            word, place = match[0].upper(), statement.place(*match.span())
            if scale := with_unit(self.scale, word, self.deck.dialect):
                self.scale = scale
            else:
                self.log.error(f"{word} is not a unit", place, suggestion(word, unit_words(self.deck.dialect)))
            if self.scale.force == SHORT_TON:
                self.deck.assume("TONS are of 2000 lb", place)

    def _open(self, heading: Heading, statement: Statement, start: int) -> None:
        if heading.phrase in _TITLES:
            if self.has_title:
                heading = Heading("a second structure", "refuse", extent="rest", reason="a file holds one model")
            self.has_title = True
        if heading.role in ("analyse", "resize", "skip"):
            self._pass(heading, statement)
            if heading.extent == "line" and self.block and self.block.extent in ("design", "definition"):
                return
        elif heading.role == "finish":
            self.is_finished = True
        elif heading.role == "refuse":
            if heading.phrase in ("", "DEFINE"):
                heading = replace(heading, phrase=_name(statement))
            self._refuse(heading, statement)
        elif self.is_analysed and heading.stage < LOADS and "GROUP" not in heading.phrase:
            self.changes.append((heading.phrase, statement))
            heading = replace(heading, role="skip")
        self.block, self.opening, self.block_scale, self.shared, self.rows = heading, statement, self.scale, None, 0
        if heading.role == "read":
            self._read_heading(heading, statement, start)

    def _pass(self, heading: Heading, statement: Statement) -> None:
        if heading.role == "resize" and self.is_analysed:
            self.changes.append((heading.phrase, statement))
            return
        self.deck.refusals.skip(heading.phrase)
        if heading.role == "analyse":
            for name, change in self.changes:
                reason = "one structure serves every load case"
                self.deck.refusals.refuse(f"{name} between two analyses", reason, change.place, "split the deck in two")
            self.is_analysed, self.changes = True, []

    def _read_heading(self, heading: Heading, statement: Statement, start: int) -> None:
        rest = statement.text[start:].lstrip(" \t,")
        if heading.phrase.startswith("LOADING") and len(statement.pieces) > 1 and self.deck.dialect == "STAAD":
            words = tuple(statement.text[statement.pieces[1][0] :].upper().split()[:4])
            if find_heading("STAAD", words, True):
                message = "the - that ends this title makes the next line part of it"
                self.log.warning(message, statement.place(), "remove the -, if that line is a statement")
        is_row = heading.phrase in ("JOINT COORDINATES", "MEMBER INCIDENCES", "MEMBER PROPERTY") and _LIST.match(rest)
        if heading.opens and not (is_row and ".DB" not in rest.upper()):
            self.steps[heading.stage].append(Step(heading.opens, statement, start, self.scale))
        elif rest and (_LIST.match(rest) or heading.words or heading.stage == GEOMETRY or self.deck.dialect == "STAAD"):
            self._row(statement, start)
        elif rest:
            self.shared = Row(statement, start, self.scale)

    def _refuse(self, heading: Heading, statement: Statement) -> None:
        def read(deck: Deck, row: Row) -> None:
            cure = _CURE
            if heading.reason == UNKNOWN.reason:
                guess = suggestion(heading.phrase, [each.phrase for each in HEADINGS[deck.dialect]])
                cure = guess if guess.endswith("?") else _CURE
            if heading.phrase.startswith(("LOAD", "DEFINE")):
                deck.case = deck.combination = None
            deck.lacks_cases |= heading.phrase.startswith("LOAD")
            deck.refuse(heading.phrase, heading.reason, row, cure)

        self.deck.is_partial |= heading.stage == GEOMETRY
        self.steps[LOADS].append(Step(read, statement, 0, self.scale))

    def _row(self, statement: Statement, start: int = 0) -> None:
        block = self.block
        if block is None or block.extent == "line" or (block.extent == "design" and statement.text[0].isdigit()):
            cure = "put its heading before it, or end the line above with the mark that continues it"
            self.log.error("this row stands under no heading", statement.place(), cure)
            self.block = Heading("", "skip")
            return
        self.rows += 1
        if block.role == "read" and block.rows:
            if self.base is None and block.phrase == "JOINT COORDINATES":
                self.base = self.scale
            self.steps[block.stage].append(Step(block.rows, statement, start, self.scale, self.shared))
        elif block.role == "refuse" and block.extent == "rows" and self.rows > 1:
            # Each row counts, so that the message tells how many plates, say, there are.
            self.steps[LOADS].append(self.steps[LOADS][-1])


def _name(statement: Statement) -> str:
    """The words that a statement begins with."""
    words = statement.text.upper().split()[:3]
    ends = (k for k, word in enumerate(words) if k and not word.isalpha() and words[k + 1 :] != ["LOAD"])
    return " ".join(words[: next(ends, 3)])[:60]

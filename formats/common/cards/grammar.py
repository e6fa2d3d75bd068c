"""Parses any Fortran FORMAT, by the grammar in format.lark."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Transformer, UnexpectedInput, v_args

from kingpost.formats.common.cards.edits import MOST_COLUMNS, MOST_EDITS, Edit, FortranFormat, data_edit

_LONGEST = 2000
_STATEMENT = re.compile(r"\s*(\d+\s*)?FORMAT\s*(?=\()", re.IGNORECASE)
_PIECE = re.compile(r"""'((?:[^']|'')*)'|"((?:[^"]|"")*)"|(\d+)\s*[Hh]|\d+|.""", re.DOTALL)


class _Group(list[Edit]):
    """Edits that stood in brackets."""


@v_args(inline=True)
class _Edits(Transformer[Any, Any]):
    def start(self, *items: list[Edit]) -> FortranFormat:
        last = max((k for k, item in enumerate(items) if isinstance(item, _Group)), default=0)
        return FortranFormat(tuple(self.group(None, *items)), sum(map(len, items[:last])))

    def group(self, count: str | None, *items: list[Edit]) -> list[Edit]:
        return _Group(_repeated(count, [edit for item in items for edit in item]))

    def data(self, count: str | None, word: str) -> list[Edit]:
        return _repeated(count, [data_edit(str(word))])

    def slash(self, count: str | None) -> list[Edit]:
        return _repeated(count, [Edit("/")])

    def colon(self) -> list[Edit]:
        return [Edit(":")]

    def skip(self, count: str | None) -> list[Edit]:
        return [Edit("X", _columns(count or "1"))]

    def scale(self, sign: str | None, count: str) -> list[Edit]:
        return [Edit("P", int(f"{sign or ''}{count}"))]

    def tab(self, code: str, count: str) -> list[Edit]:
        return [Edit("X" if code == "TR" else str(code), _columns(count))]

    def mode(self, code: str) -> list[Edit]:
        return [Edit(str(code))] if code.startswith("B") else []

    def text(self, quoted: str) -> list[Edit]:
        return [Edit("'", text=quoted[1:-1].replace("''", "'"))]


def _columns(count: str) -> int:
    if not 0 < int(count) <= MOST_COLUMNS:
        raise ValueError(f"a count of columns must be from 1 to {MOST_COLUMNS}")
    return int(count)


def _repeated(count: str | None, edits: list[Edit]) -> list[Edit]:
    times = int(count or 1)
    if times == 0:
        raise ValueError("a repeat count cannot be 0")
    if times * max(1, len(edits)) > MOST_EDITS:
        raise ValueError(f"its repeats make more than {MOST_EDITS:,} fields")
    return edits * times


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("format.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_Edits(), maybe_placeholders=True)


def parse(text: str) -> FortranFormat:
    if len(text) > _LONGEST:
        raise ValueError(f"it is longer than {_LONGEST:,} characters")
    label = _STATEMENT.match(text)
    tidy = _without_outer_brackets(_tidied(text[label.end() if label else 0 :]))
    try:
        parsed: Any = _parser().parse(tidy)
    except UnexpectedInput as problem:
        if getattr(getattr(problem, "token", None), "type", "") == "$END":
            raise ValueError("it stops short: a bracket is not closed, or a count has nothing after it") from None
        rest = tidy[problem.pos_in_stream or 0 :][:12]
        raise ValueError(f"it cannot be read from {rest!r} on") from None
    assert isinstance(parsed, FortranFormat)
    return parsed


def _tidied(text: str) -> str:
    """In capitals and with no blanks, but for text. Text counted as in `2HAB`, which no grammar can lex, is quoted."""
    pieces, at = [], 0
    while piece := _PIECE.match(text, at):
        at = piece.end()
        if piece[3]:
            literal, at = text[at : at + int(piece[3])].replace("'", "''"), at + int(piece[3])
        elif piece[2] is not None:
            literal = piece[2].replace('""', '"').replace("'", "''")
        else:
            literal = piece[1]
        pieces.append(piece[0].strip().upper() if literal is None else f"'{literal}'")
    return "".join(pieces)


def _without_outer_brackets(text: str) -> str:
    depth = 0
    for piece in _PIECE.finditer(text):
        depth += (piece[0] == "(") - (piece[0] == ")")
        if depth <= 0:
            return text[1:-1] if text.startswith("(") and piece.end() == len(text) else text
    return text

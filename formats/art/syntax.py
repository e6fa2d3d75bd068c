"""Parses Wolfram text into statements."""

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from kingpost.formats.art.text import Fault, Text, comment_end
from kingpost.model.limits import Limits

_OPERATORS = {":=": "SetDelayed", "/@": "Map", "@@": "Apply", "/.": "ReplaceAll", "<<": "Get", ">>": "Put"}
_OPERATORS |= {"&": "Function", "#": "Slot", "_": "Blank", "%": "Out", ";;": "Span", ".": "Dot", "++": "Increment"}
_OPERATORS |= {"//.": "ReplaceRepeated", "/;": "Condition", ":>": "RuleDelayed", "===": "SameQ", "=!=": "UnsameQ"}
_OPERATORS |= {"--": "Decrement", "~": "Infix", "?": "PatternTest", "'": "Derivative"}
_DEPTH = {"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*+"|\(\*', re.DOTALL)
_PLAIN_DATA = "write the data with numbers, lists, arithmetic and Table"


class _KeepAll:
    """Has the lexer keep the terminal that no rule uses."""

    always_accept = ("OTHER",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        return stream


@cache
def _grammar() -> Lark:
    grammar = files(__package__).joinpath("wolfram.lark").read_text("utf-8")
    return Lark(grammar, start="program", parser="lalr", lexer="basic", postlex=_KeepAll())


def parse(text: Text, limits: Limits) -> list[Any]:
    """The statements, as lark's trees."""
    parser = _grammar().parse_interactive("")
    opened: list[Token] = []
    try:
        statement: list[Token] = []
        for token in _tokens(text, limits, opened):
            statement.append(token)
            if token.type in ("_BREAK", "_SEMICOLON") and not opened:
                for each in _readable(statement):
                    parser.feed_token(each)
                statement = []
        if opened:
            raise Fault(f"this {opened[-1]} is never closed", text.place(opened[-1].start_pos or 0), "close it")
        for each in _readable(statement):
            parser.feed_token(each)
        return [each for each in parser.feed_token(Token("$END", "")).children if each is not None]
    except UnexpectedCharacters as problem:
        what = "this string is never closed" if problem.char == '"' else f"{problem.char!r} has no meaning here"
        raise Fault(what, text.place(problem.pos_in_stream or 0), _PLAIN_DATA) from None
    except UnexpectedToken as problem:
        if problem.token.type == "$END":
            raise Fault(
                "the last statement is not complete", text.place(len(text.text.rstrip()) - 1), "end it"
            ) from None
        place = text.place(problem.token.start_pos or 0, len(problem.token))
        cure = "look for a missing value or bracket before it; decimals take a point, not a comma"
        raise Fault(f"{problem.token[:40]!r} cannot stand here", place, cure) from None


def _readable(statement: list[Token]) -> list[Token]:
    """A statement with an operator that is not evaluated becomes a call of its function, to be refused by name."""
    if not (others := [token for token in statement if token.type == "OTHER"]):
        return statement
    other = next((token for token in others if token == ":="), others[0])
    name = Token.new_borrow_pos("NAME", _OPERATORS.get(other) or other.strip("\\[]"), other)
    # The name still takes the refusal as its value, so that its later uses are no further errors.
    types = [token.type for token in statement]
    forms = (["NAME", "ASSIGN"], ["NAME", "LSQB", "NUMBER", "RSQB", "ASSIGN"])
    target = next((statement[: len(form)] for form in forms if types[: len(form)] == form), [])
    return [*target, name, Token("LSQB", "["), Token("RSQB", "]"), Token("_SEMICOLON", ";")]


def _tokens(text: Text, limits: Limits, opened: list[Token]) -> Iterator[Token]:
    """A line break ends a statement only outside all brackets, and only if the statement is whole."""
    last = Token("_BREAK", "\n")
    for token in _grammar().lex(_without_comments(text)):
        start = token.start_pos or 0
        is_whole = last.type in ("NUMBER", "NUMBERS", "STRING", "NAME") or last in (")", "}", "]", "&", "%", "++")
        if token.type == "_BREAK" and (opened or not is_whole):
            continue
        if last.type == "NUMBER" and last.end_pos == start:
            _refuse_foreign_number(text, last)
        for _ in range(2 if token.type == "_PART" else _DEPTH.get(token, 0)):
            opened.append(token)
            if len(opened) > limits.nesting:
                limits.require("nesting", len(opened), "depth of brackets", text.place(start))
        if _DEPTH.get(token) == -1 and opened:
            opened.pop()
        yield (last := token)


def _refuse_foreign_number(text: Text, number: Token) -> None:
    """To Wolfram, 5e-3 is 5 times e less 3, and e is Young's modulus here; and 1.000.000 is a product."""
    start = number.start_pos or 0
    if written := re.compile(r"[0-9.]+[eEdD][-+]?[0-9]+|[0-9]*(\.[0-9]+){2,}").match(text.text, start):
        cure = "write 2.1*^7 or 2.1*10^7, with no mark between thousands"
        raise Fault(f"{written[0]} is not a number in the Wolfram Language", text.place(start, len(written[0])), cure)


def _without_comments(text: Text) -> str:
    parts, at, kept = [], 0, 0
    while match := _STRING_OR_COMMENT.search(text.text, at):
        at = match.end()
        if match[0] == "(*":
            at = comment_end(text, match.start())
            parts += [text.text[kept : match.start()], " " * (at - match.start())]
            kept = at
    return "".join(parts) + text.text[kept:]

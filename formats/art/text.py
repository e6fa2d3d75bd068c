"""Wolfram text, with its escapes undone, in which every character keeps its place in the file."""

import re
import unicodedata
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Place

_NAMED = {"IndentingNewLine": "\n", "NewLine": "\n", "Rule": "->", "RuleDelayed": ":>", "LessEqual": "<="}
_NAMED |= {"GreaterEqual": ">=", "Equal": "==", "NotEqual": "!=", "And": "&&", "Or": "||", "Not": "!", "Times": "*"}
_NAMED |= {"Divide": "/", "Pi": " Pi ", "Degree": " Degree ", "ExponentialE": " E ", "Sqrt": "√", "Minus": "-"}
_NAMED |= {"LeftDoubleBracket": "[[", "RightDoubleBracket": "]]", "LessSlantEqual": "<=", "GreaterSlantEqual": ">="}
_NAMED |= dict.fromkeys(("NoBreak", "InvisibleSpace", "InvisibleTimes", "NonBreakingSpace", "ThinSpace"), " ")
_ACCENTS = {"Acute": "\u0301", "Grave": "\u0300", "Tilde": "\u0303", "DoubleDot": "\u0308", "Cedilla": "\u0327"}
CHARACTER = r"\\\[\w+\]|\\:[0-9a-fA-F]{4}|\\\.[0-9a-fA-F]{2}|\\[0-3][0-7]{2}"
# What text that is copied from a notebook or a book has in place of the escapes.
_SIGNS = {
    "°": " Degree ",
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "÷": "/",
    "〚": "[[",
    "〛": "]]",
    "⟦": "[[",
    "⟧": "]]",
}
_COMMENT_MARK = re.compile(r"\(\*|\*\)")


class Fault(Exception):
    """Its arguments are those of `Log.error`."""


class Text:
    """Built from pieces, each with the offset in `parent` that it came from. The last parent is the file."""

    def __init__(self, parent: "Text | Source", is_verbatim: bool = True) -> None:
        self.parent, self.is_verbatim = parent, is_verbatim
        self.parts: list[str] = []
        self.origins: list[int] = []

    def add(self, part: str, origin: int) -> None:
        self.parts.append(part)
        self.origins.append(origin)

    @cached_property
    def text(self) -> str:
        return "".join(self.parts)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(map(len, self.parts[:-1]))]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.parent.text))]

    def place(self, offset: int, width: int = 1) -> Place:
        """A width of 0 marks no columns."""
        k = bisect_right(self._starts, offset) - 1
        origin = self.origins[k] + (offset - self._starts[k]) * self.is_verbatim
        if isinstance(self.parent, Text):
            return self.parent.place(origin, width * self.is_verbatim)
        line = min(bisect_right(self._line_starts, origin), len(self.parent.lines))
        column = origin - self._line_starts[line - 1] + 1
        return self.parent.place(line, column, column + width - 1) if width else self.parent.place(line)


def character(escape: str) -> str:
    r"""What `\[Rule]`, `\[OAcute]`, `\[Alpha]`, `\:00f3` or `\363` stands for. An unknown name stays as it is."""
    if escape in _SIGNS:
        return _SIGNS[escape]
    if escape[1] != "[":
        return chr(int(escape[1:], 8) if escape[1].isdigit() else int(escape[2:], 16) % 0xD800)
    name = escape[2:-1]
    if name in _NAMED:
        return _NAMED[name]
    is_capital, bare = name.startswith("Capital"), name.removeprefix("Capital")
    if bare[1:] in _ACCENTS:
        return unicodedata.normalize("NFC", (bare[0] if is_capital else bare[0].lower()) + _ACCENTS[bare[1:]])
    try:
        return unicodedata.lookup(
            f"GREEK {'CAPITAL' if is_capital else 'SMALL'} LETTER {bare.replace('Lambda', 'Lamda')}"
        )
    except KeyError:
        return escape


def _rewritten(parent: Text | Source, pattern: str) -> Text:
    text, at = Text(parent), 0
    for match in re.finditer(rf"\\\\|({pattern})", parent.text):
        if match[1]:
            text.add(parent.text[at : match.start()], at)
            text.add("" if match[1] == "\\\n" else character(match[1]), match.start())
            at = match.end()
    text.add(parent.text[at:], at)
    return text


def joined(source: Source) -> Text:
    """The file, with each line that ends in a backslash joined to the next."""
    return _rewritten(source, r"\\\n")


def plain(source: Source) -> Text:
    return _rewritten(joined(source), f"{CHARACTER}|[{''.join(_SIGNS)}]")


def comment_end(text: Text, start: int) -> int:
    """Where the comment that begins here ends. Comments nest."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text.text, start):
        depth += 1 if mark[0] == "(*" else -1
        if not depth:
            return mark.end()
    raise Fault("this comment is never closed", text.place(start, 2), "end it with *)")

"""Takes the source text of the input cells out of a notebook's boxes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from kingpost.formats.art.text import CHARACTER, Fault, Text, character, comment_end
from kingpost.model.limits import Limits

_TOKEN = re.compile(r'(?P<string>"(?:[^"\\]+|\\.)*+")|(?P<mark>\(\*|\\\(|[\[\]{},"])|[\w`$]+|\S', re.DOTALL)
_ESCAPE = re.compile(rf"({CHARACTER})|\\(.)", re.DOTALL)
_OLD_TOKEN = re.compile(rf'(?P<string>"\\<.*?\\>")|(?P<character>{CHARACTER})|\\(?P<mark>.)|[^\\"\n]+|.', re.DOTALL)
_OLD_MARKS = {" ": " ", "n": "\n", "t": " ", "!": "", "^": "^", "/": "⁄", "@": "√", '"': '"', "\\": "\\"}
_ESCAPES = {"<": "", ">": "", "n": "\n", "t": " ", '"': '"', "\\": "\\"}
# What comes before, between and after the arguments of a box.
_TEMPLATES = {
    "FractionBox": ("((", ")/(", "))"),
    "SuperscriptBox": ("((", ")^(", "))"),
    "SqrtBox": (" Sqrt[", "]"),
    "RadicalBox": ("((", ")^(1/(", ")))"),
    "SubscriptBox": (" ", "[", "]"),
    **dict.fromkeys(("BoxData", "StyleBox", "TagBox", "FormBox", "ItemBox"), ("", "")),
}
_DAMAGED = "the notebook is damaged or cut short: save it again from Mathematica"


@dataclass(slots=True)
class Box:
    """An expression of the notebook. A list has the head `{`; a string, `"`; text from before 2007, `(`."""

    head: str
    start: int
    end: int = 0
    parts: list[list["Box"]] = field(default_factory=list)  # each argument, token by token


def input_cells(file: Text, limits: Limits) -> Iterator[Text]:
    waiting = _boxes(file, limits)[::-1]
    while waiting:
        box = waiting.pop()
        words = [[file.text[each.start : each.end] for each in part if not each.parts] for part in box.parts[1:]]
        if box.head == "Cell" and words[:1] in ([['"Input"']], [['"Code"']]):
            if ["Evaluatable", "-", ">", "False"] not in words and box.parts[0]:
                cell = Text(file, is_verbatim=False)
                _write(box.parts[0], file.text, cell, "\n")
                yield cell
        elif box.head in ("Notebook", "Cell", "CellGroupData", "{"):
            waiting += [each for part in reversed(box.parts) for each in reversed(part)]


def _boxes(file: Text, limits: Limits) -> list[Box]:
    """Only brackets, strings and comments are understood, since a notebook's options may hold any syntax."""
    text, at = file.text, 0
    stack = [Box("", 0, parts=[[]])]
    while match := _TOKEN.search(text, at):
        at, mark, siblings = match.end(), match["mark"], stack[-1].parts[-1]
        if mark is None:
            siblings.append(Box('"' if match["string"] else match[0], *match.span()))
        elif mark == "(*":
            at = comment_end(file, match.start())
        elif mark == "\\(":
            at = _old_text_end(file, match.start())
            siblings.append(Box("(", match.start(), at))
        elif mark == ",":
            stack[-1].parts.append([])
        elif mark in "[{":
            head = siblings.pop() if mark == "[" and siblings else Box(mark, match.start())
            stack.append(Box(head.head, head.start, parts=[[]]))
            # Each level of a formula takes both a bracket and a brace.
            if len(stack) // 2 > limits.nesting:
                limits.require("nesting", len(stack) // 2, "depth of boxes", file.place(match.start()))
        elif mark == '"' or len(stack) == 1 or (mark == "}") != (stack[-1].head == "{"):
            raise Fault(f"this {mark} has no partner", file.place(match.start()), _DAMAGED)
        else:
            stack[-2].parts[-1].append(stack.pop())
    if len(stack) > 1:
        raise Fault("this bracket is never closed", file.place(stack[-1].start), _DAMAGED)
    return [box for part in stack[0].parts for box in part]


def _old_text_end(file: Text, start: int) -> int:
    depth = 0
    for match in re.compile(r"\\.", re.DOTALL).finditer(file.text, start):
        depth += {"\\(": 1, "\\)": -1}.get(match[0], 0)
        if not depth:
            return match.end()
    raise Fault("this \\( is never closed", file.place(start, 2), _DAMAGED)


def _write(tokens: list[Box], file: str, cell: Text, separator: str = ",") -> None:
    """Adds the source text of one argument. The separator goes between the items of a list."""
    for box in tokens:
        if box.head == '"':
            cell.add(_unescaped(file[box.start + 1 : box.end - 1]), box.start)
        elif box.head == "(":
            _write_old_text(box, file, cell)
        elif box.head == "{":
            opening, closing = ("{", "}") if separator == "," else ("", "")
            cell.add(opening, box.start)
            for k, part in enumerate(box.parts):
                cell.add(separator if k else "", part[0].start if part else box.start)
                _write(part, file, cell)
            cell.add(closing, box.start)
        elif box.head in ("RowBox", "GridBox") and box.parts:
            _write(box.parts[0], file, cell, " " if box.head == "RowBox" else ",")
        elif (template := _TEMPLATES.get(box.head)) and len(box.parts) >= len(template) - 1:
            for text, part in zip(template[:-1], box.parts, strict=False):
                cell.add(text, box.start)
                _write(part, file, cell, "\n")
            cell.add(template[-1], box.start)
        else:
            # It is refused by name if it is ever evaluated, and does no harm in a comment.
            cell.add(f" {box.head}[] " if box.parts else box.head, box.start)


def _unescaped(string: str) -> str:
    return _ESCAPE.sub(lambda match: character(match[1]) if match[1] else _ESCAPES.get(match[2], match[0]), string)


def _write_old_text(box: Box, file: str, cell: Text) -> None:
    r"""`\(` and `\)` only group, and matter only round the parts of a power, a fraction or a root."""
    opened: list[int] = []
    for match in _OLD_TOKEN.finditer(file, box.start, box.end):
        mark = match["mark"]
        if mark == "(":
            opened.append(len(cell.parts))
            cell.add(" ", match.start())
        elif mark == ")" and opened:
            first = opened.pop()
            is_operand = file.startswith(("\\^", "\\/"), match.end()) or cell.parts[first - 1] in ("^", "⁄", "√")
            cell.parts[first] = "(" if is_operand else " "
            cell.add(")" if is_operand else " ", match.start())
        elif mark:
            cell.add(_OLD_MARKS.get(mark, match[0]), match.start())
        elif match["string"]:
            cell.add(f'"{_unescaped(match[0][1:-1])}"', match.start())
        else:
            # The file's own line breaks only fold long lines.
            cell.add(character(match[0]) if match["character"] else match[0].replace("\n", " "), match.start())

"""Python source text. A user's words enter it only through `repr`, so they stay text."""

from collections.abc import Iterable, Mapping
from typing import Any


class Code(str):
    """An expression, which is written as it stands."""


def literal(value: object) -> str:
    if type(value) in (int, str):
        return repr(value)
    if isinstance(value, Code):
        return value
    if isinstance(value, float):
        # Fifteen digits drop the noise of our own arithmetic, as in 0.30000000000000004.
        return repr(float(f"{value:.15g}") + 0.0)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(key)}: {literal(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(literal, value))
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    return repr(value)


def call(function: str, *arguments: object, remark: str = "") -> str:
    return f"{function}({', '.join(map(literal, arguments))})" + (f"  # {remark}" if remark else "")


def times(value: float, factor: str) -> Code:
    return Code(f"{literal(value)} * {factor}" if value else "0.0")


def function(signature: str, blocks: Iterable[tuple[str, list[str]]], remark: str = "") -> str:
    """A function whose body is paragraphs of statements, each under a comment."""
    paragraphs = [[f"# {heading}"] * bool(heading) + lines for heading, lines in blocks if lines] or [["pass"]]
    body = "\n\n".join("\n".join(f"    {line}" for line in lines) for lines in paragraphs)
    return f"def {signature}:{f'  # {remark}' if remark else ''}\n{body}\n"


def table(name: str, remark: str, rows: Mapping[Any, object] | list[object]) -> str:
    if isinstance(rows, Mapping):
        lines, (start, end) = [f"{literal(key)}: {literal(value)}" for key, value in rows.items()], "{}"
    else:
        lines, (start, end) = [literal(row) for row in rows], "[]"
    body = "".join(f"\n    {line}," for line in lines) + "\n" * bool(lines)
    return f"# {remark}\n{name} = {start}{body}{end}\n"

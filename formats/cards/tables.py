"""The tables of a layout file, each with its lines, so that a mistake in one is shown where it stands."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from typing import Any

from kingpost.formats.cards.formulas import Formula, FormulaError, constant, parse_formula
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Log, Place, listed, suggestion

_HEADER = re.compile(r"\s*\[\[")
_DEEPEST = 8


def load_toml(source: Source, log: Log) -> dict[str, Any]:
    try:
        return tomllib.loads(source.text)
    except RecursionError:
        raise log.fatal("the layout is nested too deeply", source.place()) from None
    except ValueError as problem:
        reason, _, where = str(problem).partition(" (at ")
        line, column = [*map(int, re.findall(r"\d+", where)), 0, 0][:2]
        cure = 'write key = "text" with straight quotes, each key once in a table, and [[card]] above each card'
        raise log.fatal(f"the layout is not valid TOML: {reason}", source.place(line, column), cure) from None


def header_lines(source: Source) -> Iterator[int]:
    """The line of each [[card]], in the order of the file, which is that of a walk through the tree."""
    return (number for number, line in enumerate(source.lines, 1) if _HEADER.match(line))


class Table:
    def __init__(self, values: dict[str, Any], line: int, source: Source, log: Log) -> None:
        self.values, self.line, self.source, self.log = values, line, source, log

    def place(self, *words: str) -> Place:
        """The first of the words that is found in this table's lines, or else its header."""
        lines = self.source.lines
        end = next((k for k in range(self.line, len(lines)) if _HEADER.match(lines[k])), len(lines))
        for word in words:
            for k in range(self.line, end):
                if found := re.search(rf"(?<!\w){re.escape(word)}(?!\w)", lines[k].partition("#")[0]):
                    return self.source.place(k + 1, found.start() + 1, found.end())
        return self.source.place(self.line)

    def error(self, message: str, cure: str, *words: str) -> None:
        self.log.error(message, self.place(*words), cure)

    def allow(self, known: Iterable[str], values: dict[str, Any] | None = None) -> None:
        for key in self.values if values is None else values:
            if key not in known:
                self.error(f"a layout has no key {key!r} here", suggestion(key, known), key)

    def get(self, key: str, sort: type, default: Any, example: str) -> Any:
        value = self.values.get(key, default)
        if not isinstance(value, sort):
            self.error(f"{key} has the wrong sort of value", f"write it like {key} = {example}", key)
            return default
        return value

    def words(self, key: str, value: Any = None) -> tuple[str, ...]:
        """Names, given as one text or as a list."""
        value = self.values.get(key, "") if value is None else value
        parts = value if isinstance(value, list) else [value]
        if not all(isinstance(part, str) for part in parts):
            self.error(f"{key} takes names", f'write it like {key} = "node.id node.x"', key)
            return ()
        return tuple(" ".join(parts).replace(",", " ").split())

    def choice(self, key: str, choices: tuple[str, ...], value: Any) -> str:
        if value not in choices:
            self.error(f"{key} cannot be {value!r}", f"use {listed(choices, 12, 'or')}", key)
        return str(value)

    def formula(self, key: str, value: Any) -> Formula:
        if isinstance(value, int | float) and abs(value) < 1e100:
            return constant(value)
        try:
            return parse_formula(value if isinstance(value, str) else "?")
        except FormulaError as problem:
            self.error(f"{key} is not a formula: {value!r}", str(problem), str(value), key)
            return constant(0)

    def flattened(self, key: str, value: Any, depth: int = 0) -> dict[str, Any]:
        """A table's values by their dotted names."""
        if not isinstance(value, dict) or depth > _DEEPEST:
            self.error(f"{key} must be a table", f'write it like {key}.NAME = "..."', key)
            return {}
        flat: dict[str, Any] = {}
        for name, each in value.items():
            inner = self.flattened(key, each, depth + 1) if isinstance(each, dict) else {"": each}
            flat |= {f"{name}.{rest}" if rest else name: item for rest, item in inner.items()}
        return flat

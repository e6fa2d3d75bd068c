"""Finds where a value stands in JSON text. It runs only when there is a fault to show."""

import json
import re
from bisect import bisect_right
from functools import cached_property

from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Place

JsonPath = tuple[str | int, ...]
_BETWEEN = re.compile(r"[\s,:]*")


class Positions:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._decode = json.JSONDecoder(parse_int=float).raw_decode
        self._children: dict[int, dict[str | int, tuple[int, int, int]]] = {}

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.source.text))]

    def _skip(self, at: int) -> int:
        match = _BETWEEN.match(self.source.text, at)
        return match.end() if match else at

    def _entries(self, start: int) -> dict[str | int, tuple[int, int, int]]:
        """For each entry of the object or list at `start`: where it begins, where its value begins, and its end."""
        if start not in self._children:
            text, found = self.source.text, self._children.setdefault(start, {})
            at = self._skip(start + 1)
            while text[start] in "{[" and text[at] not in "}]":
                key, value_at = self._decode(text, at) if text[start] == "{" else (len(found), at)
                value_at = self._skip(value_at)
                end = self._decode(text, value_at)[1]
                found[key] = (at, value_at, end)
                at = self._skip(end)
        return self._children[start]

    def place(self, path: JsonPath) -> Place:
        begin = value_at = end = self._skip(0)
        for step in path:
            begin, value_at, end = self._entries(value_at).get(step, (begin, value_at, end))
        return self.span(begin, end)

    def span(self, begin: int, end: int) -> Place:
        line = bisect_right(self._line_starts, begin)
        start = self._line_starts[line - 1]
        stop = self._line_starts[line] - 1 if line < len(self._line_starts) else len(self.source.text)
        return self.source.place(line, begin - start + 1, min(end, stop) - start)

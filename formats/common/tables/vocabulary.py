"""The words of `words.toml`, with those that the user adds, and the look-up of a header or a code among them."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, permutations, product
from pathlib import Path
from typing import Any

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.headers import fold, words
from kingpost.model.diagnostics import InputError, suggestion

NUMBERING = frozenset(("no", "nr", "nro", "num", "number", "numero", "id", "sn", "index"))
_FILLERS = frozenset(("of", "the", "in", "at", "de", "del", "la", "en", "por", "do", "da", "dos", "das", "em", "data"))
_PART = re.compile(r"\{(\w+)\}")


class Vocabulary:
    """Each heading of the file maps phrases to meanings. The user's come first."""

    def __init__(self, *documents: dict[str, Any]) -> None:
        self.documents = documents
        self.parts: dict[str, list[str]] = {}
        for document in documents:
            for name, phrases in document.get("parts", {}).items():
                self.parts.setdefault(name, []).extend(map(fold, _listed(phrases)))
        self._indexes: dict[str, tuple[dict[str, list[str]], dict[str, list[str]]]] = {}
        self._known: dict[tuple[str, str], tuple[str, ...]] = {}

    def meanings(self, heading: str, text: str) -> tuple[str, ...]:
        """What the whole text may mean, likeliest first."""
        if (heading, text) not in self._known:
            self._known[heading, text] = self._look_up(heading, words(text)) if len(text) < 80 else ()
        return self._known[heading, text]

    def meaning(self, heading: str, text: str) -> str:
        return next(iter(self.meanings(heading, text)), "")

    def mentions(self, heading: str, text: str) -> set[str]:
        """The meanings of the words, and pairs of words, in the text."""
        each, (exact, _) = words(text[:400]), self._index(heading)
        keys = [*each, *map("".join, pairwise(each)), "".join(each)]
        return {meaning for key in keys for meaning in exact.get(key, ())}

    def names(self, heading: str) -> list[str]:
        return list(dict.fromkeys(name for name, _ in self._phrases(heading)))

    def _look_up(self, heading: str, each: list[str]) -> tuple[str, ...]:
        exact, shuffled = self._index(heading)
        for key in ("".join(each), "".join(word for word in each if word not in _FILLERS)):
            if found := exact.get(key) or (len(key) > 2 and shuffled.get(key)):
                return tuple(found)
        return ()

    def _index(self, heading: str) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        if heading not in self._indexes:
            exact: dict[str, list[str]] = {}
            shuffled: dict[str, list[str]] = {}
            for name, phrase in self._phrases(heading):
                choices = [self._choices(word) for word in phrase.split()]
                for picked in product(*choices):
                    for k, order in enumerate(permutations(picked) if len(picked) < 4 else [picked]):
                        meanings = (shuffled if k else exact).setdefault("".join(order), [])
                        if name not in meanings:
                            meanings.append(name)
            self._indexes[heading] = exact, shuffled
        return self._indexes[heading]

    def _choices(self, word: str) -> list[str]:
        part = _PART.fullmatch(word)
        return self.parts[part[1]] if part and part[1] in self.parts else [fold(word)]

    def _phrases(self, heading: str) -> Iterator[tuple[str, str]]:
        for document in self.documents:
            for name, phrases in document.get(heading, {}).items():
                for axis, phrase in product("xyz" if "{a}" in name else "x", _listed(phrases)):
                    yield name.replace("{a}", axis), phrase.replace("{a}", axis)


def _listed(phrases: str | list[str]) -> list[str]:
    return [each.strip() for each in (phrases.split(",") if isinstance(phrases, str) else phrases) if each.strip()]


@cache
def built_in() -> Vocabulary:
    return Vocabulary(tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8")))


def vocabulary_for(job: Job) -> Vocabulary:
    if "headers" not in job.options:
        return built_in()
    job.inputs.append(path := Path(job.options["headers"]))
    source, own = Source.open(path, job.limits), built_in()
    example = 'write lines such as fx = ["empuje"] under a heading such as [columns]'
    try:
        added = tomllib.loads(source.text)
    except (tomllib.TOMLDecodeError, RecursionError) as problem:
        raise InputError.of(f"this is not TOML: {problem}", source.place(), example) from None
    for heading, entries in added.items():
        if heading not in own.documents[0] or not isinstance(entries, dict):
            cure = f"{example}; {suggestion(heading, own.documents[0])}"
            raise InputError.of(f"there is no heading [{heading}]", source.place(), cure)
        for name, phrases in entries.items():
            if name.replace("{a}", "x") not in own.names(heading):
                cure = suggestion(name, own.names(heading))
                raise InputError.of(f"[{heading}] has no entry {name!r}", source.place(), cure)
            if not isinstance(phrases, str | list) or not all(isinstance(each, str) for each in phrases):
                raise InputError.of(f"{name} is not a list of words", source.place(), example)
    return Vocabulary(added, *own.documents)

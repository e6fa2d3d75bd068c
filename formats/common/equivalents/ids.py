"""Ids for formats that number everything, and the record of what had to change."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from kingpost.formats.common.description import Renaming
from kingpost.model.structure import Model

_NUMBER = re.compile("[1-9][0-9]{0,9}")


def unused(name: str, taken: Container[str]) -> str:
    """The name, with primes added until it is new."""
    while name in taken:
        name += "'"
    return name


def spare_numbers(taken: Iterable[int], largest: int) -> Iterator[int]:
    """Numbers that are not taken: those above the highest, then the gaps, and only then those above `largest`."""
    used = set(taken)
    highest = max(used, default=0)
    yield from range(highest + 1, largest + 1)
    yield from (number for number in range(1, highest) if number not in used)
    yield from count(max(highest, largest) + 1)


def integer_ids(ids: Sequence[str], largest: int) -> dict[str, int]:
    """An id that is a whole number from 1 to `largest` keeps it. The others get numbers that are free."""
    kept = {id: int(id) for id in ids if _NUMBER.fullmatch(id) and int(id) <= largest}
    spare = spare_numbers(kept.values(), largest)
    return {id: kept.get(id) or next(spare) for id in ids}


def rising_ids(ids: Sequence[str], largest: int) -> dict[str, int]:
    """As `integer_ids`, but all are numbered from 1 if they would not rise."""
    numbers = integer_ids(ids, largest)
    values = list(numbers.values())
    return numbers if values == sorted(values) else dict(zip(ids, count(1)))


@dataclass
class Numbering:
    """The number of every id. Cases are the load cases, then the combinations."""

    nodes: dict[str, int]
    members: dict[str, int]
    materials: dict[str, int]
    sections: dict[str, int]
    cases: dict[str, int]

    @classmethod
    def of(cls, model: Model, largest: int) -> "Numbering":
        groups = (model.nodes, model.members, model.materials, model.sections)
        nodes, members, materials, sections = (integer_ids([each.id for each in group], largest) for group in groups)
        cases = [each.id for each in model.load_cases] + [each.id for each in model.combinations]
        return cls(nodes, members, materials, sections, rising_ids(cases, largest))

    def record(self, renaming: Renaming, parts: Mapping[str, list[str]]) -> None:
        """`parts` are those of the members that were split."""
        renaming.nodes = dict(changed(self.nodes))
        renaming.cases = dict(changed(self.cases))
        split = {part for each in parts.values() for part in each}
        renaming.members = {id: [number] for id, number in changed(self.members) if id not in split}
        renaming.members |= {id: [str(self.members[part]) for part in each] for id, each in parts.items()}


def changed(numbers: Mapping[str, int]) -> list[tuple[str, str]]:
    """Each id that differs from its number, with the number."""
    return [(id, str(number)) for id, number in numbers.items() if id != str(number)]


def changes_in_words(numbers: Numbering, parts: Mapping[str, list[str]]) -> list[str]:
    """A line for each id that changed, for a comment. Ids are quoted in ASCII, so that each stays on its line."""
    lines = [f"member {id!a} is cut into {', '.join(map(ascii, each))}" for id, each in parts.items()]
    for noun, group in vars(numbers).items():
        lines += [f"{noun[:-1]} {id!a} is {number}" for id, number in changed(group)]
    return lines

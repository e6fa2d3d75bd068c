"""The ways in which a deck saves punching: repeated fields, packed codes and generated cards."""

from collections.abc import Iterator
from typing import Any

from kingpost.formats.cards.layout import SKIPPED, Entry, Generation
from kingpost.formats.cards.values import Values, cure
from kingpost.formats.common.cards.reading import Field
from kingpost.model.limits import Limits

Card = dict[str, Any]


def filled(entry: Entry, fields: list[Field], before: Card) -> Card:
    """The values of a card, with those that repeat the card before filled in."""
    card = {}
    for field in fields:
        value = field.value.strip() if isinstance(field.value, str) else field.value
        if field.name in entry.packed and isinstance(field.value, str):
            value = field.value
        repeats = field.name in entry.blank_repeats and not field.text.strip()
        repeats |= field.name in entry.zero_repeats and not value
        card[field.name] = before.get(field.name, value) if repeats else value
    card.pop(SKIPPED, None)
    return card


def unpack(entry: Entry, values: Values) -> None:
    """A number gives a digit to each name, with zeros in front. Text gives a character to each, from the left."""
    for name, targets in entry.packed.items():
        code, count = values[name], len(targets)
        if isinstance(code, str) and len(code.rstrip()) <= count:
            parts = [int(part) if part.isdecimal() else part.strip() for part in code.ljust(count)]
        elif not isinstance(code, str) and code == int(code) and 0 <= code < 10**count:
            parts = [int(digit) for digit in f"{int(code):0{count}}"]
        else:
            values.log.error(f"{name} is {code!r}, which is not {count} codes", values.place(name), cure(entry))
            parts = [0] * count
        for target, part in zip(targets, parts, strict=False):
            values[target] = part
            values.fields[target] = values.fields[name]


def generated(entry: Entry, rule: Generation, earlier: Card, later: Card, values: Values, limits: Limits) -> list[Card]:
    """The cards between two. Its formulas see the later card, and the earlier one as `previous`."""
    step = values.whole(rule.step, entry, "the step of a generation", -float("inf"))
    increments = {name: values.work(formula, entry) for name, formula in rule.add.items()}
    given = {name: values.work(formula, entry) for name, formula in rule.set.items()}
    used = [card[name] for card in (earlier, later) for name in (rule.number, *rule.spread, *increments)]
    if any(isinstance(value, str) for value in (*used, *increments.values())):
        raise values.log.fatal("text cannot be generated", values.place(rule.number), cure(entry))
    parts = int((later[rule.number] - earlier[rule.number]) / step) if step else 0
    limits.require("entities", parts, "cards to generate", values.place(rule.number))

    def cards() -> Iterator[Card]:
        for k in range(1, parts):
            card = (later if rule.copy == "later" else earlier) | given
            card |= {name: earlier[name] + (later[name] - earlier[name]) * k / parts for name in rule.spread}
            card |= {name: earlier[name] + k * increment for name, increment in increments.items()}
            yield card | {rule.number: earlier[rule.number] + k * step}

    return list(cards())

"""Shows a card with its fields marked and named, for `check --explain`."""

from collections.abc import Sequence

from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.reading import Field

_MARGIN = " " * 6 + "| "
_WIDTH = 110


def ruler() -> list[str]:
    return [_MARGIN + "".join(f"{ten:>10}" for ten in range(10, 81, 10)), _MARGIN + "....+....|" * 8]


def marked(deck: Deck, row: int, fields: Sequence[Field], title: str) -> list[str]:
    """The card, a bracket under each of its fields, and the value that each gave."""
    marks = ""
    for field in fields:
        width = field.last - field.first + 1
        mark = f"[{('!' if field.faulty else '-') * (width - 2)}]" if width > 1 else "^"
        marks = marks[: field.first - 1].ljust(field.first - 1) + mark + marks[field.last :]
    lines = [*deck.place(row).quotation(), *([_MARGIN + marks] if marks else []), f"{_MARGIN}{title}:"]
    for field in fields:
        entry = f" {field.name} = {_shown(field)},"
        if len(lines[-1]) + len(entry) > _WIDTH:
            lines.append(f"{_MARGIN} ")
        lines[-1] += entry
    lines[-1] = lines[-1].rstrip(",:")
    return lines


def _shown(field: Field) -> str:
    if field.faulty:
        return "?"
    return repr(field.value.strip()) if isinstance(field.value, str) else f"{field.value:.12g}"


def remarked(text: str) -> str:
    return f"{_MARGIN}  {' '.join(text.split())}"

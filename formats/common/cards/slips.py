"""The slips that are made in typing a card, each with its columns and its cure."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from kingpost.formats.common.cards.deck import LAST_DATA_COLUMN
from kingpost.formats.common.cards.numbers import REAL, parse_real

if TYPE_CHECKING:
    from kingpost.formats.common.cards.reading import Field

_LOOKALIKES = {"O": "0", "o": "0", "l": "1", "I": "1"}


class Slip(NamedTuple):
    """A slip is `fatal` if the card cannot be trusted, and `shifts` if it displaces the fields after it.

    It is `harmless` if the number reads the same in spite of it.
    """

    message: str
    first: int
    last: int
    help: str
    fatal: bool = False
    shifts: bool = False
    harmless: bool = False


def unreadable(name: str, text: str, start: int, problem: str) -> Slip:
    if "\t" in text:
        column = start + text.index("\t") + 1
        cure = "a tab has no width in a deck; replace it with blanks, so that each number lies in its columns"
        return Slip(f"there is a tab in the field of {name}", column, column, cure, fatal=True, shifts=True)
    word, cure = text.strip(" "), "correct it, or look above it for a missing or extra card"
    letters = [letter for letter in _LOOKALIKES if letter in word]
    if letters and REAL.fullmatch(word.translate(str.maketrans(_LOOKALIKES))):
        problem += f": it has the letter {letters[0]} for the digit {_LOOKALIKES[letters[0]]}"
        cure = f"type {word.translate(str.maketrans(_LOOKALIKES))}"
    elif word.lstrip("+-").lower().startswith(("nan", "inf")):
        cure = "give a finite number"
    elif odd := next((each for each in word if not " " <= each <= "~"), None):
        problem += f": it holds the character U+{ord(odd):04X}"
        cure = "retype the field with plain digits, signs and blanks"
    elif "whole" in problem and REAL.fullmatch(word):
        cure = "this field takes no point or exponent; if the number is right, look above for a missing or extra card"
    return Slip(f"{name}, {word!r}, {problem}", start + 1, start + len(text), cure, fatal=True)


def _word_across(card: str, boundary: int) -> tuple[str, str]:
    """The two parts of the word that lies across a boundary. Both are empty if it is no single number."""
    if not 0 < boundary < len(card) or card[boundary] in " ," or card[boundary - 1] in " ,":
        return "", ""
    left, right = re.split("[ ,]", card[:boundary])[-1], re.split("[ ,]", card[boundary:])[0]
    new_number = right[0] in "+-" and left[-1] not in "EeDd"
    try:
        parse_real(left + right)
    except ValueError:
        return "", ""
    return ("", "") if new_number else (left, right)


def straddle(card: str, before: Field, field: Field) -> Slip | None:
    """Fields may touch. They straddle if they make one number, which stops short of the end of the second field."""
    if not field.text[:1].strip():
        return None
    left, right = _word_across(card[before.first - 1 :], before.last - before.first + 1)
    if not left or len(right) > field.last - field.first:
        return None
    # A whole number may be followed at once by a number typed from the left of its field.
    after_whole = isinstance(before.value, int) and " " not in before.text.strip() + field.text.strip()
    if after_whole and (("." in right and isinstance(field.value, float)) or not before.text.startswith(" ")):
        return None
    cure = f"move it into columns {before.first}-{before.last} for {before.name}, "
    cure += f"or {field.first}-{field.last} for {field.name}"
    message = f"{left + right} straddles two fields, so it reads as {left} and {right}"
    harmless = "." in left and not right.strip("0") and before.value == parse_real(left + right)
    return Slip(message, field.first - len(left), before.last + len(right), cure, field.faulty, True, harmless)


def overflow(card: str, field: Field, *, cut: bool = False) -> Slip | None:
    """A number that runs on past its field. It is `cut` if the part within the field is no number."""
    left, right = _word_across(card[field.first - 1 :], field.last - field.first + 1)
    if not left or field.last == LAST_DATA_COLUMN or (cut and left[-1] not in "EeDd+-"):
        return None
    message = f"{left + right} straddles the end of the field of {field.name}, so only {left} is read"
    cure = f"move it into columns {field.first}-{field.last}"
    harmless = not cut and not right.strip("0.") and field.value == parse_real(left + right)
    return Slip(message, field.last - len(left) + 1, field.last + len(right), cure, cut, True, harmless)


def inner_blank(field: Field) -> Slip | None:
    word = field.text.strip()
    if " " not in word or " " not in re.sub(r"^[+-] +|(?<=[EeDd]) (?=\d)", "", word):
        return None
    message = f"{field.name}, {word!r}, has a blank inside, and reads as {field.value:.10g}"
    cure = f"put one number in columns {field.first}-{field.last}"
    return Slip(message, field.first, field.last, cure, shifts=True)


def stray_comma(card: str, before: Field | None, field: Field, commas: bool) -> Slip | None:
    """`commas` tells whether a comma has ended an earlier field of this card."""
    if before and not field.text and before.text[-1:].strip():
        message = f"the comma after {before.text.strip()} lies past its field, and so makes {field.name} 0"
        return Slip(message, field.first, field.last, "remove the comma: a full field needs none", shifts=True)
    fraction = re.match(r"\d+", card[field.last :])
    in_columns = not commas and (field.first > 1 or field.text.startswith(" "))
    if fraction and in_columns and isinstance(field.value, float) and "." not in field.text:
        word = f"{field.text.strip()},{fraction[0]}"
        message = f"{field.name}, {word!r}, has a comma, which ends the field at {field.value:.10g}"
        first = field.last - len(field.text.strip())
        return Slip(message, first, field.last + fraction.end(), "write decimals with a point", shifts=True)
    return None

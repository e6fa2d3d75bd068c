"""A formatted WRITE that a READ by the same FORMAT gets back: every number fits, with as many digits as fit."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from kingpost.formats.common.cards.edits import REVERT, Edit, FortranFormat
from kingpost.formats.common.cards.numbers import fit_real
from kingpost.formats.common.cards.reading import Value


def punch(format: FortranFormat, values: Sequence[Value]) -> list[str]:
    """The cards of one WRITE. Text given for a number is punched as it stands. Raises ValueError if one cannot fit."""
    cards, column, scale, done = [""], 0, 0, 0
    for edit in format.steps():
        if done == len(values) and (edit.is_data or edit is REVERT or edit.code == ":"):
            break
        if edit.is_data or edit.code == "'":
            text = _field(edit, values[done], scale) if edit.is_data else edit.text
            cards[-1] = cards[-1][:column].ljust(column) + text + cards[-1][column + len(text) :]
            column, done = column + len(text), done + edit.is_data
        elif edit.code == "/" or edit is REVERT:
            cards.append("")
            column = 0
        elif edit.code == "P":
            scale = edit.size
        else:
            column = edit.move(column)
    if done < len(values):
        raise ValueError("the FORMAT has too few fields")
    return cards


def punch_block(format: FortranFormat, rows: Iterable[Sequence[Value]]) -> list[str]:
    """One card for each row, by a FORMAT that is a bare list of fields. It is `punch`, but quicker."""
    assert all(edit.is_data for edit in format.edits)
    return ["".join([_field(edit, value, 0) for edit, value in zip(format.edits, row, strict=False)]) for row in rows]


@lru_cache(maxsize=4096, typed=True)
def _field(edit: Edit, value: Value, scale: int) -> str:
    if edit.code == "A":
        text = "".join(letter if letter.isprintable() else " " for letter in str(value))
        return text[: edit.size].ljust(edit.size) if edit.size else text
    if isinstance(value, str):
        text = value
    elif edit.code == "I":
        text = "-" * (value < 0) + f"{abs(value):0{edit.digits}d}"
    elif edit.code == "G" and isinstance(value, int):
        text = str(value)
    else:
        # A scale factor does not act on a number with an exponent.
        text = fit_real(value, edit.size, exponent=scale != 0)
    if len(text) > edit.size:
        raise ValueError(f"{text} does not fit in {edit.size} columns")
    return text.rjust(edit.size)

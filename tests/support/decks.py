"""Small decks for the tests of the card formats."""

import numpy as np

import kingpost
from support import SAMPLES

ROOF = (SAMPLES / "thesis-roof.aatd").read_text(encoding="ascii").splitlines()
ZERO = "1.E-10"


def card(*fields, width=10):
    return "".join(f"{field:>{width}}" for field in fields)


def with_field(cards, row, field, text):
    """A copy of the cards with one field of ten columns retyped."""
    old = cards[row].ljust(80)
    return [*cards[:row], (old[: 10 * field] + text.rjust(10) + old[10 * field + 10 :]).rstrip(), *cards[row + 1 :]]


def save(folder, cards, name="deck.dat"):
    (folder / name).write_text("\n".join(cards) + "\n", encoding="utf-8")
    return folder / name


def diagnostics(path, *severities, **options):
    """What reading the file says, whether or not it fails."""
    try:
        found = kingpost.read(path, **options).diagnostics
    except kingpost.InputError as error:
        found = error.diagnostics
    return [each for each in found if each.severity in (severities or ("error",))]


def points(model):
    return {node.id: np.array([node.x, node.y, node.z]) for node in model.nodes}


def projections(model):
    at = points(model)
    return np.array([at[member.j] - at[member.i] for member in model.members])

"""The cards of an AATD deck: their FORMATs, their fields, and the counts that say how many there are."""

from typing import NamedTuple

from kingpost.formats.common.cards.edits import FortranFormat, parse_format

# A smaller projection repeats that of the bar before, so this one stands for 0.
TRUE_ZERO = 1e-10


class Card(NamedTuple):
    title: str
    format: FortranFormat
    names: tuple[str, ...]

    def columns(self, field: int) -> tuple[int, int]:
        widths = [edit.size for edit in self.format.edits[: field + 1]]
        return sum(widths[:-1]) + 1, sum(widths)


class Counts(NamedTuple):
    """The first card. `nodes` leaves out the complete supports."""

    nodes: int
    bars: int
    supports: int
    restrained: int
    modulus: float
    cases: int
    loaded: int

    @property
    def cards_to_a_node(self) -> int:
        """A load card holds two cases."""
        return max(1, (self.cases + 1) // 2)


COUNTS = Card("counts", parse_format("4I10,F10.0,2I10"), ("NN", "NB", "NA", "NNR", "E", "NCC", "NNC"))
BAR = Card(
    "bar",
    parse_format("3I10,4F10.0"),
    ("the bar number", "node A", "node B", "the X projection", "the Y projection", "the Z projection", "the area"),
)
RESTRAINT = Card("partly held node", parse_format("4I5"), ("the node", "the X code", "the Y code", "the Z code"))
PROJECTIONS, AREA = slice(3, 6), 6


def load_card(position: int, cases: int) -> Card:
    """A node's first load card, at position 0, or one that continues it."""
    numbers = range(2 * position + 1, min(2 * position + 2, cases) + 1)
    names = tuple(f"F{axis} of case {case}" for case in numbers for axis in "xyz")
    if position:
        return Card("more loads", parse_format("6F10.0"), names)
    return Card("loaded node", parse_format("I5,6F10.0"), ("the node", *names))

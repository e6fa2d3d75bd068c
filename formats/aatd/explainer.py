"""Shows each card of an AATD deck with its fields marked and named."""

from contextlib import suppress

from kingpost.formats.aatd.cards import BAR, COUNTS, RESTRAINT, Card, load_card
from kingpost.formats.aatd.reader import read_counts
from kingpost.formats.aatd.sorting import sort_cards
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.marking import marked, ruler
from kingpost.formats.common.cards.reading import Read
from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, Log


def explain(source: Source, job: Job) -> str:
    deck = Deck(source)
    cards: dict[int, Card] = {0: COUNTS}
    with suppress(InputError):
        counts = read_counts(deck, job)
        rows = sort_cards(deck, counts, job.log)
        cards |= dict.fromkeys(rows.bars.tolist(), BAR) | dict.fromkeys(rows.restraints.tolist(), RESTRAINT)
        cards |= {row: load_card(k, counts.cases) for node in rows.loads.tolist() for k, row in enumerate(node)}
    lines = ruler()
    for row in range(len(deck)):
        if card := cards.get(row):
            read = Read(deck, row, card.format, Log(), strict=True)
            fields = [read.field(name.removeprefix("the ").removesuffix(" projection")) for name in card.names]
            if card is BAR and fields[0].value != 1:
                fields[3:] = [f if f.value else f._replace(value="as before") for f in fields[3:]]
            lines += marked(deck, row, fields, card.title)
        else:
            lines += marked(deck, row, [], "not read")
    return "\n".join(lines)

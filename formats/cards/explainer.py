"""Shows each card of a deck with the fields that its layout gives it."""

from kingpost.formats.cards.choosing import layout_for
from kingpost.formats.cards.feeder import Reading
from kingpost.formats.cards.walking import Walk
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.marking import marked, remarked, ruler
from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, counted

_UNREAD_SHOWN = 5


def explain(source: Source, job: Job) -> str:
    """It goes as far as the reader can. The reader itself then tells why it stopped."""
    deck, readings = Deck(source), dict[int, Reading]()
    walk = Walk(layout_for(source, job), deck, job.log, job.limits, readings)
    try:
        walk.run()
        unread = "not read"
    except InputError:
        unread = "not reached"
    end = max(readings, default=-1) + 1
    lines = ruler()
    for row in range(min(len(deck), end + _UNREAD_SHOWN)):
        reading = readings.get(row, Reading("skipped" if row < max(end, walk.feeder.row) else unread))
        lines += marked(deck, row, reading.fields, reading.title) + [remarked(each) for each in reading.remarks]
    if (more := len(deck) - end - _UNREAD_SHOWN) > 0:
        lines.append(remarked(f"and {counted(more, 'more card')}, {unread}"))
    return "\n".join(lines)

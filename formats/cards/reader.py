"""A deck and its layout become a model."""

from kingpost.formats.cards.building import build_model
from kingpost.formats.cards.choosing import layout_for
from kingpost.formats.cards.walking import Walk
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, Log, counted
from kingpost.model.structure import Model


def read(source: Source, job: Job) -> Model:
    walk, log = Walk(layout_for(source, job), Deck(source), job.log, job.limits), job.log
    wanted = int(job.options.get("structure", 1))
    try:
        unread = _walk_past(walk, wanted)
        log.raise_errors()
    except InputError as error:
        # Cards that the layout refuses are often why it could not go on.
        refusals = Log()
        _refuse(walk, range(len(walk.deck)), refusals)
        raise InputError([*refusals.diagnostics, *error.diagnostics]) from None
    count = len(walk.structures) or 1
    if not 1 <= wanted <= count:
        raise log.fatal(
            f"the deck holds {counted(count, 'structure')}, so it has no structure {wanted}", source.place()
        )
    starts = [*(row for row, _ in walk.structures), len(walk.deck)] if count > 1 else [0, unread]
    _refuse(walk, range(starts[wanted - 1], starts[wanted]), log)
    if count > 1 and "structure" not in job.options:
        message = f"the deck holds {count:,} structures, and only the first is read; the second starts here"
        log.warning(message, walk.deck.place(starts[1]), f"choose one with --structure 1 to --structure {count}")
    _tell_of_rest(walk, unread, log)
    log.raise_errors()
    return build_model(walk.structures[wanted - 1][1] if walk.structures else walk.drafts, log)


def _walk_past(walk: Walk, wanted: int) -> int:
    """Reads the deck, and returns the row of the first card that is left over.

    Structures after the wanted one are only counted. If the cards there make no structure, they are left over.
    """
    later: list[int] = []

    def on_structure(row: int) -> None:
        if len(walk.structures) >= wanted:
            walk.log.raise_errors()
            later.append(row)
            walk.log = walk.values.log = Log()

    walk.on_structure = on_structure
    try:
        walk.run()
        if later:
            walk.log.raise_errors()
    except InputError:
        if not later:
            raise
        walk.structures = [each for each in walk.structures if each[0] < later[-1]] or walk.structures[:wanted]
        return later[-1]
    return walk.feeder.next_row


def _refuse(walk: Walk, within: range, log: Log) -> None:
    for what, found in walk.refused.items():
        if rows := [row for row in found if row in within]:
            log.loss(f"kingpost does not model {what} ({counted(len(rows), 'card')})", walk.deck.place(rows[0]))


def _tell_of_rest(walk: Walk, row: int, log: Log) -> None:
    deck = walk.deck
    rest = [k for k in range(row, len(deck)) if not deck.is_blank(k)]
    if row < walk.feeder.data_end:
        message = f"the layout does not account for the last {counted(len(rest), 'card')}, from this one on"
        if len(walk.structures) > 1:
            log.warning(message, deck.place(rest[0]), "they may be a further structure, with a fault")
        else:
            log.loss(message, deck.place(rest[0]), "look above for an extra card, or for a count that is too small")
    elif rest:
        log.note("the deck is taken to end here, since no data follows", deck.place(rest[0]))

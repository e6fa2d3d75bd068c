"""Reads a deck: sorts its statements, obeys them stage by stage, and builds the model."""

import re

from kingpost.formats.common.description import Job
from kingpost.formats.common.includes import Includes
from kingpost.formats.common.source import Source
from kingpost.formats.stress import Dialect, stated_dialect
from kingpost.formats.stress.assembly import assemble
from kingpost.formats.stress.catalogue import await_sections
from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.geometry import drop_loose_members
from kingpost.formats.stress.headings import GEOMETRY
from kingpost.formats.stress.outline import Outline, Step
from kingpost.formats.stress.rows import Fault, Row
from kingpost.formats.stress.scales import Scale
from kingpost.formats.stress.statements import statements
from kingpost.model.structure import Model


def read(source: Source, job: Job) -> Model:
    deck = Deck(stated_dialect(source) or _likely_dialect(source, job), job)
    outline = Outline(deck)
    outline.sort(statements([source], deck.dialect, Includes(source, job)))
    base = (outline.base or outline.scale).for_model()
    errors = job.log.errors
    for stage, steps in enumerate(outline.steps):
        _obey(deck, steps, base)
        if stage == GEOMETRY:
            if job.log.errors == errors:
                drop_loose_members(deck)
            else:
                deck.bars = {id: bar for id, bar in deck.bars.items() if bar.i in deck.points and bar.j in deck.points}
            deck.is_partial |= job.log.errors > 0
    _check_whole(deck, outline, source)
    is_sound = not job.log.errors
    deck.refusals.report(job.log, source.place())
    if not is_sound:
        job.log.raise_errors()
    model = assemble(deck, None if deck.dialect == "STRESS" else base.units())
    await_sections(deck)
    return model


def _likely_dialect(source: Source, job: Job) -> Dialect:
    """STRUDL's first statement is often left out of a file of commands. The other two cannot do without theirs."""
    if re.search(r"(?im)^[ \t]*TYPE\s+(PLA|SPA)", source.head) and not re.search(r"(?im)^[ \t]*NUMBER OF", source.head):
        job.log.warning(
            "the deck does not name its language, and is read as STRUDL", source.place(), "begin it with STRUDL"
        )
        return "STRUDL"
    first = next((k for k, line in enumerate(source.lines, 1) if line.strip()[:1] not in "*$"), 0)
    cure = "begin it with STAAD and the type of structure, with STRUDL, or with STRUCTURE for STRESS"
    raise job.log.fatal("the deck does not name its language", source.place(first), cure)


def _obey(deck: Deck, steps: list[Step], base: Scale) -> None:
    scales = {scale: scale.measured_in(base) for scale in {step.scale for step in steps}}
    for step in steps:
        try:
            step.read(deck, Row(step.statement, step.start, scales[step.scale], step.heading))
        except Fault as fault:
            # With no message, it has been refused already.
            if fault.args:
                deck.job.log.error(*fault.args)


def _check_whole(deck: Deck, outline: Outline, source: Source) -> None:
    log = deck.job.log
    if not deck.points and not log.errors and deck.job.main is None:
        log.error("the deck has no joints", source.place(), "add JOINT COORDINATES")
    if deck.dialect == "STRESS" and deck.first_kind is None:
        log.error("the deck has no TYPE", source.place(), "add one, such as TYPE PLANE FRAME")
    if deck.dialect != "STRUDL" and not (outline.is_finished or outline.is_analysed):
        last = "FINISH" if deck.dialect == "STAAD" else "SOLVE"
        cure = f"if it is whole, end it with {last}"
        log.warning(f"the deck has no {last}, and may have been cut short", source.place(len(source.lines)), cure)
    found = {"JOINTS": len(deck.points), "MEMBERS": len(deck.bars), "SUPPORTS": len(deck.supports)}
    counts = found | {"LOADINGS": len(deck.cases) + len(deck.combinations)}
    for noun, (count, place) in deck.stated_counts.items():
        if count != counts[noun] and not log.errors:
            message = f"NUMBER OF {noun} is {count}, but the deck has {counts[noun]}"
            log.warning(message, place, "look for a lost card, or correct the count")

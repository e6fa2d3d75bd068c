"""Finds the layout: the user's file, one that is built in, or whichever of those reads the deck best."""

from functools import cache
from pathlib import Path

from kingpost.formats.cards.layout import Layout
from kingpost.formats.cards.loading import load_layout
from kingpost.formats.cards.walking import Walk
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.description import LIKELY, Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import KingpostError, Log, UsageError, listed
from kingpost.model.limits import Limits

# In the order in which they are tried.
BUILT_IN = ("stap", "fr1", "stap90")
_TRIAL_CARDS = 200
_TRIAL_ENTITIES = 100_000
# With this many sound cards, a deck that then fails is taken for a damaged one of that layout.
_CONVINCING = 4
_SOUND = 0.9


@cache
def built_in(name: str) -> Layout:
    data = (Path(__file__).parent / "layouts" / f"{name}.toml").read_bytes()
    return load_layout(Source(data, f"{name}.toml"), name, Log(), Limits())


def layout_for(source: Source, job: Job) -> Layout:
    if "layout" not in job.options:
        score, name = best_layout(source)
        if not score:
            cure = f"describe its cards in a layout file, and give that with --layout; built in: {listed(BUILT_IN)}"
            raise job.log.fatal("no built-in layout fits this deck", source.place(), cure)
        message = f"the deck is read by the layout {name}: {built_in(name).root.name}"
        job.log.note(message, source.place(), "" if score == _SOUND else "for another program's deck, give --layout")
        return built_in(name)
    name = str(job.options["layout"])
    if name.lower() in BUILT_IN:
        return built_in(name.lower())
    path = Path(name)
    if name.isalnum() and not path.is_file():
        raise UsageError.of(f"there is no layout {name!r}", help=f"give a TOML file, or {listed(BUILT_IN, 9, 'or')}")
    job.inputs.append(path)
    return load_layout(Source.open(path, job.limits), name, job.log, job.limits)


def best_layout(source: Source) -> tuple[float, str]:
    """Tries each on the start of the deck. Returns the best one's score, from 0 to 1, and its name."""
    cards = source.head.split("\n")
    deck = Deck(Source("\n".join(cards[:_TRIAL_CARDS]).encode(errors="replace"), source.name))
    scores = {name: _score(built_in(name), deck, whole=len(cards) <= _TRIAL_CARDS) for name in BUILT_IN}
    # Ignoring columns, STAP90 gets further than STAP into a damaged STAP deck. It must read all, unless there are tabs.
    if scores["stap90"] < _SOUND and sum("\t" in card for card in cards[:_TRIAL_CARDS]) < 2:
        del scores["stap90"]
    best = max(scores, key=scores.__getitem__)
    return scores[best], best


def _score(layout: Layout, deck: Deck, *, whole: bool) -> float:
    log = Log()
    walk = Walk(layout, deck, log, Limits(entities=_TRIAL_ENTITIES))
    try:
        walk.run()
        finished = True
    except KingpostError:
        finished = False
    nodes, members = (len((walk.structures or [(0, walk.drafts)])[0][1].records[each]) for each in ("node", "member"))
    if (finished and not log.errors and members) or (not whole and walk.sound_cards >= len(deck) - 2 and nodes):
        return _SOUND
    share = min(1.0, walk.sound_cards / max(1, len(deck)))
    if walk.sound_cards >= _CONVINCING and nodes >= 2:
        return LIKELY + 0.15 * share
    return 0.1 + 0.2 * share if walk.structures else 0.0

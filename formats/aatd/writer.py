"""A truss becomes an AATD deck. Every field is punched, so no card leans on the one before."""

from collections.abc import Sequence

import numpy as np

from kingpost.formats.aatd.cards import BAR, COUNTS, RESTRAINT, TRUE_ZERO, Counts, load_card
from kingpost.formats.aatd.truss import Truss, as_truss
from kingpost.formats.common.cards.punching import punch, punch_block
from kingpost.formats.common.cards.reading import Value
from kingpost.formats.common.description import Job
from kingpost.model.arrays import Bools, Ints
from kingpost.model.diagnostics import Log, counted, listed
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import is_flat
from kingpost.model.structure import Model

_LAST_IN_FIVE_COLUMNS = 99_999
_MOST_LISTED = 400


def write(model: Model, job: Job) -> bytes:
    geometry = Geometry(model)
    truss = as_truss(geometry, job.log)
    loaded = np.asarray(truss.forces.any(axis=(1, 2)))
    # A complete support takes no load card, so a loaded one is written as a node that is held in every direction.
    complete = np.asarray(truss.held.all(axis=1) & ~loaded)
    restrained = np.asarray(truss.held.any(axis=1) & ~complete)
    nodes = _node_order(model, complete, restrained | loaded, job.log)
    bars = _by_number([member.id for member in model.members])
    numbers = np.argsort(nodes) + 1
    sizes = [int(each.sum()) for each in (~complete, complete, restrained, loaded)]
    counts = Counts(sizes[0], len(bars), sizes[1], sizes[2], truss.modulus, len(truss.cases), sizes[3])
    cards = punch(COUNTS.format, counts) + _bar_cards(geometry, truss, bars, numbers, job.log)
    held = nodes[restrained[nodes]]
    cards += punch_block(RESTRAINT.format, np.column_stack([numbers[held], truss.held[held]]).tolist())
    formats = [load_card(k, counts.cases).format for k in range(counts.cards_to_a_node)]
    for node in nodes[loaded[nodes]]:
        forces = truss.forces[node].ravel().tolist()
        for k, format in enumerate(formats):
            cards += punch(format, [int(numbers[node])] * (k == 0) + forces[6 * k : 6 * k + 6])
    job.renaming.nodes = _renumber("nodes", [model.nodes[k].id for k in nodes], job.log)
    members = _renumber("members", [model.members[k].id for k in bars], job.log)
    job.renaming.members = {old: [new] for old, new in members.items()}
    job.renaming.cases = _renumber("load cases" + " and combinations" * bool(model.combinations), truss.cases, job.log)
    _note_differences(geometry, counts, job.log)
    return "\n".join([*cards, ""]).encode("ascii")


def _by_number(ids: Sequence[str]) -> Ints:
    """The order of the ids if they are all numbers, and else the order in which they stand."""
    if all(id.isdecimal() and len(id) < 16 for id in ids):
        return np.argsort(np.array([int(id) for id in ids]), kind="stable")
    return np.arange(len(ids))


def _node_order(model: Model, complete: Bools, has_card: Bools, log: Log) -> Ints:
    """The complete supports come last. If need be, the nodes with cards come first, to fit five columns."""
    order = _by_number([node.id for node in model.nodes])
    order = order[np.argsort(complete[order], kind="stable")]
    if has_card.sum() > _LAST_IN_FIVE_COLUMNS:
        message = f"a deck can load or partly hold {_LAST_IN_FIVE_COLUMNS:,} nodes, and this one has {has_card.sum():,}"
        raise log.fatal(message, help="write another format, such as json")
    if has_card[order[_LAST_IN_FIVE_COLUMNS:]].any():
        order = order[np.argsort(~has_card[order], kind="stable")]
    return order


def _bar_cards(geometry: Geometry, truss: Truss, bars: Ints, numbers: Ints, log: Log) -> list[str]:
    model, spans, lengths = geometry.model, geometry.projections[bars], geometry.lengths[bars, None]
    if is_flat(model.kind):
        spans[:, 2] = 0.0
    zero = np.abs(spans) <= np.maximum(1.001 * TRUE_ZERO, 1e-13 * lengths)
    if (lost := (zero & (np.abs(spans) > 1e-8 * lengths)).any(axis=1)).any():
        bar = model.members[bars[lost.argmax()]]
        message = f"member {bar.id} has a projection under {TRUE_ZERO:g}, which a deck takes for 0"
        raise log.fatal(message, model.origin.place(bar), "use a smaller unit of length")
    projections = spans.astype(object)
    projections[zero] = "1.E-10"
    columns: list[Sequence[Value]] = [range(1, len(bars) + 1), *numbers[geometry.ends[bars]].T.tolist()]
    return punch_block(BAR.format, zip(*columns, *projections.T.tolist(), truss.areas[bars].tolist(), strict=True))


def _renumber(what: str, ids: Sequence[str], log: Log) -> dict[str, str]:
    """Reports the ids that change as they are numbered from 1, with a run of numbers as one entry."""
    changed = {id: str(number) for number, id in enumerate(ids, 1) if id != str(number)}
    runs: list[list[str]] = []
    for old, new in changed.items():
        last = runs[-1][-1] if runs else ""
        if last.isdecimal() and len(last) < 16 and old == str(int(last) + 1) and int(changed[last]) + 1 == int(new):
            runs[-1].append(old)
        else:
            runs.append([old])
    entries = [
        f"{run[0]}-{run[-1]} are {changed[run[0]]}-{changed[run[-1]]}" if run[1:] else f"{run[0]} is {changed[run[0]]}"
        for run in runs
    ]
    if entries:
        rule = "they keep their order, but for complete supports, which come last" if runs[_MOST_LISTED:] else ""
        log.note(f"the {what} are renumbered in the deck: {listed(entries, _MOST_LISTED)}", help=rule)
    return changed


def _note_differences(geometry: Geometry, counts: Counts, log: Log) -> None:
    model = geometry.model
    sizes = ((len(model.nodes), 100, "node"), (counts.bars, 300, "bar"), (counts.cases, 4, "load case"))
    if over := [counted(size, noun) for size, most, noun in sizes if size > most]:
        limits = "it allows 100 nodes, 300 bars and 4 load cases"
        log.note(f"the original AATD could not run this deck of {listed(over)}: {limits}")
    if model.units and (units := [unit for unit in (model.units.force, model.units.length) if unit]):
        log.note(f"a deck states no units; its numbers are in {listed(units)}")
    if geometry.parts.any():
        log.note("the structure is in separate parts, and a deck does not keep the distance between them")

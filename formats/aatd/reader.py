"""An AATD deck becomes a space truss."""

from itertools import compress, repeat

import numpy as np

from kingpost.formats.aatd.bars import Bars, check_bars, fill_bars, refuse_twins
from kingpost.formats.aatd.cards import AREA, BAR, COUNTS, RESTRAINT, Card, Counts, load_card
from kingpost.formats.aatd.placing import Placing, place_nodes
from kingpost.formats.aatd.sorting import sort_cards
from kingpost.formats.common.cards.blocks import Block, read_block
from kingpost.formats.common.cards.deck import LAST_DATA_COLUMN, Deck
from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Log, counted
from kingpost.model.kinds import freedoms_of
from kingpost.model.records import LoadCase, Material, Member, NodalLoad, Node, Section, Support
from kingpost.model.structure import Model

_FREEDOMS = freedoms_of("space_truss")
# Nodes with no bar, or cases with no load, past which a count is surely a slip.
_MOST_IDLE = 1000


def read(source: Source, job: Job) -> Model:
    deck, log = Deck(source), job.log
    counts = read_counts(deck, job)
    rows = sort_cards(deck, counts, log)
    bars = _bars(deck, rows.bars, counts, log)
    held = _restraints(deck, rows.restraints, counts, log)
    loaded, forces = _loads(deck, rows.loads, counts, log)
    placing = place_nodes(bars, counts, log) if bars else None
    log.raise_errors()
    assert bars and placing
    model = _frame(bars, placing, counts)
    ids = placing.ids
    model.supports = [Support(ids[int(node) - 1], tuple(compress(_FREEDOMS, codes))) for node, *codes in held.tolist()]
    model.origin.mark_all(model.supports, lambda k: deck.place(rows.restraints[k]))
    model.supports = [each for each in model.supports if each.fixed and int(each.node) <= counts.nodes]
    model.supports += [Support(id, _FREEDOMS) for id in ids[counts.nodes :]]
    for case in range(counts.cases):
        model.load_cases.append(LoadCase(str(case + 1)))
        _add_loads(model, ids, loaded, forces[:, 3 * case : 3 * case + 3], deck, rows.loads[:, case // 2])
    return model


def read_counts(deck: Deck, job: Job) -> Counts:
    log = job.log
    if not len(deck) or deck.is_blank(0):
        raise log.fatal("the first card is blank", deck.place(0), "start the deck with its card of counts")
    if sum(map(str.isalpha, deck[0][:LAST_DATA_COLUMN])) > 5:
        raise log.fatal("the first card is text, but a deck has no title", deck.place(0), "remove that card")
    block = _block(deck, np.array([0]), COUNTS, log)
    log.raise_errors()
    nodes, bars, supports, restrained, modulus, cases, loaded = block.values[0].tolist()
    counts = Counts(int(nodes), int(bars), int(supports), int(restrained), modulus, int(cases), int(loaded))
    places = [deck.place(0, *COUNTS.columns(field)) for field in range(len(counts))]
    least = {"NB": 1, "NCC": min(1, loaded)}
    sound = True
    for name, value, place in zip(COUNTS.names, counts, places, strict=True):
        if name == "E":
            if value <= 0:
                log.error(f"the modulus E is {'negative' if value else 'zero'}", place, "punch a positive modulus")
        elif value < least.get(name, 0):
            log.error(f"the count {name} is {value}", place, f"it must be at least {least.get(name, 0):.0f}")
            sound = False
        else:
            job.limits.require("entities", value, f"the count {name}", place)
    if sound and nodes + supports > 2 * bars + _MOST_IDLE:
        message = f"NN + NA is {nodes + supports:,.0f} nodes, far more than {counted(counts.bars, 'bar')} can join"
        raise log.fatal(message, places[0], "correct NN, NB or NA")
    if not loaded and cases > _MOST_IDLE:
        raise log.fatal(f"NCC is {cases:,.0f} load cases, with no loaded node", places[5], "correct NCC or NNC")
    if not sound:
        log.raise_errors()
    return counts


def _block(deck: Deck, rows: Ints, card: Card, log: Log) -> Block:
    block = read_block(deck, rows, card.format, card.names, log)
    start = card.columns(len(card.names) - 1)[1]
    for row in rows[block.surplus & ~block.faulty]:
        # Zeros may fill the room that an odd number of cases leaves.
        if (rest := deck[row][start:LAST_DATA_COLUMN].rstrip()).strip(" 0.+-,"):
            message = f"what follows {card.names[-1]} on this card is not read"
            place = deck.place(row, start + 1, start + len(rest))
            log.warning(message, place, "check the card's columns, and the counts on the first card")
            break
    if block.loose:
        field, more = block.loose[0], len(block.loose) - 1
        message = f"{field.name} is not at the right of its field, and is read as {field.value:.10g}"
        message += f" (likewise {counted(more, 'other number')})" if more else ""
        cure = "old compilers took the blanks after it for zeros; move it to the right"
        log.warning(message, deck.place(field.row, field.first, field.last), cure)
    return block


def _bars(deck: Deck, rows: Ints, counts: Counts, log: Log) -> Bars | None:
    """None if the bars have faults."""
    block = _block(deck, rows, BAR, log)
    if not check_bars(deck, rows, block, counts, log):
        return None
    bars = fill_bars(deck, rows, block, log)
    return bars if bars.spans.any(axis=1).all() else None


def _check_nodes(deck: Deck, rows: Ints, block: Block, what: str, counts: Counts, log: Log) -> None:
    nodes, rows, total = block.values[~block.faulty, 0], rows[~block.faulty], counts.nodes + counts.supports
    for k in np.flatnonzero((nodes < 1) | (nodes > counts.nodes)):
        node, place = int(nodes[k]), deck.place(rows[k], 1, 5)
        if 1 <= node <= total:
            message = f"node {node} is a complete support, which takes no {what} card, so this one strains no bar"
            log.warning(message, place, f"the other nodes are 1 to NN, which is {counts.nodes}; check the number")
        else:
            message = f"there is a {what} card for node {node}, which does not exist"
            log.error(message, place, f"the nodes are 1 to NN + NA, which is {total}; correct the number")
    refuse_twins(deck, rows, nodes, (1, 5), f"node {{}} has two {what} cards", log)


def _restraints(deck: Deck, rows: Ints, counts: Counts, log: Log) -> Floats:
    block = _block(deck, rows, RESTRAINT, log)
    _check_nodes(deck, rows, block, "restraint", counts, log)
    codes = block.values[:, 1:]
    for k, axis in np.argwhere((codes != 0) & (codes != 1) & ~block.faulty[:, None]):
        place = deck.place(rows[k], *RESTRAINT.columns(axis + 1))
        log.error(f"{RESTRAINT.names[axis + 1]} is {codes[k, axis]:.0f}", place, "punch 1 for held, or 0 for free")
    return block.values


def _loads(deck: Deck, rows: Ints, counts: Counts, log: Log) -> tuple[Ints, Floats]:
    """The loaded nodes, counted from 0, and their forces: [node, 3 x case]."""
    if not len(rows):
        return rows[:, 0], np.zeros((0, 3 * counts.cases))
    blocks = [_block(deck, rows[:, k], load_card(k, counts.cases), log) for k in range(rows.shape[1])]
    _check_nodes(deck, rows[:, 0], blocks[0], "load", counts, log)
    values = np.hstack([block.values for block in blocks])
    return values[:, 0].astype(np.intp) - 1, values[:, 1:]


def _frame(bars: Bars, placing: Placing, counts: Counts) -> Model:
    """The nodes and bars, with a section for each area."""
    deck, rows = bars.deck, bars.rows
    _, firsts, which = np.unique(bars.areas, return_index=True, return_inverse=True)
    sections = [Section(str(k + 1), area) for k, area in enumerate(bars.areas[np.sort(firsts)].tolist())]
    section_ids = np.array([section.id for section in sections], object)[np.argsort(np.argsort(firsts))]
    i, j = np.array(placing.ids, object)[placing.ends.T]
    members = list(map(Member, map(str, range(1, len(rows) + 1)), i, j, repeat("1"), section_ids[which]))
    nodes = list(map(Node, placing.ids, *placing.points.T.tolist()))
    model = Model("space_truss", "", None, [Material("1", counts.modulus)], sections, nodes, members)
    # A node has no card, so its place is that of its first bar.
    node_rows = np.zeros(len(nodes), np.intp)
    node_rows[placing.ends[::-1]] = rows[::-1, None]
    model.origin.mark_all(nodes, lambda k: deck.place(node_rows[k]))
    model.origin.mark_all(members, lambda k: deck.place(rows[k]))
    model.origin.mark_all(sections, lambda k: deck.place(rows[np.sort(firsts)[k]], *BAR.columns(AREA)))
    model.origin.mark(model.materials[0], deck.place(0, *COUNTS.columns(4)))
    return model


def _add_loads(model: Model, ids: list[str], nodes: Ints, forces: Floats, deck: Deck, rows: Ints) -> None:
    acting = np.flatnonzero(forces.any(axis=1))
    loads = list(map(NodalLoad, [ids[k] for k in nodes[acting].tolist()], *forces[acting].T.tolist()))
    model.load_cases[-1].nodal = loads
    model.origin.mark_all(loads, lambda k: deck.place(rows[acting[k]]))

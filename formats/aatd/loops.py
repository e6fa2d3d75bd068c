"""The errors for loops that do not close: each names a card, and the value that would close them."""

from collections import defaultdict

import numpy as np

from kingpost.formats.aatd.bars import Bars
from kingpost.formats.aatd.network import walk
from kingpost.formats.aatd.suspects import Inquiry, Suspect
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Log


def _inquiry(bars: Bars, count: int, ends: Ints, axis: int, noise: float) -> Inquiry:
    walked = walk(count, ends, bars.spans[:, [axis]])[0][:, 0]
    return Inquiry(walked, ends, bars.spans[:, axis], bars.repeated[:, axis], bars.slack[:, axis], noise)


def _mended(bars: Bars, found: dict[int, list[Suspect]]) -> Floats:
    spans = bars.spans.copy()
    for axis, suspects in found.items():
        for suspect in suspects:
            spans[suspect.first : suspect.stop, axis] += suspect.value - bars.spans[suspect.first, axis]
    return spans


def refuse_forgotten_zeros(bars: Bars, count: int, axes: list[int], noise: float, log: Log) -> bool:
    """For bars that disagree on where a complete support is. That is allowed, unless forgotten zeros explain it all."""
    found = {}
    for axis in axes:
        found[axis], closed = _inquiry(bars, count, bars.ends, axis, noise).suspects(zeros_only=True)
        if not closed or not found[axis]:
            return False
    if not _mended(bars, found).any(axis=1).all():
        return False
    for axis, suspects in found.items():
        for suspect in suspects:
            other = f"; if a complete support stands for several points, punch {bars.spans[suspect.first, axis]:.10g}"
            _refuse_field(bars, axis, suspect, log, other)
    return True


def _trace(loose: Inquiry, whole: Inquiry, doubted: list[int]) -> tuple[list[Suspect], bool, bool]:
    """The suspects, whether they close the loops, and whether they close those through the supports too."""
    suspects, closed = loose.suspects(doubted=doubted)
    with_supports, all_closed = whole.suspects(doubted=doubted)
    if all_closed and 0 < len(with_supports) <= len(suspects):
        return with_supports, True, True
    return suspects, closed, False


def refuse_open_loops(bars: Bars, count: int, loose_ends: Ints, axes: list[int], noise: float, log: Log) -> None:
    """In `loose_ends`, each bar has a complete support to itself. Where the supports agree, they are evidence too."""
    inquiries = [[_inquiry(bars, count, ends, axis, noise) for ends in (loose_ends, bars.ends)] for axis in axes]
    traces = [_trace(loose, whole, []) for loose, whole in inquiries]
    # A wrong node spoils one bar along several axes.
    doubted = [each.first for suspects, _, _ in traces for each in suspects if each.stop == each.first + 1]
    if doubted and len(axes) > 1:
        traces = [_trace(loose, whole, doubted) for loose, whole in inquiries]
    found = {}
    for axis, (suspects, closed, _) in zip(axes, traces, strict=True):
        found[axis] = suspects if closed else suspects[:3]
        if not closed or not suspects:
            message = f"the {'XYZ'[axis]} projections leave more loops open than can be traced to their cards"
            log.error(message, bars.deck.place(0), "mend the likeliest cards, which follow, and run again")
    ends = bars.ends if all(grounded for _, _, grounded in traces) else loose_ends
    spans = _mended(bars, found)
    points = walk(count, ends, spans)[0]
    by_bar: dict[int, list[tuple[int, Suspect]]] = defaultdict(list)
    for axis, suspects in found.items():
        for suspect in suspects:
            by_bar[suspect.first].append((axis, suspect))
    for bar, faults in sorted(by_bar.items()):
        alone = all(suspect.stop == bar + 1 for _, suspect in faults)
        zeros = all(suspect.value == 0 and bars.repeated[bar, axis] for axis, suspect in faults)
        cure = _other_nodes(bars, bar, points, ends) if alone and not zeros else ""
        if cure and len(faults) > 1:
            punched, needed = (", ".join(f"{value:.10g}" for value in each[bar]) for each in (bars.spans, spans))
            message = f"bar {bar + 1} does not close its loops: its projections are {punched}, "
            place = bars.deck.place(bars.rows[bar], 11, 60)
            log.error(f"{message}and the other bars need {needed}", place, cure, members=(str(bar + 1),))
        else:
            for axis, suspect in faults:
                _refuse_field(bars, axis, suspect, log, cure and f"; or else {cure}")


def _other_nodes(bars: Bars, bar: int, points: Floats, ends: Ints) -> str:
    """The cure, if the bar's projections are right for other nodes."""
    (a, b), span, near = ends[bar], bars.spans[bar], 4 * bars.slack[bar].max()
    if np.abs(points[a] - points[b] - span).max() <= near:
        return "nodes A and B seem to be swapped: the projections are those of B minus A"
    for end, point in (("B", points[a] + span), ("A", points[b] - span)):
        there = np.abs(points - point).max(axis=1) <= near
        if len(nodes := bars.ends[there[ends]]):
            return f"node {end} may be wrong: the projections fit node {nodes[0] + 1}"
    return ""


def _refuse_field(bars: Bars, axis: int, suspect: Suspect, log: Log, otherwise: str) -> None:
    bar, value = suspect.first, suspect.value
    message = (
        f"bar {bar + 1} does not close its loops: its {'XYZ'[axis]} projection is {bars.spans[bar, axis]:.10g}, "
        f"and the other bars need {value:.10g}"
    )
    cure = f"punch {value:.10g}{'.' * value.is_integer()}" if value else "for a true zero, punch 1.E-10"
    if bars.repeated[bar, axis]:
        cure = f"a blank or 0 repeats the value of bar {bar}; {cure}"
    if suspect.stop == bar + 1 < len(bars.spans) and bars.repeated[bar + 1, axis]:
        cure += f", and keep the present value for bar {bar + 2}"
    if suspect.rival is not None:
        otherwise += f"; a fault in bar {suspect.rival + 1} would leave the same gaps"
    log.error(message, bars.place(bar, axis), cure + otherwise, members=(str(bar + 1),))

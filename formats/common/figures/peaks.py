"""Which values of a diagram are written, and where."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from kingpost.formats.common.figures.curves import Diagram, through_nodes
from kingpost.formats.common.figures.lettering import number, one_line, text_width
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.sketch import Sketch, across
from kingpost.model.arrays import Floats, Ints


def _notable(x: Floats, values: Floats, slight: float) -> Iterator[tuple[int, int]]:
    """The first and last station of each level stretch, however short, that deserves its value.

    Those are the ends, the member's extremes, and any other peak or side of a jump that is more than slight.
    """
    changes = np.flatnonzero(np.abs(np.diff(values)) > 1e-9 * np.abs(values).max()) + 1
    firsts, lasts = [0, *changes.tolist()], [*(changes - 1).tolist(), len(values) - 1]
    extremes = (values.argmin(), values.argmax())
    for first, last in zip(firsts, lasts, strict=True):
        if not values[first]:
            continue
        if first == 0 or last == len(values) - 1 or any(first <= k <= last for k in extremes):
            yield first, last
            continue
        before, after = values[first] - values[first - 1], values[last + 1] - values[last]
        jump = max(abs(before) * (x[first - 1] == x[first]), abs(after) * (x[last] == x[last + 1]))
        prominence = np.abs(values[[0, -1]] - values[first]).min() if before * after < 0 else 0.0
        if max(jump, prominence) > slight or x[last] - x[first] > 0.1 * x[-1]:
            yield first, last


def label_peaks(sketch: Sketch, quantity: str, diagram: Diagram, starts: Ints, rows: Ints) -> None:
    """Values run along their member: at a joint, a level one could belong to any member that meets there."""
    largest, passing = np.abs(diagram.values).max(), _passing(sketch, diagram, starts)
    tips = sketch.paper.from_model(diagram.tips)
    written: set[tuple[str, float, float]] = set()
    for row in rows.tolist():
        own = slice(starts[row], starts[row + 1])
        x, values, points = diagram.x[own], diagram.values[own], tips[own]
        outwards, along = sketch.turned(diagram.outwards[row]), np.append(sketch.outline.directions[row], 0.0)
        above = across(along if (round(along[0], 6), along[1]) > (0, 0) else -along)
        for first, last in _notable(x, values, 0.06 * largest):
            ends = [end for end, here in enumerate((first == 0, last == len(x) - 1)) if here]
            at, value = (points[first] + points[last]) / 2, values[first]
            text = number(value)
            # Two members that meet in line often end in the same value.
            spot = (text, round(at[0], 1), round(at[1], 1))
            if spot in written or (ends and all((row, end) in passing for end in ends)):
                continue
            # An end just past a peak, and nearly as large, would only push the peak's value out of place.
            peak = int((values * value).argmax())
            close = 0 < peak < len(x) - 1 and np.hypot(*(points[peak] - at)[:2]) < 8
            if ends and close and 1e-9 < abs(values[peak] - value) / largest < 0.03:
                continue
            written.add(spot)
            if sketch.outline.overlapping[row]:
                text = f"{one_line(sketch.model.members[row].id, 40)}: {text}"
            # A value at an end or a jump starts there, and runs the way that it holds good.
            opens, closes = 0 in ends or x[first - 1] == x[first], 1 in ends or x[last] == x[last + 1]
            way = 0 if x[last] > x[first] else int(opens) - int(closes)
            reach = along * max(np.hypot(*(points[last] - points[first])[:2]), text_width(text) + 3 + 6 * abs(way))
            start, end = (at, at + way * reach) if way else (at - reach / 2, at + reach / 2)
            pen, side = "positive" if value > 0 else "negative", 1 if value * above @ outwards >= 0 else -1
            rank = 1 - abs(value) / largest
            sketch.label(Wish(quantity, pen, text, start, rank, end=end, side=side, firmness=4.0, bias=-abs(way)))


def _passing(sketch: Sketch, diagram: Diagram, starts: Ints) -> set[tuple[int, int]]:
    """The member ends at which a finely divided beam's diagram only passes through, with no peak or jump."""
    geometry, through = sketch.geometry, through_nodes(sketch.geometry)
    if through.sum() < 6:
        return set()
    meeting: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for row, end in np.argwhere(through[geometry.ends]).tolist():
        meeting[geometry.ends[row, end]].append((row, end))
    sizes, passing = np.abs(diagram.values), set()
    noise = 1e-9 * sizes.max()
    for pair in meeting.values():
        here = [sizes[starts[row + 1] - 1 if end else starts[row]] for row, end in pair]
        rises = [
            sizes[starts[row + 1] - 2 if end else starts[row] + 1] - size
            for (row, end), size in zip(pair, here, strict=True)
        ]
        is_peak = max(rises) <= noise and min(rises) < -noise
        if (not is_peak and abs(here[0] - here[1]) < 0.02 * sizes.max() and max(here) < sizes.max() - noise) or (
            max(map(abs, rises)) <= noise and abs(here[0] - here[1]) <= noise
        ):
            passing.update(pair)
    return passing

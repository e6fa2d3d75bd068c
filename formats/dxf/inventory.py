"""Tells the user what was read and what was skipped, by layer and type."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from ezdxf.document import Drawing

from kingpost.formats.dxf import proximity, selection
from kingpost.formats.dxf.contents import Contents
from kingpost.formats.dxf.finder import Finder
from kingpost.formats.dxf.naming import is_data
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.vocabulary import SUPPORT_NOUNS, words_of
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import InputError, counted, listed, suggestion

_MOST_LAYERS = 40


def layer_table(contents: Contents, why: Sequence[str]) -> list[str]:
    """One line for each layer, those with members first."""
    read: dict[str, Counter[str]] = defaultdict(Counter)
    skipped: dict[str, Counter[str]] = defaultdict(Counter)
    for (stroke, reason), count in Counter(zip(contents.strokes, why, strict=True)).items():
        what = stroke.sort + " segment" * stroke.sort.endswith("POLYLINE")
        if reason:
            skipped[stroke.layer][f"{what} ({reason})"] += count
        else:
            read[stroke.layer][what] += count
    for stroke, _ in contents.curves:
        skipped[stroke.layer]["ARC" if stroke.sort == "ARC" else f"curved {stroke.sort}"] += 1
    for marks, reason in ((contents.marks + contents.points, ""), (contents.hidden_marks, f" ({selection.HIDDEN})")):
        for mark in marks:
            is_read = (mark.statements or mark.stamp) and not reason
            (read if is_read else skipped)[mark.layer][mark.sort.split()[0].upper() + reason] += 1
    for (layer, sort), count in contents.skipped.items():
        skipped[layer][sort] += count
    layers = [layer for layer in dict.fromkeys([*read, *skipped]) if not is_data(layer) or layer in skipped]
    alike: dict[str, list[str]] = defaultdict(list)
    for layer in layers:
        parts = [(verb, table.get(layer)) for verb, table in (("read", read), ("skipped", skipped))]
        said = [
            f"{verb} {', '.join(f'{n:,} {what}' for what, n in counts.items())}" for verb, counts in parts if counts
        ]
        alike["; ".join(said)].append(layer or "(none)")
    lines = [
        f"  layer {names[0]}: {words}" if len(names) == 1 else f"  layers {listed(names, 50)}, each: {words}"
        for words, names in list(alike.items())[:_MOST_LAYERS]
    ]
    if rest := [name for names in list(alike.values())[_MOST_LAYERS:] for name in names]:
        lines.append(f"  and {counted(len(rest), 'more layer')}: {listed(rest, 30)}")
    return lines


def check_layers(contents: Contents, reading: Reading) -> None:
    layers = list(
        dict.fromkeys(name for each in set(contents.strokes) for name in (each.layer, each.outer_layer) if name)
    )
    for pattern in reading.settings.get("layers", ()):
        if not any(selection.is_chosen(layer, [pattern]) for layer in layers):
            reading.log.error(
                f"no layer with lines is called {pattern}", reading.place(), suggestion(pattern, sorted(layers))
            )


def no_members(document: Drawing, contents: Contents, why: Sequence[str], reading: Reading) -> InputError:
    lines = layer_table(contents, why)
    for block in document.blocks:
        count = sum(entity.dxftype() in ("LINE", "LWPOLYLINE", "POLYLINE") for entity in block)
        if count and not block.block_record.is_modelspace and len(lines) < 2 * _MOST_LAYERS:
            if block.block_record.is_any_paperspace:
                lines.append(f"  a paper layout, which is not read: {counted(count, 'line')}")
            elif not block.name.startswith(("*", "_")):
                lines.append(f"  block {block.name}: {counted(count, 'line')}")
    holds = "\n".join(["; it holds", *lines]) if lines else ", and nothing else"
    cure = (
        "members are lines, polylines or straight splines in model space; --layers chooses layers, --arcs divides arcs"
    )
    return reading.log.fatal(f"the drawing has no members{holds}", reading.place(), cure)


def report_skipped(contents: Contents, why: Sequence[str], finder: Finder, reading: Reading) -> None:
    """Warns of what was skipped although it may well be part of the structure."""
    layers = reading.settings.get("layers")
    curves = [(stroke.layer, ends) for stroke, ends in contents.curves if not selection.reason(stroke, layers)]
    _warn_if_joined(curves, "curve", "--arcs N divides each arc into members; redraw other curves", finder, reading)
    doubtful = [
        (contents.strokes[row].layer, contents.lines[row])
        for row, reason in enumerate(why)
        if reason == selection.ANNOTATION or (reason == selection.HIDDEN and contents.stamps[row])
    ]
    _warn_if_joined(doubtful, "line", "if they are members, name the layers to read with --layers", finder, reading)


def _warn_if_joined(found: list[tuple[str, Floats]], noun: str, cure: str, finder: Finder, reading: Reading) -> None:
    if not found:
        return
    ends = np.array([each for _, each in found])
    hits = proximity.touches(ends.reshape(-1, 3), finder.network.members, 10 * finder.tolerance)
    joined = np.isin(np.arange(2 * len(ends)), hits.points).reshape(-1, 2)
    lengths = proximity.lengths_of(ends) / np.median(finder.network.lengths)
    # A layer of supports may hold posts, and not symbols.
    is_post = np.array([bool(SUPPORT_NOUNS.intersection(words_of(layer))) for layer, _ in found]) & (lengths > 0.5)
    joined = (joined.all(axis=1) & (lengths > 0.3)) | (joined.any(axis=1) & is_post)
    if len(rows := np.flatnonzero(joined)):
        count = f"{counted(len(rows), noun)} joined to the structure {'is' if len(rows) == 1 else 'are'}"
        layer, first = found[rows[0]]
        reading.log.warning(
            f"{count} skipped, from {reading.where(ends[rows, 0])}", reading.place(layer, first[0]), cure
        )

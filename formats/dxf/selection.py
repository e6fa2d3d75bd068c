"""Which lines are members: not those that are hidden, centre lines, annotation, symbols or the sheet's border."""

import re
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache

import numpy as np

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.contents import Contents, Stroke
from kingpost.formats.dxf.marks import case_of_layer, support_named
from kingpost.formats.dxf.naming import is_data
from kingpost.formats.dxf.network import TOLERANCE
from kingpost.model.arrays import Ints
from kingpost.model.limits import Limits

HIDDEN, UNCHOSEN, ANNOTATION = "frozen or switched off", "not in --layers", "by the layer's name"
CENTRE, SYMBOL = "centre line", "in a symbol"

_CENTRE_LINES = re.compile(
    r"(?i)CENTER|CENTRE|CENTRO|DASHDOT|PHANTOM|DIVIDE|TRAZO_?Y_?PUNTO|^EJES?$|ISO(0[4-6]|0[89]|1[0-5])W"
)
_NOT_MEMBERS = set(
    """DIM DIMS DIMENSION DIMENSIONS COTA COTAS ACOTACION ACOTADO DEFPOINTS TEXT TEXTS TEXTO TEXTOS NOTE NOTES NOTAS
    ANNO ANNOTATION ANNOTATIONS HATCH HATCHING SOMBREADO ACHURADO BORDER TITLE TITLEBLOCK TTLB CAJETIN ROTULO MEMBRETE
    LEADER LEADERS SYMBOL SYMBOLS SIMBOLOS ARROWS FLECHAS VIEWPORT VIEWPORTS""".split()  # noqa: SIM905
)
_ACTIONS = words.SUPPORT_NOUNS | words.LOAD_NOUNS


def is_chosen(layer: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(layer.casefold(), each.casefold().replace("[", "[[]")) for each in patterns)


@cache
def is_annotation_layer(layer: str) -> bool:
    found = {word for word in words.words_of(layer) if len(word) > 2} - {"BLOCK", "LINES", "LINE", "SHEET", "LINEAS"}
    if is_data(layer) or support_named(layer) or "ANNO" in found:
        return True
    return (bool(found) and found <= _NOT_MEMBERS | _ACTIONS) or bool(
        case_of_layer(layer) and found & {"LOADS", "CARGAS"}
    )


def reasons(contents: Contents, layers: Sequence[str] | None, limits: Limits) -> list[str]:
    """For each line, why it is not a member, or "" if it is one."""
    counts = Counter(contents.strokes)
    why = {stroke: reason(stroke, layers) for stroke in counts}
    if layers is not None:
        # A layer that was asked for, and has only centre lines, has them as its members.
        solid = {stroke.layer for stroke, each in why.items() if not each}
        why = {stroke: "" if each == CENTRE and stroke.layer not in solid else each for stroke, each in why.items()}
    for doubtful in (CENTRE, ANNOTATION):
        if all(why.values()):
            why = {stroke: "" if each == doubtful else each for stroke, each in why.items()}
    found = [why[stroke] for stroke in contents.strokes]
    for row, stamp in enumerate(contents.stamps):
        if stamp and found[row] == ANNOTATION and stamp.layer == contents.strokes[row].layer:
            found[row] = ""
    for depth in (0, 1) if contents.inserts else ():
        for row in _symbols(contents, np.flatnonzero([not each for each in found]), depth, limits):
            found[row] = SYMBOL
    return found


def reason(stroke: Stroke, layers: Sequence[str] | None) -> str:
    if layers is not None:
        if not is_chosen(stroke.layer, layers) and (stroke.hidden or not is_chosen(stroke.outer_layer, layers)):
            return UNCHOSEN
    elif stroke.hidden:
        return HIDDEN
    elif is_annotation_layer(stroke.layer) or (stroke.outer_layer and is_annotation_layer(stroke.outer_layer)):
        return ANNOTATION
    return CENTRE if _CENTRE_LINES.search(stroke.linetype) else ""


def _symbols(contents: Contents, rows: Ints, depth: int, limits: Limits) -> Ints:
    """The lines of blocks that are small beside the structure, and touch the rest at one point or none."""
    owners = np.array([contents.strokes[row].blocks[depth] for row in rows], np.intp)
    if not len(rows) or owners.max() < 0 or (owners == owners[0]).all():
        return rows[:0]
    lines = contents.lines[rows]
    size, count = proximity.diagonal(lines), contents.inserts + 1
    low, high = np.full((count, 3), np.inf), np.full((count, 3), -np.inf)
    np.minimum.at(low, owners, lines.min(axis=1))
    np.maximum.at(high, owners, lines.max(axis=1))
    extents, sizes = np.linalg.norm(high - low, axis=1), np.bincount(owners % count, minlength=count)
    small = (extents < 0.3 * size) & (sizes > 1)
    small[-1] = False
    if not small.any():
        return rows[:0]
    lengths = proximity.lengths_of(lines)
    # Weighing by length keeps the many short lines of the symbols from setting the standard.
    usual = float((lengths**2).sum() / max(lengths.sum(), 1e-300))
    small &= extents < usual
    ends = np.unique(lines.reshape(-1, 3), axis=0, return_inverse=True)
    points, point_of = ends[0], ends[1].ravel()
    spot = proximity.clusters(points, TOLERANCE * size)
    hits = proximity.touches(points, lines, TOLERANCE * size, limits)
    pairs = np.concatenate([spot[hits.points], spot[point_of]]) * count
    pairs += np.concatenate([owners[hits.lines], np.repeat(owners, 2)]) % count
    spots, touching = np.divmod(np.unique(pairs), count)
    contacts = np.bincount(touching[np.bincount(spots)[spots] > 1], minlength=count)
    symbols = (small & (contacts <= 1))[owners]
    return rows[:0] if symbols.all() else rows[symbols]

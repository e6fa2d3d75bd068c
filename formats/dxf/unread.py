"""Texts and blocks that were not read, although they may have been meant as supports or loads."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache

from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.finder import Doubt, Finder
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.naming import is_data
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.selection import HIDDEN
from kingpost.model.diagnostics import listed

# What engineers write for a load with no direction, and the calls of other programs.
_LOAD = re.compile(
    r"""(?ix) \b[pqwfmv]\d?\ ?=\ ?[+−–-]?[\d.][\d.,]*+(?!\ ?(%|°|[cm]?m\b|ft\b|in\b|[kmg]pa\b|[kp]si\b|\w+/[cm]m[2²]))
    | (?<![\w.,])[\d.,]++\ ?(k|kn|kips?|klf|plf|ton[fs]?|t[fn]?|kgf?|kp|dan|lbf?s?|n)
        ([.·*-]?(m|ft))?\b(?!/[cm]m[2²]|\.\w|[°º])
    | \b[fmtpqw][xyz]\ ?([=:]|[+−–-]?\ ?\.?\d)"""
)
_REMARK = re.compile(r"(?m)^ *\([^()]*\) *$")
_ACTION_WORDS = words.SUPPORT_NOUNS | words.LOAD_NOUNS | set(words.SUPPORT_SORTS)
_ACTION_WORDS |= {"SUPPORTED", "APOYADO", "APOYADA", "ROTULA", "MOMENT", "MOMENTO"}
_CONVENTION = "write PIN, ROLLER, FIXED, FY=-10 or WY=-5 beside the node or member, or give them with --with"


def report_unread(hidden: Sequence[Mark], finder: Finder, reading: Reading) -> None:
    log = reading.log
    for mark in hidden:
        if mark.statements:
            message = f"{mark.quoted} is passed over, as its layer is {HIDDEN}"
            log.warning(message, reading.at(mark), "switch the layer on, or erase the text")
    # Where the drawing gives other loads, a solution without this one would look complete.
    gives_loads = any(not mark.is_supplied for mark, _ in reading.statements("force", "spread"))
    strange = []
    for mark in reading.marks:
        if (fault := mark.fault) and fault.key:
            # Beside the structure it is surely meant. Elsewhere it may be a general note.
            acts = fault.key.topic in ("support", "any", *words.ACTIONS)
            say = log.loss if is_data(mark.layer) or (acts and _is_near(mark, finder)) else log.warning
            cure = "correct it; put a remark in brackets"
            say(f"{mark.quoted} is not understood: {fault.why}", reading.at(mark), cure)
        else:
            text = _REMARK.sub("", (mark.unread if mark.statements else mark.text)[:400])
            is_load = bool(_LOAD.search(text))
            if not (is_load or _names_an_action(text)) or not _is_near(mark, finder):
                continue
            if is_load and gives_loads:
                message = f"{mark.quoted} looks like a load, but is not in words that kingpost reads"
                cure = "write it with its axis and sign, as FY=-10 or WY=-5; if it is only a remark, put it in brackets"
                log.loss(message, reading.at(mark), cure)
            else:
                strange.append(mark)
    if strange:
        quoted = list(dict.fromkeys(mark.quoted.split(" ", 2)[2] for mark in strange))
        count = "a text or block" if len(strange) == 1 else f"{len(strange):,} texts or blocks"
        message = f"{count} may give supports or loads, but not in words that kingpost reads: {listed(quoted, 4)}"
        log.warning(message, reading.at(strange[0]), _CONVENTION)


def _names_an_action(text: str) -> bool:
    found = words.words_of(text)
    return bool(_ACTION_WORDS.intersection(found)) or (len(found) == 1 and _is_mistyped_support(found[0]))


@lru_cache(1024)
def _is_mistyped_support(word: str) -> bool:
    return len(word) > 3 and bool(get_close_matches(word, words.SUPPORT_SORTS, 1, 0.85))


def _is_near(mark: Mark, finder: Finder) -> bool:
    try:
        return finder.member(mark, is_load=True) is not None
    except Doubt:
        return True

"""What one header may mean."""

import re

from kingpost.formats.common.tables.headers import split_header, words
from kingpost.formats.common.tables.roles import AXES, DIMENSIONS
from kingpost.formats.common.tables.vocabulary import NUMBERING, Vocabulary
from kingpost.model.units import parse_unit

_LEGEND = re.compile(r"(?<![\w.])(\d)\s*(?:[=:]|->|→)\s*([^\W\d]+)|([^\W\d]+)\s*[=:]\s*(\d)(?![\w.])")
_LOOSE_LEGEND = re.compile(
    r"(?<![\w.])(\d)[\s-]+(?:(?:if|for|is|si|se|es|para|means)\s+)*([^\W\d]+)|([^\W\d]+)\s*\((\d)\)"
)
_COUNTING = NUMBERING | {"total", "count", "cantidad", "quantidade", "qtd", "n"}
_REFERENCES = ("node", "member", "material", "section", "i", "j", "case", "group", "combination", "freedom")


def legend(text: str, heading: str, vocabulary: Vocabulary) -> dict[int, str]:
    """The codes that a text explains, as in `1 = x  2 = y` or `fixed: 1`."""
    for pattern in (_LEGEND, _LOOSE_LEGEND):
        pairs = [(int(a or d), vocabulary.meaning(heading, b or c)) for a, b, c, d in pattern.findall(text[:2000])]
        if found := {code: meaning for code, meaning in pairs if meaning}:
            return found
    return {}


def read_header(text: str, vocabulary: Vocabulary) -> tuple[tuple[str, ...], str]:
    """The roles that the header may have, likeliest first, and its unit."""
    if text.startswith("'"):
        return (), ""
    name, unit = split_header(text)
    # The brackets may hold part of the name, as in "Node (i)".
    is_name = unit and "%" not in unit and not parse_unit(unit)
    if is_name and (whole := _roles(text, vocabulary)) and whole[0] not in ("ignore", "derived"):
        return whole, ""
    roles = _roles(name, vocabulary)
    if not roles and (inner := split_header(name)).unit:  # "Area (A) [m2]"
        roles = _roles(name := inner.name, vocabulary)
    if not roles:
        spare = [(word, vocabulary.meaning("spare", word)) for word in words(name)]
        if any(meaning for _, meaning in spare):
            roles = _roles(" ".join(meaning or word for word, meaning in spare if meaning != "word"), vocabulary)
            roles = () if roles[:1] and roles[0] in AXES and len(spare) == 1 else roles
    if not roles and len(legend(text, "directions", vocabulary)) > 1:
        return ("direction",), ""
    roles = roles or _by_halves(words(name), vocabulary)
    if not roles:
        said = vocabulary.mentions("mentions", name)
        is_remark = "remark" in said and "matters" not in said
        return ("ignore",) if is_remark or _is_result(name, said, vocabulary) else (), unit
    if roles[0] in AXES and legend(unit, "flags", vocabulary):  # "X (1 = fixed)"
        return ("u" + roles[0],), ""
    if unit and not parse_unit(unit) and set(vocabulary.meanings("columns", unit)) & set(roles):  # "Area (A)"
        return roles, ""
    if parsed := parse_unit(unit):
        fitting = [role for role in roles if DIMENSIONS.get(role) == parsed.dimension]
        if parsed.dimension.length == 2 and not parsed.dimension.force and roles == ("section",):
            fitting = ["A"]
        roles = tuple(dict.fromkeys((*fitting, *sorted(roles, key=DIMENSIONS.__contains__))))
    return roles, unit


def _by_halves(each: list[str], vocabulary: Vocabulary) -> tuple[str, ...]:
    """A header may say one thing twice, as `Area, A` does, or say whose it is, as `Element area` does."""
    for k in range(1, len(each)) if len(each) < 7 else ():
        first, second = (vocabulary.meanings("columns", " ".join(part)) for part in (each[:k], each[k:]))
        owned = AXES if first[:1] == ("node",) else ("E", "A", "Iz") if first[:1] == ("member",) else ()
        if roles := tuple(role for role in second if role in first or (role in owned and role == second[0])):
            return roles
    return ()


def _is_result(name: str, said: set[str], vocabulary: Vocabulary) -> bool:
    """`Axial force` is a result, but `Initial axial force` is not."""
    others = " ".join(word for word in words(name) if not vocabulary.mentions("titles", word) & {"loads", "supports"})
    return "results" in said and "matters" not in vocabulary.mentions("mentions", others)


def _roles(name: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    if name.casefold() == "nó":  # without its accent it is "No."
        return ("node",)
    if name.strip() in ("Nº", "N°"):
        return ("id",)
    is_numbered = len(words(name)) > 1 and words(name)[-1] == "no" and "ó" not in name.casefold()
    if not is_numbered and (found := vocabulary.meanings("columns", name)):
        return found
    each = [word for word in words(name) if not vocabulary.meaning("mentions", word).endswith(("local", "global"))]
    if not is_numbered and (found := vocabulary.meanings("columns", " ".join(each))):
        return found
    rest = [word for word in each if word not in NUMBERING] or each[-1:]
    if each[:1] and each[0] in _COUNTING and len(each) > 1 and each[-1].endswith("s"):  # "Número de nós"
        return ("ignore",)
    if len(each) == 1 and (bare := re.sub("(number|num|no|id)$", "", each[0])) and len(bare) > 2:  # "NODEID"
        rest = [bare]
    if rest == each or not (found := vocabulary.meanings("columns", " ".join(rest))):
        return ()
    if rest == ["no"]:
        return ("node",)
    # "Load No." counts the loads, and "Area No." picks one from a list.
    lists = tuple({"E": "material", "A": "section"}[role] for role in found if role in ("E", "A"))
    return tuple(role for role in found if role in _REFERENCES) or lists or ("id",)

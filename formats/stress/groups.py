"""Named groups of joints and members, which may stand in any list."""

from kingpost.formats.stress.deck import Deck, Noun
from kingpost.formats.stress.rows import Fault, Row


def staad_group(deck: Deck, row: Row) -> None:
    if word := row.accept("JOINT NODE MEMBER ELEMENT SOLID FLOOR GEOMETRY"):
        deck.group_noun = {"JOINT": "joint", "NODE": "joint", "MEMBER": "member", "GEOMETRY": "member"}.get(word, "")
    if row.next:
        group = deck.groups.setdefault(row.take().text, {})
        if deck.group_noun:
            noun: Noun = "joint" if deck.group_noun == "joint" else "member"
            group[noun] = _members_of_group(deck, row, noun) if row.next else []
            row.end()


def _members_of_group(deck: Deck, row: Row, noun: Noun) -> list[str]:
    # An editor leaves deleted members in their groups, which does no harm.
    was_partial, deck.is_partial = deck.is_partial, True
    try:
        return list(dict.fromkeys(deck.select(row, noun)))
    finally:
        deck.is_partial = was_partial


def strudl_group(deck: Deck, row: Row) -> None:
    group = deck.groups.setdefault(row.id("the group's name"), {})
    if row.has("NAME"):
        row.take()
    while row.next:
        row.accept("ADD")
        word = row.keyword("MEMBERS JOINTS GROUP")
        noun: Noun = "joint" if word == "JOINTS" else "member"
        parts: list[dict[str, list[str]]] = [{noun: deck.select(row, noun)}] if word != "GROUP" else []
        while word == "GROUP" and row.has("NAME", "INTEGER"):
            if (name := row.take().text) not in deck.groups:
                raise Fault(f"there is no group {name}", row.place(1), "define it first")
            parts.append(dict(deck.groups[name]))
        for part in parts:
            for key, ids in part.items():
                group[key] = list(dict.fromkeys([*group.get(key, []), *ids]))

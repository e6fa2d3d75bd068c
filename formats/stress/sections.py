"""MEMBER PROPERTIES: sections by their properties, by their shape, or by their name in a catalogue."""

from math import pi

from msgspec.structs import astuple, replace

from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.rows import Fault, Row
from kingpost.model.records import Section
from kingpost.model.units import AREA, INERTIA, LENGTH

_PROPERTIES = {"AX": "A", "AY": "Ay", "AZ": "Az", "IX": "J", "IY": "Iy", "IZ": "Iz"}
_OTHER_SECTIONS = "TAPERED VARIABLE STIFFNESS FLEXIBILITY ROUND PIPE"
_GIVE_PROPERTIES = "give PRISMATIC properties instead"


def staad_property(deck: Deck, row: Row) -> None:
    members = deck.select(row, "member")
    form = row.keyword("PRISMATIC TABLE UPTABLE ASSIGN TAPERED")
    section = None
    if form == "TAPERED":
        deck.refuse("TAPERED", "this form of section is not read", row, _GIVE_PROPERTIES, len(members))
    elif form == "PRISMATIC":
        section = _staad_prismatic(deck, row, len(members))
    else:
        section = _hollow(deck, row) if form == "TABLE" else None
        section = section or _from_catalogue(deck, row, "" if form == "TABLE" else f"{form} ")
    for id in members:
        deck.bars[id].section = section


def _staad_prismatic(deck: Deck, row: Row, count: int) -> Section | None:
    values: dict[str, float] = {}
    while row.next:
        label = row.keyword("AX AY AZ IX IY IZ YD ZD YB ZB ROUND")
        if label in ("YB", "ZB", "ROUND"):
            deck.refuse(f"PRISMATIC {label}", "this form of section is not read", row, "give AX, IX, IY and IZ", count)
            return None
        values[label] = row.number(f"the value of {label}")
    section = _by_properties(values, row)
    depth, width = (values.get(label, 0.0) * row.scale.length for label in ("YD", "ZD"))
    if min(depth, width) < 0:
        raise Fault("a dimension is negative", row.statement.place(), "correct YD or ZD")
    guess, shear_area = "", 0.0
    if depth and width:
        # STAAD's own J and shear areas, so that the results match its.
        long, short = max(depth, width), min(depth, width)
        J = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        section = replace(section, shape="rectangle", depth=depth, width=width, J=section.J or J)
        shear_area = 0.85 * depth * width
    elif depth:
        section, shear_area = replace(section, shape="circle", diameter=depth), 0.89 * pi * depth**2 / 4
        guess = "" if section.J else "J"
    if deck.has_shear and shear_area and section.A and not (section.Ay and section.Az):
        guess = "where AX is given with YD, the shear areas come from the shape, not from AX"
    Ay, Az = ((stated or shear_area) * deck.has_shear for stated in (section.Ay, section.Az))
    return _share(deck, replace(section, Ay=Ay, Az=Az), row, guess)


def _hollow(deck: Deck, row: Row) -> Section | None:
    """A pipe or a tube that is given by its dimensions needs no catalogue."""
    words = [item.text for item in row.items[row.at :]]
    if words[:2] == ["ST", "PIPE"] and sorted(words[2::2]) == ["ID", "OD"]:
        outside, inside = _dimensions(row, "OD", "ID")
        section = Section("", shape="pipe", diameter=outside, wall=(outside - inside) / 2)
    elif words[:2] == ["ST", "TUBE"] and sorted(words[2::2]) == ["DT", "TH", "WT"]:
        depth, width, wall = _dimensions(row, "DT", "WT", "TH")
        section = Section("", shape="box", depth=depth, width=width, web=wall, flange=wall)
    else:
        return None
    guess = "a PIPE or TUBE has square corners, and the J and the shear areas of thin-walled theory"
    return _share(deck, replace(section, shear_deformation=deck.has_shear), row, guess)


def _dimensions(row: Row, *labels: str) -> list[float]:
    row.at += 2
    values = {row.take().text: row.number("a dimension", LENGTH) for _ in labels}
    return [values[label] for label in labels]


def member_property(deck: Deck, row: Row) -> None:
    if row.heading and row.heading.peek("TABLE") and len(row.items) > 1 and row.items[-1].text not in deck.bars:
        # The heading names the table, and the row ends with the section's name, which is no part of its list.
        last = row.items[-1]
        row.items[-1] = last._replace(kind="WORD") if last.kind == "NAME" else last
    members = deck.select(row, "member")
    row.take_up_heading()
    section = None
    if row.accept("TABLE"):
        section = _from_catalogue(deck, row, "")
    elif row.accept("SAME"):
        row.accept("AS")
        section = next((deck.bars[id].section for id in deck.select(row, "member")), None)
        row.end()
    elif form := row.accept(_OTHER_SECTIONS):
        deck.refuse(f"{form} properties", "this form of section is not read", row, _GIVE_PROPERTIES, len(members))
    else:
        section = _prismatic(deck, row, members)
    for id in members:
        deck.bars[id].section = section


def _prismatic(deck: Deck, row: Row, members: list[str]) -> Section:
    values: dict[str, float] = {}
    while True:
        values |= row.labelled(tuple(_PROPERTIES), "BETA SY SZ YD ZD YC ZC")
        if not row.accept("PRISMATIC"):
            break
    if row.next or not values:
        raise row.expected("AX, AY, AZ, IX, IY or IZ", "a value with no label needs its decimal point")
    if "BETA" in values:
        beta = values["BETA"] * (row.scale.angle * 180 / pi if deck.dialect == "STRUDL" else 1.0)
        for id in members:
            deck.bars[id].beta, deck.bars[id].turned = beta, row.statement
    return _share(deck, _by_properties(values, row), row)


def _by_properties(values: dict[str, float], row: Row) -> Section:
    A, Ay, Az, J, Iy, Iz = (
        values.get(label, 0.0) * row.scale.factor(AREA if label[0] == "A" else INERTIA) for label in _PROPERTIES
    )
    return Section("", A, Iz, Iy, J, Ay, Az)


def _share(deck: Deck, section: Section, row: Row, guess: str = "") -> Section:
    """The one section that all members with these properties share."""
    key = astuple(section)
    if key not in deck.sections:
        section.id = f"S{len(deck.sections) - len(deck.catalogue) + 1}"
        deck.sections[key] = deck.mark(section, row)
        if guess:
            deck.section_guesses[section.id] = (guess, row.statement.place())
    return deck.sections[key]


def _from_catalogue(deck: Deck, row: Row, prefix: str) -> Section:
    if not row.next:
        raise row.expected("the name of the section")
    place, name = row.statement.place(), prefix + row.rest()
    key = name.upper()
    if key not in deck.sections:
        deck.sections[key], deck.catalogue[name] = deck.mark(Section(name), row), place
    return deck.sections[key]


def staad_truss(deck: Deck, row: Row) -> None:
    for id in deck.select(row, "member"):
        deck.bars[id].is_truss = True
    if row.accept("TENSION"):
        deck.refuse("MEMBER TRUSS with TENSION", "an initial tension is not read", row, "give it as a STRAIN load")
    else:
        row.end()


def without_shear(deck: Deck, row: Row) -> None:
    row.end()
    deck.has_shear = False

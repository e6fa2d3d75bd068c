"""Loads on joints, movements of supports, temperatures and self weight."""

from kingpost.formats.stress.deck import Case, Deck, Noun, Weight
from kingpost.formats.stress.restraints import LABELS
from kingpost.formats.stress.rows import Fault, Row
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import LoadCase, Misfit, NodalLoad, Settlement, Temperature, Vector
from kingpost.model.units import FORCE, LENGTH, MOMENT


def open_case(deck: Deck, row: Row) -> Case:
    if deck.case is None:
        deck.case = Case(LoadCase(""))  # so that this is said once
        raise Fault("this load belongs to no load case", row.statement.place(), "open a load case before it")
    return deck.case


def loaded(deck: Deck, row: Row, noun: Noun) -> tuple[LoadCase, list[str]]:
    """The open case, and what the row's list names."""
    case, ids = open_case(deck, row).loads, deck.select(row, noun)
    row.take_up_heading()
    deck.generate(len(ids), row)
    if len(set(ids)) < len(ids):
        deck.assume(f"a {noun} that a list names twice is loaded twice", row.statement.place())
    return case, ids


def _components(deck: Deck, row: Row, linear: str, angular: str) -> list[float]:
    """Six values, from `FX 2 MZ 5` or from `FORCE X 2. MOMENT Z 5.`"""
    values: dict[int, float] = {}
    first = place = 0
    while row.next or not values:
        if deck.dialect == "STAAD":
            place = list(LABELS).index(row.keyword(" ".join(LABELS)))
        elif word := row.accept(f"{linear} {angular}"):
            first = place = 3 * (word == angular)
            continue
        elif axis := row.accept("X Y Z"):
            place = first + "XYZ".index(axis)
        elif not row.has_number() or place > 5:
            raise row.expected(f"{linear} or {angular}, with axes and values")
        if place in values:
            raise Fault("this component is given twice", row.place(), "correct its label, or give it a row of its own")
        values[place] = row.number("a value")
        place += 1
    return [values.get(k, 0.0) for k in range(6)]


def joint_load(deck: Deck, row: Row) -> None:
    case, joints = loaded(deck, row, "joint")
    if row.accept("INCLINED"):
        deck.refuse("INCLINED joint loads", "only global components are read", row, count=len(joints))
        return
    values = _components(deck, row, "FORCE", "MOMENT")
    values = [value * row.scale.factor(FORCE if k < 3 else MOMENT) for k, value in enumerate(values)]
    case.nodal += [deck.mark(NodalLoad(id, *values), row) for id in joints]


def settlement(deck: Deck, row: Row) -> None:
    case, joints = loaded(deck, row, "joint")
    values = _components(deck, row, "DISPLACEMENT", "ROTATION")
    values = [value * (row.scale.length if k < 3 else row.scale.angle) for k, value in enumerate(values)]
    if any(values[3:]) and deck.dialect != "STAAD":
        unit = "radians" if deck.dialect == "STRESS" else "the unit of angle then in force"
        deck.assume(f"a support's rotation is in {unit}", row.statement.place())
    for id in joints:
        springs = deck.supports[id].springs if id in deck.supports else {}
        if any(value and name in springs for name, value in zip(FREEDOMS, values, strict=True)):
            deck.refuse("a settlement of a spring", "only a fixed freedom can be moved", row, "fix that freedom")
        else:
            case.settlements.append(deck.mark(Settlement(id, *values), row))


def staad_temperature(deck: Deck, row: Row) -> None:
    case, members = loaded(deck, row, "member")
    word = row.keyword("TEMPERATURE STRAIN STRAINRATE")
    if word != "TEMPERATURE":
        value = row.number("the strain")
        row.end()
        for id in members:
            stretch = value * (row.scale.factor(LENGTH) if word == "STRAIN" else deck.length(id))
            case.misfit.append(deck.mark(Misfit(id, stretch), row))
        return
    rise, across_y, across_z = [row.number("the change of temperature"), *row.numbers(2), 0.0, 0.0][:3]
    row.end()
    if across_z:
        deck.assume("a positive third value of TEMP makes the +z face the warmer", row.statement.place())
    for id in members:
        bar, gradients = deck.bars[id], [0.0, 0.0]
        sizes = (bar.section.depth, bar.section.width, bar.section.diameter) if bar.section else (0.0, 0.0, 0.0)
        for k, difference in enumerate((across_y, across_z)):
            if difference and not (bar.is_truss or bar.kind == "space_truss"):
                if size := sizes[k] or sizes[2]:
                    gradients[k] = difference / size
                else:
                    cure = "give the section as PRISMATIC, with YD and ZD"
                    deck.refuse("a difference of temperature across a section", "its depth is not known", row, cure)
        case.temperature.append(deck.mark(Temperature(id, rise, *gradients), row))


def stress_expansion(deck: Deck, row: Row) -> None:
    deck.expansion = 0.0
    deck.expansion = row.number("the coefficient of expansion")
    row.end()


def stress_temperature(deck: Deck, row: Row) -> None:
    if len(row.items) > 1 and row.items[-1].kind == "INTEGER":
        row.items[-1] = row.items[-1]._replace(kind="REAL")
    case, members = loaded(deck, row, "member")
    rise = row.number("the change of temperature")
    row.end()
    for id in members if deck.expansion else ():
        # The coefficient belongs to the load here, and to the material in a model.
        bar = deck.bars[id]
        bar.constants = bar.constants | {"ALPHA": bar.constants.get("ALPHA") or deck.expansion}
        case.temperature.append(deck.mark(Temperature(id, rise * (deck.expansion / bar.constants["ALPHA"])), row))


def strudl_temperature(deck: Deck, row: Row) -> None:
    case, members = loaded(deck, row, "member")
    rise = 0.0
    while row.next or not rise:
        if (word := row.keyword("AXIAL BENDING FRACTIONAL LA LB")) != "AXIAL":
            name = "BENDING temperatures" if word == "BENDING" else "a temperature on part of a member"
            deck.refuse(name, "only AXIAL, over the whole length, is read", row, count=len(members))
            break
        rise = row.number("the change of temperature") * row.scale.temperature
        if not row.next:
            break
    case.temperature += [deck.mark(Temperature(id, rise), row) for id in members if rise]


def add_weight(deck: Deck, row: Row, factors: Vector, members: list[str] | None) -> None:
    case = open_case(deck, row)
    if members is not None and len(set(members)) < len(deck.bars):
        deck.generate(len(members), row)
        case.weights += [Weight(list(dict.fromkeys(members)), factors, row.statement)] if members else []
    elif any(factors):
        x, y, z = case.loads.self_weight or (0.0, 0.0, 0.0)
        case.loads.self_weight = (x + factors[0], y + factors[1], z + factors[2])


def _along(axis: str, factor: float) -> Vector:
    return factor if axis == "X" else 0.0, factor if axis == "Y" else 0.0, factor if axis == "Z" else 0.0


def staad_weight(deck: Deck, row: Row) -> None:
    axis = row.accept("X Y Z")
    if not axis and row.has_number():
        raise row.expected("X, Y or Z")
    factors = _along(axis, row.number("the factor")) if axis else _along("Y", -1.0)
    add_weight(deck, row, factors, deck.select(row, "member") if row.next else None)
    row.end()


def strudl_weight(deck: Deck, row: Row) -> None:
    row.keyword("DIRECTION")
    sign = -1.0 if row.accept("- +") == "-" else 1.0
    axis = row.keyword("X Y Z -X -Y -Z +X +Y +Z")
    factor = row.number("the factor") if row.accept("FACTOR") else 1.0
    if row.next and any(item.kind == "WORD" and item.text.startswith("JOI") for item in row.items[row.at :]):
        deck.refuse("self weight at JOINTS", "it is read as a load along the members only", row, "write ALL MEMBERS")
        return
    members = deck.select(row, "member") if row.next else None
    factor = row.number("the factor") if row.accept("FACTOR") else factor
    row.end()
    add_weight(deck, row, _along(axis[-1], factor * (-sign if axis[0] == "-" else sign)), members)

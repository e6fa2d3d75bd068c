"""CONSTANTS and materials: the moduli, the density, the expansion, and how each section is turned."""

from collections.abc import Callable
from math import degrees

from kingpost.formats.stress.deck import Bar, Deck
from kingpost.formats.stress.rows import PURE, Fault, Row
from kingpost.model.diagnostics import suggestion
from kingpost.model.units import DENSITY, LENGTH, METRES, NEWTONS, STRESS

Setter = Callable[[Bar], None]

_DIMENSIONS = {"E": STRESS, "G": STRESS, "POISSON": PURE, "DENSITY": DENSITY, "ALPHA": PURE}
_PSI, _PCI = NEWTONS["lbf"] / METRES["in"] ** 2, NEWTONS["lbf"] / METRES["in"] ** 3
# In newtons, metres and kelvins.
STAAD_MATERIALS = {
    "STEEL": {"E": 2.05e11, "POISSON": 0.3, "DENSITY": 76819.5, "ALPHA": 1.2e-5},
    "CONCRETE": {"E": 2.17185e10, "POISSON": 0.17, "DENSITY": 23561.6, "ALPHA": 1e-5},
    "ALUMINUM": {"E": 6.89476e10, "POISSON": 0.33, "DENSITY": 26601.8, "ALPHA": 2.3e-5},
}
# While lengths are in inches or feet, STAAD takes temperatures to be in Fahrenheit.
_IMPERIAL = {
    "STEEL": {"E": 29e6 * _PSI, "ALPHA": 6.5e-6},
    "CONCRETE": {"ALPHA": 5.5e-6},
    "ALUMINUM": {"ALPHA": 1.28e-5},
}
_STRUDL_MATERIALS = {
    "STEEL": {"E": 29e6 * _PSI, "G": 11e6 * _PSI, "DENSITY": 0.2836 * _PCI, "ALPHA": 6.5e-6 * 1.8},
    "CONCRETE": {"E": 3.6e6 * _PSI, "G": 1.44e6 * _PSI, "DENSITY": 0.0868 * _PCI, "ALPHA": 5.5e-6 * 1.8},
}
STAAD_CONSTANTS = "E G POISSON DENSITY ALPHA MATERIAL BETA CDAMP DAMP REF REFJT REFVECTOR RANGLE"
STAAD_MATERIAL_ROWS = "ISOTROPIC 2DORTHOTROPIC E G POISSON DENSITY ALPHA DAMP CDAMP TYPE STRENGTH"
STRUDL_CONSTANTS = "E G POISSON DENSITY CTE ALPHA BETA FYLD FY FC FCP FU"


def _value(row: Row, name: str) -> float:
    value = row.number(f"the value of {name}", _DIMENSIONS[name])
    if name == "POISSON" and not -1 < value <= 0.5:
        raise Fault(f"Poisson's ratio cannot be {value:g}", row.place(1), "give a value up to 0.5, such as 0.3")
    return value / row.scale.temperature if name == "ALPHA" else value


def _built_in(deck: Deck, name: str, row: Row) -> tuple[dict[str, float], dict[str, str]]:
    """The constants of a material that the language knows, and what is assumed for those that are unconfirmed."""
    if deck.dialect == "STAAD":
        values = STAAD_MATERIALS[name] | (_IMPERIAL[name] if row.scale.is_imperial else {})
        doubtful = [key for key in _IMPERIAL[name] if row.scale.is_imperial and name != "CONCRETE"]
        doubtful += ["DENSITY"] * (name == "ALUMINUM")
    else:
        values = _STRUDL_MATERIALS[name]
        doubtful = list(values)
    values = {key: value * row.scale.from_si(_DIMENSIONS[key]) for key, value in values.items()}
    values["ALPHA"] /= row.scale.kelvin
    shown = ", ".join(f"{key} = {values[key]:.6g}" for key in doubtful)
    return values, dict.fromkeys(doubtful, f"{name} has {shown}, in the model's units")


def _setter(row: Row, values: dict[str, float], guesses: dict[str, str], material: str = "") -> Setter:
    def apply(bar: Bar) -> None:
        if material:
            bar.constants, bar.guesses = values, guesses
        else:
            bar.constants = bar.constants | values
            bar.guesses = {key: guess for key, guess in bar.guesses.items() if key not in values} | guesses
        bar.material, bar.material_given = material, row.statement

    return apply


def _turner(row: Row, beta: float = 0.0, reference: tuple[float, float, float] | None = None) -> Setter:
    def apply(bar: Bar) -> None:
        bar.beta, bar.reference, bar.turned = beta, reference, row.statement

    return apply


def staad_material(deck: Deck, row: Row) -> None:
    while row.next:
        word = row.keyword(STAAD_MATERIAL_ROWS)
        if word == "ISOTROPIC":
            deck.material = deck.materials[row.rest().upper()] = {}
        elif word == "2DORTHOTROPIC":
            deck.material = {}  # for plates only
            return
        elif word not in _DIMENSIONS:
            return
        elif deck.material is None:
            raise Fault(f"{word} belongs to no material", row.place(1), "put ISOTROPIC and a name before it")
        else:
            deck.material[word] = _value(row, word)
            row.numbers(2)  # the other directions of a plate's material


def staad_constant(deck: Deck, row: Row) -> None:
    word = row.keyword(STAAD_CONSTANTS)
    if word in ("CDAMP", "DAMP"):
        return
    if word in ("REFVECTOR", "RANGLE") or (word == "BETA" and row.peek("ANGLE RANGLE")):
        name = f"BETA {row.take().text}" if word == "BETA" else word
        deck.refuse(name, "this way to turn a section is not read", row, "give BETA in degrees")
        return
    apply = _staad_setter(deck, row, word)
    if row.accept("PLATE SOLID ELEMENT"):
        return
    for id in deck.select(row, "member") if row.next and not row.accept("BEAM") else deck.bars:
        apply(deck.bars[id])
    row.end()


def _built_in_name(word: str) -> str:
    """STEEL_A36 is a material that the deck fails to define, not a spelling of STEEL."""
    word = word.replace("ALUMINIUM", "ALUMINUM")
    return next((name for name in STAAD_MATERIALS if len(word) >= 3 and name.startswith(word)), "")


def _staad_setter(deck: Deck, row: Row, word: str) -> Setter:
    if word == "BETA":
        return _turner(row, row.number("the angle"))
    if word == "REF":
        return _turner(row, reference=(row.number("X", LENGTH), row.number("Y", LENGTH), row.number("Z", LENGTH)))
    if word == "REFJT":
        if (joint := row.id("a joint")) not in deck.points:
            raise Fault(f"there is no joint {joint}", row.place(1), "correct it")
        return _turner(row, reference=deck.points[joint])
    if word != "MATERIAL" and row.has_number():
        return _setter(row, {word: _value(row, word)}, {})
    if not row.next:
        raise row.expected("a value, or the name of a material")
    name = row.take().text
    if name in deck.materials:
        values, guesses = deck.materials[name], dict[str, str]()
    elif known := _built_in_name(name):
        name, (values, guesses) = known, _built_in(deck, known, row)
    elif deck.is_partial and word == "MATERIAL":
        values, guesses = {}, {}
    else:
        raise Fault(f"there is no material {name}", row.place(1), suggestion(name, [*deck.materials, *STAAD_MATERIALS]))
    if word == "MATERIAL":
        return _setter(row, values, guesses, name)
    return _setter(
        row, {word: values[word]} if word in values else {}, {word: guesses[word]} if word in guesses else {}
    )


def constant(deck: Deck, row: Row) -> None:
    """`E 29000. ALL BUT 3600. 6`, and as many more values and constants as follow."""
    while row.next:
        word = row.keyword(STRUDL_CONSTANTS)
        while True:
            apply = _strudl_setter(deck, row, "ALPHA" if word == "CTE" else word)
            if row.accept("ALL") or not row.next:
                row.accept("MEMBERS")
                # With no second value, BUT leaves its members as they were.
                spared = set(deck.select(row, "member")) if row.accept("BUT") and not _value_follows(deck, row) else ()
                members = [id for id in deck.bars if id not in spared]
            else:
                members = deck.select(row, "member")
            for id in members:
                apply(deck.bars[id])
            if not row.has_number():
                break


def _value_follows(deck: Deck, row: Row) -> bool:
    return row.has("REAL") or (row.has("INTEGER") and row.items[row.at].text not in deck.bars) or _ambiguous(deck, row)


def _ambiguous(deck: Deck, row: Row) -> bool:
    is_value = row.has("INTEGER") and row.at + 1 < len(row.items)
    if is_value:
        deck.assume("the whole number after ALL BUT is a value, not a member", row.place())
    return is_value


def _strudl_setter(deck: Deck, row: Row, word: str) -> Setter:
    if word == "BETA":
        angle = row.number("the angle")
        return _turner(row, degrees(angle * row.scale.angle) if deck.dialect == "STRUDL" else angle)
    if word in _DIMENSIONS:
        return _setter(row, {word: _value(row, word)}, {})
    row.number(f"the value of {word}")  # a strength, for design only
    return lambda bar: None


def strudl_material(deck: Deck, row: Row) -> None:
    name = row.keyword(" ".join(_STRUDL_MATERIALS))
    apply = _setter(row, *_built_in(deck, name, row), name)
    for id in deck.select(row, "member") if row.next else deck.bars:
        apply(deck.bars[id])
    row.end()

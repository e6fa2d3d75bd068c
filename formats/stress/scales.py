"""The units in force at a statement."""

from math import pi
from typing import NamedTuple

from kingpost.formats.stress import Dialect
from kingpost.model.records import Units
from kingpost.model.units import METRES, NEWTONS, Dimension

DEGREE = pi / 180
SHORT_TON = 2 * NEWTONS["kip"]


class Scale(NamedTuple):
    """The size of each unit, in metres, newtons, radians and kelvins, or else in the model's own units.

    `metre` and `newton` are the size of those in the same measure, for the constants that a language has built in.
    """

    length: float = 1.0
    force: float = 1.0
    angle: float = 1.0
    temperature: float = 1.0
    metre: float = 1.0
    newton: float = 1.0
    kelvin: float = 1.0

    def factor(self, dimension: Dimension) -> float:
        return self.force**dimension.force * self.length**dimension.length

    def from_si(self, dimension: Dimension) -> float:
        return self.newton**dimension.force * self.metre**dimension.length

    def measured_in(self, base: "Scale") -> "Scale":
        ratios = (self.length / base.length, self.force / base.force, self.angle, self.temperature / base.temperature)
        return Scale(*ratios, 1 / base.length, 1 / base.force, 1 / base.temperature)

    @property
    def is_imperial(self) -> bool:
        return any(abs(self.length / self.metre / METRES[name] - 1) < 1e-9 for name in ("in", "ft"))

    def for_model(self) -> "Scale":
        """A model has no short ton, since its ton is the metric one."""
        return self._replace(force=NEWTONS["kip"]) if self.force == SHORT_TON else self

    def units(self) -> Units:
        length = next(name for name, size in METRES.items() if size == self.length)
        return Units(length, next(name for name, size in NEWTONS.items() if size == self.force))


AT_THE_START: dict[Dialect, Scale] = {
    "STRESS": Scale(),
    "STRUDL": Scale(METRES["in"], NEWTONS["lbf"], 1.0, 1 / 1.8),
    "STAAD": Scale(METRES["ft"], NEWTONS["kip"], DEGREE),
}


def _spelt(quantity: str, sizes: dict[str, float]) -> dict[str, tuple[str, float]]:
    return {word: (quantity, size) for words, size in sizes.items() for word in words.split()}


_LENGTHS = {"INCHES": "in", "FEET FT FOOT": "ft", "METERS METRES": "m", "CMS": "cm", "MMS": "mm", "KMS": "km"}
_FORCES = {"KIPS": "kip", "POUNDS LBS": "lbf", "NEWTONS": "N", "KNS": "kN", "MNS": "MN", "KGS": "kgf", "MTONS": "tf"}
_SHARED = _spelt("length", {words: METRES[name] for words, name in _LENGTHS.items()})
_SHARED |= _spelt("force", {words: NEWTONS[name] for words, name in _FORCES.items()})
_WORDS: dict[Dialect, dict[str, tuple[str, float]]] = {
    "STAAD": _SHARED | _spelt("length", {"DMETERS": 0.1}) | _spelt("force", {"DNS": 10.0}) | _spelt("", {"DEGREES": 0}),
    "STRUDL": _SHARED
    | _spelt("angle", {"RADIANS": 1.0, "DEGREES": DEGREE, "CYCLES": 2 * pi})
    | _spelt("temperature", {"FAHRENHEIT": 1 / 1.8, "CENTIGRADE CELSIUS": 1.0})
    | _spelt("length", {"M": 1.0, "CENTIMETERS": 0.01, "MILLIMETERS": 0.001})
    | _spelt("force", {"N": 1.0, "TONS": SHORT_TON, "KILONEWTONS": 1000.0})
    | _spelt("", {"SECONDS MINUTES HOURS": 0}),
}


def unit_words(dialect: Dialect) -> list[str]:
    return list(_WORDS[dialect])


def with_unit(scale: Scale, word: str, dialect: Dialect) -> Scale | None:
    """The scale once that unit is named. A unit may be cut short but not misspelt: KILONEWTON is no KIP."""
    words = _WORDS[dialect]
    name = word if word in words else next((each for each in words if len(word) > 1 and each.startswith(word)), None)
    if name is None:
        return None
    quantity, size = words[name]
    return scale._replace(**{quantity: size}) if quantity else scale

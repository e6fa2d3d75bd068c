"""Materials, and the property cards of rods, bars and beams. Only those that an element uses are read."""

from math import isclose, pi
from typing import Any, NamedTuple

from kingpost.formats.common.equivalents.ids import unused
from kingpost.formats.nastran.bulk import Bulk, Table
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.shapes import SHAPES, SOLID, is_doubly_symmetric
from kingpost.model.diagnostics import listed
from kingpost.model.records import Material, Section

_STATIONS = ("YES", "YESA", "NO")
# Programs that mesh a symmetric section leave this share of rounding in its I12 and its offsets.
_NOISE = 1e-6
_PROPERTIES_INSTEAD = "give A, I1, I2 and J on a PBAR"


class Substance(NamedTuple):
    """`density` is of mass, and `reference` is the temperature at which there is no strain."""

    material: Material
    density: float
    reference: float


class Property(NamedTuple):
    """`is_known` is false for a section that was refused, whose zeros mean nothing."""

    section: Section
    substance: Substance
    extra_mass: float
    is_known: bool = True

    @property
    def mass_per_length(self) -> float:
        return self.substance.density * self.section.A + self.extra_mass


class Properties:
    def __init__(self, bulk: Bulk) -> None:
        self.bulk = bulk
        self.substances = Table(bulk, "MAT1", self._substance).add("MAT1")
        self.of_element = {
            "CROD": Table(bulk, "PROD", self._prod).add("PROD"),
            "CTUBE": Table(bulk, "PTUBE", self._ptube).add("PTUBE"),
            "CBAR": Table(bulk, "PBAR or PBARL", self._of_bar).add("PBAR", "PBARL", "PBRSECT"),
            "CBEAM": Table(bulk, "PBEAM or PBEAML", self._of_bar).add("PBEAM", "PBEAML", "PBCOMP", "PBMSECT"),
        }
        self.sections: dict[str, Section] = {}
        self._conrods: dict[tuple[str, ...], Property] = {}
        self.thin: list[Card] = []

    def _substance(self, card: Card, _: int) -> Substance:
        E, G, nu = card.real(1, "E"), card.real(2, "G"), card.real(3, "NU")
        if card.text(3) and not (card.text(1) and card.text(2)):
            if nu <= -1:
                raise card.fault(3, f"NU is {nu:g}", "Poisson's ratio lies between -1 and 0.5")
            E, G = E or 2 * (1 + nu) * G, G or E / (2 * (1 + nu))
        material = Material(str(card.integer(0, "MID")), E, G, card.real(5, "A"))
        return Substance(self.bulk.mark(material, card), card.real(4, "RHO"), card.real(6, "TREF"))

    def _property(self, card: Card, section: Section | None, extra_mass: float, at: int = 1) -> Property:
        substance, known = self.substances.of(card, at, "MID"), section or Section("")
        number = card.integer(0, "PID")
        # COSMIC lets properties of different sorts share a number.
        shared = card.name == "CONROD" or str(number) in self.sections
        known.id = unused(f"{card.name} {number}" if shared else str(number), self.sections)
        self.sections[known.id] = self.bulk.mark(known, card)
        if (known.Ay or known.Az) and not substance.material.G:
            reason = "shear deformation is asked for, but the material has neither G nor NU"
            self.bulk.refuse(card, "with shear factors", reason, help="give NU on the MAT1")
            known.Ay = known.Az = 0.0
        return Property(known, substance, extra_mass, section is not None)

    def _prod(self, card: Card, _: int) -> Property:
        return self._property(card, Section("", A=card.real(2, "A"), J=card.real(3, "J")), card.real(5, "NSM"))

    def conrod(self, card: Card) -> Property:
        if (key := tuple(card.fields[3:8])) not in self._conrods:
            section = Section("", A=card.real(4, "A"), J=card.real(5, "J"))
            self._conrods[key] = self._property(card, section, card.real(7, "NSM"), 3)
        return self._conrods[key]

    def _ptube(self, card: Card, _: int) -> Property:
        outer, wall = card.real(2, "OD", None), card.real(3, "T")
        if not 0 <= 2 * wall <= outer:
            raise card.fault(3, f"a wall of {wall:g} does not fit a diameter of {outer:g}", "correct OD or T")
        if card.real(5, "OD2", outer) not in (outer, 0.0):
            self.bulk.refuse(card, "with a taper", "a tapered tube is not read", 5)
        inner = outer - 2 * wall if wall else 0.0
        section = Section("", A=pi * (outer**2 - inner**2) / 4, J=pi * (outer**4 - inner**4) / 32)
        return self._property(card, section, card.real(4, "NSM"))

    def _of_bar(self, card: Card, _: int) -> Property:
        if card.name in ("PBARL", "PBEAML"):
            return self._by_shape(card)
        if card.name not in ("PBAR", "PBEAM"):
            self.bulk.refuse(card, "", "this sort of section is not read", help=_PROPERTIES_INSTEAD)
            return self._property(card, None, 0.0)
        A, Iz, Iy = card.real(2, "A"), card.real(3, "I1"), card.real(4, "I2")
        if card.name == "PBAR":
            J, extra_mass, product = card.real(5, "J"), card.real(6, "NSM"), 18
            factors = card.real(16, "K1"), card.real(17, "K2")
            card.ends_at(19)
        else:
            J, extra_mass, product = card.real(6, "J"), card.real(7, "NSM"), 5
            factors = self._beam_factors(card, A, abs(Iz * Iy) ** 0.5)
        if abs(card.real(product, "I12")) > _NOISE * abs(Iz * Iy) ** 0.5:
            cure = "give the principal I1 and I2, and turn the orientation vector to the principal axis"
            self.bulk.refuse(card, "with I12", "a product of inertia is not modelled", product, cure)
        return self._property(card, Section("", A, Iz, Iy, J, factors[0] * A, factors[1] * A), extra_mass)

    def _beam_factors(self, card: Card, area: float, inertia: float) -> tuple[float, float]:
        """K1 and K2 of a PBEAM, whose place depends on the stations before them."""
        k = 8 if card.text(8) in _STATIONS else 16
        while card.text(k) in _STATIONS:
            for n, name in enumerate(("A", "I1", "I2", "I12", "J", "NSM"), 2):
                at_a, noise = card.real(n, name), _NOISE * inertia * (name == "I12")
                if not isclose(card.real(k + n, name, at_a), at_a, rel_tol=1e-6, abs_tol=noise):
                    self.bulk.refuse(card, "with a taper", "a tapered beam is not read", k + n)
                    break
            k += 16 if card.text(k) == "YES" else 8
        card.ends_at(k + 16)
        # Mass that is off the axis twists the beam under gravity.
        first = 8 if self.bulk.named("GRAV") else 12
        noise = _NOISE * (inertia / area) ** 0.5 if area > 0 else 0.0
        if offsets := [n for n in range(k + first, k + 16) if abs(card.real(n, "an offset")) > noise]:
            reason = "a neutral axis or mass that is off the shear centre is not modelled"
            self.bulk.refuse(card, "with offsets", reason, offsets[0])
        return card.real(k, "K1", 1.0), card.real(k + 1, "K2", 1.0)

    def _by_shape(self, card: Card) -> Property:
        shape = card.text(3)
        if shape not in SHAPES or card.text(2) not in ("", "MSCBML0", "MSCBMLO"):
            reason = f"of the standard shapes, only {listed(list(SHAPES), 9)} are read"
            self.bulk.refuse(card, f"of shape {shape or '(blank)'}", reason, 3, _PROPERTIES_INSTEAD)
            return self._property(card, None, 0.0)
        formula, count = SHAPES[shape]
        sizes = [card.real(8 + n, f"DIM{n + 1}", None) for n in range(count)]
        if min(sizes[:1] if shape == "TUBE" else sizes) < 1e-30 or min(sizes) < 0 or not (section := formula(*sizes)):
            raise card.fault(8, f"its dimensions make no {shape}", "check their order, and that each is positive")
        extra_mass = card.real(8 + count, "NSM")
        if card.name == "PBARL":
            card.ends_at(9 + count)
        else:
            self._check_beam_shape(card, shape, [*sizes, extra_mass])
        if shape not in SOLID:
            self.thin.append(card)
        return self._property(card, section, extra_mass)

    def _check_beam_shape(self, card: Card, shape: str, at_a: list[float]) -> None:
        """Each station is SO, X/XB, the dimensions and NSM."""
        for k in range(8 + len(at_a), len(card.fields), len(at_a) + 2):
            if card.text(k) not in ("", *_STATIONS):
                raise card.fault(k, f"SO is {card.text(k)!r}", f"a {shape} has {len(at_a) - 1} dimensions, then NSM")
            if any(not isclose(card.real(k + 2 + n, "DIM", size), size, rel_tol=1e-6) for n, size in enumerate(at_a)):
                self.bulk.refuse(card, "with a taper", "a tapered beam is not read", k + 2)
                break
        if not is_doubly_symmetric(shape, at_a):
            reason = "its centroid is off the shear centre, which is not modelled"
            self.bulk.refuse(card, f"of shape {shape}", reason, 3, "use CBAR and PBARL, which ignore the difference")

    def report(self) -> None:
        """Names the cards that no element uses, and warns of thin-walled shapes."""
        tables: list[Table[Any]] = [self.substances, *self.of_element.values()]
        for table in tables:
            for id, (card, _) in table.cards.items():
                if id not in table.values and not self.bulk.log.errors:
                    self.bulk.refusals.skip(f"unused {card.name}")
        if self.thin:
            self.bulk.log.warning(
                f"{listed([str(card) for card in self.thin])}: J and the shear areas are the thin-wall values, "
                "from which those of NASTRAN programs differ by several per cent",
                self.thin[0].place(),
                "to reproduce an old run, copy the properties that it printed to a PBAR",
            )

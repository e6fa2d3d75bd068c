"""Executive and case control: which sets each subcase selects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from kingpost.formats.common.cards.numbers import parse_real
from kingpost.formats.common.refusals import Refusals
from kingpost.formats.nastran.lines import Line
from kingpost.model.diagnostics import Log, Place, named

_COMMAND = re.compile(r"\s*([A-Z][A-Z0-9]*)\s*(?:\(([^)]*)\))?\s*[=,]?\s*(.*)", re.IGNORECASE)
_STATICS = re.compile(r"(1|24|101|SESTATICS?|STATICS?)\b")
_TEXTS = ("TITLE", "SUBTITLE", "LABEL")
_READ = (*_TEXTS, "SUBCASE", "SUBCOM", "SUBSEQ", "REPCASE", "LOAD", "SPC", "TEMPERATURE", "DEFORM", "PARAM", "OUTPUT")
_LOADING = {"LOAD", "TEMP", "DEFORM"}
_REFUSED = {
    "multipoint constraints are not modelled": "MPC",
    "matrices given directly are not modelled": "K2GG M2GG P2G K2PP",
    "subcases of symmetry are not modelled": "SYM SYMCOM SYMSEQ AXISYMMETRIC DSYM",
    "inertia relief is not modelled": "SUPORT SUPORT1",
    "it changes the loads or the stiffness in a way that is not modelled": "LOADSET CLOAD NSM BCONTACT BOLTLD",
}
_SKIPPED = """DISPLACEMENT SPCFORCES ELFORCE FORCES STRESSES ELSTRESS STRAIN OLOAD SET ECHO ECHOON ECHOOFF GPFORCE
    MPCFORCES ESE EKE EDE ELDATA ELSUM GPSTRESS GPSTRAIN GPKE STRFIELD VECTOR VELOCITY ACCELERATION LINES MAXLINES PAGE
    SEALL SUPER AUTOSPC ANALYSIS METHOD CMETHOD FMETHOD SDAMPING DLOAD FREQUENCY TSTEP NLPARM WEIGHTCHECK GROUNDCHECK
    MEFFMASS MPFACTOR RESVEC RIGID SVECTOR PLOTID NCHECK SCAN POST DESOBJ DESSUB DESGLB DSAPRT OFREQUENCY MODES
    STRN ELSTRAIN ELSTRN SDISPLACEMENT NLSTRESS GPSDCON ELSDCON OTIME SMETHOD FORMAT SCREEN"""
_KNOWN = (*_READ, "STATSUB", *" ".join(_REFUSED.values()).split(), *_SKIPPED.split())


@dataclass
class Subcase:
    """`sets` holds the id that each of LOAD, SPC, TEMP, INITIAL and DEFORM selects, and the place that does so."""

    id: str
    place: Place
    sets: dict[str, tuple[int, Place]] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    sequence: tuple[list[float], Place] | None = None
    # Of a SUBCOM: the subcases that come before it.
    combines: list[str] | None = None
    finds_modes: bool = False

    def below(self, id: str, place: Place) -> "Subcase":
        return Subcase(id, place, dict(self.sets), {}, self.sequence)


class Control:
    def __init__(self, lines: list[Line], file: Place, log: Log, refusals: Refusals) -> None:
        self.log, self.refusals = log, refusals
        self.defaults = self._current = Subcase("1", file)
        self.subcases: list[Subcase] = []
        self.combinations: list[Subcase] = []
        self.parameters: dict[str, tuple[str, Place]] = {}
        self._plotting = False
        self._preloads: list[tuple[Subcase, Place]] = []
        end = next((k for k, line in enumerate(lines) if line.text.upper().split()[0] == "CEND"), None)
        if end is None:
            starts = (k for k, line in enumerate(lines) if _full_name(line.text))
            end = next(starts, len(lines))
        self._executive(lines[:end])
        commands = [line for line in lines[end:] if line.text.upper().split()[0] != "CEND"]
        self.is_absent = not commands
        for line in _joined(commands):
            self._command(line)
        self._leave_out_modes()

    def _leave_out_modes(self) -> None:
        """A buckling or vibration subcase has no loads of its own, and its supports need not be those of the rest."""
        modal = [each for each in self.subcases if each.finds_modes and not each.sets.keys() & _LOADING]
        if 0 < len(modal) < len(self.subcases) and not self.combinations:
            self.subcases = [each for each in self.subcases if not each.finds_modes or each.sets.keys() & _LOADING]
            message = f"left out, as finding modes and having no loads: {named('subcase', [each.id for each in modal])}"
            self.log.note(message, modal[0].place)
        for case, place in self._preloads:
            if not case.finds_modes:
                self.refusals.refuse("STATSUB", "the stiffening that a preload gives is not modelled", place)

    @property
    def title(self) -> str:
        return next((each.texts["TITLE"] for each in (self.defaults, *self.subcases) if "TITLE" in each.texts), "")

    def _executive(self, lines: list[Line]) -> None:
        altered = False
        for line in lines:
            word, _, rest = line.text.upper().strip().replace("=", " ").partition(" ")
            if word == "SOL" and not _STATICS.match(rest.strip()):
                self._warn_not_statics(f"SOL {rest.strip()}", line.place(), "SOL 101")
            elif word == "APP" and rest.strip().startswith("HEAT"):
                self.refusals.refuse("APP HEAT", "heat flow is not modelled", line.place())
            elif word in ("ALTER", "MALTER") and not altered:
                message = "the deck alters NASTRAN's own program, and that is skipped"
                self.log.warning(message, line.place(), "check that the ALTER changes only the output")
                altered = True

    def _warn_not_statics(self, what: str, place: Place, instead: str) -> None:
        message = f"{what} is not linear statics; the model is read, and analysed as if it were"
        self.log.warning(message, place, f"if that is meant, make it {instead}")

    def _command(self, line: Line) -> None:
        parts, name, place = _COMMAND.match(line.text), _full_name(line.text), line.place()
        if not (parts and name):
            if not self._plotting:
                cure = "correct it or, if it does not affect the results, remove it"
                self.log.warning("this case control command is not known, and is skipped", place, cure)
            return
        option, value, case = (parts[2] or "").strip().upper(), parts[3].strip(), self._current
        if name in _TEXTS:
            case.texts[name] = line.text.partition("=")[2].strip() if "=" in line.text else value
        elif name in ("SUBCASE", "SUBCOM", "REPCASE", "SYM", "SYMCOM"):
            self._start(name, value, place)
        elif name == "SUBSEQ":
            case.sequence = self._factors(value, place), place
        elif name == "TEMPERATURE" and option[:3] in ("MAT", "INI", "EST"):
            case.sets[{"MAT": "MATERIAL", "INI": "INITIAL", "EST": "ESTIMATE"}[option[:3]]] = (
                self._id(name, value, place),
                place,
            )
        elif name in ("LOAD", "SPC", "DEFORM", "TEMPERATURE"):
            case.sets["TEMP" if name == "TEMPERATURE" else name] = self._id(name, value, place), place
        elif name == "PARAM":
            words = value.upper().replace(",", " ").split()
            self.parameters |= {words[0]: (words[1], place)} if len(words) > 1 else {}
        elif name == "OUTPUT":
            self._plotting = bool(option)
        elif name == "ANALYSIS" and not value.upper().startswith("STAT"):
            self._warn_not_statics(f"ANALYSIS {value[:40]}", place, "ANALYSIS = STATICS")
        elif name == "STATSUB":
            self._preloads.append((case, place))
        elif name in _SKIPPED.split():
            case.finds_modes |= name == "METHOD"
            self.refusals.skip(name)
        for reason, names in _REFUSED.items():
            if name in names.split() and value != "0" and not self._plotting:
                self.refusals.refuse(name, reason, place)

    def _start(self, name: str, value: str, place: Place) -> None:
        self._current = case = self.defaults.below(str(self._id(name, value, place)), place)
        if name == "SUBCOM":
            case.combines = [each.id for each in self.subcases]
            self.combinations.append(case)
        elif name == "SUBCASE":
            self.subcases.append(case)

    def _id(self, name: str, value: str, place: Place) -> int:
        # Old decks carry a sequence number in their last columns.
        if found := re.fullmatch(r"([0-9]{1,18})(\s{8}.*)?", value):
            return int(found[1])
        self.log.error(f"{name} needs a whole number, not {value[:40]!r}", place, "give the id of the set or subcase")
        return 0

    def _factors(self, value: str, place: Place) -> list[float]:
        try:
            return [parse_real(word) for word in re.split(r"\s*,\s*|\s+", value.rstrip(", "))]
        except ValueError:
            self.log.error("SUBSEQ holds something that is not a number", place, "give a factor for each subcase")
            return []

    def factors(self, combination: Subcase) -> dict[str, float]:
        earlier = combination.combines or []
        factors, place = combination.sequence or ([1.0] * len(earlier), combination.place)
        if len(factors) > len(earlier):
            message = f"SUBCOM {combination.id} has {len(factors)} factors, but {len(earlier)} subcases come before it"
            self.log.error(message, place, "give one factor for each of them")
        elif len(factors) < len(earlier):
            message = f"SUBCOM {combination.id} has too few factors, so they go to the last subcases, as in MSC Nastran"
            self.log.warning(message, place, "give one factor for each subcase, with 0. for those left out")
        return {
            id: factor for id, factor in zip(earlier[len(earlier) - len(factors) :], factors, strict=False) if factor
        }


def _full_name(text: str) -> str:
    """A command may be cut short, down to four letters, or be plural. The name is "" if it is not known."""
    word = parts[1].upper() if (parts := _COMMAND.match(text)) else ""
    if exact := next((name for name in (word, word.removesuffix("S")) if name in _KNOWN), ""):
        return exact
    return next((name for name in _KNOWN if len(word) >= 4 and name.startswith(word)), "")


def _joined(lines: list[Line]) -> Iterator[Line]:
    """A list that ends in a comma goes on in the next line, unless that is a command that we act on."""
    run: list[Line] = []
    for line in lines:
        goes_on = run and run[-1].text.endswith(",") and _full_name(run[0].text) not in _TEXTS
        if run and not (goes_on and _full_name(line.text) not in _READ):
            yield run[0]._replace(text=" ".join(each.text for each in run))
            run = []
        run.append(line)
    if run:
        yield run[0]._replace(text=" ".join(each.text for each in run))

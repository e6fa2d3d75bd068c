"""The words of the text convention, in English and Spanish."""

import re
import unicodedata
from typing import Literal, NamedTuple

from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import Material, Section
from kingpost.model.units import FIELD_DIMENSIONS, FORCE, LENGTH, LINE_LOAD, MOMENT, PER_LENGTH, Dimension

Topic = Literal[
    "model", "any", "support", "hinge", "settlement", "force", "spread", "strain", "material", "section", "member"
]
Form = Literal["number", "flag", "name", "names", "vector"]
ACTIONS = ("settlement", "force", "spread", "strain")
PROPERTIES = ("material", "section", "member")


class Key(NamedTuple):
    name: str
    topic: Topic
    form: Form = "number"
    dimension: Dimension | None = None


def plain(word: str) -> str:
    """In capitals, with no accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", word.upper()) if not unicodedata.combining(c))


def words_of(name: str) -> list[str]:
    """The words in the name of a layer or block: `S-Anno_TitleBlock2` has S, ANNO, TITLE and BLOCK."""
    return re.findall("[A-Z]+", plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)))


KEYS: dict[str, Key] = {}


def _add(topic: Topic, form: Form, entries: str, dimensions: dict[str, Dimension] | Dimension | None = None) -> None:
    """Each entry is a name, then its other spellings."""
    for entry in entries.split(","):
        name, *others = entry.split()
        dimension = dimensions.get(name) if isinstance(dimensions, dict) else dimensions
        for spelling in (name.upper(), *others):
            KEYS.setdefault(spelling, Key(name, topic, form, dimension))


_add("model", "name", "title TITULO, kind ESTRUCTURA, up")
_add("model", "names", "units UNIDADES, layers")
_add("model", "number", "tolerance, arcs")
_add("model", "flag", "join_crossings")
_add("model", "vector", "self_weight SELFWEIGHT PESO_PROPIO")
_add("any", "name", "case CASO HIPOTESIS")
_add("any", "flag", "all TODAS TODOS, local")
_add("support", "flag", "pin PINNED ARTICULADO FIJO, fixed CLAMPED ENCASTRE EMPOTRE EMPOTRADO EMPOTRAMIENTO")
_add("support", "flag", "roller RODILLO MOVIL PATIN DESLIZANTE")
_add("support", "names", "fix HOLD FIJAR")
_add("support", "number", "kx, ky, kz", LINE_LOAD)
_add("support", "number", "krx, kry, krz", MOMENT)
_add("support", "number", "angle ANGULO")
_add("hinge", "flag", "hinge ROTULA")
_add("settlement", "number", ",".join(FREEDOMS), dict.fromkeys(FREEDOMS[:3], LENGTH))
_add("force", "number", "fx PX, fy PY, fz PZ", FORCE)
_add("force", "number", ",".join(FORCES[3:]), MOMENT)
_add("force", "number", "at EN", LENGTH)
_add("spread", "number", "wx QX, wy QY, wz QZ, w2 Q2", LINE_LOAD)
_add("spread", "number", "tx, ty, tz, t2", FORCE)
_add("spread", "number", "from DESDE, to HASTA", LENGTH)
_add("spread", "flag", "projected PROYECTADA")
_add(
    "strain",
    "number",
    "dT, gradient_y, gradient_z, dL",
    {"gradient_y": PER_LENGTH, "gradient_z": PER_LENGTH, "dL": LENGTH},
)
_add("material", "number", "E, G, alpha ALFA, weight_density DENSITY PESO_ESPECIFICO", FIELD_DIMENSIONS[Material])
_add("material", "number", "yield FLUENCIA", FIELD_DIMENSIONS[Material]["Fy"])
_add("section", "number", "A AREA, Iz I INERCIA, Iy, J, Ay, Az, Mp, M_yield", FIELD_DIMENSIONS[Section])
_add(
    "section", "number", "depth CANTO PERALTE, width ANCHO, web ALMA, flange ALA, diameter DIAMETRO, wall PARED", LENGTH
)
_add("section", "name", "shape FORMA")
_add("section", "flag", "shear_deformation")
_add("member", "name", "material, section SECCION PERFIL, section_j, taper, type TIPO")
_add("member", "names", "releases_i RELEASE_I, releases_j RELEASE_J, segment TRAMO")
_add("member", "number", "rigid_i, rigid_j", LENGTH)
_add("member", "vector", "y_axis")
_add("member", "flag", "inextensible")
BY_NAME = {key.name: key for key in KEYS.values()}

# The first word of a definition, which its name follows.
HEADS = {"MATERIAL": "material", "SECTION": "section", "SECCION": "section", "PERFIL": "section", "LAYER": "layer"}
HEADS |= {"CAPA": "layer", "CASE": "case", "CASO": "case", "HIPOTESIS": "case"}
HEADS |= {"COMBINATION": "combination", "COMBINACION": "combination"}
SUPPORT_NOUNS = {"SUPPORT", "SUPPORTS", "APOYO", "APOYOS", "RESTRAINT", "RESTRAINTS"}
LOAD_NOUNS = {"LOAD", "LOADS", "CARGA", "CARGAS", "FORCE", "FORCES", "FUERZA", "FUERZAS"}
SUPPORT_WORDS = {word: key.name for word, key in KEYS.items() if key.topic == "support" and key.form == "flag"}
# After SUPPORT or APOYO these say what sort it is. Alone, they might as well mean a hinge between members.
SUPPORT_SORTS = SUPPORT_WORDS | {"HINGED": "pin", "HINGE": "pin", "ARTICULACION": "pin", "ROLL": "roller"}

CHOICES = {
    "shape": {"RECTANGULO": "rectangle", "CIRCULO": "circle", "TUBO": "pipe", "CAJON": "box", "CANAL": "channel"}
    | {name.upper(): name for name in ("rectangle", "circle", "pipe", "box", "I", "T", "channel")},
    "type": {"TRUSS": "truss", "BIELA": "truss", "BARRA": "truss", "FRAME": "frame", "VIGA": "frame"},
    "taper": {"DIMENSIONS": "dimensions", "PROPERTIES": "properties"},
    "up": {"X": "x", "Y": "y", "Z": "z"},
    "kind": {name.upper(): name for name in ("plane_truss", "plane_frame", "grid", "space_truss", "space_frame")}
    | {"ARMADURA": "plane_truss", "CERCHA": "plane_truss", "PORTICO": "plane_frame", "EMPARRILLADO": "grid"}
    | {"ARMADURA_ESPACIAL": "space_truss", "PORTICO_ESPACIAL": "space_frame"},
}

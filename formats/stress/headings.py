"""The vocabulary of each language: what is read, what is skipped, and what is refused."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from kingpost.formats.stress import (
    Dialect,
    cases,
    constants,
    geometry,
    groups,
    loads,
    member_loads,
    restraints,
    sections,
)
from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.rows import Row

Reader = Callable[[Deck, Row], None]
Role = Literal["read", "skip", "refuse", "units", "analyse", "resize", "finish"]
# What belongs to a heading: nothing more; the rows that start with a list or with one of its words; the parameters
# of a design; anything up to the next known heading; the same, loads included; anything up to END; or the whole rest.
Extent = Literal["line", "rows", "design", "anything", "definition", "end", "rest"]

# The order in which statements are obeyed, so that a deck may give them in any.
GEOMETRY, GROUPS, STRUCTURE, LOADS = range(4)


@dataclass(frozen=True)
class Heading:
    """`opens` reads the rest of the heading's own statement. With none, that rest is a row or speaks for all rows."""

    phrase: str
    role: Role = "read"
    stage: int = LOADS
    opens: Reader | None = None
    rows: Reader | None = None
    words: str = ""
    extent: Extent = "rows"
    reason: str = ""


def _read(
    stage: int, phrases: str, opens: Reader | None = None, rows: Reader | None = None, words: str = ""
) -> list[Heading]:
    return [
        Heading(phrase, "read", stage, opens, rows, words, "rows" if rows else "line") for phrase in phrases.split(", ")
    ]


def _as(role: Role, phrases: str, extent: Extent = "line") -> list[Heading]:
    return [Heading(phrase, role, extent=extent) for phrase in phrases.split(", ")]


def _refuse(reason: str, phrases: str, extent: Extent = "rows", stage: int = LOADS, words: str = "") -> list[Heading]:
    return [
        Heading(phrase, "refuse", stage, words=words, extent=extent, reason=reason) for phrase in phrases.split(", ")
    ]


def _ignore(deck: Deck, row: Row) -> None:
    """For words that only label a block, such as the country of a steel table."""


_PLATES = "plates and solids are not modelled"
_CONNECTIONS = "offsets, links and rigid floors are not read"
_GENERATED = "generated loads are not read"
_OTHER_LOADS = "this form of load is not read"
_NOT_LINEAR = "the analysis is linear and static"
_CHANGING = "one structure serves every load case"
_GEOMETRY = "this way to give the geometry is not read"
_SEISMIC = "UBC IBC 1893 AIJ NRC NTC RPA COL CFE GB TUR EC8 CHINESE TURKISH COLOMBIAN"

_STAAD = [
    *_read(GEOMETRY, "STAAD", geometry.staad_title),
    *_read(GEOMETRY, "SET SHEAR", sections.without_shear),
    *_read(GEOMETRY, "JOINT COORDINATES", geometry.open_block, geometry.staad_joint, "REPEAT"),
    *_read(GEOMETRY, "MEMBER INCIDENCES", geometry.open_block, geometry.staad_member, "REPEAT"),
    *_read(GROUPS, "START GROUP", _ignore, groups.staad_group, "JOINT NODE MEMBER ELEMENT SOLID FLOOR GEOMETRY"),
    *_read(STRUCTURE, "MEMBER PROPERTY", _ignore, sections.staad_property),
    *_read(STRUCTURE, "MEMBER TRUSS", None, sections.staad_truss),
    *_read(STRUCTURE, "MEMBER RELEASE", None, restraints.member_release),
    *_read(GROUPS, "DEFINE MATERIAL", _ignore, constants.staad_material, constants.STAAD_MATERIAL_ROWS),
    *_read(STRUCTURE, "CONSTANTS", None, constants.staad_constant, constants.STAAD_CONSTANTS),
    *_read(STRUCTURE, "SUPPORTS", None, restraints.staad_support),
    *_read(LOADS, "LOADING", cases.staad_case),
    *_read(LOADS, "LOADING COMBINATION", cases.staad_combination, cases.combine),
    *_read(LOADS, "DEFINE REFERENCE LOADS, END DEFINE REFERENCE LOADS", cases.close_case),
    *_read(LOADS, "END", _ignore),
    *_read(LOADS, "JOINT LOAD", None, loads.joint_load),
    *_read(LOADS, "MEMBER LOAD", None, member_loads.staad_member_load),
    *_read(LOADS, "SELFWEIGHT, SELF WEIGHT", loads.staad_weight),
    *_read(LOADS, "TEMPERATURE LOAD", None, loads.staad_temperature),
    *_read(LOADS, "SUPPORT DISPLACEMENT, SUPPORT DISPLACEMENT LOAD", None, loads.settlement),
    *_read(LOADS, "REPEAT LOAD, REFERENCE LOAD", None, cases.copy_loads),
    *_as("units", "UNITS"),
    *_as("analyse", "PERFORM ANALYSIS"),
    *_as("finish", "FINISH"),
    *_as("resize", "SELECT, GROUP"),
    *_as("skip", "LOAD LIST, PRINT, DRAW, PLOT, SECTION, INPUT WIDTH, INPUT NODESIGN, OUTPUT WIDTH, PAGE, IGNORE LIST"),
    *_as("skip", "SET NL, SET NJ, SET NM, SET ECHO, SET PRINT, SET WARNING, SET DATA, SET RUN, SET STAR, SET Y UP"),
    *_as("skip", "SET DISPLACEMENT, SET ITERLIM, SET CONNECTIVITY, SET COMPRESS, SET FLOOR, SET GROUP, SET SDAMP"),
    *_as("skip", "CUT OFF, CALCULATE RAYLEIGH, CALCULATE NATURAL, MODAL CALCULATION, CHANGE, CHECK CODE, CHECK SOFT"),
    *_as("skip", "CHECK IRREGULARITIES, STEEL TAKE OFF, STEEL MEMBER TAKE OFF, FIXED GROUP, SAVE"),
    *_as("skip", "DEFINE PMEMBER", "rows"),
    *_as("skip", "PARAMETERS, START CONCRETE DESIGN, START FOOTING DESIGN, START SHEARWALL DESIGN", "design"),
    *_as("skip", "START JOB INFORMATION, START USER TABLE, DEFINE ENVELOPE, DEFINE MEMBER ATTRIBUTE", "end"),
    *_refuse(_PLATES, "ELEMENT INCIDENCES, SURFACE INCIDENCES", "rows", GEOMETRY, "REPEAT"),
    *_refuse(_PLATES, "DEFINE MESH, GENERATE ELEMENT, SURFACE, START DECK", "anything", GEOMETRY),
    *_refuse(_PLATES, "ELEMENT PROPERTY, ELEMENT LOAD, ELEMENT RELEASE, ELEMENT"),
    *_refuse("this form of section is not read", "MEMBER CRACKED, MEMBER FIREPROOFING"),
    *_refuse(_CONNECTIONS, "MEMBER OFFSET, MEMBER CURVED, SLAVE, DEPENDENT"),
    *_refuse(_CONNECTIONS, "FLOOR DIAPHRAGM", "anything"),
    *_refuse(_GENERATED, "FLOOR LOAD, ONEWAY LOAD, AREA LOAD, SNOW LOAD, NOTIONAL LOAD", words="XRANGE YRANGE ZRANGE"),
    *_refuse(_GENERATED, "WIND LOAD, " + ", ".join(f"{code} LOAD" for code in _SEISMIC.split())),
    *_refuse(_GENERATED, "LOAD GENERATION", words="TYPE"),
    *_refuse(_GENERATED, "DEFINE", "definition"),
    *_refuse(_OTHER_LOADS, "MEMBER PRESTRESS, MEMBER POSTSTRESS, PRESTRESS LOAD, POSTSTRESS LOAD, FIXED END LOAD"),
    *_refuse(_NOT_LINEAR, "PDELTA, NONLINEAR, PERFORM DIRECT, PERFORM BUCKLING, PERFORM CABLE, PERFORM NONLINEAR"),
    *_refuse(_NOT_LINEAR, "MEMBER TENSION, MEMBER COMPRESSION, MEMBER CABLE, SPRING TENSION, SPRING COMPRESSION"),
    *_refuse(_NOT_LINEAR, "MULTILINEAR, TIME LOAD, GROUND MOTION"),
    *_refuse(_NOT_LINEAR, "SPECTRUM", "anything"),
    *_refuse("only factored sums are modelled", "LOAD COMBINATION SRSS, LOAD COMBINATION ABS"),
    *_refuse(_CHANGING, "INACTIVE, DELETE"),
    *_refuse(_GEOMETRY, "SET Z UP, PERFORM ROTATION, SUBSTITUTE, JTORIGIN", "line", GEOMETRY),
]

_STRESS_AND_STRUDL = [
    *_read(GEOMETRY, "TYPE", geometry.structure_type),
    *_read(GEOMETRY, "JOINT COORDINATES", geometry.open_block, geometry.joint),
    *_read(GEOMETRY, "MEMBER INCIDENCES, MEMBER GOES", None, geometry.member),
    *_read(STRUCTURE, "JOINT RELEASES", None, restraints.joint_release),
    *_read(STRUCTURE, "MEMBER RELEASES", None, restraints.member_release),
    *_read(STRUCTURE, "MEMBER PROPERTIES, MEMBER PRISMATIC", None, sections.member_property),
    *_read(STRUCTURE, "CONSTANTS", None, constants.constant, constants.STRUDL_CONSTANTS),
    *_read(LOADS, "JOINT LOADS", None, loads.joint_load),
    *_read(LOADS, "JOINT DISPLACEMENTS", None, loads.settlement),
    *_read(LOADS, "MEMBER LOADS", None, member_loads.member_load),
    *_refuse("this form of section is not read", "MEMBER PROPERTIES VARIABLE, MEMBER PROPERTIES STIFFNESS", "anything"),
    *_refuse("this form of section is not read", "MEMBER PROPERTIES FLEXIBILITY", "anything"),
    *_refuse(_OTHER_LOADS, "MEMBER END LOADS, MEMBER DISTORTIONS"),
]

_STRESS = [
    *_STRESS_AND_STRUDL,
    *_read(GEOMETRY, "STRUCTURE", geometry.title),
    *_read(GEOMETRY, "NUMBER", geometry.stated_count),
    *_read(LOADS, "LOADING", cases.stress_case),
    *_read(LOADS, "COMBINE", cases.stress_combine),
    *_read(LOADS, "MEMBER TEMPERATURE, MEMBER TEMPERATURE CHANGES", loads.stress_expansion, loads.stress_temperature),
    *_as("analyse", "SOLVE"),
    *_as("finish", "STOP, FINISH"),
    *_as("skip", "METHOD, TABULATE, PRINT"),
    *_as("skip", "SELECTIVE OUTPUT", "definition"),
    *_refuse(_CHANGING, "MODIFICATION, CHANGES, ADDITIONS, DELETIONS", "rest"),
]

_STRUDL = [
    *_STRESS_AND_STRUDL,
    *_read(GEOMETRY, "STRUDL, GTSTRUDL, GT STRUDL", geometry.title),
    *_read(GROUPS, "DEFINE GROUP", groups.strudl_group),
    *_read(GROUPS, "STATUS", restraints.status),
    *_read(STRUCTURE, "MATERIAL", constants.strudl_material),
    *_read(LOADS, "LOADING", cases.strudl_case),
    *_read(LOADS, "SELF WEIGHT, DEAD LOAD", cases.strudl_weight_case, loads.strudl_weight, "DIRECTION"),
    *_read(LOADS, "FORM LOAD", cases.strudl_formed_case, cases.copy_loads, "FROM"),
    *_read(LOADS, "LOADING COMBINATION, CREATE LOAD COMBINATION", cases.strudl_combination, cases.combine, "SPECS"),
    *_read(LOADS, "COMBINE", cases.strudl_combine),
    *_read(LOADS, "MEMBER TEMPERATURE, MEMBER TEMPERATURE LOADS, TEMPERATURE LOADS", None, loads.strudl_temperature),
    *_as("units", "UNITS"),
    *_as("analyse", "STIFFNESS ANALYSIS"),
    *_as("finish", "FINISH"),
    *_as("resize", "SELECT, TAKE"),
    *_as("skip", "LOADING LIST, LIST, PRINT, OUTPUT, PLOT, QUERY, SAVE, CINPUT, COUTPUT, CHECK, SECTION, SUMMARIZE"),
    *_as("skip", "STEEL TAKE OFF, ADDITIONS, LARGE PROBLEM, CONSISTENCY CHECK, EJECT, PAGE, DEBUG, TITLE, GTMENU"),
    *_as("skip", "PARAMETERS", "design"),
    *_refuse(_PLATES, "ELEMENT INCIDENCES, TYPE PLATE, TYPE PLANE STRESS, TYPE PLANE STRAIN", "rows", GEOMETRY),
    *_refuse(_PLATES, "ELEMENT PROPERTIES, ELEMENT LOADS, ELEMENT", "anything"),
    *_refuse(_CONNECTIONS, "MEMBER ECCENTRICITIES, MEMBER END JOINT SIZE, JOINT TIES, JOINT CONSTRAINTS, SLAVE, RIGID"),
    *_refuse(_GENERATED, "DEFINE, MOVING LOAD, WIND LOAD", "anything"),
    *_refuse(_NOT_LINEAR, "NONLINEAR, DYNAMIC, PERFORM BUCKLING", "anything"),
    *_refuse(_CHANGING, "INACTIVE"),
    *_refuse(_CHANGING, "CHANGES, DELETIONS", "rest"),
    *_refuse(_GEOMETRY, "GENERATE", "rows", GEOMETRY, "X Y Z REPEAT MODIFY"),
]

HEADINGS: dict[Dialect, list[Heading]] = {"STAAD": _STAAD, "STRESS": _STRESS, "STRUDL": _STRUDL}
UNKNOWN = Heading("", "refuse", reason="this statement is not known, and may change the results")

"""The sheets of SAF 2.2.0 that concern line members, their headers, and the units of their numbers."""

from math import pi
from typing import NamedTuple

GRAVITY = 9.80665


class Factors(NamedTuple):
    """What turns a cell into kN and m where the workbook is metric, and into kip and ft where it is imperial."""

    metric: float
    imperial: float


# By the unit in the metric header. Any other needs no factor. Temperatures become °C, and a mass becomes a weight.
FACTORS = {
    "mm": Factors(1e-3, 1 / 12),
    "MPa": Factors(1e3, 144.0),
    "kg/m3": Factors(GRAVITY / 1000, 1e-3),
    "MN/m": Factors(1e3, 1.0),
    "MNm/rad": Factors(1e3, 180 / pi),
    "mrad": Factors(1e-3, pi / 180),
    "°C": Factors(1.0, 5 / 9),
    "1/K": Factors(1.0, 9 / 5),
}

MATERIALS, SECTIONS, NODES = "StructuralMaterial", "StructuralCrossSection", "StructuralPointConnection"
MEMBERS, STEPS = "StructuralCurveMember", "StructuralCurveMemberVarying"
SUPPORTS, HINGES = "StructuralPointSupport", "RelConnectsStructuralMember"
GROUPS, CASES, COMBINATIONS = "StructuralLoadGroup", "StructuralLoadCase", "StructuralLoadCombination"
POINT_FORCES, POINT_MOMENTS = "StructuralPointAction", "StructuralPointMoment"
LINE_FORCES, LINE_MOMENTS = "StructuralCurveAction", "StructuralCurveMoment"
HEAT, SETTLEMENTS = "StructuralCurveActionThermal", "StructuralPointSupportDef"

# In the order of ux to rz. `fi` is the letter phi: `fix` is the rotation about x.
RESTRAINTS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
STIFFNESSES = tuple(f"Stiffness {name}" for name in ("X", "Y", "Z", "Fix", "Fiy", "Fiz"))
MOVEMENTS = ("X", "Y", "Z", "Rx", "Ry", "Rz")
COORDINATES = ("Coordinate X", "Coordinate Y", "Coordinate Z")
DRAWN_OFFSETS, OFFSETS = (
    tuple(f"{use} {axis} Eccentricity of {end} Node" for axis in "YZ" for end in ("Beg", "End"))
    for use in ("Structural", "Analysis")
)


def _in(unit: str, *names: str) -> str:
    return "|".join(f"{name} [{unit}]" for name in names)


_HOLDS = f"{'|'.join(RESTRAINTS)}|{_in('MN/m', *STIFFNESSES[:3])}|{_in('MNm/rad', *STIFFNESSES[3:])}"
_AT = "Coordinate system|Origin|Coordinate definition|Position x [m]"
_POINT = "Name|Type|Direction|Force action|Reference node|Reference member"
_REPEAT = f"Load case|{_AT}|Repeat (n)|Delta x [m]|Id"
_LINE = "Name|Type|Force action|Distribution|Direction"
_ALONG = (
    "Member|Member rib|2D Member|2D Member Region|2D Member Opening|Edge|Internal edge|Load case|Coordinate system|"
    "Location|Coordinate definition|Origin|Extent|Start point [m]|End point [m]"
)
_HEADERS = {
    MATERIALS: "Name|Type|Subtype|Quality|Unit mass [kg/m3]|E modulus [MPa]|G modulus [MPa]|Poisson coefficient|"
    "Thermal expansion [1/K]|Design properties|Id",
    SECTIONS: "Name|Material|Cross-section Type|Shape|Parameters [mm]|Profile|Form code|Description ID of the profile|"
    "A [m2]|Iy [m4]|Iz [m4]|It [m4]|Iw [m6]|Wply [m3]|Wplz [m3]|Id",
    NODES: f"Name|{_in('m', *COORDINATES)}|Id",
    MEMBERS: "Name|Type|Cross section|Arbitrary definition|Nodes|Segments|Internal nodes|Length [m]|Geometrical shape|"
    f"LCS|LCS Rotation [deg]|{_in('m', *COORDINATES)}|System line|{_in('mm', *DRAWN_OFFSETS, *OFFSETS)}|Layer|"
    "Behaviour in analysis|Color|Parent ID|Id",
    STEPS: "Name|Id",
    SUPPORTS: f"Name|Type|Boundary condition|Node|Member|{_AT}|{_HOLDS}|Id",
    HINGES: f"Name|Member|Position|{_HOLDS}|Parent ID|Id",
    GROUPS: "Name|Load group type|Relation|Load type|Id",
    CASES: "Name|Description|Action type|Load group|Load type|Duration|Id",
    COMBINATIONS: "Name|Description|Category|National standard|Type|Id",
    POINT_FORCES: f"{_POINT}|Value [kN]|Vector (X;Y;Z) [kN]|{_REPEAT}",
    POINT_MOMENTS: f"{_POINT}|Value [kNm]|{_REPEAT}",
    LINE_FORCES: f"{_LINE}|{_in('kN/m', 'Value 1', 'Value 2', 'Vector 1(X;Y;Z)', 'Vector 2(X;Y;Z)')}|{_ALONG}|"
    "Eccentricity ey [mm]|Eccentricity ez [mm]|Parent ID|Id",
    LINE_MOMENTS: f"{_LINE}|Value 1 [kNm/m]|Value 2 [kNm/m]|{_ALONG}|Parent ID|Id",
    HEAT: f"Name|Force action|Variation|{_in('°C', 'deltaT', 'TempL', 'TempR', 'TempT', 'TempB')}|Member|Member Rib|"
    "Load case|Coordinate definition|Origin|Start point [m]|End point [m]|Parent ID|Id",
    SETTLEMENTS: "Name|Point support|Direction|Translation value [mm]|Rotation value [mrad]|Load case|Id",
}


def _units(headers: str) -> dict[str, str]:
    return {name: unit[:-1] for name, _, unit in (header.partition(" [") for header in headers.split("|"))}


# For each sheet, its columns in order, with their metric units.
COLUMNS = {sheet: _units(headers) for sheet, headers in _HEADERS.items()}
# Columns that other versions have. They are read, and never written.
OTHER_COLUMNS = {
    MEMBERS: _units("Begin node|End node|Eccentricity ey [mm]|Eccentricity ez [mm]"),
    **{sheet: _units("|".join(f"Function {name}" for name in RESTRAINTS)) for sheet in (SUPPORTS, HINGES)},
}
# Columns that come again and again, numbered from 1.
REPEATED = {
    COMBINATIONS: ("Load Factor", "Multiplier", "Load Case name"),
    STEPS: ("Cross sections", "Span", "Alignment"),
}

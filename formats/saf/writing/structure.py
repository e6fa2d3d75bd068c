"""The rows of materials, sections, nodes, members, supports and hinges."""

from collections.abc import Iterator
from math import inf

from kingpost.formats.saf.layout import COORDINATES, DRAWN_OFFSETS, OFFSETS, RESTRAINTS, STIFFNESSES
from kingpost.formats.saf.restraint import stiffnesses
from kingpost.formats.saf.writing.names import Names
from kingpost.formats.saf.writing.outlines import Outline
from kingpost.formats.saf.writing.tables import Cells
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import FREEDOMS
from kingpost.model.structure import Model

_SUPPORT_TYPES = {FREEDOMS: "Fixed", FREEDOMS[:3]: "Hinged"}
_CENTRED: Cells = {"System line": "Centre", **dict.fromkeys((*DRAWN_OFFSETS, *OFFSETS), 0.0)}


def material_rows(model: Model, names: Names) -> Iterator[Cells]:
    for material in model.materials:
        # The model lacks G only where no result depends on it.
        G = material.G or material.E / 2.6
        poisson = round(material.E / (2 * G) - 1, 12) if G else -1.0
        yield {
            "Name": names.materials[material.id],
            "Type": "Other",
            "Quality": names.materials[material.id],
            "Unit mass": material.weight_density,
            "E modulus": material.E or None,
            "G modulus": G or None,
            "Poisson coefficient": poisson if 0 <= poisson < 0.5 else None,
            "Thermal expansion": material.alpha,
        }


def section_rows(outlines: dict[str, Outline], names: Names) -> Iterator[Cells]:
    for (section, material), name in names.sections.items():
        numbers, shape, parameters = outlines[section][:3]
        yield {
            "Name": name,
            "Material": names.materials[material],
            "Cross-section Type": "Parametric",
            "Shape": shape,
            "Parameters": parameters,
            **dict(zip(("A", "Iy", "Iz", "It"), (numbers.A, numbers.Iy, numbers.Iz, numbers.J), strict=True)),
        }


def node_rows(model: Model, names: Names) -> Iterator[Cells]:
    for node in model.nodes:
        yield {"Name": names.nodes[node.id], **dict(zip(COORDINATES, (node.x, node.y, node.z), strict=True))}


def member_rows(geometry: Geometry, names: Names) -> Iterator[Cells]:
    y_axes = geometry.axes[:, 1].round(15).tolist()
    for member, length, y in zip(geometry.model.members, geometry.lengths.tolist(), y_axes, strict=True):
        yield {
            "Name": names.members[member.id],
            "Type": "General",
            "Cross section": names.sections[member.section, member.material],
            "Nodes": f"{names.nodes[member.i]};{names.nodes[member.j]}",
            "Segments": "Line",
            "Length": length,
            "Geometrical shape": "Line",
            "LCS": "Y by vector",
            "LCS Rotation": 0.0,
            **dict(zip(COORDINATES, y, strict=True)),
            **_CENTRED,
            "Layer": member.group,
            "Behaviour in analysis": "Axial force only" if member.type == "truss" else "Standard",
        }


def support_name(node: str, names: Names) -> str:
    return f"Sn{names.nodes[node]}"


def support_rows(model: Model, names: Names) -> Iterator[Cells]:
    for support in model.supports:
        row: Cells = {"Name": support_name(support.node, names), "Type": _SUPPORT_TYPES.get(support.fixed, "Custom")}
        row |= {"Boundary condition": "In node", "Node": names.nodes[support.node]}
        for state, column, stiffness in zip(RESTRAINTS, STIFFNESSES, stiffnesses(support), strict=True):
            row[state] = "Rigid" if stiffness == inf else "Flexible" if stiffness else "Free"
            if row[state] == "Flexible":
                row |= {column: stiffness, "Type": "Custom"}
        yield row


def hinge_rows(model: Model, names: Names) -> Iterator[Cells]:
    for member in model.members:
        alike = set(member.releases_i) == set(member.releases_j)
        ends = {"Both": member.releases_i} if alike else {"Begin": member.releases_i, "End": member.releases_j}
        for position, released in ends.items():
            if released:
                states = ("Free" if name in released else "Rigid" for name in FREEDOMS)
                row: Cells = {"Member": names.members[member.id], "Position": position}
                yield row | dict(zip(RESTRAINTS, states, strict=True))

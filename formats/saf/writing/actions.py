"""The rows of load cases, combinations and loads."""

from collections import defaultdict
from collections.abc import Iterator

from kingpost.formats.common.equivalents.loads import summed_temperatures
from kingpost.formats.common.equivalents.spans import extent
from kingpost.formats.saf import layout
from kingpost.formats.saf.writing.names import Names
from kingpost.formats.saf.writing.outlines import Outline
from kingpost.formats.saf.writing.structure import support_name
from kingpost.formats.saf.writing.tables import LONGEST_TEXT, Cells
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import DistributedLoad, LoadCase, MemberLoad, PointLoad, SpreadLoad, Temperature
from kingpost.model.structure import Model

GROUP: Cells = {"Name": "LG1", "Load group type": "Permanent", "Relation": "Standard"}
_WAYS = ("X", "Y", "Z", "Mx", "My", "Mz")
_WHOLE: Cells = {"Coordinate definition": "Relative", "Origin": "From start", "Start point": 0.0, "End point": 1.0}


def case_rows(model: Model, names: Names) -> Iterator[Cells]:
    for case in model.load_cases:
        yield {
            "Name": names.cases[case.id],
            "Description": case.title[:LONGEST_TEXT],
            "Action type": "Permanent",
            "Load group": GROUP["Name"],
            "Load type": "Self weight" if case.self_weight and any(case.self_weight) else "Others",
        }


def combination_rows(model: Model, names: Names) -> Iterator[Cells]:
    for each in model.combinations:
        row: Cells = {"Name": names.cases[each.id], "Description": each.title[:LONGEST_TEXT]}
        for n, (case, factor) in enumerate(each.factors.items(), 1):
            row |= {f"Load Factor {n}": factor, f"Multiplier {n}": 1.0, f"Load Case name {n}": names.cases[case]}
        yield row | {"Category": "Not defined", "Type": "Linear"}


def load_rows(geometry: Geometry, names: Names, outlines: dict[str, Outline]) -> dict[str, list[Cells]]:
    """By sheet. The rows have no names yet."""
    sheets: dict[str, list[Cells]] = defaultdict(list)
    for case in geometry.model.load_cases:
        rows = list(_at_nodes(case, names))
        for load in case.member:
            length = float(geometry.lengths[geometry.member_index[load.member]])
            rows += _on_member(load, names.members[load.member], length)
        for heat in summed_temperatures(case):
            member = geometry.model.members[geometry.member_index[heat.member]]
            size = (0.0, 0.0) if member.type == "truss" else outlines[member.section].size
            rows += _heat(heat, names.members[member.id], size)
        for sheet, row in rows:
            sheets[sheet].append(row | {"Load case": names.cases[case.id]})
    return sheets


def _at_nodes(case: LoadCase, names: Names) -> Iterator[tuple[str, Cells]]:
    for load in case.nodal:
        for k, name in enumerate(FORCES):
            if value := getattr(load, name):
                row: Cells = {"Type": "Standard", "Direction": _WAYS[k], "Force action": "In node", "Value": value}
                row |= {"Reference node": names.nodes[load.node], "Coordinate system": "Global"}
                yield layout.POINT_FORCES if k < 3 else layout.POINT_MOMENTS, row
    for each in case.settlements:
        for k, name in enumerate(FREEDOMS):
            if value := getattr(each, name):
                row = {"Point support": support_name(each.node, names), "Direction": layout.MOVEMENTS[k]}
                yield layout.SETTLEMENTS, row | {"Translation value" if k < 3 else "Rotation value": value}


def _on_member(load: MemberLoad, member: str, length: float) -> Iterator[tuple[str, Cells]]:
    is_force, (a, b) = isinstance(load, DistributedLoad | PointLoad), extent(load, length)
    row: Cells = {"Type": "Standard", "Force action": "On beam", "Origin": "From start"}
    row["Direction"] = _WAYS["xyz".index(load.dir.lower()) + 3 * (not is_force)]
    row["Coordinate system"] = "Global" if load.dir.isupper() else "Local"
    # A length that reaches the end might pass it by a rounding in another program.
    row["Coordinate definition"], unit = ("Relative", length) if b == length else ("Absolute", 1.0)
    if not isinstance(load, SpreadLoad):
        row |= {"Reference member": member, "Value": load.value, "Position x": a / unit, "Repeat (n)": 1.0}
        yield layout.POINT_FORCES if is_force else layout.POINT_MOMENTS, row
    elif a < b:
        is_uniform = load.w2 in (None, load.w1)
        is_projected = isinstance(load, DistributedLoad) and load.projected and load.dir.isupper()
        row |= {"Distribution": "Uniform" if is_uniform else "Trapez", "Member": member, "Extent": "Full"}
        row |= {"Value 1": load.w1, "Value 2": None if is_uniform else load.w2}
        row |= {"Location": "Projection" if is_projected else "Length", "Start point": a / unit, "End point": b / unit}
        if is_force:
            row |= {"Eccentricity ey": 0.0, "Eccentricity ez": 0.0}
        yield layout.LINE_FORCES if is_force else layout.LINE_MOMENTS, row


def _heat(heat: Temperature, member: str, size: tuple[float, float]) -> Iterator[tuple[str, Cells]]:
    """The rise has a row of its own, since SAF does not say how one follows from the four faces."""
    row: Cells = {"Force action": "On beam", "Member": member, **_WHOLE}
    if heat.dT:
        yield layout.HEAT, row | {"Variation": "Constant", "deltaT": heat.dT}
    top, right = heat.gradient_z * size[0] / 2, heat.gradient_y * size[1] / 2
    if top or right:
        yield layout.HEAT, row | {"Variation": "Linear", "TempT": top, "TempB": -top, "TempR": right, "TempL": -right}

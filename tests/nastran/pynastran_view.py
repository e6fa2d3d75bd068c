"""Run by the python that has pyNastran: `pynastran_view.py OUT.json DECK...` saves what it reads in each deck."""

import json
import sys
from pathlib import Path

import numpy as np
from pyNastran.bdf.bdf import read_bdf


def axes_of(element):
    a, b = (grid.get_position() for grid in element.nodes_ref)
    turn_a, turn_b = (grid.cd_ref.beta() for grid in element.nodes_ref)
    start, end = a + element.wa @ turn_a, b + element.wb @ turn_b
    x = (end - start) / np.linalg.norm(end - start)
    z = np.cross(x, element.x @ turn_a)
    z /= np.linalg.norm(z)
    return start, end, np.array([x, np.cross(z, x), z])


def described(element):
    found = element.pid_ref
    seen = {"type": element.type, "E": found.mid_ref.e, "section": {"A": found.A}}
    if element.type == "CBAR":
        seen["section"] |= {"Iz": found.i1, "Iy": found.i2, "J": found.j}
        seen["y"] = axes_of(element)[2][1].tolist()
    return seen | {"ends": [grid.get_position().tolist() for grid in element.nodes_ref]}


def forces(deck, load):
    """Each as a point, a vector, and whether it is a moment."""
    if load.type != "PLOAD1":
        return [(load.node_ref.get_position(), load.mag * load.xyz, load.type == "MOMENT")]
    start, end, axes = axes_of(deck.elements[load.eid])
    assert load.scale.startswith("FR")
    direction = (axes if load.load_type.endswith("E") else np.eye(3))["XYZ".index(load.load_type[1])]
    if load.scale == "FRPR":
        direction = direction * np.linalg.norm(np.cross(direction, axes[0]))
    samples = [(load.x1, load.p1)]
    if load.x2 != load.x1:
        sixth = (load.x2 - load.x1) * np.linalg.norm(end - start) / 6
        middle = ((load.x1 + load.x2) / 2, 2 * (load.p1 + load.p2) * sixth)
        samples = [(load.x1, load.p1 * sixth), middle, (load.x2, load.p2 * sixth)]
    return [(start + x * (end - start), p * direction, load.load_type[0] == "M") for x, p in samples]


def resultant(deck, loads):
    total = np.zeros(6)
    for load in loads:
        for point, vector, is_moment in forces(deck, load) if load.type in ("FORCE", "MOMENT", "PLOAD1") else ():
            total += [0, 0, 0, *vector] if is_moment else [*vector, *np.cross(point, vector)]
    return total.tolist()


def view(path):
    deck = read_bdf(path, debug=None)
    subcases = [case for id, case in sorted(deck.subcases.items()) if id and "LOAD" in case]
    return {
        "rejected": sorted(deck.reject_count),
        "points": [grid.get_position().tolist() for grid in deck.nodes.values()],
        "elements": [described(each) for each in deck.elements.values() if each.type != "CELAS2"],
        "resultants": [resultant(deck, deck.loads[case["LOAD"][0]]) for case in subcases],
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps([view(path) for path in sys.argv[2:]]))

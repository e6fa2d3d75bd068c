"""Solves a pickled structure in another program, and pickles each case's axial forces: peers.py SOLVER IN OUT

SOLVER is PyNite, or the name of an OpenSees system. The peers are spared the parsing of a deck.
"""

import pickle
import sys
from pathlib import Path


def opensees(structure, system):
    import openseespy.opensees as ops

    points, members, section = structure["points"], structure["members"], structure.get("section")
    freedoms = 6 if section else 3
    ops.model("basic", "-ndm", 3, "-ndf", freedoms)
    for tag, point in enumerate(points, 1):
        ops.node(tag, *map(float, point))
    for tag in structure["held"]:
        ops.fix(tag, *[1] * freedoms)
    if section:
        ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
        ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
        properties = [section["A"], structure["E"], structure["G"], section["J"], section["Iy"], section["Iz"]]
        for tag, (i, j) in enumerate(members, 1):
            ops.element("elasticBeamColumn", tag, i, j, *properties, 1 if points[i - 1][2] == points[j - 1][2] else 2)
    else:
        ops.uniaxialMaterial("Elastic", 1, structure["E"])
        for tag, (i, j, area) in enumerate(members, 1):
            ops.element("Truss", tag, i, j, float(area), 1)
    ops.system(system)
    # The sparse solvers order for themselves.
    ops.numberer("RCM" if system.startswith(("Band", "Profile")) else "Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")
    # Case n acts at time n alone. Adding loads between steps would make OpenSees factor the matrix again.
    for number, case in enumerate(structure["cases"], 1):
        ops.timeSeries("Rectangular", number, number - 0.5, number + 0.5)
        ops.pattern("Plain", number, number)
        for node, *force in case["nodal"]:
            ops.load(node, *map(float, force), *[0.0] * (freedoms - 3))
        for member, w in case["uniform"]:
            ops.eleLoad("-ele", member, "-type", "-beamUniform", 0.0, w)
    for _ in structure["cases"]:
        if ops.analyze(1):
            sys.exit("the analysis failed")
        yield [ops.basicForce(tag)[0] for tag in range(1, len(members) + 1)]


def pynite(truss):
    from Pynite import FEModel3D

    model, held = FEModel3D(), set(truss["held"])
    model.add_material("m", truss["E"], truss["E"] / 2.6, 0.3, 0.0)
    for area in {area for _, _, area in truss["members"]}:
        model.add_section(str(area), area, 1.0, 1.0, 1.0)
    for k, point in enumerate(truss["points"], 1):
        model.add_node(str(k), *point)
        model.def_support(str(k), *[k in held] * 3, True, True, True)
    for k, (i, j, area) in enumerate(truss["members"], 1):
        model.add_member(str(k), str(i), str(j), "m", str(area))
        model.def_releases(str(k), Ryi=True, Rzi=True, Rxj=True, Ryj=True, Rzj=True)
    names = [str(number) for number in range(len(truss["cases"]))]
    for name, case in zip(names, truss["cases"], strict=True):
        model.add_load_combo(name, {name: 1.0})
        for node, *force in case["nodal"]:
            for direction, value in zip(("FX", "FY", "FZ"), force, strict=True):
                model.add_node_load(str(node), direction, value, name)
    model.analyze_linear()
    for name in names:
        yield [-float(member.f(name)[0, 0]) for member in model.members.values()]


if __name__ == "__main__":
    solver, given, found = sys.argv[1:]
    structure = pickle.loads(Path(given).read_bytes())
    Path(found).write_bytes(
        pickle.dumps(list(pynite(structure) if solver == "PyNite" else opensees(structure, solver)))
    )

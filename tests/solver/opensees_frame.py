"""Solves a frame in OpenSeesPy without kingpost's writer: JSON in on stdin, JSON out to the file named."""

import json
import sys
from pathlib import Path

import openseespy.opensees as ops

given = json.load(sys.stdin)
ops.model("basic", "-ndm", 3, "-ndf", 6)
for tag, (point, held) in enumerate(zip(given["points"], given["held"], strict=True), 1):
    ops.node(tag, *point)
    ops.fix(tag, *held)
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
for tag, forces in enumerate(given["loads"], 1):
    ops.load(tag, *forces)
for tag, m in enumerate(given["members"], 1):
    ops.geomTransf("Linear", tag, *m["z_axis"])
    ops.element(
        "elasticBeamColumn", tag, *m["ends"], *m["properties"], tag, "-releasez", m["hinges"], "-releasey", m["hinges"]
    )
    wx, wy, wz = m["uniform"]
    ops.eleLoad("-ele", tag, "-type", "-beamUniform", wy, wz, wx)
    if not m["hinges"]:  # OpenSees does not release the moments of a point load
        px, py, pz = m["point"]
        ops.eleLoad("-ele", tag, "-type", "-beamPoint", py, pz, m["share"], px)
for command, choice in (
    (ops.system, "BandGeneral"),
    (ops.numberer, "RCM"),
    (ops.constraints, "Plain"),
    (ops.algorithm, "Linear"),
):
    command(choice)
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
assert ops.analyze(1) == 0
ops.reactions()
nodes, members = range(1, len(given["points"]) + 1), range(1, len(given["members"]) + 1)
found = {
    "displacements": [ops.nodeDisp(tag) for tag in nodes],
    "reactions": [ops.nodeReaction(tag) for tag in nodes],
    "end_forces": [ops.eleResponse(tag, "localForce") for tag in members],
}
Path(sys.argv[1]).write_text(json.dumps(found))

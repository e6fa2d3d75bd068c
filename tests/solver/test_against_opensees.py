import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kingpost
from kingpost.model.kinds import COMPONENTS, FORCES, all_six
from support import require_module
from support.structures import E, G, frame


def random_frame(kind, count, rng):
    """The same frame twice: as a model, and as the plain numbers that OpenSees is given."""
    active = np.isin(range(6), COMPONENTS[kind])
    points = rng.uniform(0, 10, (count, 3)) * [1, 1, kind == "space_frame"]
    tree = [(int(rng.integers(1, k)), k) for k in range(2, count + 1)]
    spare = [tuple((rng.choice(count, 2, replace=False) + 1).tolist()) for _ in range(count)]
    model, loads = frame(points, tree + spare, kind), rng.uniform(-20, 20, (count, 6)) * active
    for node, forces in enumerate(loads, 1):
        model.add_nodal_load(node, **dict(zip(FORCES, forces, strict=True)))
    model.add_support(1, "fixed")
    model.add_support(2, "pinned")
    held = np.tile(~active, (count, 1))
    held[0], held[1, :3] = True, True
    members = []
    for k, member in enumerate(model.members):
        span = points[int(member.j) - 1] - points[int(member.i) - 1]
        area, (J, Iy, Iz) = rng.uniform(0.005, 0.02), rng.uniform(5e-5, 3e-4, 3)
        member.section = model.add_section(k, A=area, J=J, Iy=Iy, Iz=Iz).id
        if kind == "space_frame":
            member.y_axis = tuple(rng.normal(size=3))
        hinges = int(rng.integers(4)) if k >= len(tree) else 0
        member.releases_i, member.releases_j = (("ry", "rz") if hinges & end else () for end in (1, 2))
        (uniform, point), share = rng.uniform(-9, 9, (2, 3)) * active[:3], rng.uniform(0.1, 0.9)
        for axis in np.flatnonzero(active[:3]):
            model.add_distributed_load(member.id, "xyz"[axis], uniform[axis])
            model.add_point_load(member.id, "xyz"[axis], point[axis] * (not hinges), share * np.linalg.norm(span))
        z_axis = np.cross(span, member.y_axis) if member.y_axis else [0.0, 0.0, 1.0]
        ends, properties = [int(member.i), int(member.j)], [area, E, G, J, Iy, Iz]
        loading = {"uniform": uniform, "point": point, "share": share}
        members.append({"ends": ends, "properties": properties, "z_axis": z_axis, "hinges": hinges, **loading})
    return model, {"points": points, "held": held.astype(int), "loads": loads, "members": members}


@pytest.mark.parametrize("kind", ["plane_frame", "grid", "space_frame"])
@pytest.mark.parametrize(("seed", "count"), [(1, 5), (2, 12), (3, 30), (4, 250)])
def test_random_frames_agree(kind, seed, count, tmp_path):
    require_module("openseespy")
    model, given = random_frame(kind, count, np.random.default_rng(seed))
    command = [sys.executable, Path(__file__).with_name("opensees_frame.py"), tmp_path / "out.json"]
    subprocess.run(
        command, input=json.dumps(given, default=np.ndarray.tolist), text=True, check=True, capture_output=True
    )
    case = kingpost.solve(model)["1"]
    for name, expected in json.loads((tmp_path / "out.json").read_text()).items():
        ours = all_six(getattr(case, name), kind).reshape(-1, 2, 3)
        expected = np.reshape(expected, ours.shape)
        for sort in (0, 1):
            np.testing.assert_allclose(
                ours[:, sort], expected[:, sort], rtol=0, atol=1e-8 * np.abs(expected[:, sort]).max()
            )

"""Small structures for the solver's tests: textbook ones, and seeded random ones with every feature."""

import numpy as np

from kingpost import Model, Segment
from kingpost.model.kinds import COMPONENTS, forces_of, freedoms_of, is_truss

E, G, A, I = 2.1e8, 8.1e7, 0.01, 2e-4


def frame(points, ends, kind="plane_frame", **member_keys):
    """Nodes and members are numbered from 1."""
    model = Model(kind)
    model.add_material("steel", E=E, G=G, alpha=1.2e-5, weight_density=77.0)
    model.add_section("s", A=A, Iz=I, Iy=I / 2, J=I / 3)
    for k, point in enumerate(points, 1):
        model.add_node(k, *point)
    for k, (i, j) in enumerate(ends, 1):
        model.add_member(k, i, j, **member_keys)
    return model


def beam(length, left, right, pieces=1, **member_keys):
    points = [(length * k / pieces, 0) for k in range(pieces + 1)]
    model = frame(points, [(k, k + 1) for k in range(1, pieces + 1)], **member_keys)
    for node, held in ((1, left), (pieces + 1, right)):
        if held:
            model.add_support(node, held)
    return model


def length_of(model, member):
    i, j = (next(node for node in model.nodes if node.id == end) for end in (member.i, member.j))
    return float(np.linalg.norm([j.x - i.x, j.y - i.y, j.z - i.z]))


def random_model(kind, seed):
    """Stable by construction: each new node is held by a rigidly joined member, or by enough bars."""
    rng = np.random.default_rng(seed)
    space = kind.startswith("space")
    model = Model(kind)
    model.add_material("steel", E=E, G=G, alpha=1.2e-5, weight_density=77.0)
    for name in "ab":
        Iz, Iy, J = rng.uniform(0.5e-4, 3e-4, 3)
        shear = {"Ay": 0.003, "Az": 0.002} if name == "b" else {}
        model.add_section(name, A=rng.uniform(0.005, 0.02), Iz=Iz, Iy=Iy, J=J, **shear)
    for name, depth in (("deep", 0.5), ("shallow", 0.2)):
        model.add_section(name, shape="I", depth=depth, width=0.2, web=0.01, flange=0.015, shear_deformation=True)
    corners = [(0, 0, 0), (5, 0, 0), (2, 4, 0)] if space else [(0, 0, 0), (5, 0, 0)]
    count = len(corners)
    for k in range(3 * count):
        x, y, z = np.add(corners[k % count], rng.uniform(-0.6, 0.6, 3))
        model.add_node(k, *((x, y, z + 4 * (k // count)) if space else (x, y + 4 * (k // count))))
    for k in range(count, 3 * count):
        level = k - k % count
        _add_member(model, rng, k - count, k, spare=False)
        _add_member(model, rng, level - count + (k + 1) % count, k, spare=True)
        if space or k == level:
            _add_member(model, rng, k, level + (k + 1) % count, spare=True)
    _add_member(model, rng, count, 2 * count + count - 1 if space else 2 * count + 1, spare=True)
    names = freedoms_of(kind)
    for k in range(1, count):
        model.add_support(k, "fixed")
    model.add_support(0, names[1:], springs={names[0]: 5e4}, angle=rng.uniform(0, 90))
    _add_loads(model, rng)
    return model


def _add_member(model, rng, i, j, spare):
    kind = model.kind
    member = model.add_member(f"m{len(model.members)}", i, j, "steel", rng.choice(["a", "b"]).item())
    length = length_of(model, member)
    if kind == "space_frame" or kind == "space_truss":
        member.y_axis = tuple(rng.normal(size=3).tolist())
    profile = rng.integers(4)
    if profile == 0:
        member.section, member.segments = "", (Segment(0.3 * length, "a"), Segment(0.7 * length, "b"))
    elif profile == 1:
        member.section, member.section_j = "deep", "shallow"
    if rng.random() < 0.3:
        member.rigid_i, member.rigid_j = rng.uniform(0.1, 0.4, 2).tolist()
    if spare and not is_truss(kind):
        if kind != "grid" and rng.random() < 0.25:
            member.type = "truss"
        else:
            member.releases_i = tuple(name for name in freedoms_of(kind) if name[0] == "r" and rng.random() < 0.4)
            hinge = "ry" if kind == "grid" else "rz"
            member.releases_j = [(), (hinge,), (freedoms_of(kind)[rng.integers(2 if kind != "grid" else 1)],)][
                rng.integers(3)
            ]
    member.inextensible = kind != "grid" and not spare and bool(rng.random() < 0.2)


def _add_loads(model, rng):
    kind = model.kind
    for node in model.nodes:
        model.add_nodal_load(node.id, case="nodal", **{name: rng.uniform(-20, 20) for name in forces_of(kind)})
    forces = ["xyz"[k] for k in COMPONENTS[kind] if k < 3]
    moments = ["xyz"[k - 3] for k in COMPONENTS[kind] if k >= 3]

    def pick(axes):
        axis = rng.choice(axes).item()
        return axis.upper() if rng.random() < 0.5 else axis

    for member in model.members:
        a, b = np.sort(rng.uniform(0, length_of(model, member), 2))
        w1, w2, value = rng.uniform(-10, 10, 3)
        direction = pick(forces)
        model.add_distributed_load(
            member.id, direction, w1, w2=w2, a=a, b=b, projected=direction.isupper(), case="span"
        )
        model.add_point_load(member.id, pick(forces), value, a, case="span")
        if not model.is_bar(member):
            model.add_point_moment(member.id, pick(moments), w1, b, case="span")
            model.add_distributed_moment(member.id, pick(moments), w2, w2=value, a=a, b=b, case="span")
        gradients = {f"gradient_{axis}": rng.uniform(-40, 40) for axis in forces if axis != "x"}
        model.add_temperature(member.id, rng.uniform(-30, 30) * (kind != "grid"), case="strain", **gradients)
    if kind != "grid":
        model.add_misfit("m1", 0.002, case="strain")
    model.add_settlement(1, case="strain", **{name: rng.uniform(-0.005, 0.005) for name in freedoms_of(kind)})
    model.load_case("weight").self_weight = (0.0, 0.0, -1.0) if "z" in forces else (0.0, -1.0, 0.0)
    model.add_combination("all", {"nodal": 1.2, "span": -0.7, "strain": 0.5, "weight": 1.35})

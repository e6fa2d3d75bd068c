"""Seeded random structures for the hand methods, and a way to read their chapters."""

import random
from itertools import combinations, pairwise

import numpy as np

import kingpost
from kingpost.formats.common.language import say
from kingpost.model.blocks import Paragraph, Table
from kingpost.model.kinds import forces_of, freedoms_of, is_flat, is_truss
from kingpost.model.units import scaled
from support import ROOT, load_case, model_of


def reference(name):
    return model_of(load_case(ROOT / "tests" / "data" / "cases" / f"{name}.case.json"))


def text_of(chapter, lang="en"):
    """Every word of a chapter. It fails on a phrase that the language lacks, and on a ragged or unlabelled table."""
    words = [chapter.title]
    for block in chapter.blocks:
        if isinstance(block, Table):
            assert {len(column.values) for column in block.columns} == {len(block)}
            assert all(column.header for column in block.columns[1:])
            assert all(block.columns[0].values)
            words += [block.title, block.note]
            words += [each for column in block.columns for each in (column.header, *column.values)]
        else:
            words.append(block.text if isinstance(block, Paragraph) else block.title)
    return "\n".join(str(say(each, lang)) for each in words)


def warnings_of(results):
    """Those of the hand methods."""
    return [each.message for each in results.diagnostics if each.severity == "warning" and "--steps" in each.message]


def beam(spans, supports, **section):
    """Nodes A, B, C... along X, with members AB, BC... and a support for each node, or "" for none."""
    model = kingpost.Model("plane_frame")
    model.add_material("m", E=1.0)
    model.add_section("s", **{"A": 1.0, "Iz": 1.0} | section)
    names = "ABCDEFGH"[: len(supports)]
    for name, x, held in zip(names, np.cumsum([0, *spans]), supports, strict=True):
        model.add_node(name, x)
        if held:
            model.add_support(name, held)
    for i, j in pairwise(names):
        model.add_member(i + j, i, j)
    return model


def _start(kind, rng):
    model = kingpost.Model(kind)
    model.add_material("m", E=2e8, G=8e7, alpha=1e-5, weight_density=77.0, Fy=2.5e5)
    for name in "abc":
        sizes = {"depth": rng.uniform(0.15, 0.4), "width": rng.uniform(0.1, 0.25)}
        model.add_section(name, shape="rectangle", **sizes, shear_deformation=False)
    model.add_section("wall", shape="rectangle", depth=0.6, width=0.15, shear_deformation=True)
    return model


def _length(model, i, j):
    a, b = (next((n.x, n.y, n.z) for n in model.nodes if n.id == str(id)) for id in (i, j))
    return float(np.linalg.norm(np.subtract(a, b)))


def _add_member(model, rng, i, j, chance):
    """Each special feature comes with that chance."""
    length, features, section = _length(model, i, j), {}, rng.choice("abc")
    if rng.random() < chance:
        section = ""
        features["segments"] = [
            {"length": 0.3 * length, "section": "a"},
            {"length": 0.7 * length, "section": "b", "section_j": rng.choice(["", "c"])},
        ]
    elif rng.random() < chance:
        features |= {"section_j": rng.choice("abc"), "taper": rng.choice(["dimensions", "properties"])}
    elif rng.random() < chance:
        section = "wall"
    if not is_truss(model.kind):
        bends = [name for name in freedoms_of(model.kind) if name in ("ry", "rz")]
        for end in "ij":
            if rng.random() < chance:
                features[f"rigid_{end}"] = rng.uniform(0.03, 0.12) * length
            if rng.random() < chance / 2:
                features[f"releases_{end}"] = [rng.choice(bends if end == "i" else [*freedoms_of(model.kind), *bends])]
        if rng.random() < chance:
            features["y_axis"] = [rng.uniform(-1, 1), rng.uniform(-1, 1), 0 if is_flat(model.kind) else 0.7]
    model.add_member(f"m{len(model.members) + 1}", i, j, "m", section, **features)


def _add_member_loads(model, rng, count, case):
    axes = {"grid": "zZ", "plane_frame": "xyyXYY", "plane_truss": "xyXY"}.get(model.kind, "xyzXYZ")
    about = {"grid": "xyXY", "space_frame": "xyzXYZ", "space_truss": "yz"}.get(model.kind, "zZ")
    for member in rng.choices(model.members, k=count):
        length, size = _length(model, member.i, member.j), rng.uniform(-20, 20)
        a, b = sorted(rng.uniform(0, length) for _ in "ab")
        direction, sort = rng.choice(axes), rng.randrange(6)
        if sort < 2:
            projected = direction.isupper() and rng.random() < 0.3
            model.add_distributed_load(member.id, direction, size, case=case, projected=projected)
        elif sort == 2:
            model.add_distributed_load(member.id, direction, size, w2=rng.uniform(-20, 20), a=a, b=b, case=case)
        elif sort == 3:
            model.add_point_load(member.id, direction, 3 * size, rng.choice([a, a, a, 0, length]), case=case)
        elif sort == 4:
            model.add_point_moment(member.id, rng.choice(about), size, a, case=case)
        else:
            model.add_distributed_moment(member.id, rng.choice(about), size / 4, a=a, b=b, case=case)


def _add_actions(model, rng):
    for node in rng.sample(model.nodes, 2):
        model.add_nodal_load(node.id, case="load", **{name: rng.uniform(-30, 30) for name in forces_of(model.kind)})
    _add_member_loads(model, rng, 5, "load")
    model.load_case("load").self_weight = (0, 0, -1) if model.kind == "grid" else (0, -1, 0)
    support = rng.choice(model.supports)
    model.add_settlement(support.node, case="strain", **{name: rng.uniform(-2e-3, 2e-3) for name in support.fixed})
    heat = {"dT": 25, "gradient_y": 40, "gradient_z": -30}
    names = {"grid": ["gradient_z"], "plane_frame": ["dT", "gradient_y"], "space_frame": heat}.get(model.kind, ["dT"])
    model.add_temperature(rng.choice(model.members).id, case="strain", **{name: heat[name] for name in names})
    if model.kind != "grid":
        model.add_misfit(rng.choice(model.members).id, 0.002, case="strain")
    model.add_combination("both", {"load": 1.3, "strain": -0.7})


def random_structure(kind, seed):
    """Scattered nodes, each joined to several earlier ones, with every sort of member, support and action."""
    rng = random.Random(seed)
    model = _start(kind, rng)
    joins = {"plane_truss": 3, "space_truss": 4}.get(kind, 2)
    for k in range(joins + 3):
        model.add_node(k, 2 * k + rng.random(), rng.uniform(0, 6), 0 if is_flat(kind) else rng.uniform(0, 6))
        if k < joins:
            fixed = list(freedoms_of(kind))
            springs = {fixed.pop(rng.randrange(len(fixed))): rng.uniform(1e3, 1e5)} if rng.random() < 0.5 else {}
            model.add_support(k, fixed, springs=springs, angle=rng.choice([0, 0, 30, 115]))
        else:
            for other in rng.sample(range(k), joins):
                _add_member(model, rng, *rng.sample([other, k], 2), 0.2)
    if seed % 3 == 0 and kind != "grid":
        rng.choice(model.members).inextensible = True
    _add_actions(model, rng)
    return model


def random_building(seed, chance=0.15):
    """A plane frame of bays and storeys that can sway, perhaps with a leaning column, an overhang and a brace."""
    rng = random.Random(seed)
    model = _start("plane_frame", rng)
    bays, storeys = rng.randint(1, 2), rng.randint(1, 2)
    for s in range(storeys + 1):
        for b in range(bays + 1):
            model.add_node(f"{'ABC'[b]}{s}", 6 * b + (rng.random() < chance) * rng.uniform(-1, 1), 3.5 * s)
    for b in range(bays + 1):
        held = rng.choice([["ux", "uy", "rz"], ["ux", "uy"]]) if b else ["ux", "uy", "rz"]
        springs = {"rz": 2e4} if len(held) == 2 and rng.random() < 0.4 else {}
        model.add_support(f"{'ABC'[b]}0", held, springs=springs)
    for i, j in combinations([node.id for node in model.nodes], 2):
        if (ord(j[0]) - ord(i[0]), int(j[1]) - int(i[1])) == (0, 1) or (
            ord(j[0]) - ord(i[0]) == 1 and i[1] == j[1] != "0"
        ):
            _add_member(model, rng, *rng.sample([i, j], 2), chance)
    if rng.random() < 0.4:
        model.add_node("tip", -2.5, 3.5 + rng.choice([0, 0.5]))
        _add_member(model, rng, "A1", "tip", 0)
    _add_actions(model, rng)
    if rng.random() < 0.25:
        model.add_section("rod", A=2e-4)
        model.add_member("brace", "A0", "B1", "m", "rod", type="truss")
    return model


def in_some_units(model, seed):
    """Every other model is in N and mm, where moments and rotations are far from forces and lengths in size."""
    return scaled(model, 1e3, 1e3) if seed % 2 else model


def as_case(state):
    """A hand method's answer, in the shape of a results document's case."""
    skeleton = state.loading.skeleton
    model, forces = skeleton.model, forces_of(skeleton.model.kind)

    def by_node(values, names):
        six = np.zeros((len(model.nodes), 6))
        six[:, skeleton.components] = values.reshape(len(six), -1)
        turned = (six.reshape(-1, 2, 3) @ skeleton.node_axes).reshape(-1, 6)[:, skeleton.components]
        return {node.id: dict(zip(names, row, strict=True)) for node, row in zip(model.nodes, turned, strict=True)}

    members = {}
    for member, ends in zip(model.members, state.end_forces, strict=True):
        i, j = (dict(zip(forces, end, strict=True)) for end in ends.reshape(2, -1))
        members[member.id] = {"N": -i.get("fx", 0.0), "i": i, "j": j}
    return {
        "id": state.loading.id,
        "displacements": by_node(state.displacements, freedoms_of(model.kind)),
        "reactions": by_node(state.reactions, forces),
        "members": members,
    }

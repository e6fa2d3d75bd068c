"""Seeded models for the writers, with what `structures.random_model` lacks and converters get wrong.

They have awkward ids, members along the axes, springs in every freedom, and loads at the very ends of members.
"""

import random

import kingpost
from kingpost.model.features import without
from kingpost.model.kinds import COMPONENTS, FORCES, KINDS, freedoms_of, is_flat, is_truss
from kingpost.model.records import Member, Segment
from support import as_cases
from support.structures import length_of

_HINGES = {
    "plane_frame": [["rz"], ["rz"], ["ux"], ["uy"]],
    "grid": [["ry"], ["rx"], ["uz"], ["rx", "ry"]],
    "space_frame": [["rz"], ["ry"], ["ry", "rz"], ["rx", "ry", "rz"], ["rx"], ["ux"], ["uy"], ["uz", "rz"]],
}


def random_model(seed, lacking=()):
    """A stable model of the kind that the seed picks, with none of the features in `lacking`."""
    for attempt in range(100):
        model = without(_model(KINDS[seed % len(KINDS)], random.Random(f"{seed} {attempt}")), lacking)
        try:
            results = kingpost.solve(model)
        except kingpost.KingpostError:
            continue
        if not results.mechanisms and not results.undetermined:
            return model
    raise AssertionError(f"seed {seed} gives no stable model")


def _model(kind, rng):
    model = kingpost.Model(kind, title=f"Random {kind}")
    for name in ("steel", "2"):
        E = rng.uniform(1e7, 2e8)
        model.add_material(name, E=E, G=E / rng.uniform(2.1, 2.9), alpha=1.2e-5, weight_density=rng.uniform(20, 80))
    for name in ("1", "deep", "7"):
        sizes = {key: rng.uniform(2e-5, 3e-4) for key in ("Iz", "Iy", "J")}
        shear = {key: rng.uniform(1e-3, 4e-3) for key in ("Ay", "Az") if name == "deep"}
        model.add_section(name, A=rng.uniform(4e-3, 2e-2), **sizes, **shear)
    model.add_section("shaped", shape="rectangle", depth=0.3, width=0.15)
    _nodes_and_members(model, rng)
    _supports(model, rng)
    for case in ("dead", "2", "heat"):
        _loads(model, case, rng)
    model.add_combination("ULS", {"dead": 1.35, "2": -0.5, "heat": 0.6})
    return model


def _nodes_and_members(model, rng):
    # Half the models lie on a lattice, so that members run along the axes.
    scatter = rng.choice([0.0, 0.7])
    sites = [(0, 0, 0), (4, 0, 0), (0, 3, 0), (4, 3, 3), (0, 3, 3), (8, 1, 4), (4, 0, 3)]
    if is_flat(model.kind):
        sites = [(0, 0, 0), (4, 0, 0), (0, 3, 0), (4, 3, 0), (8, 1, 0), (2, 6, 0), (8, 6, 0)]
    ids = ["1", "B", "30", "4", "top", "06", "7"]
    for id, (x, y, z) in zip(ids, sites, strict=True):
        x, y, lifted = (value + rng.uniform(-scatter, scatter) for value in (x, y, z))
        model.add_node(id, x, y, 0 if is_flat(model.kind) else lifted)
    for k in range(1, len(ids)):
        for other in rng.sample(ids[:k], min(k, 4 if model.kind == "space_truss" else 3)):
            i, j = rng.sample([ids[k], other], 2)
            id = rng.choice(["{}", "m{}"]).format(len(model.members) + 1)
            features = _features(model, length_of(model, Member(id, i, j)), rng)
            section = "" if "segments" in features else rng.choice(model.sections).id
            model.add_member(id, i, j, rng.choice(model.materials).id, section, **features)


def _features(model, length, rng):
    kind, features = model.kind, {}
    if kind in ("plane_frame", "space_frame") and rng.random() < 0.2:
        features["type"] = "truss"
    elif not is_truss(kind):
        features |= {end: rng.choice(_HINGES[kind]) for end in ("releases_i", "releases_j") if rng.random() < 0.2}
    if rng.random() < 0.4:
        features["y_axis"] = [rng.uniform(-1, 1), rng.uniform(-1, 1), 0 if is_flat(kind) else rng.uniform(-1, 1)]
    features |= {end: rng.uniform(0.1, 0.6) for end in ("rigid_i", "rigid_j") if rng.random() < 0.2}
    if rng.random() < 0.2:
        shares = rng.choice([(0.4, 0.6), (0.25, 0.35, 0.4)])
        features["segments"] = [Segment(length * share, rng.choice(model.sections).id) for share in shares]
    if kind != "grid" and rng.random() < 0.1:
        features["inextensible"] = True
    return features


def _supports(model, rng):
    freedoms = freedoms_of(model.kind)
    model.add_support("1", "fixed", angle=rng.choice([0, 0, 90, 25]))
    for node in ("B", "30", "7"):
        ways = {name: rng.choice(["fixed", "fixed", "spring", "free"]) for name in freedoms}
        ways[rng.choice(freedoms)] = "fixed"
        springs = {name: rng.uniform(1e3, 1e5) for name in freedoms if ways[name] == "spring"}
        fixed = [name for name in freedoms if ways[name] == "fixed"]
        model.add_support(node, fixed, springs=springs, angle=rng.choice([0, rng.uniform(-170, 170)]))


def _loads(model, case, rng):
    own = COMPONENTS[model.kind]
    for node in rng.sample(model.nodes, 3):
        model.add_nodal_load(node.id, case=case, **{FORCES[k]: rng.uniform(-20, 20) for k in own})
    for member in rng.choices(model.members, k=10):
        _member_load(model, member, case, rng)
    if case == "dead":
        model.load_case(case).self_weight = tuple(rng.uniform(-1, 1) * (k in own) for k in range(3))
    if case == "2":
        for support in rng.choices(model.supports, k=3):
            model.add_settlement(support.node, case=case, **{rng.choice(support.fixed): rng.uniform(-1e-3, 1e-3)})
    for member in rng.choices(model.members, k=5 * (case == "heat")):
        heat = {name: rng.uniform(-30, 30) for k, name in enumerate(("dT", "gradient_y", "gradient_z")) if k in own}
        model.add_temperature(member.id, case=case, **heat)
        if 0 in own:
            model.add_misfit(rng.choice(model.members).id, rng.uniform(-1e-3, 1e-3), case=case)


def _member_load(model, member, case, rng):
    length, own = length_of(model, member), COMPONENTS[model.kind]
    component = rng.choice([k for k in own if k < 3 or not model.is_bar(member)])
    dir = rng.choice([str.lower, str.upper])("xyz"[component % 3])
    a, b = sorted(rng.uniform(0, length) for _ in "ab")
    size = rng.uniform(-10, 10)
    keys = rng.choice([{}, {"w2": rng.uniform(-10, 10)}, {"a": a, "b": b}, {"a": a, "b": b, "w2": rng.uniform(-9, 9)}])
    if rng.random() < 0.4:
        add = model.add_point_load if component < 3 else model.add_point_moment
        add(member.id, dir, size, rng.choice([a, a, b, 0, length]), case=case)
    elif component < 3:
        model.add_distributed_load(
            member.id, dir, size, case=case, projected=dir.isupper() and rng.random() < 0.3, **keys
        )
    else:
        model.add_distributed_moment(member.id, dir, size, case=case, **keys)


def nodal_results(results, model=None):
    """The displacements and reactions, as cases, at the nodes of the model."""
    model = model or results.model
    return [
        {
            "id": case.id,
            "displacements": {node.id: case.displacement(node.id) for node in model.nodes},
            "reactions": {support.node: case.reaction(support.node) for support in model.supports},
        }
        for case in results.cases
    ]


def without_rounding(results):
    """The results as cases. In a case that strains nothing, the forces are made the 0 that they stand for."""
    cases = as_cases(results)
    for case, found in zip(results.cases, cases, strict=True):
        if abs(case.end_forces).max() < 1e-9:
            ends = [member[end] for member in found["members"].values() for end in "ij"]
            for forces in (*found["reactions"].values(), *ends, *found["members"].values()):
                forces.update({name: 0.0 for name in forces if name not in ("i", "j")})
    return cases

"""Which deflection the unit-load method finds: the one asked for, or the largest."""

import numpy as np

from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import UsageError, listed, suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE
from kingpost.model.kinds import deflections_of, freedoms_of
from kingpost.model.results import CaseResults
from kingpost.solver.methods.refusal import Refusal
from kingpost.solver.methods.structure.algebra import ROUNDING, largest
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.unit_load import Target

_FORMS = "give NODE:FREEDOM, such as B:uy, or MEMBER@DISTANCE, such as BC@2.5"
# A point within a member is preferred only if it moves this many times as far as any node.
_FAR_MORE = 10


def named_target(skeleton: Skeleton, text: str) -> Target:
    owner, colon, name = (part.strip() for part in text.rpartition(":"))
    if "@" in text and owner not in skeleton.geometry.node_index:
        return _in_member(skeleton, owner, name) if colon and "@" in owner else _in_member(skeleton, text, "")
    nodes, freedoms = skeleton.geometry.node_index, freedoms_of(skeleton.model.kind)
    if not colon:
        raise UsageError.of(f"--deflection: {text!r} does not say which way", help=_FORMS)
    if owner not in nodes:
        raise UsageError.of(f"--deflection: there is no node {owner!r}", help=suggestion(owner, nodes))
    if name.lower() not in freedoms:
        message = f"--deflection: a node of a {skeleton.model.kind} has no freedom {name!r}"
        raise UsageError.of(message, help=f"use {listed(freedoms, 6, 'or')}")
    return Target(owner, skeleton.components[freedoms.index(name.lower())])


def _in_member(skeleton: Skeleton, where: str, name: str) -> Target:
    id, _, distance = (part.strip() for part in where.rpartition("@"))
    members = skeleton.geometry.member_index
    if id not in members:
        raise UsageError.of(f"--deflection: there is no member {id!r}", help=suggestion(id, members))
    element = skeleton.elements[members[id]]
    if element.is_bar:
        raise UsageError.of(f"--deflection: member {id} is a truss member, and stays straight", help=_FORMS)
    across = [each for each in deflections_of(skeleton.model.kind) if each != "dx"]
    if name and name.lower() not in across:
        raise UsageError.of(f"--deflection: {name!r} is not across the member", help=f"use {listed(across, 2, 'or')}")
    try:
        x = float(distance.replace(",", "."))
    except ValueError:
        raise UsageError.of(f"--deflection: {distance!r} is not a distance", help=_FORMS) from None
    if not 0 <= x <= element.length * (1 + LENGTH_TOLERANCE):
        message = f"--deflection: {distance} is outside member {id}, which is {element.length:g} long"
        raise UsageError.of(message, help="give the distance from its node i")
    return Target(id, "xyz".index((name.lower() or across[0])[1]), min(x, element.length))


def is_unique(skeleton: Skeleton, target: Target) -> bool:
    """Whether no mechanism moves it."""
    if not skeleton.unresisted:
        return True
    load = Loading(skeleton, "", [(target.unit_case, 1.0)]).carried
    return largest(load @ skeleton.mechanisms) <= 1e3 * ROUNDING * largest(load) * largest(skeleton.mechanisms)


def largest_target(skeleton: Skeleton, case: CaseResults) -> Target:
    """The largest translation of a node or, where the nodes hardly move, as in a beam, of a point of a member."""
    model, names = skeleton.model, deflections_of(skeleton.model.kind)
    sizes = np.abs(case.displacements[:, : len(names)])
    # Rounded, so that of two equal movements the first is taken.
    order = np.argsort(-np.round(sizes / (sizes.max() or 1.0), 9), axis=None, kind="stable")
    targets = [Target(model.nodes[k // len(names)].id, skeleton.components[k % len(names)]) for k in order]
    beams = np.flatnonzero(~skeleton.geometry.is_bar)
    within = []
    for name in (name for name in names if name != "dx" and len(beams)):
        extremes = case.diagrams.extremes(name)
        m = beams[np.abs(extremes.peak[beams]).argmax()]
        x = min(float(f"{extremes.peak_at[m]:.4g}"), skeleton.elements[m].length)
        within.append((abs(extremes.peak[m]), Target(model.members[m].id, "xyz".index(name[1]), x)))
    if within and max(within)[0] > _FAR_MORE * sizes.max():
        targets.insert(0, max(within)[1])
    moving = len(targets) - np.count_nonzero(sizes == 0)
    if found := next((each for each in targets[: moving or 1] if is_unique(skeleton, each)), None):
        return found
    raise not_unique(targets[0])


def not_unique(target: Target) -> Refusal:
    return Refusal(
        f"{target.label} has no one value: it can move with no strain",
        Phrase("unit_load.not_unique", target=target.label),
        "hold the structure against that movement, or name another deflection with --deflection",
    )


def solver_value(case: CaseResults, target: Target) -> float:
    if target.x is None:
        return case.displacement(target.id)[target.label.rpartition(":")[2]]
    # At a release, the unit load acts on the flexible side.
    member = case.geometry.model.members[case.geometry.member_index[target.id]]
    return case.member(target.id).at(target.x, "before" if target.x > member.rigid_i else "after")[
        f"d{'xyz'[target.component]}"
    ]

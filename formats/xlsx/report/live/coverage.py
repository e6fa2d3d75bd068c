"""What the live formulas do not cover."""

from kingpost.model.blocks import Phrase
from kingpost.model.records import DistributedMoment, Member, PointMoment
from kingpost.model.results import Results
from kingpost.model.structure import Model

MOST_NODES, MOST_MEMBERS, MOST_CASES, MOST_RECORDS = 60, 150, 40, 1500


def obstacle(results: Results) -> Phrase | None:
    model = results.model
    if model.kind not in ("plane_truss", "space_truss", "plane_frame"):
        return Phrase("live.not_kind")
    if _too_large(results):
        return Phrase("live.not_size", nodes=MOST_NODES, members=MOST_MEMBERS, cases=MOST_CASES, records=MOST_RECORDS)
    if results.mechanisms:
        return Phrase("live.not_mechanism")
    for member in model.members:
        if reason := _member_obstacle(member, model):
            return Phrase(reason, member=member.id)
    for load in (load for case in model.load_cases for load in case.member if model.kind == "space_truss"):
        if load.dir in "yz" or isinstance(load, PointMoment | DistributedMoment):
            return Phrase("live.not_local_load", member=load.member)
    # Between two pins an inextensible member simply takes no part. Elsewhere it makes the equations singular.
    axes = {"ux", "uy", "uz"} if model.kind == "space_truss" else {"ux", "uy"}
    pinned = {support.node for support in model.supports if axes <= set(support.fixed)}
    for member in model.members:
        if member.id in results.undetermined and not {member.i, member.j} <= pinned:
            return Phrase("live.not_undetermined", member=member.id)
    return None


def _too_large(results: Results) -> bool:
    model = results.model
    records = len(model.sections) + len(model.materials) + sum(len(member.segments) ** 2 for member in model.members)
    for case in model.load_cases:
        records += len([*case.nodal, *case.member, *case.settlements, *case.temperature, *case.misfit])
        records += len(model.members) if case.self_weight else 0
    sizes = (len(model.nodes), len(model.members), len(results.cases), records)
    return any(
        size > most for size, most in zip(sizes, (MOST_NODES, MOST_MEMBERS, MOST_CASES, MOST_RECORDS), strict=True)
    )


def _member_obstacle(member: Member, model: Model) -> str:
    if member.section_j or any(step.section_j for step in member.segments):
        return "live.not_taper"
    if member.y_axis is not None and model.kind != "space_truss":
        return "live.not_y_axis"
    if not model.is_bar(member) and "ux" in (*member.releases_i, *member.releases_j):
        return "live.not_release"
    return ""

"""The features that a format may lack: how to find each in a model, and how to leave it out."""

from collections.abc import Callable, Iterable
from enum import Enum
from typing import Any

from msgspec.structs import replace

from kingpost.model.kinds import is_flat
from kingpost.model.records import DistributedMoment, Member, PointMoment, Record, Section
from kingpost.model.shapes import by_properties
from kingpost.model.structure import Model


class Feature(Enum):
    FRAME_MEMBERS = "frame members"
    RELEASES = "end releases"
    RIGID_ZONES = "rigid zones"
    SHEAR_DEFORMATION = "shear deformation"
    STEPPED = "stepped members"
    TAPERED = "tapered members"
    INEXTENSIBLE = "inextensible members"
    SPRINGS = "springs"
    INCLINED_SUPPORTS = "inclined supports"
    DISTRIBUTED_LOADS = "distributed loads"
    POINT_LOADS = "point loads on members"
    POINT_MOMENTS = "moments on members"
    DISTRIBUTED_MOMENTS = "distributed moments"
    SETTLEMENTS = "settlements"
    TEMPERATURE = "temperature"
    GRADIENTS = "temperature gradients"
    MISFIT = "misfit"
    SELF_WEIGHT = "self weight"
    COMBINATIONS = "combinations"


ALL_FEATURES = frozenset(Feature)

# The features that are fields of a record: the list that holds the records, and the fields' plain values.
_FIELDS: dict[Feature, tuple[str, dict[str, Any]]] = {
    Feature.RELEASES: ("members", {"releases_i": (), "releases_j": ()}),
    Feature.RIGID_ZONES: ("members", {"rigid_i": 0.0, "rigid_j": 0.0}),
    Feature.INEXTENSIBLE: ("members", {"inextensible": False}),
    Feature.SHEAR_DEFORMATION: ("sections", {"Ay": 0.0, "Az": 0.0, "shear_deformation": False}),
    Feature.SPRINGS: ("supports", {"springs": {}}),
    Feature.INCLINED_SUPPORTS: ("supports", {"angle": 0.0}),
    Feature.SETTLEMENTS: ("load_cases", {"settlements": []}),
    Feature.MISFIT: ("load_cases", {"misfit": []}),
    Feature.SELF_WEIGHT: ("load_cases", {"self_weight": None}),
}
_MEMBER_LOADS = {
    Feature.DISTRIBUTED_LOADS: "distributed",
    Feature.POINT_LOADS: "point",
    Feature.POINT_MOMENTS: "moment",
    Feature.DISTRIBUTED_MOMENTS: "distributed_moment",
}
_HEAT = {Feature.TEMPERATURE: ("dT",), Feature.GRADIENTS: ("gradient_y", "gradient_z")}


def users_of(model: Model, feature: Feature) -> list[Any]:
    """The records that use the feature."""
    if feature is Feature.SHEAR_DEFORMATION and not users_of(model, Feature.FRAME_MEMBERS):
        return []
    if feature in _FIELDS:
        owner, fields = _FIELDS[feature]
        records = getattr(model, owner)
        return list({id(each): each for name in fields for each in records if getattr(each, name)}.values())
    if feature in _MEMBER_LOADS:
        return [load for case in model.load_cases for load in case.member if _tag(load) == _MEMBER_LOADS[feature]]
    if feature in _HEAT:
        heats = (heat for case in model.load_cases for heat in case.temperature)
        return [heat for heat in heats if any(getattr(heat, name) for name in _HEAT[feature])]
    if feature is Feature.FRAME_MEMBERS:
        return [member for member in model.members if not model.is_bar(member)]
    if feature is Feature.STEPPED:
        return [member for member in model.members if member.segments]
    if feature is Feature.TAPERED:
        return [m for m in model.members if m.section_j or (m.segments and any(s.section_j for s in m.segments))]
    return list(model.combinations)


def without(model: Model, features: Iterable[Feature]) -> Model:
    """The model with those features left out, for `--allow-loss`. It is another structure."""
    for feature in features:
        model = _without(model, feature)
    return model


def _tag(load: Record) -> object:
    return load.__struct_config__.tag


def _each(model: Model, owner: str, change: Callable[[Any], dict[str, Any]]) -> Model:
    return model.replace(**{owner: [replace(record, **change(record)) for record in getattr(model, owner)]})


def _without(model: Model, feature: Feature) -> Model:
    if feature in _FIELDS:
        owner, fields = _FIELDS[feature]
        return _each(model, owner, lambda _: fields)
    if feature in _MEMBER_LOADS:
        tag = _MEMBER_LOADS[feature]
        return _each(model, "load_cases", lambda case: {"member": [w for w in case.member if _tag(w) != tag]})
    if feature in _HEAT:
        cold = dict.fromkeys(_HEAT[feature], 0.0)

        def cooled(case: Any) -> dict[str, Any]:
            heats = [replace(heat, **cold) for heat in case.temperature]
            return {"temperature": [heat for heat in heats if heat.dT or heat.gradient_y or heat.gradient_z]}

        return _each(model, "load_cases", cooled)
    if feature is Feature.STEPPED:
        return _each(
            model, "members", lambda m: {"section": m.segments[0].section, "segments": ()} if m.segments else {}
        )
    if feature is Feature.TAPERED:
        return _each(model, "members", _untapered)
    if feature is Feature.FRAME_MEMBERS:
        return _pin_jointed(model)
    return model.replace(combinations=[])


def _untapered(member: Member) -> dict[str, Any]:
    return {"section_j": "", "segments": tuple(replace(step, section_j="") for step in member.segments)}


def _pin_jointed(model: Model) -> Model:
    def case_changes(case: Any) -> dict[str, Any]:
        return {
            "nodal": [replace(load, mx=0.0, my=0.0, mz=0.0) for load in case.nodal],
            "settlements": [replace(each, rx=0.0, ry=0.0, rz=0.0) for each in case.settlements],
            "member": [load for load in case.member if not isinstance(load, PointMoment | DistributedMoment)],
        }

    def support_changes(support: Any) -> dict[str, Any]:
        springs = {name: k for name, k in support.springs.items() if name.startswith("u")}
        return {"fixed": tuple(name for name in support.fixed if name.startswith("u")), "springs": springs}

    areas = [Section(section.id, A=by_properties(section, model.kind).A) for section in model.sections]
    plane = is_flat(model.kind) and model.kind != "grid"
    model = model.replace(kind="plane_truss" if plane else "space_truss", sections=areas)
    bar = {"type": None, "releases_i": (), "releases_j": (), "taper": "properties"}
    return _each(_each(_each(model, "members", lambda _: bar), "supports", support_changes), "load_cases", case_changes)

"""Brings a model and its side file to one kind and one pair of units."""

import numpy as np

from kingpost.converters.supply.places import Places, written_points
from kingpost.formats.common.description import Job
from kingpost.formats.common.drawn import Drawn, drawn_from
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import Kind, is_flat, is_truss
from kingpost.model.records import Node, Units
from kingpost.model.structure import Model
from kingpost.model.units import LENGTH, in_units, si_factor

# In metres. A structure outside these sizes was probably drawn in another unit.
_SMALLEST, _LARGEST = 0.3, 300.0


def agreed_kind(model: Model, side: Model, job: Job) -> Model:
    """A side file may give a truss rigid joints, or a plane model a third dimension. It takes neither away."""
    place = side.origin.place(side)
    if job.options.get("kind") == model.kind:
        if side.kind != model.kind:
            job.log.note(f"the side file is for a {side.kind}, but --kind keeps the model a {model.kind}", place)
        return model
    bends = any(section.Iz or section.Iy or section.shape for section in side.sections)
    bare = is_truss(model.kind) and not model.sections
    is_implied = bool(side.origin.kept.get("kind_is_open")) and bare and bends and _has_moments(side)
    frame = not is_truss(model.kind) or not is_truss(side.kind) or is_implied
    kind: Kind = "plane_frame" if frame else "plane_truss"
    if not (is_flat(model.kind) and is_flat(side.kind)):
        kind = "space_frame" if frame else "space_truss"
    elif model.kind == "grid" or side.kind == "grid":
        kind = "grid"
    if kind == model.kind:
        if side.kind != kind:
            job.log.note(f"the side file is for a {side.kind}, and the model stays a {kind}", place)
        if bare and any(section.Iz for section in side.sections):
            job.log.note(
                f"a {kind} has pinned joints, and does not use Iz", place, "for rigid joints, state a frame kind"
            )
        return model
    if is_flat(model.kind) and kind != "plane_frame" and (model.supports or model.load_cases):
        message = f"the side file is for a {side.kind}, and the input has the supports or loads of a {model.kind}"
        raise job.log.fatal(message, place, "give the two the same kind")
    job.log.note(f"the side file makes the {model.kind} a {kind}", place)
    if not is_flat(kind) and (drawn := drawn_from(model)) and drawn.is_turned:
        model = _in_drawing_axes(model, drawn)
        job.log.note("the model is back in the drawing's own axes", place)
    return model.replace(kind=kind)


def _has_moments(side: Model) -> bool:
    return (
        any(name.startswith("r") for support in side.supports for name in (*support.fixed, *support.springs))
        or any(load.mx or load.my or load.mz for case in side.load_cases for load in case.nodal)
        or any(member.type == "frame" or member.releases_i or member.releases_j for member in side.members)
    )


def _in_drawing_axes(model: Model, drawn: Drawn) -> Model:
    points = drawn.to_drawing(Geometry(model).points).tolist()
    nodes = [Node(node.id, *point) for node, point in zip(model.nodes, points, strict=True)]
    model.origin.inherit(nodes, model.nodes)
    drawn.axes, drawn.offset = np.eye(3), np.zeros(3)
    return model.replace(nodes=nodes)


def agreed_units(model: Model, side: Model, job: Job) -> tuple[Model, Model, float]:
    """Both in the model's units, which the side file completes; and what its lengths were multiplied by."""
    own, given, place = model.units or Units(), side.units or Units(), side.origin.place(side)
    if not (given.length or given.force):
        if own.length or own.force:
            job.log.note(f"the side file states no units, so its numbers are taken to be in {_label(own)}", place)
        return model, side, 1.0
    units = Units(own.length or given.length, own.force or given.force)
    scale = si_factor(given, LENGTH) / si_factor(units, LENGTH) if given.length else 1.0
    if units != own:
        taken = Units("" if own.length else units.length, "" if own.force else units.force)
        job.log.note(f"the input's numbers are taken to be in the side file's {_label(taken)}, and not rescaled", place)
    if drawn := drawn_from(model):
        _question_drawing_unit(model, side, drawn, units, scale, job)
        drawn.units = units
    converted = in_units(side, units)
    if converted.sections is not side.sections:
        job.log.note(f"the side file's numbers are converted from {_label(given)} to {_label(units)}", place)
    return model.replace(units=units), converted, scale


def _question_drawing_unit(model: Model, side: Model, drawn: Drawn, units: Units, scale: float, job: Job) -> None:
    given = side.units.length if side.units else ""
    if drawn.unit_is_stated or not given:
        return
    size = float(np.ptp(Geometry(model).points, axis=0).max()) if model.nodes else 0.0
    place, cure = model.origin.place(model), "settle it with --drawing-unit, or a text such as UNITS mm in the drawing"
    if scale != 1.0:
        # Coordinates that fit only once they are converted show that the header is right.
        points, places = written_points(side), Places(model)
        if not places.misses(points, scale) < places.misses(points, 1.0):
            message = f"the drawing is taken to be {size:.6g} {units.length} across, on the word of its header alone"
            job.log.warning(f"{message}, while the side file is in {given}", place, cure)
    elif drawn.header_unit != units.length and not _SMALLEST < size * si_factor(units, LENGTH) < _LARGEST:
        message = f"the drawing is taken to be {size:.6g} {units.length} across, as the side file is in {given}"
        job.log.warning(f"{message}, while its header says {drawn.header_unit or 'nothing'}", place, cure)


def _label(units: Units) -> str:
    return ", ".join(filter(None, (units.force, units.length)))

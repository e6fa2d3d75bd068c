"""The tables of the plastic hinges: stage by stage, in order, the moments at collapse, and the mechanism's shape."""

import numpy as np

from kingpost.model.blocks import Cell, Column
from kingpost.model.units import LENGTH, MOMENT
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.plastic.history import AT_MP, Hinge, History, Stage
from kingpost.solver.methods.plastic.theorems import Mechanism

_MOST_STAGES = 15


def _places(history: History, hinges: list[Hinge]) -> str:
    return joined([history.sections.label(hinge.first) for hinge in hinges])


def stages(working: Working, history: History) -> None:
    before = Stage(0.0, np.zeros(len(history.sections.x)), [])
    for number, stage in enumerate(history.stages[:_MOST_STAGES], 1):
        columns = _stage_columns(working, history, before, stage)
        working.table("first_stage" if number == 1 else "stage", columns, number=number, start=before.factor)
        if stage.moving:
            working.say("moving", places=_places(history, stage.moving))
        if locked := [h for h in history.hinges if h.unloaded and before.factor <= h.unloaded < stage.factor]:
            working.say("unloading", places=_places(history, locked))
        step, places = stage.factor - before.factor, _places(history, stage.formed)
        working.say("formed" if places else "arrived", step=step, factor=stage.factor, places=places)
        before = stage
    if len(history.stages) > _MOST_STAGES:
        working.say("more_stages", count=len(history.stages) - _MOST_STAGES)


def _stage_columns(working: Working, history: History, before: Stage, stage: Stage) -> list[Column]:
    """For the ends of the pieces, the places of the hinges and, in the elastic stage, the peaks."""
    sections, unit = history.sections, working.unit(MOMENT)
    shares = stage.moments / sections.Mp
    peaks = [
        s for s in sections.peaks(shares) if sections.is_inner[s] and (abs(shares[s]) > AT_MP or not before.factor)
    ]
    ends = np.flatnonzero(history.counted & ~sections.is_inner).tolist()
    shown = sorted({*ends, *peaks, *(hinge.first for hinge in history.hinges)})
    Mp, M = sections.Mp[shown], before.moments[shown]
    growth = stage.moments[shown] - M
    rates = np.where(np.abs(growth) > 1e-9 * Mp, growth / (stage.factor - before.factor), 0.0)
    waiting = (rates != 0) & (np.abs(M) < AT_MP * Mp)
    # The place that a hinge moves to is not waiting for one of its own.
    waiting &= ~np.isin(shown, [s for s in peaks if stage.moving and s not in [hinge.first for hinge in stage.formed]])
    room = np.divide(np.sign(rates) * Mp - M, rates, out=np.zeros(len(shown)), where=waiting)
    columns = [Column(working.phrase("section"), [sections.label(s) for s in shown]), Column("Mp", Mp, unit)]
    columns += [Column(working.phrase("before"), cells(M), unit)] * bool(before.factor)
    columns += [Column("m", rates, unit), Column("Δλ", cells(room, waiting))]
    return [*columns, Column(working.phrase("after"), cells(stage.moments[shown]), unit)]


def _remark(working: Working, history: History, hinge: Hinge) -> Cell:
    label = history.sections.label
    if hinge.unloaded:
        return working.phrase("unloads", factor=hinge.unloaded)
    if hinge.last != hinge.first:
        return working.phrase("moves", place=label(hinge.last))
    if twins := history.twins.get(hinge.first):
        return working.phrase("twin", places=joined([label(each) for each in twins]))
    return None


def hinges_in_order(working: Working, history: History) -> None:
    sections, hinges = history.sections, history.hinges
    formed = {hinge: float(stage.moments[hinge.first]) for stage in history.stages for hinge in stage.formed}
    columns = [
        Column(shared("number"), list(range(1, len(hinges) + 1))),
        Column(working.phrase("section"), [sections.label(hinge.first) for hinge in hinges]),
        Column("λ", [hinge.formed for hinge in hinges]),
        Column("M", [formed[hinge] for hinge in hinges], working.unit(MOMENT)),
    ]
    if any(remarks := [_remark(working, history, hinge) for hinge in hinges]):
        columns.append(Column(working.phrase("remark"), remarks))
    working.table("hinges", columns, labels=2)


def final_moments(working: Working, history: History) -> None:
    sections, moments = history.sections, history.stages[-1].moments
    peaks = [s for s in sections.peaks(moments / sections.Mp) if sections.is_inner[s]]
    by_label = {
        (sections.label(s), round(moments[s] / sections.Mp[s], 9)): s
        for s in sorted({*np.flatnonzero(~sections.is_inner).tolist(), *peaks})
    }
    shown, unit = list(by_label.values()), working.unit(MOMENT)
    columns = [Column(working.phrase("section"), [sections.label(s) for s in shown])]
    columns += [Column("M", cells(moments[shown]), unit), Column("Mp", sections.Mp[shown], unit)]
    working.table("final", [*columns, Column("|M|/Mp", cells(np.abs(moments / sections.Mp)[shown]))])


def shape(working: Working, history: History, mechanism: Mechanism) -> None:
    """The page and the workbook draw their figure from this table."""
    sections, skeleton = history.sections, history.sections.skeleton
    geometry = skeleton.geometry
    numbers = {s: history.hinges.index(history.hinge_at[s]) + 1 for s in mechanism.sections}
    rows: dict[tuple[Cell, ...], list[float]] = {}
    for m, (element, member) in enumerate(zip(skeleton.elements, skeleton.model.members, strict=True)):
        ends = (element.turn @ mechanism.movements[skeleton.freedoms[m]]).reshape(2, -1)
        along = ends[int("ux" in member.releases_i), 0]
        # Keyed by distance, so that a section at a node takes its place, and of two at one place the hinge is kept.
        points: dict[float, tuple[str, int | None, float]] = {
            x: (f"{member.id}@{node}", None, end[1])
            for x, node, end in zip((0.0, float(geometry.lengths[m])), (member.i, member.j), ends, strict=True)
        }
        for s in sorted((s for s in mechanism.drops if sections.member[s] == m), key=numbers.__contains__):
            points[float(sections.x[s])] = (sections.label(s), numbers.get(s), mechanism.drops[s])
        start, axes = geometry.points[geometry.ends[m, 0], :2], geometry.axes[m, :2, :2]
        for x, (label, number, drop) in sorted(points.items()):
            rows[member.id, label, number] = [*(start + x * axes[0]), *(along * axes[0] + drop * axes[1])]
    headers = (shared("member"), working.phrase("section"), working.phrase("hinge"))
    columns = [Column(header, values) for header, values in zip(headers, zip(*rows, strict=True), strict=True)]
    for name, values in zip(("X", "Y", "dX", "dY"), np.array(list(rows.values())).T, strict=True):
        columns.append(Column(name, cells(values, scale=1e3 * skeleton.arm), working.unit(LENGTH)))
    working.table("shape", columns, labels=2, case=sections.loading.id)

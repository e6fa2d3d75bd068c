"""The chapter of moment distribution."""

from typing import Any

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Column, Text
from kingpost.model.units import MOMENT
from kingpost.solver.methods.chapters import end_moments
from kingpost.solver.methods.chapters.description import forces
from kingpost.solver.methods.chapters.working import Working, cells, shared
from kingpost.solver.methods.cross import Cross, CrossCase, Distribution
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.loading import Loading


def write(working: Working) -> None:
    frame = end_moments.frame_of(working, members=30)
    working.require_size(sways=(frame.sways, 8))
    method = Cross(frame)
    working.say("about")
    end_moments.describe(working, frame)
    labels, order = _columns(method)
    columns = [
        Column(shared("end"), labels),
        Column("r", cells(method.stiffness[order]), working.unit(MOMENT)),
        Column(
            "Σr",
            cells((method.meets @ (method.stiffness @ method.meets))[order], method.meets[order].any(axis=1)),
            working.unit(MOMENT),
        ),
        Column(working.phrase("distribution_factor"), cells(method.factors[order])),
        Column(working.phrase("carry_factor"), cells(method.carry_over[order], scale=1.0)),
    ]
    working.table("factors", columns)
    working.say("how")
    if method.trials:
        _trials(working, method)
    for id in working.cases():
        with working.refusing():
            _case(working, method, Loading(frame.skeleton, id))


def _columns(method: Cross) -> tuple[list[str], list[int]]:
    """The labels of the table's columns, node by node, and where each is in the method's vectors."""
    frame, skeleton = method.frame, method.frame.skeleton
    springs = [skeleton.rows[frame.links[k]] for k in method.springs]
    labels = [frame.label(end) for end in frame.ends] + [f"ks@{row.owner}" for row in springs]
    nodes = [end.node for end in frame.ends] + [skeleton.geometry.node_index[row.owner] for row in springs]
    order = sorted(range(len(labels)), key=nodes.__getitem__)
    return [labels[k] for k in order], order


def _table(working: Working, method: Cross, key: str, distribution: Distribution, **values: Any) -> None:
    names: list[Text] = [working.phrase("fixed_end")]
    names += [working.phrase("carry" if k % 2 else "balance", n=k // 2 + 1) for k in range(len(distribution.steps))]
    names += [working.phrase("rest"), working.phrase("total")]
    terms = without_noise(np.array([distribution.fixed, *distribution.steps, distribution.rest, distribution.total]))
    # As by hand, every row has the same decimals: six digits of the largest moment.
    terms = np.round(terms, 5 - int(np.floor(np.log10(largest(terms) or 1.0)))) + 0.0
    columns = [Column(label, terms[:, k], working.unit(MOMENT)) for label, k in zip(*_columns(method), strict=True)]
    working.table(key, [Column(working.phrase("step"), names), *columns], totals=1, **values)


def _trials(working: Working, method: Cross) -> None:
    frame = method.frame
    sways = frame.labels[frame.rotations :]
    working.heading("trials")
    working.say("about_trials")
    for label, trial in zip(sways, method.trials, strict=True):
        _table(working, method, "trial", trial.distribution, sway=label, size=trial.size)
    working.formula(working.phrase("holding_links" if frame.links else "holding"))
    trials = [working.phrase("trial_of", sway=label) for label in sways]
    working.matrix("trial_forces", sways, trials, np.array([trial.holding for trial in method.trials]).T)


def _case(working: Working, method: Cross, loading: Loading) -> None:
    case, frame = method.solve(loading), method.frame
    end_moments.locked_state(working, frame, loading, case.locked)
    _table(working, method, "propped" if frame.sways else "table", case.propped)
    if frame.sways:
        _correction(working, method, case, loading)
    end_moments.compare(working, frame, loading, case.moments)


def _correction(working: Working, method: Cross, case: CrossCase, loading: Loading) -> None:
    frame, unit = method.frame, working.unit(MOMENT)
    sways, loads = frame.labels[frame.rotations :], case.locked.loads[frame.rotations :]
    resisted = "−Σ(Mi + Mj) ψ" + " + Σ p e" * bool(frame.links)
    parts = ((resisted, case.holding + loads), ("W", loads), ("H0", case.holding))
    columns = [Column(shared("unknown"), sways), *(Column(name, forces(loading, values)) for name, values in parts)]
    factors = np.where(largest(case.holding) > 1e-11 * loading.force_scale, case.factors, 0.0)
    sizes = np.array([trial.size for trial in method.trials])
    working.table(
        "correction", [*columns, Column("c", cells(factors)), Column(working.phrase("sway"), cells(factors * sizes))]
    )

    def column(header: Text, values: Floats) -> Column:
        return Column(header, forces(loading, values[: len(frame.ends)]), unit)

    columns = [end_moments.end_column(frame), column(working.phrase("no_sway"), case.propped.total)]
    for label, factor, trial in zip(sways, factors, method.trials, strict=True):
        columns.append(column(working.phrase("times_trial", sway=label), factor * trial.distribution.total))
    working.table("moments", [*columns, column("M", case.moments)])

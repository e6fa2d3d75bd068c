"""The figure that a reader can explore: its data, and the script that draws it."""

from collections.abc import Sequence
from typing import Any

import msgspec
import numpy as np

from kingpost.formats.common.figures.actions import self_weight
from kingpost.formats.common.figures.spatial import scene_data
from kingpost.formats.common.language import entries, say
from kingpost.formats.common.report.columns import cleaned, unit_of
from kingpost.formats.html.document import asset
from kingpost.formats.html.markup import words
from kingpost.model.arrays import Floats
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import Diagnostic
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import FREEDOMS, all_six, forces_of, freedoms_of, internal_forces_of, is_truss
from kingpost.model.records import Member, Support
from kingpost.model.results import CaseResults, Mechanism, Results
from kingpost.model.structure import Model
from kingpost.model.units import STRESS, unit_label

_SCRIPTS = ("camera.js", "drawing.js", "layers.js", "readout.js", "controls.js")


def viewer(
    subject: Model | Results, lang: str, mechanisms: Sequence[Mechanism] = (), problems: Sequence[Diagnostic] = ()
) -> str:
    """The nodes and members that the problems name are circled."""
    geometry = subject.geometry if isinstance(subject, Results) else Geometry(subject)
    data = scene_data(subject, lang) | _structure(geometry) | _words(geometry.model, lang)
    for case in data["cases"]:
        case["weight"] = self_weight(geometry.model, case["id"]).tolist()
    if isinstance(subject, Results):
        mechanisms, by_id = subject.mechanisms, {case["id"]: case for case in data["cases"]}
        for solved in subject.cases:
            by_id[solved.id] |= _values(solved)
    kind = geometry.model.kind
    data["mechanisms"] = [all_six(each.shape, kind).round(5).tolist() for each in mechanisms]
    data["flagged"] = {
        name: sorted({index[id] for each in problems for id in getattr(each, name) if id in index})
        for name, index in (("nodes", geometry.node_index), ("members", geometry.member_index))
    }
    # With no "<" in it, no text can close the script.
    text = msgspec.json.encode(data).decode().replace("<", "\\u003c")
    return (
        f'<div class="viewer"><noscript>{words(Phrase("page.no_script"), lang)}</noscript></div>\n'
        f'<script type="application/json" id="scene">{text}</script>\n'
        f'<script>\n"use strict";\n{"".join(map(asset, _SCRIPTS))}</script>'
    )


def _structure(geometry: Geometry) -> dict[str, Any]:
    model = geometry.model
    return {
        "plane": model.kind in ("plane_truss", "plane_frame"),
        "truss": is_truss(model.kind),
        "nodes": [node.id for node in model.nodes],
        "points": geometry.points.tolist(),
        "members": [member.id for member in model.members],
        "ends": geometry.ends.tolist(),
        "sections": list(map(_section_name, model.members)),
        "materials": [member.material for member in model.members],
        "hinges": [] if is_truss(model.kind) else _hinges(geometry),
        "supports": [_support(each, geometry) for each in model.supports],
    }


def _section_name(member: Member) -> str:
    return " + ".join(" → ".join(filter(None, (each.section, each.section_j))) for each in member.segments or [member])


def _hinges(geometry: Geometry) -> list[tuple[int, int]]:
    members = geometry.model.members
    return [
        (k, end)
        for k in geometry.special
        for end, releases in enumerate((members[k].releases_i, members[k].releases_j))
        if geometry.is_bar[k] or {"ry", "rz"} & set(releases)
    ]


def _support(support: Support, geometry: Geometry) -> dict[str, Any]:
    axes, names = support_axes(support.angle).tolist(), freedoms_of(geometry.model.kind)
    translations = [name for name in names if name.startswith("u")]
    return {
        "node": geometry.node_index[support.node],
        "fixed": list(support.fixed),
        "springs": support.springs,
        "angle": support.angle,
        "pinned": set(translations) <= set(support.fixed),
        "clamped": any(name in support.fixed for name in names if name.startswith("r")),
        "rollers": [axes[FREEDOMS.index(name)] for name in translations if name in support.fixed],
        "coils": [axes[FREEDOMS.index(name)] for name in translations if support.springs.get(name)],
        "turnsOnSpring": any(support.springs.get(name) for name in names if name.startswith("r")),
    }


def _words(model: Model, lang: str) -> dict[str, Any]:
    along, freedoms, forces = internal_forces_of(model.kind), freedoms_of(model.kind), forces_of(model.kind)
    said = {key: entry[lang] for key, entry in entries("page").items()}
    said |= {name: say(Phrase(f"figures.title_{name}"), lang) for name in along}
    units = {name: unit_of(model, name) for name in ("x", *along, *freedoms, *forces)}
    units["stress"] = unit_label(model.units, STRESS)
    return {"words": said, "units": units, "quantities": along, "freedoms": freedoms, "forces": forces}


def _values(case: CaseResults) -> dict[str, Any]:
    """`along` holds, for each quantity and member, its least and greatest value, with where they are if it varies."""
    geometry, kind = case.geometry, case.geometry.model.kind

    def at_nodes(names: Sequence[str], values: Floats) -> Any:
        return _short(
            np.column_stack([cleaned([case], name, each) for name, each in zip(names, values.T, strict=True)])
        )

    rows, along = np.arange(len(geometry.ends)), {}
    ends = (
        []
        if is_truss(kind)
        else [case.diagrams.at(rows, j * geometry.lengths, np.full(len(rows), not j)) for j in (0, 1)]
    )
    for name in internal_forces_of(kind):
        found = case.diagrams.extremes(name)
        columns = [cleaned([case], name, each) for each in (found.min, found.max, *(end[name] for end in ends))]
        along[name] = _short(np.column_stack(columns + [found.min_at, found.max_at] * bool(ends)))
    return {
        "along": along,
        "stress": _short(np.where(cleaned([case], "N", case.N), case.stress, 0.0)),
        "moved": at_nodes(freedoms_of(kind), case.displacements),
        "held": at_nodes(
            forces_of(kind), case.reactions[[geometry.node_index[s.node] for s in geometry.model.supports]]
        ),
    }


def _short(values: Floats) -> Any:
    """To eight digits, which keeps the page small."""
    return np.array([float(f"{each:.8g}") for each in values.ravel().tolist()]).reshape(values.shape).tolist()

"""The student's choice of redundants: from their names to a primary structure."""

from collections.abc import Sequence

import numpy as np

from kingpost.model.diagnostics import UsageError, listed, suggestion
from kingpost.model.structure import Model
from kingpost.solver.methods.force import Force, primary_rows
from kingpost.solver.methods.structure.skeleton import Skeleton


def with_redundants(model: Model, names: Sequence[str]) -> Force:
    """A name is a row's label, a reaction such as `D:fx`, a bar's id, or a frame member's id for all its forces."""
    skeleton = Skeleton(model)
    if not names:
        return Force(skeleton)
    held = np.flatnonzero(skeleton.held).tolist()
    reactions = dict(zip(map(_key, skeleton.labels(held, as_force=True)), held, strict=True))
    if props := [reactions[key] for key in dict.fromkeys(map(_key, names)) if key in reactions]:
        skeleton = Skeleton(model, props)
    chosen = [row for name in names for row in _rows_named(skeleton, name, list(reactions))]
    _check(skeleton, chosen)
    return Force(skeleton, chosen)


def _key(label: str) -> str:
    owner, colon, force = label.rpartition(":")
    return f"{owner.strip()}:{force.strip().rstrip('′' + chr(39)).lower()}" if colon else label


def _rows_named(skeleton: Skeleton, name: str, reactions: list[str]) -> list[int]:
    rows = skeleton.rows
    found = [r for r, row in enumerate(rows) if row.owner == name and row.freedom is None]
    found = found or [r for r, row in enumerate(rows) if _key(row.label) == _key(name)]
    if found:
        return found
    known = [*(row.label for row in rows), *reactions]
    owner = name.rpartition(":")[0] or name
    own = [label for label in known if label.rpartition(":")[0] == owner]
    cure = f"use {listed(own, 12, 'or')}" if own else suggestion(name, known)
    raise UsageError.of(f"--redundants: {name!r} is not a member force or a reaction of this structure", help=cure)


def _check(skeleton: Skeleton, chosen: list[int]) -> None:
    labels = [skeleton.rows[r].label for r in chosen]
    if twice := [label for k, label in enumerate(labels) if chosen[k] in chosen[:k]]:
        raise UsageError.of(f"--redundants names {twice[0]} twice", help="name each redundant once")
    sound: list[int] = []
    for row in chosen:
        if len(primary_rows(skeleton, [*sound, row])) == len(skeleton.free):
            sound.append(row)
    if sound == chosen:
        return
    valid = [skeleton.rows[r].label for r in Force(skeleton, sound).redundants]
    cure = f"one valid choice is --redundants {','.join(valid)}" if valid else "leave --redundants out"
    if len(chosen) > len(valid):
        message = f"--redundants names {len(chosen)}, and the degree of indeterminacy is {len(valid)}"
    else:
        needed = [label for row, label in zip(chosen, labels, strict=True) if row not in sound]
        message = f"--redundants: without {listed(labels, 12)} the primary structure is unstable; keep {listed(needed)}"
    raise UsageError.of(message, help=cure)

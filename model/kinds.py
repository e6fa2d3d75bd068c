"""The five kinds of structure, each a selection of a node's six freedoms."""

from typing import Literal

import numpy as np

from kingpost.model.arrays import Floats

Kind = Literal["plane_truss", "plane_frame", "grid", "space_truss", "space_frame"]
Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Direction = Literal["x", "y", "z", "X", "Y", "Z"]

FREEDOMS: tuple[Freedom, ...] = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
# The internal forces at a cut, in the order of the local freedoms that they act along.
INTERNAL_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
DEFLECTIONS = ("dx", "dy", "dz")

# Which of the six each kind uses.
COMPONENTS: dict[Kind, tuple[int, ...]] = {
    "plane_truss": (0, 1),
    "plane_frame": (0, 1, 5),
    "grid": (2, 3, 4),
    "space_truss": (0, 1, 2),
    "space_frame": (0, 1, 2, 3, 4, 5),
}
KINDS = tuple(COMPONENTS)


def freedoms_of(kind: Kind) -> tuple[Freedom, ...]:
    return tuple(FREEDOMS[k] for k in COMPONENTS[kind])


def forces_of(kind: Kind) -> tuple[str, ...]:
    return tuple(FORCES[k] for k in COMPONENTS[kind])


def internal_forces_of(kind: Kind) -> tuple[str, ...]:
    return ("N",) if is_truss(kind) else tuple(INTERNAL_FORCES[k] for k in COMPONENTS[kind])


def deflections_of(kind: Kind) -> tuple[str, ...]:
    return tuple(DEFLECTIONS[k] for k in COMPONENTS[kind] if k < 3)


def is_truss(kind: Kind) -> bool:
    return kind in ("plane_truss", "space_truss")


def is_flat(kind: Kind) -> bool:
    """Whether every node lies in one plane parallel to X-Y."""
    return kind in ("plane_truss", "plane_frame", "grid")


def all_six(values: Floats, kind: Kind) -> Floats:
    """Widens [..., freedom of the kind] to [..., 6], with zeros."""
    full = np.zeros((*values.shape[:-1], 6))
    full[..., COMPONENTS[kind]] = values
    return full

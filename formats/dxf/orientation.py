"""The kind of structure that a drawing shows, and how its axes become the model's."""

from dataclasses import dataclass

import numpy as np

from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.vocabulary import ACTIONS, PROPERTIES
from kingpost.model.arrays import Floats
from kingpost.model.kinds import Kind, is_flat

_WORLD = np.eye(3)
_NEARLY_FLAT = 1e-3
# The keys that end in the letter of an axis, by their stems: along it, or about it.
_ALONG, _ABOUT = ("f", "w", "u", "k"), ("m", "t", "r", "kr")
DIRECTED = {stem + axis: (stem, k) for stem in _ALONG + _ABOUT for k, axis in enumerate("xyz")}


@dataclass
class Orientation:
    """The rows of `axes` are the model's axes in the drawing. `letters` turns the X, Y and Z of texts into them."""

    kind: Kind
    axes: Floats
    offset: Floats
    letters: Floats
    up: int

    def to_model(self, points: Floats) -> Floats:
        turned = points.copy() if np.array_equal(self.axes, _WORLD) else (points - self.offset) @ self.axes.T
        if is_flat(self.kind) and len(points):
            turned[:, 2] = np.median(turned[:, 2]) if np.array_equal(self.axes, _WORLD) else 0.0
        return turned + 0.0

    def letters_of(self, mark: Mark) -> Floats:
        """What a side file supplied is in the model's axes."""
        return _WORLD if mark.is_supplied else self.letters

    def axis(self, letter: int, mark: Mark, reading: Reading) -> tuple[int, float]:
        """The model's axis for a text's X, Y or Z, and the sign that it takes."""
        column = self.letters_of(mark)[:, letter]
        axis = int(np.argmax(np.abs(column)))
        if abs(column[axis]) < 1 - 1e-9:
            message = f"{mark.quoted} acts along {'XYZ'[letter]}, which is askew to the plane of the structure"
            reading.log.error(message, reading.at(mark), "make it a space model with --kind")
        return axis, float(np.sign(column[axis]))


def orient(points: Floats, tolerance: float, reading: Reading) -> Orientation:
    stated: Kind | None = reading.settings.get("kind")
    up = "xyz".index(reading.settings["up"]) if "up" in reading.settings else None
    axes = _plane(points, tolerance, _WORLD[2 if up is None else up])
    is_level = axes is _WORLD
    if stated and is_flat(stated) and axes is None:
        far = points[np.argmax(np.abs(points[:, 2] - np.median(points[:, 2])))]
        cure = "flatten it in CAD, raise --tolerance, or make the kind space_truss or space_frame"
        raise reading.log.fatal(f"the drawing is not flat, as a {stated} must be", reading.place("", far), cure)
    if axes is None and not stated:
        _question_depth(points, reading)
    used = _directions(reading)
    letters = _WORLD
    if axes is not None and not is_level:
        # Someone who draws in an elevation may call its upright Y, as the screen does, or Z, as the file does.
        is_world = up is not None or bool(used & {(False, 2), (True, 0), (True, 1)})
        is_world |= any(
            "uz" in each.values.get("fix", ()) and not mark.is_supplied for mark, each in reading.statements("support")
        )
        letters = axes if is_world else _WORLD
    kind = stated or _likely_kind(reading, axes, letters, used, up)
    if axes is None or not is_flat(kind):
        return Orientation(kind, _WORLD, np.zeros(3), _WORLD, 2 if up is None else up)
    if is_level:
        return Orientation(kind, _WORLD, np.zeros(3), _WORLD, 2 if kind == "grid" else 0 if up == 0 else 1)
    offset = axes[2] * float(np.median(points @ axes[2]))
    message = (
        f"the drawing is flat, but not in X-Y: the model's x is its {_named(axes[0])}, and y its {_named(axes[1])}"
    )
    if used:
        message += f"; X, Y and Z in its texts are read as the {'model' if letters is _WORLD else 'drawing'}'s"
    is_doubtful = letters is _WORLD and (False, 1) in used and (False, 0) not in used and abs(axes[0, 1]) > 1e-9
    say = reading.log.warning if is_doubtful else reading.log.note
    say(message, reading.place(), "--up z reads the texts in the drawing's axes; a space --kind keeps those axes")
    return Orientation(kind, axes, offset, letters, 2 if kind == "grid" else 1)


def _question_depth(points: Floats, reading: Reading) -> None:
    """One end that was snapped to the wrong elevation makes a plane drawing a space structure."""
    extents = np.ptp(points, axis=0)
    if (depth := extents.min()) < _NEARLY_FLAT * extents.max():
        axis = int(extents.argmin())
        far = points[np.argmax(np.abs(points[:, axis] - np.median(points[:, axis])))]
        message = f"the drawing is read as a space structure, but is only {depth:.3g} deep in {'XYZ'[axis]}"
        cure = f"if it is meant to be flat, flatten it in CAD or give --tolerance {2 * depth:.2g}"
        reading.log.warning(message, reading.place("", far), cure)


def _named(axis: Floats) -> str:
    k = int(np.argmax(np.abs(axis)))
    return (
        f"{'-' * int(axis[k] < 0)}{'XYZ'[k]}" if abs(axis[k]) == 1 else f"({', '.join(f'{v + 0:.4g}' for v in axis)})"
    )


def _plane(points: Floats, tolerance: float, up: Floats) -> Floats | None:
    """The axes of the plane in which all the points lie, with x level and y as near to up as can be."""
    extents = np.ptp(points, axis=0)
    if extents[2] <= tolerance:
        return _WORLD
    if (extents <= tolerance).any():
        normal = _WORLD[1 if extents[1] <= tolerance else 0]
    else:
        centred = points - points.mean(axis=0)
        directions = np.linalg.eigh(centred.T @ centred)[1].T
        normal = directions[0]
        upright = np.cross(directions[2], up)
        if upright.any() and np.ptp(centred @ upright) <= tolerance * np.linalg.norm(upright):
            normal = upright / np.linalg.norm(upright)
        if np.ptp(centred @ normal) > tolerance:
            return None
    x = np.cross(up, normal)
    if np.linalg.norm(x) < 1e-9:
        return None
    x /= np.linalg.norm(x)
    y = np.cross(normal, x)
    x *= np.sign(x[np.argmax(np.abs(x) > 1e-9)])
    return np.asarray(np.array([x, y, np.cross(x, y)]) + 0.0)


def _directions(reading: Reading) -> set[tuple[bool, int]]:
    """Whether each load, spring or settlement is about or along an axis, and which."""
    used = set()
    for mark, statement in reading.statements("support", *ACTIONS):
        for name, value in () if mark.is_supplied else statement.values.items():
            if name in DIRECTED and value and "local" not in statement.values:
                used.add((DIRECTED[name][0] in _ABOUT, DIRECTED[name][1]))
    return used


def _likely_kind(
    reading: Reading, axes: Floats | None, letters: Floats, used: set[tuple[bool, int]], up: int | None
) -> Kind:
    said = {
        name if name != "type" else value
        for mark in reading.marks
        for statement in mark.statements
        for name, value in statement.about("support", "hinge", *PROPERTIES).items()
        if value
    }
    is_frame = bool(said & {"Iz", "Iy", "J", "hinge", "releases_i", "releases_j", "frame"})
    is_frame |= any(about for about, _ in used) or ("fixed" in said and "A" not in said)
    space: Kind = "space_frame" if is_frame else "space_truss"
    if axes is None:
        return space
    # Forces in the plane and moments about its normal, or else the reverse.
    within = {bool(abs(abs(letters[2, axis]) - about) < 1e-9) for about, axis in used}
    if axes is _WORLD and (within == {False} or (up == 2 and not within)):
        return "grid" if "A" not in said or is_frame else space
    is_askew = any(np.abs(letters[:, axis]).max() < 1 - 1e-9 for _, axis in used)
    weighed = any("self_weight" in each.values for mark in reading.marks for each in mark.statements)
    is_tilted = axes is not _WORLD and np.abs(axes[1]).max() < 1 - 1e-9
    if False in within or is_askew or (axes is _WORLD and up == 2) or (is_tilted and (used or weighed)):
        return space
    return "plane_frame" if is_frame else "plane_truss"

"""Structures to draw, and geometry that checks a drawing without the code that made it."""

from itertools import pairwise, product

import numpy as np

import kingpost
from kingpost.model.records import Units


def frame(kind="plane_frame"):
    model = kingpost.Model(kind, units=Units("m", "kN"))
    model.add_material("steel", E=2e8, G=8e7, alpha=1e-5, weight_density=77)
    model.add_section("tube", A=0.01, Iz=1e-4, Iy=1e-4, J=2e-4)
    return model


def beam(parts=1, backwards=False, kind="plane_frame"):
    """Simply supported over 6 m under 10 kN/m: M = 45 and V = 30, and it sags 5wL⁴/384EI = 0.0084375."""
    model = frame(kind)
    for k in range(parts + 1):
        model.add_node(k, 6 * k / parts)
    for k, ends in enumerate(pairwise(range(parts + 1))):
        model.add_member(f"m{k}", *(ends[::-1] if backwards else ends))
        model.add_distributed_load(f"m{k}", "Z" if kind == "grid" else "Y", -10)
    model.add_support(0, "uz rx" if kind == "grid" else "pinned")
    model.add_support(parts, "uz" if kind == "grid" else "uy")
    return model


def triangle(origin=(0, 0), scale=1):
    """A 3-4-5 truss with 60 down at its apex: the rafters carry -50 and the tie 40."""
    model = frame("plane_truss")
    for id, x, y in (("A", 0, 0), ("B", 8, 0), ("C", 4, 3)):
        model.add_node(id, origin[0] + scale * x, origin[1] + scale * y)
    for id, i, j in (("tie", "A", "B"), ("left", "A", "C"), ("right", "C", "B")):
        model.add_member(id, i, j)
    model.add_support("A", "pinned")
    model.add_support("B", "uy")
    model.add_nodal_load("C", fy=-60, case="dead")
    return model


def building(bays, depth, storeys, up="Z"):
    """A regular space frame of 4 m cubes, in which many members line up."""
    model = frame("space_frame")
    spots = list(product(range(bays + 1), range(depth + 1), range(storeys + 1)))
    for x, y, z in spots:
        model.add_node(f"{x}.{y}.{z}", *((4 * x, 4 * y, 4 * z) if up == "Z" else (4 * x, 4 * z, -4 * y)))
    for x, y, z in spots:
        here = f"{x}.{y}.{z}"
        if z == 0:
            model.add_support(here, "fixed")
            continue
        model.add_member(len(model.members) + 1, f"{x}.{y}.{z - 1}", here)
        for other in [f"{x - 1}.{y}.{z}"] * (x > 0) + [f"{x}.{y - 1}.{z}"] * (y > 0):
            model.add_distributed_load(model.add_member(len(model.members) + 1, other, here).id, up, -10)
        if x == 0:
            model.add_nodal_load(here, fx=5)
    return model


def rectangle(centre, width, height, angle):
    right, up = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    return np.array(
        [centre + x * width / 2 * right + y * height / 2 * up for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    )


def _area_shared(polygon, other):
    """Clips one convex polygon by each side of the other."""
    for a, b in zip(other, np.roll(other, -1, axis=0), strict=True):
        depths = [(b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]) for p in polygon]
        kept = []
        for k, (point, depth) in enumerate(zip(polygon, depths, strict=True)):
            if (depth > 0) != (depths[k - 1] > 0):
                kept.append(point + (polygon[k - 1] - point) * depth / (depth - depths[k - 1]))
            if depth > 0:
                kept.append(point)
        if not (polygon := kept):
            return 0.0
    x, y = (np.array(polygon) - polygon[0]).T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def collisions(texts):
    """The pairs that overlap, among (text, four corners anticlockwise)."""
    corners = np.array([each for _, each in texts]).reshape(-1, 4, 2)
    low, high = corners.min(axis=1), corners.max(axis=1)
    near = np.triu(((low[:, None] < high) & (low < high[:, None])).all(axis=2), 1)
    return [(texts[a][0], texts[b][0]) for a, b in np.argwhere(near) if _area_shared(corners[a], corners[b]) > 0]

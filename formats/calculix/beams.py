"""The solid rectangle, and the material, that stand for a frame member's section.

CalculiX expands a beam into bricks, so it cannot be given A, I and J. The rectangle has the section's radii of
gyration, and its E gives it the section's EA and EI. Its two shear moduli then set its torsion and its shear.
"""

from typing import NamedTuple

from kingpost.model.kinds import Kind
from kingpost.model.records import Material, Section

# A shear modulus this many times E leaves no shear deformation to speak of.
_NO_SHEAR = 100.0
# Bricks more slender than this lose digits.
_SLENDEREST = 100


class Rectangle(NamedTuple):
    """`depth` is along local y. `excess` is the 12EI/GAs that it has beyond the member's: a length squared."""

    depth: float
    width: float
    E: float
    Gxy: float
    Gxz: float
    excess: float = 0.0


def rectangle_for(section: Section, material: Material, kind: Kind, length: float) -> Rectangle:
    E, G = material.E, material.G
    if kind == "grid":
        # A has no effect, so the square's size is free: that which gives the shear area, or else a slender one.
        side = max((6 * section.J / section.Az) ** 0.5 if section.Az else 0.0, length / _SLENDEREST)
        shear = 6 * G * section.J / side**4
        excess = 12 * E * section.Iy * (1 / (shear * side**2) - (1 / (G * section.Az) if section.Az else 0.0))
        return Rectangle(side, side, 12 * E * section.Iy / side**4, shear, shear, excess)
    depth = (12 * section.Iz / section.A) ** 0.5
    width = depth if kind == "plane_frame" else (12 * section.Iy / section.A) ** 0.5
    area = depth * width
    modulus = E * section.A / area
    wanted_xy, wanted_xz = (G * given / area or _NO_SHEAR * modulus for given in (section.Ay, section.Az))
    if kind == "plane_frame":
        return Rectangle(depth, width, modulus, wanted_xy, modulus / 2)
    # With these moduli the rectangle does not warp, so that a joint, which stops warping, does not stiffen it.
    Gxy, Gxz = 6 * G * section.J / (area * width**2), 6 * G * section.J / (area * depth**2)
    excess = modulus * max(abs(1 / Gxy - 1 / wanted_xy) * depth**2, abs(1 / Gxz - 1 / wanted_xz) * width**2)
    return Rectangle(depth, width, modulus, Gxy, Gxz, excess)

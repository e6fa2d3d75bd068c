"""The nodal loads that move a uniform member's ends as its own loads do: minus its fixed-end forces."""

import numpy as np

from kingpost.formats.common.equivalents.spans import Span
from kingpost.model.arrays import Floats
from kingpost.model.records import Material, Section, Temperature


def of_load(span: Span, length: float, material: Material, section: Section) -> Floats:
    """[end, fx to mz] in local axes. By reciprocity, each is the load's work on the shape of that end's movement."""
    loads = np.zeros((2, 6))
    planes = ((1, 5, 1.0, section.Iz, section.Ay), (2, 4, -1.0, section.Iy, section.Az))
    for x, load in span.points():
        s = x / length
        loads[:, [0, 3]] += np.outer([1 - s, s], load[[0, 3]])
        for force, moment, sign, inertia, shear_area in planes:
            phi = 12 * material.E * inertia / (material.G * shear_area * length**2) if material.G * shear_area else 0.0
            deflection, rotation = _shapes(s, length, phi)
            work = deflection * load[force] + rotation * sign * load[moment]
            loads[:, force] += work[::2]
            loads[:, moment] += sign * work[1::2]
    return loads


def _shapes(s: float, length: float, phi: float) -> tuple[Floats, Floats]:
    """The deflection and rotation of a Timoshenko beam at a share s of its length, for unit v and θ at i, then at j."""
    rise, arch = 3 * s**2 - 2 * s**3 + phi * s, s * (1 - s)
    deflection = [1 + phi - rise, length * arch * (1 - s + phi / 2), rise, -length * arch * (s + phi / 2)]
    rotation = [-6 * arch / length, (1 - s) * (1 - 3 * s + phi), 6 * arch / length, s * (3 * s - 2 + phi)]
    return np.array(deflection) / (1 + phi), np.array(rotation) / (1 + phi)


def of_temperature(heat: Temperature, material: Material, section: Section) -> Floats:
    """[end, fx to mz] in local axes."""
    at_j = [section.A * heat.dT, 0.0, 0.0, 0.0, section.Iy * heat.gradient_z, -section.Iz * heat.gradient_y]
    return np.outer([-1.0, 1.0], at_j) * material.E * material.alpha

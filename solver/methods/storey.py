"""A storey shear, shared among plane frames under a slab that is rigid in its plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, degrees
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.geometry import support_axes


class Frame(NamedTuple):
    """It passes through (x, y) at an angle in degrees from X, and resists only in that plane, with stiffness k."""

    id: str
    k: float
    x: float
    y: float
    angle: float


@dataclass
class Share:
    """One shear. `torque`, and `movement` (dx, dy, φ), are at the centre of torsion. The others go by frame."""

    angle: float
    torque: float
    movement: Floats
    direct: Floats
    torsional: Floats

    @property
    def shears(self) -> Floats:
        return self.direct + self.torsional


def instability(frames: Sequence[Frame]) -> str:
    """`parallel` or `concurrent` if the frames cannot hold the slab; otherwise ""."""
    cosines = np.array([support_axes(frame.angle)[0, :2] for frame in frames])
    if len(frames) < 2 or np.linalg.svd(cosines, compute_uv=False)[1] < 1e-6:
        return "parallel"
    points = np.array([(frame.x, frame.y) for frame in frames])
    points -= points.mean(axis=0)
    arms = points[:, 0] * cosines[:, 1] - points[:, 1] * cosines[:, 0]
    misses = arms - cosines @ np.linalg.lstsq(cosines, arms, rcond=None)[0]
    return "concurrent" if np.abs(misses).max() <= 1e-6 * np.abs(points).max() else ""


class Storey:
    """K is about the origin. `arms` are from the origin too, and `own_arms` from the centre of torsion."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.frames = frames
        self.k, self.x, self.y = np.array([(frame.k, frame.x, frame.y) for frame in frames], dtype=float).T
        self.cosines = np.array([support_axes(frame.angle)[0, :2] for frame in frames])
        c, s = self.cosines.T
        self.arms = self.x * s - self.y * c
        g = np.column_stack([c, s, self.arms])
        self.K: Floats = g.T @ (self.k[:, None] * g)
        (xx, xy, A), (_, yy, B) = self.K[:2].tolist()
        self.Q = xx * yy - xy**2
        self.centre = ((B * xx - A * xy) / self.Q, (B * xy - A * yy) / self.Q)
        self.own_arms = (self.x - self.centre[0]) * s - (self.y - self.centre[1]) * c
        self.J = float(self.k @ self.own_arms**2)
        half, xy = without_noise(np.array([(xx - yy) / 2, xy]), xx + yy).tolist()
        # The stiffer principal direction, in degrees from X.
        self.alpha = degrees(atan2(xy, half)) / 2
        self.K1, self.K2 = ((xx + yy) / 2 + sign * float(np.hypot(half, xy)) for sign in (1, -1))

    def share(self, shear: float, angle: float, load_centre: tuple[float, float]) -> Share:
        force = shear * support_axes(angle)[0, :2]
        ex, ey = np.subtract(load_centre, self.centre)
        torque = float(ex * force[1] - ey * force[0])
        slide, turn = np.linalg.solve(self.K[:2, :2], force), torque / self.J
        return Share(
            angle, torque, np.append(slide, turn), self.k * (self.cosines @ slide), self.k * self.own_arms * turn
        )

    def worst(self, shear: float, load_centre: tuple[float, float]) -> tuple[Floats, Floats]:
        """Each frame's largest shear, and the direction of the storey shear that causes it, in degrees."""
        along = np.array([self.share(abs(shear), angle, load_centre).shears for angle in (0, 90)])
        along_x, along_y = without_noise(along)
        return np.hypot(along_x, along_y), np.degrees(np.arctan2(along_y, along_x))

    def resultant(self, share: Share, about: tuple[float, float]) -> Floats:
        """The sum of the frames' shears along X and along Y, and their moment about a point."""
        c, s = self.cosines.T
        arms = (self.x - about[0]) * s - (self.y - about[1]) * c
        return np.array([each @ share.shears for each in (c, s, arms)])

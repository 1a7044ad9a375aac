"""Transmission error where no pair of involutes is in contact.

With a contact ratio under 1 there is a gap between the end of one pair's contact and the start of the next. A
corner of one tooth (its tip, or the edge of its undercut) then slides on the other and carries the drive
across. No formula covers all those contacts, so the outlines themselves are rolled together.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Points, Reals
from .mesh import Mesh
from .outline import gear_outline
from .roots import Root
from .teeth import Toothing

STEPS = 160
"""Positions of the pinion in one pitch."""
REFINE = 8
"""The lag peaks where one pair hands over to the next, so each pair's is interpolated this much finer."""
NO_CONTACT = 1e3
"""The lag, in base pitches, of a pair of teeth that cannot touch."""


@dataclass(frozen=True)
class Lag:
    """The unloaded transmission error over one pitch.

    `error` is its peak-to-peak value, in mm on the line of action. `speed_error` is the largest change of the
    wheel's speed, as a fraction of its mean.
    """

    error: float
    speed_error: float

    @property
    def drives(self) -> bool:
        """False if the teeth slip past one another, or if the wheel must stop or leap to let them pass."""
        return self.speed_error < 1


def rolling_lag(mesh: Mesh, pinion_root: Root, wheel_root: Root, overlap: float = 0) -> Lag:
    """Turn the pinion through a pitch, with the wheel held back against it.

    `overlap` is the overlap ratio of helical teeth.
    """
    pitch = mesh.pinion.base_pitch
    middle = sum(mesh.path(pinion_root.form_radius, wheel_root.form_radius)) / 2
    places = middle + pitch * np.linspace(-1.5, 1.5, 3 * STEPS + 1)
    one_pair = _pair_lag(mesh, _side(mesh.pinion, pinion_root), _side(mesh.wheel, wheel_root), places)
    fine = np.interp(np.arange(3 * STEPS * REFINE) / REFINE, np.arange(len(places)), one_pair)
    section = fine.reshape(3, -1).min(axis=0)
    # Across a helical face the sections are at different phases, and the one that lags least drives.
    across = min(round(overlap * len(section)), len(section) - 1)
    lag = np.lib.stride_tricks.sliding_window_view(np.r_[section, section[:across]], across + 1).min(axis=1)
    if lag.max() > pitch:
        return Lag(math.inf, math.inf)
    return Lag(float(np.ptp(lag)), float(abs(lag - np.roll(lag, REFINE)).max() * STEPS / pitch))


def _side(gear: Toothing, root: Root) -> Points:
    """The +Y side of the tooth on +X, by rising radius, shape (curves, points). Corners end the rows."""
    outline = gear_outline(gear, root, 1e-5 * gear.module)
    tooth = outline.curves[: len(outline.curves) // gear.teeth]
    rows = [curve.point(np.linspace(0, 1, 200)) for curve in tooth]
    rows = [row for row in rows if row[100].imag > 0 and np.ptp(abs(row)) > 1e-7 * gear.module]
    rising = [row if abs(row[0]) < abs(row[-1]) else row[::-1] for row in rows]
    return np.array(sorted(rising, key=lambda row: abs(row[0])))


def _pair_lag(mesh: Mesh, pinion: Points, wheel: Points, places: Reals) -> Reals:
    """How far the wheel must fall back to touch one tooth of the pinion, with that at each of the places."""
    points = mesh.seen_from_wheel(pinion[:, np.r_[0:199:2, 199]].ravel(), places)
    radii, angles = abs(points), np.angle(points)
    side_radii, side_angles = abs(wheel).ravel(), np.angle(wheel).ravel()
    gaps = angles - np.interp(radii, side_radii, side_angles, left=-np.inf, right=-np.inf)
    least = gaps.min(axis=1)
    # A corner of the wheel touches between two of the pinion's points, where their chord crosses its circle.
    for corner in np.r_[wheel[:, 0], wheel[-1, -1]]:
        beyond = radii - abs(corner)
        step, point = np.nonzero(beyond[:, :-1] * beyond[:, 1:] < 0)
        share = beyond[step, point] / (beyond[step, point] - beyond[step, point + 1])
        crossing = points[step, point] * (1 - share) + points[step, point + 1] * share
        np.minimum.at(least, step, np.angle(crossing) - np.angle(corner))
    lag: Reals = np.minimum(least * mesh.wheel.base_radius, NO_CONTACT * mesh.pinion.base_pitch)
    return lag

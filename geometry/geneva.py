"""Geometry of an external Geneva drive. The pin enters tangent to the slot, so there is no impact.

The driver turns about the origin with its pin on -X at angle 0, the middle of the dwell. The wheel's axis is
on +X, and its own outline has a slot on +X.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Points, Reals
from .curves import Arc, Line
from .outlines import Outline
from .solving import boundary

SHALLOWEST, DEEPEST, SPARE = 0.02, 0.5, 0.002
"""In radii of the locking disc: the least hollow of its relief, the furthest that the relief may go behind
the axis, and how much deeper it is cut than the sampled sweep of the wheel demands."""

HORN_ROOM = 0.02
"""In the same radii, how far beyond the clearance the wheel's tips must pass the horns of the disc."""


@dataclass(frozen=True)
class Indexing:
    """The motion, which depends on the number of slots alone. The wheel turns against the driver."""

    slots: int

    @property
    def half_step(self) -> float:
        return math.pi / self.slots

    @property
    def half_index(self) -> float:
        """The driver's turn from the pin's entry to the line of centres."""
        return math.pi / 2 - self.half_step

    @property
    def crank(self) -> float:
        """The crank radius over the centre distance."""
        return math.sin(self.half_step)

    def __call__(self, angle: Any) -> Reals:
        """How far the wheel has turned at a driver's angle, and the first two derivatives of that."""
        turns, within = np.divmod(angle, math.tau)
        k, crank = self.crank, np.clip(within - math.pi, -self.half_index, self.half_index)
        driven = abs(within - math.pi) < self.half_index
        square = 1 + k * k - 2 * k * np.cos(crank)
        return np.array(
            [
                (2 * turns + 1) * self.half_step + np.arctan2(k * np.sin(crank), 1 - k * np.cos(crank)),
                driven * k * (np.cos(crank) - k) / square,
                driven * k * (k * k - 1) * np.sin(crank) / square**2,
            ]
        )

    def wheel_turn(self, angle: Any) -> Any:
        """The direction of the wheel's own +X."""
        return math.pi + self.half_step - self(angle)[0]

    @property
    def peak_speed_ratio(self) -> float:
        return self.crank / (1 - self.crank)

    @property
    def peak_acceleration(self) -> float:
        quarter = (1 + self.crank**2) / (4 * self.crank)
        return float(self(math.pi - math.acos(2 / (quarter + math.sqrt(quarter**2 + 2))))[2])


@dataclass(frozen=True)
class Drive:
    """The sizes. Slots and locking arcs stand off from the pin and from the disc by `clearance`."""

    motion: Indexing
    distance: float
    pin_radius: float
    lock_radius: float
    clearance: float

    @property
    def crank_radius(self) -> float:
        return self.distance * self.motion.crank

    @property
    def mouth(self) -> complex:
        """The outer corner of the slot on +X, level with the pin's centre at the moment of entry."""
        return complex(self.distance * math.cos(self.motion.half_step), self.pin_radius + self.clearance)

    @property
    def wheel_radius(self) -> float:
        return abs(self.mouth)

    @property
    def root_radius(self) -> float:
        """From the wheel's axis to the bottom of a slot."""
        return self.distance - self.crank_radius - self.mouth.imag

    @property
    def web(self) -> float:
        """The material between the bottoms of neighbouring slots."""
        return 2 * ((self.distance - self.crank_radius) * self.motion.crank - self.mouth.imag)

    @property
    def tip_width(self) -> float:
        """From a slot's side to the circle of the locking arc beside it."""
        return self.crank_radius - self.mouth.imag - self.lock_radius - self.clearance

    @property
    def locks(self) -> bool:
        """Whether the disc reaches within the wheel's rim."""
        return self.lock_radius > abs(self.distance - self.wheel_radius)

    @property
    def play(self) -> float:
        """The wheel's angular backlash in the middle of the dwell, in radians."""
        return 2 * (self._crossing(self.lock_radius + self.clearance) - self._crossing(self.lock_radius))

    def _crossing(self, radius: float) -> float:
        """The wheel's angle from the line of centres to where a circle about the driver cuts the rim."""
        gap = self.distance - self.wheel_radius
        return 2 * math.asin(math.sqrt((radius**2 - gap**2) / (4 * self.distance * self.wheel_radius)))

    @cached_property
    def _rim_and_lock(self) -> tuple[Arc, Arc]:
        """The wheel's outline from `mouth` to the far end of the next locking arc."""
        half, start = self.motion.half_step, cmath.phase(self.mouth)
        end = half - self._crossing(self.lock_radius + self.clearance)
        rim, center = Arc(0, self.wheel_radius, start, end - start), cmath.rect(self.distance, half)
        return rim, Arc.about(center, rim.end, -2 * cmath.phase((center - rim.end) / center))

    def wheel(self) -> Outline:
        rim, lock = self._rim_and_lock
        bottom = Arc(self.distance - self.crank_radius, self.mouth.imag, -math.pi / 2, -math.pi)
        slot = Line(self.mouth.conjugate(), bottom.start), bottom, Line(bottom.end, self.mouth)
        far_rim = rim.mirrored().reversed().moved(cmath.rect(1, 2 * self.motion.half_step))
        return Outline((*slot, rim, lock, far_rim), self.motion.slots)

    def disc(self) -> Outline:
        """The locking disc. Its round part spans the dwell exactly, and one arc relieves the rest."""
        return Outline(self._disc(self.relief))

    def _disc(self, relief: float) -> tuple[Arc, Arc]:
        half = math.pi - self.motion.half_index
        land = Arc(0, self.lock_radius, -half, 2 * half)
        return land, Arc.joining(
            land.end, land.start, -4 * math.atan2(-land.end.real - relief, land.end.imag)
        )

    @property
    def can_be_relieved(self) -> bool:
        """Whether some relief cut lets the wheel's tips clear the corners of the locking disc."""
        relief = -DEEPEST * self.lock_radius
        land = self._disc(relief)[0]
        nearest = min(abs(self._tip_paths - horn).min() for horn in (land.start, land.end))
        return nearest > self.clearance + HORN_ROOM * self.lock_radius and self._clears(relief)

    @cached_property
    def relief(self) -> float:
        """The position of the shallowest relief cut that clears the wheel, in mm from the axis toward the
        pin.

        The textbook relief (the wheel's rim drawn in mid-index) is too shallow: the wheel's tips would hit
        it.
        """
        radius = self.lock_radius
        shallowest = radius * (self.motion.crank - SHALLOWEST)
        share = boundary(lambda share: self._clears(share * radius), -DEEPEST, shallowest / radius, 1e-5)
        return (share - SPARE) * radius

    @property
    def relief_radius(self) -> float:
        return self._disc(self.relief)[1].radius

    def _paths(self, points: Points, steps: int) -> Points:
        """Where points of the wheel go during an index, as the driver sees them."""
        angles = math.pi + self.motion.half_index * np.linspace(-1, 1, steps + 1)[:, None]
        placed = self.distance + points * np.exp(1j * self.motion.wheel_turn(angles))
        return np.ravel(placed * np.exp(-1j * angles))

    @cached_property
    def _tip_paths(self) -> Points:
        return self._paths(np.array([self.mouth, self._rim_and_lock[0].end]), 4000)

    @cached_property
    def _sweep(self) -> Points:
        """Those points of the wheel's paths that come near the disc.

        One side of the slot is enough, for the other does the same in a mirror.
        """
        rim, lock = self._rim_and_lock
        edge = np.r_[rim.point(np.linspace(0, 1, 24)), lock.point(np.linspace(0, 1, 33))]
        points = np.r_[self._tip_paths, self._paths(edge, 300)]
        return points[abs(points) < self.lock_radius + self.clearance]

    def _clears(self, relief: float) -> bool:
        land, hollow = self._disc(relief)
        points = self._sweep
        gaps = np.minimum(_distance(land, points), _distance(hollow, points))
        inside = (abs(points) < land.radius) & (abs(points - hollow.center) > hollow.radius)
        return bool((np.where(inside, -gaps, gaps) >= self.clearance - 1e-10 * self.distance).all())


def _distance(arc: Arc, points: Points) -> Reals:
    rays = (points - arc.center) * cmath.rect(1, -arc.angle - arc.sweep / 2)
    ends = np.minimum(abs(points - arc.start), abs(points - arc.end))
    return np.where(abs(np.angle(rays)) < abs(arc.sweep) / 2, abs(abs(rays) - arc.radius), ends)

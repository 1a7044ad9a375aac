"""The building blocks of a planar linkage. Each positions one point from earlier points."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Reals, cross
from .jets import Jet

Placed = Mapping[str, Jet]


class Drive(NamedTuple):
    """The angle of the driving shaft, and the lift of a cam's follower where there is one."""

    angle: Jet
    lift: Jet | None = None


@dataclass(frozen=True)
class Joint:
    name: str

    def place(self, points: Placed, drive: Drive) -> Jet:
        """Where a dyad cannot close, the result is finite but has no meaning."""
        raise NotImplementedError

    def slack(self, points: Placed) -> Reals | None:
        """How far a dyad is from a dead point, as a length. Below zero it cannot close."""
        return None

    def transmission(self, points: Placed) -> Reals | None:
        """A dyad's transmission angle, from 0 to a right angle, which is best."""
        return None


@dataclass(frozen=True)
class Ground(Joint):
    at: complex

    def place(self, points: Placed, drive: Drive) -> Jet:
        return drive.angle * 0 + self.at


@dataclass(frozen=True)
class Crank(Joint):
    """A point `length` from `base`, at the angle `phase` + `ratio` times the driving shaft's."""

    base: str
    length: float
    phase: float = 0
    ratio: float = 1

    def place(self, points: Placed, drive: Drive) -> Jet:
        return points[self.base] + (drive.angle * self.ratio + self.phase).turned() * self.length


@dataclass(frozen=True)
class RRRDyad(Joint):
    """The RRR dyad. `side` is 1 to the left of the line from `base` to `other`, and -1 to its right."""

    base: str
    length: float
    other: str
    other_length: float
    side: int

    def place(self, points: Placed, drive: Drive) -> Jet:
        span = points[self.other] - points[self.base]
        inverse = span.squared_length() ** -1
        along = inverse * ((self.length**2 - self.other_length**2) / 2) + 0.5
        across = (inverse * self.length**2 - along * along) ** 0.5
        placed = points[self.base] + span * (along + across * (1j * self.side))
        return _settled(placed, self.slack(points), points[self.base].value + self.length)

    def distance(self, points: Placed) -> Reals:
        return abs(points[self.other].value - points[self.base].value)

    def slack(self, points: Placed) -> Reals:
        longer, shorter = max(self.length, self.other_length), min(self.length, self.other_length)
        return shorter - abs(self.distance(points) - longer)

    def transmission(self, points: Placed) -> Reals:
        first, second = (points[self.name].value - points[end].value for end in (self.base, self.other))
        return np.arcsin((abs(cross(first, second)) / (self.length * self.other_length)).clip(0, 1))


@dataclass(frozen=True)
class Slider(Joint):
    """The RRP dyad, on the line through `at` along the unit vector `heading`, and ahead of `base` on it."""

    base: str
    length: float
    at: complex
    heading: complex

    def along(self, point: Jet) -> Jet:
        """A point in the line's own axes."""
        return (point - self.at) * self.heading.conjugate()

    def place(self, points: Placed, drive: Drive) -> Jet:
        base = self.along(points[self.base])
        travel = base.real + (self.length**2 - base.imag * base.imag) ** 0.5
        return _settled(travel * self.heading + self.at, self.slack(points), self.at)

    def slack(self, points: Placed) -> Reals:
        return self.length - abs(self.along(points[self.base]).value.imag)

    def transmission(self, points: Placed) -> Reals:
        return np.arccos((1 - self.slack(points) / self.length).clip(0, 1))


@dataclass(frozen=True)
class Rigid(Joint):
    """`length` from `base`, at `angle` from the line to `other`, which is on the same link."""

    base: str
    length: float
    other: str
    angle: float

    def place(self, points: Placed, drive: Drive) -> Jet:
        heading = (points[self.other] - points[self.base]).unit()
        return points[self.base] + heading * cmath.rect(self.length, self.angle)


@dataclass(frozen=True)
class Slotted(Rigid):
    """Like `Rigid`, but on a new link that pivots on `base` and has a radial slot for the pin `other`."""

    def place(self, points: Placed, drive: Drive) -> Jet:
        return _settled(super().place(points, drive), self.slack(points), points[self.base].value)

    def slack(self, points: Placed) -> Reals:
        return abs(points[self.other].value - points[self.base].value)


def _settled(placed: Jet, slack: Reals, instead: Reals | complex) -> Jet:
    """At rest where there is no solution, so that huge rates do not overflow further down the chain."""
    return Jet(np.where(slack > 1e-9, placed.rates, (Jet(np.zeros_like(placed.rates)) + instead).rates))

"""Bores that drive a shaft, and the parallel keys of ISO 773 and ANSI B17.1."""

import cmath
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .curves import Arc, Curve, Line
from .fitting import fit_spline
from .gears.teeth import involute
from .outlines import Outline, backwards, polygon


class Key(NamedTuple):
    """A parallel key. Both depths are taken on its centre line, from the shaft's circle."""

    width: float
    height: float
    shaft_depth: float
    hub_depth: float


SMALLEST_KEYED, LARGEST_KEYED = 6, 500

# Each key serves shafts over the diameter before it, up to and including its own.
_KEYS = {
    8: Key(2, 2, 1.2, 1.0),
    10: Key(3, 3, 1.8, 1.4),
    12: Key(4, 4, 2.5, 1.8),
    17: Key(5, 5, 3.0, 2.3),
    22: Key(6, 6, 3.5, 2.8),
    30: Key(8, 7, 4.0, 3.3),
    38: Key(10, 8, 5.0, 3.3),
    44: Key(12, 8, 5.0, 3.3),
    50: Key(14, 9, 5.5, 3.8),
    58: Key(16, 10, 6.0, 4.3),
    65: Key(18, 11, 7.0, 4.4),
    75: Key(20, 12, 7.5, 4.9),
    85: Key(22, 14, 9.0, 5.4),
    95: Key(25, 14, 9.0, 5.4),
    110: Key(28, 16, 10.0, 6.4),
    130: Key(32, 18, 11.0, 7.4),
    150: Key(36, 20, 12.0, 8.4),
    170: Key(40, 22, 13.0, 9.4),
    200: Key(45, 25, 15.0, 10.4),
    230: Key(50, 28, 17.0, 11.4),
    260: Key(56, 32, 20.0, 12.4),
    290: Key(63, 32, 20.0, 12.4),
    330: Key(70, 36, 22.0, 14.4),
    380: Key(80, 40, 25.0, 15.4),
    440: Key(90, 45, 28.0, 17.4),
    500: Key(100, 50, 31.0, 19.5),
}


def standard_key(diameter: float) -> Key | None:
    """The ISO 773 key for a shaft, or None outside the standard's 6 to 500 mm."""
    diameter = round(diameter, 6)
    if diameter < SMALLEST_KEYED:
        return None
    return next((key for largest, key in _KEYS.items() if diameter <= largest), None)


# The side of a square key, in inches, by the largest shaft that it serves.
_INCH_KEYS = {
    7 / 16: 3 / 32,
    9 / 16: 1 / 8,
    7 / 8: 3 / 16,
    1.25: 1 / 4,
    1.375: 5 / 16,
    1.75: 3 / 8,
    2.25: 1 / 2,
    2.75: 5 / 8,
    3.25: 3 / 4,
    3.75: 7 / 8,
    4.5: 1,
    5.5: 1.25,
    6.5: 1.5,
}
_INCH, _SMALLEST_INCH = 25.4, 0.25


def inch_key(diameter: float) -> Key | None:
    """The square ANSI B17.1 key for a shaft, all in millimetres, or None outside 1/4 to 6 1/2 in.

    The standard begins at 5/16 in. Its smallest key serves below that too.
    """
    inches = round(diameter / _INCH, 7)
    side = next((_INCH * side for largest, side in _INCH_KEYS.items() if inches <= largest), None)
    if side is None or inches < _SMALLEST_INCH:
        return None
    # Half the key lies in each part, measured at its sides. The hub has 0.005 in of clearance over it.
    chord_height = (diameter - math.sqrt(diameter**2 - side**2)) / 2
    return Key(side, side, side / 2 + chord_height, side / 2 - chord_height + 0.005 * _INCH)


class KeyStandard(NamedTuple):
    """`key` gives the key for diameters from `least` to `most` millimetres."""

    name: str
    least: float
    most: float
    key: Callable[[float], Key | None]


KEY_STANDARDS = {
    "iso": KeyStandard("ISO 773", SMALLEST_KEYED, LARGEST_KEYED, standard_key),
    "ansi": KeyStandard("ANSI B17.1", _SMALLEST_INCH * _INCH, max(_INCH_KEYS) * _INCH, inch_key),
}


class SplineForm(NamedTuple):
    """An internal involute spline with flat roots. Spaces are half a pitch wide on the pitch circle."""

    minor: float
    teeth: int
    pressure_angle: float
    module: float

    @classmethod
    def of(cls, minor: float, teeth: int, pressure_angle: float, module: float | None) -> "SplineForm":
        """Without a module, the one for which `minor` is the usual minor diameter."""
        return cls(
            minor, teeth, pressure_angle, module or minor / cls(minor, teeth, pressure_angle, 1).usual_minor
        )

    def _diameter(self, modules_beyond_pitch: tuple[float, float, float]) -> float:
        """From the values for 30, 37.5 and 45 degrees."""
        beyond = np.interp(math.degrees(self.pressure_angle), (30, 37.5, 45), modules_beyond_pitch)
        return self.module * (self.teeth + float(beyond))

    @property
    def usual_minor(self) -> float:
        return self._diameter((-1, -0.8, -0.6))

    @property
    def major(self) -> float:
        return self._diameter((1.5, 1.4, 1.2))

    @property
    def base_radius(self) -> float:
        return self.module * self.teeth * math.cos(self.pressure_angle) / 2

    def half_space(self, radius: Any) -> Any:
        """Half the angle that a space spans at a radius. Inside the base circle its sides are radial."""
        pressure = np.arccos(np.minimum(self.base_radius / radius, 1))
        return math.pi / 2 / self.teeth + involute(self.pressure_angle) - involute(pressure)

    @property
    def has_teeth(self) -> bool:
        """Whether the minor diameter leaves teeth of some height, with a land on their tips."""
        high = 0.5 * self.usual_minor < self.minor < self.major - self.module / 2
        return high and bool(self.half_space(self.minor / 2) < 0.98 * math.pi / self.teeth)

    def outline(self, tolerance: float) -> Outline:
        """With a space centred on +X."""

        def flank(square: Any) -> Any:
            """By the square of the radius, which grows evenly with the involute's length."""
            return np.sqrt(square) * np.exp(-1j * self.half_space(np.sqrt(square)))

        radial = self.minor / 2 < self.base_radius - 1e-3
        foot = self.base_radius if radial else self.minor / 2
        side: list[Curve] = [
            fit_spline(flank, max(foot, self.base_radius) ** 2, self.major**2 / 4, tolerance)
        ]
        if radial:
            side.insert(0, Line(side[0].start * self.minor / 2 / foot, side[0].start))
        tip, root = side[0].start.conjugate(), side[-1].end
        floor = Arc.about(0, root, -2 * cmath.phase(root))
        land = Arc.about(0, tip, math.tau / self.teeth - 2 * cmath.phase(tip))
        return Outline((*side, floor, *backwards([curve.mirrored() for curve in side]), land), self.teeth)


def polygon_bore(across_flats: float, sides: int) -> Outline:
    """A regular polygon with a flat toward +X."""
    radius = across_flats / 2 / math.cos(math.pi / sides)
    return polygon([cmath.rect(radius, math.pi * (2 * index + 1) / sides) for index in range(sides)])


def keyed_bore(diameter: float, width: float, depth: float, angle: float) -> Outline:
    """A bore with a keyway toward `angle`, whose floor is `depth` beyond the bore's circle."""
    radius, half = diameter / 2, math.asin(width / diameter)
    arc, corner = Arc(0, radius, half, math.tau - 2 * half), complex(radius + depth, width / 2)
    sides = Line(arc.end, corner.conjugate()), Line(corner.conjugate(), corner), Line(corner, arc.start)
    return Outline((arc, *sides)).moved(cmath.rect(1, angle))


def flatted_bore(diameter: float, across: float, angle: float) -> Outline:
    """A bore with a flat toward `angle`, which is `across` from the far side of the bore."""
    half = math.acos(2 * across / diameter - 1)
    arc = Arc(0, diameter / 2, half, math.tau - 2 * half)
    return Outline((arc, Line(arc.end, arc.start))).moved(cmath.rect(1, angle))

"""What a cutter is to do, as plain data. Z = 0 is the part's top face, and lengths are millimetres."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Reals
from ..curves import Arc, Line
from ..outlines import Outline
from .wire_toolpath import WireToolpath

LEAST_RADIUS, GREATEST_RADIUS = 0.01, 2000
"""Controllers refuse smaller arcs, and single precision misplaces larger ones."""

APPROACH = 0.5
"""A rapid stops this many millimetres above material."""


@dataclass(frozen=True)
class Cutting:
    """The cutter and how it runs. Feeds are per minute, and `safe_height` is above the top face."""

    tool_diameter: float
    feed: float
    plunge_feed: float
    spindle_speed: float
    safe_height: float


class Move(NamedTuple):
    """The cutter's centre follows a curve while Z goes evenly from `start` to `end`."""

    curve: Line | Arc
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Pass:
    """One unbroken cut. The cutter feeds straight up or down to where each move starts.

    Above `cleared`, the place where the pass starts is already open.
    """

    label: str
    cutting: Cutting
    moves: tuple[Move, ...]
    cleared: float

    @property
    def minutes(self) -> float:
        levels = [self.cleared + APPROACH, *(move.end for move in self.moves)]
        straight = sum(abs(move.start - level) for move, level in zip(self.moves, levels, strict=False))
        along = sum(math.hypot(move.curve.length, move.end - move.start) for move in self.moves)
        return along / self.cutting.feed + straight / self.cutting.plunge_feed


@dataclass(frozen=True, eq=False)
class Drill:
    """A hole that the cutter fills, fed to each of `depths` in turn and drawn out between them."""

    label: str
    cutting: Cutting
    center: complex
    depths: tuple[float, ...]

    @property
    def minutes(self) -> float:
        return (APPROACH * len(self.depths) - self.depths[-1]) / self.cutting.plunge_feed


@dataclass(frozen=True, eq=False)
class FlatToolpath:
    """`contours` are the closed finishing paths of the cutter's centre, in the order and sense of cutting.

    `cutting` is that of the cutter that finishes. `deviation` is the furthest that its edge lies from the
    part's outline, where it reaches it.
    """

    cutting: Cutting
    contours: tuple[Outline, ...]
    passes: tuple[Pass | Drill, ...]
    deviation: float

    @property
    def minutes(self) -> float:
        """The time spent at feed."""
        return sum(one.minutes for one in self.passes)


@dataclass(frozen=True, eq=False)
class RotaryPass:
    """Even moves through polar `angles` on the part, in radians, and `places` along its axis, at one Z."""

    label: str
    angles: Reals
    places: Reals
    height: float


@dataclass(frozen=True, eq=False)
class RotaryToolpath:
    """For a radial cutter over a cylinder of `radius`, whose outside is Z = 0."""

    cutting: Cutting
    radius: float
    passes: tuple[RotaryPass, ...]
    deviation: float

    @property
    def minutes(self) -> float:
        """The time spent at feed."""
        along = sum(np.hypot(self.radius * np.diff(p.angles), np.diff(p.places)).sum() for p in self.passes)
        down = sum(APPROACH - one.height for one in self.passes)
        return float(along / self.cutting.feed + down / self.cutting.plunge_feed)


MillToolpath = FlatToolpath | RotaryToolpath
Toolpath = MillToolpath | WireToolpath

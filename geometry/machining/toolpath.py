"""What a cutter is to do, as plain data. Z = 0 is the part's top face, and lengths are millimetres."""

import math
from dataclasses import dataclass, replace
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
    ball: bool = False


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
    part's outline, where it reaches it. `material_left` is the thickest that stays on a wall, and `left_out`
    names what the program does not make. `has_pins` if pins are pressed in later, above Z = 0.
    """

    cutting: Cutting
    contours: tuple[Outline, ...]
    passes: tuple[Pass | Drill, ...]
    deviation: float
    material_left: float = 0.0
    left_out: str = ""
    has_pins: bool = False

    def by_cutter(self) -> list["FlatToolpath"]:
        """The work of each cutter, in order."""
        return [
            replace(self, cutting=tool, passes=tuple(one for one in self.passes if one.cutting == tool))
            for tool in dict.fromkeys(one.cutting for one in self.passes)
        ]

    @property
    def minutes(self) -> float:
        """The time spent at feed."""
        return sum(one.minutes for one in self.passes)


@dataclass(frozen=True, eq=False)
class RotaryPass:
    """Even moves through `stations`: rows of X, Y, Z and A, the polar angle on the part in radians.

    The cutter comes down to the first by a rapid, and Y does not change. From `entry` on it is at depth.
    """

    label: str
    stations: Reals
    entry: int


@dataclass(frozen=True, eq=False)
class RotaryToolpath:
    """For a cutter over a cylinder of `radius` that lies along X, and whose outside is Z = 0.

    The passes are cut `repeats` times, evenly round the axis. On a gear they leave ridges up to `scallop`.
    `material_left` and `left_out` are as in `FlatToolpath`.
    """

    cutting: Cutting
    radius: float
    passes: tuple[RotaryPass, ...]
    deviation: float
    repeats: int = 1
    scallop: float = 0.0
    material_left: float = 0.0
    left_out: str = ""

    def by_cutter(self) -> list["RotaryToolpath"]:
        """One cutter does all the work."""
        return [self]

    def move_minutes(self, one: RotaryPass) -> Reals:
        """The time of each move: at the feed on the outside, and down no faster than the plunge feed."""
        moves = np.diff(one.stations, axis=0) * [1, 1, 1, self.radius]
        return np.maximum(
            np.linalg.norm(moves, axis=1) / self.cutting.feed, -moves[:, 2] / self.cutting.plunge_feed
        )

    @property
    def minutes(self) -> float:
        """The time spent at feed."""
        return self.repeats * float(sum(self.move_minutes(one).sum() for one in self.passes))


MillToolpath = FlatToolpath | RotaryToolpath
Toolpath = MillToolpath | WireToolpath

"""Closed chains of curves."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Points, cross
from .curves import Arc, Curve, Line, Spline, tangent
from .fitting import chord_parameters, fit_arcs

JOIN = 1e-6
"""Ends of curves that are closer than this many millimetres are one point."""

SMOOTH = 2e-3
"""A join that turns by fewer radians than this is smooth."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A closed chain: `pattern`, `repeats` times round the origin.

    The outline of a wall runs counter-clockwise. Work is done on the pattern once and then rotated,
    so a gear costs little more than one tooth.
    """

    pattern: tuple[Curve, ...]
    repeats: int = 1

    def __post_init__(self) -> None:
        starts = [curve.start for curve in self.pattern]
        starts.append(starts[0] * cmath.rect(1, math.tau / self.repeats))
        gap = max(abs(curve.end - start) for curve, start in zip(self.pattern, starts[1:], strict=True))
        if not gap <= JOIN:
            raise ValueError(f"an outline is open by {gap:g} mm")

    @property
    def turns(self) -> Points:
        """The rotation of each copy of the pattern."""
        return np.exp(2j * np.pi * np.arange(self.repeats) / self.repeats)

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        if self.repeats == 1:
            return self.pattern
        return tuple(curve.moved(turn) for turn in self.turns.tolist() for curve in self.pattern)

    @property
    def circle(self) -> Arc | None:
        """The one arc of an outline that is a circle."""
        first = self.pattern[0]
        return first if self.repeats == len(self.pattern) == 1 and isinstance(first, Arc) else None

    def moved(self, turn: complex = 1, shift: complex = 0) -> "Outline":
        if shift:
            return Outline(tuple(curve.moved(turn, shift) for curve in self.curves))
        return Outline(tuple(curve.moved(turn) for curve in self.pattern), self.repeats)

    def polygon(self, tolerance: float) -> Points:
        """Points on the outline whose chords stay within `tolerance`. The first is not repeated."""
        return np.outer(self.turns, self.pattern_points(tolerance)).ravel()

    def pattern_points(self, tolerance: float) -> Points:
        """Like `polygon`, for one repeat of the pattern only."""
        return np.concatenate(
            [curve.point(chord_parameters(curve, tolerance)[:-1]) for curve in self.pattern]
        )

    def arcs(self, tolerance: float) -> "Outline":
        """Approximate the outline by lines and arcs within `tolerance`, tangent wherever it is smooth."""
        if not any(isinstance(curve, Spline) for curve in self.pattern):
            return self
        step = cmath.rect(1, math.tau / self.repeats)
        following = [*self.pattern[1:], self.pattern[0].moved(step)]
        joins = [_shared_tangent(*pair) for pair in zip(self.pattern, following, strict=True)]
        fits = zip(self.pattern, [joins[-1] / step, *joins[:-1]], joins, strict=True)
        return Outline(tuple(arc for c, *ends in fits for arc in fit_arcs(c, tolerance, *ends)), self.repeats)


def _shared_tangent(earlier: Curve, later: Curve) -> complex:
    """The direction at a join that is smooth but for the error of fitted splines, or 0 at a corner."""
    arriving, leaving = complex(tangent(earlier, 1.0)), complex(tangent(later, 0.0))
    if abs(leaving - arriving) > SMOOTH:
        return 0
    return leaving if isinstance(earlier, Spline) else arriving


def circle(diameter: float, center: complex = 0) -> Outline:
    return Outline((Arc(center, diameter / 2, 0, math.tau),))


def polygon(corners: Sequence[complex]) -> Outline:
    return Outline(tuple(Line(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)))


def stadium(first: complex, second: complex, radius: float) -> Outline:
    """Return a slot shape: half circles of `radius` about two points, joined by straight lines."""
    heading = cmath.phase(second - first)
    back, front = (
        Arc(first, radius, heading + math.pi / 2, math.pi),
        Arc(second, radius, heading - math.pi / 2, math.pi),
    )
    return Outline((back, Line(back.end, front.start), front, Line(front.end, back.start)))


def backwards(chain: Sequence[Curve]) -> tuple[Curve, ...]:
    return tuple(curve.reversed() for curve in reversed(chain))


def area(corners: Points) -> float:
    """The area of a polygon, positive when it runs counter-clockwise."""
    return float(cross(corners, np.roll(corners, -1)).sum() / 2)


def convex_hull(points: Points, straight: float = 0) -> list[complex]:
    """Its corners, counter-clockwise, by Andrew's monotone chain. Points in a line give its two ends.

    A corner that turns by no more than `straight` radians is left out.
    scipy's `ConvexHull` refuses points in a line, and takes longer to import than a cam takes to make.
    """

    def turns(arriving: complex, leaving: complex) -> bool:
        return cross(arriving, leaving) > straight * abs(arriving) * abs(leaving)

    ordered, corners = np.unique(points).tolist(), []
    for sweep in (ordered, ordered[::-1]):
        side: list[complex] = []
        for point in sweep:
            while len(side) > 1 and not turns(side[-1] - side[-2], point - side[-1]):
                side.pop()
            side.append(point)
        corners += side[:-1]
    return corners or ordered


def encloses(corners: Points, point: complex) -> bool:
    """Whether `point` is inside the polygon, by its winding number."""
    rays = corners - point
    return bool(abs(np.angle(np.roll(rays, -1) * rays.conj()).sum()) > math.pi)

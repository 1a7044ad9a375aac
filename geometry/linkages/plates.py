"""The shape of a link's plate."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Points, Reals, cross
from ..curves import Arc, Curve, Line
from ..fitting import segment_distance
from ..outlines import Outline, circle, convex_hull


def hull(points: Sequence[complex]) -> list[complex]:
    """The corners of a plate: the convex hull, without those that only rounding makes."""
    return convex_hull(np.array([complex(round(p.real, 7), round(p.imag, 7)) for p in points]), 1e-4)


def rounded(corners: Sequence[complex], radius: float) -> Outline:
    """Return the outline at a distance `radius` round a convex polygon, a segment or a point."""
    if len(corners) == 1:
        return circle(2 * radius, corners[0])
    following = [*corners[1:], corners[0]]
    outward = [cmath.phase((b - a) * -1j) for a, b in zip(corners, following, strict=True)]
    curves: list[Curve] = []
    for index, (corner, onward) in enumerate(zip(corners, following, strict=True)):
        arc = Arc(corner, radius, outward[index - 1], (outward[index] - outward[index - 1]) % math.tau)
        curves += [arc, Line(arc.end, arc.end + onward - corner)]
    return Outline(tuple(curves))


def distance_to(corners: Sequence[complex], points: Points) -> Reals:
    """From each point to a convex polygon or a segment. It is zero inside."""
    starts = np.array(corners)[:, None]
    ends = np.roll(starts, -1, axis=0)
    inside = (cross(ends - starts, points - starts) > 0).all(axis=0)
    return np.where(inside, 0, segment_distance(points, starts, ends).min(axis=0))


def gap_between(first: Sequence[complex], second: Sequence[complex]) -> float:
    """Return the distance between two segments or points, each given by its ends."""
    (a, b), (c, d) = (first[0], first[-1]), (second[0], second[-1])
    if cross(b - a, c - a) * cross(b - a, d - a) < 0 and cross(d - c, a - c) * cross(d - c, b - c) < 0:
        return 0
    return float(min(distance_to(first, np.array(second)).min(), distance_to(second, np.array(first)).min()))

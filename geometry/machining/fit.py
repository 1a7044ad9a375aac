"""Whether a cutter fits an outline."""

from dataclasses import dataclass

import numpy as np

from ..outlines import Outline
from ..solving import boundary
from .offset import offset_pattern, wall_pattern

SHARP = 0.05
"""A hollow corner of more radians than this is sharp."""


@dataclass(frozen=True)
class Leftover:
    """The thickest uncut material in mm: `anywhere` (found at `place`), and ignoring sharp inside corners."""

    anywhere: float
    place: complex
    beyond_corners: float


def leftover(arcs: Outline, radius: float) -> Leftover:
    """Measure what a cutter of `radius` leaves outside an outline of arcs, or inside if it is negative."""
    reach = abs(radius)
    if whole := arcs.circle:
        core = 0 if whole.radius + radius > -1e-9 else whole.radius
        return Leftover(core, whole.center, core)
    wall, turns = wall_pattern(arcs, radius)
    points = wall.samples(7).ravel()
    left = offset_pattern(arcs, radius).repeated(arcs.turns).distance(points) - reach
    left = np.where(np.isfinite(left), left, abs(points - points.mean()))
    excused = np.zeros(len(points))
    for corner, turn in zip(wall.point(1)[turns < -SHARP], -turns[turns < -SHARP], strict=True):
        # Where a side of the corner is curved, the cutter stays a little further out than beside a line.
        beside = abs(points - corner) <= 1.5 * reach * np.tan(turn / 2)
        excused[beside] = np.maximum(excused[beside], 2 * reach * (1 / np.cos(turn / 2) - 1))
    return Leftover(max(left.max(), 0), complex(points[left.argmax()]), max((left - excused).max(), 0))


def largest_radius(arcs: Outline, radius: float, allowed: float, corners: bool) -> float:
    """The largest cutter, up to `radius`, that leaves no more than `allowed`, with or without `corners`."""

    def fits(share: float) -> bool:
        left = leftover(arcs, share * radius)
        return (left.anywhere if corners else left.beyond_corners) <= allowed

    if whole := arcs.circle:
        return whole.radius
    good = next((share for share in 0.5 ** np.arange(1, 14) if fits(share)), 0)
    return good and abs(radius) * good * boundary(lambda more: fits(good * more), 1, 2, 1e-3)

"""The outline of a cam that swings through less than a turn: a plate, or a slot with round ends.

`track` is the follower's motion with its run-outs. Points are in the cam's own frame, in millimetres.
"""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Points, cross, dot
from ..curves import Arc, Curve, Line
from ..motion.cycle import Motion
from ..outlines import JOIN, Outline, backwards
from .envelope import surface_curves
from .followers import DiscTip, Flat
from .measures import least_radius

SHORTEST_EDGE = 1e-3
"""A straight edge of a plate's back that would be shorter than this many millimetres is left out."""


def _surface(tip: DiscTip, track: Motion) -> tuple[Points, Points]:
    """Points of the working surface and its unit tangents, counter-clockwise round the cam."""
    angles, values = track.samples
    contact = tip.contact(values)
    order = slice(None, None, -tip.sense)
    return tip.into_cam(contact.point, angles)[order], 1j * tip.into_cam(contact.normal, angles)[order]


def back_radius(tip: DiscTip, track: Motion) -> float:
    """The radius of the plate's back, out to which the plate is solid all round.

    Where the surface ends on its way down, the back lies under its tangent, so that the corner is not hollow.
    """
    points, tangents = _surface(tip, track)
    falling = [end for end, way in ((0, -1), (-1, 1)) if way * dot(points[end], tangents[end]) < 0]
    return min([least_radius(tip, track), *(float(cross(points[end], tangents[end])) for end in falling)])


def plate_back(tip: DiscTip, track: Motion) -> list[Curve] | None:
    """The curves that close a plate, counter-clockwise. None where the ends of the surface overlap.

    The back is an arc about the axis with a tangent to each end. Where the ends are too close for that, one
    curve joins them. No corner is hollow, so a milling cutter can reach all of it.
    """
    points, tangents = _surface(tip, track)
    start, end, radius = complex(points[-1]), complex(points[0]), back_radius(tip, track)
    # The surface of a dwell is sampled at its ends alone, so count the turn in the fixed frame.
    seen = np.unwrap(np.angle(tip.contact(track.samples[1]).point))
    gap = math.tau - (track.end - track.start) + tip.sense * float(seen[-1] - seen[0])
    if radius <= 0 or gap * radius < SHORTEST_EDGE:
        return None
    edges = (math.sqrt(max(abs(point) ** 2 - radius**2, 0)) for point in (start, end))
    leaving, arriving = (math.atan2(edge, radius) if edge > SHORTEST_EDGE else 0 for edge in edges)
    if (sweep := gap - leaving - arriving) * radius > SHORTEST_EDGE:
        back = Arc(0, radius, cmath.phase(start) + leaving, sweep)
        lines = Line(start, back.start), Line(back.end, end)
        return [curve for curve in (lines[0], back, lines[1]) if curve.length > JOIN / 2]
    turn = min(cmath.phase((end - start) / tangents[-1]), cmath.phase(tangents[0] / (end - start)), 0)
    return [Arc.through(start, end, 2 * turn)]


def plate_points(tip: DiscTip, track: Motion) -> Points:
    """Close points all round a plate, without the cost of fitting its outline."""
    angles = np.linspace(track.start, track.end, 361)
    back = [curve.point(np.linspace(0, 1, 181)) for curve in plate_back(tip, track) or ()]
    return np.concatenate([tip.into_cam(tip.contact(track(angles)).point, angles), *back])


def plate_clears(tip: DiscTip, motion: Motion, track: Motion, tolerance: float) -> bool:
    """Whether the plate can be closed so that nothing but its working surface meets the follower."""
    if plate_back(tip, track) is None:
        return False
    angles = np.linspace(motion.start, motion.end, 181)
    contact, points = tip.contact(motion(angles)), plate_points(tip, track)
    apart = points - tip.into_cam(contact.center, angles)[:, None]
    if isinstance(tip, Flat):
        return bool(dot(apart, tip.into_cam(contact.normal, angles)[:, None]).max() < tolerance)
    return bool(abs(apart).min() > tip.radius - tolerance)


def plate_outline(tip: DiscTip, track: Motion, tolerance: float) -> Outline:
    """The outline of a plate that has a `plate_back`."""
    return Outline((*_wall(tip, track, tolerance), *(plate_back(tip, track) or ())))


def slot_clears(tip: DiscTip, track: Motion, wall: float) -> bool:
    """Whether at least `wall` is left between the two ends of a slot, where they come round to each other."""
    angles = np.linspace(track.start, track.end, 361)
    contact = tip.contact(track(angles))
    centers = tip.into_cam(contact.center, angles)
    polar = np.unwrap(np.angle(centers))
    round_the_back = abs(polar[:, None] - polar) > math.pi
    width = 2 * abs(contact.center[0] - contact.point[0])
    return not (abs(centers[:, None] - centers)[round_the_back] < width + wall).any()


def slot_outline(tips: Sequence[DiscTip], track: Motion, tolerance: float) -> Outline:
    """The inner and the outer wall of a groove, joined by a half circle at each end."""
    inner, outer = backwards(_wall(tips[0], track, tolerance)), _wall(tips[1], track, tolerance)
    ends = (Arc.joining(a[-1].end, b[0].start, math.pi) for a, b in ((outer, inner), (inner, outer)))
    return Outline((*outer, next(ends), *inner, next(ends)))


def _wall(tip: DiscTip, track: Motion, tolerance: float) -> tuple[Curve, ...]:
    """The working surface, counter-clockwise round the cam."""
    chain = surface_curves(tip, track, tolerance)
    return backwards(chain) if tip.sense > 0 else tuple(chain)

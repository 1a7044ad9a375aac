"""Extreme values of a cam: pressure angle, radius of curvature and follower face width."""

import math

import numpy as np

from ...inputs.parameters import LONGEST
from ..arrays import Reals, dot
from ..motion.cycle import Motion, Peak
from ..outlines import SMOOTH
from .followers import DiscTip, Flat, Tip


def returning(motion: Reals) -> Reals:
    """Return a mask, shape (n,), of the samples of `motion` (4, n) at which the follower is falling."""
    return motion[1] < -1e-9


def steepest(tip: Tip, motion: Motion, on_return: bool) -> Peak:
    """The greatest pressure angle, in degrees, on the return or on the rest of the cycle."""
    value, angle = motion.greatest(
        lambda _, m: abs(tip.contact(m).pressure_angle) * (returning(m) == on_return)
    )
    return Peak(math.degrees(value), angle)


def sharpest(tip: Tip, motion: Motion) -> Peak:
    """The least convex radius of curvature. It is negative where the cam is undercut."""
    return motion.least(lambda _, m: tip.contact(m).convex_radius.clip(None, LONGEST))


def sharpest_given(tip: Tip, motion: Motion) -> Peak:
    """Like `sharpest`, for a cam given by its outline. It is 0 at a corner, and never negative."""
    if not isinstance(tip, Flat) and tip.radius == 0:
        # A knife edge passes a corner in no time, so the corner shows only at a join.
        for angle, before, after in motion.joins:
            leave, arrive = tip.contact(np.c_[before, after]).normal
            if -tip.sense * np.angle(arrive / leave) > SMOOTH:
                return Peak(0.0, angle)
    found = sharpest(tip, motion)
    return found if found.value > 1e-4 else Peak(0.0, found.angle)


def tightest_hollow(tip: Tip, motion: Motion) -> float | None:
    """The least concave radius of curvature, if the surface is anywhere hollow."""
    if isinstance(tip, Flat):
        return None
    side = math.copysign(1, tip.radius)
    curvature = motion.greatest(lambda _, m: -side * tip.contact(m).curvature).value
    return 1 / curvature + abs(tip.radius) if curvature > 1 / LONGEST else None


def lost_corner(tip: Tip, motion: Motion, tolerance: float) -> float | None:
    """Return a cam angle where a velocity jump cannot be produced with this follower, or None."""
    angles, before, after = (np.array(column).T for column in zip(*motion.joins, strict=True))
    leave, arrive = tip.contact(before), tip.contact(after)
    backward = dot(arrive.point - leave.point, 1j * tip.sense * leave.normal)
    return float(angles[backward.argmax()]) if backward.max() > tolerance else None


def least_radius(tip: DiscTip, motion: Motion) -> float:
    """Return the cam's smallest radius in mm, or 0 if the follower passes its dead centre."""
    if np.ptp(motion.lift_range) * abs(tip.guide.turn_rate) >= math.pi:
        return 0.0
    distance, slope = tip.distance(np.linspace(*motion.lift_range, 9))
    return float(distance.min()) if (slope > 0).all() or (slope < 0).all() else 0.0


def face_span(tip: Flat, motion: Motion) -> tuple[float, float]:
    """The ends of the stretch of a flat face that touches the cam."""
    first, last = (find(lambda _, m: tip.along_face(m)).value for find in (motion.least, motion.greatest))
    return first, last

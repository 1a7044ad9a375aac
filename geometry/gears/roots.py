"""The root fillet that a hob's rounded corner leaves, and the plain round root of a ring."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Path, Points, Reals
from ..solving import zero
from .teeth import Toothing


@dataclass(frozen=True)
class Root:
    """The fillet on the +Y side of the tooth on +X: `path` from 0, on the root circle, to `end`.

    It meets the involute at `form_radius`. `arc_radius` is given where the fillet is a plain arc.
    """

    path: Path
    end: float
    form_radius: float
    arc_radius: float | None = None

    @property
    def neck(self) -> float:
        """The least angle from the tooth's centre line to the fillet. At 0, undercut severs the tooth."""
        return float(np.angle(self.path(np.linspace(0, self.end, 200))).min())


def hobbed_root(gear: Toothing) -> Root:
    """Return the trochoidal fillet that the hob's tip cuts, up to where it meets the involute."""
    rack, module = gear.rack, gear.module
    alpha, corner = rack.pressure_angle, rack.root_radius * module
    # The corner's centre: above the line that rolls on the reference circle, and along it.
    height = gear.root_radius + corner - gear.radius
    along = gear.thickness / 2 - height * math.tan(alpha) + corner / math.cos(alpha)

    slant = math.cos(gear.helix)  # the transverse section stretches the corner into an ellipse

    def path(t: Reals) -> Points:
        # The normal leans from the radius by atan(sinh t), which spreads the fillet's bend evenly.
        depth = height - corner / np.cosh(t)
        aside = depth * np.sinh(t) * slant
        turn = ((along - corner * np.tanh(t)) / slant - aside) / gear.radius
        return (gear.radius + depth + 1j * aside) * np.exp(1j * turn)

    def at(t: float) -> complex:
        return complex(path(np.asarray(t)))

    def beyond_involute(t: float) -> float:
        return cmath.phase(at(t) * cmath.rect(1, -gear.half_angle(abs(at(t)))))

    end = math.asinh(1 / math.tan(alpha))
    if gear.undercut and abs(at(0)) < gear.base_radius < abs(at(end)):
        base = zero(lambda t: abs(at(t)) - gear.base_radius, 0, end, 1e-14)
        crosses = beyond_involute(base) < 0 < beyond_involute(end)
        end = zero(beyond_involute, base, end, 1e-14) if crosses else base
    return Root(path, end, abs(at(end)))


def round_root(ring: Toothing, radius: float) -> Root | None:
    """A ring's fillet as an arc that touches the involute and the root circle.

    The arc is smaller than `radius` where the space has no room for it, or where it would take over half the
    tooth's height. None if the flanks of a space meet before they reach the root circle.
    """
    floor = ring.root_radius

    def center_angle(size: float) -> float:
        return ring.half_angle(floor - size) + size / ring.base_radius

    def land(size: float) -> float:
        return math.pi / ring.teeth - center_angle(size)

    if floor <= max(ring.tip_radius, ring.base_radius) or land(0) <= 0:
        return None
    radius = min(radius, (floor - max(ring.tip_radius, ring.base_radius)) / 2)
    if land(radius) < 0:
        radius = zero(land, 0, radius, 1e-14)
    arm, heading = floor - radius, cmath.rect(1, center_angle(radius))

    def path(t: Reals) -> Points:
        return (arm + radius * np.exp(-1j * t)) * heading

    end = math.atan2(1, ring.roll(arm))
    return Root(path, end, abs(arm + cmath.rect(radius, end)), radius)

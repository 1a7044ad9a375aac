"""Mesh misalignment caused by the load: twist and bending of the pinion, sun and planet pin.

Each result is an equivalent gap in microns: the linear misalignment across the face that gives the same peak
load. `load` is in N/mm and `stiffness` in N/(mm um).
"""

import math

from ...geometry.solving import zero
from .duty import Duty, Pin

PIN_MODULUS = 206_000
"""Planet pins are taken to be steel. In MPa."""


def elastic_gap(duty: Duty, load: float, stiffness: float) -> float:
    """Return the equivalent gap of a gear pair or a planetary mesh.

    The sun's twist and the pin's tilt are added as the worst case, since either end of the sun may be driven.
    """
    if not duty.planets:
        return _pinion_gap(duty, load)
    tilt = _pin_gap(duty.pin, duty.width, load, stiffness) if duty.pin else 0
    if duty.wheel.teeth.internal:
        return tilt
    twist = _sun_gap(duty, load)
    # A single planet bends the sun as a wheel bends its pinion.
    return tilt + (twist if duty.planets > 1 else max(twist, _pinion_gap(duty, load)))


def _pinion_gap(duty: Duty, load: float) -> float:
    """1.33 f_sh of ISO 6336-1 method C, for a pinion midway between its bearings."""
    diameter = 2 * min(gear.teeth.radius for gear in duty.gears)
    return 1.33 * load * (0.023 if duty.runs == 1 else 0.069) * (duty.width / duty.runs / diameter) ** 2


def _sun_gap(duty: Duty, load: float) -> float:
    """The sun is a tube from its bore to its reference circle, and every planet takes torque off it.

    The twist along the face is a parabola, whose driven end leads its mean by two thirds of its height.
    The driven half of a herringbone also passes on the other half's torque, which adds a straight twist
    of twice that height. A straight gap is twice its lead over the mean.
    """
    sun, run = duty.pinion, duty.width / duty.runs
    radius, made = sun.teeth.radius, sun.substance
    shear_modulus = made.youngs_modulus / (2 * (1 + made.poisson))
    polar_moment = math.pi / 2 * (radius**4 - min(sun.back, 0.99 * radius) ** 4)
    height = duty.planets * load * (radius * run) ** 2 / (2 * shear_modulus * polar_moment)
    return 2000 * height * (2 / 3 + duty.runs - 1)


def _pin_gap(pin: Pin, width: float, load: float, stiffness: float) -> float:
    """The tilt of a rigid planet on two bearings, at the quarters of its face, on a cantilevered pin.

    The pin carries the force of both meshes. As it tilts, their load moves towards the plate and bends it
    less, so the tilt is found where the two agree.
    """
    near, far = pin.standoff + width / 4, pin.standoff + 3 * width / 4
    rigidity = PIN_MODULUS * math.pi * pin.diameter**4 / 64
    mutual = near**2 * (3 * far - near) / 6
    # The gap across the face, in microns, if both meshes' force were on one bearing.
    by_near, by_far = (
        2000 * 2 * load * width * bend / rigidity for bend in (mutual - near**3 / 3, far**3 / 3 - mutual)
    )

    def excess(gap: float) -> float:
        tilt = gap * stiffness / (2 * load)
        off_centre = tilt / 6 if tilt <= 1 else 1 / 2 - 1 / (3 * math.sqrt(tilt))
        return by_near * (0.5 + 2 * off_centre) + by_far * (0.5 - 2 * off_centre) - gap

    return zero(excess, 0, by_near + by_far, 1e-9 * load / stiffness)

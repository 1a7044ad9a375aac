"""Tooth deflection under load, by the method of Weber and Banaschek.

Compliance is deflection along the line of action, in mm, per N/mm of load on the face width.
"""

import math

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.gears.roots import Root
from ...geometry.gears.teeth import Toothing
from ..elasticity import MaterialProperties


def tooth_compliance(
    gear: Toothing, root: Root, rolls: Reals, substance: MaterialProperties, contact: Reals
) -> Reals:
    """Return one tooth's compliance when loaded at each roll angle in `rolls` (radians), shape (n,).

    `contact` is the half width of the Hertz contact band at each, in mm. The result sums the bending, shear
    and compression of the real profile, the tilt of its foundation, and the Hertz flattening between the
    contact and the tooth's centre line.
    """
    flank = gear.flank(np.linspace(gear.roll(root.form_radius), gear.roll(gear.top_radius), 60))
    profile = np.r_[root.path(np.linspace(0, root.end, 60)), flank[1:]]
    heights = np.maximum.accumulate(gear.sign * (profile.real - profile[0].real))
    widths = np.maximum(2 * profile.imag, 0.02 * gear.module)

    touch, lean = gear.flank(rolls), rolls - gear.sign * gear.base_half_angle
    slope, half = np.tan(lean), np.maximum(touch.imag, 0.01 * gear.module)
    arm = np.maximum(gear.sign * (touch.real - profile[0].real) - half * slope, 0)

    def up_to_load(integrand: Reals) -> Reals:
        strips = np.diff(heights) * (integrand[1:] + integrand[:-1]) / 2
        return np.interp(arm, heights, np.r_[0, np.cumsum(strips)])

    poisson = substance.poisson
    moments = [up_to_load(heights**power / widths**3) for power in range(3)]
    bending = 12 * (arm**2 * moments[0] - 2 * arm * moments[1] + moments[2])
    shear = (2.4 / (1 - poisson) + slope**2) * up_to_load(1 / widths)
    lever = arm / widths[0]
    tilt = 18 / math.pi * lever**2 + 2 * (1 - 2 * poisson) / (1 - poisson) * lever
    tilt += 4.8 / math.pi * (1 + (1 - poisson) / 2.4 * slope**2)
    depth = np.maximum(2 * half / np.cos(lean) / contact, 2)
    flattening = (2 * np.log(depth) - poisson / (1 - poisson)) / math.pi
    return (
        (1 - poisson**2)
        / substance.youngs_modulus
        * (np.cos(lean) ** 2 * (bending + shear + tilt) + flattening)
    )

"""The flank tolerances of ISO 1328-1:2013."""

import math
from dataclasses import dataclass, replace

from .teeth import Toothing

GRADES = range(1, 12)
"""The standard's tolerance classes, from the finest."""


@dataclass(frozen=True)
class FlankTolerances:
    """In micrometres, rounded as the standard prescribes. The comments give its symbols."""

    pitch: float  # f_pT
    total_pitch: float  # F_pT
    profile: float  # F_alphaT
    profile_form: float  # f_falphaT
    profile_slope: float  # f_HalphaT, plus or minus
    helix: float  # F_betaT
    runout: float  # F_rT


def flank_tolerances(grade: int, diameter: float, module: float, width: float) -> FlankTolerances:
    """The tolerances of a class, from the reference diameter, normal module and face width in mm."""
    root_diameter, root_width = math.sqrt(diameter), math.sqrt(width)
    total_pitch = 0.002 * diameter + 0.55 * root_diameter + 0.7 * module + 12
    slope, form = 0.4 * module + 0.001 * diameter + 4, 0.55 * module + 5
    class_five = (
        0.001 * diameter + 0.4 * module + 5,
        total_pitch,
        math.hypot(slope, form),
        form,
        slope,
        math.hypot(
            0.05 * root_diameter + 0.35 * root_width + 4, 0.07 * root_diameter + 0.45 * root_width + 4
        ),
        0.9 * total_pitch,
    )
    return FlankTolerances(*(_rounded(value * 2 ** ((grade - 5) / 2)) for value in class_five))


def usual_thickness_tolerance(gear: Toothing, runout: float) -> float:
    """In mm, from the runout tolerance in micrometres. The standard gives none, so this is camcog's own.

    A runout F_r alone varies the normal thickness by 2 F_r tan(alpha). This is twice as much.
    """
    return max(round(4 * runout * math.tan(gear.rack.pressure_angle)), 1) / 1000


def thinnest(gear: Toothing, tolerance: float) -> Toothing:
    """The teeth at their lower limit. The upper limit is `gear` itself."""
    return replace(gear, thinning=gear.thinning + tolerance)


def outside_the_standard(gear: Toothing, width: float) -> list[str]:
    """List the standard's ranges that this gear is outside, such as "modules from 0.5 to 70 mm"."""
    ranges = (
        ("tooth counts", gear.teeth, 5, 1000, ""),
        ("reference diameters", 2 * gear.radius, 5, 15000, " mm"),
        ("modules", gear.module, 0.5, 70, " mm"),
        ("face widths", width, 4, 1200, " mm"),
        ("helix angles", abs(math.degrees(gear.helix)), 0, 45, " deg"),
    )
    return [
        f"{name} from {least} to {most}{unit}"
        for name, value, least, most, unit in ranges
        if not least <= round(value, 9) <= most
    ]


def _rounded(micrometres: float) -> float:
    """To 1 above 10, to 0.5 from 5 to 10, and to 0.1 below. Halves go up."""
    steps = 1 if micrometres > 10 else 2 if micrometres >= 5 else 10
    return math.floor(micrometres * steps + 0.5 + 1e-9) / steps

"""The `grade` key, and the ISO 1328-1:2013 tolerances that it gives each gear."""

from dataclasses import dataclass

from ...geometry.gears.tolerances import (
    GRADES,
    flank_tolerances,
    outside_the_standard,
    usual_thickness_tolerance,
)
from ...inputs.parameters import count, number
from ...inputs.specs import Spec
from ...inputs.units import COUNT, LENGTH, Quantity
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .members import CutGear

MICROMETRES = Quantity("um")

LOOSEST = 0.25
"""A greater tolerance on the tooth thickness, in modules, warns."""

GRADE_FIGURES: Glossary = {
    "grade": (COUNT, "The ISO 1328-1:2013 tolerance class."),
    "pitch_tolerance": (MICROMETRES, "f_pT, on each single pitch."),
    "total_pitch_tolerance": (MICROMETRES, "F_pT, on the cumulative pitch."),
    "profile_tolerance": (MICROMETRES, "F_alphaT, on the total profile deviation."),
    "helix_tolerance": (MICROMETRES, "F_betaT, on the total helix deviation."),
    "runout_tolerance": (MICROMETRES, "F_rT, on the runout of the teeth."),
    "thickness_tolerance": (LENGTH, "How much thinner than tooth_thickness a tooth may be made."),
}


@dataclass(frozen=True, kw_only=True)
class GradeKeys(Spec):
    """How accurately the gears of a design are to be made."""

    grade: int | None = count(
        GRADES[0],
        GRADES[-1],
        "ISO 1328-1:2013 tolerance class. Default load.quality, if given.",
        default=None,
    )
    thickness_tolerance: float | None = number(
        LENGTH,
        0.0001,
        10,
        "How much thinner than drawn a tooth may be. By default it suits the grade.",
        default=None,
    )


def grade_of(spec: Spec) -> int | None:
    """A design's `grade`, or else the class nearest to its `load.quality`."""
    quality = getattr(getattr(spec, "load", None), "quality", None)
    return getattr(spec, "grade", None) or (quality and min(quality, GRADES[-1]))


def record_grade(builder: DesignBuilder, member: CutGear, width: float) -> None:
    """Record a gear's tolerances, if the design has a grade. `width` is that of one run of teeth, in mm."""
    if allowed := (getattr(builder.spec, "thickness_tolerance", None) or 0) * builder.units.scale():
        builder.record(member.name, thickness_tolerance=allowed)
        if allowed > (most := LOOSEST * member.gear.module):
            advice = builder.units.at_most("thickness_tolerance", most)
            said = f"Teeth at the lower limit are thinned by over {LOOSEST} modules. Set {advice}."
            builder.warns(f"{member.prefix}thickness_tolerance", said)
    if not (grade := grade_of(builder.spec)):
        return
    gear, given = member.gear, getattr(builder.spec, "grade", None)
    found = flank_tolerances(grade, 2 * gear.radius, gear.module, width)
    builder.record(
        member.name,
        grade=grade,
        pitch_tolerance=found.pitch,
        total_pitch_tolerance=found.total_pitch,
        profile_tolerance=found.profile,
        helix_tolerance=found.helix,
        runout_tolerance=found.runout,
        thickness_tolerance=allowed or usual_thickness_tolerance(gear, found.runout),
    )
    said = f"The tolerances are those of ISO 1328-1:2013 class {grade}"
    said += "." if given else ": load.quality, a grade of the 1995 edition, stands in for grade."
    if outside := outside_the_standard(gear, width):
        said += f" They are extrapolated, since it covers {' and '.join(outside)}. Agree them with the maker."
    (builder.warns if outside and given else builder.passes)(f"{member.prefix}grade", said)

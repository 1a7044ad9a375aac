"""The keys and checks that disc and linear cams share: pressure angle, curvature and undercut."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...geometry.cams.followers import Tip
from ...geometry.cams.measures import lost_corner, sharpest, sharpest_given, steepest, tightest_hollow
from ...geometry.cams.sizing import ROLLER_TO_CURVATURE, Limits
from ...geometry.crossings import without_loops
from ...geometry.motion.cycle import Motion
from ...geometry.outlines import Outline, area
from ...inputs.parameters import LONGEST, number, size
from ...inputs.specs import Spec
from ...inputs.units import ANGLE, LENGTH
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .views import show_surfaces

SURFACE_FIGURES: Glossary = {
    "max_pressure_angle": (ANGLE, "Greatest angle between the contact force and the follower's travel."),
    "max_return_pressure_angle": (ANGLE, "The same on the return alone."),
    "min_curvature_radius": (LENGTH, "Least radius of curvature of the convex surface."),
    "min_concave_radius": (LENGTH, "Least radius of a hollow in the surface, which limits the cutter."),
}


@dataclass(frozen=True, kw_only=True)
class LimitKeys(Spec):
    max_pressure_angle: float | None = number(
        ANGLE, 1, 85, "Limit for sizing and for the warning. Default 30, or 45 for a rocker.", default=None
    )
    max_return_pressure_angle: float | None = number(
        ANGLE, 1, 85, "The limit on the return, where it differs from that on the rise.", default=None
    )
    min_curvature_radius: float | None = size(
        "Limit on the convex radius of curvature, for sizing and for the warning. Default 3/7 of the "
        "roller's radius, or a tenth of a flat follower's travel.",
        default=None,
    )


@dataclass(frozen=True, eq=False)
class MeasuredSurface:
    """The outline of a measured cam, and the least radius of any hollow in it, in mm."""

    outline: Outline
    min_concave_radius: float | None


def cam_limits(keys: LimitKeys, roller: float, rocker: bool = False, flat_travel: float = 0) -> Limits:
    """The limits on pressure angle, in degrees, and on radius of curvature, in mm, with their defaults.

    `roller` is the roller's radius and `flat_travel` the stroke of a flat follower, in mm, or 0.
    """
    rise = keys.max_pressure_angle or (45 if rocker else 30)
    usual = roller * (1 / ROLLER_TO_CURVATURE - 1) + flat_travel / 10
    return Limits(rise, keys.max_return_pressure_angle or rise, keys.min_curvature_radius or usual)


def check_surfaces(
    builder: DesignBuilder,
    tips: Sequence[Tip],
    motion: Motion,
    limits: Limits,
    advice: Callable[[Limits], str],
    measured: MeasuredSurface | None = None,
) -> bool:
    """Record and check the working surfaces, and say whether they are free of undercut.

    `tips` holds the follower at each working surface. `advice` returns a sentence that proposes a size which
    meets the limits passed to it. `measured` is the first surface, if the motion was derived from it.
    """
    units = builder.units
    show_surfaces(builder, tips, motion, limits)
    rise, fall = (max(steepest(tip, motion, on_return) for tip in tips) for on_return in (False, True))
    made = tips[1:] if measured else tips
    sharps = [sharpest(tip, motion) for tip in made]
    hollows = [radius for tip in made if (radius := tightest_hollow(tip, motion))]
    if measured:
        sharps.append(sharpest_given(tips[0], motion))
        hollows += [] if measured.min_concave_radius is None else [measured.min_concave_radius]
        advice = _advice_on_a_given_cam
    sharp = min(sharps)
    builder.record(
        max_pressure_angle=max(rise, fall).value,
        max_return_pressure_angle=fall.value,
        min_curvature_radius=sharp.value if sharp.value < LONGEST else None,
        min_concave_radius=min(hollows, default=None),
    )

    peak, limit = max((rise, limits.rise), (fall, limits.fall), key=lambda pair: pair[0].value - pair[1])
    said = f"The pressure angle reaches {peak.value:.2f} deg at {math.degrees(peak.angle):.1f} deg"
    if peak.value > limit + 1e-4:
        remedy = advice(replace(limits, curvature=0))
        builder.warns("pressure_angle", f"{said}, over the limit of {limit:g}. {remedy}")
    else:
        builder.passes("pressure_angle", f"{said}.")

    slack = builder.tolerances.path if measured else 0.1 * builder.tolerances.fit
    corners = [at for tip in made if (at := lost_corner(tip, motion, slack)) is not None]
    if corners:
        builder.fails(
            "undercut",
            f"The velocity jumps at {math.degrees(corners[0]):.1f} deg, so the cam is undercut at any size. "
            + (
                'Round the corners of the profile, or set closure = "spring".'
                if measured
                else "In motion, use a law that joins smoothly, or give it a blend."
            ),
        )
        return False
    where = f"at {math.degrees(sharp.angle):.1f} deg"
    said = f"The least radius of curvature is {units.show(sharp.value)}"
    if measured and sharp.value == 0:
        builder.warns(
            "undercut", f"The follower rides over a sharp corner {where}, which will wear. Round it."
        )
        return True
    if sharp.value >= (1 - 1e-4) * limits.curvature:
        builder.passes("undercut", f"{said}." if sharp.value < LONGEST else "The surface is nowhere convex.")
        return True
    remedy = advice(replace(limits, rise=89, fall=89))
    if sharp.value > 0:
        builder.warns(
            "undercut", f"{said} {where}, under the limit of {units.show(limits.curvature)}. {remedy}"
        )
    else:
        builder.fails("undercut", f"The cam is undercut {where}. {remedy}")
    return sharp.value > 0


def _advice_on_a_given_cam(limits: Limits) -> str:
    """Advice for a measured cam. `limits.curvature` is 0 if the pressure angle is at fault."""
    if limits.curvature:
        return "The profile is given, so round it there, or lower min_curvature_radius."
    return "The profile is given, so move or enlarge the follower, or raise max_pressure_angle."


def trim_undercut(builder: DesignBuilder, exact: Outline, sound: bool, size_key: str) -> Outline | None:
    """Remove the loops that undercut makes in a follower's envelope. None if no outline is left.

    `sound` is whether the curvature check found no undercut. Loops then mean that the follower cuts through
    the neck of a lobe, so a check fails, with advice to raise `size_key`.
    """
    outline = without_loops(exact, 0.002)
    if sound and outline is not exact:
        builder.fails("undercut", f"The follower undercuts the neck of a lobe. Raise {size_key}.")
    # Where the loops are most of the envelope, what is left runs backwards, and is not metal.
    return outline if outline and (sound or area(outline.polygon(0.002)) > 0) else None

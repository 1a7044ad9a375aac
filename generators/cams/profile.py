"""A measured cam: its outline from points or a drawing, and the motion that it gives the follower."""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.cams.layout import Layout
from ...geometry.cams.recovery import followed, grid, surface, turns
from ...geometry.curves import Arc, Line
from ...geometry.motion.cycle import Motion
from ...geometry.outlines import SMOOTH, Outline
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST
from ...inputs.units import ACCELERATION, COUNT, LENGTH, LIFT, VELOCITY
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .limits import MeasuredSurface
from .profile_keys import Profile
from .segments import record_motion

PROFILE_FIGURES: Glossary = {
    "profile.deviation": (LENGTH, "Greatest distance from a given point to the outline, outliers apart."),
    "profile.scatter": (LENGTH, "Standard deviation of the points, at least that of their rounding."),
    "profile.lines": (COUNT, "Straight lines in the outline."),
    "profile.arcs": (COUNT, "Circular arcs in the outline."),
    "profile.corners": (COUNT, "Sharp corners in the outline."),
}

USUAL_RADII = (4.0, 500.0)
"""In millimetres. A cam whose greatest radius is outside these may be in another unit."""


@dataclass(frozen=True, eq=False)
class MeasuredCam:
    """A remade cam: the layout with its base radius, the follower's motion, and the surface."""

    layout: Layout
    motion: Motion
    surface: MeasuredSurface


def read_measured_cam(builder: DesignBuilder, keys: Profile, layout: Layout) -> MeasuredCam:
    """Read the cam's outline, find the motion of the follower in `layout`, and record and check both.

    Raises InputError if the file cannot be read, or the follower cannot reach all of the outline.
    """
    from .profile_drawing import drawn_outline
    from .profile_points import table_outline

    outline, has_unit, deviation = (drawn_outline if keys._is_drawing else table_outline)(builder, keys)
    radii, name = abs(outline.polygon(0.001)), keys.file.name
    if not USUAL_RADII[0] <= radii.max() <= USUAL_RADII[1] and (keys._is_drawing or not has_unit):
        remedy = (
            "Check its $INSUNITS." if keys._is_drawing else 'Put the unit in its headings, as in "x (in)".'
        )
        unusual = f"a radius of {builder.units.show(radii.max())} is unusual. {remedy}"
        builder.warns(
            "profile.units", f"In {name}, {unusual}" if has_unit else f"{name} names no unit, and {unusual}"
        )
    found = followed(outline, layout)
    if found is None:
        raise InputError(
            "follower",
            f"cannot follow all of {name}, whose radius runs from {builder.units.show(radii.min())} to "
            f"{builder.units.show(radii.max())}. Check its sizes, and that the cam is in the design's unit.",
        )
    min_concave_radius = _check_shape(builder, outline, found[0])
    _check_joins(builder, found[1])
    record_motion(builder, found[1])
    # The same distance as profile.deviation, as a lift. A drawing's own curves are kept, and miss nothing.
    per_length = 1 / float(found[0].tips[0].distance(0.0)[1]) if layout.pivot else 1
    builder.record(smoothing_shift=deviation * per_length)
    return MeasuredCam(*found, MeasuredSurface(outline, min_concave_radius))


def _check_shape(builder: DesignBuilder, outline: Outline, layout: Layout) -> float | None:
    """Count the outline's lines, arcs and corners, and warn of a hollow that the follower cannot enter.

    Returns the least radius of a hollow in mm, or None if the outline is convex.
    """
    curves, bends = outline.curves, np.array(turns(outline))
    builder.record(
        "profile",
        lines=sum(isinstance(curve, Line) for curve in curves),
        arcs=sum(isinstance(curve, Arc) for curve in curves),
        corners=int((abs(bends) > SMOOTH).sum()),
    )
    places, _, curvatures = np.concatenate([surface(curve, grid(curve)) for curve in curves], axis=1)
    deepest = int(curvatures.real.argmin())
    if bends.min() < -SMOOTH:
        radius, place = 0.0, curves[int(bends.argmin())].start
    elif curvatures.real[deepest] < -1 / LONGEST:
        radius, place = -1 / curvatures.real[deepest], places[deepest]
    else:
        return None
    builder.record(min_concave_radius=radius)
    if layout.flat or radius < (1 - 1e-4) * layout.roller:
        hollow = f"a hollow of radius {builder.units.show(radius)}" if radius else "a sharp inside corner"
        builder.warns(
            "profile.hollow",
            f"The outline has {hollow}, {np.angle(place, True) % 360:.1f} deg from +X, which the "
            f"{'flat face' if layout.flat else 'roller'} bridges. The part keeps it, and the motion is that "
            "of the follower as it bridges it.",
        )
    return float(radius)


def _check_joins(builder: DesignBuilder, motion: Motion) -> None:
    """Report the worst jump in lift or, if there is none, in velocity, or else in acceleration."""
    peaks = abs(motion.samples[1]).max(axis=1)
    angles, before, after = (np.array(column) for column in zip(*motion.joins, strict=True))
    kinds = (
        ("lift", LIFT, 0.002, "The follower drops off a step there."),
        ("velocity", VELOCITY, 0.01 * peaks[1], "That is a hard impact. Round the outline there."),
        ("acceleration", ACCELERATION, 0.02 * peaks[2], "That excites vibration at speed."),
    )
    for order, (name, quantity, least, result) in enumerate(kinds):
        jumps = after[:, order] - before[:, order]
        if count := int((abs(jumps) > least + 1e-6).sum()):
            worst = int((jumps if order == 0 and jumps.max() > least else abs(jumps)).argmax())
            among = f", the most of {count} jumps" if count > 1 else ""
            said = (
                f"At {math.degrees(angles[worst]):.1f} deg, the {name} jumps by "
                f"{builder.units.show(abs(jumps[worst]), quantity)}{among}."
            )
            if order == 0 and jumps[worst] > 0:
                return builder.fails("joins", f"{said} The follower jams against a step. Change rotation.")
            return builder.warns("joins", f"{said} {result}")
    builder.passes("joins", "Velocity and acceleration are continuous all round.")

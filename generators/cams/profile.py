"""The `profile` key: a measured cam, from which the motion is recovered."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...geometry.arrays import Points
from ...geometry.cams.layout import Layout
from ...geometry.cams.recovery import distances, normals, recovered
from ...geometry.motion.cycle import Motion
from ...geometry.outlines import Outline
from ...inputs import files
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST, choice, number
from ...inputs.specs import Spec
from ...inputs.tables import headings, read_table
from ...inputs.tables import keys as file_keys
from ...inputs.units import LENGTH
from ..sheet import Sheet
from .segments import Segment, cycle

FEWEST_POINTS = 12

USUAL_RADII = (4.0, 500.0)
"""In millimetres. A cam whose greatest radius is outside these may be in another unit."""


@dataclass(frozen=True, kw_only=True)
class Profile(Spec):
    """Points measured round a cam's surface, with the cam at angle 0 and its axis at the origin."""

    file: Path = files.file("The points in order, either way round, beside the design file.")
    coordinates: str | None = choice(
        ("cartesian", "polar"),
        "X and Y, or angle and radius. By default as the header says, or else cartesian.",
        default=None,
    )
    columns: tuple[str | int, ...] | None = file_keys.columns("the two coordinates")
    decimal: str | None = file_keys.decimal()
    worksheet: str | None = file_keys.worksheet()
    resolution: float | None = number(
        LENGTH, 1e-5, 1, "The step to which the points are known. Default 0.0003 mm.", default=None
    )


@dataclass(frozen=True, eq=False)
class MeasuredCam:
    """A remade cam: the layout with its base radius, and the motion that it gives the follower.

    `surface` is its outline. Without one, the outline is the follower's envelope.
    """

    layout: Layout
    motion: Motion
    surface: Outline | None = None


def measured(sheet: Sheet, keys: Profile, layout: Layout) -> MeasuredCam:
    """Read the profile, and put its figures and checks, and those of its motion, on the sheet."""
    points = _points(sheet, keys)
    outward = normals(points)
    base = float(distances(points, outward, None if layout.flat else layout.roller).min())
    layout = replace(layout, base=base)
    low, high = layout.base_range
    found = recovered(layout.tips[0], points, outward) if low < base < high else None
    if found is None:
        raise InputError(
            "follower",
            f"cannot follow all of {keys.file.name}, whose least radius is {sheet.units.show(base)}. "
            "Check its sizes, and that the points are in order and in the design's unit.",
        )
    degrees, rows = np.unique(np.degrees(found[0]).round(5) % 360, return_index=True)
    per_length = 1 / float(layout.tips[0].distance(0.0)[1]) if layout.pivot else 1
    table = tuple(zip(degrees.tolist(), found[1][rows].tolist(), strict=True))
    segment = Segment(law="table", angle=360, points=table, resolution=(keys.resolution or 3e-4) * per_length)
    return MeasuredCam(layout, cycle(sheet, [segment]))


def _points(sheet: Sheet, keys: Profile) -> Points:
    unit, scale = sheet.units.label(), sheet.units.scale()
    roles = {
        "cartesian": (headings.X.measured_in(unit), headings.Y.measured_in(unit)),
        "polar": (headings.ANGLE, headings.RADIUS.measured_in(unit)),
    }
    forms = [keys.coordinates] if keys.coordinates else list(roles)
    table, which = read_table(keys, *(roles[form] for form in forms))
    if (large := abs(table.values).max(axis=1) * scale > LONGEST).any():
        raise table.error(int(large.argmax()), "has a coordinate that is too large. Check it and its unit.")
    first, second = table.values.T
    points = scale * (
        first + 1j * second if forms[which] == "cartesian" else second * np.exp(1j * np.radians(first))
    )
    points = points[abs(points - np.roll(points, 1)) > 1e-6]
    steps = np.angle(np.roll(points, -1) * points.conj())
    if len(points) < FEWEST_POINTS or abs(abs(steps.sum()) - math.tau) > 1 or abs(steps).max() > math.pi / 4:
        raise InputError(
            "profile.coordinates",
            f"as {forms[which]}, {table.name} does not go once round the origin in {FEWEST_POINTS} "
            "points or more, with no gap over 45 deg.",
        )
    sheet.passes("profile.file", table.understood)
    for doubt in table.doubts:
        sheet.warns("profile.units", doubt)
    radius = float(abs(points).max())
    if not table.units[1] and not USUAL_RADII[0] <= radius <= USUAL_RADII[1]:
        sheet.warns(
            "profile.units",
            f"{table.name} names no unit, and a radius of {sheet.units.show(radius)} is unusual. "
            'Put the unit in its headings, as in "x (in)".',
        )
    return points

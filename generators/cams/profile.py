"""The `profile` key: a cam from points or from a drawing, and the motion that it gives."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...geometry.cams.layout import Layout
from ...geometry.cams.recovery import followed, grid, surface, turns
from ...geometry.curves import Arc, Line
from ...geometry.motion.cycle import Motion
from ...geometry.outlines import SMOOTH, Outline
from ...inputs import files
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST, Number, choice, number
from ...inputs.specs import Rows, Spec
from ...inputs.tables import keys as file_keys
from ...inputs.units import ACCELERATION, COUNT, LENGTH, LIFT, VELOCITY
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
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


@dataclass(frozen=True, kw_only=True)
class Profile(Spec):
    """A cam's surface at cam angle 0, as points or as a drawing."""

    file: Path = files.file("Points in order, either way round, or a DXF drawing, beside the design file.")
    coordinates: str | None = choice(
        ("cartesian", "polar"),
        "X and Y, or angle and radius. By default as the header says, or else cartesian.",
        default=None,
    )
    columns: tuple[str | int, ...] | None = file_keys.columns("the two coordinates")
    decimal: str | None = file_keys.decimal()
    worksheet: str | None = file_keys.worksheet()
    resolution: float | None = number(
        LENGTH,
        1e-5,
        1,
        "The step to which the points are known; by default it is read from their digits. "
        "In a drawing, the widest gap to close; by default 0.05 mm.",
        default=None,
    )
    center: tuple[float, ...] | None = Rows(
        row=Number(quantity=LENGTH, least=-1e6, most=1e6, help="X or Y."),
        least=2,
        most=2,
        help="The axis, as [x, y] in the file's own coordinates. By default a drawing's bore, or the origin.",
        default=None,
    ).field()
    outliers: str = choice(
        ("drop", "keep"),
        "What becomes of a point that is far out of line with its neighbours.",
        default="drop",
    )

    @property
    def _is_drawing(self) -> bool:
        return self.file.suffix.lower() == ".dxf"

    def _validate(self) -> None:
        if self.file.suffix.lower() == ".dwg":
            raise InputError("file", "is a DWG drawing, which camcog cannot read. Save it as DXF.")
        for key in ("coordinates", "columns", "decimal", "worksheet", "outliers"):
            if self._is_drawing and getattr(self, key) not in (None, "drop"):
                raise InputError(key, "has a meaning only for a table of points. Remove it.")


@dataclass(frozen=True, eq=False)
class MeasuredCam:
    """A remade cam: the layout with its base radius, and the motion that it gives the follower.

    `surface` is its outline. Without one, the outline is the follower's envelope.
    """

    layout: Layout
    motion: Motion
    surface: Outline | None = None


def measured(builder: DesignBuilder, keys: Profile, layout: Layout) -> MeasuredCam:
    """Read the profile, and put its figures and checks, and those of its motion, on the builder."""
    from .profile_drawing import drawn_outline
    from .profile_points import table_outline

    outline, has_unit = (drawn_outline if keys._is_drawing else table_outline)(builder, keys)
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
    _check_shape(builder, outline, found[0])
    _check_joins(builder, found[1])
    record_motion(builder, found[1])
    # The same distance as profile.deviation, as a lift. A drawing's own curves are kept, and miss nothing.
    deviation = builder.figures.get("profile.deviation")
    per_length = 1 / float(found[0].tips[0].distance(0.0)[1]) if layout.pivot else 1
    builder.record(smoothing_shift=deviation.value * builder.units.scale() * per_length if deviation else 0.0)
    return MeasuredCam(*found, outline)


def _check_shape(builder: DesignBuilder, outline: Outline, layout: Layout) -> None:
    """Count what the outline is made of, and name a hollow that the follower cannot enter."""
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
        return
    builder.record(min_concave_radius=radius)
    if layout.flat or radius < (1 - 1e-4) * layout.roller:
        hollow = f"a hollow of radius {builder.units.show(radius)}" if radius else "a sharp inside corner"
        builder.warns(
            "profile.hollow",
            f"The outline has {hollow}, {np.angle(place, True) % 360:.1f} deg from +X, which the "
            f"{'flat face' if layout.flat else 'roller'} bridges. The part keeps it, and the motion is that "
            "of the follower as it bridges it.",
        )


def _check_joins(builder: DesignBuilder, motion: Motion) -> None:
    """The worst jump in the lowest derivative that has one."""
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

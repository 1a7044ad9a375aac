"""The checks and plots of a lift table: how it was read, and how well the motion fits it."""

import math
from collections.abc import Mapping

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.motion.cycle import Motion
from ...geometry.motion.scatter import FEWEST_ROWS
from ...inputs.errors import InputError
from ...inputs.numerals import unit_factor
from ...inputs.units import ACCELERATION, ANGLE, LIFT
from ...model.builder import DesignBuilder
from ...model.views import Dots, Plot, Series
from .slots import Slot
from .table_keys import TableKeys
from .table_rows import NARROWEST_LOBE, LiftRows, looks_like_radii

USUAL_STROKES = {"length": (0.5, 500.0), "angle": (1.6, 180.0)}
"""In millimetres and degrees. A file whose stroke is outside these may be in another unit."""

_MOST_NAMED = 8


def check_file(builder: DesignBuilder, keys: TableKeys, rows: LiftRows, slot: Slot, dwell: float) -> None:
    """Say how the file was read, and warn where its units are in doubt. `dwell` is the angle without rows."""
    table, stroke = rows.table, float(np.ptp(rows.lifts))
    if table is None:
        return
    units, doubts = builder.units, list(table.doubts)
    if keys.angle_scale is None and table.headings[0].is_crank:
        advice = (
            f'"{table.headings[0].text}" in {table.name} may be crank degrees. Set {slot.key}.angle_scale '
            f"= {table.scales[0] / 2:.9g} for a four-stroke engine, "
            f"or {table.scales[0]:.9g} to take them as they are."
        )
        if dwell > NARROWEST_LOBE:
            raise InputError("", advice)
        doubts.append(advice)
    least, most = USUAL_STROKES["angle" if units.angular_lift else "length"]
    most /= 4 if units.system == "inch" and not units.angular_lift else 1  # 5 mm, read as inches
    if stroke and not least <= stroke <= most and not (keys.lift_scale or table.units[1]):
        others = ("rad",) if units.angular_lift else ("mm", "in", "m", "um")
        factors = {unit: unit_factor(unit, units.label(LIFT)) or 1 for unit in others}
        likely = [f"{f:.9g} for {unit}" for unit, f in factors.items() if least <= stroke * f <= most]
        doubts.append(
            f"{table.name} names no unit, and a stroke of {units.show(stroke, LIFT)} is unusual. "
            f"Set {slot.key}.lift_scale: {', '.join([*likely, '1 if it is right'])}."
        )
    rest = f" The {math.degrees(dwell):.6g} deg without rows are a dwell." if dwell else ""
    builder.passes("table.file", table.understood + rest)
    for doubt in doubts:
        builder.warns("table.units", doubt)


def check_radii(builder: DesignBuilder, rows: LiftRows, slot: Slot) -> None:
    """Warn where a table of a whole turn seems to hold the cam's radii."""
    if not looks_like_radii(rows):
        return
    low, high = (builder.units.show(lift, LIFT) for lift in (rows.lifts.min(), rows.lifts.max()))
    file = f'"{rows.table.name}"' if rows.table else "..."
    builder.warns(
        "table.radii",
        f"The lifts of {slot.key} run from {low} to {high}, and all of that is added to the cam's size. "
        f"If they are radii, replace motion and base_radius with "
        f'profile = {{ file = {file}, coordinates = "polar" }}. If they are lifts, make the least one 0.',
    )


def check_gaps(builder: DesignBuilder, slot: Slot, angles: Reals, gaps: Reals) -> None:
    """Warn where the follower moves through a wide gap. `gaps` holds the angle of any after each row."""
    row = int(gaps.argmax())
    if gaps[row] > math.radians(20):
        start, end = np.degrees([angles[row], angles[row] + gaps[row]])
        builder.warns(
            "table.gap",
            f"{slot.key} has no rows from {start:.6g} to {end:.6g} deg, and the lift changes there. "
            "The motion in that gap is a smooth guess. Add rows if it matters.",
        )


def check_outliers(builder: DesignBuilder, rows: LiftRows, misses: Mapping[int, float], slot: Slot) -> None:
    """Name the rows that were left out. `misses` holds how far each lies above the motion."""
    named = {}
    for row, miss in misses.items():
        source, step = int(rows.sources[row]), rows.rounding[row] / abs(rows.scale)
        place = f"points[{source + 1}]"
        if table := rows.table:
            place = f"{'line' if table.grid.separator else 'row'} {table.lines[source]} of {table.name}"
        digits = len(f"{step:.9f}".rstrip("0").partition(".")[2]) if step else 6
        meant = round((rows.lifts[row] - miss) / rows.scale, digits) + 0.0
        named[source] = (
            f"{place} has {rows.lifts[row] / rows.scale:.10g} where about {meant:.{digits}f} is likely"
        )
    if named:
        listed = [named[source] for source in sorted(named)[:_MOST_NAMED]]
        more = f"; and {len(named) - _MOST_NAMED} more" * (len(named) > _MOST_NAMED)
        them = "it" if len(named) == 1 else "them"
        builder.warns(
            "table.outliers",
            f"Left out of {slot.key} as mistyped: {'; '.join(listed)}{more}. "
            f'Correct {them}, or set {slot.key}.outliers = "keep" to follow {them}.',
        )


def check_fit(
    builder: DesignBuilder,
    slot: Slot,
    motion: Motion,
    rows: LiftRows,
    shift: float,
    scatter: float,
    doubt: float,
) -> None:
    """Say how closely the motion follows the rows, and warn where they leave it in doubt.

    `shift` is the greatest miss, `scatter` the deviation that was smoothed away beyond rounding, and `doubt`
    the likely error of the peak acceleration.
    """
    show, (peak, at) = builder.units.show, motion.greatest(lambda _, values: abs(values[2]))
    said = f"The motion of {slot.key} lies within {show(shift, LIFT)} of its {len(rows.angles)} rows."
    if rows.exact and shift < 1e-3:
        said = f"The rows of {slot.key} are a few round numbers, so the motion passes through them."
    elif scatter:
        said += f" They scatter by {show(scatter, LIFT)}, which is smoothed away."
    share = doubt / peak if peak > 0.01 * np.ptp(rows.lifts) else 0
    if share > 0.01:
        said += f" Its peak acceleration, {show(peak, ACCELERATION)}, is good to about {share:.0%}."
    swing = max(rows.lifts.min() - motion.lift_range[0], motion.lift_range[1] - rows.lifts.max())
    if swing > 0.05 * np.ptp(rows.lifts) + 2 * shift + 1e-4:
        builder.warns(
            "table",
            f"Between its rows, {slot.key} swings {show(swing, LIFT)} beyond the table's lifts. "
            "Add rows where they are far apart.",
        )
    elif share > 0.3 and len(rows.angles) >= FEWEST_ROWS:
        builder.warns("table.fit", f"{said} Give more rows, or finer ones, near {math.degrees(at):.0f} deg.")
    else:
        builder.passes("table.fit", said)


def show_rows(
    builder: DesignBuilder, slot: Slot, motion: Motion, rows: LiftRows, misses: Reals, dropped: Reals
) -> None:
    """Plot the rows over the motion, and their `misses`. `dropped` marks the rows that were left out."""

    def plots() -> list[Plot]:
        angles, (lifts, *_) = motion.samples
        x = Series("cam_angle", ANGLE, np.degrees(angles))
        at = np.degrees(rows.angles % math.tau if slot.span > math.tau - 1e-9 else rows.angles)
        dots = [Dots("rows", at[~dropped], rows.lifts[~dropped])]
        if dropped.any():
            dots.append(Dots("left_out", at[dropped], rows.lifts[dropped], flagged=True))
        fitted, level = Series("fitted_motion", LIFT, lifts), Series("fitted_motion", LIFT, 0 * lifts)
        residuals = Dots("rows", at[~dropped], misses[~dropped])
        return [
            Plot(f"Rows of {slot.key}", x, (fitted,), dots=tuple(dots)),
            Plot(f"Residuals of {slot.key}", x, (level,), dots=(residuals,)),
        ]

    builder.views.plots.append(plots)

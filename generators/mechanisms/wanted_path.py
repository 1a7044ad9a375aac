"""The `path` key: points that a traced point should pass, and how nearly it does."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...geometry.arrays import Points, Reals
from ...geometry.linkages.chain import Chain
from ...inputs import files
from ...inputs.errors import InputError
from ...inputs.parameters import AUTO, LONGEST, Number, choice, flag, number
from ...inputs.specs import Rows, Spec
from ...inputs.tables import NumberTable, headings, keys as file_keys, read_table
from ...inputs.units import ANGLE, COUNT, LENGTH
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ...model.views import Plot, Series
from .closing import ADVISED_TRANSMISSION

FEWEST_POINTS, MOST_POINTS = 3, 5000

USUAL_SIZES = (3.0, 1500.0)
"""In millimetres. A file's path that is smaller or larger may be in another unit."""

SENSES = {"ccw": (1,), "cw": (-1,), AUTO: (1, -1)}

PATH_FIGURES: Glossary = {
    "max_error": (LENGTH, "Greatest distance from a wanted point to the path, or to its place at its angle."),
    "rms_error": (LENGTH, "Root mean square of those distances."),
    "sense": (COUNT, "1 where the shaft meets the points in order counter-clockwise, and -1 clockwise."),
    "turn": (ANGLE, "How far a movable path was turned about the origin."),
    "shift_x": (LENGTH, "How far it was then shifted along X."),
    "shift_y": (LENGTH, "And along Y."),
}

_POINTS = "Rows of [x, y], or of [x, y, shaft angle] for a timed path."


@dataclass(frozen=True, kw_only=True)
class WantedPath(Spec):
    """Points for the traced point, in order. They may cover only a part of its path."""

    points: tuple[tuple[float, ...], ...] | None = Rows(
        row=Rows(row=Number(least=-LONGEST, most=LONGEST, help=_POINTS), least=2, most=3, help=_POINTS),
        least=FEWEST_POINTS,
        most=MOST_POINTS,
        help=_POINTS,
        default=None,
    ).field()
    file: Path | None = files.file("The same rows in a file, beside the design file.", default=None)
    columns: tuple[str | int, ...] | None = file_keys.columns("x, y and perhaps the angle", most=3)
    decimal: str | None = file_keys.decimal()
    worksheet: str | None = file_keys.worksheet()
    sense: str = choice(tuple(SENSES), "In which the angles of a timed path are counted.", default=AUTO)
    tolerance: float | None = number(LENGTH, 1e-4, LONGEST, "The greatest error allowed.", default=None)
    movable: bool = flag(
        "Let the fit turn and shift the points, to where they suit the pivots.", default=False
    )
    min_transmission_angle: float | None = number(
        ANGLE, 5, 80, f"The least that the fit may use. Default {ADVISED_TRANSMISSION}.", default=None
    )

    def _validate(self) -> None:
        if (self.points is None) == (self.file is None):
            raise InputError("points", "or file must be given, and only one of them.")
        file_keys.validate_file_keys(self)
        if self.points and len({len(row) for row in self.points}) > 1:
            raise InputError("points", "must have an angle in every row, or in none.")


def wanted_points(builder: DesignBuilder, keys: WantedPath) -> tuple[Points, Reals | None]:
    """Read the path: complex points (n,) in mm, and shaft angles (n,) in radians, or None if untimed."""
    name, rows, scale = "path.points", np.array(keys.points), builder.units.scale()
    if keys.file:
        table = _read(builder, keys)
        name, rows = table.name, table.values
    if rows.shape[1] not in (2, 3) or not FEWEST_POINTS <= len(rows) <= MOST_POINTS:
        raise InputError(name, f"needs {FEWEST_POINTS} to {MOST_POINTS} rows of x, y and perhaps an angle.")
    if abs(rows).max() > LONGEST or abs(rows[:, :2]).max() * scale > LONGEST:
        raise InputError(name, "has a number that is too large. Lengths are in the design's unit.")
    points = scale * (rows[:, 0] + 1j * rows[:, 1])
    if abs(points - points[0]).max() < 1e-3:
        raise InputError(name, "has all its points in one place.")
    if rows.shape[1] == 2 and keys.sense != AUTO:
        raise InputError("path.sense", "has no meaning for points without angles. Remove it.")
    return points, np.radians(rows[:, 2]) if rows.shape[1] == 3 else None


def _read(builder: DesignBuilder, keys: WantedPath) -> NumberTable:
    x, y = (role.measured_in(builder.units.label()) for role in (headings.X, headings.Y))
    table, _ = read_table(keys, (x, y, replace(headings.ANGLE, letters="φ θ", optional=True)))
    # Nothing else in a path's rows tells two paths from one.
    steps, gaps = np.hypot(*np.diff(table.values[:, :2], axis=0).T), np.diff(table.lines)
    parted = gaps > gaps.min(initial=10**9)
    if parted.any() and (jumps := parted & (steps > 3 * steps[~parted].max())).any():
        problem = (
            "starts far from the row before the gap. A file holds one path: remove the other, or the gap."
        )
        raise table.error(int(jumps.argmax()) + 1, problem)
    builder.passes("path.file", table.understood)
    for doubt in table.doubts:
        builder.warns("path.units", doubt)
    x_span, y_span, *turn = np.ptp(table.values, axis=0)
    size = math.hypot(x_span, y_span) * builder.units.scale()
    if not table.units[0] and not USUAL_SIZES[0] <= size <= USUAL_SIZES[1]:
        builder.warns(
            "path.units",
            f"{table.name} names no unit, and a path {builder.units.show(size)} across is unusual. "
            'Put the unit in its headings, as in "x (in)".',
        )
    if turn and not table.units[2] and turn[0] < 6.3:
        builder.warns(
            "path.units",
            f"The angles in {table.name} cover only {turn[0]:g} deg. "
            'If they are radians, head them "angle (rad)".',
        )
    return table


def check_path_error(
    builder: DesignBuilder, keys: WantedPath, chain: Chain, name: str, wanted: Points, times: Reals
) -> None:
    """Record and check the distances from the point `name` to the `wanted` points (n,), in mm.

    `times`, of shape (n,), are the shaft angles in radians at which each should be met.
    """
    units, errors = builder.units, abs(chain(times)[name].value - wanted)
    worst, greatest = int(errors.argmax()), float(errors.max())
    builder.record("path", max_error=round(greatest, 9), rms_error=round(math.sqrt(np.mean(errors**2)), 9))
    builder.views.marks.append(wanted)
    rows, line = Series("row", COUNT, np.arange(1.0, len(errors) + 1)), Series("error", LENGTH, errors)
    limits = (keys.tolerance,) if keys.tolerance else ()
    builder.views.plots.append(lambda: [Plot("Error at the wanted points", rows, (line,), limits)])
    if not keys.tolerance:
        return
    said = f"The path misses row {worst + 1} by {units.show(greatest)}"
    if greatest <= keys.tolerance:
        builder.passes("path.tolerance", f"{said}, and no other by more.")
    else:
        other = "try other teeth" if keys.movable else "let the fit move the points, with path.movable"
        builder.fails(
            "path.tolerance", f"{said}. Set {units.at_least('path.tolerance', greatest)}, or {other}."
        )


def check_order(builder: DesignBuilder, chain: Chain, times: Reals) -> None:
    """Warn if the path meets the points out of order, which a fit without shaft angles does not prevent.

    `times`, of shape (n,), are the shaft angles in radians at which the path is nearest to each point.
    """
    cycle = chain.angles[-1]
    steps = np.diff(times, append=times[0])
    laps = {sense: round(float(((sense * steps + 1e-4) % cycle).sum() / cycle)) for sense in (1, -1)}
    sense = min(laps, key=laps.__getitem__)
    if laps[sense] <= 1:
        builder.record("path", sense=sense)
        way = "counter-clockwise" if sense > 0 else "clockwise"
        builder.passes("path.order", f"The points are met in order, with the pinion turning {way}.")
    else:
        builder.warns(
            "path.order",
            "The path comes nearest to the points in another order than theirs. If the order matters, "
            "give each point its shaft angle.",
        )

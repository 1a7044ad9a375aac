"""The `table` law: a motion through rows of angle and lift."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.motion.cycle import Motion, Piece
from ...geometry.motion.outliers import find_outliers
from ...geometry.motion.scatter import FEWEST_ROWS, STEP_PER_DEVIATION, estimate_scatter, peak_error
from ...geometry.motion.trends import LEVEL, SHORTEST_DWELL, find_trends
from ...inputs.units import ACCELERATION, LIFT
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .slots import Slot
from .table_checks import check_file, check_fit, check_gaps, check_outliers, check_radii, show_rows
from .table_keys import TableKeys
from .table_rows import LiftRows, in_slot, one_turn, read_rows

TABLE_FIGURES: Glossary = {
    "smoothing_shift": (LIFT, "Greatest distance from a row of a lift table to the smoothed motion."),
    "scatter": (LIFT, "Standard deviation of a lift table's rows, from their digits or their roughness."),
    "peak_acceleration_error": (ACCELERATION, "Likely error of the peak acceleration of a lift table."),
}

FINEST = 1e-5
"""No table is followed more closely than this many millimetres."""


class TableFit(NamedTuple):
    """How well a motion fits its lift table. `TABLE_FIGURES` describes the fields."""

    smoothing_shift: float
    scatter: float
    peak_acceleration_error: float


def table_pieces(builder: DesignBuilder, keys: TableKeys, slot: Slot, fits: list[TableFit]) -> list[Piece]:
    """Read a segment's lift table, and return the smoothed motion through its rows.

    Differentiating twice turns the rounding of the rows into large false accelerations. So mistyped rows are
    dropped, the scatter of the rest is estimated, and the motion is smoothed within that scatter.

    This table's fit is appended to `fits`, which holds those of the earlier segments, and the worst is
    recorded. Raises InputError where the table's angles or end lifts do not match the segment.
    """
    from ...geometry.motion.smoothing import smooth_cycle, smooth_stretch, symmetric

    given, whole = read_rows(keys, slot, builder.units), slot.span > math.tau - 1e-9
    rough = keys.resolution or max(STEP_PER_DEVIATION * _scatter(given, keys), FINEST)
    rows = (one_turn if whole else in_slot)(given, rough, slot, builder.units)

    least = np.maximum(rows.rounding, keys.resolution or FINEST) / STEP_PER_DEVIATION
    wrong = [] if keys.outliers == "keep" else find_outliers(rows.angles, rows.lifts, least, whole)
    dropped = np.isin(rows.sources, rows.sources[wrong])
    kept = rows.take(~dropped)
    scatter = _scatter(kept, keys)
    resolution = _resolution(kept, keys, scatter)

    lifts = kept.lifts if whole else np.r_[slot.level, kept.lifts[1:-1], slot.target]
    steps = np.diff(rows.angles, append=rows.angles[0] + math.tau if whole else rows.angles[-1])[~dropped]
    trends = find_trends(kept.angles, lifts, resolution, steps, rows.exact and not keys.resolution, whole)
    pieces = (smooth_cycle if whole else smooth_stretch)(kept.angles, lifts, resolution, trends)
    if keys.mirror:
        pieces = symmetric(pieces, (given.angles[0] + given.angles[-1]) / 2 if whole else None)
    motion = Motion(tuple(pieces))

    misses = rows.lifts - motion(rows.angles if whole else rows.angles.clip(None, pieces[-1].end - 1e-11))[0]
    dropped &= abs(misses) > resolution.min()
    shift, deviation = float(abs(misses[~dropped]).max()), float(np.median(resolution)) / STEP_PER_DEVIATION
    doubt = 0.0 if rows.exact else peak_error(motion, kept.angles, resolution / STEP_PER_DEVIATION)
    fits.append(TableFit(shift, scatter or deviation * (not rows.exact), doubt))
    _record_worst(builder, fits)
    gaps = steps > max(3.5 * float(np.median(steps)), SHORTEST_DWELL)
    check_file(builder, keys, kept, slot, float(steps[gaps & (trends == LEVEL)].sum()))
    if len(rows.angles) >= FEWEST_ROWS and not rows.exact:
        check_gaps(builder, slot, kept.angles, np.where(gaps & (trends != LEVEL), steps, 0))
    if whole:
        check_radii(builder, kept, slot)
    check_outliers(builder, given, {row: misses[row] for row in np.flatnonzero(dropped).tolist()}, slot)
    _check_resolution(builder, kept, keys, slot)
    check_fit(builder, slot, motion, kept, shift, scatter, doubt)
    show_rows(builder, slot, motion, rows, misses, dropped)
    return pieces


def _scatter(rows: LiftRows, keys: TableKeys) -> float:
    """The rows' standard deviation, where it is beyond their rounding and is to be estimated. Else 0."""
    if rows.exact or keys.resolution:
        return 0.0
    return estimate_scatter(rows.angles, rows.lifts, max(rows.rounding.max(), FINEST) / STEP_PER_DEVIATION)


def _resolution(rows: LiftRows, keys: TableKeys, scatter: float) -> Reals:
    """The step to which each row is known.

    An estimate is widened, since too small a one does more harm.
    """
    if keys.resolution or rows.exact:
        return np.full(len(rows.angles), max(keys.resolution or 0, FINEST))
    margin = 1 + 1.2 / math.sqrt(len(rows.angles))
    return np.maximum(rows.rounding, max(margin * STEP_PER_DEVIATION * scatter, FINEST))


def _check_resolution(builder: DesignBuilder, rows: LiftRows, keys: TableKeys, slot: Slot) -> None:
    """Warn where the user's resolution is so fine that scatter is followed."""
    if keys.resolution is None:
        return
    rough = STEP_PER_DEVIATION * _scatter(rows, replace(keys, resolution=None))
    if rough > max(2 * keys.resolution, 10 * FINEST):
        builder.warns(
            "table",
            f"The rows of {slot.key} scatter by more than their resolution, "
            f"{builder.units.show(keys.resolution, LIFT)}, and the scatter becomes acceleration. "
            f"Remove it, or set {builder.units.at_least(f'{slot.key}.resolution', 1.2 * rough, LIFT)}.",
        )


def _record_worst(builder: DesignBuilder, fits: list[TableFit]) -> None:
    for name, values in zip(TableFit._fields, zip(*fits, strict=True), strict=True):
        builder.record("", **{name: max(filter(math.isfinite, values), default=None)})

"""The rows of a lift table: read, put in order, mirrored, and placed in their segment."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.arrays import Indices, Reals
from ...geometry.motion.scatter import FEWEST_ROWS, common_step, rounding_steps
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST
from ...inputs.tables import NumberTable, headings, read_table
from ...inputs.units import LIFT, Units
from .slots import Slot
from .table_keys import TableKeys

SAME_ANGLE = math.radians(1e-3)

NARROWEST_LOBE = math.radians(10)
"""A table that covers less than this is more likely in radians or in turns than one lobe."""

MANY_ROWS = 60
"""From this many rows on, a table is taken to be computed or measured, and not typed as round numbers."""

_ROUND = ((FEWEST_ROWS, 500), (30, 120), (MANY_ROWS, 50))
"""A table is of round numbers if it has fewer than so many rows, and under so many steps in its stroke."""


@dataclass(frozen=True, eq=False)
class LiftRows:
    """Rising `angles` in radians, and `lifts` in camcog's units, each rounded to its step in `rounding`.

    `sources` are the rows' places in the user's table, from 0. `scale` turns a lift as it was written into
    camcog's units. `exact` rows are a few round numbers, which someone designed.
    """

    angles: Reals
    lifts: Reals
    rounding: Reals
    sources: Indices
    scale: float
    exact: bool
    table: NumberTable | None

    def take(self, rows: Indices | slice) -> "LiftRows":
        return replace(
            self,
            angles=self.angles[rows],
            lifts=self.lifts[rows],
            rounding=self.rounding[rows],
            sources=self.sources[rows],
        )

    def slack(self, resolution: float) -> float:
        """How far two readings of the same lift may differ: two rounding steps, or less on a short stroke."""
        counts = 2.001 * float(self.rounding[[0, -1]].max())
        return max(2 * resolution, min(counts, 0.025 * float(np.ptp(self.lifts))))


def read_rows(keys: TableKeys, slot: Slot, units: Units) -> LiftRows:
    """The rows of the file or of `points`, and their mirror image if it is asked for."""
    table = _read_file(keys, units) if keys.file else None

    def error(row: int, problem: str) -> InputError:
        return table.error(row, problem) if table else InputError(f"{slot.key}.points[{row + 1}]", problem)

    if table:
        given, turn, scale = table.rows, table.scales[0], table.scales[1] * units.scale(LIFT)
        written = given[:, 1]
    else:
        given, turn, scale = np.array(keys.points, float), keys.angle_scale or 1, keys.lift_scale or 1
        written = (given[:, 1] / units.scale(LIFT)).round(13)
    large = abs(given) > [1e6 / abs(turn), LONGEST / abs(scale)]
    if large.any():
        raise error(int(large.any(axis=1).argmax()), "is too large. Check it, angle_scale and lift_scale.")
    angles, lifts = given[:, 0], given[:, 1] * scale
    if table and len(given) >= MANY_ROWS:
        angles = _evened(angles, math.degrees(slot.span) / abs(turn) / (2 if keys.mirror else 1))
    angles, order = _in_order(np.radians(angles * turn), lifts, given[:, 0], error)
    scale *= 1 if table else units.scale(LIFT)
    rounding = rounding_steps(written) * abs(scale)
    exact = any(len(order) < few and np.ptp(lifts) < steps * rounding.min() for few, steps in _ROUND)
    rows = LiftRows(angles, lifts[order], rounding[order], order, scale, exact, table)
    return _mirrored(rows, slot) if keys.mirror else rows


def _read_file(keys: TableKeys, units: Units) -> NumberTable:
    angle = replace(headings.ANGLE, scale=keys.angle_scale, scalable=True)
    lift = replace(headings.LIFT, unit=units.label(LIFT), scale=keys.lift_scale, scalable=True)
    table, _ = read_table(keys, (angle, lift))
    if len(table.rows) < 3:
        raise InputError(table.name, "needs at least 3 rows, each with an angle and a lift.")
    return table


def _mirrored(rows: LiftRows, slot: Slot) -> LiftRows:
    """The rows and their image about the nose, which is the last row unless the table starts there."""
    count, (first, last) = len(rows.angles), rows.lifts[[0, -1]]
    if slot.span > math.tau - 1e-9:
        nose_first = first > last
    else:
        nose_first = min(abs(last), abs(last - slot.level)) < min(abs(first), abs(first - slot.level))
    places = np.arange(1 - count, count)
    whole = rows.take(abs(places) if nose_first else count - 1 - abs(places))
    nose = whole.angles[count - 1]
    return replace(whole, angles=nose + np.sign(places) * abs(whole.angles - nose))


def _evened(angles: Reals, span: float) -> Reals:
    """Restore equal spacing to angles that lost it only by rounding, as those in radians do.

    If their range is `span` within that rounding, it is made exactly `span`.
    """
    rounding, covered = common_step(angles), angles[-1] - angles[0]
    even = np.linspace(0, covered, len(angles))
    if not 0 < rounding < abs(even[1]) / 10 or abs(angles - angles[0] - even).max() > rounding:
        return angles
    return angles[0] + even * (span / abs(covered) if abs(abs(covered) - span) <= rounding else 1)


def _in_order(
    angles: Reals, lifts: Reals, given: Reals, error: Callable[[int, str], InputError]
) -> tuple[Reals, Indices]:
    """Rising angles, and the row that each comes from.

    Rows may fall, start again once at the end of a turn, and repeat exactly.
    `given` are the angles as the user wrote them.
    """
    steps = np.diff(angles)
    sense = 1 if np.sum(steps > 0) >= np.sum(steps < 0) else -1
    steps = sense * steps
    (back,) = np.nonzero(steps < -1e-8)
    if len(back) == 1 and -1e-8 < steps[back[0]] + math.tau <= 2 * steps.max() + SAME_ANGLE:
        steps[back[0]] += math.tau
        angles = angles + sense * math.tau * (np.arange(len(angles)) > back[0])
    repeats = (abs(steps) < 1e-8) & (np.diff(lifts) == 0)
    if (wrong := (steps < 1e-8) & ~repeats).any():
        row = int(wrong.argmax()) + 1
        raise error(
            row,
            f"angle {given[row]:g} follows {given[row - 1]:g}. Give each angle once, in order. "
            "Check also the choice of columns, and angle_scale.",
        )
    kept = np.r_[True, ~repeats]
    if kept.sum() < 3:
        raise error(0, "is one of fewer than 3 different rows. Give more.")
    return angles[kept][::sense], np.flatnonzero(kept)[::sense]


def one_turn(rows: LiftRows, resolution: float, slot: Slot, units: Units) -> LiftRows:
    """The rows of a table that covers a whole turn, without a last row that repeats the first.

    A table of a single lobe is made to end at its starting lift. Raises InputError if the rows do not close.
    """
    angles, lifts = rows.angles, rows.lifts
    steps, gap = np.diff(angles), math.tau - (angles[-1] - angles[0])
    closes = abs(lifts[-1] - lifts[0]) <= rows.slack(resolution)
    lobe = closes and math.tau - gap >= NARROWEST_LOBE
    if gap < -SAME_ANGLE or (gap > 2 * steps.max() + SAME_ANGLE and not lobe):
        raise _wrong_span(angles, slot)
    if gap > min(SAME_ANGLE, steps.min() / 2):
        if lobe and gap > 2 * steps.max():
            rows = replace(rows, lifts=np.r_[lifts[:-1], lifts[0]])
        return rows
    if not closes:
        ends = f"starts at {units.show(lifts[0], LIFT)} and ends at {units.show(lifts[-1], LIFT)}"
        raise InputError(slot.key, f"the table {ends}. Over a whole turn the lift must close.")
    return rows.take(slice(np.searchsorted(angles[:-1], angles[0] + math.tau - 1e-8)))


def in_slot(rows: LiftRows, resolution: float, slot: Slot, units: Units) -> LiftRows:
    """Move the rows to the segment's start. Lifts that start at 0 count from the segment's starting lift.

    Raises InputError if the table's angle or end lifts differ from the segment's.
    """
    angles, lifts = rows.angles, rows.lifts
    span, slack, scale = angles[-1] - angles[0], rows.slack(resolution), units.scale(LIFT)
    if abs(span - slot.span) > SAME_ANGLE:
        raise _wrong_span(angles, slot)
    if abs(lifts[0] - slot.level) > slack:
        if abs(lifts[0]) > slack:
            radii = " If these are radii, give them as a profile with polar coordinates." * looks_like_radii(
                rows
            )
            raise InputError(
                slot.key,
                f"the table starts at lift {lifts[0] / scale:.8g}, but the follower is at "
                f"{slot.level / scale:.8g}. Change the table, or the segment before it.{radii}",
            )
        lifts = lifts + slot.level
    if abs(lifts[-1] - slot.target) > slack:
        end = f"{lifts[-1] / scale:.8g}"
        half = f" If it is half a lobe, set {slot.key}.mirror = true and double the angle." * (
            slot.target == slot.level
        )
        raise InputError(
            f"{slot.key}.to", f"the table ends at lift {end}. Set to = {end}, or lift_scale.{half}"
        )
    return replace(rows, angles=slot.start + (angles - angles[0]) * (slot.span / span), lifts=lifts)


def looks_like_radii(rows: LiftRows) -> bool:
    """Whether the lifts all lie far above 0, or their heading calls them radii."""
    named = bool(rows.table and rows.table.headings[1].rank(headings.RADIUS))
    return bool(rows.lifts.min() > (0 if named else 0.4 * np.ptp(rows.lifts)))


def _wrong_span(angles: Reals, slot: Slot) -> InputError:
    span, wanted = math.degrees(angles[-1] - angles[0]), math.degrees(slot.span)
    scales = {"crank degrees": 0.5, "radians": math.degrees(1), "fractions of the segment": wanted}
    likely = (f" ({f:.9g} for {unit})" for unit, f in scales.items() if abs(span * f / wanted - 1) < 0.05)
    lobe = " A lobe on its own must end at the lift at which it starts." if span < wanted == 360 else ""
    if 2 * span < wanted + 1e-3 and (wanted == 360 or 2 * span > wanted - 1e-3):
        lobe += f" For half a lobe, set {slot.key}.mirror = true."
    return InputError(
        f"{slot.key}.angle",
        f"is {wanted:.8g}, but the table covers {span:.8g} deg. "
        f"Change it, or set angle_scale{next(likely, '')} if the table is not in cam degrees.{lobe}",
    )

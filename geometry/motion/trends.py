"""Classifying each interval of a lift table as rising, falling, level or free to turn."""

import math
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from ..arrays import Indices, Reals

RISES, FALLS, LEVEL, FREE = 1, -1, 0, 2

SHORTEST_DWELL = math.radians(1.5)

_CLOSE = math.radians(10.5)
"""Between rows this close, a turning point is taken to be the nose of a smooth motion."""


def find_trends(
    angles: Reals, lifts: Reals, resolution: Reals, steps: Reals, exact: bool, periodic: bool
) -> Indices:
    """The trend from each row to the next, and from the last to the first if the rows are `periodic`.

    `steps` are those angles as the table had them, before any row was left out. `exact` rows were designed:
    equal ones bound a dwell, and the motion turns only at a row. In any other table the true nose may lie
    between two rows, and a reversal within the scatter is none.
    """
    count = len(angles)
    rises, slack = np.roll(lifts, -1) - lifts, 1.2 * np.maximum(resolution, np.roll(resolution, -1))
    level = abs(rises) <= slack
    trends = np.where(level, LEVEL, np.sign(rises)).astype(int)
    if not exact and not level.all():
        moving = steps[~level]
        gaps = steps > max(min(1.5 * moving.max(), 3 * float(np.median(moving))), SHORTEST_DWELL)
        trusted = gaps | (steps > _CLOSE)
        overall = _overall_trends(lifts, 2.5 * resolution, periodic)
        for row in np.flatnonzero(trusted & ~gaps & (overall == FREE)).tolist():
            trusted[row] = not _shows_nose(angles, lifts, row, slack[row], periodic)
        trends = np.where(trusted & (level | (overall == FREE)), trends, overall)
    if not periodic:
        trends[count - 1] = FREE
    return trends


def _overall_trends(lifts: Reals, slack: Reals, periodic: bool) -> Indices:
    """Trends between the turning points that stand out by `slack`. They are FREE about each of those."""
    count = len(lifts)
    rows = (np.arange(count + 1) + lifts.argmin()) % count if periodic else np.arange(count)
    values, slacks = lifts[rows], slack[rows]
    heights, margins = values.tolist(), slacks.tolist()
    turns, low, high, sense = [], 0, 0, 0
    for place, height in enumerate(heights):
        low, high = place if height < heights[low] else low, place if height > heights[high] else high
        if sense <= 0 and height - heights[low] > max(margins[low], margins[place]):
            turns.append(low)
            sense, high = 1, place
        elif sense >= 0 and heights[high] - height > max(margins[high], margins[place]):
            turns.append(high)
            sense, low = -1, place
    turns.append(high if sense > 0 else low)
    trends = np.full(count, FREE)
    for first, last in pairwise(turns):
        run = slice(first, last + 1)
        clear = (abs(values[run] - values[first]) > slacks[run]) & (
            abs(values[run] - values[last]) > slacks[run]
        )
        if len(places := first + np.flatnonzero(clear)):
            trends[rows[places[0] : places[-1]]] = np.sign(values[last] - values[first])
    return trends


def _shows_nose(angles: Reals, lifts: Reals, row: int, slack: float, periodic: bool) -> bool:
    """Whether curves through four and through six rows agree on the motion between the middle two."""
    turns, rows = np.divmod(np.arange(row - 2, row + 4), len(angles))
    if len(angles) < 6 or (turns.any() and not periodic):
        return False
    x, y = angles[rows] + math.tau * turns, lifts[rows]
    middle = (x[2] + x[3]) / 2
    cubic, quintic = (
        Polynomial.fit(x[cut], y[cut], len(x[cut]) - 1)(middle) for cut in (slice(1, 5), slice(6))
    )
    bow = abs(quintic - (y[2] + y[3]) / 2)
    return bool(bow > slack / 4 and abs(cubic - quintic) < 0.2 * bow + slack / 10)

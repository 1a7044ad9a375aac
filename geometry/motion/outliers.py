"""Finds the mistyped rows of a lift table."""

import math
from itertools import combinations

import numpy as np

from ..arrays import Reals
from .scatter import FEWEST_ROWS, differences, typical_scatter

_WINDOW = 13
_DEGREE = 5
_MOST_TRIALS = 300


def find_outliers(angles: Reals, lifts: Reals, rounding: Reals, periodic: bool) -> list[int]:
    """Return the indices of mistyped rows. `rounding` is each row's smallest standard deviation.

    The roughest place is tested first. One or two of its rows are outliers if the rest lie on a smooth curve
    that misses them by far, and a corner or a jump in the motion does not explain the data as well.
    `periodic` rows wrap round the turn.
    """
    count = len(angles)
    if count < FEWEST_ROWS:
        return []
    margin = _WINDOW if periodic else 0
    turns, rows = np.divmod(np.arange(-margin, count + margin), count)
    angles, limit = angles[rows] + math.tau * turns, max(5, math.sqrt(2 * math.log(count)) + 1.5)
    found: set[int] = set()
    tried = np.zeros(count, bool)
    trials = 0
    while trials < _MOST_TRIALS and len(rows) >= _WINDOW:
        noise = np.maximum(rounding[rows], typical_scatter(angles, lifts[rows]))
        roughness = abs(differences(angles, lifts[rows], 4)) / noise[2:-2]
        (rough,) = np.nonzero(roughness > 0.6 * limit)
        wrong: set[int] = set()
        busy = np.zeros(count, bool)
        for middle in (rough[np.argsort(-roughness[rough])] + 2).tolist():
            if tried[rows[middle]] or busy[rows[middle]] or trials >= _MOST_TRIALS:
                continue
            first = min(max(middle - _WINDOW // 2, 0), len(rows) - _WINDOW)
            window, trials = slice(first, first + _WINDOW), trials + 1
            here = _wrong_rows(angles[window], lifts[rows[window]], noise[window], limit)
            wrong |= {int(rows[first + place]) for place in here}
            if here:
                busy[rows[max(middle - _WINDOW, 0) : middle + _WINDOW]] = True
            tried[rows[middle]] = not here
        if not wrong:
            break
        found |= wrong
        tried[:] = False
        kept = ~np.isin(rows, list(wrong))
        angles, rows = angles[kept], rows[kept]
    return sorted(found)


def _wrong_rows(angles: Reals, lifts: Reals, noise: Reals, limit: float) -> list[int]:
    """The one or two rows of a window that miss by over `limit` deviations."""
    x = (angles - angles.mean()) / np.ptp(angles) * 2
    smooth, _ = np.linalg.qr(np.vander(x, _DEGREE + 1) / noise[:, None])
    unexplained = np.eye(len(x)) - smooth @ smooth.T
    misses = unexplained @ ((lifts - lifts.mean()) / noise)

    def explain(shapes: Reals) -> tuple[int, float]:
        """The best of some sets of extra shapes (sets, rows, shapes) and the misfit left."""
        shapes = unexplained @ shapes
        sizes = np.linalg.pinv(shapes, 1e-9) @ misses
        left = ((misses - (shapes @ sizes[:, :, None])[:, :, 0]) ** 2).sum(axis=1)
        return int(left.argmin()), float(left.min())

    places = np.linspace(x[:-1], x[1:], 4, endpoint=False).T.ravel()
    beyond = np.maximum(x - places[:, None], 0)[:, :, None]
    corner = min(
        explain((beyond > 0) * beyond ** np.array(powers) / noise[:, None])[1] for powers in ((1, 2), (2, 3))
    )
    before, found = float(misses @ misses), []
    for size in (1, 2):
        # The first and last rows have neighbours on one side only, and are left to another window.
        sets = np.array(list(combinations(range(1, len(x) - 1), size)))
        best, left = explain(np.eye(len(x))[sets].transpose(0, 2, 1))
        variance = max(1, left / (len(x) - _DEGREE - 1 - size))
        stands_apart = before - left > limit**2 * variance * (1 if variance < 2 else 2 * size)
        if stands_apart and corner > 2 * left + 4 * size:
            found = sets[best].tolist()
        before = left
    return found

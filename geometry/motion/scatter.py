"""Estimating the noise in a lift table: its rounding step, and any random scatter beyond that."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Reals
from .cycle import Motion

STEP_PER_DEVIATION = math.sqrt(12)
"""Rounding to a step leaves errors whose standard deviation is the step over this."""

FEWEST_ROWS = 16
"""With fewer rows, scatter and wrong rows cannot be told from the shape of the motion."""

_MOST_DENSE = 240
"""Up to this many rows the scatter is found by a dense solve. Beyond it, differences alone are enough."""


def common_step(values: Reals) -> float:
    """The greatest decimal step of which all the values' differences are multiples, or 0 if there is none."""
    for decimals in range(10):
        scaled = values * 10.0**decimals
        whole = scaled.round()
        if abs(whole).max() < 1e11 and abs(scaled - whole).max() <= 1e-12 * abs(scaled).max():
            return int(np.gcd.reduce((whole - whole[0]).astype(np.int64))) / 10**decimals
    return 0.0


def rounding_steps(values: Reals) -> Reals:
    """Return each value's rounding step: all equal, unless the values have fixed significant figures."""
    steps = np.full(len(values), common_step(values))
    shown = abs(values) > 1e-30
    if not shown.any():
        return steps
    # 10.00 may stand for 9.9996, so it counts among the values below ten.
    decades = np.floor(np.log10(abs(values[shown])) - 1e-12)
    mantissas = abs(values[shown]) / 10**decades
    needs_all = np.zeros(len(decades), bool)
    for figures in range(1, 9):
        scaled = mantissas * 10.0 ** (figures - 1)
        needs_more = abs(scaled - scaled.round()) > 1e-6
        if not needs_more.any():
            # With a fixed count of decimals, only the largest values would need all the figures.
            if len(np.unique(decades[needs_all])) > 1:
                steps[shown] = np.maximum(steps[shown], 10 ** (decades + 1 - figures))
                return np.maximum(steps, steps.max() / 1000)
            break
        needs_all = needs_more
    return steps


def difference_weights(angles: Reals, order: int) -> Reals:
    """Weights of shape (n - order, order + 1) that cancel any lower polynomial in each run of rows.

    Each set has length 1, so that it turns independent scatter into values with the same deviation.
    """
    near = sliding_window_view(angles, order + 1)
    near = (near - near[:, :1]) / (near[:, -1:] - near[:, :1])
    weights = np.ones(near.shape)
    for column in range(order + 1):
        apart = near - near[:, column, None]
        apart[:, column] = 1
        weights /= apart
    return weights / np.linalg.norm(weights, axis=1, keepdims=True)


def differences(angles: Reals, lifts: Reals, order: int) -> Reals:
    """What is left of each run of `order` + 1 rows when a smooth motion is taken out."""
    return (difference_weights(angles, order) * sliding_window_view(lifts, order + 1)).sum(axis=1)


def typical_scatter(angles: Reals, lifts: Reals) -> float:
    """A rough standard deviation of the rows, which a few wrong rows or corners do not sway."""
    found = []
    for order in (4, 6):
        sizes = abs(differences(angles, lifts, order))[_read_singly(lifts, order)]
        found.append(float(np.median(sizes)) / 0.6745 if len(sizes) else 0.0)
    return min(found)


def estimate_scatter(angles: Reals, lifts: Reals, rounding: float) -> float:
    """Return the rows' standard deviation about a smooth motion, or 0 if `rounding` explains it.

    `rounding` is a standard deviation too. For closely spaced rows, sixth differences leave only the noise.
    For sparse rows the motion shows in them too, so the two are separated by restricted maximum likelihood
    (REML): noise has a flat spectrum, and a motion's spectrum falls steeply.
    """
    if len(angles) < FEWEST_ROWS or not (typical := typical_scatter(angles, lifts)):
        return 0.0
    if len(angles) > _MOST_DENSE:
        sizes = abs(differences(angles, lifts, 6))[_read_singly(lifts, 6)]
        scatter = math.sqrt(np.mean(sizes[sizes < 5 * max(typical, rounding)] ** 2))
    else:
        scatter = max(min(_most_likely(angles, lifts, rounding), 2 * typical), _in_dwells(angles, lifts))
    return scatter if scatter > 1.25 * rounding else 0.0


def peak_error(motion: Motion, angles: Reals, noise: Reals) -> float:
    """The likely error of the peak acceleration of a motion fitted to rows that err by `noise`.

    A bump in acceleration shows in the lift by the square of its length, so the rows hide a bump that is
    as long as the peak's own pulse, and small enough. Few rows in that pulse add to the doubt. The two
    factors are set from simulated tables of the standard laws.
    """
    places, (_, _, acceleration, _) = motion.samples
    top = int(abs(acceleration).argmax())
    peak = float(abs(acceleration[top]))
    if not peak:
        return 0.0
    (weak,) = np.nonzero(np.roll(acceleration, -top) * np.sign(acceleration[top]) < 0.1 * peak)
    after, before = (
        places[(weak[[0, -1]] + top) % len(places)] - places[top] if len(weak) else (math.pi, math.pi)
    )
    ahead, behind = after % math.tau, -before % math.tau
    pulse, apart = max(ahead + behind, 1e-6), (angles - places[top] + math.pi) % math.tau - math.pi
    rows = max(int(((apart >= -behind) & (apart <= ahead)).sum()), 1)
    hidden = 100 * float(noise[abs(apart).argmin()]) / pulse**2 / math.sqrt(min(rows, 100))
    # Rows that are rough for their stroke fit several laws, whose peaks differ.
    other_law = 3 * peak * math.sqrt(float(noise.max() / np.ptp(motion.samples[1][0])) / rows)
    return min(math.hypot(max(hidden, other_law), 0.5 * peak / rows**2), peak)


def _repeated(lifts: Reals) -> np.ndarray:
    """Which rows lie in a run of four or more equal lifts."""
    runs = np.r_[0, np.cumsum(np.diff(lifts) != 0)]
    return np.bincount(runs)[runs] >= 4


def _read_singly(lifts: Reals, order: int) -> np.ndarray:
    """Which runs of rows lie mostly outside a dwell that was written down as one repeated number."""
    return sliding_window_view(_repeated(lifts), order + 1).sum(axis=1) <= 1


def _in_dwells(angles: Reals, lifts: Reals) -> float:
    """The scatter where the rows go up and down about one level, as no motion does. 0 if they nowhere do."""
    runs = sliding_window_view(lifts, 5)
    steps = np.diff(runs, axis=1)
    reversals = (steps[:, 1:] * steps[:, :-1] <= 0).sum(axis=1)
    both_ways = (steps.max(axis=1) > 0) & (steps.min(axis=1) < 0)
    wavering = both_ways & (reversals >= 2) & (np.ptp(runs, axis=1) < 0.1 * np.ptp(lifts))
    if wavering.sum() < 3:
        return 0.0
    roughness = sliding_window_view(differences(angles, lifts, 3) ** 2, 2).mean(axis=1)
    variances = np.minimum(roughness, 1.5 * runs.var(axis=1, ddof=1))[wavering]
    return math.sqrt(np.mean(variances[variances <= 5 * np.median(variances)]))


def _most_likely(angles: Reals, lifts: Reals, rounding: float) -> float:
    """The scatter, where the motion's fourth derivative is taken to be random. 0 if none is proven."""
    order = 4
    (runs,) = np.nonzero(_read_singly(lifts, order))
    if len(runs) < 6:
        return 0.0
    weights, near = difference_weights(angles, order)[runs], sliding_window_view(angles, order + 1)[runs]
    # Scaled so that each run gives the fourth derivative times the root of its length.
    weights *= (np.ptp(near, axis=1) ** 0.5 / (weights * (near - near[:, :1]) ** order).sum(axis=1))[:, None]
    matrix = np.zeros((len(runs), len(angles)))
    matrix[np.arange(len(runs))[:, None], runs[:, None] + np.arange(order + 1)] = weights
    modes, gains, _ = np.linalg.svd(matrix, full_matrices=False)
    power, gains = (modes.T @ (matrix @ lifts)) ** 2, gains**2
    scale = np.mean(power / gains.max()) ** 0.5
    scatters = np.r_[rounding, np.geomspace(max(rounding, scale / 100), max(rounding, 100 * scale), 120)]
    motions = np.geomspace(1e-9, 2, 60) * power.mean()
    variances = motions[:, None, None] + scatters[:, None] ** 2 * gains
    misfit = (np.log(variances) + power / variances).sum(axis=2).min(axis=0)
    # A dwell that reads exactly level speaks against scatter, so more proof is asked for.
    proof = 8 if _repeated(lifts).any() else 1
    return float(scatters[misfit.argmin()]) if misfit[0] - misfit.min() > proof else 0.0

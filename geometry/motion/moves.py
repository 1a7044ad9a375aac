"""The spline for one move of a lift table, or for a whole turn with no dwell.

Several shapes are tried, and the one that explains the rows with the fewest unknowns is kept. That is what
keeps scatter out of the acceleration, and what finds jumps in it.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize_scalar

from ..arrays import Indices, Reals
from .monotone import keep_trends
from .regression import End, Fit, Regression
from .scatter import STEP_PER_DEVIATION

FEW_ROWS = 12
"""A move with fewer rows says little about its ends, and is taken to start and stop at rest."""

_PRICES = {3: 0, 2: 15, 1: 40}
"""The misfit that an end must save to be allowed a jump in acceleration (2 held) or in velocity (1)."""

_GENTLENESS = 12
"""Of shapes that fit alike, the gentler wins: 10 % more peak acceleration costs about 1 of misfit."""

Range = tuple[float, float]


class Readings(NamedTuple):
    """A table's rows: the angle in radians, the lift, its resolution, and the trend to the next row."""

    angles: Reals
    lifts: Reals
    resolution: Reals
    trends: Indices

    def round_from(self, first: int, count: int) -> "Readings":
        """Return `count` rows starting at row `first`, wrapping into further turns."""
        turns, rows = np.divmod(np.arange(first, first + count), len(self.angles))
        return Readings(
            self.angles[rows] + math.tau * turns, self.lifts[rows], self.resolution[rows], self.trends[rows]
        )

    def between(self, start: float, stop: float, ends: tuple[End, End]) -> Regression:
        rows = slice(np.searchsorted(self.angles, start), np.searchsorted(self.angles, stop, "right"))
        return Regression(
            self.angles[rows], self.lifts[rows], self.resolution[rows] / STEP_PER_DEVIATION, ends
        )


class Flat(NamedTuple):
    """Rows `first` to `last` lie at one level. A flat of a single row is the end of the table."""

    first: int
    last: int
    level: float


class _Trial(NamedTuple):
    """A fit, the problem that it solves, and its cost with the price of its jumps."""

    cost: float
    problem: Regression
    fit: Fit

    @property
    def is_close(self) -> bool:
        """Whether it may stand for the rows. Among few of them the scatter is itself uncertain."""
        return self.fit.is_noise or (len(self.fit.misses) < 200 and abs(self.fit.misses).max() < 3.5)


def nearest(marked: np.ndarray, row: int) -> tuple[int, int]:
    """Return the nearest marked rows before and after `row`, or -1 and len(marked) where there is none."""
    rows = np.r_[-1, np.flatnonzero(marked), len(marked)]
    place = np.searchsorted(rows, row)
    return int(rows[place - 1]), int(rows[place])


def run_outs(rows: Readings, flat: Flat) -> tuple[float, float]:
    """Return the angles, before and after a flat, over which the lift is still within noise of its level."""
    angles = rows.angles
    before, after = nearest(abs(rows.lifts - flat.level) > 5.5 * rows.resolution[flat.first], flat.first)
    return angles[flat.first] - angles[max(before, 0)], angles[min(after, len(angles) - 1)] - angles[
        flat.last
    ]


def fit_turn(rows: Readings) -> Fit:
    """The periodic spline through one turn of rows."""
    start, level = rows.angles[0], float(rows.lifts.mean())
    ends = End(start, level, 0), End(start + math.tau, level, 0)
    problem = replace(rows.between(start, math.inf, ends), periodic=True)
    smooth = _priced(problem, problem.best())
    _, problem, fit = _best_shape(smooth, problem, ((start, start), (ends[1].angle, ends[1].angle)))
    return keep_trends(problem, fit, np.r_[rows.angles, ends[1].angle], rows.trends)


def fit_move(rows: Readings, before: Flat, after: Flat) -> Fit:
    """The spline between two flats. Noise hides its true ends inside them, so those are fitted too."""
    angles = rows.angles
    start, stop = angles[before.last], angles[after.first]
    early, late = (
        min(1.5 * run_outs(rows, flat)[side], 0.45 * (angles[flat.last] - angles[flat.first]))
        for flat, side in ((before, 1), (after, 0))
    )
    first = nearest(abs(rows.lifts - before.level) > 1.4 * rows.resolution, before.last)[1]
    last = nearest(abs(rows.lifts - after.level) > 1.4 * rows.resolution, after.first)[0]
    inward = [
        min(0.9 * abs(angles[min(row, len(angles) - 1)] - edge), 0.45 * (stop - start))
        for row, edge in ((first, start), (last, stop))
    ]
    ranges = (start - early, start + inward[0] * bool(early)), (stop - inward[1] * bool(late), stop + late)
    at_rest = End(start, before.level, 3), End(stop, after.level, 3)
    near = rows.between(start - early, stop + late, at_rest)
    problem = _with_ends(rows, near, ranges) if after.first - before.last >= FEW_ROWS else near
    fit = rows.between(problem.ends[0].angle, problem.ends[1].angle, problem.ends).best()
    smooth = _priced(problem, problem.fit(fit.knots), 2 * len(fit.jumps) + 2 * (problem.ends != at_rest))
    _, problem, fit = _best_shape(smooth, near, ranges) if after.first - before.last > 3 else smooth
    moving = slice(before.last, after.first + 1)
    return keep_trends(problem, fit, angles[moving], rows.trends[moving][:-1])


def _best_shape(smooth: _Trial, near: Regression, ranges: tuple[Range, Range]) -> _Trial:
    """The cheapest of the spline with free knots, the simple splines and the parabolas."""
    best = _simple_splines(smooth, near, ranges)
    return _parabolas(best, near, ranges, smooth.fit)


def _cheapest(trials: list[_Trial]) -> _Trial:
    return min(trials, key=lambda trial: trial.cost + _GENTLENESS * math.log(trial.fit.peak + 1e-9))


def _priced(problem: Regression, fit: Fit, places: int = 0) -> _Trial:
    """`places` counts the ends and knots whose angles were fitted."""
    jumps = sum(_PRICES.get(end.held, 0) for end in problem.ends) / 6
    return _Trial(fit.cost + 4 * places + jumps, problem, fit)


def _held(problem: Regression, held: int) -> Regression:
    first, last = problem.ends
    return replace(problem, ends=(first._replace(held=held), last._replace(held=held)))


def _with_ends(rows: Readings, near: Regression, ranges: tuple[Range, Range]) -> Regression:
    """The problem with each end where it fits best, at rest unless the rows show a jump there."""
    free = _held(near, 0).ends
    inner = rows.between(free[0].angle, free[1].angle, free)
    draft = inner.thinned(300).best()
    if draft.is_loose:
        return _held(near, min(_PRICES, key=lambda held: _held(inner, held).best().cost + _PRICES[held] / 2))
    breaks = np.r_[free[0].angle, draft.knots, free[1].angle]
    knots = np.sort(np.r_[draft.knots, np.unique([breaks[:2].mean(), breaks[-2:].mean()])])

    def best_end(side: int) -> End:
        edge, (low, high) = free[side], ranges[side]
        inmost = edge.angle + 0.9 * (knots[-side] - edge.angle)
        low, high = (max(low, inmost), high) if side else (low, min(high, inmost))
        close = rows.between(min(low, free[0].angle), max(high, free[1].angle), free).thinned(300)

        def trial(angle: float, held: int) -> tuple[float, End]:
            end = End(angle, edge.lift, held)
            misses = replace(close, ends=(free[0], end) if side else (end, free[1])).fit(knots).misses
            return float(misses @ misses) + _PRICES[held], end

        trials: list[tuple[float, End]] = []
        for held in _PRICES:
            angle = edge.angle
            if low < high:
                angle = minimize_scalar(
                    lambda angle, held=held: trial(angle, held)[0],
                    bounds=(low, high),
                    method="bounded",
                    options={"xatol": (high - low) / 1000, "maxiter": 16},
                ).x
            trials.append(trial(angle, held))
            if min(trials)[0] < len(close.angles) - len(knots):
                break
        return min(trials)[1]

    return replace(near, ends=(best_end(0), best_end(1)))


def _can_win(best: _Trial, near: Regression, unknowns: int) -> bool:
    """Whether a shape with so many unknowns could cost less, were it to fit as well as noise allows."""
    return 4 * unknowns + min(len(near.angles), 500) / 4 < best.cost + _GENTLENESS


def _simple_splines(best: _Trial, near: Regression, ranges: tuple[Range, Range]) -> _Trial:
    """`best`, or a spline of a few even spans. Those serve where rows are few or rough."""
    if len(near.angles) > 100:
        return best
    for problem in [near] if near.periodic else [_held(near, 3), _held(near, 2)]:
        own, worse = math.inf, 0
        for spans in range(3, 21) if near.periodic else range(1, 13):
            unknowns = spans if near.periodic else spans + 7 - 2 * problem.ends[0].held
            if worse == (5 if near.periodic else 2) or not _can_win(best, near, unknowns):
                break
            trial = _adjusted(problem, np.arange(1, spans) / spans, ranges, move_knots=False)
            if trial and trial.is_close:
                best, own, worse = _cheapest([best, trial]), min(own, trial.cost), worse + (trial.cost > own)
    return best


def _parabolas(best: _Trial, near: Regression, ranges: tuple[Range, Range], smooth: Fit) -> _Trial:
    """`best`, or stretches of constant acceleration, of which more are tried until they leave only noise.

    They start from the steps that best match the `smooth` fit's acceleration, found one at a time.
    """
    start, stop = near.ends[0].angle, near.ends[1].angle
    shares = np.linspace(0, 1, 1001) if near.periodic else np.linspace(0.03, 0.97, 941)
    acceleration = smooth.spline(start + (stop - start) * shares, 2)
    problem = replace(near if near.periodic else _held(near, 2), degree=2)
    cuts, unexplained = [0, len(shares)], float(acceleration.var() * len(shares))
    enough, tried, earlier = 0.2 * unexplained, 0, math.inf
    shortest = max(round(1.5 * float(np.median(np.diff(near.angles))) / (stop - start) * 1000), 10)
    while tried < 5 and len(cuts) < 26 and _can_win(best, near, 2 * len(cuts) - 2):
        gain, cut = max(_best_step(acceleration, first, last, shortest) for first, last in pairwise(cuts))
        if not gain:
            break
        cuts, unexplained = sorted([*cuts, cut]), unexplained - gain
        if unexplained > enough:
            continue
        tried += 1
        trial = _adjusted(problem, shares[cuts[1:-1]], ranges, move_knots=True)
        if trial is None:
            break
        # A stretch with hardly a row in it could have any acceleration.
        rows_in_each = np.diff(np.searchsorted(near.angles, np.unique(trial.fit.spline.t[2:-2])))
        if trial.is_close and rows_in_each.min() >= 2:
            best = _cheapest([best, trial])
        if trial.fit.is_noise or trial.cost > max(30 * best.cost, earlier / 3):
            break
        earlier = trial.cost
    return best


def _best_step(values: Reals, first: int, last: int, shortest: int) -> tuple[float, int]:
    """The most squared error that one step in a run of values takes away, and where that step is."""
    count, sums = last - first, np.cumsum(values[first:last] - values[first:last].mean())
    before = np.arange(shortest, count - shortest + 1)
    if not len(before):
        return 0.0, first
    gains = sums[before - 1] ** 2 * count / (before * (count - before))
    return float(gains.max()), first + int(before[gains.argmax()])


def _adjusted(
    problem: Regression, shares: Reals, ranges: tuple[Range, Range], move_knots: bool
) -> _Trial | None:
    """The fit with its ends, and perhaps its knots, moved to the best places. None if the rows are too few.

    The knots lie at `shares` of the way from one end to the other.
    """
    first, last = problem.ends
    room = np.diff(np.r_[0, shares, 1]) * 0.49 * move_knots
    guess = np.r_[first.angle, last.angle, shares]
    low = np.r_[ranges[0][0], ranges[1][0], shares - room[:-1]]
    high = np.r_[ranges[0][1], ranges[1][1], shares + room[1:]]
    free = low < high

    def solve(rows: Regression, values: Reals) -> tuple[Regression, Fit]:
        places = guess.copy()
        places[free] = values
        rows = replace(rows, ends=(first._replace(angle=places[0]), last._replace(angle=places[1])))
        return rows, rows.fit(places[0] + (places[1] - places[0]) * places[2:])

    values, thin = guess[free], problem.thinned(300)
    moving = int(((problem.angles > first.angle) & (problem.angles < last.angle)).sum())
    if solve(thin, values)[1].unknowns + len(values) >= moving:
        return None
    if len(values):
        bounds = low[free], high[free]
        values = least_squares(
            lambda x: solve(thin, x)[1].misses, values, bounds=bounds, ftol=1e-3, max_nfev=12
        ).x
    problem, fit = solve(problem, values)
    return _priced(problem, fit, len(values))

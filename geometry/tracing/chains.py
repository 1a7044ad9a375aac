"""Fitting a closed chain of lines and arcs to points that describe such a shape.

The points are split into the longest runs that each lie on one circle. Then all circles are fitted together,
made straight, centred on the axis or tangent to their neighbours wherever the points allow it.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Points, Reals
from ..outlines import Outline, circle
from . import circles
from .circles import FORM, fitted, offsets

BAND = 4.5
"""A point within this many standard deviations of a curve is on it."""

MOST_RUNS = 150
CHANCE = 14.0
"""A constraint holds if it adds fewer than this many variances to the sum of squares."""

WIDEST_STEP = math.radians(31)
"""Points that are farther apart round a circle are the corners of a polygon."""


@dataclass
class Run:
    """The points from `first` to `last`, both included. The indices wrap round."""

    first: int
    last: int

    @property
    def count(self) -> int:
        return self.last - self.first + 1

    def of(self, points: Points) -> Points:
        return points.take(np.arange(self.first, self.last + 1), mode="wrap")


def long_chords(points: Points) -> Indices:
    """Return a mask of the chords, from each point to the next, that are long enough to be straight edges."""
    chords = np.roll(points, -1) - points
    length, bent = abs(chords), abs(np.angle(chords * np.roll(chords, 1).conj())) > WIDEST_STEP
    before = (length > 2.6 * np.roll(length, 1)), bent
    after = (length > 2.6 * np.roll(length, -1)), np.roll(bent, -1)
    # A short chord between two sharp turns may be a corner that the points have stepped over.
    both = before[1] & after[1] & (length > np.minimum(np.roll(length, 1), np.roll(length, -1)) * 0.999)
    return (before[0] & (after[0] | after[1])) | (after[0] & before[1]) | both


def runs(points: Points, scatter: float, lines: Indices, most: int = MOST_RUNS) -> list[Run] | None:
    """The longest runs, each starting where the last ends. `lines` marks chords that are runs alone."""
    total = len(points)

    def fits(first: int, last: int) -> bool:
        own = Run(first, last).of(points)
        if lines.take(np.arange(first, last), mode="wrap").any():
            return False
        found = fitted(own, straight=len(own) < 4)
        steps = abs(np.diff(own)).max() * 2 * abs(found[0])
        return steps < WIDEST_STEP and abs(offsets(found, own)).max() <= BAND * scatter

    def reach(first: int, limit: int) -> int:
        good = next((first + n for n in (3, 2) if first + n <= limit and fits(first, first + n)), first + 1)
        bad = limit + 1 if good == first + 3 else good + 1
        while bad - good > 1:
            trial = min(2 * good - first, (good + bad) // 2)
            good, bad = (trial, bad) if fits(first, trial) else (good, trial)
        return good

    start = int(lines.argmax()) if lines.any() else reach(0, total)
    if not lines.any() and start < total:
        start = reach(start, start + total)
    found = [Run(start, reach(start, start + total))]
    while (at := found[-1].last) < start + total:
        if len(found) > most:
            return None
        found.append(Run(at, reach(at, start + total)))
    return found


def chain(points: Points, scatter: float, lines: Indices, fewest: int = 3) -> tuple[Outline, int] | None:
    """The outline and its number of free parameters, or None if the points are not of lines and arcs.

    A run of under `fewest` points is taken to straddle a join, unless it is a long chord.
    """
    found = runs(points, scatter, lines)
    if found is None:
        return None
    total = len(points)
    bare = [run.count == 2 and lines[run.first % total] for run in found]
    for index, run in enumerate(found):
        beside = found[index - 1], found[(index + 1) % len(found)]
        if run.count == 2 and not bare[index]:
            steps = abs(np.diff(Run(run.first - 1, run.last + 1).of(points)))
            bare[index] = bool(steps[1] > 1.5 * min(steps[0], steps[2]) and lines.any())
            if not bare[index] and min(other.count for other in beside) == 2 and not lines.any():
                return None
    found = [run for run, line in zip(found, bare, strict=True) if line or run.count >= fewest]
    if not found or len(found) > max(total // 3, lines.sum() * 3):
        return None
    for _ in range(2):
        _move_ends(points, found, scatter)
        _merge(points, found, scatter, lines)
    if len(found) == 1:
        shape, held = _simplest(points, scatter)
        center = -complex(shape[1], shape[2]) / (2 * shape[0] or 1e-30)
        return (circle(1 / shape[0], center), 3 - len(held)) if shape[0] > 0 else None
    return _joined(points, found, scatter)


def _squares(points: Points, straight: bool = False) -> float:
    return float((offsets(fitted(points, straight), points) ** 2).sum())


def _move_ends(points: Points, found: list[Run], scatter: float) -> None:
    """A run reaches past a tangent join, so give each point there to the circle that it is nearer."""
    for _ in range(4):
        for index in range(len(found) if len(found) > 1 else 0):
            earlier, later = found[index - 1], found[index]
            if min(earlier.count, later.count) < 4:
                continue
            turn = 0 if index else len(points)
            own = Run(earlier.first, later.last + turn).of(points)
            shapes = (fitted(each[len(each) // 8 :]) for each in (earlier.of(points), later.of(points)))
            one, other = (np.minimum(offsets(each, own) ** 2, (50 * scatter) ** 2) for each in shapes)
            low = max(earlier.count // 2, 3)
            cost = np.cumsum(one - other)[low : len(own) - max(later.count // 2, 4)]
            if len(cost):
                earlier.last = earlier.first + low + int(cost.argmin())
                later.first = earlier.last + 1 - turn


def _merge(points: Points, found: list[Run], scatter: float, lines: Indices) -> None:
    """Make one run of two that lie on the same circle."""
    for index in reversed(range(len(found))):
        if len(found) == 1 or index >= len(found):
            continue
        earlier, later = found[index - 1], found[index]
        both = Run(earlier.first - (0 if index else len(points)), later.last)
        if lines.take(np.arange(both.first, both.last), mode="wrap").any():
            continue
        apart = _squares(earlier.of(points)) + _squares(later.of(points))
        if _squares(both.of(points)) - apart < 1.5 * CHANCE * scatter**2:
            later.first = both.first
            del found[index - 1]


def _simplest(points: Points, scatter: float) -> tuple[Reals, list[int]]:
    """A line, an arc about the axis or any arc, with the places of those of its numbers that stay zero."""
    allowed = _squares(points) + CHANCE * scatter**2
    if len(points) < 4 or _squares(points, straight=True) <= allowed:
        return fitted(points, straight=True), [0]
    radius, free = abs(points).mean(), fitted(points)
    if free[0] > 0 and ((abs(points) - radius) ** 2).sum() <= allowed:
        return np.array([0.5 / radius, 0, 0, -radius / 2]), [1, 2]
    return free, []


def _joined(points: Points, found: list[Run], scatter: float) -> tuple[Outline, int] | None:
    size = float(abs(points).max())
    own = [run.of(points) / size for run in found]
    simplest = [_simplest(each, scatter / size) for each in own]
    shapes, count = np.array([shape for shape, _ in simplest]), len(found)
    free = np.array([[place not in held for place in range(4)] for _, held in simplest]).ravel()
    squares = np.zeros((4 * count, 4 * count))
    for index, each in enumerate(own):
        squares[4 * index : 4 * index + 4, 4 * index : 4 * index + 4] = circles.terms(each).T @ circles.terms(
            each
        )

    def system(pairs: list[tuple[int, int]]) -> tuple[Reals, Reals, Reals]:
        """The Lagrange equations of a step, and the slopes and values of `u @ FORM @ v - 1` for the pairs."""
        slopes = np.zeros((len(pairs), count, 4))
        for row, (i, j) in enumerate(pairs):
            slopes[row, i] += FORM @ shapes[j]
            slopes[row, j] += FORM @ shapes[i]
        rows = slopes.reshape(len(pairs), -1)[:, free]
        matrix = np.block([[squares[free][:, free], rows.T], [rows, np.zeros((len(pairs),) * 2)]])
        return matrix, rows, np.array([shapes[i] @ FORM @ shapes[j] - 1 for i, j in pairs])

    held, joins = [(i, i) for i in range(count)], [(i - 1, i) for i in range(count)]
    _, slopes, excess = system(joins)
    try:
        covariance = np.linalg.inv(system(held)[0])[: free.sum(), : free.sum()] * (scatter / size) ** 2
        tangent = (excess > 0) | (excess**2 < 2 * CHANCE * ((slopes @ covariance) * slopes).sum(axis=1))
        tangent &= abs(shapes[:, 0] - np.roll(shapes[:, 0], 1)) > 1e-9
        held += [join for join, smooth in zip(joins, tangent, strict=True) if smooth]
        for _ in range(12):
            matrix, _, excess = system(held)
            step = np.linalg.solve(matrix, -np.r_[(squares @ shapes.ravel())[free], excess])
            shapes.ravel()[free] += step[: free.sum()]
            if abs(step[: free.sum()]).max() < 1e-11:
                break
    except np.linalg.LinAlgError:
        return None
    if not abs(system(held)[2]).max() < 1e-10:
        return None
    corners = []
    for (i, j), smooth in zip(joins, tangent, strict=True):
        near = complex(own[i][-1] + own[j][0]) / 2
        at = circles.touch(shapes[i], shapes[j]) if smooth else circles.crossing(shapes[i], shapes[j], near)
        if at is None or abs(at - near) > 0.5:
            return None
        corners.append(at)
    curves = [
        circles.curve(shape, start, end).moved(size)
        for shape, start, end in zip(shapes, corners, corners[1:] + corners[:1], strict=True)
    ]
    travelled = size * sum(abs(np.diff(each)).sum() for each in own)
    if not sum(curve.length for curve in curves) < 1.5 * travelled:
        return None
    try:
        return Outline(tuple(curves)), int(free.sum()) - len(held)
    except ValueError:
        return None

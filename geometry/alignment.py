"""Aligning measured points with a part's outline, and their signed distances from it, in mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .arrays import Indices, Points, Reals, cross, dot
from .walls import Wall

FINE = 2e-5
"""Distances are measured to chords that keep within this of the outline."""


class Feet(NamedTuple):
    """Projections of points onto a polyline: for each, the nearest `point` and its `normal`.

    `distance` is positive along the normal. `place` is the segment's index plus the fraction along it.
    """

    distance: Reals
    point: Points
    normal: Points
    place: Reals


class Chords:
    """Straight pieces from `starts` to `ends`, whose normals point to their right."""

    def __init__(self, starts: Points, ends: Points) -> None:
        from scipy.spatial import cKDTree

        self.starts, self.steps = starts, ends - starts
        self.middles = starts + self.steps / 2
        self.normals = -1j * self.steps / np.maximum(abs(self.steps), 1e-300)
        self._tree = cKDTree(np.c_[self.middles.real, self.middles.imag], compact_nodes=False)

    @classmethod
    def of(cls, walls: Sequence[Wall], tolerance: float = FINE, least: int = 3000) -> "Chords":
        """At least `least` chords on each wall, with normals that point out of the material."""
        rings = []
        for wall in walls:
            corners = wall.outline.polygon(tolerance)[:: -1 if wall.hole else 1]
            corners = np.r_[corners, corners[0]]
            lengths = abs(np.diff(corners))
            # Chords of like length, so that the nearest middles belong to the nearest chords.
            counts = np.ceil(lengths / (lengths.sum() / max(least, len(lengths)))).astype(int)
            places = np.interp(
                np.arange(counts.sum() + 1), np.r_[0, counts.cumsum()], np.arange(len(corners))
            )
            rings.append(np.interp(places, np.arange(len(corners)), corners))
        return cls(np.concatenate([r[:-1] for r in rings]), np.concatenate([r[1:] for r in rings]))

    def feet(self, points: Points, tried: int = 3) -> Feet:
        """Project points of any shape onto the chords, testing the `tried` with the nearest midpoints."""
        flat = points.reshape(-1, 1)
        near = self._tree.query(np.c_[flat.real, flat.imag], range(1, tried + 1))[1]
        steps, rays = self.steps[near], flat - self.starts[near]
        shares = (dot(rays, steps) / np.maximum(abs(steps) ** 2, 1e-300)).clip(0, 1)
        gaps = rays - shares * steps
        sides = dot(gaps, self.normals[near])
        # At a corner two chords are equally near, and the one that faces the point gives the sign.
        best = np.arange(len(flat)), (abs(gaps) - 1e-6 * abs(sides)).argmin(axis=1)
        found = (
            np.copysign(abs(gaps[best]), sides[best]),
            flat[:, 0] - gaps[best],
            self.normals[near[best]],
            near[best] + shares[best],
        )
        return Feet(*(each.reshape(points.shape) for each in found))


@dataclass(frozen=True, eq=False)
class Readings:
    """Measured `points`, shape (n,), and the rotation of a helical wall at each one's height, in radians.

    `twist` is that rotation per mm of height. With a `probe` radius, the points are the ball's centres.
    """

    points: Points
    turns: Reals
    twist: float = 0
    probe: float = 0

    def __getitem__(self, chosen: Any) -> "Readings":
        return replace(self, points=self.points[chosen], turns=self.turns[chosen])

    def feet(self, chords: Chords, placed: Points, tried: int = 3) -> Feet:
        """With the probe taken off the distances, which lie in the plane of the section."""
        feet = chords.feet(placed, tried)
        slant = np.hypot(1, self.twist * cross(feet.point, feet.normal))
        return feet._replace(distance=feet.distance - self.probe * slant)


@dataclass(frozen=True)
class Alignment:
    """The part's pose during measurement: axis at `center`, rotated by `turn` radians, perhaps `flipped`."""

    center: complex
    turn: float
    flipped: bool = False

    def place(self, readings: Readings) -> Points:
        """The points in the part's frame, brought to the bottom section."""
        rays = readings.points - self.center
        return (rays.conj() if self.flipped else rays) * np.exp(-1j * (self.turn + readings.turns))


Weights = Callable[[Feet], Reals]


def find_alignment(
    readings: Readings, walls: Sequence[Wall], reach: float, flipped: bool, center: complex | None = None
) -> Alignment:
    """Find a coarse alignment that brings the most points near the `walls`, with no initial guess.

    Two readings must match two points of the outline that are equally far apart, so sliding one along the
    outline lists every candidate pose. Several pairs are tried, since a reading may lie on no wall. The best
    poses are then improved by iterative closest points. If `center` is given, only the rotation is sought.
    """
    random, coarse = np.random.default_rng(0), Chords.of(walls, reach / 50, 720)
    own = readings[np.lexsort((readings.points.imag, readings.points.real))]
    own = own[random.permutation(len(own.points))[:600]]
    if flipped:
        own, center = replace(own, points=own.points.conj()), center and center.conjugate()
    repeats = walls[0].outline.repeats
    turns = np.linspace(0, math.tau / repeats, max(360 // repeats, 16), endpoint=False)
    middles = [0j, own.points.mean(), fit_circle(own.points)[0]] if center is None else [center]
    poses = [(np.full(len(turns), middle), turns) for middle in middles]
    if center is None:
        poses += _paired_poses(own, coarse, repeats, random)
    centers, turns = (np.concatenate(each) for each in zip(*poses, strict=True))

    def costs(count: int, scale: float, move: bool) -> Reals:
        some, spin = own[:count], np.exp(-1j * turns)[:, None]
        placed = (some.points - centers[:, None]) * spin * np.exp(-1j * some.turns)
        feet = some.feet(coarse, placed, 1)
        squares = (feet.distance / scale) ** 2
        if move:
            slopes = _slopes(placed, feet.normal, spin * np.exp(-1j * some.turns), center is None)
            steps = _solved(slopes, feet.distance, 1 / (1 + squares) ** 2)
            centers[:] += steps[:, 0] + 1j * steps[:, 1]
            turns[:] += steps[:, 2] / abs(placed).mean(axis=1)
        return (squares / (1 + squares)).mean(axis=1)

    for count, kept, scales in ((24, 80, (2, 2, 1, 1, 0.5)), (60, 10, (0.5, 0.5, 0.3, 0.3, 0.2, 0.2))):
        best = np.argsort(costs(count, scales[0] * reach, False), kind="stable")[:kept]
        centers, turns = centers[best], turns[best]
        for scale in scales:
            costs(60 if kept > 10 else 300, scale * reach, True)
    winner = costs(600, 0.2 * reach, False).argmin()
    found = complex(centers[winner])
    return Alignment(found.conjugate() if flipped else found, float(turns[winner]), flipped)


def _paired_poses(own: Readings, chords: Chords, repeats: int, random: Any) -> list[tuple[Points, Reals]]:
    """Centres and turns that put two readings on the outline, for each of several pairs."""
    path, poses = chords.middles + own.probe * chords.normals, []
    firsts = path[np.linspace(0, len(path) / repeats, max(100 // repeats, 24), endpoint=False).astype(int)]
    apart = abs(path - firsts[:, None])
    outer = np.argsort(-abs(own.points - own.points.mean()))[: len(own.points) // 3 + 2]
    for pool in (outer, np.arange(len(own.points))) * 4:
        a = random.choice(pool)
        gaps = abs(own.points[pool] - own.points[a])
        # Not right across the part, where the second place is ill defined, and at one height if possible.
        wanted = min(random.uniform(0.6, 0.9) * gaps.max(), 0.7 * apart.max())
        unlike = abs(own.turns[pool] - own.turns[a]) * apart.max()
        b = pool[(abs(gaps - wanted) + 5 * unlike).argmin()]
        chord = own.points[b] - own.points[a]
        rows, seconds = np.nonzero(np.diff(apart > abs(chord), axis=1))
        spins = np.angle(chord * (path[seconds] - firsts[rows]).conj())
        poses.append((own.points[a] - firsts[rows] * np.exp(1j * spins), spins - own.turns[a]))
    return poses


def refined(
    start: Alignment, readings: Readings, chords: Chords, weights: Weights, centered: bool, sized: bool
) -> Alignment:
    """Refine the alignment `start` by weighted least squares. If `centered`, the axis stays fixed.

    If `sized`, a uniform stock allowance is fitted too, so that a size error does not shift the centre.
    """
    for _ in range(12):
        placed = start.place(readings)
        feet, spin = readings.feet(chords, placed), np.exp(-1j * (start.turn + readings.turns))
        slopes = np.c_[_slopes(placed, feet.normal, spin, not centered), np.full(len(placed), float(sized))]
        x, y, arc, _ = _solved(slopes, feet.distance, weights(feet)).tolist()
        center = start.center + complex(x, -y if start.flipped else y)
        start = replace(start, center=center, turn=start.turn + arc / float(abs(placed).mean()))
        if math.hypot(x, y, arc) < 1e-6:
            break
    return start


def _slopes(placed: Points, normals: Points, spin: Points, shifts: bool) -> Reals:
    """How the distances fall as the centre moves along X and Y, and as the part turns: shape (..., n, 3)."""
    pull = normals / spin * shifts
    return np.stack([pull.real, pull.imag, cross(placed, normals) / abs(placed).mean(-1, keepdims=True)], -1)


def _solved(slopes: Reals, distances: Reals, weights: Reals) -> Reals:
    """Weighted least squares, which leaves alone any direction that the points do not settle."""
    weighted = np.swapaxes(slopes * weights[..., None], -1, -2)
    return (np.linalg.pinv(weighted @ slopes, 1e-7, hermitian=True) @ weighted @ distances[..., None])[..., 0]


def fit_circle(points: Points) -> tuple[complex, float]:
    """The centre and radius by algebraic least squares."""
    rays = points - points.mean()
    x, y, _ = np.linalg.lstsq(np.c_[rays.real, rays.imag, np.ones(len(rays))], abs(rays) ** 2, rcond=None)[0]
    center = complex(points.mean() + complex(x, y) / 2)
    return center, float(abs(points - center).mean())


def find_circle(points: Points, suits: Callable[[complex, float], bool]) -> tuple[complex, Indices] | None:
    """Find the circle through the most points for which `suits(center, radius)` holds, by random sampling.

    Returns its centre and its points' indices, or None. It needs four points that span half of the circle.
    """
    random, best = np.random.default_rng(0), np.zeros(0, int)
    for _ in range(80 if len(points) >= 4 else 0):
        center, radius = fit_circle(random.choice(points, 3, replace=False))
        on = np.flatnonzero(abs(abs(points - center) - radius) < 0.02 + 0.003 * radius)
        if len(on) > max(len(best), 3) and suits(center, radius) and spread(points[on] - center) > 3:
            best = on
    if not len(best):
        return None
    center, radius = fit_circle(points[best])
    off = abs(abs(points[best] - center) - radius)
    return fit_circle(points[best[off <= 5 * np.median(off) + 1e-3]])[0], best


def spread(rays: Points) -> float:
    """The least angle, in radians, that holds all the directions."""
    angles = np.sort(np.angle(rays))
    return math.tau - float(np.diff(angles, append=angles[0] + math.tau).max())


def spikes(distances: Reals, places: Reals, groups: Indices, least: float) -> Any:
    """Return a mask of isolated outliers in `distances`, ordered by `places` within each of `groups`.

    An outlier differs from its four neighbours by more than `least`, and by far more than they differ among
    themselves. A run of deviating points is real form error, and is not marked.
    """
    order = np.lexsort((places, groups))
    values, own, index = distances[order], groups[order], np.arange(len(order))
    first, end = own.searchsorted(own), own.searchsorted(own, "right")
    window = (np.minimum(np.maximum(index - 2, first), end - 5)[:, None] + np.arange(5)).clip(0)
    off = values[window] - np.median(values[window], axis=1, keepdims=True)
    alone = abs(values - np.median(values[window], axis=1))
    usual = np.maximum(np.sort(abs(off), axis=1)[:, 2], np.median(abs(np.diff(values, prepend=0))))
    marked = np.zeros(len(order), bool)
    marked[order] = (end - first >= 5) & (alone > np.maximum(least, 10 * usual))
    return marked

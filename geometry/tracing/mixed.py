"""Fitting an outline that mixes lines, arcs and splines, with corners between them."""

import math

import numpy as np

from ..arrays import Indices, Points, Reals, cross, dot
from ..cams.recovery import surface
from ..curves import Arc, Curve, Line, tangent
from ..outlines import Outline
from . import circles
from .chains import BAND, Run, runs
from .polar import polar_fit

FINE = 0.001
"""With more scatter than this, in millimetres, a stretch of a free curve cannot be told from an arc."""


def with_corners(points: Points, scatter: float, lines: Indices) -> tuple[Points, Indices, Indices]:
    """The points, whether each is a corner, and `lines`. A corner that falls between two points is added."""
    chords = np.roll(points, -1) - points
    turns, steps = np.angle(chords * np.roll(chords, 1).conj()), (abs(chords) + abs(np.roll(chords, 1))) / 2
    bends = turns / steps
    # The turn at a point and the next, beyond what the curvature on either side accounts for.
    pair, span = turns + np.roll(turns, -1), steps + np.roll(steps, -1)
    sides = np.array([np.roll(bends, shift) for shift in (2, 1, -2, -3)]) * span
    excess = abs(pair - pair.clip(sides.min(axis=0), sides.max(axis=0)))
    noise = (
        12 * scatter / np.minimum(abs(chords), np.minimum(abs(np.roll(chords, 1)), abs(np.roll(chords, -1))))
    )
    sharp = excess > np.maximum(np.maximum(noise, math.radians(2)), 1.5 * np.ptp(sides, axis=0))
    # A corner at a point is among the sides of the pairs beside it, so it is looked for by itself too.
    beside = np.maximum(abs(np.roll(bends, 1)), abs(np.roll(bends, -1))) * steps
    corner = abs(turns) > 4 * beside + np.maximum(noise, math.radians(2))
    around = np.array([np.roll(bends, shift) for shift in (2, 1, -1, -2)]) * steps
    corner |= abs(turns - around.mean(axis=0)) > 8 * np.ptp(around, axis=0) + np.maximum(
        noise, math.radians(2)
    )
    added = {}
    for index in np.flatnonzero(sharp & ~corner & ~np.roll(corner, -1) & ~lines).tolist():
        if excess[index] < excess.take([index - 1, index + 1], mode="wrap").max():
            continue
        before, after = (circles.fitted(Run(at, at + 3).of(points)) for at in (index - 3, index + 1))
        middle = points[index] + chords[index] / 2
        found = circles.crossing(before, after, middle)
        if found is not None and abs(found - middle) < abs(chords[index]):
            added[index + 1] = found
    for index in np.flatnonzero(corner & ~lines & ~np.roll(lines, 1)).tolist():
        before, after = (circles.fitted(Run(at, at + 2).of(points)) for at in (index - 3, index + 1))
        found = circles.crossing(before, after, points[index])
        off = [abs(circles.offsets(side, points[index : index + 1]))[0] for side in (before, after)]
        if (
            found is not None
            and abs(found - points[index]) < steps[index]
            and max(off) > 10 * min(off) + 0.003
        ):
            corner[index], added[index + int(off[1] > off[0])] = False, found
    places = list(added)
    return (
        np.insert(points, places, list(added.values())),
        np.insert(corner, places, True),
        np.insert(lines, places, False),
    )


def _true_runs(points: Points, scatter: float, lines: Indices) -> list[tuple[Run, Reals]]:
    """The runs that are lines or arcs indeed: a circle through the middle half carries on to the ends."""
    found = []
    for run in (runs(points, scatter, lines, len(points)) or []) if scatter <= FINE else []:
        own = run.of(points)
        if run.count < 4:
            continue
        middle = own[run.count // 4 : run.count - run.count // 4] if run.count >= 12 else own
        straight = abs(circles.offsets(circles.fitted(middle, True), middle)).max() < 2.5 * scatter
        shape = circles.fitted(middle, straight)
        if np.ptp(abs(middle)) < 5 * scatter:
            shape = np.array([1, 0, 0, -(abs(middle).mean() ** 2)]) / (2 * abs(middle).mean())
        (on,) = np.nonzero(abs(circles.offsets(shape, own)) < (BAND - 1) * scatter)
        length = abs(np.diff(own)).sum()
        large = (
            length > 0.25 * abs(own).mean() if straight else run.count >= 8 and length * abs(shape[0]) > 0.22
        )
        if large and len(on) >= 0.85 * run.count:
            found.append((Run(run.first + on[0], run.first + on[-1]), shape))
    return found


def mixed(points: Points, scatter: float, lines: Indices) -> Outline | None:
    """Fit lines, arcs and splines. None if one smooth curve fits as well, or a spline would overhang."""
    points, corner, lines = with_corners(points, scatter, lines)
    total = len(points)
    kept = _true_runs(points, scatter, lines)
    if not (corner.any() or lines.any() or kept):
        return None
    # Each chord belongs to a kept run, or is a line by itself, or (-1) is part of a free curve.
    owner = np.full(total, -1)
    for number, (run, shape) in enumerate(kept):
        owner[np.arange(run.first, run.last) % total] = number
        ends = np.array([run.first, run.last]) % total
        points[ends] -= circles.offsets(shape, points[ends]) * circles.normal(shape, points[ends])
    owner[lines] = len(kept) + np.arange(lines.sum())
    starts = np.flatnonzero(corner | (owner != np.roll(owner, 1))).tolist()
    stretches = [Run(a, b) for a, b in zip(starts, [*starts[1:], starts[0] + total], strict=True)]
    exact: list[Curve | None] = []
    for run in stretches:
        start, end, number = complex(points[run.first]), complex(points[run.last % total]), owner[run.first]
        if 0 <= number < len(kept):
            made = circles.curve(kept[number][1], start, end)
            exact.append(
                made if abs(made.end - end) < 1e-7 else Arc.through(start, end, getattr(made, "sweep", 0))
            )
        else:
            exact.append(Line(start, end) if number >= 0 else None)
    curves: list[Curve] = []
    for index, (run, known) in enumerate(zip(stretches, exact, strict=True)):
        own = run.of(points)
        if known is None:
            earlier, later = exact[index - 1], exact[(index + 1) % len(exact)]
            leaving = None if corner[run.first] else _slope(earlier, 1.0)
            arriving = None if corner[run.last % total] else _slope(later, 0.0)
            fit = (
                polar_fit(own, False, 2 * BAND * scatter, (leaving, arriving))
                if run.count > 3 or leaving or arriving
                else None
            )
            if fit is None and run.count > 3:
                return None
            curves += [fit.curve()] if fit else list(map(Line, own[:-1].tolist(), own[1:].tolist()))
        else:
            curves.append(known)
    if corner.any() or lines.any() or any(shape[1:3].any() for _, shape in kept):
        return Outline(tuple(curves))
    # A flank that leaves its dwell with no jump in curvature has no clear end. One curve follows both best.
    bends = [surface(curve, np.linspace(0, 1, 50))[2] for curve in curves]
    jump = max(
        abs(later[0] - earlier[-1]) for earlier, later in zip(bends, bends[1:] + bends[:1], strict=True)
    )
    return Outline(tuple(curves)) if jump > 0.15 * np.ptp(bends) else None


def _slope(curve: Curve | None, t: float) -> float | None:
    """Radius by polar angle at an end of a curve, unless that is missing or nearly radial."""
    if curve is None:
        return None
    point, along = curve.point(t), tangent(curve, t)
    across = cross(point, along)
    return float(abs(point) * dot(point, along) / across) if across > 0.05 * abs(point) else None

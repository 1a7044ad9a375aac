"""Where to set a cutter in a helical gear's tooth space, so that its passes rough and finish the space.

The space is centred on polar angle 0. A setting is a row (aside, height, angle): the first two as in
`helical_cutter`, and the polar angle of the cutter's ray. Every setting is turned until it touches the wall
and no further, so none gouges. The finishing ones are chosen to cut away the whole curve that lies
one scallop off the wall.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Points, Reals
from ..curves import Line
from ..outlines import Outline
from .helical_cutter import HelicalCutter
from .segments import Segments

TILT_STEP = math.radians(6)
"""Between the leans of the cutter that are tried."""

STEP_OVER = 0.7
"""Neighbouring roughing passes lie at most this share of the cutter apart."""


@dataclass(frozen=True, eq=False)
class ToothSpace:
    """`wall` runs from the middle of the root to the tip's corner at positive angles. The other mirrors it.

    Its chords, and the cutter's contacts, are each true within `tolerance`.
    """

    wall: Points
    tolerance: float

    @classmethod
    def of(cls, outline: Outline, tolerance: float) -> "ToothSpace":
        """From an external gear's outline, which has a tooth centred on +X."""
        half = math.pi / outline.repeats
        points = outline.pattern_points(tolerance)
        tip = np.flatnonzero(abs(points) > abs(points).max() - 1e-7)[-1]
        side = points[tip:][np.angle(points[tip:]) < half - 1e-9]
        wall = np.r_[abs(points).min(), side[::-1].conj() * np.exp(1j * half)]
        # Short chords are also straight in polar coordinates, within the tolerance.
        counts = np.ceil(abs(np.diff(wall)) / math.sqrt(2 * wall[0].real * tolerance)).astype(int)
        pieces = [
            np.linspace(a, b, n, endpoint=False) for (a, b), n in zip(pairwise(wall), counts, strict=True)
        ]
        return cls(np.concatenate([*pieces, wall[-1:]]), tolerance)

    @property
    def root(self) -> float:
        return float(abs(self.wall[0]))

    @property
    def tip(self) -> float:
        return float(abs(self.wall[-1]))

    def half_angle(self, radii: Reals) -> Reals:
        """Of the space at each radius. Beyond the tips it has no limit."""
        return np.interp(radii, *self._polar, right=np.inf)

    @cached_property
    def _polar(self) -> tuple[Reals, Reals]:
        """The wall's radii and angles from the foot of the fillet up."""
        foot = np.flatnonzero(abs(self.wall) < self.root + 1e-9)[-1]
        return np.maximum.accumulate(abs(self.wall[foot:])), np.angle(self.wall[foot:])

    def spaced(self, step: float) -> Points:
        """Points at most `step` apart along the wall, with its ends."""
        along = np.r_[0, np.cumsum(abs(np.diff(self.wall)))]
        return np.interp(np.linspace(0, along[-1], math.ceil(along[-1] / step) + 2), along, self.wall)

    def room(self, cutter: HelicalCutter, aside: float, heights: Reals) -> Reals:
        """The angle at which the cutter touches the wall at positive angles, for each of its heights."""
        radii, found = self._polar[0], [np.empty(0)]
        if cutter.ball:
            between = abs(self.spaced(math.sqrt(8 * cutter.radius * self.tolerance)))
            radii = np.r_[radii, np.minimum(between, radii[-1])]
        count = math.ceil(math.pi * math.sqrt(cutter.radius / (8 * self.tolerance))) + 2
        for first in range(0, len(heights), 64):
            some = heights[first : first + 64, None]
            above = radii[radii >= min(some.min(), self._polar[0][-1])]
            gaps = self.half_angle(above) - cutter.edge(aside, some, above)
            if not cutter.ball:
                # A flat end's corner may touch between the wall's points.
                corner, angles = cutter.rim(aside, some, count)
                gaps = np.c_[gaps, self.half_angle(corner) - angles]
            found.append(np.fmin.reduce(gaps, axis=1))
        return np.concatenate(found)

    def levels(self, count: int) -> Reals:
        """Radii from the root to the tip, closer together at both ends, where the wall may lie flat."""
        shares = (1 - np.cos(np.pi * np.arange(count) / count)) / 2
        return self.root + 1e-7 + (self.tip - self.root) * shares


def finishing(
    space: ToothSpace, cutter: HelicalCutter, scallop: float, partial: bool, share: float = 1
) -> tuple[Reals, bool]:
    """Settings for the wall at positive angles, from the tip down, and whether they reach all of it.

    Without `partial` it gives up at the first place that the cutter cannot reach. A `share` under 1 makes a
    quick trial of only that much of the depth, from the root.
    """
    step = min(math.sqrt(cutter.radius * scallop) / 6, scallop * 2) if cutter.ball else scallop / 3
    wall = space.spaced(step)
    heading = np.gradient(wall)
    curve = wall - 1j * scallop * heading / abs(heading)
    top = space.root + share * (space.tip - space.root) - 1e-7
    inside = int(np.argmax(np.r_[abs(curve), np.inf] >= top))
    last = curve[max(inside - 1, 0) : inside + 1]
    curve = np.r_[curve[:inside], np.interp(top, abs(last), last)]
    # A flat cutter leans to lay its side along the flank. A ball needs to lean only to reach under a tooth.
    lean = np.angle(heading / wall)[abs(wall) > space.root + 0.4 * (space.tip - space.root)]
    tilts = np.arange(-4, math.ceil(np.clip(lean.max(), 0, 0.9) / TILT_STEP) + 1) * TILT_STEP
    asides = -(space.root + space.tip) / 2 * np.sin(np.array(sorted(tilts, key=abs)))
    count = math.ceil((space.tip - space.root) / (1.5 * step if cutter.ball else scallop)) + 8
    levels = space.levels(count)
    levels = levels[levels <= top]
    if cutter.ball:
        chosen, whole = _cover(cutter, _touching(space, cutter, asides[:1], levels, step), curve, False)
        if whole:
            return chosen, True
    return _cover(cutter, _touching(space, cutter, asides, levels, step), curve, partial)


def roughing(space: ToothSpace, cutter: HelicalCutter, step_down: float, allowance: float) -> Reals:
    """Settings that clear the space level by level. With no room for the allowance, one is central."""
    levels = space.levels(200)
    fits = space.room(cutter, 0, levels) >= 0
    floor = levels[np.flatnonzero(~fits).max(initial=-1) + 1 :].min(initial=space.tip)
    depth, wider = space.tip - floor - allowance, replace(cutter, radius=cutter.radius + allowance)
    if depth <= 0:
        return np.empty((0, 3))
    # Deeper steps would leave ledges that are wider than a finishing pass.
    steps = math.ceil(depth / min(step_down, 1.5 * cutter.radius) - 1e-9)
    heights = space.tip - depth * np.arange(1, steps + 1) / steps
    rooms = np.nan_to_num(space.room(wider, 0, heights - allowance)).clip(0, space.half_angle(levels[-1:]))
    rows = []
    for level, (height, room) in enumerate(zip(heights, rooms, strict=True)):
        count = math.ceil(room * space.tip / (STEP_OVER * cutter.radius)) + 1
        rows += [(0, height, angle * (-1) ** level) for angle in np.linspace(-room, room, count)]
    return np.array(rows, float)


def mirrored(settings: Reals) -> Reals:
    """Return the settings, shape (n, 3), mirrored for the opposite flank."""
    return settings * [-1, 1, -1]


def stock_left(space: ToothSpace, cutter: HelicalCutter, settings: Reals) -> tuple[float, float]:
    """How far from the wall the furthest uncut point of a section lies, and its radius."""
    aside, height, angle = settings.T
    lowest = (
        np.hypot(aside, height + cutter.radius) - cutter.radius
        if cutter.ball
        else np.hypot(height, np.maximum(abs(aside) - cutter.radius, 0))
    )
    radii = np.r_[space.levels(200), (lowest - 1e-6).clip(space.root), space.tip - 1e-6][:, None]
    half = space.half_angle(radii)
    first, last = (np.nan_to_num(angle + end, nan=-np.pi) for end in cutter.span(aside, height, radii))
    order = first.argsort(axis=1)
    first, last = np.take_along_axis(first, order, 1), np.take_along_axis(last, order, 1)
    starts = np.maximum.accumulate(np.c_[-half, last], axis=1)
    ends = np.minimum(np.c_[first, half], half)
    rows, columns = np.nonzero(starts < ends)
    if not len(rows):
        return 0.0, space.root
    starts, ends = starts[rows, columns], ends[rows, columns]
    points = radii[rows, 0] * np.exp(1j * abs(np.clip(0, starts, ends)))
    wall = space.wall.tolist()
    gaps = Segments.of(Line(*pair) for pair in pairwise(wall)).distance(points)
    return float(gaps.max()), float(abs(points[gaps.argmax()]))


def _touching(space: ToothSpace, cutter: HelicalCutter, asides: Reals, levels: Reals, step: float) -> Reals:
    """Settings that touch one wall and clear the other, down to each of `levels`, or stand on the root."""
    found = [np.empty((0, 3))]
    for aside in asides.tolist():
        heights = cutter.height(aside, levels)
        low, heights = (levels < space.root + 3 * step)[heights > 0], heights[heights > 0]
        most = space.room(cutter, aside, heights)
        least = -space.room(cutter, -aside, heights) if aside else -most
        fits = (least <= most) & np.isfinite(most)
        found.append(np.c_[np.full(len(heights), aside), heights, most][fits])
        # Near the root, a setting that touches neither wall, or only the other, may reach further.
        for angles in np.linspace(least[fits & low], most[fits & low], 8, endpoint=False):
            found.append(np.c_[np.full(len(angles), aside), heights[fits & low], angles])
        if not aside and fits[0]:
            angles = np.arange(0, most[0], step / space.root)
            found.append(np.c_[0 * angles, np.full(len(angles), heights[0]), angles])
    return np.concatenate(found)


def _cover(cutter: HelicalCutter, settings: Reals, curve: Points, partial: bool) -> tuple[Reals, bool]:
    """Few settings that cut away a curve: from each point on, the one that goes furthest without a break."""
    radii, angles = abs(curve), np.angle(curve)

    def cuts(rows: Reals, start: int, count: int) -> np.ndarray:
        at = slice(start, start + count)
        first, last = cutter.span(rows[:, :1], rows[:, 1:2], radii[at])
        return (rows[:, 2:] + first <= angles[at]) & (angles[at] <= rows[:, 2:] + last)

    chosen, here, whole = [], 0, True
    while here < len(curve) - 1:
        rows = settings[cuts(settings, here, 1)[:, 0]]
        rows = rows[cuts(rows, here + 1, 1)[:, 0]]
        if not len(rows):
            here, whole = here + 8, False
            if partial:
                continue
            break
        here += 1
        while here < len(curve) - 1:
            runs = np.logical_and.accumulate(cuts(rows, here + 1, 16), axis=1).sum(axis=1)
            rows, here = rows[runs == runs.max()], here + int(runs.max())
            if runs.max() < 16:
                break
        chosen.append(rows[0])
    return np.array(chosen[::-1]).reshape(-1, 3), whole

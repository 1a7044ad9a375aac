"""From a closed path to passes: leads, ramps, steps down and tabs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from ..arrays import Points
from ..curves import Arc, Curve, Line, tangent
from ..outlines import Outline, circle, convex_hull, polygon
from .segments import Segments
from .toolpath import Cutting, Move, Pass

MOST_ZIGZAGS = 25
"""Where a run is too short for the ramp's slope in so many turns to and fro, the ramp is steeper."""

_QUARTER = np.linspace(-math.pi / 2, math.pi / 2, 65)[:, None]


@dataclass(frozen=True, eq=False)
class Tabs:
    """The cutter's centre stays at or above `height` within `radius` of each of `centers`."""

    centers: Points
    radius: float
    height: float


def with_leads(loop: Outline, air: int, walls: Segments, reach: float, radius: float) -> list[Line | Arc]:
    """Open a loop and add tangent lead-in and lead-out quarter circles of at most `radius`.

    The leads stay `reach` away from `walls`, and are left out if there is no room. `air` is +1 if the free
    side is on the left, and -1 if it is on the right.
    """
    curves = [curve for curve in loop.curves if isinstance(curve, Line | Arc)]
    by_length = sorted(range(len(curves)), key=lambda i: -round(curves[i].length, 6))
    by_reach = sorted(by_length, key=lambda i: -round(abs(curves[i].point(0.5)), 6))
    choices = [*by_length[:6], by_reach[0], by_reach[-1]]
    places = np.array([curves[i].point(0.5) for i in choices])
    sides = 1j * air * np.array([tangent(curves[i], 0.5) for i in choices])
    for lead in (radius, radius / 2, radius / 4, radius / 10):
        points = places + lead * sides * (1 - np.exp(1j * _QUARTER))
        # The growing margin covers what lies between the samples.
        room = walls.distance(points) - reach - 0.1 * lead * (1 - np.cos(_QUARTER))
        if (fits := room.min(axis=0) > -1e-5).any():
            best = int(fits.argmax())
            index, center = choices[best], complex(places[best] + lead * sides[best])
            out = Arc.about(center, complex(places[best]), air * math.pi / 2)
            halves = curves[index].between(0.5, 1), curves[index].between(0, 0.5)
            return [out.between(-1, 0), halves[0], *curves[index + 1 :], *curves[:index], halves[1], out]
    return curves


def tab_centers(loop: Outline, count: int, core: Outline | None = None) -> Points:
    """Space `count` holding tabs evenly round a loop, moved out of concavities to lie next to solid stock.

    That stock is the surrounding sheet, or else the `core` inside a hole.
    """
    path = Segments.of(loop.curves)
    ends, aside = np.cumsum(path.length), np.linspace(-0.3, 0.3, 301)[:, None]
    along = (np.arange(count) + 0.5 + aside) / count * ends[-1]
    owners = np.searchsorted(ends, along).clip(0, len(path) - 1)
    points = path[owners].point(1 - (ends[owners] - along) / path.length[owners])
    sunk = Segments.of((core or polygon(convex_hull(loop.polygon(0.01)))).curves).distance(points)
    return points[(sunk + 0.01 * abs(aside) * ends[-1] / count).argmin(axis=0), np.arange(count)]


def over_tabs(chain: Sequence[Curve], tabs: Tabs) -> list[tuple[Line | Arc, bool]]:
    """The chain cut where it meets the tabs, and whether each piece lies over one."""
    whole = Segments.of(chain)
    rims = Segments.of(arc for center in tabs.centers for arc in circle(2 * tabs.radius, center).pattern)
    pieces = whole.cut(*whole.crossings(rims))
    pieces = pieces[pieces.length > 1e-7]
    over = abs(pieces.point(0.5)[:, None] - tabs.centers).min(axis=1) < tabs.radius
    return list(zip(pieces.curves(np.r_[pieces.start[1:], chain[-1].end]), over.tolist(), strict=True))


def stepped(
    label: str,
    cutting: Cutting,
    chain: Sequence[Line | Arc],
    depths: Sequence[float],
    slope: float | None,
    tabs: Tabs | None = None,
) -> list[Pass]:
    """A pass along the chain at each depth, which ramps down at its start and after each tab.

    `slope` is the ramps' drop over their length. With None, the chain starts in the open and needs none.
    """
    marked = over_tabs(chain, tabs) if tabs else []
    runs = [([curve for curve, _ in run], over) for over, run in groupby(marked, lambda piece: piece[1])]
    passes = []
    for earlier, depth in pairwise([0.0, *depths]):
        floor = tabs.height if tabs else -math.inf
        moves: list[Move] = []
        for curves, over in runs if depth < floor else [(list(chain), False)]:
            cleared, wanted = (max(z, floor) if over else z for z in (earlier, depth))
            reached = min(cleared, moves[-1].end) if moves else cleared
            if slope and reached > wanted:
                moves += zigzag(curves, reached, wanted, slope)
            moves += [Move(curve, wanted, wanted) for curve in curves]
        passes.append(Pass(label, cutting, tuple(moves), moves[0].start if slope else earlier))
    return passes


def zigzag(chain: Sequence[Line | Arc], top: float, bottom: float, slope: float) -> list[Move]:
    """A ramp to and fro along the start of a chain, which ends where it began."""
    needed, there, length = (top - bottom) / slope, [], 0.0
    for curve in chain:
        if length + curve.length > needed / 2 + 1e-3:
            there.append(curve.between(0, (needed / 2 - length + 1e-3) / curve.length))
            break
        there.append(curve)
        length += curve.length
        if length >= needed / 2:
            break
    trips = min(math.ceil(needed / 2 / sum(curve.length for curve in there) - 1e-9), MOST_ZIGZAGS)
    return _descending([*there, *(curve.reversed() for curve in there[::-1])] * trips, top, bottom)


def helix(label: str, cutting: Cutting, turn: Arc, depth: float, pitch: float, lead: float) -> Pass:
    """Down round a circle, once more at the bottom, and off the wall by a half circle of radius `lead`."""
    moves = _descending([turn] * math.ceil(depth / pitch - 1e-9), 0, -depth)
    ends = [turn]
    if lead:
        inward = (turn.center - turn.start) / turn.radius
        ends.append(Arc.about(turn.start + lead * inward, turn.start, turn.sweep / 2))
    return Pass(label, cutting, (*moves, *(Move(curve, -depth, -depth) for curve in ends)), 0.0)


def _descending(curves: Sequence[Line | Arc], top: float, bottom: float) -> list[Move]:
    along = np.r_[0, np.cumsum([curve.length for curve in curves])]
    levels = (top + (bottom - top) * along[:-1] / along[-1]).tolist()
    return [Move(curve, *ends) for curve, ends in zip(curves, pairwise([*levels, bottom]), strict=True)]


def uncut_runs(loop: Outline, cut: Segments, reach: float) -> list[list[Line | Arc]] | None:
    """The stretches of a loop that are further than `reach` from an earlier `cut`. None if all of it is."""
    curves = [curve for curve in loop.curves if isinstance(curve, Line | Arc)]
    points = np.array([curve.point(np.linspace(0, 1, 9)) for curve in curves])
    uncut = cut.distance(points).max(axis=1) > reach
    if uncut.all():
        return None
    order = np.roll(np.arange(len(curves)), -int(uncut.argmin())).tolist()
    return [[curves[i] for i in run] for wanted, run in groupby(order, lambda i: uncut[i]) if wanted]

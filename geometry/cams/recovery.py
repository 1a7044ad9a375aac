"""The inverse cam problem: the follower's motion from a given outline.

Each curve and each convex corner gives a lift against cam angle, in closed form. The follower's lift is the
greatest of these at each angle, so it bridges any concavity that it cannot enter.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Points, Reals, cross, dot
from ..curves import Arc, Curve, Line, Spline, tangent
from ..motion.cycle import Motion, Piece
from ..outlines import Outline
from .followers import DiscTip, Flat
from .layout import Layout

SHARP = 1e-7
"""The radius in millimetres that a corner is given, so that the contact stress on it is finite."""

KINK = 1e-4
"""A join that turns by fewer radians than this is no corner."""


@dataclass(frozen=True)
class Corner:
    """A convex corner, round which the outward normal turns by `turn` from `normal`."""

    point: complex
    normal: complex
    turn: float


def surface(element: Curve | Corner, t: Reals) -> tuple[Points, Points, Reals]:
    """The point, outward normal and curvature (convex positive) of a counter-clockwise outline."""
    if isinstance(element, Corner):
        return element.point + 0 * t, element.normal * np.exp(1j * element.turn * t), 1 / SHARP + 0 * t
    along = element.derivative(t)
    if isinstance(element, Spline):
        bend = cross(along, element.second_derivative(t)) / np.maximum(abs(along), 1e-30) ** 3
    else:
        bend = 0 * t + (0 if isinstance(element, Line) else math.copysign(1 / element.radius, element.sweep))
    return element.point(t), -1j * along / np.maximum(abs(along), 1e-30), bend


def turns(outline: Outline) -> list[float]:
    """The angle by which the outline turns at the start of each curve, convex positive."""
    curves = outline.curves
    pairs = zip(curves[-1:] + curves[:-1], curves, strict=True)
    return [cmath.phase(tangent(b, 0.0) * np.conj(tangent(a, 1.0))) for a, b in pairs]


def grid(element: Curve | Corner) -> Reals:
    """Parameters close enough to show all of an element's shape."""
    if not isinstance(element, Spline):
        return np.linspace(0, 1, 129)
    count = len(element.breaks) - 1
    return np.interp(np.linspace(0, count, 129 + 4 * count), np.arange(count + 1), element.breaks)


def _distance(tip: DiscTip, point: Points, normal: Points) -> Reals:
    """What `tip.distance` is when the follower touches these points."""
    return dot(point, normal) if isinstance(tip, Flat) else abs(point + tip.radius * normal) - tip.radius


@dataclass(frozen=True, eq=False)
class _Ride:
    """The follower on one element, for the parameters `t`, along which the cam angle rises."""

    element: Curve | Corner
    layout: Layout
    t: Reals

    @cached_property
    def tip(self) -> DiscTip:
        return self.layout.tips[0]

    @cached_property
    def table(self) -> tuple[Reals, Reals]:
        """Cam angles, unwrapped, and lifts at `t`. Both are NaN where the follower cannot reach."""
        angles, lifts = self.place(self.t)[:2]
        reached = np.isfinite(angles)
        angles[reached] = np.unwrap(angles[reached])
        return angles, lifts

    def place(self, t: Reals) -> tuple[Reals, Reals, Points, Points, Reals]:
        """The cam angle and the lift at which the follower touches at `t`, and the surface there."""
        layout, tip = self.layout, self.tip
        point, normal, bend = surface(self.element, t)
        with np.errstate(invalid="ignore", divide="ignore"):
            if isinstance(tip, Flat):
                place = dot(point, normal)
                if layout.pivot is not None:
                    place = np.degrees(np.arcsin((place + layout.offset) / layout.pivot))
                turn = tip.facing(place - layout.rest) / normal
            else:
                center = point + tip.radius * normal
                if layout.pivot is None:
                    place = np.sqrt(abs(center) ** 2 - layout.offset**2)
                else:
                    square = layout.pivot**2 + layout.arm**2 - abs(center) ** 2
                    place = np.degrees(np.arccos(square / (2 * layout.pivot * layout.arm)))
                turn = tip.guide.carry(place - layout.rest)[0] * center.conj()
        return tip.sense * np.angle(turn), place - layout.rest, point, normal, bend

    def state(self, t: Reals) -> Reals:
        """Cam angle, lift, velocity and acceleration: `tip.contact`, solved for the motion."""
        tip, (angle, lift, point, normal, bend) = self.tip, self.place(t)
        center, travel, swing = tip.guide.carry(lift)
        if isinstance(tip, Flat):
            rate, (distance, slope), aside = tip.guide.turn_rate, tip.distance(lift), cross(normal, point)
            velocity = -tip.sense * aside / (slope - aside * rate)
            spin = rate * velocity - tip.sense
            curve = dot(swing - 2j * rate * travel - rate**2 * center, tip.facing(lift))
            bent = (1 / np.maximum(bend, 1e-6) - distance) * spin**3 - curve * velocity**2 * spin
            return np.array([angle, lift, velocity, -tip.sense * bent / slope])
        normal = normal * np.exp(1j * tip.sense * angle)
        velocity = dot(1j * tip.sense * center, normal) / dot(travel, normal)
        first = travel * velocity - 1j * tip.sense * center
        rest = swing * velocity**2 - 2j * tip.sense * travel * velocity - center
        bent = -tip.sense * abs(first) ** 3 * bend / np.maximum(1 + tip.radius * bend, 1e-6)
        return np.array([angle, lift, velocity, (bent - cross(first, rest)) / cross(first, travel)])

    def within(self, angle: Reals) -> Reals:
        """Cam angles, moved by whole turns to lie nearest to this ride."""
        middle = (self.table[0][0] + self.table[0][-1]) / 2
        return middle + _wrapped(angle - middle)

    def parameters(self, angle: Reals) -> Reals:
        """Where the follower touches at these cam angles: false position within a step of the table."""
        angles, wanted = self.table[0], self.within(angle).clip(*self.table[0][[0, -1]])
        step = angles.searchsorted(wanted).clip(1, len(angles) - 1)
        low, high, under, over = (
            self.t[step - 1],
            self.t[step],
            angles[step - 1] - wanted,
            angles[step] - wanted,
        )
        for _ in range(12):
            t = low - under * (high - low) / np.maximum(over - under, 1e-300)
            miss = _wrapped(self.place(t)[0] - wanted)
            if not len(t) or abs(miss).max() < 1e-11:
                break
            low, under = np.where(miss < 0, t, low), np.where(miss < 0, miss, under)
            high, over = np.where(miss < 0, high, t), np.where(miss < 0, over, miss)
        return t

    def lift(self, angle: Reals) -> Reals:
        """Minus infinity at cam angles that the ride does not cover."""
        own, (first, last) = self.within(angle), self.table[0][[0, -1]]
        covered, lift = (own > first - 1e-12) & (own < last + 1e-12), np.full(len(angle), -np.inf)
        if covered.any():
            lift[covered] = self.place(self.parameters(angle[covered]))[1]
        return lift

    def motion(self, angle: Reals) -> Reals:
        t, step = self.parameters(angle), 1e-5 * abs(self.t[-1] - self.t[0])
        beside = ((t + shift).clip(self.t.min(), self.t.max()) for shift in (-step, step))
        here, before, after = np.split(self.state(np.concatenate([t, *beside])), 3, axis=1)
        turned = _wrapped(after[0] - before[0])
        return np.array([*here[1:], (after[3] - before[3]) / np.where(turned == 0, np.inf, turned)])


def _wrapped(angle: Reals) -> Reals:
    return (angle + math.pi) % math.tau - math.pi


def _elements(outline: Outline) -> list[Curve | Corner]:
    found: list[Curve | Corner] = []
    for curve, turn in zip(outline.curves, turns(outline), strict=True):
        if turn > KINK:
            found.append(Corner(curve.start, -1j * tangent(curve, 0.0) * cmath.rect(1, -turn), turn))
        # Halves, so that no ride covers a whole turn.
        long = np.ptp(np.unwrap(np.angle(curve.point(grid(curve))))) > 5
        found += [curve.between(0, 0.5), curve.between(0.5, 1)] if long else [curve]
    return found


def _rides(elements: list[Curve | Corner], layout: Layout) -> list[_Ride] | None:
    """The stretches along which the cam turns forward. None if the cam is beyond the follower's reach."""
    rides = []
    for element in elements:
        t = grid(element)[:: -layout.sense]
        whole = _Ride(element, layout, t)
        angles = whole.table[0]
        if np.nanmax(_distance(whole.tip, *surface(element, t)[:2])) >= layout.base_range[1]:
            return None
        edges = np.diff(np.r_[0, np.diff(angles) > 1e-11, 0])
        for first, last in zip(np.flatnonzero(edges > 0), np.flatnonzero(edges < 0), strict=True):
            rides.append(_Ride(element, layout, t[first : last + 1]))
    return rides


def _highest(rides: list[_Ride], angles: Reals) -> Reals:
    """The index of the ride that carries the follower at each angle, or -1."""
    best, owner = np.full(len(angles), -np.inf), np.full(len(angles), -1)
    for index, ride in enumerate(rides):
        lift = ride.lift(angles)
        owner[lift > best], best = index, np.maximum(best, lift)
    return owner


def _stretches(rides: list[_Ride]) -> list[tuple[float, _Ride]]:
    """The cam angle from which each ride carries the follower, in order from 0."""
    ends = np.concatenate([ride.table[0][[0, -1]] for ride in rides]) % math.tau
    cuts = np.unique(np.r_[np.linspace(0, math.tau, 721), ends])
    cuts = cuts[np.r_[True, np.diff(cuts) > 1e-7]]
    probes = (cuts[:-1] + cuts[1:]) / 2
    owners = _highest(rides, probes)
    probes, owners = probes[owners >= 0], owners[owners >= 0]
    found = [(0.0, rides[owners[0]])]
    for index in np.flatnonzero(np.diff(owners)):
        earlier, later, (low, high) = (
            rides[owners[index]],
            rides[owners[index + 1]],
            probes[index : index + 2],
        )
        end, start = earlier.table[0][-1] % math.tau, later.table[0][0] % math.tau
        if low < start < high and end - 2 * KINK < start < end + 2 * KINK:
            found.append((start, later))
            continue
        for _ in range(6):
            trials = np.linspace(low, high, 33)
            step = max(int(np.r_[(later.lift(trials) > earlier.lift(trials))[:-1], True].argmax()), 1)
            low, high = trials[step - 1 : step + 1]
        found.append((high, later))
    return found


def followed(outline: Outline, layout: Layout) -> tuple[Layout, Motion] | None:
    """Return the layout with its base radius, and the follower's motion. None if it cannot reach the cam.

    Where the follower drops off a step, the lift jumps from one piece to the next.
    """
    low, high = layout.base_range
    layout = replace(layout, base=(low + min(high, low + 100)) / 2)
    rides = _rides(_elements(outline), layout)
    if not rides or (_highest(rides, np.linspace(0.001, math.tau, 359)) < 0).any():
        return None
    stretches = _stretches(rides)
    spans = list(zip(stretches, [*(start for start, _ in stretches[1:]), math.tau], strict=True))

    def motion(level: float) -> Motion:
        return Motion(tuple(_piece(ride, start, end, level) for (start, ride), end in spans if end > start))

    level, tip = motion(0).least(lambda _, m: m[0]).value, layout.tips[0]
    base = float(tip.distance(level)[0]) + (0 if isinstance(tip, Flat) else tip.radius - layout.roller)
    return (replace(layout, base=base), motion(level)) if low + 1e-6 < base < high else None


def _piece(ride: _Ride, start: float, end: float, level: float) -> Piece:
    element, zero = ride.element, np.array([[level], [0], [0], [0]])
    if isinstance(element, Arc) and abs(element.center) < 1e-7:
        rest = np.array([[ride.table[1][0]], [0], [0], [0]]) - zero
        return Piece(start, end, lambda angle: rest + 0 * angle, dwell=True)
    detail = len(element.breaks) // 3 + 1 if isinstance(element, Spline) else 1
    return Piece(start, end, lambda angle: ride.motion(angle) - zero, detail=detail)

"""A planar chain solved in order, and its motion over a cycle."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Points, Reals
from ..fitting import probes, segment_distance, subdivide
from ..motion.cycle import Peak
from .jets import Jet
from .joints import Crank, Drive, Ground, Joint, Placed, Rigid, RRRDyad, Slider, Slotted

STEPS = 1440
"""Samples in each turn. Extremes are refined between them."""

Measure = Callable[[Placed], Reals]


@dataclass(frozen=True)
class Link:
    """A moving body. Its own axes start at its first point, with X toward its second, or along its slot."""

    name: str
    points: tuple[str, ...]
    slot: str | None = None
    """The point whose pin runs in this link's slot."""

    def heading(self, points: Placed) -> Jet:
        return (points[self.slot or self.points[1]] - points[self.points[0]]).unit()

    def own(self, points: Placed, name: str) -> Points:
        """Where any point of the chain lies in this link's axes."""
        return (points[name].value - points[self.points[0]].value) * self.heading(points).value.conj()


def solve(joints: Sequence[Joint], drive: Drive) -> dict[str, Jet]:
    """Position each joint in order, and return the points with their derivatives, by name."""
    points: dict[str, Jet] = {}
    for joint in joints:
        points[joint.name] = joint.place(points, drive)
    return points


def links_of(joints: Sequence[Joint], first: Sequence[Link] = ()) -> list[Link]:
    """The moving bodies, after those given. A Rigid point that shares no link with its two joins none."""
    links = list(first)
    for joint in joints:
        if isinstance(joint, Crank | RRRDyad | Slider | Slotted):
            slot = joint.other if isinstance(joint, Slotted) else None
            for end in (joint.base, joint.other) if isinstance(joint, RRRDyad) else (joint.base,):
                links.append(Link(f"{end}-{joint.name}", (end, joint.name), slot))
        elif isinstance(joint, Rigid):
            for index, link in enumerate(links):
                if joint.base in link.points and joint.other in link.points:
                    links[index] = Link(link.name, (*link.points, joint.name), link.slot)
                    break
    return links


@dataclass(frozen=True, eq=False)
class Chain:
    """Joints and links in motion. The cycle is `turns` of the driving shaft, and rates are per radian of it.

    `lift` gives a cam's follower at any angles, with shape (4, n).
    """

    joints: tuple[Joint, ...]
    links: tuple[Link, ...]
    turns: int = 1
    lift: Callable[[Reals], Reals] | None = None

    def __call__(self, angles: Reals) -> Placed:
        return solve(self.joints, Drive(Jet.variable(angles), Jet(self.lift(angles)) if self.lift else None))

    @property
    def moving(self) -> list[Joint]:
        return [joint for joint in self.joints if not isinstance(joint, Ground)]

    @cached_property
    def angles(self) -> Reals:
        """Sample angles of the driving shaft through the cycle, in radians, with both ends."""
        fastest = max([abs(joint.ratio) for joint in self.joints if isinstance(joint, Crank)] + [1])
        return np.linspace(0, math.tau * self.turns, math.ceil(STEPS * self.turns * min(fastest, 4)) + 1)

    @cached_property
    def samples(self) -> Placed:
        return self(self.angles)

    def greatest(self, measure: Measure) -> Peak:
        values, step = measure(self.samples)[:-1], self.angles[1]
        (tops,) = np.nonzero((values >= np.roll(values, 1)) & (values >= np.roll(values, -1)))
        centers = self.angles[tops[np.argsort(-values[tops])[:6]]]
        for _ in range(3):
            angles = centers[:, None] + step * np.linspace(-1, 1, 41)
            values = measure(self(angles.ravel())).reshape(angles.shape)
            centers, step = angles[np.arange(len(angles)), values.argmax(axis=1)], step / 20
        best = int(values.max(axis=1).argmax())
        return Peak(float(values.max()), float(centers[best] % self.angles[-1]))

    def least(self, measure: Measure) -> Peak:
        value, angle = self.greatest(lambda points: -measure(points))
        return Peak(-value, angle)

    def stretches_below(self, measure: Measure, level: float) -> list[tuple[float, float]]:
        """The ranges of angle over which a measure is under a level. One may run through zero."""
        worst = self.least(measure).angle
        angles = np.union1d(self.angles[:-1], [worst])
        under = measure(self(angles)) < level
        if under.all():
            return [(0, self.angles[-1])]
        (changes,) = np.nonzero(under != np.roll(under, -1))
        low, high = angles[changes], np.r_[angles[1:], self.angles[-1]][changes]
        for _ in range(20):
            middle = (low + high) / 2
            same = (measure(self(middle)) < level) == under[changes]
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        edges = np.roll(high, -int(under[0])).tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))

    def path(self, name: str, tolerance: float) -> tuple[Points, float]:
        """Return a point's path as a polyline within `tolerance`, and the actual chord error, in mm."""

        def errors(breaks: Reals) -> Reals:
            ends, between = self(breaks)[name].value[:, None], probes(breaks)
            inner = self(between.ravel())[name].value.reshape(between.shape)
            return segment_distance(inner, ends[:-1], ends[1:]).max(axis=1)

        breaks = subdivide(errors, tolerance, 2, self.angles[::8])
        return self(breaks)[name].value, float(errors(breaks).max())

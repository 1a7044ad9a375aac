"""The loads on a cam follower over one turn (spring, process, inertia), and spring sizing."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.motion.cycle import Measure, Motion
from .vibration import Train

EDGE = 1e-8
"""Samples stay this many radians away from a step in the load."""


@dataclass(frozen=True)
class Duty:
    """The load case of a cam follower.

    A "resistance" is a generalised force that opposes the lift: N on a slide, N mm per degree on a rocker.
    Methods take cam `angles` in radians, shape (n,), and `motion`, shape (4, n): the lift and its first three
    derivatives per radian. They return shape (n,).

    Attributes:
        speed: Of the camshaft, in rad/s.
        mass: The resistance per unit of acceleration (lift per second squared).
        rate: The spring's resistance per unit of lift.
        preload: The spring's resistance at zero lift.
        steady: A constant resistance.
        ranges: Process loads, each (start angle, end angle, resistance).
        torsion: Whether the spring acts on a rotating member.
        train: The elastic follower model, or None for a rigid follower.
    """

    speed: float
    mass: float
    rate: float = 0
    preload: float = 0
    steady: float = 0
    ranges: tuple[tuple[float, float, float], ...] = ()
    torsion: bool = False
    train: Train | None = None

    def spring(self, angles: Reals, motion: Reals) -> tuple[Reals, Reals | float]:
        """Return the spring's deflection beyond its preload, and d(deflection) / d(lift)."""
        return motion[0], 1.0

    def process(self, angles: Reals, motion: Reals) -> Reals:
        """The steady load and those that act over ranges."""
        total = np.full(len(angles), float(self.steady))
        for start, end, load in self.ranges:
            span = end - start if end > start else end - start + math.tau
            total = total + load * ((angles - start + EDGE / 2) % math.tau < span)
        return total

    def inertia(self, angles: Reals, motion: Reals) -> Reals:
        """Return the inertia load divided by the square of the shaft speed."""
        if self.train is None:
            return self.mass * motion[2]
        real = self.train.at(self.speed)
        return self.mass * np.interp(angles, real.angles, real.acceleration)

    def static(self, angles: Reals, motion: Reals) -> Reals:
        """Return the load that does not depend on speed: spring plus process."""
        pressed, leverage = self.spring(angles, motion)
        return (self.preload + self.rate * pressed) * leverage + self.process(angles, motion)

    def resistance(self, angles: Reals, motion: Reals) -> Reals:
        """Return the total load at the running speed: spring, process and inertia."""
        return self.static(angles, motion) + self.speed**2 * self.inertia(angles, motion)

    def split(self, motion: Motion) -> Motion:
        """Split the motion's pieces at each step in the load, and refine their sampling for vibration.

        This also sets the motion of the elastic `train`, so call it before computing any force.
        """
        if self.train:
            self.train.ride(motion)
            # An elastic follower rings on in a dwell. Each unit of detail is 8 samples.
            per_radian = 3 * self.train.ratio(self.speed) / math.tau
            motion = Motion(
                tuple(
                    replace(p, dwell=False, detail=max(p.detail, int(per_radian * (p.end - p.start))))
                    for p in motion.pieces
                )
            )
        edges = sorted({edge for start, end, _ in self.ranges for edge in (start, end)})
        if not edges:
            return motion
        pieces = []
        for piece in motion.pieces:
            inner = [edge for edge in edges if piece.start + 2 * EDGE < edge < piece.end - 2 * EDGE]
            cuts = pairwise([piece.start, *inner, piece.end])
            pieces += [replace(piece, start=start, end=end - EDGE) for start, end in cuts]
        return Motion(tuple(pieces))

    def _spare(self, angles: Reals, motion: Reals) -> Reals:
        """By how much the spring's force could fall before the follower leaves."""
        return self.resistance(angles, motion) / self.spring(angles, motion)[1]

    def least_preload(self, motion: Motion) -> float:
        """Return the smallest preload that keeps the follower on the cam, at the present spring rate."""
        return max(self.preload - motion.least(self._spare).value, 0)

    def least_rate(self, motion: Motion) -> float | None:
        """Return the smallest spring rate that keeps contact at the present preload, or None if none does."""
        slack = replace(self, rate=0)._spare
        lifted = 1e-6 * max(self.spring(*motion.samples)[0].max(), 1e-6)

        def needed(angles: Reals, values: Reals) -> Reals:
            pressed = self.spring(angles, values)[0]
            return -slack(angles, values) * (pressed > 0) / pressed.clip(lifted)

        def left(angles: Reals, values: Reals) -> Reals:
            pressed = self.spring(angles, values)[0]
            return np.where(pressed > lifted, 0, slack(angles, values) + rate * pressed)

        rate = max(motion.greatest(needed).value, 0)
        return rate if motion.least(left).value >= -1e-9 * abs(slack(*motion.samples)).max() else None

    def jump_speed(self, motion: Motion) -> float:
        """Return the lowest speed in rad/s at which a rigid follower leaves the cam, or infinity."""
        if motion.least(self.static).value < -1e-9:
            return 0
        noise = 1e-9 * self.mass
        share = motion.greatest(
            lambda a, m: (-self.inertia(a, m) - noise) / self.static(a, m).clip(1e-12)
        ).value
        return share**-0.5 if share > 0 else math.inf


def cycle_mean(motion: Motion, measure: Measure) -> float:
    """The mean over one turn, by Gauss's rule between the samples."""
    edges = np.unique(motion.samples[0])
    nodes, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(edges)[:, None] / 2
    angles = (edges[:-1, None] + half * (1 + nodes)).ravel()
    return float(measure(angles, motion(angles)) @ (half * weights).ravel()) / math.tau

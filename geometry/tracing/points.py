"""Reconstructing a cam's outline from points round it."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Points, Reals
from ..fitting import chord_parameters, segment_distance
from ..neighbours import Neighbours
from ..outlines import Outline
from .chains import BAND, chain, long_chords
from .mixed import mixed
from .noise import scatter
from .polar import polar_fit

FEW = 400
"""With up to this many points, every way of finding lines and arcs is tried, and the best kept."""


@dataclass(frozen=True, eq=False)
class Traced:
    """`scatter` is the points' standard deviation."""

    outline: Outline
    scatter: float


def distances(outline: Outline, points: Points) -> Reals:
    """From each point to the outline, to about 0.00001 mm."""
    size, corners = float(abs(outline.polygon(0.1)).max()), []
    for curve in outline.curves:
        t = chord_parameters(curve, 1e-5)
        # Short chords, so that the nearest one is beside one of the nearest corners.
        t = np.union1d(t, np.linspace(0, 1, int(abs(curve.end - curve.start) / size * 500) + 2))
        corners.append(curve.point(t[:-1]))
    ring = np.concatenate(corners)
    near = Neighbours(ring).nearest(points, 6)[1]
    near = np.c_[near, near - 1]
    return segment_distance(points[:, None], ring[near], ring[(near + 1) % len(ring)]).min(axis=1)


def traced(points: Points, rounding: float, gaps_are_lines: bool) -> Traced | None:
    """The simplest outline that fits counter-clockwise points, or None if none does.

    `rounding` is the least standard deviation that the points can have. With `gaps_are_lines`, a long chord
    is a line, as a CAD program exports it, unless the points scatter like measurements.
    """
    count, seen = len(points), max(scatter(points), rounding)
    none, noisy = np.zeros(count, bool), seen > 2 * rounding
    lines: Indices = long_chords(points) if gaps_are_lines else none
    smooth = polar_fit(points, True, max(BAND * seen, 5e-4))
    rival = smooth.squares / max(count - smooth.freedom, 1e-9) ** 2 if smooth else np.inf
    # Where most points are near a corner, the scatter seems larger than it is. So less is tried too.
    less = [seen / 2**power for power in range(1, 6) if seen / 2**power > rounding and count <= FEW]
    trials = [(rounding, 3)] * noisy + [(seen, 3), (seen, 5), (1.3 * seen, 3), *((each, 4) for each in less)]
    chains = []
    for deviation, fewest in trials:
        bare = none if noisy and deviation > 0.002 and deviation != rounding else lines
        if found := chain(points, deviation, bare, fewest):
            outline, parameters = found
            off = distances(outline, points)
            # Arcs can follow any curve, so they must also predict the points as well as a spline does.
            score = ((off - 1e-5).clip(0) ** 2).sum() / max(count - parameters, 1) ** 2
            sparse = parameters > count / (2.9 if deviation > 1e-3 else 1.5)
            if off.max() <= (BAND + 0.5) * deviation + 1e-5 and (
                bare.any() or (not sparse and (score <= 1.02 * rival or score * count <= rounding**2))
            ):
                left = max(math.sqrt(score * max(count - parameters, 1)), rounding, off.max() / BAND)
                chains.append((count * math.log(left) + 3 * parameters, Traced(outline, left)))
                if count > FEW or deviation == rounding:
                    break
    if chains:
        return min(chains, key=lambda each: each[0])[1]
    if pieced := mixed(points, seen, none if noisy and seen > 0.002 else lines):
        return Traced(pieced, seen)
    if smooth is None:
        return None
    whole = smooth.curve()
    return Traced(Outline((whole.between(0, 0.5), whole.between(0.5, 1))), seen)

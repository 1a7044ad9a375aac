"""Measuring how far the curves and points of a flat file lie from the part's outline."""

from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Points
from ..geometry.curves import Curve, Spline
from ..geometry.distances import distances
from ..geometry.machining.segments import Segments
from ..geometry.outlines import Outline

SHARES = np.array([0.15, 0.3, 0.5, 0.7, 0.85])
"""Where each curve or chord is probed, as shares of its length."""
MANY_CURVES = 200
"""So many lines and arcs, as in the path of a cutter, are measured together and not one by one."""


def along_curves(chain: Sequence[Curve]) -> Points:
    return np.concatenate([curve.point(SHARES) for curve in chain])


def along_chords(points: Points) -> Points:
    return (points[:-1, None] + np.diff(points)[:, None] * SHARES).ravel()


def polygon_deviation(outline: Outline, points: Points, repeats: int = 1) -> float:
    """How far the chords between `points` lie from the outline, over the first of their `repeats`."""
    probes = along_chords(points[: len(points) // repeats + 1])
    if len(outline.pattern) < MANY_CURVES or any(isinstance(curve, Spline) for curve in outline.pattern):
        return float(distances(outline, probes).max())
    segments = Segments.of(outline.pattern).repeated(outline.turns)
    return float(
        max(segments.distance(batch).max() for batch in np.array_split(probes, 1 + len(probes) // 5000))
    )

"""A groove round a cylinder, as plain data. Angles are polar: counter-clockwise from +X, seen from +Z."""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Reals
from .curves import Line, Spline
from .fitting import probes, subdivide


@dataclass(frozen=True, eq=False)
class Flank:
    """A smooth stretch of one wall: a clamped, non-rational B-spline surface with `poles` (n, m, 3).

    The first parameter runs counter-clockwise, over the knots of `floor` and `lip`. The second runs from
    the floor out to the lip, over `depth_knots`. Both run from 0 to 1. `floor` and `lip` are the two long
    edges on their cylinders, as angle + i height, with the surface's own parameter.
    """

    poles: Reals
    depth_knots: Reals
    floor: Spline
    lip: Spline

    @property
    def knots(self) -> Reals:
        return self.floor.knots

    @property
    def degrees(self) -> tuple[int, int]:
        return self.floor.degree, len(self.depth_knots) - self.poles.shape[1] - 1

    def grid(self, along: Reals, outward: Reals) -> Reals:
        """The points at each pair of parameters, of shape (*along.shape, len(outward), 3)."""
        from scipy.interpolate import BSpline

        rows = BSpline(self.depth_knots, self.poles, self.degrees[1], axis=1)(outward)
        return BSpline(self.knots, rows, self.degrees[0])(along)


@dataclass(frozen=True, eq=False)
class Track:
    """The path of the roller's axis, unrolled on the cylinder of `radius` as seen from outside.

    A point is radius x angle + i height. The curves cover one turn from angle 0, and along each the angle
    is in proportion to the parameter.
    """

    radius: float
    curves: tuple[Line | Spline, ...]

    def stations(self, tolerance: float) -> tuple[Reals, Reals]:
        """Return angles (0 to 2 pi) and heights whose straight joins stay within `tolerance` of the track."""
        runs = [curve.point(_even_moves(curve, tolerance)[:-1]) for curve in self.curves]
        points = np.concatenate(runs)
        return np.r_[points.real / self.radius, math.tau], np.r_[points.imag, points[0].imag]


def _even_moves(curve: Line | Spline, tolerance: float) -> Reals:
    if isinstance(curve, Line):
        return np.array([0.0, 1.0])

    def errors(breaks: Reals) -> Reals:
        between = probes(breaks)
        return abs(curve.point(between).imag - np.interp(between, breaks, curve.point(breaks).imag)).max(1)

    return subdivide(errors, tolerance, 2, curve.breaks)


@dataclass(frozen=True, eq=False)
class Groove:
    """The groove that a radial roller of diameter `width` sweeps along `track`, between two radii.

    Each wall is a closed chain of flanks with the same depth knots, in which neighbours share their end
    poles. Both walls start at the angle `seam`, where the track is level, and their angle rises all the way
    round. Edges lie within `tolerance` of their cylinders.
    """

    floor_radius: float
    outer_radius: float
    width: float
    track: Track
    lower: tuple[Flank, ...]
    upper: tuple[Flank, ...]
    seam: float
    tolerance: float

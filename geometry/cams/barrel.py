"""The groove of a barrel cam: the envelope of a radial roller, taken radius by radius.

At a distance u along the roller's axis the pressure angle is a = atan(z'/u). The roller touches its upper
wall r sin a behind its axis and r cos a above it, and its lower wall opposite.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Points, Reals
from ..curves import Line, Spline, clamped
from ..fitting import DEGREE, fit_spline, probes, subdivide
from ..grooves import Flank, Groove, Track
from ..motion.cycle import Motion, Peak, Piece
from ..solving import zero

UNSEEN = 0.1
"""A step in a wall of less than this share of the tolerance is closed up."""


@dataclass(frozen=True)
class Channel:
    """A groove's cross-section, from the radius `floor` out to `outer`. `floor` must exceed `half_width`."""

    floor: float
    outer: float
    half_width: float

    def sharpness(self, motion: Motion) -> Peak:
        """Return the peak of half_width / (half_width + the wall's convex radius). 1 or more is undercut."""
        radii, half = np.linspace(self.floor, self.outer, 7)[:, None], self.half_width

        def measure(_: Reals, state: Reals) -> Reals:
            reach = self._reach(state[1], radii)
            speed = np.hypot(reach, state[1])
            return (half * reach * abs(state[2]) / speed**3 + (half * state[1] / speed**2) ** 2).max(axis=0)

        return motion.greatest(measure)

    def corner(self, motion: Motion, tolerance: float) -> float | None:
        """The first angle at which the lift or the velocity jumps enough to break the walls."""
        for angle, before, after in motion.joins:
            jump = abs(after - before)
            if jump[0] + jump[1] * self.half_width / self.floor > UNSEEN * tolerance:
                return angle
        return None

    def contact(self, slope: Reals, outward: Reals, side: int) -> Points:
        """Angle + i height of the upper (+1) or lower (-1) wall from the roller's axis: (slopes, depths)."""
        slope = slope[:, None]
        reach = self._reach(slope, self.radii(outward))
        share = side * self.half_width / np.hypot(reach, slope)
        return np.arctan2(-share * slope, reach) + 1j * share * reach

    def radii(self, outward: Reals) -> Reals:
        return self.floor + (self.outer - self.floor) * outward

    def in_space(self, wrapped: Points, outward: Reals) -> Reals:
        """X, Y and Z of points given as angle + i height."""
        plane = self.radii(outward) * np.exp(1j * wrapped.real)
        return np.stack([plane.real, plane.imag, wrapped.imag], axis=-1)

    def _reach(self, slope: Reals, radius: Reals) -> Reals:
        """How far along its axis the roller touches the wall on the cylinder of `radius`."""
        total, twice = radius**2 + slope**2, 2 * self.half_width * slope
        return np.sqrt(radius**2 - twice**2 / (2 * (total + np.sqrt(total**2 - twice**2))))


def groove(channel: Channel, motion: Motion, sense: int, level: float, tolerance: float) -> Groove:
    """The groove of a cam that turns counter-clockwise (+1) or clockwise (-1) past a roller on +X.

    `level` is the roller's height at zero lift. The motion may have no corner and no undercut.
    """
    pieces = [_on_cam(piece, sense, level) for piece in motion.pieces[::-sense]]
    seam = _seam(pieces, 2 * UNSEEN * tolerance * channel.floor / channel.half_width)
    depths = _depth_breaks(channel, motion.peak(1), 0.25 * tolerance)
    stretches = _stretches(pieces, seam)
    lower, upper = (
        _closed([_flank(channel, piece, side, depths, 0.35 * tolerance) for piece in stretches])
        for side in (-1, 1)
    )
    mean = (channel.floor + channel.outer) / 2
    track = Track(mean, tuple(_unrolled(piece, mean, tolerance) for piece in pieces))
    return Groove(channel.floor, channel.outer, 2 * channel.half_width, track, lower, upper, seam, tolerance)


def _on_cam(piece: Piece, sense: int, level: float) -> Piece:
    """The roller's height against the polar angle on the cam, which runs against the cam's turning."""
    base, signs = np.array([[level], [0], [0], [0]]), (-float(sense)) ** np.arange(4)[:, None]
    origin = math.tau if sense > 0 else 0.0
    start, end = sorted(origin - sense * angle for angle in (piece.start, piece.end))

    def function(polar: Reals) -> Reals:
        return base + signs * piece.function((sense * (origin - polar)).clip(piece.start, piece.end))

    return replace(piece, start=start, end=end, function=function)


def _seam(pieces: list[Piece], level_slope: float) -> float:
    """An angle at which the track is level: a join if there is one, or else far from any."""
    slope, angle = min((abs(piece.at(piece.start)[1]), piece.start) for piece in pieces)
    if slope <= level_slope:
        return angle
    crossings = []
    for piece in pieces:
        grid = np.linspace(piece.start, piece.end, 121 + 8 * piece.detail)
        for index in np.flatnonzero(np.diff(piece.function(grid)[1] > 0)):
            room = min(grid[index + 1] - piece.start, piece.end - grid[index])
            crossings.append((room, grid[index], grid[index + 1], piece))
    _, first, last, piece = max(crossings, key=lambda crossing: crossing[0])
    return zero(lambda polar: piece.at(polar)[1], first, last, 1e-14)


def _stretches(pieces: list[Piece], seam: float) -> list[Piece]:
    """The pieces from `seam` round to `seam` + 2 pi, cut so that none lasts over a third of a turn."""
    after = [replace(p, start=max(p.start, seam)) for p in pieces if p.end > seam + 1e-12]
    before = [replace(p, end=min(p.end, seam)) for p in pieces if p.start < seam - 1e-12]
    stretches = []
    for piece in after + [piece.placed(math.tau, 1) for piece in before]:
        count = math.ceil((piece.end - piece.start) / 2.1)
        cuts = np.linspace(piece.start, piece.end, count + 1).tolist()
        stretches += [replace(piece, start=a, end=b) for a, b in pairwise(cuts)]
    return stretches


def _depth_breaks(channel: Channel, steepest: float, tolerance: float) -> Reals:
    """Spans from floor to lip that serve every slope. A wall's shape in depth depends on the slope alone."""
    from scipy.interpolate import make_interp_spline

    slopes = channel.floor * np.tan(np.linspace(0, math.atan(steepest / channel.floor), 41))

    def exact(outward: Reals) -> Reals:
        return channel.in_space(channel.contact(slopes, outward, 1), outward).swapaxes(0, 1)

    def errors(breaks: Reals) -> Reals:
        (knots, sites), between = clamped(breaks, DEGREE), probes(breaks).ravel()
        miss = make_interp_spline(sites, exact(sites), DEGREE, knots)(between) - exact(between)
        return np.linalg.norm(miss, axis=-1).reshape(len(breaks) - 1, -1).max(axis=1)

    return subdivide(errors, tolerance, DEGREE + 1, np.array([0.0, 1.0]))


def _flank(channel: Channel, piece: Piece, side: int, depths: Reals, tolerance: float) -> Flank:
    from scipy.interpolate import make_interp_spline

    depth_knots, outward = clamped(depths, DEGREE)

    def exact(t: Reals) -> Reals:
        """X, Y, Z, the angle as an arc at the outer radius, and Z again: shape (t, depths, 5)."""
        angle = piece.start + (piece.end - piece.start) * t
        height, slope = piece.function(angle)[:2]
        wrapped = (angle + 1j * height)[:, None] + channel.contact(slope, outward, side)
        return np.dstack([channel.in_space(wrapped, outward), channel.outer * wrapped.real, wrapped.imag])

    def fitted(breaks: Reals) -> Any:
        knots, sites = clamped(breaks, DEGREE)
        return make_interp_spline(sites, exact(sites), DEGREE, knots)

    def errors(breaks: Reals) -> Reals:
        between = probes(breaks).ravel()
        miss = fitted(breaks)(between) - exact(between)
        worst = np.maximum(np.linalg.norm(miss[..., :3], axis=-1), np.linalg.norm(miss[..., 3:], axis=-1))
        return worst.reshape(len(breaks) - 1, -1).max(axis=1)

    along = fitted(subdivide(errors, tolerance, DEGREE + 1, np.linspace(0, 1, piece.detail + 1)))
    poles = make_interp_spline(outward, along.c[..., :3].swapaxes(0, 1), DEGREE, depth_knots).c
    edges = along.c[..., 3] / channel.outer + 1j * along.c[..., 4]
    return Flank(
        poles.swapaxes(0, 1), depth_knots, Spline(edges[:, 0], along.t), Spline(edges[:, -1], along.t)
    )


def _closed(flanks: list[Flank]) -> tuple[Flank, ...]:
    """Each flank ending on the very poles with which the next begins."""
    return tuple(
        replace(flank, poles=np.concatenate([flank.poles[:-1], following.poles[:1]]))
        for flank, following in zip(flanks, flanks[1:] + flanks[:1], strict=True)
    )


def _unrolled(piece: Piece, radius: float, tolerance: float) -> Line | Spline:
    def path(angle: Reals) -> Points:
        return radius * angle + 1j * piece.function(angle)[0]

    if piece.dwell:
        return Line(*path(np.array([piece.start, piece.end])).tolist())
    return fit_spline(path, piece.start, piece.end, tolerance, piece.detail)

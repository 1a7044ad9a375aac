"""The surface of a cam: the envelope of its follower."""

import cmath
import math

import numpy as np

from ..arrays import Path
from ..curves import Arc, Curve, Line, Spline
from ..fitting import fit_spline
from ..motion.cycle import Motion, Piece
from ..outlines import JOIN, Outline, backwards, circle
from .followers import DiscTip, Flat, Strip, Tip

SNAP = 0.1
"""A gap under this share of the tolerance is closed by moving a spline's end."""


def envelope(tip: DiscTip, motion: Motion, tolerance: float) -> Outline:
    """The outline of a disc cam that gives `tip` this motion. It has loops where the cam is undercut."""
    chain = surface_curves(tip, motion, tolerance)
    if len(chain) == 1 and isinstance(only := chain[0], Arc):
        return circle(2 * only.radius)
    if len(chain) == 1:
        chain = [chain[0].between(0, 0.5), chain[0].between(0.5, 1)]
    chain[-1:], chain[:1] = _joined(tip, motion, 0, chain[-1], chain[0], tolerance)
    return Outline(backwards(chain) if tip.sense > 0 else tuple(chain))


def strip_envelope(tip: Strip, motion: Motion, tolerance: float) -> Outline:
    """The outline of a linear cam that stands on the X axis."""
    top = backwards(surface_curves(tip, motion, tolerance))
    left, right = top[-1].end, top[0].start
    return Outline((Line(left, left.real), Line(left.real, right.real), Line(right.real, right), *top))


def surface_curves(tip: Tip, motion: Motion, tolerance: float) -> list[Curve]:
    """The working surface from the motion's start to its end, in the cam's own frame."""

    def path(piece: Piece) -> Path:
        return lambda angle: tip.into_cam(tip.contact(piece.function(angle)).point, angle)

    chain: list[Curve] = []
    for index, piece in enumerate(motion.pieces):
        start, end = path(piece)(np.array([piece.start, piece.end])).tolist()
        curve: Curve
        if not piece.dwell:
            curve = fit_spline(path(piece), piece.start, piece.end, (1 - SNAP) * tolerance, piece.detail)
        elif isinstance(tip, Strip):
            curve = Line(start, end)
        else:
            curve = Arc.about(0, start, -tip.sense * (piece.end - piece.start))
        if not chain:
            chain.append(curve)
        elif (
            isinstance(last := chain[-1], Arc) and isinstance(curve, Arc) and abs(last.end - start) < JOIN / 2
        ):
            chain[-1] = Arc(0, last.radius, last.angle, last.sweep + curve.sweep)
        else:
            earlier, later = _joined(tip, motion, index, last, curve, tolerance)
            chain[-1:] = earlier + later
    return chain


def _joined(
    tip: Tip, motion: Motion, join: int, last: Curve, first: Curve, tolerance: float
) -> tuple[list[Curve], list[Curve]]:
    """Two curves made to meet. Where the velocity jumps, the follower's own shape bridges the gap."""
    gap = abs(first.start - last.end)
    if gap < JOIN / 2:
        return [last], [first]
    if gap < SNAP * tolerance and isinstance(last, Spline):
        return [Spline(np.r_[last.poles[:-1], first.start], last.knots)], [first]
    if gap < SNAP * tolerance and isinstance(first, Spline):
        return [last], [Spline(np.r_[last.end, first.poles[1:]], first.knots)]
    before, after = (tip.contact(side[:, None]).normal[0] for side in motion.joins[join][1:])
    turn = cmath.phase(after / before)
    straight = isinstance(tip, Flat) or math.isclose(turn, 0, abs_tol=1e-7)
    return [last, Line(last.end, first.start) if straight else Arc.joining(last.end, first.start, turn)], [
        first
    ]

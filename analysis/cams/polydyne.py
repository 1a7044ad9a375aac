"""Polydyne cams: the profile is corrected so that an elastic follower follows its law at one speed."""

from dataclasses import replace

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.motion.cycle import Motion, Peak, Piece

_STENCIL = np.arange(-2.0, 3.0)
_TO_POWERS = np.linalg.inv(np.vander(_STENCIL, increasing=True))
_ROUNDING = 1e-6
"""A jump under this share of the peak is rounding."""


def first_jump(motion: Motion) -> tuple[float, int] | None:
    """Find a discontinuity in velocity, acceleration or jerk, which the correction cannot handle.

    Returns (cam angle in radians, order 1 to 3) for the lowest order that has one, or None. The corrected cam
    would have a step or a corner there.
    """
    peaks = abs(motion.samples[1]).max(axis=1)
    for order in (1, 2, 3):
        for angle, before, after in motion.joins:
            if abs(after[order] - before[order]) > _ROUNDING * peaks[order] + 1e-9:
                return angle, order
    for piece in motion.pieces:
        if piece.detail > 1:
            size, angle = _hidden_jump(piece)
            if size > _ROUNDING * peaks[3] + 1e-9:
                return angle, 3
    return None


def _hidden_jump(piece: Piece) -> Peak:
    """Find the largest jump in jerk inside a spline piece, such as where a sketch's lobes meet.

    Each short interval is repeatedly narrowed to the quarter whose change in jerk is furthest from the
    median. Smooth change shrinks with the interval, and a jump does not.
    """
    starts, step = np.linspace(piece.start, piece.end, 16 * piece.detail, endpoint=False, retstep=True)
    for _ in range(14):
        step /= 4
        angles = starts + step * np.arange(5)[:, None]
        changes = np.diff(piece.function(angles.ravel())[3].reshape(angles.shape), axis=0)
        odd = abs(changes - np.median(changes, axis=0))
        starts = starts + step * odd.argmax(axis=0)
    return Peak(float(odd.max()), float(starts[odd.max(axis=0).argmax()]))


def corrected(motion: Motion, ratio: float, damping: float) -> Motion:
    """The cam's motion y + 2 zeta y'/w + y''/w^2, for the law y. Dwells stay as they are."""
    return Motion(tuple(p if p.dwell else _corrected(p, ratio, damping) for p in motion.pieces))


def _corrected(piece: Piece, ratio: float, damping: float) -> Piece:
    def function(angles: Reals) -> Reals:
        law = np.vstack([piece.function(angles), *_beyond_jerk(piece, angles)])
        return law[:4] + 2 * damping / ratio * law[1:5] + law[2:] / ratio**2

    return replace(piece, function=function)


def _beyond_jerk(piece: Piece, angles: Reals) -> tuple[Reals, Reals]:
    """The fourth and fifth derivatives, from a quartic through five close values of jerk within the piece.

    The cam's lift and velocity, and so the points of its surface, do not depend on these.
    """
    step = (piece.end - piece.start) / (1000 * piece.detail)
    centers = angles.clip(piece.start + 2 * step, piece.end - 2 * step)
    jerks = piece.function((centers + step * _STENCIL[:, None]).ravel())[3].reshape(len(_STENCIL), -1)
    _, a, b, c, d = _TO_POWERS @ jerks
    x = (angles - centers) / step
    return (a + x * (2 * b + x * (3 * c + x * 4 * d))) / step, (2 * b + x * (6 * c + x * 12 * d)) / step**2

"""The standard motion laws. Each rises from 0 to 1 as its parameter runs from 0 to 1."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial as poly

from ..arrays import Reals
from .cycle import Piece

Law = tuple[Piece, ...]


def analytic(
    start: float, end: float, powers: Sequence[float], wave: tuple[float, float, float] = (0, 0, 0)
) -> Piece:
    """A polynomial in x = t - start, lowest power first, plus a wave (a, w, p): a sin(w x + p)."""
    table = np.zeros((len(powers), 4))
    for order in range(4):
        derivative = poly.polyder(powers, order)
        table[: len(derivative), order] = derivative
    amplitude, rate, phase = wave
    orders = np.arange(4.0)[:, None]

    def function(t: Reals) -> Reals:
        x = t - start
        values = poly.polyval(x, table)
        if amplitude:
            values += amplitude * rate**orders * np.sin(rate * x + phase + orders * math.pi / 2)
        return values

    return Piece(start, end, function, dwell=not amplitude and not any(powers[1:]))


class Push(NamedTuple):
    """One phase of an acceleration profile: its `length` in t, and `powers` and `wave` as in `analytic`."""

    length: float
    powers: Sequence[float] = (0,)
    wave: tuple[float, float, float] = (0, 0, 0)


def integrated(pushes: Sequence[Push]) -> Law:
    """Integrate consecutive acceleration phases twice, from rest at lift 0."""
    pieces = []
    start = lift = velocity = 0.0
    for length, powers, (amplitude, rate, phase) in pushes:
        swing = amplitude and amplitude / rate**2
        path = np.r_[lift + swing * math.sin(phase), velocity + swing * rate * math.cos(phase), powers]
        path[2:] /= np.arange(1, len(powers) + 1) * np.arange(2, len(powers) + 2)
        pieces.append(analytic(start, start + length, path.tolist(), (-swing, rate, phase)))
        start += length
        lift, velocity = pieces[-1].at(start)[:2]
    return tuple(pieces)


def normalised(law: Law) -> Law:
    """Scaled to end at lift 1."""
    rise = law[-1].at(law[-1].end)[0]
    return tuple(piece.placed(0, 1, 0, 1 / rise) for piece in law)


def skewed(law: Law, share: float) -> Law:
    """A symmetric law with its first half stretched to `share` of the time and of the lift."""
    if share == 0.5:
        return law
    first = [replace(p, end=min(p.end, 0.5)) for p in law if p.start < 0.5 - 1e-9]
    second = [replace(p, start=max(p.start, 0.5)) for p in law if p.end > 0.5 + 1e-9]
    early, late, shift = 2 * share, 2 - 2 * share, 2 * share - 1
    return (
        *(piece.placed(0, early, 0, early) for piece in first),
        *(piece.placed(shift, late, shift, late) for piece in second),
    )


def dwell() -> Law:
    return (analytic(0, 1, [0]),)


def harmonic() -> Law:
    return (analytic(0, 1, [0.5], (0.5, math.pi, -math.pi / 2)),)


def cycloidal() -> Law:
    return (analytic(0, 1, [0, 1], (-1 / math.tau, math.tau, 0)),)


def parabolic() -> Law:
    return analytic(0, 0.5, [0, 0, 2]), analytic(0.5, 1, [0.5, 2, -2])


def constant_velocity(blend: float = 0.1) -> Law:
    """With parabolic ends, each `blend` of the whole."""
    if not blend:
        return (analytic(0, 1, [0, 1]),)
    pushes = Push(blend, [1]), Push(1 - 2 * blend), Push(blend, [-1])
    return normalised(integrated([push for push in pushes if push.length > 1e-9]))


def cubic() -> Law:
    return (analytic(0, 1, [0, 0, 3, -2]),)


def rising_acceleration() -> Law:
    return analytic(0, 0.5, [0, 0, 0, 4]), analytic(0.5, 1, [0.5, 3, -6, 4])


def trapezoid() -> Law:
    ramps = Push(1 / 8, [0, 8]), Push(1 / 4, [1, -8]), Push(1 / 8, [-1, 8])
    return _with_plateaus(*ramps)


def modified_trapezoid() -> Law:
    rate = 4 * math.pi
    return _with_plateaus(
        Push(1 / 8, wave=(1, rate, 0)),
        Push(1 / 4, wave=(1, rate, math.pi / 2)),
        Push(1 / 8, wave=(1, rate, -math.pi / 2)),
    )


def _with_plateaus(first: Push, middle: Push, last: Push) -> Law:
    return normalised(integrated([first, Push(1 / 4, [1]), middle, Push(1 / 4, [-1]), last]))


def modified_sine() -> Law:
    rate = 4 * math.pi
    pushes = (
        Push(1 / 8, wave=(1, rate, 0)),
        Push(3 / 4, wave=(1, rate / 3, math.pi / 2)),
        Push(1 / 8, wave=(1, rate, -math.pi / 2)),
    )
    return normalised(integrated(pushes))


def polynomial_345() -> Law:
    return (analytic(0, 1, [0, 0, 0, 10, -15, 6]),)


def polynomial_4567() -> Law:
    return (analytic(0, 1, [0, 0, 0, 0, 35, -84, 70, -20]),)


def oscillation(strokes: int) -> Law:
    """Cosine strokes from 0 to 1 and back, a piece for each way. Unlike the other laws, it ends at 0."""
    ways = 2 * strokes
    return tuple(harmonic()[0].placed(way / ways, 1 / ways, way % 2, (-1) ** way) for way in range(ways))


LAWS: dict[str, Callable[[], Law]] = {
    "dwell": dwell,
    "harmonic": harmonic,
    "cycloidal": cycloidal,
    "parabolic": parabolic,
    "constant-velocity": constant_velocity,
    "cubic": cubic,
    "rising-acceleration": rising_acceleration,
    "trapezoid": trapezoid,
    "modified-trapezoid": modified_trapezoid,
    "modified-sine": modified_sine,
    "polynomial-345": polynomial_345,
    "polynomial-4567": polynomial_4567,
}

SYMMETRIC = tuple(name for name in LAWS if name not in ("dwell", "constant-velocity"))
"""The laws that accelerate for one half and slow down for the other, and so can be `skewed`."""

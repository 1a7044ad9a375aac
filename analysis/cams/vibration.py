"""The follower as one mass, driven by the cam through a spring and damped against the frame.

With s the cam's lift, y the mass's, and primes per radian of cam angle:

    y'' + 2 zeta w y' + w^2 y = w^2 s

The `ratio` w is the natural frequency over the shaft's, and `damping` is zeta.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...geometry.arrays import Points, Reals
from ...geometry.motion.cycle import Motion

_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])
"""Cubic Hermite basis. Rows: start value, start slope, end value, end slope. Columns: 1, t, t^2, t^3."""


MOST_VIBRATIONS = 1000
"""Cap on vibration periods per turn. More cost time and hardly change the acceleration per radian."""


def damping_ratio(decrement: float) -> float:
    """Convert a logarithmic decrement to a damping ratio (the fraction of critical damping)."""
    return decrement / math.hypot(math.tau, decrement)


@dataclass(frozen=True, eq=False)
class Response:
    """The periodic steady-state motion of the follower's mass.

    Arrays have shape (n,), and derivatives are per radian. The angle of each join between pieces appears
    twice, once for each side.
    """

    angles: Reals
    cam: Reals
    """The cam's own lift."""
    lift: Reals
    velocity: Reals
    acceleration: Reals
    residual: float | None
    """The greatest amplitude of the free vibration with which a dwell begins. None with no dwell."""


def response(motion: Motion, ratio: float, damping: float, density: int = 96) -> Response:
    """The steady state, at `density` or more points in each period of the vibration.

    The spring's stretch e = y - s obeys the same equation with -(s'' + 2 zeta w s') on the right. That is
    taken as a cubic over each step, and the mode z = e' - conj(pole) e is integrated exactly.
    """
    grids = [
        np.linspace(p.start, p.end, 121 + 8 * p.detail + int(density * ratio * (p.end - p.start) / math.tau))
        for p in motion.pieces
    ]
    angles = np.concatenate(grids)
    lift, velocity, acceleration, jerk = np.concatenate(
        [piece.function(grid) for piece, grid in zip(motion.pieces, grids, strict=True)], axis=1
    )
    sizes = np.array([len(grid) for grid in grids])
    firsts = np.cumsum(sizes) - sizes
    pole, drag = ratio * complex(-damping, math.sqrt(1 - damping**2)), 2 * damping * ratio
    push, slope = -acceleration - drag * velocity, -jerk - drag * acceleration

    steps = np.array([grid[1] - grid[0] for grid in grids])
    weights = np.repeat(_HERMITE @ _moments(pole * steps) * steps ** np.c_[[1, 2, 1, 2]], sizes, axis=1)
    gains = (weights * [np.roll(push, 1), np.roll(slope, 1), push, slope]).sum(axis=0)
    gains[firsts] = velocity[firsts - 1] - velocity[firsts]
    mode = _accumulated(gains, np.exp(pole * np.diff(angles, prepend=0)))
    mode += mode[-1] / (1 - np.exp(pole * math.tau)) * np.exp(pole * angles)

    stretch = mode.imag / pole.imag
    speed = velocity + mode.real + pole.real * stretch
    rests = firsts[[piece.dwell for piece in motion.pieces]]
    residual = float(abs(mode[rests]).max()) / pole.imag if len(rests) else None
    return Response(angles, lift, lift + stretch, speed, -(ratio**2) * stretch - drag * speed, residual)


class Train:
    """An elastic follower train. `frequency` is its natural frequency in rad/s. Call `ride` before `at`."""

    def __init__(self, frequency: float, damping: float) -> None:
        self.frequency, self.damping = frequency, damping

    def ride(self, motion: Motion) -> None:
        """Set the cam's motion, and clear the cached responses."""
        self.motion = motion
        self._solved: dict[tuple[float, int], Response] = {}

    def ratio(self, speed: float) -> float:
        """Return the natural frequency over the shaft `speed` (rad/s), capped at MOST_VIBRATIONS."""
        return min(self.frequency / speed, MOST_VIBRATIONS)

    def at(self, speed: float, density: int = 96) -> Response:
        """Return the steady-state response at a shaft `speed` in rad/s. Results are cached."""
        key = self.ratio(speed), density
        if key not in self._solved:
            self._solved[key] = response(self.motion, key[0], self.damping, density)
        return self._solved[key]

    def ringing(self, speed: float, since: Reals) -> Reals:
        """Return the oscillating part of the train's force after a unit step load that recurs every turn.

        `since` is the cam angle since the step, from 0 to 2 pi.
        """
        root = math.sqrt(1 - self.damping**2)
        pole = self.ratio(speed) * complex(-self.damping, root)
        return (complex(-1, self.damping / root) * np.exp(pole * since) / (1 - np.exp(pole * math.tau))).real


def _moments(rates: Points) -> NDArray[np.complex128]:
    """The integrals of t^k exp(rate (1 - t)) from 0 to 1, for k to 3 (rows) and rates under 1 in size."""
    series = [[math.factorial(k) / math.factorial(k + n + 1) for n in range(18)] for k in range(4)]
    return np.array(series) @ np.vander(rates, 18, increasing=True).T


def _accumulated(gains: Points, decays: Points) -> Points:
    """Solve z[k] = decays[k] z[k - 1] + gains[k] from z = 0, by a prefix scan in log2(n) array passes."""
    sums, decays, reach = gains.copy(), decays.copy(), 1
    while reach < len(sums):
        sums[reach:] += decays[reach:] * sums[:-reach]
        decays[reach:] = decays[reach:] * decays[:-reach]
        reach *= 2
    return sums

"""Follower jump with an elastic follower: the speed at which it starts, and the spring that prevents it.

The dynamic force does not rise steadily with speed: it peaks wherever a harmonic of the shaft speed meets the
natural frequency. Bisection alone would miss those peaks, so a list of speeds that includes the resonances is
scanned from slow to fast.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.solving import boundary
from .duty import EDGE, Duty
from .vibration import MOST_VIBRATIONS, Train

FEWEST_VIBRATIONS = 0.1
"""Natural frequency over shaft speed, at the highest speed that is scanned."""
CALM = 0.15
"""The scan starts at a resonance where inertia is at most this fraction of the static force."""


@dataclass(frozen=True)
class Separation:
    """Jump analysis of a load case `duty` with the elastic follower `train`. Speeds are in rad/s.

    The inputs do not say where the damping acts, or how suddenly process loads are applied. With `worst`,
    damping acts against the frame and loads are applied as steps, wherever that lowers the contact force.
    """

    duty: Duty
    train: Train
    worst: bool = False

    def _forces(self, speed: float) -> tuple[Reals, Reals, Reals]:
        """Return the cam's lift, the static force and the dynamic force over one turn, each shape (n,)."""
        duty, train = self.duty, self.train
        real = train.at(speed, 96 if speed == duty.speed else 48)
        moving = speed**2 * real.acceleration
        static = duty.static(real.angles, real.cam[None])
        if self.worst:
            moving = moving + 2 * train.damping * train.frequency * speed * real.velocity.clip(None, 0)
            steps = [
                (at, side * load)
                for *ends, load in duty.ranges
                for at, side in zip(ends, (1, -1), strict=True)
            ]
            rings = (
                load * train.ringing(speed, (real.angles - at + EDGE / 2) % math.tau) for at, load in steps
            )
            static = static + np.minimum(sum(rings), 0)
        return real.cam, static, duty.mass * moving

    def leaves(self, speed: float) -> bool:
        _, static, moving = self._forces(speed)
        return bool((static + moving).min() < -1e-7 * abs(moving).max() - 1e-9)

    def _calm(self, speed: float) -> bool:
        _, static, moving = self._forces(speed)
        if static.min() <= 0:  # No speed is calm then, and the slowest add nothing to the faster ones.
            return speed < self.duty.speed / 4
        return bool((CALM * static + moving).min() >= 0)

    def _speeds(self) -> list[float]:
        """Return the speeds to scan, ascending from one below which the follower cannot jump.

        The steps depend only on the damping, so a spring sized at these speeds also passes the check.
        """
        ratios = [FEWEST_VIBRATIONS]
        while (ratio := ratios[-1]) < MOST_VIBRATIONS:
            step = min(0.04 * ratio, max(0.125, 0.4 * self.train.damping * ratio))
            whole = math.floor(ratio + step)
            ratios.append(whole if whole > ratio else ratio + step)
        speeds = self.train.frequency / np.array(ratios)
        resonances = speeds[(np.array(ratios) % 1 == 0) & (speeds <= self.duty.speed)]
        start = next((speed for speed in resonances[::6] if self._calm(speed)), 0)
        return list(speeds[speeds >= start][::-1])

    def jump_speed(self, up_to: float = math.inf) -> float:
        """Return the lowest speed at which the follower leaves the cam, or infinity if none up to `up_to`."""
        safe = 0.0
        for speed in sorted({*self._speeds(), self.duty.speed, up_to} - {math.inf}):
            if speed > up_to:
                break
            if self.leaves(speed):
                return boundary(lambda trial: not self.leaves(trial), safe, speed, 1e-5)
            safe = speed
        return math.inf

    def springs(self, up_to: float) -> tuple[float, float | None]:
        """Return two ways to keep contact at every speed up to `up_to`, as (preload, rate).

        The preload is the smallest at the present rate, and the rate the smallest at the present preload. The
        rate is None if the follower leaves at zero lift, where a stiffer spring does not help.
        """
        short, steeper = 0.0, 0.0
        for speed in (*(each for each in self._speeds() if each < up_to), self.duty.speed, up_to):
            lift, static, moving = self._forces(speed)
            lack = (-static - moving).clip(0)
            short = max(short, lack.max())
            steeper = max(steeper, (lack / lift.clip(1e-30)).max())
        useful = steeper * self.train.motion.lift_range[1] < 100 * short
        return self.duty.preload + short, self.duty.rate + steeper if useful else None

"""The speeds at which an elastic follower leaves its cam, and the spring that would keep it on.

The force in the train does not rise steadily with speed: it peaks wherever a harmonic of the shaft meets the
natural frequency. So the speeds are tried one by one, from slow to fast, on a ladder that has those peaks.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.solving import boundary
from .duty import EDGE, Duty
from .vibration import MOST_VIBRATIONS, Train

FEWEST_VIBRATIONS = 0.1
"""In one turn, at the highest speed that is tried."""
CALM = 0.15
"""Below a resonance at which inertia takes only this share of the spring's force, no speed is tried."""


@dataclass(frozen=True)
class Separation:
    """A `duty` on its elastic `train`. Speeds are in rad/s.

    A decrement does not tell where the damping acts, nor a process load how suddenly it comes. With `worst`,
    the damping drags against the frame and the loads come at once, wherever that lessens the contact force.
    """

    duty: Duty
    train: Train
    worst: bool = False

    def _forces(self, speed: float) -> tuple[Reals, Reals, Reals]:
        """Through a turn: the cam's lift, the force that does not grow with speed, and that which does."""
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
        """The ladder, from a speed under which the follower surely stays on.

        Its steps depend on the damping alone, so a spring that is chosen on it passes when it is tried on it.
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
        """The least speed at which the follower leaves the cam. It is infinite if none is found `up_to`."""
        safe = 0.0
        for speed in sorted({*self._speeds(), self.duty.speed, up_to} - {math.inf}):
            if speed > up_to:
                break
            if self.leaves(speed):
                return boundary(lambda trial: not self.leaves(trial), safe, speed, 1e-5)
            safe = speed
        return math.inf

    def springs(self, up_to: float) -> tuple[float, float | None]:
        """The least preload at the given rate, and rate at the given preload, for every speed `up_to`.

        The rate is None where the follower leaves at zero lift, so that no rate will do.
        """
        short, steeper = 0.0, 0.0
        for speed in (*(each for each in self._speeds() if each < up_to), self.duty.speed, up_to):
            lift, static, moving = self._forces(speed)
            lack = (-static - moving).clip(0)
            short = max(short, lack.max())
            steeper = max(steeper, (lack / lift.clip(1e-30)).max())
        useful = steeper * self.train.motion.lift_range[1] < 100 * short
        return self.duty.preload + short, self.duty.rate + steeper if useful else None

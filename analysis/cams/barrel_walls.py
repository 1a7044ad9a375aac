"""Models a barrel cam's groove walls as linear cams, so that the same force analysis applies."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.cams.barrel import Channel
from ...geometry.cams.followers import Contact, Strip
from ...geometry.cams.guides import Slide


@dataclass(frozen=True)
class BarrelWall(Strip):
    """One groove wall, unrolled at the mean radius. Its curvature is the worst over the groove's depth."""

    channel: Channel

    def contact(self, motion: Reals) -> Contact:
        depths, half = np.linspace(0, 1, 7), self.channel.half_width
        reach = (self.channel.radii(depths) * np.cos(self.channel.contact(motion[1], depths, 1).real)).T
        speed, side = np.hypot(reach, motion[1]), math.copysign(1, self.radius)
        bend = half * (motion[1] / speed**2) ** 2 - side * reach * motion[2] / speed**3
        return replace(super().contact(motion), curvature=side * bend.max(axis=0))


def barrel_walls(channel: Channel) -> list[BarrelWall]:
    """Return the lower wall, which raises the follower, and the upper wall, which lowers it."""
    mean = (channel.floor + channel.outer) / 2
    return [BarrelWall(Slide(0j), side * channel.half_width, mean, channel) for side in (1, -1)]

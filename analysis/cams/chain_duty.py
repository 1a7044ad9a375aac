"""The masses and loads of a linkage, reduced to its cam's follower by virtual work.

With q the follower's lift, a force F along a coordinate x resists the follower with F dx/dq. A mass m whose
centre p accelerates adds m p'' . dp/dq, and a link that turns adds J theta'' dtheta/dq. The accelerations are
the chain's own, so the change of the reduced mass with position is included. Joints have no friction.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Reals, dot
from ...geometry.linkages.backwards import Transfer
from ...geometry.linkages.chain import solve
from ...geometry.linkages.jets import Jet
from ...geometry.linkages.joints import Drive, Joint, Placed
from ...geometry.motion.cycle import Motion
from .duty import Duty


class Mass(NamedTuple):
    """`size` is in tonnes where `place` gives a point in mm, and in tonne mm^2 where it gives radians."""

    size: float
    place: Callable[[Placed], Jet]


class _Reduced(NamedTuple):
    tool: Reals
    """The tool's lift."""
    ratio: Reals
    """The velocity ratio: d(tool lift) / d(follower lift)."""
    inertia: Reals


@dataclass(frozen=True, kw_only=True)
class ChainDuty(Duty):
    """The loads on a follower that drives a tool through a linkage.

    `mass`, `steady` and `ranges` act at the tool and oppose its lift. `law` is the tool's motion; every
    `motion` argument is the follower's. The spring acts on the tool or on the follower, always in the
    direction that presses the follower against its cam.
    """

    joints: tuple[Joint, ...]
    transfer: Transfer
    law: Motion
    masses: tuple[Mass, ...]
    spring_on_tool: bool
    _last: dict[bytes, _Reduced] = field(default_factory=dict, repr=False, compare=False)

    def _reduced(self, angles: Reals, motion: Reals) -> _Reduced:
        """Reduce the linkage to the follower. The last result is cached, because sizing repeats the call."""
        key = angles.tobytes() + motion.tobytes()
        if key not in self._last:
            shaft = Jet.variable(angles)
            running = solve(self.joints, Drive(shaft, Jet(motion)))
            virtual = solve(self.joints, Drive(shaft * 0 + angles, Jet.variable(motion[0])))
            tool, ratio = self.transfer.lift(running).rates, self.transfer.lift(virtual).rates[1]
            inertia = self.mass * tool[2] * ratio
            for size, place in self.masses:
                inertia = inertia + size * dot(place(running).rates[2], place(virtual).rates[1])
            self._last.clear()
            self._last[key] = _Reduced(self.law(angles)[0], ratio, inertia)
        return self._last[key]

    def spring(self, angles: Reals, motion: Reals) -> tuple[Reals, Reals | float]:
        if not self.spring_on_tool:
            return super().spring(angles, motion)
        tool, ratio, _ = self._reduced(angles, motion)
        return np.sign(ratio) * tool, abs(ratio)

    def process(self, angles: Reals, motion: Reals) -> Reals:
        return super().process(angles, motion) * self._reduced(angles, motion).ratio

    def inertia(self, angles: Reals, motion: Reals) -> Reals:
        return self._reduced(angles, motion).inertia

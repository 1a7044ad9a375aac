"""The `joins` check: where the follower's velocity or acceleration jumps."""

import math
from collections.abc import Sequence

from ...geometry.motion.cycle import Motion
from ...inputs.units import ACCELERATION, VELOCITY
from ...model.builder import DesignBuilder

_EXACT = (1e-4, 1e-4)
_FITTED = (2e-3, 2e-2)
"""The jumps in velocity and acceleration that count as rounding, as shares of their peaks."""


def check_joins(builder: DesignBuilder, motion: Motion, owners: Sequence[int], laws: Sequence[str]) -> None:
    """Warn where the velocity or the acceleration jumps between two pieces of the motion.

    `owners` holds the index of the segment that each piece belongs to, and `laws` each segment's law.
    """
    peaks = abs(motion.samples[1]).max(axis=1)
    found, hard = [], False
    for index, (angle, before, after) in enumerate(motion.joins):
        earlier, later = owners[index - 1], owners[index]
        shares = _FITTED if {laws[earlier], laws[later]} & {"table", "optimal"} else _EXACT
        jumps = []
        for order, name, quantity in (1, "velocity", VELOCITY), (2, "acceleration", ACCELERATION):
            jump = abs(after[order] - before[order])
            if jump > shares[order - 1] * peaks[order] + 1e-9:
                jumps.append(f"{name} jumps by {builder.units.show(jump, quantity)}")
                hard |= order == 1
        if jumps:
            first, second = (f"motion[{owner + 1}] ({laws[owner]})" for owner in (earlier, later))
            place = f"inside {first}" if earlier == later and index else f"from {first} to {second}"
            found.append(f"At {round(math.degrees(angle), 2):g} deg, {place}, {' and '.join(jumps)}.")
    if not found:
        where = "all round" if motion.closed else "throughout the swing"
        return builder.passes("joins", f"Velocity and acceleration are continuous {where}.")
    if hard:
        found.append(
            "A jump in velocity is a hard impact. Give constant-velocity a blend, or match the ends."
        )
    else:
        found.append(
            "That excites vibration at speed. Change law to one such as modified-sine, or match the ends."
        )
    builder.warns("joins", " ".join(found))

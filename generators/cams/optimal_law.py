"""The `optimal` law: the least peak acceleration or jerk that the designer's constraints allow."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...geometry.motion.cycle import Motion, Piece
from ...geometry.motion.laws import analytic
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST, choice, number
from ...inputs.specs import Spec, tables
from ...inputs.units import ACCELERATION, ANGLE, JERK, LIFT, VELOCITY
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .slots import Slot

if TYPE_CHECKING:
    from ...geometry.motion.optimal import Demands

OPTIMAL_FIGURES: Glossary = {
    "optimal_acceleration": (ACCELERATION, "Peak acceleration within an optimal segment."),
    "optimal_jerk": (JERK, "Peak jerk within an optimal segment."),
}

HEADROOM = 1.01
"""Advice stays this far above the least limit that can be met, at which the law is at its harshest."""

OVERSHOOT = 1e-5
"""An overshoot of more than this share of the rise warns."""

_OPTIMAL = ("law", ("optimal",))


@dataclass(frozen=True, kw_only=True)
class Waypoint(Spec):
    """A point that the motion passes."""

    angle: float = number(ANGLE, 0, 360, "Cam angle from the segment's start.")
    lift: float = number(LIFT, -LONGEST, LONGEST, "The lift at that angle.")


@dataclass(frozen=True, kw_only=True)
class Window(Spec):
    """A range that the lift stays within, over a stretch of the segment."""

    start: float = number(ANGLE, 0, 360, "Cam angle from the segment's start at which the window begins.")
    end: float = number(ANGLE, 0, 360, "Cam angle from the segment's start at which the window ends.")
    min_lift: float | None = number(LIFT, -LONGEST, LONGEST, "The least lift allowed.", default=None)
    max_lift: float | None = number(LIFT, -LONGEST, LONGEST, "The greatest lift allowed.", default=None)

    @property
    def lifts(self) -> tuple[float, float]:
        low, high = self.min_lift, self.max_lift
        return -math.inf if low is None else low, math.inf if high is None else high

    def _validate(self) -> None:
        if self.end < self.start:
            raise InputError("end", f"must not be less than start, {self.start:g}.")
        if self.min_lift is None and self.max_lift is None:
            raise InputError("", "needs min_lift, max_lift or both.")
        if self.lifts[1] < self.lifts[0]:
            raise InputError("max_lift", f"must not be less than min_lift, {self.min_lift:g}.")


@dataclass(frozen=True, kw_only=True)
class OptimalKeys(Spec):
    minimize: str = choice(
        ("acceleration", "jerk"), "The peak to make least.", default="acceleration", only=_OPTIMAL
    )
    through: tuple[Waypoint, ...] | None = tables(
        Waypoint, 30, "Points that the motion must pass.", default=None, only=_OPTIMAL
    )
    windows: tuple[Window, ...] | None = tables(
        Window, 12, "Ranges that the lift must stay within.", default=None, only=_OPTIMAL
    )
    max_velocity: float | None = number(
        VELOCITY, 1e-6, 1e9, "Limit on the velocity's magnitude.", default=None, only=_OPTIMAL
    )
    max_jerk: float | None = number(
        JERK, 1e-6, 1e12, "Limit on the jerk's magnitude.", default=None, only=_OPTIMAL
    )


def validate_optimal(keys: OptimalKeys, angle: float) -> None:
    """Raise InputError for a point or a window outside a segment that lasts `angle` degrees."""
    counted = "Angles count from the segment's start."
    for index, point in enumerate(keys.through or (), 1):
        if not 0 < point.angle < angle:
            raise InputError(f"through[{index}].angle", f"must lie between 0 and {angle:g}. {counted}")
    for index, window in enumerate(keys.windows or (), 1):
        if window.end > angle:
            raise InputError(f"windows[{index}].end", f"must be at most {angle:g}. {counted}")


def optimal_pieces(builder: DesignBuilder, keys: OptimalKeys, slot: Slot) -> list[Piece]:
    """Solve one segment's optimal law, and return its pieces.

    If no law meets the constraints, a check fails, and a 3-4-5 polynomial is returned in its place.
    """
    from ...geometry.motion.optimal import optimal

    rise = slot.target - slot.level
    demands, scale = _demands(keys, slot)
    law = optimal(demands, 2 if keys.minimize == "acceleration" else 3)
    if law is None:
        builder.fails(
            "optimal", f"No law meets the constraints of {slot.key}. {_block(builder, demands, slot, scale)}"
        )
        return [analytic(0, 1, [0, 0, 0, 10, -15, 6]).placed(slot.start, slot.span, slot.level, rise)]
    piece = law.placed(slot.start, slot.span, slot.level, scale)
    motion, units = Motion((piece,)), builder.units
    acceleration, jerk = motion.peak(2), motion.peak(3)
    group = slot.key.replace("[", "_").rstrip("]")
    builder.record(group, optimal_acceleration=acceleration, optimal_jerk=jerk)

    ends = slot.level, slot.target
    (low, high), asked = motion.lift_range, _asked(keys, slot)
    overshoot = max(high - max(ends), min(ends) - low)
    if overshoot > OVERSHOOT * scale and min(ends) <= min(asked) and max(asked) <= max(ends):
        builder.warns(
            "optimal",
            f"The lift overshoots by {units.show(overshoot, LIFT)} in {slot.key}. "
            f"Add to {slot.key}.windows to hold it between the segment's ends.",
        )
    else:
        peak = units.show(acceleration, ACCELERATION) if keys.minimize != "jerk" else units.show(jerk, JERK)
        builder.passes("optimal", f"{slot.key} meets its constraints with a peak {keys.minimize} of {peak}.")
    return [piece]


def _asked(keys: OptimalKeys, slot: Slot) -> list[float]:
    """The lifts that the segment has to reach."""
    nearest = (float(np.clip(slot.level, *window.lifts)) for window in keys.windows or ())
    return [slot.target, *(point.lift for point in keys.through or ()), *nearest]


def _demands(keys: OptimalKeys, slot: Slot) -> tuple["Demands", float]:
    """The constraints scaled to a law that lasts from 0 to 1, and the lift that counts as 1 in them."""
    from ...geometry.motion.optimal import Demands

    scale = max(abs(lift - slot.level) for lift in _asked(keys, slot))
    unit = scale or 1

    def place(angle: float) -> float:
        return min(math.radians(angle) / slot.span, 1)

    def share(lift: float) -> float:
        return (lift - slot.level) / unit

    demands = Demands(
        share(slot.target),
        tuple((place(point.angle), share(point.lift)) for point in keys.through or ()),
        tuple(
            (place(w.start), place(w.end), share(w.lifts[0]), share(w.lifts[1])) for w in keys.windows or ()
        ),
        (keys.max_velocity or math.inf) * slot.span / unit,
        (keys.max_jerk or math.inf) * slot.span**3 / unit,
    )
    return demands, scale


def _block(builder: DesignBuilder, demands: "Demands", slot: Slot, scale: float) -> str:
    """Which constraint cannot be met, and what to do about it."""
    from ...geometry.motion.optimal import least_peak

    def limit(order: int, peak: float) -> str:
        key, quantity = ("max_velocity", VELOCITY) if order == 1 else ("max_jerk", JERK)
        return builder.units.at_least(
            f"{slot.key}.{key}", HEADROOM * peak * scale / slot.span**order, quantity
        )

    free = replace(demands, velocity=math.inf, jerk=math.inf)
    slowest = least_peak(free, 1)
    if slowest is None:
        return f"{slot.key}.{_clash(free)} Move it, or remove it."
    velocity = least_peak(replace(free, jerk=demands.jerk), 1) if demands.velocity < math.inf else None
    jerk = least_peak(replace(free, velocity=demands.velocity), 3) if demands.jerk < math.inf else None
    remedies = [limit(order, peak) for order, peak in ((1, velocity), (3, jerk)) if peak]
    if remedies:
        return f"A limit is too low. Set {', or '.join(remedies)}, or give the segment more angle."
    velocity = 1.5 * slowest
    if jerk := least_peak(replace(free, velocity=velocity), 3):
        return f"Both limits are too low. Set {limit(1, velocity)} and {limit(3, jerk)}."
    return "Ease its points and windows, or give the segment more angle."


def _clash(demands: "Demands") -> str:
    """Names the first point or window that cannot be met together with those before it."""
    from ...geometry.motion.optimal import least_peak

    for count in range(1, len(demands.points) + 1):
        if least_peak(replace(demands, points=demands.points[:count], windows=()), 1) is None:
            return f"through[{count}] clashes with an earlier point, or lies too near the segment's end."
    count = 1
    while (
        count < len(demands.windows)
        and least_peak(replace(demands, windows=demands.windows[:count]), 1) is not None
    ):
        count += 1
    return f"windows[{count}] clashes with the segment's ends, its points or an earlier window."

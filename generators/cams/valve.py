"""The `valve` key, and the figures of an engine's cam card."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.motion.cycle import Motion
from ...geometry.solving import boundary
from ...inputs.parameters import number, size
from ...inputs.specs import Spec
from ...inputs.units import ANGLE, LENGTH, NUMBER, Quantity
from ...model.builder import DesignBuilder
from ...model.design import Figure
from ...model.keys import Glossary
from ...model.output import stepped
from ...model.views import Plot, Series

CHECKING_LIFT = 1.27
"""In millimetres: 0.050 in."""

CRANK = 2
"""Crank degrees for each cam degree, in a four-stroke engine."""

TIMING_FIGURES: Glossary = {
    "opens": (ANGLE, "Angle at which the follower rises through the checking lift."),
    "closes": (ANGLE, "Angle at which it falls through the checking lift."),
    "duration": (ANGLE, "From opening to closing, in crank degrees: twice the cam's."),
    "centerline": (ANGLE, "Angle midway between opening and closing."),
}
VALVE_FIGURES: Glossary = {
    "valve.lift": (LENGTH, "Greatest lift of the valve: the stroke times rocker_ratio, less the lash."),
    **{f"valve.{name}": entry for name, entry in TIMING_FIGURES.items()},
    "valve.time_area": (Quantity("{length} deg"), "The valve's lift, integrated over crank degrees."),
    "valve.fullness": (NUMBER, "The time-area over the lift times the duration from seat to seat."),
    "valve.seating_velocity": (
        Quantity("{length}/deg"),
        "The valve's speed as it meets its seat, per cam degree. With a load table it is in m/s.",
    ),
}
PAIR_FIGURES: Glossary = {
    "lobe_separation": (ANGLE, "Between the centrelines of two valve cams, in cam degrees."),
    "overlap": (ANGLE, "Crank degrees for which both are above the checking lift. Negative for a gap."),
}


@dataclass(frozen=True, kw_only=True)
class Valve(Spec):
    """The valve that the follower opens, in a four-stroke engine."""

    lash: float = number(LENGTH, 0, 100, "The clearance, measured at the valve.", default=0)
    rocker_ratio: float = number(NUMBER, 0.1, 10, "The valve's travel over the follower's.", default=1)
    checking_lift: float | None = size(
        "The follower's lift at which the timing is read. Default 1.27 mm, which is 0.050 in.", default=None
    )


def record_valve(
    builder: DesignBuilder, valve: Valve, motion: Motion, travel: float, speed: float | None
) -> None:
    """Record and check a cam card's figures: valve lift, timing, duration, time-area and seating velocity.

    `travel` is the follower's travel in mm for each unit of lift, and `speed` is the cam's in rpm. Lift
    counts from the lowest point of the cycle, wherever angle 0 lies.
    """
    units, (low, high) = builder.units, motion.lift_range
    stroke, gain = (high - low) * travel, travel * valve.rocker_ratio
    lift, checking = stroke * valve.rocker_ratio - valve.lash, valve.checking_lift or CHECKING_LIFT
    if stroke < 1e-3:
        return builder.fails("valve", "The cam has no lift, so the valve never opens. Give motion a rise.")
    if lift < 1e-6:
        advice = units.at_most("valve.lash", stroke * valve.rocker_ratio / 20)
        return builder.fails(
            "valve", f"The lash takes up all of the lift, so the valve never opens. Set {advice}."
        )

    def valve_lift(angles: Reals) -> Reals:
        return ((motion(angles)[0] - low) * gain - valve.lash).clip(0)

    builder.record("valve", lift=lift)
    if checking < stroke * (1 - 1e-6):
        opens, closes, lobes = _lobe(motion, low + checking / travel)
        first, last, middle = (round(math.degrees(a), 9) % 360 for a in (opens, closes, (opens + closes) / 2))
        duration = CRANK * math.degrees(closes - opens)
        builder.record("valve", opens=first, closes=last, duration=duration, centerline=middle)
        if lobes > 1:
            builder.warns(
                "valve", f"{lobes} lobes pass the checking lift. The figures are for the highest alone."
            )
        else:
            said = f"{duration:.1f} crank degrees at a follower lift of {units.show(checking)}"
            builder.passes("valve", f"The duration is {said}.")
    else:
        builder.warns(
            "valve",
            f"The follower never passes the checking lift of {units.show(checking)}, so there is no timing. "
            f"Set {units.at_most('valve.checking_lift', stroke / 2)}.",
        )
    leaves, seats, _ = _lobe(motion, low + valve.lash / gain)
    angles = np.linspace(leaves, seats, 20_001)
    mean = float(np.mean(valve_lift((angles[1:] + angles[:-1]) / 2)))
    seating = math.radians(abs(motion(np.array([seats - 1e-9]))[1, 0]) * gain)
    builder.record(
        "valve",
        time_area=mean * CRANK * math.degrees(seats - leaves),
        fullness=mean / lift,
        seating_velocity=round(seating, 9),
    )
    if speed:
        name, metres_a_second = "valve.seating_velocity", seating * 6 * speed / 1000
        builder.figures[name] = Figure(name, round(metres_a_second, 7), "m/s", VALVE_FIGURES[name][1])

    def plots() -> list[Plot]:
        degrees = stepped(0.5)
        line = Series("valve_lift", LENGTH, valve_lift(np.radians(degrees)))
        return [Plot("Valve lift", Series("cam_angle", ANGLE, degrees), (line,))]

    builder.views.plots.append(plots)


def _lobe(motion: Motion, level: float) -> tuple[float, float, int]:
    """Where the highest lobe rises and falls through a lift, and how many lobes pass that lift.

    The angles are in radians, and rise from the first to the second even where the lobe crosses angle 0.
    """
    angles, (lifts, *_) = motion.samples
    peak = motion.greatest(lambda _, values: values[0]).angle
    floor = motion.least(lambda _, values: values[0]).angle
    # One turn from the peak round to the peak again, with the lowest point among the samples.
    ahead = (np.r_[angles, floor] - peak) % math.tau
    order = np.argsort(ahead)
    ahead = peak + np.r_[0, ahead[order], math.tau]
    rounding = 1e-13 * max(map(abs, motion.lift_range))
    above = np.r_[True, np.r_[lifts, motion.lift_range[0]][order] > level + rounding, True]
    first, last = np.flatnonzero(~above)[[0, -1]]

    def crossing(inside: float, outside: float) -> float:
        if level <= motion.lift_range[0] + rounding:
            return outside  # The lift only touches its least value, so rounding would decide a search.
        return boundary(lambda angle: motion(np.array([angle]))[0, 0] > level, inside, outside, 1e-12)

    lobes = int((above[1:] & ~above[:-1]).sum())
    return crossing(ahead[last + 1], ahead[last]) - math.tau, crossing(ahead[first - 1], ahead[first]), lobes


def record_timing(builder: DesignBuilder, cards: Mapping[str, tuple[Mapping[str, float], float]]) -> None:
    """A camshaft's valve timing in shaft angles. `cards` holds each cam's `valve` figures and its phase.

    The cams pair off in order. The first pair's figures stand alone, and a later pair's with its second cam.
    """
    timed = []
    for name, (card, phase) in cards.items():
        if "duration" in card:
            angles = {key: (card[key] + phase) % 360 for key in ("opens", "closes", "centerline")}
            builder.record(name, **angles, duration=card["duration"])
            timed.append((name, angles["centerline"], card["duration"]))
    for index, ((_, one, first), (name, other, second)) in enumerate(list(pairwise(timed))[::2]):
        apart = abs((one - other + 180) % 360 - 180)
        near, far = (min((first + second) / 2 - CRANK * way, first, second) for way in (apart, 360 - apart))
        builder.record(name if index else "", lobe_separation=apart, overlap=near + max(far, 0))

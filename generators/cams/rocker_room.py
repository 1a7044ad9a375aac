"""The checks that a disc cam clears its rocker's pivot, and that the rocker clears the camshaft."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.arrays import dot
from ...geometry.cams.followers import DiscTip, Roller
from ...geometry.cams.guides import Swing
from ...geometry.cams.layout import Layout
from ...geometry.cams.measures import least_radius
from ...geometry.cams.sector import plate_points
from ...geometry.cams.sizing import Limits
from ...geometry.motion.cycle import Motion
from ...inputs.parameters import SHORTEST
from ...model.builder import DesignBuilder

ADVISED_GAP, SIZED_GAP = 0.05, 0.06
"""From the cam to the pivot's pin, as a share of the cam's radius: without a warning, and when sizing."""


@dataclass(frozen=True)
class RockerRoom:
    """What a rocker must keep clear of. Lengths are radii in millimetres, and 0 where there is no such part.

    `track` is the motion with any run-outs. `disc` is the given radius of a grooved disc, and `pin` is the
    pivot's. `clearance` is that of the groove.
    """

    track: Motion
    shaft: float = 0
    hub: float = 0
    pin: float = 0
    disc: float = 0
    clearance: float = 0

    def swept(self, tips: Sequence[DiscTip]) -> float:
        """The greatest radius of the cam that passes the pivot."""
        values, last = self.track.samples[1], tips[-1]
        if isinstance(last, Roller) and last.radius < 0:
            walled = abs(last.guide.carry(values[0])[0]).max() - 2 * last.radius - self.clearance / 2
            return self.disc or float(walled)
        if self.track.closed:
            return max(float(abs(tip.contact(values).point).max()) for tip in tips)
        points = np.concatenate([plate_points(tip, self.track) for tip in tips])
        middle, half = (self.track.end + self.track.start) / 2, (self.track.end - self.track.start) / 2
        beside = abs(np.angle(points * np.exp(1j * last.sense * middle))) - half
        # Only what comes near the line of centres at some angle of the swing can meet the pivot.
        near = abs(points) * np.sin(beside.clip(0, math.pi / 2)) <= self.pin + ADVISED_GAP * abs(points)
        return float(abs(points[near]).max(initial=SHORTEST))

    def arm_distance(self, tips: Sequence[DiscTip]) -> float:
        """The least distance from the cam's axis to the centre line of a straight arm."""
        values, nearest = self.track.samples[1], math.inf
        for tip in tips:
            contact, pivot = tip.contact(values), _pivot(tips)
            arm = (contact.center if isinstance(tip, Roller) else contact.point) - pivot
            along = (dot(-pivot + 0j, arm) / np.maximum(abs(arm) ** 2, 1e-30)).clip(0, 1)
            nearest = min(nearest, float(abs(pivot + along * arm).min()))
        return nearest

    def margin(self, tips: Sequence[DiscTip]) -> float:
        """The clearance for sizing: negative if too small, and scaled to outweigh other limits."""
        gaps = [_pivot(tips) - self.pin - (1 + SIZED_GAP) * self.swept(tips)]
        if round_axis := max(self.shaft, self.hub):
            gaps.append(self.arm_distance(tips) - (1 + SIZED_GAP) * round_axis)
        return 100 * min(gaps) / _pivot(tips)


def _pivot(tips: Sequence[DiscTip]) -> float:
    guide = tips[0].guide
    return guide.pivot if isinstance(guide, Swing) else math.inf


def check_rocker(
    builder: DesignBuilder, room: RockerRoom, layout: Layout, limits: Limits, pinned: str, measured: bool
) -> None:
    """Add the check `pivot`: the cam must clear the rocker's pivot, and the arm the shaft and the hub.

    `pinned` is from `pinned_sizes`, for the advice. A `measured` cam keeps its shape wherever the pivot is
    put.
    """
    units, tips, pivot = builder.units, layout.tips, layout.pivot or 0
    swept, arm = room.swept(tips), room.arm_distance(tips)
    gap, pin = pivot - room.pin - swept, "pivot's pin" if room.pin else "pivot"
    if gap <= 0:
        tell, fault = (
            builder.fails,
            f"The cam sweeps over the rocker's {pin}, out to a radius of {units.show(swept)}.",
        )
    elif layout.roller and layout.arm <= layout.roller + room.pin:
        tell, fault = builder.fails, f"The roller covers the rocker's {pin}."
    elif arm <= room.shaft:
        tell, fault = builder.fails, "The rocker's arm, if it is straight, runs through the camshaft."
    elif arm <= room.hub:
        tell, fault = (
            builder.warns,
            "The rocker's arm crosses the hub, and must lie above it or behind the cam.",
        )
    elif gap < ADVISED_GAP * swept:
        tell, fault = builder.warns, f"The cam passes only {units.show(gap)} from the rocker's {pin}."
    else:
        return builder.passes("pivot", f"The cam passes {units.show(gap)} from the rocker's {pin}.")
    remedy = (
        _beside_measured(builder, room, layout)
        if measured
        else _remedy(builder, room, layout, limits, pinned)
    )
    tell("pivot", f"{fault} {remedy}")


def _beside_measured(builder: DesignBuilder, room: RockerRoom, layout: Layout) -> str:
    """Advice on a pivot that clears a measured cam, with the arm square to the radius at zero lift."""
    pivot = max((1 + SIZED_GAP) * room.swept(layout.tips) + room.pin, 1.5 * layout.prime)
    keys = {"pivot_distance": pivot} | (
        {} if layout.flat else {"arm_length": math.sqrt(pivot**2 - layout.prime**2)}
    )
    settings = " and ".join(_setting(builder, key, value) for key, value in keys.items())
    return f"Check the follower's sizes against the machine. There is room with {settings}."


def _remedy(builder: DesignBuilder, room: RockerRoom, layout: Layout, limits: Limits, pinned: str) -> str:
    """Advice on the smallest change that makes room: within `limits` if possible, else without undercut."""
    smaller = replace(room, disc=0)
    if room.disc and smaller.margin(layout.tips) >= 0:
        disc = builder.units.at_most("outer_radius", ((layout.pivot or 0) - room.pin) / (1 + SIZED_GAP))
        return f"Set {disc}{pinned}, or raise follower.pivot_distance."
    roomy = [
        trial
        for trial in _trials(builder, layout)
        if trial.base_range[0] < trial.base < trial.base_range[1]
        and (not trial.roller or trial.arm > trial.roller + room.pin)
        and room.margin(trial.tips) >= 0
        and min(least_radius(tip, room.track) for tip in trial.tips) > max(room.shaft, SHORTEST)
        and (not room.disc or smaller.swept(trial.tips) - trial.roller / 2 < room.disc)
    ]
    for kept in (limits, Limits(80, 80, SHORTEST)):
        if best := next((trial for trial in roomy if kept.kept(trial.tips, room.track)), None):
            arm = f" and {_setting(builder, 'arm_length', best.arm)}" if best.arm != layout.arm else ""
            return f"Set {_setting(builder, 'pivot_distance', best.pivot or 0)}{arm}{pinned}."
    return "No follower.pivot_distance fixes it alone. Reduce the lift in motion, or change base_radius."


def _trials(builder: DesignBuilder, layout: Layout) -> Iterator[Layout]:
    """Layouts with the pivot further and further out, first with the same arm and then with a longer one."""

    def as_typed(length: float) -> float:
        return float(f"{length / builder.units.scale():.4g}") * builder.units.scale()

    for step in range(1, 70):
        yield replace(layout, pivot=as_typed((layout.pivot or 0) * 1.02**step))
    for step in range(1, 0 if layout.flat else 30):
        arm = as_typed(max(layout.arm, layout.prime / 2) * 1.08**step)
        yield replace(layout, arm=arm, pivot=as_typed(math.hypot(arm, layout.prime)))


def _setting(builder: DesignBuilder, key: str, length: float) -> str:
    return f"follower.{key} = {float(f'{length / builder.units.scale():.4g}'):g}"

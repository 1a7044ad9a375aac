"""Inverse kinematics of a cam-driven linkage: from the tool's motion to the follower's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Reals
from ..cams.guides import Guide, Swing
from ..motion.cycle import Motion, Piece
from .chain import Link, solve
from .jets import Jet
from .joints import Crank, Drive, Joint, Placed, Slider

STALLED = 1e-6
"""A tool that moves by less than this for a unit of the follower's lift is at a dead point."""


@dataclass(frozen=True)
class Carried(Joint):
    """A point of the follower."""

    guide: Guide

    def place(self, points: Placed, drive: Drive) -> Jet:
        lift, guide = drive.lift or drive.angle * 0, self.guide
        if isinstance(guide, Swing):
            return (lift * guide.turn_rate).turned() * (guide.rest - guide.pivot) + guide.pivot
        return lift * 1j + guide.rest


@dataclass(frozen=True)
class Guided(Slider):
    """A pin of a sliding follower, which runs in a slot of the frame. It is no dyad."""

    def place(self, points: Placed, drive: Drive) -> Jet:
        return (drive.lift or drive.angle * 0) * self.heading + self.at

    def slack(self, points: Placed) -> None:  # type: ignore[override]
        return None

    def transmission(self, points: Placed) -> None:  # type: ignore[override]
        return None


def behind(joints: Sequence[Joint], tool: Slider | Link) -> tuple[Joint, ...]:
    """Return the joints that the tool's position depends on, in solving order."""
    needed = {tool.name} if isinstance(tool, Slider) else {tool.points[0], tool.slot or tool.points[1]}
    for joint in reversed(joints):
        if joint.name in needed:
            needed |= {getattr(joint, "base", ""), getattr(joint, "other", "")}
    return tuple(joint for joint in joints if joint.name in needed)


class Branch(NamedTuple):
    """The tool and follower lifts reachable at one shaft angle without passing a dead point.

    Arrays are ordered by ascending `tool`. `stops` names the joint that limits each end, or is "" where the
    tool itself stalls.
    """

    tool: Reals
    follower: Reals
    slope: Reals
    stops: tuple[str, str]


@dataclass(frozen=True, eq=False)
class Transfer:
    """The transfer function between a follower and a tool, through the `joints` that the tool depends on.

    The joints must close at zero lift. Follower lifts up to `span` each way are searched. The tool's lift is
    a slider's travel or a link's rotation in degrees, from its position with shaft and follower at zero.
    """

    joints: tuple[Joint, ...]
    tool: Slider | Link
    span: float

    @cached_property
    def timed(self) -> bool:
        """Whether the tool also depends on the angle of the shaft."""
        return any(isinstance(joint, Crank) for joint in self.joints)

    @cached_property
    def angles(self) -> Reals:
        """The shaft angles at which branches are tabulated, in radians."""
        return np.linspace(0, math.tau, 241 if self.timed else 1)

    def _position(self, points: Placed) -> Jet:
        if isinstance(self.tool, Slider):
            return self.tool.along(points[self.tool.name]).real
        return self.tool.heading(points).direction() * (180 / math.pi)

    def _unwrapped(self, values: Reals) -> Reals:
        return values if isinstance(self.tool, Slider) else np.unwrap(values, period=360)

    @cached_property
    def _resting(self) -> Reals:
        """The tool's position through the turn, with the follower at zero."""
        return self._unwrapped(self._position(solve(self.joints, Drive(Jet.variable(self.angles)))).value)

    def lift(self, points: Placed) -> Jet:
        """The tool's lift. That of a link may be out by whole turns."""
        return self._position(points) - self._resting[0]

    def by_follower(self, angles: Reals, lifts: Reals) -> tuple[Jet, Placed]:
        """The tool's lift and the points, with the shaft held, differentiated by the follower's lift."""
        held = Jet.variable(angles) * 0 + angles
        points = solve(self.joints, Drive(held, Jet.variable(lifts)))
        return self.lift(points), points

    @cached_property
    def branches(self) -> list[Branch]:
        half = 180 if self.timed else 3600
        lifts = np.arange(-half, half + 1) * (self.span / half)
        found = self._branches(lifts)
        if self.timed or len(found[0].tool) < 2:
            return found
        # Near a dead point the tool may go far in one step, so look again closely at each end.
        close = np.linspace(0, self.span / half, 400)[1:-1]
        return self._branches(
            np.union1d(lifts, np.r_[found[0].follower.min() - close, found[0].follower.max() + close])
        )

    def _branches(self, lifts: Reals) -> list[Branch]:
        half = int(np.searchsorted(lifts, 0))
        angles, grid = np.meshgrid(self.angles, lifts, indexing="ij")
        tool, points = self.by_follower(angles.ravel(), grid.ravel())
        values, slopes = self._unwrapped(tool.value.reshape(grid.shape)), tool.rates[1].reshape(grid.shape)
        resting = self._resting - self._resting[0]
        values = values + (resting - values[:, half])[:, None]
        sign = 1 if slopes[0, half] > 0 else -1
        # A slot's pin that passes over its pivot turns the link by a half turn in one step.
        steps = sign * np.diff(values) / np.diff(lifts)
        smooth = (steps > 0) & (steps < 3 * np.maximum(abs(slopes[:, 1:]), abs(slopes[:, :-1])))
        moves = (sign * slopes > STALLED) & np.insert(smooth, half, True, axis=1)
        blocked, stoppers = np.where(moves, -1, 0), ["", *(joint.name for joint in self.joints)]
        for joint in reversed(self.joints):
            if (slack := joint.slack(points)) is not None:
                blocked[slack.reshape(grid.shape) < 1e-6] = stoppers.index(joint.name)
        found = []
        for row, causes in enumerate(blocked):
            bad = np.flatnonzero(causes >= 0)
            low, high = bad[bad <= half].max(initial=-1), bad[bad >= half].min(initial=len(lifts))
            kept = np.arange(min(low + 1, half), max(high, half + 1))[::sign]
            stops = [stoppers[causes[end]] if 0 <= end < len(lifts) else "" for end in (low, high)][::sign]
            found.append(Branch(values[row, kept], lifts[kept], slopes[row, kept], (stops[0], stops[1])))
        return found

    def _guess(self, angles: Reals, wanted: Reals) -> Reals:
        if self.timed:
            rows = np.rint(angles / self.angles[1]).astype(int).clip(0, len(self.angles) - 1)
            guess = np.empty_like(wanted)
            for row in np.unique(rows):
                guess[rows == row] = np.interp(wanted[rows == row], *self.branches[row][:2])
            return guess
        tool, follower, slope, _ = self.branches[0]
        cell = (np.searchsorted(tool, wanted) - 1).clip(0, len(tool) - 2)
        width, rise = tool[cell + 1] - tool[cell], follower[cell + 1] - follower[cell]
        t = (wanted - tool[cell]) / width
        first, last = (width / slope[end] / rise - 1 for end in (cell, cell + 1))
        return follower[cell] + rise * (t + t * (1 - t) * (first * (1 - t) - last * t)).clip(0, 1)

    def _miss(self, wanted: Reals, found: Reals) -> Reals:
        return wanted - found if isinstance(self.tool, Slider) else (wanted - found + 180) % 360 - 180

    def follower(self, angles: Reals, law: Reals) -> Reals:
        """Convert the tool's lift and derivatives `law` to the follower's. Both have shape (4, n)."""
        lifts, stride = self._guess(angles, law[0]), self.span / (90 if self.timed else 7200)
        for _ in range(30):
            value, f1, f2, f3 = self.by_follower(angles, lifts)[0].rates
            f1 = np.copysign(np.maximum(abs(f1), STALLED), f1)
            step = self._miss(law[0], value) / f1
            lifts = lifts + step.clip(-stride, stride)
            if abs(step).max(initial=0) < 1e-12 * self.span:
                break
        if not self.timed:
            return Jet(law).through([lifts, 1 / f1, -f2 / f1**3, (3 * f2**2 - f1 * f3) / f1**5]).rates
        # Each rate of the tool is linear in the same rate of the follower, once the lower ones are known.
        rates, shaft = np.zeros_like(law), Jet.variable(angles)
        rates[0] = lifts
        for order in (1, 2, 3):
            without = self.lift(solve(self.joints, Drive(shaft, Jet(rates))))
            rates[order] = (law[order] - without.rates[order]) / f1
        return rates

    def motion(self, law: Motion) -> Motion:
        """The follower's motion, piece by piece. Without a crank, a dwell stays a dwell."""

        def backwards(piece: Piece) -> Piece:
            return replace(
                piece,
                function=lambda angles: self.follower(angles, piece.function(angles)),
                dwell=piece.dwell and not self.timed,
            )

        return Motion(tuple(backwards(piece) for piece in law.pieces))

    def error(self, law: Motion, motion: Motion) -> float:
        """The greatest distance of the tool from its law, with the follower on this motion."""
        angles, lifts = motion.samples
        return float(abs(self._miss(law(angles)[0], self.by_follower(angles, lifts[0])[0].value)).max())

"""Deviations of a measured gear as ISO 1328-1:2013 defines them, in mm in the transverse plane."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...geometry.arrays import Indices, Points, Reals
from ...geometry.gears.teeth import Toothing

EVALUATED = 0.95
"""The profile evaluation range, as a fraction of the flank's roll length from the form circle."""


@dataclass(frozen=True)
class Flanks:
    """The involutes of a gear. Flank 2k is the clockwise side of tooth k, and 2k + 1 its other side."""

    gear: Toothing
    form_radius: float

    def roll(self, radius: Any) -> Any:
        """The length of roll at a radius."""
        return np.sqrt(np.maximum(radius**2 - self.gear.base_radius**2, 0))

    @property
    def ends(self) -> tuple[float, float]:
        """The lengths of roll at the form circle and at the top of the flank."""
        return float(self.roll(self.form_radius)), float(self.roll(self.gear.top_radius))

    def holds(self, feet: Points) -> Any:
        """Return a mask of the outline points `feet` that lie in the profile evaluation range."""
        foot, top = self.ends
        share = (self.roll(abs(feet)) - foot) / (top - foot)
        return (share > 1e-4) & (share <= EVALUATED)

    def numbers(self, feet: Points) -> Indices:
        """The flank that is nearest to each point of the outline."""
        return (np.floor(np.angle(feet) * self.gear.teeth / math.pi).astype(int) + 1) % (2 * self.gear.teeth)


class Trace(NamedTuple):
    """One flank's deviations from foot to tip, with what varies along the face width taken out."""

    flank: int
    rolls: Reals
    errors: Reals


@dataclass(frozen=True, eq=False)
class Deviations:
    """Arrays have shape (teeth, 2), for the clockwise and counter-clockwise flanks, and NaN if unmeasured."""

    traces: list[Trace]
    radius: float
    """Of the measurement circle, on which pitches are taken."""
    index: Reals
    """Cumulative pitch deviation: each flank's counter-clockwise offset, less the mean of its side."""
    profile: Reals
    form: Reals
    slope: Reals
    """Positive where the tip has more material than the foot."""
    helix: Reals
    """The helix deviation over the measured part of the face width."""
    thickness: Reals
    """Of each tooth, shape (teeth,): normal, on the reference circle."""
    runout: Reals
    """The radial displacement of a ball in each tooth space, shape (teeth,)."""

    @property
    def pitch(self) -> Reals:
        """The single pitch deviation of each flank, measured from the previous tooth."""
        return self.index - np.roll(self.index, 1, axis=0)


def deviations(flanks: Flanks, feet: Points, errors: Reals, heights: Reals, apex: float | None) -> Deviations:
    """From points in the range of evaluation: their `feet` on the outline, normal `errors` and `heights`.

    Each flank's profile is judged about its own mean, and each side's pitches about theirs, so that an even
    error of tooth thickness shows in neither. `apex` is the height of a herringbone's middle.
    """
    gear, (foot, top) = flanks.gear, flanks.ends
    numbers, rolls, length = flanks.numbers(feet), flanks.roll(abs(feet)), abs(top - foot)
    # The standard's measurement circle lies one module from the tips. Else take where the points are.
    middle = float(flanks.roll(gear.tip_radius - gear.sign * gear.module))
    if np.mean(abs(rolls - middle) < 0.2 * length) < 0.1:
        middle = float(np.sort(rolls)[len(rolls) // 2])
    section = float(np.sort(heights)[len(heights) // 2])
    stock, profile, form, slope, helix = np.full((5, 2 * gear.teeth), np.nan)
    traces, order = [], np.lexsort((gear.sign * rolls, numbers))
    for own in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
        flank, along = int(numbers[own[0]]), (rolls[own] - middle) / (top - foot)
        lead = _along_the_face(along, heights[own], errors[own], section, apex, gear.module)
        found = errors[own] if lead is None else errors[own] - lead
        helix[flank] = math.nan if lead is None else np.ptp(lead)
        if abs(along).min() < 0.25:
            stock[flank] = _at_zero(along, found)
        if len(own) >= 3 and np.ptp(along) >= 0.5:
            line = np.polyfit(along, found, 1)
            profile[flank], slope[flank] = np.ptp(found), line[0]
            form[flank] = np.ptp(found - np.polyval(line, along))
            traces.append(Trace(flank, rolls[own], found - found.mean()))
    stock, radius = stock.reshape(-1, 2), math.hypot(gear.base_radius, middle)
    index = stock * [-1, 1] * radius / gear.base_radius
    for side in index.T:
        side -= np.nanmean(side) if np.isfinite(side).any() else 0
    # The angle between the flanks' normals and the line across a space, where a ball touches them.
    wedge = math.atan(middle / gear.base_radius) + gear.sign * (
        math.pi / gear.teeth - gear.half_angle(radius)
    )
    return Deviations(
        traces,
        radius,
        index,
        profile.reshape(-1, 2),
        form.reshape(-1, 2),
        slope.reshape(-1, 2),
        helix.reshape(-1, 2),
        thickness=stock.sum(axis=1) * math.cos(gear.helix) / math.cos(gear.pressure_angle),
        runout=gear.sign * (stock[:, 1] + np.roll(stock[:, 0], -1)) / (2 * math.sin(wedge)),
    )


def _at_zero(along: Reals, errors: Reals) -> float:
    """The error on the measurement circle: that of the nearest points, carried there along the flank's slope.

    The slope comes from a wider stretch, since that between two close points is mostly noise.
    """
    order = np.argsort(abs(along))
    near, wide = (
        order[: max(least, int((abs(along) < span).sum()))] for least, span in ((2, 0.15), (4, 0.3))
    )
    slope = np.polyfit(along[wide], errors[wide], 1)[0] if np.ptp(along[wide]) > 0.15 else 0
    return float(errors[near].mean() - slope * along[near].mean())


def _along_the_face(
    along: Reals, heights: Reals, errors: Reals, section: float, apex: float | None, module: float
) -> Reals | None:
    """Fit the helix (lead) component of one flank's errors, zero at the height `section`.

    The fit is a parabola in height, one for each half of a herringbone. Terms that the points cannot tell
    apart from profile error are dropped. Returns None if the points lie in one transverse section.
    """
    if np.ptp(heights) < module / 2:
        return None
    levels = np.r_[heights, np.clip(section, heights.min(), heights.max())]
    scaled = (levels - levels[-1]) / np.ptp(heights)
    terms = [scaled, scaled**2]
    if apex is not None:
        other = (levels > apex) != (levels[-1] > apex)
        terms += [other * scaled**power for power in range(3)]
    known, used = np.vander(along, 3 if np.ptp(along) > 0.1 else 1), []
    for term in terms:
        if np.std(term[:-1] - known @ np.linalg.lstsq(known, term[:-1], rcond=1e-6)[0]) > 0.02:
            known = np.c_[known, term[:-1]]
            used.append(term[:-1])
    if not used:
        return None
    return np.linalg.lstsq(known, errors, rcond=1e-6)[0][-len(used) :] @ np.array(used)

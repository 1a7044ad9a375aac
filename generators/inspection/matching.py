"""Aligning measured points to a part, and telling which surface each lies on."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...geometry.alignment import (
    Alignment,
    Chords,
    Feet,
    Readings,
    find_alignment,
    find_circle,
    refined,
    spikes,
)
from ...geometry.arrays import Points, Reals
from ...inputs.errors import InputError
from .nominal import NominalPart

LEAST_SPIKE = 0.02
"""A point that stands out from its neighbours by less than this many mm is never left out."""


@dataclass(frozen=True, eq=False)
class Match:
    """Measured points aligned to a part. All arrays have shape (n,).

    `placed` are the points in the part's coordinates, and `feet` their nearest places on the working surface.
    The masks `used` and `stray` mark the points on that surface and the outliers. The rest lie on other
    walls.
    """

    alignment: Alignment
    datum: str
    placed: Points
    feet: Feet
    used: Any
    stray: Any


def match(part: NominalPart, readings: Readings, heights: Reals, datum: str | None, source: str) -> Match:
    """Align measured points to a part, and sort them into working surface, other walls and outliers.

    `heights`, of shape (n,), are their Z in mm. `datum` is "fit", "bore" or "origin": by default the bore if
    that was measured, or else "fit". Raises InputError, naming the file `source`, if the points do not fit
    the part.
    """
    alignment = _aligned(part, readings, 0j if datum == "origin" else None)
    off = abs(readings.feet(part.chords, alignment.place(readings)).distance) > part.reach
    seat = _seat(part, readings[off], alignment.center)
    seated = np.zeros(len(off), bool)
    if seat:
        seated[np.flatnonzero(off)[seat[1]]] = True
    elif datum == "bore" and off.mean() < 0.5:
        raise InputError(
            "--datum",
            f"{source} does not show the bore. Measure four points or more all round it, or choose another.",
        )
    datum = datum or ("bore" if seat else "fit")
    if seat and datum == "bore":
        alignment = _aligned(part, readings[~seated], seat[0])
    alignment, elsewhere = _indexed(part, readings, alignment, ~seated)
    own = ~(seated | elsewhere)
    stray = _strays(part, readings, alignment, heights) & own
    if (own & ~stray).sum() >= 6:
        alignment = _settled(part, readings[own & ~stray], alignment, datum != "fit")
        stray = _strays(part, readings, alignment, heights) & own
    placed = alignment.place(readings)
    feet, used = readings.feet(part.chords, placed), own & ~stray
    near = own & (abs(feet.distance) < part.reach)
    if used.sum() < 6 or near.sum() < 0.7 * own.sum():
        raise InputError(
            source,
            f"does not fit the {part.name}: only {near.sum()} of {len(own)} points come near its working "
            "surface. Check the design, --part, --probe, --datum and the file's unit. For angles and radii "
            'with no header, pass --set "points.coordinates=polar".',
        )
    return Match(alignment, datum, placed, feet, used, stray)


def _aligned(part: NominalPart, readings: Readings, center: complex | None) -> Alignment:
    """The best alignment, about `center` if given. It is turned over only if that fits clearly better."""
    found, some = [], readings[:: len(readings.points) // 3000 + 1]
    for flipped in (False,) if part.flanks and part.apex is None else (False, True):
        rough = find_alignment(readings, part.sections, part.reach, flipped, center)
        alignment = _settled(part, some, rough, center is not None)
        errors = some.feet(part.chords, alignment.place(some)).distance
        near = abs(errors) < part.reach
        errors = errors[near] - (np.median(errors[near]) if near.any() else 0)
        # A point that misses costs as much as one that is just within reach.
        misfit = np.log(np.r_[abs(errors), np.full((~near).sum(), part.reach)] + 0.002).mean()
        found.append((misfit + 0.1 * flipped, flipped, alignment))
    return min(found)[2]


def _settled(part: NominalPart, readings: Readings, start: Alignment, centered: bool) -> Alignment:
    """Refine an alignment: by least squares on a gear's flanks, or robustly against a bump on a cam."""

    def weights(feet: Feet) -> Reals:
        near = abs(feet.distance) < part.reach
        if part.flanks or not near.any():
            return 1.0 * (near & part.flanks.holds(feet.point) if part.flanks else near)
        off = abs(feet.distance - np.median(feet.distance[near]))
        return near / (1 + (off / (4 * np.median(off[near]) + 0.001)) ** 2)

    normals = readings.feet(part.chords, start.place(readings)).normal
    sized = bool(part.flanks) or abs(normals.mean()) < 0.5
    return refined(start, readings, part.chords, weights, centered, sized)


def _seat(part: NominalPart, readings: Readings, axis: complex) -> tuple[complex, Any] | None:
    """The centre and the points of the bore or the rim. Failing those, any circle about the axis."""

    def sized(size: float, _: complex, radius: float) -> bool:
        return abs(radius - size) < 0.2 + 0.03 * size

    for size in part.seats(readings.probe):
        if found := find_circle(readings.points, partial(sized, size)):
            return found
    # Roots cut too deep, or a base circle of the wrong size, are circles too, and are no datum.
    radii, margin = abs(part.chords.starts), 4 * part.reach + readings.probe
    low, high = radii.min() - margin, radii.max() + margin
    return find_circle(readings.points, lambda at, r: abs(at - axis) < part.reach and not low < r < high)


def _indexed(part: NominalPart, readings: Readings, alignment: Alignment, free: Any) -> tuple[Alignment, Any]:
    """Which `free` points lie on the part's other walls, and the alignment turned by whole teeth to suit.

    Tooth 1 is on the design's +X where a keyway or holes show it, and else the nearest to the file's +X.
    """
    repeats = part.working[0].outline.repeats
    pitch = math.tau / repeats
    alignment = replace(alignment, turn=math.remainder(alignment.turn, pitch))
    errors = abs(readings.feet(part.chords, alignment.place(readings)).distance)
    off, elsewhere = np.flatnonzero(free & (errors > part.reach)), np.zeros(len(errors), bool)
    if not (part.others and len(off)):
        return alignment, elsewhere
    chords = Chords.of(part.others, 0.005, 200)
    flat = Readings(readings.points[off], np.zeros(len(off)), probe=readings.probe)
    turned = alignment.place(flat[:: len(off) // 200 + 1]) * np.exp(-1j * pitch * np.arange(repeats))[:, None]
    hits = (abs(flat.feet(chords, turned, 1).distance) < part.reach).sum(axis=1)
    if hits.max() >= hits[0] + 3:
        alignment = replace(alignment, turn=alignment.turn + pitch * int(hits.argmax()))
    elsewhere[off] = abs(flat.feet(chords, alignment.place(flat)).distance) < part.reach
    return alignment, elsewhere


def _strays(part: NominalPart, readings: Readings, alignment: Alignment, heights: Reals) -> Any:
    """Points far from the working surface, and single points that stand out from their neighbours.

    A flank that is far off as a whole is a fault of the gear, and its points stay.
    """
    feet = readings.feet(part.chords, alignment.place(readings))
    far, groups = abs(feet.distance) > part.reach, np.zeros(len(heights), int)
    if part.flanks:
        held, numbers = part.flanks.holds(feet.point), part.flanks.numbers(feet.point)
        close = held & (abs(feet.distance) < 3 * part.reach)
        crowd = np.bincount(numbers[close & far], minlength=2 * part.flanks.gear.teeth)
        far &= ~(close & (crowd[numbers] >= 3))
        sections = np.round((heights - np.median(heights)) / part.flanks.gear.module).astype(int)
        # Off the flanks, neighbours lie round a corner and rightly differ, so each point there stands alone.
        groups = numbers * (np.ptp(sections) + 1) + sections - sections.min()
        groups = np.where(held, groups, -1 - np.arange(len(held)))
    stray = far.copy()
    if not far.all():
        stray[~far] = spikes(feet.distance[~far], feet.place[~far], groups[~far], LEAST_SPIKE)
    return stray

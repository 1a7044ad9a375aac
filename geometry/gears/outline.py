"""The outline of a gear: one tooth, fitted once and repeated."""

import cmath
import math
from dataclasses import replace

import numpy as np

from ..arrays import Path
from ..curves import Arc, Curve, Line, Spline
from ..fitting import fit_spline
from ..outlines import JOIN, Outline, backwards
from ..solving import zero
from .roots import Root
from .teeth import Toothing


def reach(gear: Toothing) -> float:
    """Return the radius at which the flanks end: their top, or where they meet if the tooth is pointed."""
    if gear.tip_half_angle >= 0:
        return gear.top_radius
    foot = gear.root_radius if gear.internal else gear.base_radius
    if gear.half_angle(gear.tip_radius) >= 0:
        return gear.tip_radius
    return zero(gear.half_angle, foot, gear.tip_radius, 1e-13) if gear.half_angle(foot) > 0 else foot


def has_flank(gear: Toothing, root: Root) -> bool:
    """Whether there is a tooth with some involute on it, so that an outline can be drawn."""
    if gear.rounding and gear.tip_half_angle >= 0 and gear.rounding_arm <= gear.base_radius:
        return False
    return gear.sign * (reach(gear) - root.form_radius) > 0.01 * gear.module and root.neck > 1e-4 / gear.teeth


def gear_outline(gear: Toothing, root: Root, tolerance: float) -> Outline:
    """The transverse section, with a tooth centred on +X. Pointed teeth end at their point."""
    if gear.tip_half_angle < 0:
        gear = replace(gear, tip=reach(gear), relief=0, chamfer=0, rounding=0)
    side = _flank(gear, gear.roll(root.form_radius), tolerance)
    if abs(side[0].start - root.path(np.zeros(1))[0]) > JOIN / 2:
        side.insert(0, fit_spline(root.path, 0, root.end, tolerance))
    foot, tip = side[0].start, side[-1].end
    tip_land = Arc.about(0, tip.conjugate(), 2 * cmath.phase(tip))
    root_land = Arc.about(0, foot, math.tau / gear.teeth - 2 * cmath.phase(foot))
    tooth = [*(curve.mirrored() for curve in side), tip_land, *backwards(side), root_land]
    return Outline(tuple(c for c in tooth if not isinstance(c, Arc) or c.length > JOIN / 2), gear.teeth)


def _flank(gear: Toothing, first: float, tolerance: float) -> list[Curve]:
    """From the form circle to the tip land: involute, relief, and chamfer or rounding."""
    last = gear.roll(gear.top_radius)
    if gear.relief:
        knee = last - gear.sign * gear.relief_length / gear.base_radius

        def relieved(roll: np.ndarray) -> np.ndarray:
            return gear.flank(roll) * np.exp(-1j * gear.relief_at(roll) / gear.base_radius)

        side: list[Curve] = [_fit(gear.flank, first, knee, tolerance), _fit(relieved, knee, last, tolerance)]
    else:
        side = [_fit(gear.flank, first, last, tolerance)]
    if gear.chamfer:
        side.append(Line(side[-1].end, cmath.rect(gear.tip_radius, gear.tip_half_angle)))
    elif gear.rounding:
        side.append(
            Arc.about(cmath.rect(gear.rounding_arm, gear.tip_half_angle), side[-1].end, -gear.rounding_sweep)
        )
    return side


def _fit(flank: Path, first: float, last: float, tolerance: float) -> Spline:
    if min(first, last) > 0.05 * max(first, last):
        return fit_spline(flank, first, last, tolerance)
    # By roll angle the involute comes to a stop at the base circle. By length it does not.
    return fit_spline(lambda square: flank(np.sqrt(abs(square))), first**2, last**2, tolerance)

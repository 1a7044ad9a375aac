"""The points that point files hold: by tolerance, or at a fixed step of polar angle."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..geometry.arrays import Points, Reals, cross
from ..geometry.bodies import Body
from ..geometry.curves import Curve
from ..geometry.fitting import chord_parameters
from ..geometry.grooves import Track
from ..geometry.outlines import Outline
from ..inputs.errors import InputError
from ..model.design import Design
from ..model.output import stepped
from .sizes import check_points


def profiles(name: str, body: Body) -> Iterator[tuple[str, Outline]]:
    """Each working outline, with the stem of its files' names."""
    for index, wall in enumerate((wall for wall in body.contours() if wall.role == "profile"), 1):
        yield name if index == 1 else f"{name}.{index}", wall.section(0)


def outline_points(design: Design, name: str, outline: Outline) -> Points:
    """Counter-clockwise, with the first point repeated at the end."""
    step = design.spec.output.angle_step
    if not step:
        check_points(design, name, outline, design.tolerances.cut)
    points = _at_angles(name, outline, _steps(step)[:-1]) if step else outline.polygon(design.tolerances.cut)
    return np.r_[points, points[0]]


def track_points(design: Design, track: Track) -> tuple[Reals, Reals]:
    """Polar angles from 0 to a full turn, and the height of the roller's axis at each."""
    if step := design.spec.output.angle_step:
        return _steps(step), _at_abscissas(track.curves, _steps(step) * track.radius).imag
    return track.stations(design.tolerances.cut)


def _steps(step: float) -> Reals:
    return np.radians(stepped(step))


def _at_angles(name: str, outline: Outline, angles: Reals) -> Points:
    places = [np.union1d(chord_parameters(c, 1e-4), np.linspace(0, 1, 33)) for c in outline.pattern]
    samples = [curve.point(t) for curve, t in zip(outline.pattern, places, strict=True)]
    pitch, start = math.tau / outline.repeats, outline.pattern[0].start
    chain = np.concatenate(samples)
    turned = np.unwrap(np.angle(chain * start.conjugate()))
    # Rays meet the outline once where its angle grows with every step of some length.
    stalls = (np.diff(turned) * abs(chain[1:]) <= 1e-6 * abs(np.diff(chain))) & (abs(np.diff(chain)) > 1e-5)
    if stalls.any() or abs(turned[-1] - pitch) > 1e-3:
        raise InputError(
            "output.angle_step",
            f"the outline of the {name} does not have one radius at each angle. "
            "Remove angle_step to get points by tolerance.",
        )
    repeat, within = np.divmod(angles - np.angle(start), pitch)
    ends = turned[np.cumsum([len(t) for t in places]) - 1]
    owners = np.searchsorted(ends, within).clip(0, len(ends) - 1)
    rays, points = np.exp(1j * (within + np.angle(start))), np.empty(len(angles), complex)
    for index in np.unique(owners):
        own, curve, t = owners == index, outline.pattern[index], places[index]
        reached = np.unwrap(np.angle(samples[index]))
        span = np.searchsorted(reached - reached[-1] + ends[index], within[own]).clip(1, len(t) - 1)
        points[own] = _bisect(curve, t[span - 1], t[span], 0, rays[own])
    return points * np.exp(1j * pitch * repeat)


def _at_abscissas(chain: Sequence[Curve], x: Reals) -> Points:
    """The points at `x` of a chain that runs toward +X."""
    owners = np.searchsorted([curve.end.real for curve in chain], x).clip(0, len(chain) - 1)
    points = np.empty(len(x), complex)
    for index in np.unique(owners):
        own = owners == index
        low = np.zeros(own.sum())
        points[own] = _bisect(chain[index], low, low + 1, x[own], -1j)
    return points


def _bisect(curve: Curve, low: Reals, high: Reals, origin: Any, heading: Any) -> Points:
    """The points between two parameters where a curve crosses lines from their right to their left."""
    for _ in range(45):
        middle = (low + high) / 2
        over = cross(heading, curve.point(middle) - origin) > 0
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return curve.point((low + high) / 2)

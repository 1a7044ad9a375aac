"""A cam's outline from a table of points."""

import math
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Indices, Points
from ...geometry.motion.scatter import common_step
from ...geometry.outlines import Outline, area, polygon
from ...geometry.tracing.chains import BAND, long_chords
from ...geometry.tracing.noise import mistakes, scatter
from ...geometry.tracing.points import distances, traced
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST
from ...inputs.tables import NumberTable, headings, read_table
from ...inputs.units import ANGLE, LENGTH
from ...model.builder import DesignBuilder
from ...model.views import Dots, Plot, Series
from .profile_keys import Profile

FEWEST_POINTS = 12
"""Fewer cannot show a curve."""

ROUGH = 0.003
"""A scatter over this share of the mean radius may be shape that the points are too few to show."""

FINEST, COARSEST = 2e-5, 0.26
"""The range of rounding steps in mm. Numbers rounder than COARSEST are taken as designed, and so as exact."""


class ProfileOutline(NamedTuple):
    """A cam's outline as read from a file, in mm, with its axis at the origin.

    `has_unit` is whether the file names its unit. `deviation` is the greatest distance from a given point to
    the outline, and 0 where a drawing's own curves are kept.
    """

    outline: Outline
    has_unit: bool
    deviation: float


def table_outline(builder: DesignBuilder, keys: Profile) -> ProfileOutline:
    """Read a table of points, leave out the mistyped ones, and fit an outline through the rest."""
    table, polar, points, lines = _read(builder, keys)
    step = (
        common_step(table.rows[:, 1] if polar else table.rows.ravel())
        * table.scales[1]
        * builder.units.scale()
    )
    rounding = keys.resolution / math.sqrt(12) if keys.resolution else rounding_error(step)
    wrong = np.zeros(len(points), bool)
    if len(points) >= FEWEST_POINTS and keys.outliers != "keep":
        wrong = mistakes(points, max(rounding, scatter(points)))
    turns = np.angle(np.roll(points[~wrong], -1) * points[~wrong].conj())
    wide = polar and len(points) < FEWEST_POINTS
    if len(points) < 3 or abs(abs(turns.sum()) - math.tau) > 1 or wide:
        raise InputError(
            "profile.coordinates",
            f"as {'polar' if polar else 'cartesian'}, {table.name} does not go once round the axis"
            f"{f' in {FEWEST_POINTS} points or more' * polar}. Check profile.coordinates, profile.center and "
            "the order of the points.",
        )
    builder.passes("profile.file", table.understood)
    for doubt in table.doubts:
        builder.warns("profile.units", doubt)
    if len(points) < FEWEST_POINTS:
        outline, deviation = polygon(points.tolist()), 0.0
        builder.warns(
            "profile.fit",
            f"{table.name} has only {len(points)} points, so they are joined by straight lines. "
            f"A curve needs {FEWEST_POINTS} or more.",
        )
    else:
        # Readings at whole steps of a degree wheel have gaps where some were missed, and no lines.
        wheel = polar and common_step(table.values[:, 0]) >= 0.25
        outline, deviation = outline_through(
            builder, table.name, points[~wrong], lines[~wrong], rounding, not wheel
        )
    if wrong.any():
        _name_mistakes(builder, table, outline, points[wrong], lines[wrong])
    return ProfileOutline(outline, bool(table.units[1]), deviation)


def rounding_error(step: float) -> float:
    """The standard deviation, in mm, of lengths that are rounded to a `step` in mm."""
    return (step if FINEST < step < COARSEST else FINEST) / math.sqrt(12)


def outline_through(
    builder: DesignBuilder,
    name: str,
    points: Points,
    lines: Indices | None,
    rounding: float,
    gaps_are_lines: bool = True,
) -> tuple[Outline, float]:
    """Fit an outline to points, and check the fit. Returns it, and its greatest distance from a point in mm.

    Args:
        name: The file's name, for messages.
        points: Shape (n,), in mm, counter-clockwise round the axis.
        lines: Shape (n,): each point's line number in the file, if it has one.
        rounding: The standard deviation that the rounding of the coordinates causes, in mm.
        gaps_are_lines: Whether a long gap between two points stands for a straight edge.
    """
    found, units = traced(points, rounding, gaps_are_lines), builder.units
    if found is None:
        raise InputError(
            name,
            "has points that turn back round the axis, where they are not on lines or arcs. "
            "Put them in order, or give the cam as a DXF drawing.",
        )
    off = distances(found.outline, points)
    worst = int(off.argmax())
    builder.record("profile", deviation=float(off[worst]), scatter=found.scatter)
    said = (
        f"The outline is within {units.show(off[worst])} of every point of {name}. "
        f"The points scatter by {units.show(found.scatter)} (one standard deviation)."
    )
    if off[worst] > max((BAND + 0.5) * found.scatter, builder.tolerances.path):
        place = (
            f"on line {lines[worst]}" if lines is not None else f"at {np.angle(points[worst], True):.1f} deg"
        )
        builder.warns(
            "profile.fit",
            f"{said} The farthest, {place}, is beyond that. Check it, or give more points there.",
        )
    elif found.scatter > ROUGH * abs(points).mean():
        builder.warns(
            "profile.fit",
            f"{said} That is too much for a measurement. If it is shape, give more points or a DXF.",
        )
    else:
        builder.passes("profile.fit", said)
    turns = np.angle(np.roll(points, -1) * points.conj())
    unseen = (long_chords(points) | (turns > math.pi / 4)) & (turns > math.radians(20))
    middles = (points + np.roll(points, -1))[unseen] / 2
    if len(middles) and (curved := distances(found.outline, middles) > 0.01).any():
        builder.warns(
            "profile.gap",
            f"{name} has no points over {np.degrees(turns[unseen][curved].max()):.0f} deg, about "
            f"{np.angle(middles[curved][turns[unseen][curved].argmax()], True) % 360:.0f} deg from +X. "
            "The curve there is a guess. Add points.",
        )

    def plots() -> list[Plot]:
        band = Series("scatter", LENGTH, np.full(2, found.scatter))
        dots = Dots("points", np.angle(points, True) % 360, off)
        around = Series("polar_angle", ANGLE, np.array([0.0, 360.0]))
        return [Plot("Distance of the points from the outline", around, (band,), dots=(dots,))]

    builder.views.plots.append(plots)
    return found.outline, float(off[worst])


def _read(builder: DesignBuilder, keys: Profile) -> tuple[NumberTable, bool, Points, Indices]:
    """The table, whether it is polar, its distinct points counter-clockwise, and their lines."""
    unit, scale = builder.units.label(), builder.units.scale()
    roles = {
        "cartesian": (headings.X.measured_in(unit), headings.Y.measured_in(unit)),
        "polar": (headings.ANGLE, headings.RADIUS.measured_in(unit)),
    }
    forms = [keys.coordinates] if keys.coordinates else list(roles)
    table, which = read_table(keys, *(roles[form] for form in forms))
    if (large := abs(table.values).max(axis=1) * scale > LONGEST).any():
        raise table.error(int(large.argmax()), "has a coordinate that is too large. Check it and its unit.")
    (first, second), polar = table.values.T, forms[which] == "polar"
    points = scale * (second * np.exp(1j * np.radians(first)) if polar else first + 1j * second)
    points -= complex(*keys.center) * table.scales[1] if keys.center else 0
    distinct = np.r_[True, abs(np.diff(points)) > 1e-6]
    points, lines = points[distinct], np.array(table.lines)[distinct]
    # A last row that measures the first point again seldom repeats it exactly.
    if (
        len(points) > 3
        and abs(points[-1] - points[0]) < 0.2 * abs(np.diff(points[[1, 0, -1, -2]]))[::2].min()
    ):
        points, lines = points[:-1], lines[:-1]
    way = -1 if area(points) < 0 else 1
    return table, polar, points[::way], lines[::way]


def _name_mistakes(
    builder: DesignBuilder, table: NumberTable, outline: Outline, points: Points, lines: Indices
) -> None:
    off, order = distances(outline, points), np.argsort(lines)
    named = [f"line {lines[index]} is {builder.units.show(off[index])} off" for index in order[:8]]
    more = f", and {len(order) - 8} more" if len(order) > 8 else ""
    builder.warns(
        "profile.outliers",
        f"Left out of {table.name}, as out of line with the points beside them: {', '.join(named)}{more}. "
        'Correct the file, or set profile.outliers = "keep".',
    )

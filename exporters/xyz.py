"""Text for SolidWorks' Curve Through XYZ Points: tabs, CRLF, no header, and a unit on each value."""

import math
from collections.abc import Iterator

import numpy as np

from ..geometry.arrays import Reals
from ..model.design import Design
from ..model.omissions import left_out_of_points
from .deviation import polygon_deviation
from .files import File
from .sampling import outline_points, profiles, track_points

NEAREST = 0.01001
"""SolidWorks refuses points that are less than 0.01 mm apart."""


def xyz_files(design: Design) -> Iterator[File]:
    """Working outlines and tracks. A turning profile has no file, since a spline would round its corners."""
    for name, part in design.parts.items():
        missing = left_out_of_points(part.body, design.spec.unit_system)
        if unrolled := part.body.views().unrolled:
            track = unrolled.groove.track
            angles, heights = track_points(design, track)
            rows = _spaced(np.c_[track.radius * np.cos(angles), track.radius * np.sin(angles), heights])
            yield File(
                f"{name}.xyz.txt", _text(design, rows), "The roller's track, for SolidWorks", None, missing
            )
        for stem, outline in profiles(name, part.body):
            points = outline_points(design, name, outline)
            rows = _spaced(np.c_[points.real, points.imag, np.zeros(len(points))])
            alike = len(rows) == len(points) and not design.spec.output.angle_step
            deviation = polygon_deviation(
                outline, rows[:, 0] + 1j * rows[:, 1], outline.repeats if alike else 1
            )
            yield File(
                f"{stem}.xyz.txt", _text(design, rows), "The outline, for SolidWorks", deviation, missing
            )


def _spaced(rows: Reals) -> Reals:
    """A closed run of points without those too near the one before."""
    kept = [rows[0].tolist()]
    for row in rows[1:-1].tolist():
        if min(math.dist(row, kept[-1]), math.dist(row, kept[0])) >= NEAREST:
            kept.append(row)
    return np.array([*kept, kept[0]])


def _text(design: Design, rows: Reals) -> bytes:
    units = design.spec.unit_system
    values = (np.round(rows / units.scale(), 7) + 0.0).tolist()
    return "".join("\t".join(f"{v:.7f}{units.label()}" for v in row) + "\r\n" for row in values).encode()

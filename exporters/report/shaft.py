"""A shaft seen from +X, with Z to the right."""

import json
import math

import numpy as np

from ...geometry.arrays import Points
from ...geometry.shafts import Run, TurningProfile
from ...model.design import Part
from .drawing import path, tint
from .markup import Markup, joined, tag

SLENDER = 25
"""A shaft that is more diameters long than this is drawn thicker."""


def side_view(part: Part, shaft: TurningProfile, turn: float = 0) -> tuple[Markup, Points, str]:
    """The drawing, the points that span it, and a note. The page's script moves the marks."""
    largest = max(run.radius for run in shaft.outside)
    stretch = math.ceil(shaft.length / (2 * largest * SLENDER))

    def block(run: Run) -> Points:
        reach = 1j * stretch * run.radius
        return np.array([run.bottom - reach, run.top - reach, run.top + reach, run.bottom + reach])

    drawn = [path([block(run)], "face", fill=tint(part, 0.5)) for run in shaft.outside]
    drawn += [path([block(run)], "reference") for run in shaft.inside if run.radius]
    for radius, marks in _marks(shaft):
        data = {"radius": stretch * radius, "z": marks.real.round(3).tolist()}
        data["angles"] = marks.imag.round(4).tolist()
        angles = marks.imag + math.remainder(marks.imag.mean() + turn, math.tau) - marks.imag.mean()
        whole, near = (
            marks.real - 1j * stretch * radius * np.sin(seen)
            for seen in (angles, angles.clip(-math.pi / 2, math.pi / 2))
        )
        shown = "inline" if abs(angles).min() < math.pi / 2 else "none"
        paths = path([whole], "reference"), path([near], "face", fill=tint(part, 0), display=shown)
        drawn.append(tag("g", *paths, data_mark=json.dumps(data, separators=(",", ":"))))
    note = "seen from +X" + (f", diameters drawn {stretch} times as large" if stretch > 1 else "")
    return joined(drawn), block(Run(0, shaft.length, largest)), note


def _marks(shaft: TurningProfile) -> list[tuple[float, Points]]:
    """What shows that the shaft turns, as a radius and Z + angle i: each seat's lip, or else a line at +X."""
    marks = []
    for seat in shaft.seats:
        radius, lip = shaft.radius_at(seat), seat.outline.polygon(seat.width / 500)
        marks.append((radius, lip.real + 1j * (seat.angle + np.arcsin(lip.imag / radius))))
    return marks or [(run.radius, np.array([run.bottom, run.top], complex)) for run in shaft.outside]

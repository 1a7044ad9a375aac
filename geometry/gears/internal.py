"""Tip interference between a ring gear and its pinion or shaper cutter."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import starmap

from ..solving import first_that_holds
from .mesh import GRAZE, Mesh
from .roots import Root
from .teeth import Toothing, involute

LEAST_CLEARANCE = 0.05
"""A ring's tips are kept this many modules off the root of its mate."""


def _tips(mesh: Mesh) -> Iterator[tuple[float, float, float, float]]:
    """Each point of the pinion's tip edge with each of the ring's: their radii, then their angles.

    An angle runs from the pitch point of the flank to the point, about the gear's own axis.
    """
    working = float(involute(mesh.pressure_angle))
    first, second = (
        [
            (abs(at), gear.sign * (gear.base_half_angle - cmath.phase(at)) - working)
            for at in gear.tip_edge[:: 3 if gear.rounding else 1].tolist()
        ]
        for gear in (mesh.pinion, mesh.wheel)
    )
    return ((small, large, pinion, ring) for small, pinion in first for large, ring in second)


def tip_margin(mesh: Mesh) -> float:
    """The gap between the two tips as they leave the mesh. Below zero they collide."""
    distance, ratio = mesh.distance, mesh.pinion.teeth / mesh.wheel.teeth

    def gap(small: float, large: float, pinion: float, ring: float) -> float:
        cosine = (large**2 - small**2 - distance**2) / (2 * distance * small)
        if abs(cosine) >= 1:
            return math.copysign(mesh.pinion.module, cosine)
        about_ring = math.acos(min(max((distance + small * cosine) / large, -1), 1))
        return large * ((math.acos(cosine) + pinion) * ratio - ring - about_ring)

    return min(starmap(gap, _tips(mesh)))


def trimming_margin(mesh: Mesh) -> float:
    """The gap between the tips as the pinion is fed in along the line of centres. Below zero they collide."""
    ratio = mesh.pinion.teeth / mesh.wheel.teeth

    def gap(small: float, large: float, pinion: float, ring: float) -> float:
        square = (1 - (ratio * large / small) ** 2) / (1 - ratio**2)
        if square >= 1 or small >= large:
            return -mesh.pinion.module
        about_pinion = math.asin(math.sqrt(max(square, 0)))
        about_ring = math.asin(small / large * math.sin(about_pinion))
        return large * ((about_pinion + pinion) * ratio - about_ring - ring)

    return min(starmap(gap, _tips(mesh)))


def cleared(mesh: Mesh, root: Root) -> Toothing:
    """The ring with its tips shortened just enough to clear the pinion's fillet, root and tips."""
    ring, module = mesh.wheel, mesh.wheel.module
    fillet = mesh.wheel_radius(mesh.pinion_place(root.form_radius) + 0.002 * module) - ring.tip_loss
    floor = mesh.distance + mesh.pinion.root_radius + LEAST_CLEARANCE * module
    least = max(ring.tip_radius, fillet, floor, ring.base_radius)

    def clears(tip: float) -> bool:
        trial = replace(mesh, wheel=replace(ring, tip=tip))
        return tip_margin(trial) >= 0.002 * module and trial.digs_into(root) <= GRAZE / 4 * module

    return replace(ring, tip=first_that_holds(clears, least, max(least, ring.root_radius - module)) or least)

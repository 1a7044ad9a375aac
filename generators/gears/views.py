"""A gear's reference circles, and the plots and the close-up of a mesh."""

import cmath
import math

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.outlines import circle
from ...inputs.units import COUNT, LENGTH, NUMBER
from ...model.builder import DesignBuilder
from ...model.views import Detail, Plot, Reference, Series
from .members import GearMember
from .pairing import MeshedPair

STEEPEST_SLIDING = 20
"""Specific sliding has no bound at a base circle, and is plotted no further than this."""


def show_circles(builder: DesignBuilder, member: GearMember) -> None:
    """Add a gear's reference, base and root circles as reference curves of its part."""
    gear = member.gear
    radii = {
        "reference_circle": gear.radius,
        "base_circle": gear.base_radius,
        "root_circle": gear.root_radius,
    }
    builder.views.references[member.name] = lambda: [
        Reference(name, circle(2 * r)) for name, r in radii.items()
    ]


def show_mesh(builder: DesignBuilder, pairing: MeshedPair, center: complex = 0, sense: int = 1) -> None:
    """Add a mesh's plots of specific sliding and pairs in contact, and a close-up of its path of contact.

    At input angle 0 the pinion stands at `center`, in mm, with the pitch point toward +X. The path is drawn
    for a pinion that drives counter-clockwise (`sense` 1) or clockwise (-1).
    """
    mesh, (start, end) = pairing.mesh, pairing.path
    if end <= start:
        return
    names = pairing.pinion.name, pairing.wheel.name
    between = " and ".join(names)

    def along(places: Reals) -> Series:
        return Series("path_of_contact_from_the_pitch_point", LENGTH, places - mesh.pitch_point)

    def sliding() -> Plot:
        places = np.linspace(start, end, 121)
        ratios = np.array([mesh.speed_ratio(place) for place in places.tolist()])
        ratios = ratios.clip(1 / (1 + STEEPEST_SLIDING), 1 + STEEPEST_SLIDING)
        lines = Series(names[0], NUMBER, 1 - 1 / ratios), Series(names[1], NUMBER, 1 - ratios)
        return Plot(f"Specific sliding, {between}", along(places), lines)

    def pairs() -> Plot:
        pitch = mesh.pinion.base_pitch
        whole = pitch * np.arange(math.ceil((end - start) / pitch))
        changes = np.unique(np.r_[start + whole, end - whole])
        middles = (changes[1:] + changes[:-1]) / 2
        counts = 1 + (middles - start) // pitch + (end - middles) // pitch
        line = Series("transverse_pairs", COUNT, counts.repeat(2))
        return Plot(f"Pairs in contact, {between}", along(changes.repeat(2)[1:-1]), (line,))

    def detail() -> Detail:
        lean = cmath.rect(1, -sense * mesh.pressure_angle)
        ends = center + lean * (mesh.pinion.base_radius + 1j * sense * np.array([start, end]))
        reach = 0.5 * (end - start) + 1.2 * mesh.pinion.base_pitch
        return Detail(f"Path of contact, {between}", ends, complex(ends.mean()), reach)

    builder.views.plots.append(lambda: [sliding(), pairs()])
    builder.views.details.append(detail)

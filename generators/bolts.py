"""A circle of bolt holes."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Reals
from ..geometry.clearance import Footprint
from ..geometry.outlines import circle
from ..geometry.walls import Wall
from ..inputs.parameters import count, number, size
from ..inputs.specs import Spec
from ..inputs.units import ANGLE, Units
from ..model.builder import DesignBuilder

THINNEST = 0.01
"""A wall thinner than this many millimetres counts as broken through."""

ADVISED_WALL = 0.25
"""The recommended least wall beside a bolt hole, in hole diameters."""


@dataclass(frozen=True, kw_only=True)
class BoltCircle(Spec):
    """Equally spaced holes right through the part."""

    diameter: float = size("Diameter of the circle through the holes' centres.")
    holes: int = count(1, 200, "Number of holes.")
    hole_diameter: float = size("Diameter of each hole.")
    angle: float = number(ANGLE, -360, 360, "Direction of the first hole, from +X toward +Y.", default=0)

    @property
    def centers(self) -> list[complex]:
        first, step = math.radians(self.angle), math.tau / self.holes
        return [cmath.rect(self.diameter / 2, first + step * index) for index in range(self.holes)]


def bolt_holes(
    builder: DesignBuilder,
    bolts: BoltCircle,
    inner: float,
    outer: float,
    height: float,
    key: str = "bolt_circle",
) -> list[Wall]:
    """Check bolt holes in a plain ring, and return their walls: none if they do not fit.

    The ring runs from the radius `inner` to `outer` and is `height` high, in mm. `key` names the check.
    """
    ring = [Wall(circle(2 * radius), (0, height)) for radius in (inner, outer) if radius]
    return drill(builder, bolts, Footprint(ring, [height]), key)


def drill(
    builder: DesignBuilder,
    bolts: BoltCircle,
    part: Footprint,
    key: str,
    noun: str = "bolt hole",
    sound: float = ADVISED_WALL,
    outer: float = math.inf,
) -> list[Wall]:
    """Check a circle of holes against a part's outlines, and return their walls: none if they do not fit.

    `key` names the check, and `noun` one hole in messages. A wall thinner than `sound` hole diameters warns.
    Advice keeps the holes within the radius `outer`, in mm.
    """
    units, hole = builder.units, bolts.hole_diameter
    distances, tops = part.probe(np.array(bolts.centers))
    margin = float(distances.min()) - hole / 2
    wall = min(margin, _spacing(bolts) * bolts.diameter - hole)
    said = f"The thinnest wall beside a {noun} is {units.show(wall)} thick."
    if wall >= max(sound * hole, THINNEST) - 1e-9:
        builder.passes(key, said)
    elif wall >= THINNEST:
        builder.warns(key, f"{said} {_advice(units, bolts, part, key, sound, outer)}")
    else:
        clash = "run into one another"
        if margin < THINNEST:
            clash = "break into the outline, another hole, or the edge of a hub or pin"
        builder.fails(key, f"The {noun}s {clash}. {_advice(units, bolts, part, key, sound, outer)}")
        return []
    places = zip(bolts.centers, tops.tolist(), strict=True)
    faces = [(center, min(part.faces, key=lambda face: abs(face - top))) for center, top in places]
    return [Wall(circle(hole, center), (0, top), "hole", hole=True, name=f"{noun}s") for center, top in faces]


def _spacing(bolts: BoltCircle) -> float:
    """The distance between neighbouring holes, in diameters of their circle."""
    return math.sin(math.pi / bolts.holes) if bolts.holes > 1 else math.inf


def _advice(units: Units, bolts: BoltCircle, part: Footprint, key: str, sound: float, outer: float) -> str:
    """Propose the nearest bolt circle with thick enough walls, or else another angle, or else smaller holes.

    Each value is tested after rounding, so that it works as printed.
    """

    def largest_holes(diameters: Reals, angles: Reals) -> Reals:
        steps = np.exp(1j * math.tau * np.arange(bolts.holes) / bolts.holes)
        room = part.probe(np.outer(diameters / 2 * np.exp(1j * np.radians(angles)), steps))[0].min(axis=1)
        apart = _spacing(bolts) * diameters
        limits = room / (0.5 + sound), 2 * (room - THINNEST), apart / (1 + sound), apart - THINNEST
        return np.min(np.broadcast_arrays(*limits, 2 * outer - diameters), axis=0)

    shown = [units.number(size) for size in np.linspace(0, 2 * part.radius, 161)[1:]]
    diameters = np.array(shown, float) * units.scale()
    holes = largest_holes(diameters, np.array([bolts.angle]))
    if (fitting := holes >= bolts.hole_diameter).any():
        nearest = np.where(fitting, abs(diameters - bolts.diameter), np.inf).argmin()
        return f"Set {key}.diameter = {shown[nearest]}."
    angles = np.linspace(0, 360 / bolts.holes, 24, endpoint=False).round(1)
    if (turned := largest_holes(np.array([bolts.diameter]), angles)).max() >= bolts.hole_diameter:
        return f"Set {key}.angle = {angles[turned.argmax()]:g}."
    if holes.max() < 4 * THINNEST:
        return f"There is no room for them: remove {key}, or make the part larger."
    smaller = units.at_most(f"{key}.hole_diameter", holes.max())
    return f"Set {key}.diameter = {shown[holes.argmax()]} and {smaller}."

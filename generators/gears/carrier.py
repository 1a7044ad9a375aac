"""The carrier of a planetary set: a plate below the gears, with a pin through each planet."""

import cmath
from dataclasses import dataclass

from ...geometry.bodies import Stack
from ...geometry.gears.teeth import Toothing
from ...geometry.outlines import circle
from ...geometry.walls import Wall
from ...inputs.errors import InputError
from ...inputs.parameters import number, size
from ...inputs.units import LENGTH
from ...model.builder import DesignBuilder
from ...model.design import Part
from ...model.keys import Glossary
from ..bolts import THINNEST
from ..mounting import Mounting, mount

CARRIER_FIGURES: Glossary = {
    "diameter": (LENGTH, "Diameter of the carrier's plate."),
    "thickness": (LENGTH, "Thickness of that plate."),
    "planet_bore": (LENGTH, "Bore of the planets."),
    "planet_pin": (LENGTH, "Diameter of the pins on which they turn."),
}


@dataclass(frozen=True, kw_only=True)
class Carrier(Mounting):
    """The plate that carries the planets."""

    diameter: float | None = size(
        "Diameter of the plate. By default, half a pin beyond the pins.", default=None
    )
    thickness: float | None = size("Thickness of the plate. Default half the face width.", default=None)
    pin_clearance: float = number(
        LENGTH, 0, 1000, "How much thinner a pin is than the planet's bore.", default=0
    )
    end_play: float | None = size("From the plate to the gears. Default a quarter of a module.", default=None)

    def _validate(self) -> None:
        if self.hub:
            raise InputError("hub", "would stand where the sun is. Remove it, and raise thickness.")


def usual_bore(planet: Toothing, scale: float) -> float:
    """The default planet bore in mm: 0.4 of the root diameter, rounded in a unit of `scale` mm."""
    return float(f"{0.8 * planet.root_radius / scale:.2g}") * scale


def add_carrier(
    builder: DesignBuilder,
    keys: Carrier,
    distance: float,
    directions: list[float],
    bore: float,
    module: float,
    width: float,
) -> tuple[Part, float] | None:
    """Add the carrier. Returns its part and its bottom's depth below the gears, or None if a check fails.

    `distance` is from the sun's axis to a planet's, `bore` is the planets', and `width` is the widest gear's,
    all in mm. `directions` are the planets' angles from +X, in radians.
    """
    units, pin = builder.units, bore - keys.pin_clearance
    sound = 2 * (distance + max(pin, 2 * THINNEST))
    diameter, thickness = keys.diameter or sound, keys.thickness or width / 2
    builder.record("carrier", diameter=diameter, thickness=thickness, planet_bore=bore, planet_pin=pin)
    if pin < THINNEST:
        advice = units.at_most("carrier.pin_clearance", max(min(bore / 2, bore - 2 * THINNEST), 0))
        builder.fails("carrier", f"No pin is left. Set {advice}.")
        return None
    if diameter / 2 < distance + pin / 2 + THINNEST:
        builder.fails(
            "carrier", f"The pins overhang the plate. Set {units.at_least('carrier.diameter', sound)}."
        )
        return None
    depth = thickness + (keys.end_play or module / 4)
    pins = [
        Wall(
            circle(pin, cmath.rect(distance, angle)),
            (thickness, depth + width),
            "step",
            name="holes for the pins",
            pressed=True,
        )
        for angle in directions
    ]
    room = max(distance - pin / 2, THINNEST)
    edges = Wall(circle(diameter), (0, thickness)), *pins
    holes = mount(builder, keys, thickness, room, room / 10, "carrier", edges=edges)
    return builder.add_part("carrier", Stack((*edges, *holes)), "#7fa66b"), depth

"""The `rack` key: the basic rack that defines the teeth."""

import math
from dataclasses import dataclass, replace

from ...geometry.gears.teeth import RackProfile
from ...inputs.errors import InputError
from ...inputs.parameters import choice, number
from ...inputs.specs import Spec
from ...inputs.units import ANGLE, INCH, NUMBER, Units

PRINTED = 0.005
"""Published root radii are rounded, so one may exceed its limit by this many modules."""

NAMED = {
    "iso-53-a": (20, 1, 1.25, 0.38),
    "iso-53-b": (20, 1, 1.25, 0.3),
    "iso-53-c": (20, 1, 1.25, 0.25),
    "iso-53-d": (20, 1, 1.4, 0.39),
    "gost-13755": (20, 1, 1.25, 0.38),
    "agma-14.5": (14.5, 1, 1.157, 0.209),
    "agma-20": (20, 1, 1.25, 0.3),
    "agma-25": (25, 1, 1.25, 0.3),
    "agma-20-fine": (20, 1, 1.2, 0.3),
    "agma-stub": (20, 0.8, 1, 0.3),
    "multi-pair": (20, 1.25, 1.48, 0.352),
    "full-round-14.5": (14.5, 1, 1.408, 0.544),
    "full-round-17.5": (17.5, 1, 1.345, 0.493),
    "full-round-25": (25, 1, 1.203, 0.352),
    "full-round-28": (28, 0.9, 1.084, 0.347),
}
"""Pressure angle, addendum, dedendum and root radius."""

EXTRA_DEPTH = {"agma-20-fine": 0.002 * INCH}
"""Millimetres that a named rack adds to its dedendum, whatever the module."""


@dataclass(frozen=True, kw_only=True)
class BasicRack(Spec):
    """The profile that defines the teeth, in modules: a named one, and what differs from it."""

    name: str = choice(tuple(NAMED), "The rack that gives whatever is left out.", default="iso-53-a")
    pressure_angle: float | None = number(ANGLE, 10, 45, "The normal pressure angle.", default=None)
    addendum: float | None = number(NUMBER, 0.3, 2, "Height of the tooth above the datum line.", default=None)
    dedendum: float | None = number(
        NUMBER, 0.3, 2.5, "Depth of the space below the datum line.", default=None
    )
    root_radius: float | None = number(
        NUMBER,
        0,
        1,
        "Radius of the hob's corner. The named rack's shrinks to fit the space and the clearance.",
        default=None,
    )

    def _validate(self) -> None:
        rack_profile(self)


def rack_profile(keys: BasicRack, module: float = math.inf) -> RackProfile:
    """The profile for a `module` in millimetres, on which only a fine-pitch rack depends.

    Raises InputError if its spaces cannot be drawn.
    """
    angle, addendum, dedendum, corner = NAMED[keys.name]
    profile = RackProfile(
        math.radians(keys.pressure_angle or angle),
        keys.addendum or addendum,
        keys.dedendum or dedendum + EXTRA_DEPTH.get(keys.name, 0) / module,
        corner if keys.root_radius is None else keys.root_radius,
    )
    if profile.full_round < 0:
        raise InputError("dedendum", f"is below where the flanks meet. Set {_shallower(keys, profile)}.")
    if keys.root_radius is None:
        if corner > profile.clearing_round + PRINTED:
            profile = replace(profile, root_radius=profile.clearing_round)
    elif keys.root_radius > profile.full_round + PRINTED:
        advice = Units().at_most("rack.root_radius", profile.full_round, NUMBER)
        raise InputError("root_radius", f"does not fit in the space. Set {advice}, which is a full round.")
    return replace(profile, root_radius=min(profile.root_radius, profile.full_round))


def _shallower(keys: BasicRack, profile: RackProfile) -> str:
    """The keys of a rack at the same angle with room for a root radius and a clearance of 0.2 modules."""
    alpha, corner = profile.pressure_angle, min(profile.root_radius, 0.25)
    deepest = (math.pi / 4 - corner * (1 - math.sin(alpha)) / math.cos(alpha)) / math.tan(alpha)
    wanted = {"dedendum": math.floor(20 * deepest) / 20}
    if profile.addendum > wanted["dedendum"] - 0.2:
        wanted["addendum"] = wanted["dedendum"] - 0.2
    if (keys.root_radius or 0) > corner:
        wanted["root_radius"] = corner
    return " and ".join(f"rack.{key} = {value:g}" for key, value in wanted.items())

"""The keys of gear pairs and planetary sets, which the load rating reads too."""

from dataclasses import dataclass, replace
from typing import Any

from ...inputs.parameters import choice, count, flag, number, size
from ...inputs.specs import parameters, table
from ...inputs.units import ANGLE
from ..loads.gear_keys import GearLoad, PlanetaryLoad
from ..loads.materials import Material, material
from .carrier import Carrier
from .grades import GradeKeys
from .keys import MeshingGear, MeshingRing, TeethKeys
from .pitch_diameter import GearDesignSpec

MEMBERS = ("sun", "ring", "carrier")


def _or_auto(key: str) -> Any:
    """A key for the size of the teeth that also takes "auto". `_fill` turns that into a number first."""
    plain: Any = parameters(TeethKeys)[key]
    said = f'{plain.help} "auto" is the least standard size that carries the load.'
    return replace(plain, auto=True, help=said).field()


@dataclass(frozen=True, kw_only=True)
class GearingKeys(GradeKeys, TeethKeys, GearDesignSpec):
    """The keys that pairs and planetary sets share."""

    module: float | None = _or_auto("module")
    diametral_pitch: float | None = _or_auto("diametral_pitch")
    width: float | None = size(  # type: ignore[assignment]
        "Face width of each gear that has none of its own.", default=None
    )
    center_distance: float | None = size("Distance between the axes. By default, a tight mesh.", default=None)
    tip_shortening: bool = flag(
        "Shorten the tips of an external mesh to keep the root clearance.", default=True
    )
    position: float = number(ANGLE, -36000, 36000, "Angle of the driving shaft in the assembly.", default=0)
    load: GearLoad | None = table(GearLoad, "What the gears carry. Adds the stresses.", default=None)
    material: Material | None = material("What the gears are made of. Default steel.")


@dataclass(frozen=True, kw_only=True)
class PlanetaryKeys(GearingKeys):
    """The keys of a planetary set."""

    load: PlanetaryLoad | None = table(
        PlanetaryLoad, "What the set carries. Adds the stresses.", default=None
    )
    planets: int = count(1, 24, "Number of planets.")
    fixed: str = choice(MEMBERS, "The member that stands still.", default="ring")
    driver: str | None = choice(
        MEMBERS, "The driving member. Default the sun, or else the ring.", default=None
    )
    sun: MeshingGear = table(MeshingGear, "The sun.")
    planet: MeshingGear = table(MeshingGear, "Each planet. Its bore is chosen unless it is given.")
    ring: MeshingRing = table(MeshingRing, "The ring.")
    carrier: Carrier = table(Carrier, "The carrier.", default=Carrier())

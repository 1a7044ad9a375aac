"""The ISO 6336 rating of one mesh, with whatever lies outside the method's range left out."""

import math
from dataclasses import dataclass

from ..elasticity import MaterialProperties
from .bending import RootForm, nominal_root_stress, rim_factor, root_form, root_strength
from .duty import Duty
from .load_factors import LoadFactors, Service, load_factors
from .pitting import contact_strength, film_factor, nominal_contact_stress, single_pair_factors

EDITION = "ISO 6336:2006 with its 2008 corrigendum, method B"


@dataclass(frozen=True)
class GearRating:
    """One gear's stresses in MPa and its safety factors.

    Root values are None outside the method's range: no critical section, a ring that is not shaper cut, a
    notch parameter outside 1 to 8, or a thin rim.
    """

    form: RootForm | None
    nominal_root_stress: float | None
    contact_stress: float | None = None
    root_stress: float | None = None
    contact_safety: float | None = None
    root_safety: float | None = None


@dataclass(frozen=True)
class Rating:
    """The rating of a mesh. Outside the standard's scope, `factors` is None and stresses are nominal only."""

    nominal_contact_stress: float
    factors: LoadFactors | None
    gears: tuple[GearRating, ...]


def ferrous(made: MaterialProperties) -> bool:
    """Guess from Young's modulus whether it is steel or cast iron. Under 150 GPa it needs a `treatment`."""
    return made.youngs_modulus >= (60_000 if made.treatment else 150_000)


def usual_angles(duty: Duty) -> bool:
    """Whether the pressure angle (14.5 to 25 degrees) and helix angle (up to 30) are in the rated range."""
    gear = duty.pinion.teeth
    return 14.499 < math.degrees(gear.rack.pressure_angle) < 25.001 and abs(math.degrees(gear.helix)) < 30.001


def rate(duty: Duty, service: Service) -> Rating | None:
    """Rate a mesh for pitting and bending. None for pointed teeth or a contact ratio outside 1 to 2.5."""
    if not 1 <= duty.contact_ratio <= 2.5 or any(gear.teeth.tip_half_angle <= 0 for gear in duty.gears):
        return None
    nominal = nominal_contact_stress(duty)
    covered = usual_angles(duty) and all(ferrous(gear.substance) for gear in duty.gears)
    factors = load_factors(duty, service) if covered else None
    film, gears = film_factor(duty, service.viscosity, service.roughness), []
    for gear, single in zip(duty.gears, single_pair_factors(duty), strict=True):
        form, rim, bent, strength = root_form(gear, duty.virtual_contact_ratio), rim_factor(gear), None, None
        if form and rim and gear.generated and 1 <= form.notch < 8:
            bent = nominal_root_stress(duty, gear, form, rim, service.quality)
            strength = root_strength(gear, form, service.root_roughness)
        if not factors:
            gears.append(GearRating(form, bent))
            continue
        contact, root = single * nominal * math.sqrt(factors.contact), bent and bent * factors.root
        flank = contact_strength(gear, film)
        gears.append(
            GearRating(
                form, bent, contact, root, flank and flank / contact, root and strength and strength / root
            )
        )
    return Rating(nominal, factors, tuple(gears))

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
    """The root's stresses are None with no `form` or cutter, a notch out of range or a thin rim."""

    form: RootForm | None
    nominal_root_stress: float | None
    contact_stress: float | None = None
    root_stress: float | None = None
    contact_safety: float | None = None
    root_safety: float | None = None


@dataclass(frozen=True)
class Rating:
    """There are no `factors`, and only nominal stresses, where the standard does not cover the mesh."""

    nominal_contact_stress: float
    factors: LoadFactors | None
    gears: tuple[GearRating, ...]


def ferrous(made: MaterialProperties) -> bool:
    """Whether it can be a steel or a cast iron. One as soft as bronze must name its treatment."""
    return made.youngs_modulus >= (60_000 if made.treatment else 150_000)


def usual_angles(duty: Duty) -> bool:
    gear = duty.pinion.teeth
    return 14.499 < math.degrees(gear.rack.pressure_angle) < 25.001 and abs(math.degrees(gear.helix)) < 30.001


def rate(duty: Duty, service: Service) -> Rating | None:
    """None where the formulas do not apply at all: pointed teeth, or a contact ratio outside 1 to 2.5."""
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
